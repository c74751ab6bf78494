"""Expresses an aiming objective as a weighted set cover.

The objective is the total weight of the elements that at least one camera covers. A sample point is
a block's centre or a point of a target's outline. For AQM it has an element for each quality level,
whose weight is what that level adds to the one below. Otherwise it has one element.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from viewfield.model.coverage.graded_area import GradedArea
from viewfield.model.coverage.grid import OWN, SHARED, BlockRange
from viewfield.model.evaluation.result import Result
from viewfield.model.geometry import Box, Flags, Floats, Indices, Points
from viewfield.model.planning.aim.options import Objective, OwnObjective
from viewfield.model.requirements.base import FloorGoal, Goal, OutlineGoal, Requirement
from viewfield.model.requirements.floor import MinAqm, MinCoverage
from viewfield.model.requirements.targets import MinEtv
from viewfield.model.scene import Camera, Sector
from viewfield.model.scene.perimeter import points_at
from viewfield.model.sight import spans
from viewfield.model.sight.angles import Limits, area_limits
from viewfield.model.sight.view import View

# Above so many pairs of a camera and a block within its range, only some blocks are sampled.
FINE, COARSE = 16_000_000, 600_000
# This bounds the memory, however few the cameras are.
_MAX_ELEMENTS = 12_000_000
# Sampling leaves at least so many blocks across an area, so that a narrow one still counts.
_MIN_BLOCKS_ACROSS = 16
# The points that stand for one target's outline.
OUTLINE_POINTS = 720
# Metres. It keeps points at the very end of a camera's range inside its box.
_RANGE_MARGIN = 1e-5
# The requirement that each objective is the figure of.
_MEASURES: dict[Objective | OwnObjective, type[Requirement]] = {
    "coverage": MinCoverage,
    "aqm": MinAqm,
    "etv": MinEtv,
}


class VisiblePoints(NamedTuple):
    """The sample points on one plane that nothing hides from a camera.

    `offsets` are their positions relative to the camera, and `elements` the index of each one's first
    element. A point has `levels` elements in a row. The first is covered at the quality `grade`, and
    each of the others at one grade more. A `grade` of 0 asks only that the point is in view.

    It must also be in the picture at each of `heights`, with the edges drawn in by `margin` degrees.
    With a `reach`, the margin applies on the plane itself, and the view goes that far.
    """

    plane: float
    offsets: Points
    elements: Indices
    grade: int = 0
    levels: int = 1
    heights: tuple[float, ...] = ()
    margin: float = 0.0
    reach: float = 0.0

    def only(self, chosen: Flags | Indices) -> "VisiblePoints":
        return self._replace(offsets=self.offsets[chosen], elements=self.elements[chosen])


class SampledObjective(ABC):
    """An objective at sample points. `weights` is by element. If it `is_exact`, nothing is left out."""

    weights: Floats
    is_exact = False

    def __init__(self, start: Result) -> None:
        self.site = start.site

    @abstractmethod
    def visible_points(self, camera: Camera) -> Iterator[VisiblePoints]:
        """Yield the sample points that the camera could see from where it stands, by turning."""


def is_cover(objective: Objective | OwnObjective) -> bool:
    """Whether an objective is a sum over covered elements, as the fast methods need."""
    return not callable(objective) and objective in _MEASURES


def sample_objective(
    start: Result, objective: Objective | OwnObjective, max_pairs: int
) -> SampledObjective:
    """Sample an objective. `max_pairs` is `FINE` or `COARSE`."""
    [goal] = _MEASURES[objective](start.scene, 1).goals(start)
    return sample_goal(start, goal, max_pairs)


def sample_goal(start: Result, goal: Goal, max_pairs: int) -> SampledObjective:
    return (
        _FloorBlocks(start, goal, max_pairs)
        if isinstance(goal, FloorGoal)
        else _Outlines(start, goal)
    )


def all_round(camera: Camera) -> Camera:
    return replace(camera, fov=Sector(360, camera.fov.range))


def _range_box(camera: Camera) -> Box:
    return Box.about(camera.point, camera.fov.range + _RANGE_MARGIN)


class _Sample(NamedTuple):
    """Every `step`-th block of a floor, with each one's index as a sample point, or −1 for none."""

    floor: GradedArea
    step: int
    point_indices: Indices


