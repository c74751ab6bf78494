"""An objective as a sum over marks, each of which counts once if any camera earns it.

A place is a block's centre or a point of a target's outline. It has a mark for each quality
level, worth what that level adds to the one below, so AQM is plain weighted cover as well.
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

# Past so many pairs of a camera and a block within its range, the blocks are sampled.
FINE, COARSE = 16_000_000, 600_000
_MOST_MARKS = 12_000_000
_FEWEST_ACROSS = 16
_OUTLINE_POINTS = 720


class InSight(NamedTuple):
    """Places that nothing hides from a camera, measured from it, and their first marks."""

    plane: float
    offsets: Points
    marks: Indices


class Ground(ABC):
    """`worth` is what each mark adds to the objective. A place has `levels` marks in a row."""

    worth: Floats
    levels = 1

    def __init__(self, start: Result) -> None:
        self.site = start.site

    @abstractmethod
    def in_sight(self, camera: Camera) -> Iterator[InSight]:
        """What the camera could see from where it stands, by turning."""

    @abstractmethod
    def earned(self, view: View, points: Points) -> Grades:
        """How many of each point's marks the view earns."""


def ground_of(start: Result, objective: Objective, pairs: int) -> Ground:
    return _Outlines(start) if objective == "etv" else _Blocks(start, objective, pairs)


def _all_round(camera: Camera) -> Camera:
    return replace(camera, fov=Sector(360, camera.fov.range))


def _reach(camera: Camera) -> Box:
    return Box.about(camera.point, camera.fov.range + 1e-5)


class _Sample(NamedTuple):
    """Every `step`-th block of a floor, with the number of each as a place, or −1."""

    floor: Floor
    step: int
    places: Indices


class _Blocks(Ground):
    def __init__(self, start: Result, objective: Objective, pairs: int) -> None:
        super().__init__(start)
        self.quality = start.scene.settings.quality
        rises = np.diff(grade_weights(self.quality)) if objective == "aqm" else np.ones(1)
        self.levels = len(rises)
        self.samples: dict[str, _Sample] = {}
        thinning, sizes, count = self._thinning(start, pairs), [], 0
        for id_, floor in start.floors.items():
            step = max(min(thinning, min(floor.roles.shape) // _FEWEST_ACROSS), 1)
            own = floor.roles[step // 2 :: step, step // 2 :: step] == OWN
            places = np.where(own, own.cumsum().reshape(own.shape) + count - 1, -1)
            self.samples[id_] = _Sample(floor, step, places)
            sizes.append(np.full(own.sum(), floor.grid.block_area * step**2))
            count += len(sizes[-1])
        size = np.concatenate(sizes)
        self.worth = np.outer(size / size.sum(), rises).ravel()

    def _thinning(self, start: Result, pairs: int) -> int:
        blocks = sum(floor.roles.size for floor in start.floors.values())
        in_range = sum(
            start.floors[area.id].grid.window(box).blocks
            for box in (_reach(sighting.camera) for sighting in start.sightings.values())
            for area in self.site.areas.near(box)
        )
        return math.ceil(math.sqrt(max(in_range / pairs, blocks * self.levels / _MOST_MARKS)))

    def in_sight(self, camera: Camera) -> Iterator[InSight]:
        views: dict[float, View] = {}
        for area in self.site.areas.near(_reach(camera)):
            plane = self.site.scene.plane_of(area)
            if plane not in views:
                views[plane] = self.site.view(_all_round(camera), plane)
            view, sample = views[plane], self.samples[area.id]
            for window in sample.floor.grid.window(view.box).strips():
                points, places = _sampled(sample, window)
                seen = view.sees(points)
                yield InSight(plane, points[seen] - camera.point, places[seen] * self.levels)

    def earned(self, view: View, points: Points) -> Grades:
        return grades(view, self.quality, points).clip(max=self.levels)


def _sampled(sample: _Sample, window: BlockRange) -> tuple[Points, Indices]:
    floor, step, places = sample
    rows, columns = (
        np.arange(part.start + (step // 2 - part.start) % step, part.stop, step)
        for part in window.slices
    )
    places = places[np.ix_(rows // step, columns // step)]
    points = floor.grid.centres(window)[np.ix_(rows - window.row, columns - window.column)]
    return points[places >= 0], places[places >= 0]


class _Outlines(Ground):
    def __init__(self, start: Result) -> None:
        super().__init__(start)
        self.numbers = {target.id: n for n, target in enumerate(start.scene.targets)}
        count = len(self.numbers) * _OUTLINE_POINTS
        self.worth = np.full(count, 1 / count)

    def in_sight(self, camera: Camera) -> Iterator[InSight]:
        shares = (np.arange(_OUTLINE_POINTS) + 0.5) / _OUTLINE_POINTS
        for target in self.site.targets.near(_reach(camera)):
            plane = self.site.scene.plane_of(target)
            blockers = self.site.blockers(box_between(camera, target))
            stretches = seen_spans(_all_round(camera), target, blockers, plane)
            seen = spans.holding(stretches, shares, shares).nonzero()[0]
            offsets = points_at(target.shape, shares[seen]) - camera.point
            yield InSight(plane, offsets, seen + self.numbers[target.id] * _OUTLINE_POINTS)

    def earned(self, view: View, points: Points) -> Grades:
        return view.sees(points).astype(np.uint8)
