"""A quick test that rules out most blocked lines, to spare them the exact test."""

import numpy as np

from viewfield.model.geometry import Flags, Indices, Points, cross, joined_ranges

# A power of two, so that a mask can wrap the sectors round.
_SECTORS = 1024
# Only the edges that look widest from a distance are worth the time.
_MAX_EDGES = 2000


class Edges:
    """The longest of some edges, given as 2 × N starts and ends with the solid on their left."""

    def __init__(self, ends: Points) -> None:
        self._ends = ends.take(np.abs(ends[1] - ends[0]).argsort()[-_MAX_EDGES:], axis=1)

    def surely_hide(self, eye: complex, points: Points) -> Flags:
        """Flag the points that lie behind an edge, seen from `eye`. Some hidden ones are missed.

        The view is cut into narrow sectors. An edge that spans a whole sector hides everything in
        it that is further away than both of the edge's ends.
        """
        offsets = self._ends - eye
        # An edge that faces away is itself hidden by one that faces the eye.
        offsets = offsets.compress(cross(*offsets) < 0, axis=1)
        last, first = _sector_of(offsets)
        counts = np.maximum((last - first) % _SECTORS - 1, 0)
        # Of an edge that passes almost through the eye, the side is not known.
        counts[counts >= _SECTORS // 2 - 2] = 0
        depths = np.full(_SECTORS, np.inf)
        spanned = joined_ranges(first + 1, counts) & (_SECTORS - 1)
        np.minimum.at(depths, spanned, np.abs(offsets).max(axis=0).repeat(counts))
        return np.asarray(np.abs(points - eye) > depths[_sector_of(points - eye)])


def _sector_of(offsets: Points) -> Indices:
    return ((np.angle(offsets) / (2 * np.pi) + 1) * _SECTORS).astype(np.intp) & (_SECTORS - 1)