def _sample_floors(
    graded_areas: list[GradedArea], cameras: list[Camera], role: int, levels: int, max_pairs: int
) -> tuple[dict[str, _Sample], Floats]:
    """Sample the blocks with at least `role`. Returns the samples by area, and each point's share."""
    blocks = sum(graded.roles.size for graded in graded_areas)
    in_range = sum(
        graded.grid.window(box).blocks
        for box in map(_range_box, cameras)
        for graded in graded_areas
        if box.touches(graded.grid.area.shape.box)
    )
    widest_step = math.ceil(math.sqrt(max(in_range / max_pairs, blocks * levels / _MAX_ELEMENTS)))
    samples, sizes, count = {}, [], 0
    for graded in graded_areas:
        step = max(min(widest_step, min(graded.roles.shape) // _MIN_BLOCKS_ACROSS), 1)
        kept = graded.roles[step // 2 :: step, step // 2 :: step] >= role
        point_indices = np.where(kept, kept.cumsum().reshape(kept.shape) + count - 1, -1)
        samples[graded.grid.area.id] = _Sample(graded, step, point_indices)
        sizes.append(np.full(kept.sum(), graded.grid.block_area * step**2))
        count += len(sizes[-1])
    size = np.concatenate([np.zeros(0), *sizes])
    return samples, size / size.sum()


class _FloorBlocks(SampledObjective):
    """The blocks of a goal. Those that must stay unseen weigh less than nothing."""

    def __init__(self, start: Result, goal: FloorGoal, max_pairs: int) -> None:
        super().__init__(start)
        self.goal = goal
        graded_areas = [start.graded_areas[area.id] for area in goal.areas]
        cameras = [camera for camera in start.scene.cameras if camera.enabled]
        role = SHARED if goal.own_terms else OWN
        self.samples, shares = _sample_floors(
            graded_areas, cameras, role, len(goal.steps), max_pairs
        )
        self.weights = np.outer(-shares if goal.unseen else shares, goal.steps).ravel()
        self.is_exact = all(sample.step == 1 for sample in self.samples.values())

    def visible_points(self, camera: Camera) -> Iterator[VisiblePoints]:
        goal, reach, views = self.goal, _range_box(camera), dict[float, View]()
        for area in goal.areas:
            if not reach.touches(area.box) or (goal.own_terms and area.is_masked_from(camera.id)):
                continue
            plane, levels = self.site.scene.plane_of(area), len(goal.steps)
            if plane not in views:
                views[plane] = self.site.view(all_round(camera), plane)
            limits = area_limits(area, plane) if goal.own_terms else Limits(plane)
            for points, indices in _points_in_view(self.samples[area.id], views[plane]):
                usable = limits.allow(camera, points) if limits.apply else slice(None)
                offsets = points[usable] - camera.point
                yield VisiblePoints(plane, offsets, indices[usable] * levels, goal.grade, levels)


def _points_in_view(sample: _Sample, view: View) -> Iterator[tuple[Points, Indices]]:
    for window in sample.floor.grid.window(view.box).strips():
        points, point_indices = _points_in_window(sample, window)
        seen = view.sees(points)
        yield points[seen], point_indices[seen]


def _points_in_window(sample: _Sample, window: BlockRange) -> tuple[Points, Indices]:
    graded, step, point_indices = sample
    rows, columns = (
        np.arange(part.start + (step // 2 - part.start) % step, part.stop, step)
        for part in window.slices
    )
    point_indices = point_indices[np.ix_(rows // step, columns // step)]
    points = graded.grid.centres(window)[np.ix_(rows - window.row, columns - window.column)]
    return points[point_indices >= 0], point_indices[point_indices >= 0]


class _Outlines(SampledObjective):
    """The outlines of a goal's targets. Those of all the scene's targets together weigh 1."""

    def __init__(self, start: Result, goal: OutlineGoal) -> None:
        super().__init__(start)
        self.targets = goal.targets
        self.weights = np.full(
            len(goal.targets) * OUTLINE_POINTS, 1 / (len(start.targets) * OUTLINE_POINTS)
        )

    def visible_points(self, camera: Camera) -> Iterator[VisiblePoints]:
        shares, reach = (np.arange(OUTLINE_POINTS) + 0.5) / OUTLINE_POINTS, _range_box(camera)
        for number, target in enumerate(self.targets):
            if reach.touches(target.box):
                stretches = self.site.seen_spans(all_round(camera), target)
                seen = spans.contain(stretches, shares, shares).nonzero()[0]
                offsets = points_at(target.shape, shares[seen]) - camera.point
                plane = self.site.scene.plane_of(target)
                yield VisiblePoints(plane, offsets, seen + number * OUTLINE_POINTS)
