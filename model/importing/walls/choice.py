"""Telling walls from furniture, lettering and dimension lines.

Walls are heavier than the plan's ordinary pen, long, and joined to other walls. Lengths are in
metres, and weights are compared within the picture, so its resolution does not matter.
"""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from viewfield.model.geometry import as_lines, nearest_on_edges
from viewfield.model.importing.walls.strokes import Stroke

# In metres. Parallel strokes this close are parts of one wall.
BESIDE = 0.3
_TOUCH = 0.15
_SHORTEST_PIECE = 0.7
_LONGEST_FURNITURE = 2.4
_SMALLEST_STRUCTURE, _SURE_STRUCTURE = 3.0, 10.0
# This much ink across a stroke is heavy on any plan, and more than twice it tells no more.
_SURE_WEIGHT = 0.12

# A wall has two faces, and so twice the ink of the plan's ordinary pen.
_PENS_IN_A_WALL = 2.1
# The least share of a wall's weight that a short wall leading off it has.
_BRANCH_WEIGHT = 0.65
_SHARPEST_BEND = np.radians(30)
_OUT_OF_SQUARE = np.radians(12)


def lines_of(strokes: Iterable[Stroke]) -> Any:
    return as_lines(np.array([(stroke.start, stroke.end) for stroke in strokes], complex))


