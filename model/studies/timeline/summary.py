"""A timeline in words and tables."""

from typing import Any

from viewfield.model.studies.timeline.result import Timeline
from viewfield.model.tables import Column, Table, format_count, format_number
from viewfield.model.units import DENSITY
from viewfield.model.wording import NOTHING, percent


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
        for pass_ in passes:
            start, end, density = pass_.start, pass_.end, units.shown(pass_.density, DENSITY)
            rows.append((str((start + end) / 2), (*names, pass_.camera.label, start, end, density)))
        if not passes:
            most = timeline.targets[target.id].fragments[fragment.id].seen.max()
            text = f"no one camera; all together see up to {percent(float(most))}"
            rows.append(("", (*names, text, None, None, None)))
    return Table("When fragments are seen", columns, rows)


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
            series.append(
                (Column(f"{target.label} {fragment.label} cameras", format_count), counts)
            )
    for id_, priority in timeline.priorities.items() if detail else ():
        title = f"{timeline.scene.items[id_].label} priority"
        series.append((Column(title, format_number), priority.tolist()))
    columns, values = zip(*series, strict=True)
    return Table("Timeline", columns, [("", cells) for cells in zip(*values, strict=True)])
