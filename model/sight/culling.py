"""A coarse depth buffer that drops the curves hidden behind nearer walls, before the sweep."""

import numpy as np

from viewfield.model.geometry import joined_ranges
from viewfield.model.sight.curves import OPAQUE, Curves
from viewfield.model.sight.tolerances import CULLING_TIE

_FINEST_BIN = np.radians(0.25)
# Bins widen to keep the pairs of a curve and a bin below this, and so bound the memory.
_MAX_PAIRS = 300_000
# In radians. Bins wider than this would hide almost nothing.
_WIDEST_BIN = 1


def without_hidden(curves: Curves, reach: float) -> Curves:
    """The curves, less those that are wholly beyond `reach` or behind opaque straight ones."""
    firsts, lasts = (ends.clip(-np.pi, np.pi) + np.pi for ends in (curves.first, curves.last))
    width = max(_FINEST_BIN, (lasts - firsts).sum() / _MAX_PAIRS)
    if width > _WIDEST_BIN:
        return curves
    first_bin = (firsts / width).astype(np.intp)
    counts = (lasts / width).astype(np.intp) + 1 - first_bin
    bins, curve = joined_ranges(first_bin, counts), np.arange(len(counts)).repeat(counts)
    sides = np.arange(bins.max() + 2) * width - np.pi
    cos, sin = np.cos(sides), np.sin(sides)
    x, y, power = curves.x[curve], curves.y[curve], curves.power[curve]
    # The m of `Curves.nearness`, at both sides of each bin that a curve touches.
    m = np.array([x * cos[side] + y * sin[side] for side in (bins, bins + 1)])
    fills_bin = (power == 0) & (curves.step[curve] == OPAQUE)
    fills_bin &= (firsts[curve] <= bins * width) & (lasts[curve] >= (bins + 1) * width)
    # In each bin, the nearness beyond which everything is hidden.
    buffer = np.full(len(sides), 1 / reach)
    np.maximum.at(buffer, bins[fills_bin], 2 * m.min(axis=0)[fills_bin])
    # Within a bin m is at most this, and a curve that is not round the eye is no nearer than 2m.
    nearest = 2 * m.max(axis=0) / np.cos(width)
    may_show = (power < 0) | (nearest >= CULLING_TIE * buffer[bins])
    return curves[np.unique(curve[may_show])]
