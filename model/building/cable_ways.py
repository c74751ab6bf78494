"""The ways that cables can take on one storey: along the walls, through them, and in trenches."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import combinations

import numpy as np
import shapely
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra
from shapely.geometry.base import BaseGeometry

from viewfield.model.building.rooms import RoomPlan
from viewfield.model.building.wall_rules import THICKEST_WALL
from viewfield.model.geometry import (
    Flags,
    Floats,
    Indices,
    Points,
    as_lines,
    as_points,
    as_xy,
    dot,
    polygon_edges,
    simplified,
    without_repeats,
)

# In metres: how far from its wall a track runs, and the least bump in a wall that it follows.
_INSET, _BUMP = 0.15, 0.1
# In metres: a track can be left this often, for another that is at most this far away.
_SPACING, _HOP = 1.5, 3.5
# What a metre costs, against one along a corridor's wall.
_IN_ROOM, _ACROSS, _OUTDOORS = 1.5, 2.5, 6.0
# In metres along a corridor: the cost of each face of a wall that is drilled, and of any hop.
_DRILLING, _LEAVING = 3.0, 0.5
# The share of its cost that is left to a way which already has a cable.
_SHARED = 0.55
# The square of a floor's perimeter over its area, for one that is four times as long as wide.
_SLENDER = 25
# In metres: how far a trench keeps from what stands outdoors.
_CLEARANCE = 0.5
# In square metres: a smaller hole in a floor is a pillar or a shaft, and no courtyard.
_COURTYARD = 6.0
# How many of the nearest tracks, and of the nearest other stops, a stop is joined to.
_NEAREST = 16


@lru_cache(maxsize=32)
def footprint(plan: RoomPlan) -> BaseGeometry:
    """The rooms with the walls between them. It is empty where there is no building."""
    floors = [room.floor for room in (*plan.rooms, *plan.leaking)]
    grown = shapely.buffer(np.array(floors, object), THICKEST_WALL / 2, join_style="mitre")
    parts = map(_without_pillars, shapely.get_parts(shapely.union_all(grown)))
    return shapely.union_all(list(parts)).buffer(_BUMP - THICKEST_WALL / 2, join_style="mitre")


def _without_pillars(floor: shapely.Polygon) -> shapely.Polygon:
    holes = [ring for ring in floor.interiors if shapely.Polygon(ring).area >= _COURTYARD]
    return shapely.Polygon(floor.exterior, holes)


class CableWays:
    """A graph of tracks that run round each room, and of hops between them and the `stops`.

    The plan must have a room. Trenches go round the `solids`. Ways grow cheaper as cables are laid,
    so that runs gather.
    """

    def __init__(
        self, plan: RoomPlan, stops: Sequence[complex], solids: Sequence[BaseGeometry]
    ) -> None:
        rooms, building = (*plan.rooms, *plan.leaking), footprint(plan)
        floors = [_without_pillars(room.floor) for room in rooms]
        rings = [
            polygon_edges(floor.buffer(-_INSET, join_style="mitre").simplify(_BUMP)).T
            for floor in floors
        ]
        self._tracks = np.concatenate(rings)
        rates = np.repeat(
            [1 if _is_passage(f) else _IN_ROOM for f in floors], list(map(len, rings))
        )
        bridges = _bridges(building)
        standing = shapely.union_all([each for each in solids if not building.intersects(each)])
        clear = shapely.oriented_envelope(shapely.get_parts(standing.buffer(_CLEARANCE)))
        stops = list(dict.fromkeys([*stops, *bridges, *as_points(shapely.get_coordinates(clear))]))
        spots = shapely.points(as_xy(np.array(stops)))
        outside = ~np.asarray(shapely.dwithin(building, spots, THICKEST_WALL))
        self._stops = {stop: number for number, stop in enumerate(stops)}
        # Each node's place, and the track that it lies on, or -1.
        self._points, self._on = np.array(stops, complex), np.full(len(stops), -1)
        over = np.array([self._stops[end] for end in bridges], int).reshape(-1, 2).T
        hops = np.hstack(
            [self._between_stops(outside), over, self._from_stops(outside), self._between_tracks()]
        )
        # A sparse table would add up the costs of a hop that is listed twice.
        hops = np.unique(hops, axis=1)
        steps = self._along_tracks()
        corners = self._round_corners()
        self._ends = np.hstack([hops, steps, corners])
        self._lengths = abs(np.diff(self._points[self._ends], axis=0)[0])
        rate = np.concatenate([np.full(hops.shape[1], _ACROSS), rates[self._on[steps[0]]]])
        self._costs = self._lengths * np.pad(rate, (0, corners.shape[1]))
        lines = as_lines(self._points[hops.T])
        faces = shapely.STRtree(as_lines(polygon_edges(shapely.MultiPolygon(floors)).T))
        drilled = np.bincount(faces.query(lines, "intersects")[0], minlength=len(lines))
        self._costs[: len(lines)] += _LEAVING + _DRILLING * drilled
        outdoors = _OUTDOORS * _lengths_outside(lines, building)
        outdoors[shapely.STRtree(lines).query(standing, "intersects")] *= _OUTDOORS
        self._digging = np.pad(outdoors, (0, len(self._costs) - len(lines)))
        self._keys, self._laid = self._key(*self._ends), np.zeros(len(self._costs), bool)

    def _key(self, one: Indices, other: Indices) -> Indices:
        return np.asarray(np.minimum(one, other) * len(self._points) + np.maximum(one, other))

    def _add(self, points: Points, tracks: Indices) -> Indices:
        first = len(self._points)
        self._points, self._on = np.append(self._points, points), np.append(self._on, tracks)
        return np.arange(first, len(self._points))

    def _feet(self, points: Points, tracks: Indices) -> tuple[Points, Floats]:
        """The nearest point of each track, and how far beyond its ends the square foot would be."""
        start, end = self._tracks[tracks, 0], self._tracks[tracks, 1]
        share = dot(points - start, end - start) / abs(end - start) ** 2
        within = share.clip(0, 1)
        return start + within * (end - start), abs((share - within) * (end - start))

    def _between_stops(self, outside: Flags) -> Indices:
        """Straight lines, which only trenches and next-door neighbours may take."""
        stops = self._points
        nearest = abs(stops[:, None] - stops).argsort(axis=1)[:, 1:_NEAREST]
        pairs = np.array([np.arange(len(stops)).repeat(nearest.shape[1]), nearest.ravel()])
        near = abs(stops[pairs[0]] - stops[pairs[1]]) <= THICKEST_WALL
        return np.asarray(pairs[:, near | outside[pairs].any(axis=0)])

    def _from_stops(self, outside: Flags) -> Indices:
        stops, every = self._points[: len(self._stops)], np.arange(len(self._tracks))
        feet, beyond = self._feet(stops[:, None], every)
        nearest = abs(feet - stops[:, None]).argsort(axis=1)[:, :_NEAREST]
        owners, tracks = np.arange(len(stops)).repeat(nearest.shape[1]), nearest.ravel()
        # Indoors a cable leaves square to a wall, unless it is as good as at the corner already.
        kept = outside[owners] | (beyond[owners, tracks] < THICKEST_WALL / 2)
        kept[:: nearest.shape[1]] = True
        owners, tracks = owners[kept], tracks[kept]
        return np.array([owners, self._add(feet[owners, tracks], tracks)])

    def _between_tracks(self) -> Indices:
        """Hops from points all along each track, each square to the track that it reaches."""
        counts = np.ceil(abs(np.diff(self._tracks)[:, 0]) / _SPACING).astype(int) + 1
        own = np.arange(len(counts)).repeat(counts)
        spots = np.concatenate(
            [np.linspace(a, b, count) for (a, b), count in zip(self._tracks, counts, strict=True)]
        )
        nodes, tree = self._add(spots, own), shapely.STRtree(as_lines(self._tracks))
        spot, track = tree.query(shapely.points(as_xy(spots)), "dwithin", _HOP)
        feet, beyond = self._feet(spots[spot], track)
        kept = (beyond < _BUMP) & (abs(feet - spots[spot]) > _BUMP)
        return np.array([nodes[spot[kept]], self._add(feet[kept], track[kept])])

    def _along_tracks(self) -> Indices:
        order = np.lexsort((abs(self._points - self._tracks[self._on, 0]), self._on))
        pairs = np.array([order[:-1], order[1:]])
        first, second = self._on[pairs]
        return np.asarray(pairs[:, (first == second) & (first >= 0)])

    def _round_corners(self) -> Indices:
        """Join the nodes of different tracks that are at one place."""
        order = np.argsort(self._points.round(6), kind="stable")
        pairs = np.array([order[:-1], order[1:]])
        here, there = self._points[pairs]
        return np.asarray(pairs[:, abs(here - there) < 1e-6])

    def lay(self, start: complex, end: complex, longest: float) -> Points | None:
        """The best way between two stops, with both, or None if there is none.

        If the tidy way is over `longest` metres, it is the shortest that keeps as much indoors.
        """
        tidy = np.where(self._laid, _SHARED * self._costs, self._costs + self._digging)
        for costs in (tidy, self._lengths + self._digging):
            if not (nodes := self._cheapest(costs, self._stops[start], self._stops[end])):
                return None
            if abs(np.diff(self._points[nodes])).sum() <= longest:
                break
        self._laid |= np.isin(self._keys, self._key(np.array(nodes[:-1]), np.array(nodes[1:])))
        points = without_repeats(self._points[nodes].round(4))
        return simplified(points, 0.01) if len(points) > 1 else points.repeat(2)

    def _cheapest(self, costs: Floats, start: int, end: int) -> list[int]:
        # A sparse table takes a cost of nothing for no way at all.
        graph = csr_array((costs + 1e-9, tuple(self._ends)), shape=(len(self._points),) * 2)
        _, onward = dijkstra(graph, directed=False, indices=end, return_predecessors=True)
        nodes = [start]
        while nodes[-1] != end and nodes[-1] >= 0:
            nodes.append(int(onward[nodes[-1]]))
        return nodes if nodes[-1] == end else []


def _is_passage(floor: shapely.Polygon) -> bool:
    """Whether it is mostly corridor, even if it opens into a hall."""
    return bool(floor.exterior.length**2 >= _SLENDER * floor.area)


def _bridges(building: BaseGeometry) -> list[complex]:
    """Both ends of the shortest way between each two separate buildings."""
    pairs = combinations(shapely.get_parts(building), 2)
    return [complex(*end) for pair in pairs for end in shapely.shortest_line(*pair).coords]


def _lengths_outside(lines: np.ndarray, building: BaseGeometry) -> Floats:
    lengths = shapely.length(lines)
    lengths[shapely.STRtree(lines).query(building, "covers")] = 0
    leaving = np.flatnonzero(lengths)
    lengths[leaving] = shapely.length(shapely.difference(lines[leaving], building))
    return np.asarray(lengths)
