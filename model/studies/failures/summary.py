"""Failures as tables and in words, the same in the window, the terminal and reports."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from viewfield.model.coverage.headlines import headlines_for
from viewfield.model.coverage.verdict import Check
from viewfield.model.scene import Fragment, Scene, Target
from viewfield.model.studies.failures.analysis import FIGURES, Failures
from viewfield.model.studies.timeline.run import Timeline
from viewfield.model.tables import Column, Table, whole
from viewfield.model.wording import NOTHING, counted, percent, points_change

_MOST_NAMES = 3


def names(scene: Scene, ids: Iterable[str]) -> str:
    labels = [scene.items[id_].label for id_ in ids]
    if len(labels) > _MOST_NAMES + 1:
        labels[_MOST_NAMES:] = [counted(len(labels) - _MOST_NAMES, "other")]
    comma = "; " if any("," in label for label in labels) else ", "
    return " and ".join(filter(None, (comma.join(labels[:-1]), *labels[-1:])))


def requirement_names(checks: Sequence[Check]) -> str:
    """The first of some requirements by name, and how many more there are."""
    if not checks:
        return ""
    return f"“{checks[0].label}”" + (f" and {len(checks) - 1:,} more" if checks[1:] else "")


def summary(found: Failures) -> str:
    return " ".join(filter(None, (_verdict(found), _chance(found), _idle(found))))


def _verdict(found: Failures) -> str:
    if not found.losses:
        return "No camera is switched on, so none can fail."
    if found.available is None:
        return "The scene has no requirements, so no camera is critical."
    if not found.available:
        return "The requirements are not met even with every camera working."
    if found.critical:
        return f"{names(found.scene, found.critical)} must not fail."
    if found.pairs:
        return f"Any one camera can fail, but {counted(found.pair_count, 'pair')} must not."
    return f"Any {'two cameras' if len(found.losses) > 1 else 'camera'} can fail."


def _chance(found: Failures) -> str:
    if not (found.available and found.availability and found.losses):
        return ""
    if not any(camera.failure_probability for camera in found.scene.cameras if camera.enabled):
        return "No camera has a failure probability yet."
    probability, samples, interval = found.availability
    how = "exact"
    if samples and interval:
        low, high = map(_odds, interval)
        how = f"95% interval {low} to {high}, {counted(samples, 'sample')}"
    return f"Available with probability {_odds(probability)} ({how})."


def _odds(share: float) -> str:
    """With enough decimals to tell 99.99% from certainty."""
    gap = min(share, 1 - share)
    decimals = next((n for n in range(1, 7) if gap < 1e-12 or gap >= 10 ** -(n + 1)), 7)
    return f"{share:.{decimals}%}"


def _idle(found: Failures) -> str:
    if not (idle := found.adding_nothing):
        return ""
    verb = "adds" if len(idle) == 1 else "each add"
    return f"{names(found.scene, idle)} {verb} nothing while the rest work."


def pair_summary(found: Failures) -> str:
    if not (found.available and found.losses):
        return _verdict(found)
    if not found.pairs:
        besides = ", beyond those with a critical camera" if found.critical else ""
        return f"No pair of failures ends availability{besides}."
    count = found.pair_count
    listed = f" The first {len(found.pairs):,} are listed." if count > len(found.pairs) else ""
    return f"{counted(count, 'critical pair')}: either camera can fail, but not both.{listed}"


def _points(change: float | None) -> str:
    return NOTHING if change is None else points_change(0, change) or "0.0"


def _count(change: int) -> str:
    return whole(change).replace("-", "−")


def loss_table(found: Failures, name_broken: bool = True) -> Table:
    """A row for each camera, the critical ones first. Changes are in percentage points.

    With `name_broken`, a column names the requirements that break, if any camera breaks one.
    """
    name_broken = name_broken and any(loss.broken for loss in found.losses.values())
    scene, critical = found.scene, set(found.critical)
    shown = [key for key, headline in FIGURES.items() if headline in headlines_for(scene)]
    counts = ["blocks"] * bool(scene.areas) + ["segments"] * bool(scene.targets)
    columns = (
        Column("Without"),
        Column("Role"),
        *[Column("Breaks")] * name_broken,
        *(Column("Covered" if k == "coverage" else FIGURES[k].symbol, _points) for k in shown),
        *(Column(key.capitalize(), _count) for key in counts),
        Column("Fails", percent),
    )
    rows: list[tuple[str, tuple[Any, ...]]] = []
    for id_, loss in found.losses.items():
        camera: Any = scene.items[id_]
        useful = "not critical" if found.available else "contributes"
        role = "adds nothing" if loss.adds_nothing else useful
        if partners := found.partners[id_]:
            role = ("backup, " if loss.adds_nothing else "") + f"in {counted(partners, 'pair')}"
        cells = *(loss.changes[key] for key in shown), *(-getattr(loss, key) for key in counts)
        role = "critical" if id_ in critical else role
        broken = [requirement_names(loss.broken)] * name_broken
        rows.append((id_, (camera.label, role, *broken, *cells, camera.failure_probability)))
    rows.sort(key=lambda row: row[0] not in critical)
    return Table("Without each camera", columns, rows)


def broken_table(found: Failures) -> Table:
    """A row for each requirement that the loss of one camera breaks."""
    columns = (
        Column("Without"),
        Column("Requirement"),
        Column("Needs", percent),
        Column("Falls to", percent),
        Column("Shortfall"),
    )
    rows: list[tuple[str, tuple[Any, ...]]] = [
        (id_, (found.scene.items[id_].label, c.label, c.required, c.actual, c.shortfall))
        for id_, loss in found.losses.items()
        for c in loss.broken
    ]
    return Table("Requirements that break", columns, rows)


def pair_table(found: Failures) -> Table:
    """A row's id is its place in `found.pairs`."""
    rows = [
        (str(number), (*(found.scene.items[id_].label for id_ in pair), requirement_names(broken)))
        for number, (pair, broken) in enumerate(zip(found.pairs, found.pair_breaks, strict=True))
    ]
    return Table("Critical pairs", tuple(map(Column, ("Without", "And without", "Breaks"))), rows)


