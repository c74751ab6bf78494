"""Finding where a new drawing lies on the walls of an old one."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from viewfield.model.geometry import Box, Motion, Points, angle_of, direction
from viewfield.model.importing.revising.linework import SAME, Linework

_EDGES_TRIED, _MATCHES_OF_EACH, _FITS_TRIED, _SAMPLES = 80, 200, 24, 500
# A plan has usually stayed where it was, so any other fit must be this much better.
_MOVE_COST = 0.1
# And a fit to another part of the sheet, which may be a like floor, counts for only this much.
_ELSEWHERE = 0.7


class Placement(NamedTuple):
    """A turn about the origin, as a unit vector, and then a shift in metres."""

    turn: complex = 1
    shift: complex = 0

    @classmethod
    def of(cls, position: tuple[float, float], rotation: float) -> "Placement":
        return cls(direction(rotation), complex(*position))

    @property
    def motion(self) -> Motion:
        return Motion(self.shift, angle_of(self.turn))

    @property
    def inverse(self) -> "Placement":
        return Placement(1 / self.turn, -self.shift / self.turn)

    def then(self, other: "Placement") -> "Placement":
        return Placement(self.turn * other.turn, self.shift * other.turn + other.shift)

    def put(self, points: Points) -> Points:
        return np.asarray(points * self.turn + self.shift)


def line_up(new: Points, old: Points, expected: Placement) -> tuple[Placement, float]:
    """The placement that lays new edges on old ones, and the share of the old that it covers.

    Edges are N × 2, in metres. Each pair of one length votes for the placement that joins them.
    """
    if not (len(new) and len(old)):
        return expected, 0.0
    old_lengths, new_lengths = (np.abs(np.diff(edges)).ravel() for edges in (old, new))
    box, reached = Box.around(old), np.cumsum(old_lengths)
    places = (np.arange(_SAMPLES) + 0.5) * reached[-1] / _SAMPLES
    on = np.searchsorted(reached, places)
    samples = old[on, 1] + (old[on, 0] - old[on, 1]) * (reached[on] - places) / old_lengths[on]
    votes, fits = Counter[object](), dict[object, Placement]()
    for n in np.argsort(-old_lengths)[:_EDGES_TRIED]:
        alike = new[np.abs(new_lengths - old_lengths[n]) <= SAME / 2][:_MATCHES_OF_EACH]
        for start, end in (*alike.tolist(), *alike[:, ::-1].tolist()):
            turn = direction(round(angle_of((old[n, 1] - old[n, 0]) / (end - start)), 4))
            fit = Placement(turn, complex(old[n, 0] - start * turn))
            middle = (box.centre - fit.shift) / turn
            key = round(angle_of(turn)) % 360, round(middle.real, 1), round(middle.imag, 1)
            votes[key] += 1
            fits.setdefault(key, fit)
    lines = Linework(new)

    def share(fit: Placement) -> float:
        return lines.holds(fit.inverse.put(samples), 2 * SAME)

    def merit(fit: Placement) -> tuple[float, float]:
        away = float(
            np.abs(fit.inverse.put(box.corners) - expected.inverse.put(box.corners)).mean()
        )
        weight = _ELSEWHERE if away > min(box.width, box.height) else 1
        return round(share(fit) * weight - _MOVE_COST * (fit is not expected), 2), -away

    best = max([expected, *(fits[key] for key, _ in votes.most_common(_FITS_TRIED))], key=merit)
    return best, share(best)
