"""Finds the shortest path of each flow of people, round every obstacle."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from viewfield.model.geometry import (
    Flags,
    Floats,
    Points,
    as_xy,
    cross,
    distances_along,
    polygon_edges,
    without_repeats,
)
from viewfield.model.pan_tilt.barriers import barriers_of
from viewfield.model.pan_tilt.occlusion import Edges
from viewfield.model.progress import Progress, no_progress
from viewfield.model.scene import Entrance, Scene
from viewfield.model.scene.storeys import split_storeys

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
# A path is first looked for among those at most this many times as long as the straight line.
_USUAL_DETOUR = 1.03


@dataclass(frozen=True, eq=False)
class Walk:
    """The path of one flow, which `rate` people a second take.

    `points` are its corners. If there is no path they are empty, and `fault` says why. `barriers`
    holds what people cannot cross. `shift` moves the people along x, to where their storey lies in
    a flattened building.
    """

    start: Entrance
    end: Entrance
    rate: float
    points: Points
    fault: str | None
    barriers: shapely.STRtree
    shift: float = 0.0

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
        return np.interp(along, self._distances, self.points) + offset + self.shift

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
    parts, result = split_storeys(scene).items(), []
    graphs = {storey: _VisibilityGraph(part) for storey, part in parts if part.has_flows}
    for number, (start, flow) in enumerate(flows):
        end, points = entrances[flow.to], np.empty(0, complex)
        graph = graphs[scene.storey_of(start)]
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
    """Joins the corners of the obstacles, grown by the clearance. Links are found as needed."""

    def __init__(self, scene: Scene) -> None:
        self.obstacles = barriers_of(scene)
        self.barriers = shapely.STRtree([body.shape.geometry for body in self.obstacles])
        self.middle = np.mean([entrance.point for entrance in scene.entrances])
        buffered = shapely.buffer(
            self.barriers.geometries,
            CLEARANCE,
            cap_style="square",
            join_style="mitre",
            mitre_limit=2,
        )
        # Simplifying the parts one by one is far quicker, but may make two of them overlap.
        parts = shapely.get_parts(shapely.disjoint_subset_union_all(buffered))
        simplified = shapely.simplify(parts, CLEARANCE / 10)
        grown = shapely.orient_polygons(shapely.disjoint_subset_union_all(simplified))
        # A little smaller, so that a path may run along the grown outline.
        shrunk = shapely.buffer(shapely.get_parts(grown), -_ON_EDGE, join_style="mitre")
        self.blocked = shapely.MultiPolygon(list(shapely.get_parts(shrunk)))
        shapely.prepare(self.blocked)
        self.edges = polygon_edges(shapely.orient_polygons(self.blocked))
        self.corners, self.sides = _convex_corners(grown)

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
        """The corners of the shortest path, or none if there is no path.

        `share` is passed to `progress`.
        """
        limit = _USUAL_DETOUR * abs(end - start)
        path, length = self._search(start, end, limit, lambda: progress(share))
        if length > limit:
            # A shorter one may leave the ellipse that was searched, but cannot leave this one.
            path, _ = self._search(start, end, length + _ON_EDGE, lambda: progress(share))
        return path

    def _search(
        self, start: complex, end: complex, limit: float, check_in: Callable[[], None]
    ) -> tuple[Points, float]:
        """The shortest path by A* among the corners that a path of length `limit` could touch.

        Those lie in an ellipse round the two ends. Returns the path and its length, which may be
        over the limit, and is infinite if there is no path. The nodes are the corners, then the
        open points beside the start, then those beside the end.
        """

        def in_ellipse(points: Points) -> Flags:
            return np.asarray(np.abs(points - start) + np.abs(points - end) <= limit)

        entries, exits = self._open_points_near(start), self._open_points_near(end)
        usable = in_ellipse(self.corners)
        edges = Edges(self.edges[:, in_ellipse(self.edges).any(axis=0)])
        nodes = np.concatenate([self.corners[usable], entries, exits])
        first_entry, first_exit = int(usable.sum()), len(nodes) - len(exits)
        # An open point has no sides, so every line is tangent to it.
        sides = np.pad(self.sides[:, usable], ((0, 0), (0, len(nodes) - first_entry)))
        lengths, previous = np.full(len(nodes), np.inf), np.full(len(nodes), -1)
        # Of two sides of a wall that are as short, take the one towards the other entrances.
        tie_breaks = _TIE_BREAK * np.abs(entries - self.middle)
        lengths[first_entry:first_exit] = np.abs(entries - start) + tie_breaks
        to_end, unvisited = np.abs(end - nodes), np.ones(len(nodes), bool)
        while len(exits):
            check_in()
            estimates = np.where(unvisited, lengths + to_end, np.inf)
            node = int(estimates.argmin())
            if (length := float(estimates[node])) == np.inf:
                break
            if node >= first_exit:
                path = [end]
                while node >= 0:
                    path.append(nodes[node])
                    node = previous[node]
                return without_repeats(np.array([start, *reversed(path)])), length
            unvisited[node] = False
            rays = nodes - nodes[node]
            # A shortest path is tangent to each corner that it touches.
            ahead = np.flatnonzero(unvisited & _is_tangent(rays, *sides[:, node]))
            ahead = ahead[_is_tangent(rays[ahead], *sides[:, ahead])]
            ahead = ahead[lengths[node] + np.abs(rays[ahead]) < lengths[ahead]]
            ahead = ahead[~edges.surely_hide(nodes[node], nodes[ahead])]
            ahead = ahead[self._unblocked(nodes[node], nodes[ahead])]
            lengths[ahead], previous[ahead] = lengths[node] + np.abs(rays[ahead]), node
        return np.empty(0, complex), np.inf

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


def _convex_corners(polygons: BaseGeometry) -> tuple[Points, Points]:
    """The convex corners of oriented polygons, and 2 × N sides: to the previous corner and the next."""
    rings = shapely.get_rings(shapely.get_parts(polygons))
    corners, following = polygon_edges(polygons)
    to_next, counts = following - corners, shapely.get_num_coordinates(rings) - 1
    before = np.arange(len(corners)) - 1
    before[counts.cumsum() - counts] += counts
    convex = cross(to_next, -to_next[before]) > 0
    return corners[convex], np.array([-to_next[before], to_next])[:, convex]


def _is_tangent(rays: Points, to_previous: Points, to_next: Points) -> Flags:
    """Flag the lines through a corner that leave both its edges on one side."""
    return cross(rays, to_previous) * cross(rays, to_next) >= -_TANGENT_TOLERANCE


def _lines(starts: Points, ends: Points) -> np.ndarray:
    return np.asarray(
        shapely.linestrings(np.column_stack([starts, ends]).view(float).reshape(-1, 2, 2))
    )
