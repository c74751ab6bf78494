"""Finds the shortest path of each flow of people, round every obstacle."""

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
    as_points,
    as_xy,
    cross,
    distances_along,
    without_repeats,
)
from viewfield.model.progress import Progress, no_progress
from viewfield.model.scene import Entrance, Scene

# Metres that a path keeps from obstacles.
CLEARANCE = 0.15
# Metres. An entrance this near an edge is on it.
_ON_EDGE = 1e-3
# Offsets to try from an entrance beside a wall into the open: 16 directions by 3 distances.
_STEPS_OUT = np.exp(2j * np.pi * np.arange(16) / 16)[:, None] * CLEARANCE * np.array([1.3, 2, 4])
# Such a step is tested from this far out, so that the entrance's own wall does not block it.
_STEP_OUT_START = 3 * _ON_EDGE
# The free space beside a path is measured every so many metres, up to so many times.
_SAMPLE_SPACING, _MAX_SAMPLES = 0.1, 5000
# Metres. It saves dividing by zero for a person who is exactly on the path.
_MIN_OFFSET = 1e-12
# Metres of detour for each metre from the middle: enough to settle a tie, and no more.
_TIE_BREAK = 1e-6
# Forgives rounding in the cross products of a ray that runs along an edge.
_TANGENT_TOLERANCE = 1e-9


@dataclass(frozen=True, eq=False)
class Walk:
    """The path of one flow, which `rate` people a second take.

    `points` are its corners. If there is no path they are empty, and `fault` says why. `barriers`
    holds what people cannot cross.
    """

    start: Entrance
    end: Entrance
    rate: float
    points: Points
    fault: str | None
    barriers: shapely.STRtree

    @cached_property
    def _distances(self) -> Floats:
        return distances_along(self.points)

    @property
    def length(self) -> float:
        return float(self._distances[-1])

    def at(self, along: Floats, offset: Points | complex = 0j) -> Points:
        """The positions of people who are `along` metres down the path, and `offset` from it.

        An offset is shortened where it could reach a barrier.
        """
        if len(self.barriers):
            radius = np.interp(along, *self._free_radii)
            offset = offset * np.minimum(1, radius / np.maximum(np.abs(offset), _MIN_OFFSET))
        return np.interp(along, self._distances, self.points) + offset

    @cached_property
    def _free_radii(self) -> tuple[Floats, Floats]:
        """Distances along the path, and at each the radius of a disc that is clear of barriers."""
        count = min(int(self.length / _SAMPLE_SPACING) + 2, _MAX_SAMPLES)
        along = np.linspace(0, self.length, count)
        samples = shapely.points(as_xy(np.interp(along, self._distances, self.points)))
        _, gaps = self.barriers.query_nearest(samples, return_distance=True, all_matches=False)
        # Between two samples the gap can be narrower, by no more than their spacing.
        spacing = along[1]
        return along, np.maximum(gaps - spacing, 0)


def walks(scene: Scene, progress: Progress = no_progress) -> list[Walk]:
    """The walk of every flow in the scene, in order."""
    entrances = {entrance.id: entrance for entrance in scene.entrances}
    flows = [(start, flow) for start in scene.entrances for flow in start.flows]
    if not flows:
        return []
    graph, result = _VisibilityGraph(scene), []
    for number, (start, flow) in enumerate(flows):
        end, points = entrances[flow.to], np.empty(0, complex)
        fault = graph.fault_at(start) or graph.fault_at(end)
        if not fault and abs(start.point - end.point) < _ON_EDGE:
            fault = f'Entrances "{start.label}" and "{end.label}" are in the same place.'
        if not fault:
            points = graph.shortest_path(start.point, end.point, progress, number / len(flows))
            if not len(points):
                fault = f'There is no way through from "{start.label}" to "{end.label}".'
        result.append(Walk(start, end, flow.rate, points, fault, graph.barriers))
    return result