class Candidates:
    """The strokes of a plan, of which there must be some, as arrays, and which of them touch.

    `heavy` and `long` are 1 for a stroke that is just heavier, and just longer, than furniture.
    Touching pairs are listed both ways round, as the indices `first` and `second`.
    """

    def __init__(self, strokes: Sequence[Stroke]) -> None:
        self.strokes = strokes
        self.ends = np.array([(stroke.start, stroke.end) for stroke in strokes])
        self.lines = lines = as_lines(self.ends)
        length, thickness, weight = np.array([(s.length, s.thickness, s.weight) for s in strokes]).T
        self.length, self.thickness, self.weight = length, thickness, weight
        self.pen = float(np.quantile(weight, 0.25))
        # Where nearly every stroke is a wall, the ordinary pen is the walls' own.
        usual = np.quantile(weight, 0.6, weights=np.minimum(length, 10) ** 2, method="inverted_cdf")
        self.heavy = weight / min(_PENS_IN_A_WALL * self.pen, 0.8 * usual, _SURE_WEIGHT)
        self.long = length / _LONGEST_FURNITURE
        # A short, broad stroke that is mostly paper is the side of a bed or a row of chairs.
        self.heavy[(thickness > BESIDE) & (weight < thickness / 2) & (self.long < 1)] = 0

        a, b = shapely.STRtree(lines).query(lines, "dwithin", thickness + _TOUCH)
        gap = shapely.distance(lines[a], lines[b]) - (thickness[a] + thickness[b]) / 2
        self.first, self.second = a, b = np.array([a, b])[:, (gap < _TOUCH) & (a != b)]
        angles = np.angle(self.ends[:, 1] - self.ends[:, 0])
        self.square = abs(np.sin(2 * (angles[a] - angles[b]))) < np.sin(2 * _OUT_OF_SQUARE)
        tips = shapely.boundary(lines)
        self.end_to_end = shapely.dwithin(tips[a], tips[b], 0.4 + thickness[a])

    def walls(self, strictness: float) -> dict[int, Stroke]:
        """The strokes that are walls, by index. A `strictness` above 1 takes fewer."""
        heavy, long = self.heavy / strictness, self.long / strictness
        walls = (heavy > 1) & (np.minimum(self.heavy, 2) * long > 1.5)
        if not walls.any():
            return {}
        alike = self._drawn_alike(strictness)
        # What is short, and lighter than the walls that it touches, is furniture against them.
        walls &= (self.long > 1.5) | self._meet(walls, alike) | ~self._meet(walls, True)
        slender = self.length > 2.2 * self.thickness
        for _ in range(3):
            walls |= slender & self._meet(walls, alike & (self.square | self.end_to_end))
        walls &= self._in_structure(walls, _SMALLEST_STRUCTURE * strictness)
        # A single line may be a partition, but outside the building it is a dimension or a border.
        building = shapely.convex_hull(shapely.multilinestrings(self.lines[walls])).buffer(
            2 * BESIDE
        )
        partitions = (long > 1.6) & (self.weight > 0.8 * self.pen * strictness)
        walls |= partitions & shapely.within(self.lines, building) & self._meet(walls, self.square)
        # A wall that bends, or is drawn more lightly for a stretch, carries on from its loose end.
        eligible = (self.length > _SHORTEST_PIECE) & (heavy > 0.7)
        newest = walls
        for _ in range(4):
            newest = _continuations(self.ends, self.thickness, walls, newest, eligible)
            walls |= newest
        return {number: self.strokes[number] for number in np.flatnonzero(walls).tolist()}

    def _meet(self, walls: Any, pairs: Any) -> Any:
        """Whether each stroke touches one of the walls, counting only the flagged pairs."""
        return np.bincount(self.first, walls[self.second] & pairs, len(self.strokes)) > 0

    def _drawn_alike(self, strictness: float) -> Any:
        """Whether the first of each pair is drawn as a wall would be, if the second is one."""
        a, b, weight, thickness = self.first, self.second, self.weight, self.thickness
        heavy = weight[a] > _BRANCH_WEIGHT * strictness * np.minimum(weight[b], 2 * _SURE_WEIGHT)
        heavy &= self.heavy[a] > strictness
        difference = (
            abs(np.log(weight[a] / weight[b])) + abs(np.log(thickness[a] / thickness[b])) / 2
        )
        hollow = (thickness[a] > 2 * weight[a]) & (self.length[a] > _SHORTEST_PIECE)
        return heavy | (hollow & self.square & (difference < 0.3 / strictness))

    def _in_structure(self, walls: Any, smallest: float) -> Any:
        """Whether each stroke is in a cluster of touching walls more than `smallest` across."""
        linked = walls[self.first] & walls[self.second]
        pairs = self.first[linked], self.second[linked]
        links = coo_array((np.ones(linked.sum()), pairs), (len(walls), len(walls)))
        _, cluster = connected_components(links, directed=False)
        order = np.argsort(cluster)
        clusters = np.asarray(shapely.multilinestrings(self.lines[order], indices=cluster[order]))
        span = 2 * shapely.minimum_bounding_radius(clusters) * (np.bincount(cluster, walls) > 0)
        # What lies outside the main structures is a title, a key or a scale bar.
        main = shapely.convex_hull(
            shapely.geometrycollections(clusters[span >= min(span.max() / 3, _SURE_STRUCTURE)])
        )
        return ((span > smallest) & shapely.dwithin(clusters, main, 1))[cluster]


def _continuations(ends: Any, thickness: Any, walls: Any, newest: Any, eligible: Any) -> Any:
    """Which eligible strokes best carry on, nearly straight, from the loose ends of the newest walls."""
    found = np.zeros(len(ends), bool)
    numbers = np.flatnonzero(walls)
    starts, stops = ends[numbers].T
    for wall in np.flatnonzero(newest):
        for tail, tip in (ends[wall], ends[wall, ::-1]):
            along = (tip - tail) / abs(tip - tail)
            gaps = abs(nearest_on_edges(tip, starts, stops)[0] - tip) - thickness[numbers] / 2
            if (gaps[numbers != wall] < _TOUCH).any():
                continue
            local = (ends - tip) / along
            near, far = np.take_along_axis(local, np.argsort(local.real), 1).T
            fits = eligible & ~walls & (near.real < BESIDE) & (far.real > 0.5)
            fits &= abs(np.angle(far - near)) < _SHARPEST_BEND
            fits &= abs(nearest_on_edges(0j, near, far)[0]) < BESIDE
            if fits.any():
                found[np.argmax(np.where(fits, far.real, 0))] = True
    return found
