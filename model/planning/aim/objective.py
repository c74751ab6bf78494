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
from viewfield.model.geometry import Box, Floats, Indices, Points
from viewfield.model.planning.aim.options import Objective
from viewfield.model.scene import Area, Camera, Require, Sector
from viewfield.model.scene.perimeter import points_at
from viewfield.model.sight import spans
from viewfield.model.sight.angles import area_limits
from viewfield.model.sight.quality import grade_of, grade_weights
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


class VisiblePoints(NamedTuple):
    """The sample points on one plane that nothing hides from a camera.

    `offsets` are their positions relative to the camera, and `elements` the index of each one's first
    element. A point has `levels` elements in a row. The first is covered at the quality `grade`, and
    each of the others at one grade more. A `grade` of 0 asks only that the point is in view.
    """

    plane: float
    offsets: Points
    elements: Indices
    grade: int = 0
    levels: int = 1


class SampledObjective(ABC):
    """An objective at sample points. `weights` is by element."""

    weights: Floats

    def __init__(self, start: Result) -> None:
        self.site = start.site

    @abstractmethod
    def visible_points(self, camera: Camera) -> Iterator[VisiblePoints]:
        """Yield the sample points that the camera could see from where it stands, by turning."""


def sample_objective(start: Result, objective: Objective, max_pairs: int) -> SampledObjective:
    """Sample an objective. `max_pairs` is `FINE` or `COARSE`."""
    return (
        TargetOutlines(start) if objective == "etv" else _FloorBlocks(start, objective, max_pairs)
    )


def _all_round(camera: Camera) -> Camera:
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
    size = np.concatenate(sizes)
    return samples, size / size.sum()


def _enabled_cameras(result: Result) -> list[Camera]:
    return [camera for camera in result.scene.cameras if camera.enabled]


class _FloorBlocks(SampledObjective):
    """The blocks that count in the total, which leaves private areas out."""

    def __init__(self, start: Result, objective: Objective, max_pairs: int) -> None:
        super().__init__(start)
        quality = start.scene.settings.quality
        level_weights = np.diff(grade_weights(quality)) if objective == "aqm" else np.ones(1)
        self.levels = len(level_weights)
        graded_areas = [
            graded for graded in start.graded_areas.values() if not graded.grid.area.private
        ]
        self.samples, shares = _sample_floors(
            graded_areas, _enabled_cameras(start), OWN, self.levels, max_pairs
        )
        self.weights = np.outer(shares, level_weights).ravel()

    def visible_points(self, camera: Camera) -> Iterator[VisiblePoints]:
        views: dict[float, View] = {}
        for area in self.site.areas.near(_range_box(camera)):
            if area.private:
                continue
            plane = self.site.scene.plane_of(area)
            if plane not in views:
                views[plane] = self.site.view(_all_round(camera), plane)
            for points, indices in _points_in_view(self.samples[area.id], views[plane]):
                offsets = points - camera.point
                yield VisiblePoints(plane, offsets, indices * self.levels, 1, self.levels)


class RequiredBlocks(SampledObjective):
    """An area's blocks, as its requirement counts them. A private area's weigh less than nothing."""

    def __init__(self, start: Result, area: Area, max_pairs: int) -> None:
        super().__init__(start)
        graded_areas, cameras = [start.graded_areas[area.id]], _enabled_cameras(start)
        samples, shares = _sample_floors(graded_areas, cameras, SHARED, 1, max_pairs)
        self.area, self.sample = area, samples[area.id]
        self.weights = -shares if area.private else shares
        self.grade = grade_of((area.require or Require()).level, start.scene.settings.quality)

    def visible_points(self, camera: Camera) -> Iterator[VisiblePoints]:
        area, plane = self.area, self.site.scene.plane_of(self.area)
        masked = area.private and camera.id in area.masked
        if masked or not _range_box(camera).touches(area.shape.box):
            return
        limits, view = area_limits(area, plane), self.site.view(_all_round(camera), plane)
        for points, indices in _points_in_view(self.sample, view):
            usable = limits.allow(camera, points)
            yield VisiblePoints(plane, points[usable] - camera.point, indices[usable], self.grade)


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


class TargetOutlines(SampledObjective):
    def __init__(self, start: Result) -> None:
        super().__init__(start)
        self.target_indices = {target.id: n for n, target in enumerate(start.scene.targets)}
        count = len(self.target_indices) * OUTLINE_POINTS
        self.weights = np.full(count, 1 / count)

    def visible_points(self, camera: Camera) -> Iterator[VisiblePoints]:
        shares = (np.arange(OUTLINE_POINTS) + 0.5) / OUTLINE_POINTS
        for target in self.site.targets.near(_range_box(camera)):
            plane = self.site.scene.plane_of(target)
            stretches = self.site.seen_spans(_all_round(camera), target)
            seen = spans.contain(stretches, shares, shares).nonzero()[0]
            offsets = points_at(target.shape, shares[seen]) - camera.point
            yield VisiblePoints(
                plane, offsets, seen + self.target_indices[target.id] * OUTLINE_POINTS
            )