class _VisibilityGraph:
    """Joins the corners of the obstacles, grown by the clearance. Edges are found as needed."""

    def __init__(self, scene: Scene) -> None:
        self.obstacles = [body for body in scene.obstacles if body.height != 0]
        self.barriers = shapely.STRtree([body.shape.geometry for body in self.obstacles])
        self.middle = np.mean([entrance.point for entrance in scene.entrances])
        buffered = shapely.buffer(
            self.barriers.geometries,
            CLEARANCE,
            cap_style="square",
            join_style="mitre",
            mitre_limit=2,
        )
        grown = shapely.orient_polygons(shapely.union_all(buffered).simplify(CLEARANCE / 10))
        # A little smaller, so that a path may run along the grown outline.
        self.blocked = grown.buffer(-_ON_EDGE, join_style="mitre")
        shapely.prepare(self.blocked)
        rows = [np.empty((3, 0), complex)]
        for ring in shapely.get_rings(shapely.get_parts(grown)):
            points = as_points(ring.coords)[:-1]
            rows.append(
                np.array([points, np.roll(points, 1) - points, np.roll(points, -1) - points])
            )
        corners = np.concatenate(rows, axis=1)
        _, to_previous, to_next = corners
        convex = cross(to_next, to_previous) > 0
        self.corners, self.to_previous, self.to_next = corners[:, convex]
        self._visible_corners: dict[complex, Indices] = {}

    def fault_at(self, entrance: Entrance) -> str | None:
        point = entrance.point
        for number in self.barriers.query(shapely.Point(entrance.position)):
            body = self.obstacles[number]
            if body.shape.holds(point) and abs(body.shape.nearest(point) - point) > _ON_EDGE:
                return f'Entrance "{entrance.label}" is inside "{body.label}".'
        return None

    def shortest_path(
        self, start: complex, end: complex, progress: Progress, share: float
    ) -> Points:
        """The corners of the shortest path by A*, or none if there is no path.

        Each queue entry holds the estimated total length, the length so far, a serial number and
        the path so far. `share` is passed to `progress`.
        """
        exits = self._open_points_near(end)
        queue: list[tuple[float, float, int, tuple[complex, ...]]] = []
        shortest: dict[complex, float] = {}

        def enqueue(path: tuple[complex, ...], length: float) -> None:
            if length < shortest.get(path[-1], np.inf):
                shortest[path[-1]] = length
                # A serial number settles ties, since points have no order.
                heapq.heappush(queue, (length + abs(end - path[-1]), length, next(serial), path))

        serial = itertools.count()
        for step in self._open_points_near(start).tolist():
            # Of two sides of a wall that are as short, take the one towards the other entrances.
            enqueue((start, step), abs(step - start) + _TIE_BREAK * abs(step - self.middle))
        while queue and len(exits):
            progress(share)
            _, length, _, path = heapq.heappop(queue)
            here = path[-1]
            if here == end:
                return without_repeats(np.array(path))
            if length > shortest[here]:
                continue
            for step in exits[self._unblocked(here, exits)].tolist():
                enqueue((*path, step, end), length + abs(step - here) + abs(end - step))
            for corner in self.corners[self._corners_from(here)].tolist():
                enqueue((*path, corner), length + abs(corner - here))
        return np.empty(0, complex)

    def _corners_from(self, point: complex) -> Indices:
        if point not in self._visible_corners:
            rays = self.corners - point
            # A shortest path is tangent to each corner that it touches.
            tangent = (
                cross(rays, self.to_previous) * cross(rays, self.to_next) >= -_TANGENT_TOLERANCE
            ).nonzero()[0]
            self._visible_corners[point] = tangent[self._unblocked(point, self.corners[tangent])]
        return self._visible_corners[point]

    def _unblocked(self, start: complex, ends: Points) -> Flags:
        return ~shapely.intersects(self.blocked, _lines(np.full(len(ends), start), ends))

    def _open_points_near(self, point: complex) -> Points:
        """The point itself if it is in the open, or else the nearest open point in each direction."""
        if not shapely.intersects_xy(self.blocked, point.real, point.imag):
            return np.array([point])
        steps = _STEPS_OUT.ravel()
        ends = point + steps
        free = ~shapely.intersects_xy(self.blocked, ends.real, ends.imag)
        lines = _lines(point + steps / np.abs(steps) * _STEP_OUT_START, ends)
        free[self.barriers.query(lines, "intersects")[0]] = False
        rows = free.reshape(_STEPS_OUT.shape)
        nearest_free = rows & (rows.cumsum(axis=1) == 1)
        return ends[nearest_free.ravel()]


def _lines(starts: Points, ends: Points) -> np.ndarray:
    return np.asarray(shapely.linestrings(np.stack([as_xy(starts), as_xy(ends)], axis=1)))
