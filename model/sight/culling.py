"""A coarse depth buffer that spares the sweep the curves hidden behind nearer walls."""

import numpy as np

from viewfield.model.geometry import Floats, runs
from viewfield.model.sight.curves import FIRST, LAST, OPAQUE, POWER, STEP, X, Y

_FINEST_BIN = np.radians(0.25)
_MAX_PAIRS = 300_000


def without_hidden(curves: Floats, reach: float) -> Floats:
    """The curves, less those that are wholly out of reach or behind opaque straight ones."""
    firsts, lasts = curves[FIRST : LAST + 1].clip(-np.pi, np.pi) + np.pi
    width = max(_FINEST_BIN, (lasts - firsts).sum() / _MAX_PAIRS)
    if width > 1:
        return curves
    begin = (firsts / width).astype(np.intp)
    counts = (lasts / width).astype(np.intp) + 1 - begin
    bins, curve = runs(begin, counts), np.arange(len(counts)).repeat(counts)
    sides = np.arange(bins.max() + 2) * width - np.pi
    cos, sin = np.cos(sides), np.sin(sides)
    x, y, power = curves[X][curve], curves[Y][curve], curves[POWER][curve]
    # The m of `curves.nearness`, at both sides of each bin that a curve touches.
    m = np.array([x * cos[side] + y * sin[side] for side in (bins, bins + 1)])
    screens = (power == 0) & (curves[STEP][curve] == OPAQUE)
    screens &= (firsts[curve] <= bins * width) & (lasts[curve] >= (bins + 1) * width)
    screened = np.full(len(sides), 1 / reach)
    np.maximum.at(screened, bins[screens], 2 * m.min(axis=0)[screens])
    # Within a bin m is at most this, and a curve that is not round the eye is no nearer than 2m.
    nearest = 2 * m.max(axis=0) / np.cos(width)
    shows = (power < 0) | (nearest >= 0.999 * screened[bins])
    return curves[:, np.unique(curve[shows])]
