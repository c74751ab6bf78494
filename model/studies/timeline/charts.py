"""The four charts of a timeline."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from viewfield.model.charts import Chart, Series
from viewfield.model.coverage.jobs import has_limits
from viewfield.model.geometry import Floats
from viewfield.model.studies.timeline.result import Timeline

_TIME_AXIS = "Time (s)"
# Past this, lines can no longer be told apart.
_MAX_LINES = 12


class _Steps(NamedTuple):
    """A line with a value for each instant."""

    name: str
    values: Floats
    colour: int
    dashed: bool = False


def availability_chart(timeline: Timeline) -> Chart:
    times, requirements = timeline.times, timeline.scene.requirements
    series = [Series("ETV", times, np.array(timeline.etv, float))]
    if len(timeline.targets) > 1:
        series.append(Series("Lowest ETV", times, np.array(timeline.lowest_etv, float), 1))
    limits = ("M-ETV", requirements.min_etv), ("M-ETV(t)", requirements.min_target_etv)
    series += [
        Series(name, times[[0, -1]], [minimum] * 2, colour, dashed=True)
        for colour, (name, minimum) in enumerate(limits)
        if minimum is not None
    ]
    return Chart(
        "Availability",
        _TIME_AXIS,
        "Seen",
        series,
        True,
        (0, 1),
        timeline.gaps,
        "Requirements not met",
    )


def outline_chart(timeline: Timeline) -> Chart:
    moving_first = sorted(timeline.scene.targets, key=lambda target: target.route is None)
    series = []
    for colour, target in enumerate(moving_first[:_MAX_LINES]):
        track = timeline.targets[target.id]
        series.append(Series(f"{target.label}, A-EOV", timeline.times, track.a_eov, colour))
        series.append(
            Series(f"{target.label}, EOV", timeline.times, track.eov, colour, dashed=True)
        )
    return Chart("Outlines", _TIME_AXIS, "Seen", series, True, (0, 1))


def fragment_chart(timeline: Timeline) -> Chart:
    several = sum(bool(target.fragments) for target in timeline.scene.targets) > 1
    lines = []
    for colour, (target, fragment) in enumerate(timeline.fragments):
        name = f"{target.label}, {fragment.label}" if several else fragment.label
        track = timeline.targets[target.id].fragments[fragment.id]
        if has_limits(fragment):
            lines.append(_Steps(f"{name}, read", track.cameras, colour))
            lines.append(_Steps(f"{name}, seen", track.cameras_in_view, colour, dashed=True))
        else:
            lines.append(_Steps(name, track.cameras, colour))
    return _step_chart("Fragments", "Cameras", timeline, lines)


def priority_chart(timeline: Timeline) -> Chart:
    items = timeline.scene.items
    lines = [
        _Steps(items[id_].label, values, colour)
        for colour, (id_, values) in enumerate(timeline.priorities.items())
    ]
    return _step_chart("Camera priority", "Priority", timeline, lines)


def _step_chart(title: str, y_title: str, timeline: Timeline, lines: list[_Steps]) -> Chart:
    times = timeline.edges.repeat(2)[1:-1]
    series = [
        Series(name, times, values.repeat(2), colour, dashed=dashed)
        for name, values, colour, dashed in lines
        if colour < _MAX_LINES
    ]
    top = max([1.0, *(float(line.values.max()) for line in lines)])
    return Chart(title, _TIME_AXIS, y_title, series, y_limits=(0, top), counts=True)


# In the order shown, each under its title.
CHARTS: dict[str, Callable[[Timeline], Chart]] = {
    "Availability": availability_chart,
    "Outlines": outline_chart,
    "Fragments": fragment_chart,
    "Camera priority": priority_chart,
}
