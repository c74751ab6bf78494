"""Failures as tables and in words, the same in the window, the terminal and reports."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from viewfield.model.requirements.base import Check
from viewfield.model.scene import Fragment, Target
from viewfield.model.studies.failures.groups import FailureGroup, device_groups
from viewfield.model.studies.failures.result import FIGURES, Failures, join_labels, verdict_sentence
from viewfield.model.studies.timeline.result import Timeline
from viewfield.model.summaries.headlines import headlines_for
from viewfield.model.summaries.tables import with_storey_column
from viewfield.model.tables import Column, Table, format_count
from viewfield.model.wording import NOTHING, counted, percent, points_change


def requirement_names(checks: Sequence[Check]) -> str:
    """Name the first of some requirements, and say how many more there are."""
    if not checks:
        return ""
    return f"“{checks[0].label}”" + (f" and {len(checks) - 1:,} more" if checks[1:] else "")


def pair_summary(study: Failures) -> str:
    if not (study.available and study.losses):
        return verdict_sentence(study)
    if not study.pairs:
        besides = ", beyond those with a critical camera" if study.critical else ""
        return f"No pair of failures ends availability{besides}."
    count = study.pair_count
    listed = f" The first {len(study.pairs):,} are listed." if count > len(study.pairs) else ""
    return f"{counted(count, 'critical pair')}: either camera can fail, but not both.{listed}"


def _format_points(change: float | None) -> str:
    return NOTHING if change is None else points_change(0, change) or "0.0"


def _format_count(change: int) -> str:
    return format_count(change).replace("-", "−")


def loss_table(study: Failures, name_broken: bool = True) -> Table:
    """A row for each camera or group, the critical ones first, and switches before cameras.

    Changes are in percentage points. With `name_broken`, a column names the requirements that
    break, if any camera breaks one.
    """
    name_broken = name_broken and any(loss.broken for loss in study.losses.values())
    scene = study.scene
    shown = [key for key, headline in FIGURES.items() if headline in headlines_for(scene)]
    count_titles = {"blocks": "Blocks"} if scene.areas else {}
    if scene.targets:
        count_titles["segments"] = "Segments"
    if any(loss.fragments for loss in study.losses.values()):
        count_titles["fragments"] = "Fragments"
    columns = (
        Column("Without"),
        Column("Role"),
        *[Column("Breaks")] * name_broken,
        *(
            Column("Covered" if key == "coverage" else FIGURES[key].symbol, _format_points)
            for key in shown
        ),
        *(Column(title, _format_count) for title in count_titles.values()),
        Column("Fails", percent),
    )
    rows: list[tuple[str, tuple[Any, ...]]] = []
    for id_, group in study.groups.items():
        loss = study.losses[id_]
        cells = (
            *(loss.changes[key] for key in shown),
            *(-getattr(loss, key) for key in count_titles),
        )
        broken = [requirement_names(loss.broken)] * name_broken
        rows.append((id_, (group.label, _role(study, id_), *broken, *cells, group.probability)))
    rows.sort(key=lambda row: (not study.is_critical(row[0]), not study.is_switch(row[0])))
    return with_storey_column(Table("Without each camera", columns, rows), scene)


def _role(study: Failures, id_: str) -> str:
    return ("switch, " if study.is_switch(id_) else "") + _importance(study, id_)


def _importance(study: Failures, id_: str) -> str:
    if study.is_critical(id_):
        return "critical"
    if study.is_at_fault(id_):
        return "at fault"
    adds_nothing = study.losses[id_].adds_nothing
    if partners := study.partners.get(id_):
        return ("backup, " if adds_nothing else "") + f"in {counted(partners, 'pair')}"
    if adds_nothing:
        return "adds nothing"
    return "not critical" if study.available else "contributes"


def broken_table(study: Failures) -> Table:
    """A row for each requirement that the loss of one camera breaks."""
    columns = (
        Column("Without"),
        Column("Requirement"),
        Column("Needs", percent),
        Column("Falls to", percent),
        Column("Shortfall"),
    )
    rows: list[tuple[str, tuple[Any, ...]]] = [
        (id_, (group.label, check.label, *check.cells, check.shortfall))
        for id_, group in study.groups.items()
        for check in study.losses[id_].broken
    ]
    return with_storey_column(Table("Requirements that break", columns, rows), study.scene)


def pair_table(study: Failures) -> Table:
    """A row for each listed critical pair. A row's id is its index in `study.pairs`."""
    rows = [
        (str(number), (*(study.groups[id_].label for id_ in pair), requirement_names(broken)))
        for number, (pair, broken) in enumerate(zip(study.pairs, study.pair_breaks, strict=True))
    ]
    return Table("Critical pairs", tuple(map(Column, ("Without", "And without", "Breaks"))), rows)


class FragmentCameras(NamedTuple):
    """The devices that ever see a fragment within its limits, and the `time` of the best view."""

    target: Target
    fragment: Fragment
    devices: list[FailureGroup]
    time: float | None

    @property
    def cameras(self) -> list[str]:
        """The ids of all the heads of those devices."""
        return [id_ for device in self.devices for id_ in device.cameras]


def cameras_by_fragment(timeline: Timeline) -> list[FragmentCameras]:
    """Find which cameras see each fragment at some time along the routes."""
    fragments = []
    devices = device_groups(camera for camera in timeline.scene.cameras if camera.enabled)
    for target in timeline.scene.targets:
        for fragment in target.fragments:
            views = timeline.targets[target.id].fragments[fragment.id].densities
            seeing = [device for device in devices if views.keys() & device.cameras]
            best = max(views.values(), key=lambda densities: densities.max(), default=None)
            time = None if best is None else float(timeline.times[best.argmax()])
            fragments.append(FragmentCameras(target, fragment, seeing, time))
    return fragments


def fragment_camera_summary(timeline: Timeline) -> str:
    fragments = cameras_by_fragment(timeline)
    sole = list(dict.fromkeys(entry.devices[0] for entry in fragments if len(entry.devices) == 1))
    text = "No fragment depends on one camera."
    if sole:
        subject = "it" if len(sole) == 1 else "each"
        text = f"{join_labels(sole)} must not fail: {subject} sees a fragment no other does."
    if unseen := sum(not entry.cameras for entry in fragments):
        text += f" Never seen well enough by any one camera: {counted(unseen, 'fragment')}."
    return text


def fragment_camera_table(timeline: Timeline) -> Table:
    """A row for each fragment. A row's id is its index in `cameras_by_fragment(timeline)`."""
    titles = "Target", "Fragment", "Must not fail", "Only ever seen by"
    rows: list[tuple[str, tuple[Any, ...]]] = []
    for number, entry in enumerate(cameras_by_fragment(timeline)):
        labels = [device.label for device in entry.devices]
        sole = labels[0] if len(labels) == 1 else NOTHING
        cells = entry.target.label, entry.fragment.label, sole, ", ".join(labels) or "no one camera"
        rows.append((str(number), cells))
    return Table("Fragments along the routes", tuple(map(Column, titles)), rows)
