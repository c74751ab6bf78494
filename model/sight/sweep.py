"""The angular sweep: from the curves where shadows begin and end, to the cells that are lit.

The ends of the curves cut the view into wedges. Within a wedge in which no curves cross, they
keep their order from the eye outwards, so one ray tells which gaps between them are in no shadow.
Wedges in which they do cross are cut there and looked at again.
"""

from typing import NamedTuple

import numpy as np

from viewfield.model.geometry import Flags, Floats, Indices, runs
from viewfield.model.sight.culling import without_hidden
from viewfield.model.sight.curves import (
    FIRST,
    LAST,
    OPAQUE,
    STEP,
    TAG,
    crossing_angles,
    nearness,
)

# Directions closer than this (radians) are one, which is what seals the joints of walls.
SAME_ANGLE = 1e-9
# Symmetric scenes put tangents in the very middle of a wedge, where order cannot be read.
_SAMPLE_AT = 0.41421356
_MAX_PAIRS = 200_000
_WORTH_CULLING = 400


class Cells(NamedTuple):
    """Lit pieces of wedges, by angle and then outwards, each between a near and a far curve."""

    first: Floats
    last: Floats
    near: Floats
    far: Floats


def unwrapped(curves: Floats) -> Floats:
    """Curves that run past +π, repeated from before −π."""
    again = curves[:, curves[LAST] > np.pi]
    again[FIRST : LAST + 1] -= 2 * np.pi
    return np.concatenate([curves, again], axis=1)


def sweep(curves: Floats, first: float, last: float, reach: float) -> Cells:
    """The lit cells between two angles. `curves` holds the eye, and an opaque one all round."""
    curves = curves[:, (curves[LAST] > first) & (curves[FIRST] < last)]
    if curves.shape[1] > _WORTH_CULLING:
        curves = without_hidden(curves, reach)
    # The cut straight ahead keeps every wedge within half a turn.
    cuts = np.concatenate([curves[FIRST], curves[LAST], (first, 0, last)]).clip(first, last)
    cuts.sort()
    pending = [_wedges(cuts[:-1], cuts[1:])]
    found = []
    while pending:
        firsts, lasts = pending.pop()
        rays = firsts + _SAMPLE_AT * (lasts - firsts)
        begin = rays.searchsorted(curves[FIRST])
        counts = rays.searchsorted(curves[LAST]) - begin
        if counts.sum() > _MAX_PAIRS and (half := len(rays) // 2):
            pending += [(firsts[:half], lasts[:half]), (firsts[half:], lasts[half:])]
            continue
        stacks = _Stacks(curves, runs(begin, counts), counts, rays)
        cuts, crossed = stacks.crossings(firsts, lasts)
        found.append(stacks.lit_cells(firsts, lasts, ~crossed))
        if len(cuts):
            starts, ends = (np.sort(np.append(side[crossed], cuts)) for side in (firsts, lasts))
            pending.append(_wedges(starts, ends))
    table = np.concatenate(found, axis=1)
    table = table.take(table[0].argsort(kind="stable"), 1)
    return Cells(table[0], table[1], table[2:10], table[10:])


def _wedges(firsts: Floats, lasts: Floats) -> tuple[Floats, Floats]:
    wide = lasts - firsts > SAME_ANGLE
    return firsts[wide], lasts[wide]


class _Stacks:
    """The curves that each wedge's ray meets, wedge after wedge, from the eye outwards."""

    def __init__(self, curves: Floats, wedge: Indices, counts: Indices, rays: Floats) -> None:
        met = curves.repeat(counts, axis=1)
        near = nearness(met, np.cos(rays)[wedge], np.sin(rays)[wedge])
        # A tagged curve is the outline being looked at: it wins against a wall that it touches.
        order = (near * np.where(met[TAG] < 0, -1, -1 - 1e-8)).argsort()
        order = order[wedge[order].astype(np.min_scalar_type(len(rays))).argsort(kind="stable")]
        self.curves, self.wedge, self.nearness = met.take(order, 1), wedge[order], near[order]
        self.eye = self.wedge.searchsorted(self.wedge)
        steps = self.curves[STEP]
        total = steps.cumsum()
        self.shadows = total - (total - steps)[self.eye]

    def crossings(self, firsts: Floats, lasts: Floats) -> tuple[Floats, Flags]:
        """The angles at which the order changes in a way that shows, and the wedges with any."""
        # Going sideways from the ray, the first swap is between neighbours, or brings a curve
        # out from behind the nearest opaque one.
        place = np.arange(len(self.wedge))
        exposed = self.shadows - self.curves[STEP] < OPAQUE // 2
        in_front = np.maximum.accumulate(place * exposed)
        behind = (place > self.eye + 1).nonzero()[0]
        angles = crossing_angles(
            self.curves[:FIRST].take(behind, 1), self.curves[:FIRST].take(in_front[behind - 1], 1)
        )
        wedge = self.wedge[behind]
        inside = (angles > firsts[wedge] + SAME_ANGLE) & (angles < lasts[wedge] - SAME_ANGLE)
        crossed = np.zeros(len(firsts), bool)
        crossed[wedge[inside[0] | inside[1]]] = True
        return angles[inside], crossed

    def lit_cells(self, firsts: Floats, lasts: Floats, settled: Flags) -> Floats:
        thick = self.nearness[:-1] > self.nearness[1:] * (1 + 1e-9)
        lit = ((self.shadows[:-1] == 0) & thick & settled[self.wedge[:-1]]).nonzero()[0]
        wedge = self.wedge[lit]
        return np.concatenate(
            [(firsts[wedge], lasts[wedge]), self.curves.take(lit, 1), self.curves.take(lit + 1, 1)]
        )
