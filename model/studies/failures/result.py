"""The result of a study of failures, and its summary in words."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

from msgspec.structs import replace

from viewfield.model.requirements.base import Check
from viewfield.model.scene import Item, Scene, Switch
from viewfield.model.studies.failures.availability import Availability
from viewfield.model.studies.failures.groups import FailureGroup
from viewfield.model.summaries import headlines
from viewfield.model.wording import counted

_MAX_LABELS = 3


@dataclass(frozen=True)
class Loss:
    """What is left of a scene's figures without one camera, or one group that fails together.

    `figures` and `changes` are shares, keyed "coverage", "aqm", "aqm_rel", "a_eov", "etv" and
    "lowest_etv". `blocks`, `segments` and `fragments` count those that only it sees, leaving out
    private areas. `broken` has the requirements that its loss breaks, each with the figure that is
    left.
    """

    figures: dict[str, float | None]
    changes: dict[str, float | None]
    blocks: int
    segments: int
    available: bool | None
    adds_nothing: bool
    broken: list[Check]
    fragments: int = 0


@dataclass(frozen=True, eq=False, repr=False)
class Failures:
    """What a scene loses when cameras fail, as `failures` returns it. Lists are in scene order.

    Attributes
    ----------
    available : bool or None
        The verdict with every camera working, or None if the scene has no requirements.
    losses : dict of str to Loss
        For each enabled camera, the scene without it and the other heads of its device. For each
        switch that has cameras, the scene without them.
    pairs : list of (str, str)
        The first 1,000 critical pairs: either camera can fail, but not both. A device with several
        heads is named by the first.
    pair_breaks : list of list of Check
        The requirements that each of `pairs` breaks, as they stand with every camera working.
    partners : dict of str to int
        The number of critical pairs that each camera is in.
    availability : Availability or None
        The `probability` that the requirements are met, or None if there are none.
    groups : dict of str to FailureGroup
        What fails as one, with its `label`, `cameras` and `probability`, by its key in `losses`.
    """

    scene: Scene
    available: bool | None
    losses: dict[str, Loss]
    pairs: list[tuple[str, str]]
    pair_breaks: list[list[Check]]
    partners: dict[str, int]
    availability: Availability | None
    groups: Mapping[str, FailureGroup] = field(default_factory=dict)

    @property
    def critical(self) -> list[str]:
        """The ids of the cameras whose loss alone breaks a requirement, with every head listed."""
        return [id_ for id_ in self.partners if self.is_critical(id_)]

    @property
    def critical_switches(self) -> list[str]:
        """The ids of the switches whose loss alone, with their cameras, breaks a requirement."""
        return [id_ for id_ in self.groups if self.is_switch(id_) and self.is_critical(id_)]

    @property
    def adding_nothing(self) -> list[str]:
        """The ids of the cameras whose loss alone lowers no figure."""
        return [id_ for id_ in self.partners if self.losses[id_].adds_nothing]

    @property
    def pair_count(self) -> int:
        return sum(self.partners.get(id_, 0) for id_ in self.groups) // 2

    def is_switch(self, id_: str) -> bool:
        """Whether a key of `groups` is the id of a switch."""
        return isinstance(self.scene.items.get(id_), Switch)

    def is_critical(self, id_: str) -> bool:
        """Whether the requirements are met with this camera or group, and not without it."""
        return bool(self.available and not self.losses[id_].available)

    def is_at_fault(self, id_: str) -> bool:
        """Whether the requirements are met only without it, as when it sees a private area."""
        return bool(not self.available and self.losses[id_].available)

    def to_dict(self) -> dict[str, Any]:
        """What `viewfield failures --json` prints."""
        probability, samples, interval = self.availability or (None, None, None)
        return {
            "available": self.available,
            "critical": self.critical,
            "critical_switches": self.critical_switches,
            "critical_pairs": [list(pair) for pair in self.pairs],
            "critical_pair_count": self.pair_count,
            "adding_nothing": self.adding_nothing,
            "availability": probability,
            "samples": samples,
            "interval": interval and list(interval),
            "groups": {
                id_: list(group.cameras)
                for id_, group in self.groups.items()
                if group.cameras[1:] or self.is_switch(id_)
            },
            "switches": {
                id_: asdict(self.losses[id_]) for id_ in self.groups if self.is_switch(id_)
            },
            "cameras": {id_: asdict(self.losses[id_]) for id_ in self.partners},
        }

    def __str__(self) -> str:
        writers = verdict_sentence, _switch_sentence, _probability_sentence, _redundant_sentence
        return " ".join(filter(None, (write(self) for write in writers)))

    def __repr__(self) -> str:
        return f"<Failures: {self}>"


def join_labels(named: Iterable[Item | FailureGroup]) -> str:
    """Name some objects in a sentence, such as "A, B, C and 4 others"."""
    labels = [one.label for one in named]
    if len(labels) > _MAX_LABELS + 1:
        labels[_MAX_LABELS:] = [counted(len(labels) - _MAX_LABELS, "other")]
    separator = "; " if any("," in label for label in labels) else ", "
    return " and ".join(filter(None, (separator.join(labels[:-1]), *labels[-1:])))


def verdict_sentence(study: Failures) -> str:
    """Say which cameras must not fail."""
    if not study.losses:
        return "No camera is switched on, so none can fail."
    if study.available is None:
        return "The scene has no requirements, so no camera is critical."
    groups = _camera_groups(study)
    if at_fault := [group for group in groups if study.is_at_fault(group.id)]:
        which = "any one of " if at_fault[1:] else ""
        return f"The requirements are not met, but would be without {which}{join_labels(at_fault)}."
    if not study.available:
        return "The requirements are not met even with every camera working."
    if critical := [group for group in groups if study.is_critical(group.id)]:
        return f"{join_labels(critical)} must not fail."
    if study.pairs:
        return f"Any one camera can fail, but {counted(study.pair_count, 'pair')} must not."
    return f"Any {'two cameras' if len(groups) > 1 else 'camera'} can fail."


def _camera_groups(study: Failures) -> list[FailureGroup]:
    return [group for group in study.groups.values() if not study.is_switch(group.id)]


def _switch_sentence(study: Failures) -> str:
    if critical := [study.groups[id_] for id_ in study.critical_switches]:
        which = "any of the switches" if critical[1:] else "the switch"
        return f"The site cannot lose {which} {join_labels(critical)}."
    has_switches = any(map(study.is_switch, study.groups))
    return "Any one switch can fail." if has_switches and study.available else ""


def _probability_sentence(study: Failures) -> str:
    if not (study.available and study.availability and study.losses):
        return ""
    if not any(group.probability for group in study.groups.values()):
        return "No camera has a failure probability yet."
    probability, samples, interval = study.availability
    accuracy = "exact"
    if samples and interval:
        low, high = map(_format_probability, interval)
        accuracy = f"95% interval {low} to {high}, {counted(samples, 'sample')}"
    return f"Available with probability {_format_probability(probability)} ({accuracy})."


def _format_probability(probability: float) -> str:
    """Write a percentage with enough decimals to tell 99.99% from certainty."""
    gap = min(probability, 1 - probability)
    certain = gap < 1e-12
    decimals = next((n for n in range(1, 7) if certain or gap >= 10 ** -(n + 1)), 7)
    return f"{probability:.{decimals}%}"


def _redundant_sentence(study: Failures) -> str:
    if not (idle := [g for g in _camera_groups(study) if study.losses[g.id].adds_nothing]):
        return ""
    verb = "adds" if len(idle) == 1 else "each add"
    return f"{join_labels(idle)} {verb} nothing while the rest work."


DEFAULT_SAMPLES = 20_000


FIGURES = {
    "coverage": headlines.COVERAGE,
    "aqm": headlines.AQM,
    "aqm_rel": headlines.AQM_REL,
    "a_eov": headlines.A_EOV,
    "etv": headlines.ETV,
    "lowest_etv": headlines.LOWEST_ETV,
}


def without_cameras(scene: Scene, ids: Collection[str]) -> Scene:
    """The scene with these cameras switched off."""
    cameras = (replace(c, enabled=False) if c.id in ids else c for c in scene.cameras)
    return replace(scene, cameras=tuple(cameras))
