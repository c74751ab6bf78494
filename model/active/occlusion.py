"""A quick test that rules out most blocked lines, to spare them the exact test."""

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from viewfield.model.geometry import Flags, Indices, Points, as_points, joined_ranges

_SECTORS = 2048
# Only the edges that look widest from a distance are worth the time.
_MAX_EDGES = 2000


class Edges:
    """The longest edges of some polygons."""

    def __init__(self, polygons: BaseGeometry) -> None:
        rings = shapely.get_rings(shapely.get_parts(polygons))
        coordinates, ring = shapely.get_coordinates(rings, return_index=True)
        points, starts = as_points(coordinates), np.flatnonzero(ring[:-1] == ring[1:])
        starts = starts[np.abs(points[starts + 1] - points[starts]).argsort()[-_MAX_EDGES:]]
        self._ends = np.array([points[starts], points[starts + 1]])

    def surely_hide(self, eye: complex, points: Points) -> Flags:
        """Flag the points that lie behind an edge, seen from `eye`. Some hidden ones are missed.

        The view is cut into narrow sectors. An edge that spans a whole sector hides everything in
        it that is further away than both of the edge's ends.
        """
        offsets = self._ends - eye
        sectors = _sector_of(offsets)
        turn = (sectors[1] - sectors[0]) % _SECTORS
        first = np.where(turn < _SECTORS // 2, sectors[0], sectors[1]) + 1
        counts = np.maximum(np.minimum(turn, _SECTORS - turn) - 1, 0)
        # Of an edge that passes almost through the eye, the side is not known.
        counts[counts >= _SECTORS // 2 - 2] = 0
        depths = np.full(_SECTORS, np.inf)
        spanned = joined_ranges(first, counts) % _SECTORS
        np.minimum.at(depths, spanned, np.abs(offsets).max(axis=0).repeat(counts))
        return np.asarray(np.abs(points - eye) > depths[_sector_of(points - eye)])


def _sector_of(offsets: Points) -> Indices:
    return ((np.angle(offsets) / (2 * np.pi) + 1) * _SECTORS).astype(np.intp) % _SECTORS
