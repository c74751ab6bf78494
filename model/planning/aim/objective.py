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

from viewfield.model.coverage.floor import Floor
from viewfield.model.coverage.grid import OWN, BlockRange
from viewfield.model.coverage.result import Result
from viewfield.model.geometry import Box, Floats, Indices, Points
from viewfield.model.planning.aim.options import Objective
from viewfield.model.scene import Camera, Sector
from viewfield.model.scene.perimeter import points_at
from viewfield.model.sight import spans
from viewfield.model.sight.outline import box_between, seen_spans
from viewfield.model.sight.quality import Grades, grade_weights, grades
from viewfield.model.sight.view import View

# Above so many pairs of a camera and a block within its range, only some blocks are sampled.
FINE, COARSE = 16_000_000, 600_000
# This bounds the memory, however few the cameras are.
_MAX_ELEMENTS = 12_000_000
# Sampling leaves at least so many blocks across an area, so that a narrow one still counts.
_MIN_BLOCKS_ACROSS = 16
# The points that stand for one target's outline.
_OUTLINE_POINTS = 720
# Metres. It keeps points at the very end of a camera's range inside its box.
_RANGE_MARGIN = 1e-5


class VisiblePoints(NamedTuple):
    """The sample points on one plane that nothing hides from a camera.

    `offsets` are their positions relative to the camera, and `elements` the index of each one's first
    element.
    """

    plane: float
    offsets: Points
    elements: Indices


class SampledObjective(ABC):
    """An objective at sample points. `weights` is by element, and a point has `levels` of them in a
    row.
    """

    weights: Floats
    levels = 1

    def __init__(self, start: Result) -> None:
        self.site = start.site

    @abstractmethod
    def visible_points(self, camera: Camera) -> Iterator[VisiblePoints]:
        """Yield the sample points that the camera could see from where it stands, by turning."""

    @abstractmethod
    def covered(self, view: View, points: Points) -> Grades:
        """How many of each point's elements the view covers, counting from the lowest level."""


def sample_objective(start: Result, objective: Objective, max_pairs: int) -> SampledObjective:
    """Sample an objective. `max_pairs` is `FINE` or `COARSE`."""
    return (
        _TargetOutlines(start) if objective == "etv" else _FloorBlocks(start, objective, max_pairs)
    )


def _all_round(camera: Camera) -> Camera:
    return replace(camera, fov=Sector(360, camera.fov.range))


def _range_box(camera: Camera) -> Box:
    return Box.about(camera.point, camera.fov.range + _RANGE_MARGIN)


class _Sample(NamedTuple):
    """Every `step`-th block of a floor, with each one's index as a sample point, or −1 for none."""

    floor: Floor
    step: int
    point_indices: Indices


class _FloorBlocks(SampledObjective):
    def __init__(self, start: Result, objective: Objective, max_pairs: int) -> None:
        super().__init__(start)
        self.quality = start.scene.settings.quality
        level_weights = np.diff(grade_weights(self.quality)) if objective == "aqm" else np.ones(1)
        self.levels = len(level_weights)
        self.samples: dict[str, _Sample] = {}
        widest_step, sizes, count = self._sampling_step(start, max_pairs), [], 0
        for id_, floor in start.floors.items():
            step = max(min(widest_step, min(floor.roles.shape) // _MIN_BLOCKS_ACROSS), 1)
            own = floor.roles[step // 2 :: step, step // 2 :: step] == OWN
            point_indices = np.where(own, own.cumsum().reshape(own.shape) + count - 1, -1)
            self.samples[id_] = _Sample(floor, step, point_indices)
            sizes.append(np.full(own.sum(), floor.grid.block_area * step**2))
            count += len(sizes[-1])
        size = np.concatenate(sizes)
        self.weights = np.outer(size / size.sum(), level_weights).ravel()

    def _sampling_step(self, start: Result, max_pairs: int) -> int:
        blocks = sum(floor.roles.size for floor in start.floors.values())
        in_range = sum(
            start.floors[area.id].grid.window(box).blocks
            for box in (_range_box(sighting.camera) for sighting in start.sightings.values())
            for area in self.site.areas.near(box)
        )
        return math.ceil(math.sqrt(max(in_range / max_pairs, blocks * self.levels / _MAX_ELEMENTS)))

    def visible_points(self, camera: Camera) -> Iterator[VisiblePoints]:
        views: dict[float, View] = {}
        for area in self.site.areas.near(_range_box(camera)):
            plane = self.site.scene.plane_of(area)
            if plane not in views:
                views[plane] = self.site.view(_all_round(camera), plane)
            view, sample = views[plane], self.samples[area.id]
            for window in sample.floor.grid.window(view.box).strips():
                points, point_indices = _points_in_window(sample, window)
                seen = view.sees(points)
                yield VisiblePoints(
                    plane, points[seen] - camera.point, point_indices[seen] * self.levels
                )

    def covered(self, view: View, points: Points) -> Grades:
        return grades(view, self.quality, points).clip(max=self.levels)


def _points_in_window(sample: _Sample, window: BlockRange) -> tuple[Points, Indices]:
    floor, step, point_indices = sample
    rows, columns = (
        np.arange(part.start + (step // 2 - part.start) % step, part.stop, step)
        for part in window.slices
    )
    point_indices = point_indices[np.ix_(rows // step, columns // step)]
    points = floor.grid.centres(window)[np.ix_(rows - window.row, columns - window.column)]
    return points[point_indices >= 0], point_indices[point_indices >= 0]


class _TargetOutlines(SampledObjective):
    def __init__(self, start: Result) -> None:
        super().__init__(start)
        self.target_indices = {target.id: n for n, target in enumerate(start.scene.targets)}
        count = len(self.target_indices) * _OUTLINE_POINTS
        self.weights = np.full(count, 1 / count)

    def visible_points(self, camera: Camera) -> Iterator[VisiblePoints]:
        shares = (np.arange(_OUTLINE_POINTS) + 0.5) / _OUTLINE_POINTS
        for target in self.site.targets.near(_range_box(camera)):
            plane = self.site.scene.plane_of(target)
            blockers = self.site.blockers(box_between(camera, target))
            stretches = seen_spans(_all_round(camera), target, blockers, plane)
            seen = spans.contain(stretches, shares, shares).nonzero()[0]
            offsets = points_at(target.shape, shares[seen]) - camera.point
            yield VisiblePoints(
                plane, offsets, seen + self.target_indices[target.id] * _OUTLINE_POINTS
            )

    def covered(self, view: View, points: Points) -> Grades:
        return view.sees(points).astype(np.uint8)