class Witnesses(NamedTuple):
    """The only cameras that ever see a fragment, and the `time` of the best view, if any."""

    target: Target
    fragment: Fragment
    cameras: list[str]
    time: float | None


def witnesses(timeline: Timeline) -> list[Witnesses]:
    found = []
    for target in timeline.scene.targets:
        for fragment in target.fragments:
            views = timeline.targets[target.id].fragments[fragment.id].densities
            cameras = [camera.id for camera in timeline.scene.cameras if camera.id in views]
            best = max(views.values(), key=lambda own: own.max(), default=None)
            time = None if best is None else float(timeline.times[best.argmax()])
            found.append(Witnesses(target, fragment, cameras, time))
    return found


def witness_summary(timeline: Timeline) -> str:
    found = witnesses(timeline)
    sole = list(dict.fromkeys(one.cameras[0] for one in found if len(one.cameras) == 1))
    words = "No fragment depends on one camera."
    if sole:
        who = "it" if len(sole) == 1 else "each"
        words = f"{names(timeline.scene, sole)} must not fail: {who} sees a fragment no other does."
    if unseen := sum(not one.cameras for one in found):
        words += f" Never seen well enough by any one camera: {counted(unseen, 'fragment')}."
    return words


def witness_table(timeline: Timeline) -> Table:
    """A row's id is its place in `witnesses(timeline)`."""
    titles = "Target", "Fragment", "Must not fail", "Only ever seen by"
    rows: list[tuple[str, tuple[Any, ...]]] = []
    for number, one in enumerate(witnesses(timeline)):
        labels = [timeline.scene.items[id_].label for id_ in one.cameras]
        sole = labels[0] if len(labels) == 1 else NOTHING
        cells = one.target.label, one.fragment.label, sole, ", ".join(labels) or "no one camera"
        rows.append((str(number), cells))
    return Table("Fragments along the routes", tuple(map(Column, titles)), rows)
