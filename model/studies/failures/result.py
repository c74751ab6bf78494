"""The result of a study of failures, and its summary in words."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass
from typing import Any

from viewfield.model.coverage.verdict import Check
from viewfield.model.scene import Scene
from viewfield.model.studies.failures.availability import Availability
from viewfield.model.wording import counted

_MAX_LABELS = 3


@dataclass(frozen=True)
class Loss:
    """What is left of a scene's figures without one camera.

    `figures` and `changes` are shares, keyed "coverage", "aqm", "aqm_rel", "a_eov", "etv" and
    "lowest_etv". `blocks` and `segments` count those that only this camera sees. `broken` has the
    requirements that its loss breaks, each with the figure that is left.
    """

    figures: dict[str, float | None]
    changes: dict[str, float | None]
    blocks: int
    segments: int
    available: bool | None
    adds_nothing: bool
    broken: list[Check]


@dataclass(frozen=True, eq=False, repr=False)
class Failures:
    """What a scene loses when cameras fail, as `failures` returns it. Lists are in scene order.

    Attributes
    ----------
    available : bool or None
        The verdict with every camera working, or None if the scene has no requirements.
    losses : dict of str to Loss
        For each enabled camera, the scene without it.
    pairs : list of (str, str)
        The first 1,000 critical pairs: either camera can fail, but not both.
    pair_breaks : list of list of Check
        The requirements that each of `pairs` breaks, as they stand with every camera working.
    partners : dict of str to int
        The number of critical pairs that each camera is in.
    availability : Availability or None
        The `probability` that the requirements are met, or None if there are none.
    """

    scene: Scene
    available: bool | None
    losses: dict[str, Loss]
    pairs: list[tuple[str, str]]
    pair_breaks: list[list[Check]]
    partners: dict[str, int]
    availability: Availability | None

    @property
    def critical(self) -> list[str]:
        """The ids of the cameras whose loss alone breaks a requirement."""
        return [id_ for id_, loss in self.losses.items() if self.available and not loss.available]

    @property
    def adding_nothing(self) -> list[str]:
        """The ids of the cameras whose loss alone changes no figure."""
        return [id_ for id_, loss in self.losses.items() if loss.adds_nothing]

    @property
    def pair_count(self) -> int:
        return sum(self.partners.values()) // 2

    def to_dict(self) -> dict[str, Any]:
        """What `viewfield failures --json` prints."""
        probability, samples, interval = self.availability or (None, None, None)
        return {
            "available": self.available,
            "critical": self.critical,
            "critical_pairs": [list(pair) for pair in self.pairs],
            "critical_pair_count": self.pair_count,
            "adding_nothing": self.adding_nothing,
            "availability": probability,
            "samples": samples,
            "interval": interval and list(interval),
            "cameras": {id_: asdict(loss) for id_, loss in self.losses.items()},
        }

    def __str__(self) -> str:
        sentences = verdict_sentence(self), _probability_sentence(self), _redundant_sentence(self)
        return " ".join(filter(None, sentences))

    def __repr__(self) -> str:
        return f"<Failures: {self}>"


def join_labels(scene: Scene, ids: Iterable[str]) -> str:
    """Name some objects in a sentence, such as "A, B, C and 4 others"."""
    labels = [scene.items[id_].label for id_ in ids]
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
    if not study.available:
        return "The requirements are not met even with every camera working."
    if study.critical:
        return f"{join_labels(study.scene, study.critical)} must not fail."
    if study.pairs:
        return f"Any one camera can fail, but {counted(study.pair_count, 'pair')} must not."
    return f"Any {'two cameras' if len(study.losses) > 1 else 'camera'} can fail."


def _probability_sentence(study: Failures) -> str:
    if not (study.available and study.availability and study.losses):
        return ""
    if not any(camera.failure_probability for camera in study.scene.cameras if camera.enabled):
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
    if not (ids := study.adding_nothing):
        return ""
    verb = "adds" if len(ids) == 1 else "each add"
    return f"{join_labels(study.scene, ids)} {verb} nothing while the rest work."
