"""A timeline in words and tables."""

from typing import Any

from viewfield.model.coverage.jobs import has_limits
from viewfield.model.studies.timeline.result import Timeline
from viewfield.model.tables import Column, Table, format_count, format_number
from viewfield.model.units import DENSITY
from viewfield.model.wording import NOTHING, percent, seconds

_MAX_SENTENCES = 4


def pass_table(timeline: Timeline) -> Table:
    """A row for each pass, whose id is the time in the middle of it, and for each unseen fragment."""
    units = timeline.scene.units
    columns = (
        Column("Target"),
        Column("Fragment"),
        Column("Seen by"),
        Column("From", _format_time),
        Column("To", _format_time),
        Column(
            f"Best {units.symbol(DENSITY)}",
            lambda density: NOTHING if density is None else f"{density:,.0f}",
        ),
    )
    rows: list[tuple[str, tuple[Any, ...]]] = []
    for target, fragment in timeline.fragments:
        names, passes = (target.label, fragment.label), timeline.passes_of(target, fragment)
        unread = timeline.unread_passes_of(target, fragment)
        own: list[tuple[str, float, float, float | None, str]] = []
        for pass_ in passes:
            outcome = "can be read" if has_limits(fragment) else "seen"
            density = units.shown(pass_.density, DENSITY)
            own.append((pass_.camera.label, pass_.start, pass_.end, density, outcome))
        own += [
            (p.camera.label, p.start, p.end, None, f"not read: {p.cause.words}") for p in unread
        ]
        for cells in sorted(own, key=lambda cells: cells[1]):
            rows.append((str((cells[1] + cells[2]) / 2), (*names, *cells)))
        if not own:
            most = timeline.targets[target.id].fragments[fragment.id].seen.max()
            text = f"no one camera; all together see up to {percent(float(most))}"
            rows.append(("", (*names, text, None, None, None, "")))
    if any(has_limits(fragment) for _, fragment in timeline.fragments):
        return Table("When fragments are seen", (*columns, Column("Outcome")), rows)
    return Table("When fragments are seen", columns, [(id_, cells[:-1]) for id_, cells in rows])


def reading_summary(timeline: Timeline) -> str:
    """For how long plates and faces can be read, as against merely seen; "" if there are none."""
    sentences = []
    for target, fragment in timeline.fragments:
        if not has_limits(fragment) or not target.route:
            continue
        track = timeline.targets[target.id].fragments[fragment.id]
        seen = seconds(timeline.duration_of(track.cameras_in_view > 0))
        if track.cameras.any():
            read = seconds(timeline.duration_of(track.cameras > 0))
            outcome = f"can be read for {read} of the {seen} that it is seen"
        else:
            outcome = f"is seen for {seen}, but never read" if track.faults else "is never seen"
        sentences.append(f"{fragment.label} of {target.label} {outcome}.")
    more = " The table has the rest." if len(sentences) > _MAX_SENTENCES else ""
    return " ".join(sentences[:_MAX_SENTENCES]) + more


def _format_time(time: float | None) -> str:
    return NOTHING if time is None else f"{time:,.2f} s"


def instant_table(timeline: Timeline, detail: bool = True) -> Table:
    """One row for each instant. `detail` adds every target, fragment and camera."""
    verdicts = [{True: "yes", False: "no", None: ""}[verdict] for verdict in timeline.available]
    series: list[tuple[Column, Any]] = [
        (Column("Time (s)", format_number), timeline.times.tolist()),
        (Column("ETV", percent), timeline.etv),
        (Column("Lowest ETV", percent), timeline.lowest_etv),
        (Column("Available"), verdicts),
    ]
    for target in timeline.scene.targets if detail else ():
        track = timeline.targets[target.id]
        series.append((Column(f"{target.label} A-EOV", percent), track.a_eov.tolist()))
        series.append((Column(f"{target.label} EOV", percent), track.eov.tolist()))
        for fragment in target.fragments:
            counts = track.fragments[fragment.id].cameras.astype(int).tolist()
            title = f"{target.label} {fragment.label} cameras"
            if has_limits(fragment):
                in_view = track.fragments[fragment.id].cameras_in_view.astype(int).tolist()
                series.append((Column(f"{title} that see it", format_count), in_view))
                title += " that read it"
            series.append((Column(title, format_count), counts))
    for id_, priority in timeline.priorities.items() if detail else ():
        title = f"{timeline.scene.items[id_].label} priority"
        series.append((Column(title, format_number), priority.tolist()))
    columns, values = zip(*series, strict=True)
    return Table("Timeline", columns, [("", cells) for cells in zip(*values, strict=True)])
