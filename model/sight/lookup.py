"""Which points lie in the lit cells of a sweep."""

import numpy as np

from viewfield.model.geometry import Flags, Floats, Indices, Points
from viewfield.model.sight.sweep import Cells
from viewfield.model.sight.tolerances import OFF_THE_EYE, SAME_ANGLE, SAME_DISTANCE, SAME_POINT


def _pseudo_angles(cos: Floats, sin: Floats) -> Floats:
    """Numbers from −2 to 2 in the order of the angles from −π to π, at a tenth of `arctan2`'s cost."""
    return np.copysign(1 - cos / (np.abs(cos) + np.abs(sin)), sin)


def _pseudo_angles_of(angles: Floats) -> Floats:
    """An angle that is past ±π has a pseudo-angle past ±2."""
    within = _pseudo_angles(np.cos(angles), np.sin(angles))
    return np.where(np.abs(angles) < np.pi, within, angles / np.pi * 2)


_STRAIGHT_BEHIND = float(_pseudo_angles_of(np.array(np.pi - SAME_ANGLE)))


class CellLookup:
    """Tests points of the camera's own frame against cells that lie within `reach` metres."""

    def __init__(self, cells: Cells, reach: float) -> None:
        self._cells, self._reach = cells, reach * (1 + SAME_DISTANCE)
        first, last = cells.first, cells.last
        sides = np.array([first, last, first - 2 * SAME_ANGLE, last + SAME_ANGLE])
        # The pseudo-angles of each cell's sides, and of the same with an allowance for rounding.
        self._first, self._last, self._before, self._after = _pseudo_angles_of(sides)
        # The same of the cell before each one. No point lies before the first.
        self._previous_after = np.concatenate([[-np.inf], self._after])
        self._has_gaps = not cells.near.at_eye.all()

    def holds(self, points: Points) -> Flags:
        """Which of N points are lit, boundary included."""
        distances = np.abs(points)
        with np.errstate(all="ignore"):
            cos, sin = points.real / distances, points.imag / distances
        # The camera's own foot has no direction, and is the tip of every wedge.
        if len(at_foot := (distances < SAME_POINT).nonzero()[0]):
            cos[at_foot], sin[at_foot] = 1, 0
        pseudo = _pseudo_angles(cos, sin)
        lit = self._lit(pseudo, cos, sin, distances)
        # Straight behind the camera, the two ends of the sweep meet.
        if len(behind := (np.abs(pseudo) > _STRAIGHT_BEHIND).nonzero()[0]):
            lit[behind] |= self._lit(-pseudo[behind], cos[behind], -sin[behind], distances[behind])
        return lit

    def _lit(self, pseudo: Floats, cos: Floats, sin: Floats, distances: Floats) -> Flags:
        lit = np.zeros(len(pseudo), bool)
        if not len(self._first):
            return lit
        in_field = (pseudo >= self._before[0]) & (pseudo <= self._after[-1])
        pending = (in_field & (distances <= self._reach)).nonzero()[0]
        pseudo = pseudo[pending]
        # Each point tries the outermost cell in its direction, then works back through the rest.
        following = self._before.searchsorted(pseudo, "right")
        trying = (self._previous_after[following] >= pseudo).nonzero()[0]
        while len(trying):
            pending, pseudo, cell = pending[trying], pseudo[trying], following[trying] - 1
            inside = self._inside(cell, pseudo, cos[pending], sin[pending], distances[pending])
            lit[pending] = inside
            following = cell
            trying = (~inside & (self._previous_after[cell] >= pseudo)).nonzero()[0]
        return lit

    def _inside(
        self, cell: Indices, pseudo: Floats, cos: Floats, sin: Floats, distances: Floats
    ) -> Flags:
        """Whether each point is between its cell's near and far curves. It changes `cos` and `sin`."""
        first, last, near, far = self._cells
        # Even a hair outside its cell, a curve that is nearly edge-on can be anywhere.
        for outside, sides in (
            (pseudo < self._first[cell], first),
            (pseudo > self._last[cell], last),
        ):
            if len(moved := outside.nonzero()[0]):
                side = sides[cell[moved]]
                cos[moved], sin[moved] = np.cos(side), np.sin(side)
        inside = far.nearness_of(cell, cos, sin) * distances <= 1 + SAME_DISTANCE
        if self._has_gaps:
            nearest = near.nearness_of(cell, cos, sin)
            inside &= nearest * (distances + OFF_THE_EYE) >= 1 - SAME_DISTANCE
        return inside
