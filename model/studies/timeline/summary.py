"""A timeline in words and tables."""

from typing import Any, NamedTuple

from viewfield.model.scene import Camera, Fragment, Target
from viewfield.model.studies.timeline.run import Timeline, runs_of
from viewfield.model.tables import Column, Table, brief, whole
from viewfield.model.wording import percent, seconds


class Pass(NamedTuple):
    """From the first to the last instant in a row at which a fragment lists a camera."""

    target: Target
    fragment: Fragment
    camera: Camera
    start: float
    end: float
    density: float

    def __str__(self) -> str:
        when = f"from {self.start:g} to {self.end:g} s"
        if self.start == self.end:
            when = f"at {self.start:g} s"
        return (
            f"{self.fragment.label} of {self.target.label} is seen {when} by {self.camera.label}, "
            f"at up to {self.density:,.0f} px/m."
        )

    def to_dict(self) -> dict[str, Any]:
        ids = {key: getattr(self, key).id for key in ("target", "fragment", "camera")}
        return ids | {"start": self.start, "end": self.end, "best_density": self.density}


def passes_of(timeline: Timeline, target: Target, fragment: Fragment) -> list[Pass]:
    densities = timeline.targets[target.id].fragments[fragment.id].densities
    times = timeline.times.round(3).tolist()
    found = [
        Pass(target, fragment, camera, times[first], times[end - 1], float(own[first:end].max()))
        for camera in timeline.scene.cameras
        if (own := densities.get(camera.id)) is not None
        for first, end in runs_of(own > 0)
    ]
    return sorted(found, key=lambda one: one.start)


def fragments_of(timeline: Timeline) -> list[tuple[Target, Fragment]]:
    return [(target, part) for target in timeline.scene.targets for part in target.fragments]


def passes(timeline: Timeline) -> list[Pass]:
    return [one for pair in fragments_of(timeline) for one in passes_of(timeline, *pair)]


def summary(timeline: Timeline) -> str:
    share, gap = timeline.available_share, timeline.longest_gap
    if share is None:
        return "Set a requirement to learn when it is met."
    if gap is None:
        return "Available all the time."
    return (
        f"Available {percent(share)} of the time. The longest gap is {seconds(gap.length)}, "
        f"from {gap.start:,.1f} to {seconds(gap.end)}."
    )


def pass_table(timeline: Timeline) -> Table:
    """Each row's key is the time in the middle of its pass."""
    columns = (
        Column("Target"),
        Column("Fragment"),
        Column("Seen by"),
        Column("From", _exact_seconds),
        Column("To", _exact_seconds),
        Column("Best px/m", lambda density: "–" if density is None else f"{density:,.0f}"),
    )
    rows: list[tuple[str, tuple[Any, ...]]] = []
    for target, fragment in fragments_of(timeline):
        names, found = (target.label, fragment.label), passes_of(timeline, target, fragment)
        rows += [
            (str((p.start + p.end) / 2), (*names, p.camera.label, p.start, p.end, p.density))
            for p in found
        ]
        if not found:
            most = timeline.targets[target.id].fragments[fragment.id].seen.max()
            words = f"no one camera; all together see up to {percent(float(most))}"
            rows.append(("", (*names, words, None, None, None)))
    return Table("When fragments are seen", columns, rows)


def _exact_seconds(time: float | None) -> str:
    return "–" if time is None else f"{time:,.2f} s"


def instant_table(timeline: Timeline, detail: bool = True) -> Table:
    """One row for each instant. `detail` adds every target, fragment and camera."""
    verdicts = [{True: "yes", False: "no", None: ""}[verdict] for verdict in timeline.available]
    series: list[tuple[Column, Any]] = [
        (Column("Time (s)", brief), timeline.times.tolist()),
        (Column("ETV", percent), timeline.etv),
        (Column("Lowest ETV", percent), timeline.lowest_etv),
        (Column("Available"), verdicts),
    ]
    for target in timeline.scene.targets if detail else ():
        track = timeline.targets[target.id]
        series.append((Column(f"{target.label} A-EOV", percent), track.a_eov.tolist()))
        series.append((Column(f"{target.label} EOV", percent), track.eov.tolist()))
        for part in target.fragments:
            counts = track.fragments[part.id].cameras.astype(int).tolist()
            series.append((Column(f"{target.label} {part.label} cameras", whole), counts))
    for id_, priority in timeline.priorities.items() if detail else ():
        title = f"{timeline.scene.items[id_].label} priority"
        series.append((Column(title, brief), priority.tolist()))
    columns, values = zip(*series, strict=True)
    return Table("Timeline", columns, [("", cells) for cells in zip(*values, strict=True)])
