"""The shortest way of each flow, round every obstacle."""

import heapq
import itertools
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from viewfield.model.geometry import (
    Flags,
    Floats,
    Indices,
    Points,
    as_columns,
    as_points,
    cross,
    distances_along,
    without_repeats,
)
from viewfield.model.progress import Progress, no_progress
from viewfield.model.scene import Entrance, Scene

CLEARANCE = 0.15
# An entrance this near an edge is on it.
_ON_EDGE = 1e-3
_STEPS_OUT = np.exp(2j * np.pi * np.arange(16) / 16)[:, None] * CLEARANCE * np.array([1.3, 2, 4])
_ROOM_SPACING, _MOST_ROOMS = 0.1, 5000


@dataclass(frozen=True, eq=False)
class Walk:
    """`points` is empty when there is a `fault`. `barriers` is what people cannot cross."""

    start: Entrance
    end: Entrance
    rate: float
    points: Points
    fault: str | None
    barriers: shapely.STRtree

    @cached_property
    def _marks(self) -> Floats:
        return distances_along(self.points)

    @property
    def length(self) -> float:
        return float(self._marks[-1])

    def at(self, along: Floats, stray: Points | complex = 0j) -> Points:
        """Where people are who have come so far, and strayed as much as there is room for."""
        if len(self.barriers):
            room = np.interp(along, *self._room)
            stray = stray * np.minimum(1, room / np.maximum(np.abs(stray), 1e-12))
        return np.interp(along, self._marks, self.points) + stray

    @cached_property
    def _room(self) -> tuple[Floats, Floats]:
        """Distances along the way, and the radius of a disc there that is free for certain."""
        count = min(int(self.length / _ROOM_SPACING) + 2, _MOST_ROOMS)
        along = np.linspace(0, self.length, count)
        spots = shapely.points(as_columns(np.interp(along, self._marks, self.points)))
        _, gaps = self.barriers.query_nearest(spots, return_distance=True, all_matches=False)
        return along, np.maximum(gaps - along[1], 0)


def walks(scene: Scene, progress: Progress = no_progress) -> list[Walk]:
    entrances = {entrance.id: entrance for entrance in scene.entrances}
    flows = [(start, flow) for start in scene.entrances for flow in start.flows]
    if not flows:
        return []
    ground, found = _Ground(scene), []
    for number, (start, flow) in enumerate(flows):
        end, points = entrances[flow.to], np.empty(0, complex)
        fault = ground.fault_at(start) or ground.fault_at(end)
        if not fault and abs(start.point - end.point) < _ON_EDGE:
            fault = f'Entrances "{start.label}" and "{end.label}" are in the same place.'
        if not fault:
            points = ground.way(start.point, end.point, progress, number / len(flows))
            if not len(points):
                fault = f'There is no way through from "{start.label}" to "{end.label}".'
        found.append(Walk(start, end, flow.rate, points, fault, ground.barriers))
    return found


class _Ground:
    """A visibility graph on the corners of the grown obstacles, built only where it is searched."""

    def __init__(self, scene: Scene) -> None:
        self.obstacles = [body for body in scene.obstacles if body.height != 0]
        self.barriers = shapely.STRtree([body.shape.geometry for body in self.obstacles])
        self.middle = np.mean([entrance.point for entrance in scene.entrances])
        each = shapely.buffer(
            self.barriers.geometries,
            CLEARANCE,
            cap_style="square",
            join_style="mitre",
            mitre_limit=2,
        )
        grown = shapely.orient_polygons(shapely.union_all(each).simplify(CLEARANCE / 10))
        # A little smaller, so that a way may run along the grown outline.
        self.blocked = grown.buffer(-_ON_EDGE, join_style="mitre")
        shapely.prepare(self.blocked)
        rows = [np.empty((3, 0), complex)]
        for ring in shapely.get_rings(shapely.get_parts(grown)):
            points = as_points(ring.coords)[:-1]
            rows.append(
                np.array([points, np.roll(points, 1) - points, np.roll(points, -1) - points])
            )
        corners = np.concatenate(rows, axis=1)
        self.corners, self.back, self.on = corners[:, cross(corners[2], corners[1]) > 0]
        self._seen: dict[complex, Indices] = {}

    def fault_at(self, entrance: Entrance) -> str | None:
        point = entrance.point
        for number in self.barriers.query(shapely.Point(entrance.position)):
            body = self.obstacles[number]
            if body.shape.holds(point) and abs(body.shape.nearest(point) - point) > _ON_EDGE:
                return f'Entrance "{entrance.label}" is inside "{body.label}".'
        return None

    def way(self, start: complex, end: complex, progress: Progress, share: float) -> Points:
        """By A*. Each entry of the queue is an estimate, a length and the way so far."""
        exits = self._doorsteps(end)
        queue: list[tuple[float, float, int, tuple[complex, ...]]] = []
        shortest: dict[complex, float] = {}

        def reach(way: tuple[complex, ...], length: float) -> None:
            if length < shortest.get(way[-1], np.inf):
                shortest[way[-1]] = length
                # A serial number settles ties, since points have no order.
                heapq.heappush(queue, (length + abs(end - way[-1]), length, next(order), way))

        order = itertools.count()
        for step in self._doorsteps(start).tolist():
            # Of two sides of a wall that are as short, take the one towards the other entrances.
            reach((start, step), abs(step - start) + 1e-6 * abs(step - self.middle))
        while queue and len(exits):
            progress(share)
            _, length, _, way = heapq.heappop(queue)
            here = way[-1]
            if here == end:
                return without_repeats(np.array(way))
            if length > shortest[here]:
                continue
            for step in exits[self._clear(here, exits)].tolist():
                reach((*way, step, end), length + abs(step - here) + abs(end - step))
            for corner in self.corners[self._corners_from(here)].tolist():
                reach((*way, corner), length + abs(corner - here))
        return np.empty(0, complex)

    def _corners_from(self, point: complex) -> Indices:
        if point not in self._seen:
            rays = self.corners - point
            # A shortest way only ever grazes a corner.
            grazed = (cross(rays, self.back) * cross(rays, self.on) >= -1e-9).nonzero()[0]
            self._seen[point] = grazed[self._clear(point, self.corners[grazed])]
        return self._seen[point]

    def _clear(self, start: complex, ends: Points) -> Flags:
        return ~shapely.intersects(self.blocked, _lines(np.full(len(ends), start), ends))

    def _doorsteps(self, point: complex) -> Points:
        """The point if it is in the open, or else open places a step away, on any side it is on."""
        if not shapely.intersects_xy(self.blocked, point.real, point.imag):
            return np.array([point])
        steps = _STEPS_OUT.ravel()
        ends = point + steps
        free = ~shapely.intersects_xy(self.blocked, ends.real, ends.imag)
        lines = _lines(point + steps / np.abs(steps) * 3 * _ON_EDGE, ends)
        free[self.barriers.query(lines, "intersects")[0]] = False
        rows = free.reshape(_STEPS_OUT.shape)
        return ends[(rows & (rows.cumsum(axis=1) == 1)).ravel()]


def _lines(starts: Points, ends: Points) -> np.ndarray:
    return np.asarray(shapely.linestrings(np.stack([as_columns(starts), as_columns(ends)], axis=1)))
