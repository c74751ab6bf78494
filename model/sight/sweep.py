"""The angular sweep: from the curves where shadows begin and end, to the cells that are lit.

The ends of the curves cut the view into wedges. Within a wedge in which no curves cross, they
keep their order from the eye outwards, so one ray tells which gaps between them are in no shadow.
Wedges in which they do cross are cut there and looked at again. docs/sweep.md has a diagram.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from viewfield.model.geometry import Flags, Floats, Indices, joined_ranges
from viewfield.model.sight.culling import without_hidden
from viewfield.model.sight.curves import NO_EDGE, OPAQUE, Curves
from viewfield.model.sight.tolerances import OUTLINE_LEAD, SAME_ANGLE, SAME_DISTANCE

# Where in its wedge a ray is cast. Symmetric scenes put tangents in the very middle, where the
# order of the curves cannot be read.
_SAMPLE_AT = 0.41421356
# With more meetings of rays and curves than this, the wedges are halved to bound the memory.
_MAX_PAIRS = 200_000
# With fewer curves than this, culling costs more than it saves.
_WORTH_CULLING = 400


class Cells(NamedTuple):
    """N lit pieces of wedges, in order of angle and then outwards.

    Each spans the angles from `first` to `last` (radians), between its `near` and `far` curves.
    """

    first: Floats
    last: Floats
    near: Curves
    far: Curves

    def select(self, which: Indices | Flags) -> "Cells":
        return Cells(self.first[which], self.last[which], self.near[which], self.far[which])


def lit_cells(curves: Curves, first: float, last: float, reach: float) -> Cells:
    """The lit cells between two angles, which lie within ±π.

    `curves` must be unwrapped, and must hold the eye and an opaque boundary within `reach` metres.
    """
    curves = curves[(curves.last > first) & (curves.first < last)]
    if len(curves) > _WORTH_CULLING:
        curves = without_hidden(curves, reach)
    # The cut straight ahead keeps every wedge within half a turn.
    cuts = np.concatenate([curves.first, curves.last, (first, 0, last)])
    cuts = np.minimum(np.maximum(cuts, first), last)
    cuts.sort()
    pending = [_wedges(cuts[:-1], cuts[1:])]
    found = []
    while pending:
        firsts, lasts = pending.pop()
        rays = firsts + _SAMPLE_AT * (lasts - firsts)
        first_ray = rays.searchsorted(curves.first)
        ray_counts = rays.searchsorted(curves.last) - first_ray
        if ray_counts.sum() > _MAX_PAIRS and (half := len(rays) // 2):
            pending += [(firsts[:half], lasts[:half]), (firsts[half:], lasts[half:])]
            continue
        hits = _Hits(curves.repeat(ray_counts), joined_ranges(first_ray, ray_counts), rays)
        cuts, crossed = hits.crossings(firsts, lasts)
        found.append(hits.lit_gaps(firsts, lasts, ~crossed))
        if len(cuts):
            starts, ends = (np.concatenate([side[crossed], cuts]) for side in (firsts, lasts))
            starts.sort()
            ends.sort()
            pending.append(_wedges(starts, ends))
    return _in_order(found)


def _wedges(firsts: Floats, lasts: Floats) -> tuple[Floats, Floats]:
    wide = lasts - firsts > SAME_ANGLE
    return firsts[wide], lasts[wide]


def _in_order(parts: Sequence[Cells]) -> Cells:
    if len(parts) == 1:
        return parts[0]
    firsts, lasts, nears, fars = zip(*parts, strict=True)
    cells = Cells(
        np.concatenate(firsts),
        np.concatenate(lasts),
        Curves.concatenate(nears),
        Curves.concatenate(fars),
    )
    return cells.select(cells.first.argsort(kind="stable"))


class _Hits:
    """Every meeting of a wedge's ray with a curve, sorted by wedge and then from the eye outwards.

    For each hit, `shadows` counts the shadows that the ray is in just beyond it, and `eye` is the
    index of its wedge's first hit.
    """

    def __init__(self, curves: Curves, wedge: Indices, rays: Floats) -> None:
        nearness = curves.nearness(np.cos(rays)[wedge], np.sin(rays)[wedge])
        order = (nearness * np.where(curves.edge == NO_EDGE, -1, -1 - OUTLINE_LEAD)).argsort()
        # NumPy's stable sort is far quicker on small integer types.
        order = order[wedge[order].astype(np.min_scalar_type(len(rays))).argsort(kind="stable")]
        self.curves, self.wedge, self.nearness = curves[order], wedge[order], nearness[order]
        self.eye = self.wedge.searchsorted(self.wedge)
        steps = self.curves.step
        total = steps.cumsum()
        self.shadows = total - (total - steps)[self.eye]

    def crossings(self, firsts: Floats, lasts: Floats) -> tuple[Floats, Flags]:
        """The angles at which the order changes in a way that shows, and the wedges with any."""
        # Going sideways from the ray, the first swap is between neighbours, or brings a curve
        # out from behind the nearest opaque one.
        index = np.arange(len(self.wedge))
        exposed = self.shadows - self.curves.step < OPAQUE // 2
        last_exposed = np.maximum.accumulate(index * exposed)
        behind = (index > self.eye + 1).nonzero()[0]
        angles = self.curves[behind].crossing_angles(self.curves[last_exposed[behind - 1]])
        wedge = self.wedge[behind]
        inside = (angles > firsts[wedge] + SAME_ANGLE) & (angles < lasts[wedge] - SAME_ANGLE)
        crossed = np.zeros(len(firsts), bool)
        crossed[wedge[inside[0] | inside[1]]] = True
        return angles[inside], crossed

    def lit_gaps(self, firsts: Floats, lasts: Floats, uncrossed: Flags) -> Cells:
        """The gaps between neighbouring hits that are in no shadow, in the wedges given."""
        apart = self.nearness[:-1] > self.nearness[1:] * (1 + SAME_DISTANCE)
        lit = ((self.shadows[:-1] == 0) & apart & uncrossed[self.wedge[:-1]]).nonzero()[0]
        wedge = self.wedge[lit]
        return Cells(firsts[wedge], lasts[wedge], self.curves[lit], self.curves[lit + 1])
