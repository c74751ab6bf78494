"""A coarse depth buffer that drops the curves hidden behind nearer walls, before the sweep."""

import math

import numpy as np

from viewfield.model.compiled import helper
from viewfield.model.sight.curves import OPAQUE, Curves, curve_at, put_curve
from viewfield.model.sight.tolerances import CULLING_TIE

_BINS = 720
_WIDTH = 2 * math.pi / _BINS
# The directions of the bins' sides, from −π.
_COS, _SIN = (of(np.arange(_BINS + 2) * _WIDTH - math.pi) for of in (np.cos, np.sin))


@helper
def _in_bins(angle: float) -> float:
    return (min(max(angle, -math.pi), math.pi) + math.pi) / _WIDTH


@helper
def without_hidden(curves: Curves, reach: float) -> Curves:
    """The curves, less those that are wholly beyond `reach` or behind opaque straight ones.

    It reuses the array that it is given.
    """
    # In each bin, the nearness beyond which everything is hidden.
    buffer = np.empty(_BINS + 1)
    buffer[:] = 1 / reach
    for row in range(len(curves)):
        wall = curve_at(curves, row)
        if wall.power == 0 and wall.step == OPAQUE:
            for bin_ in range(math.ceil(_in_bins(wall.first)), int(_in_bins(wall.last))):
                one = wall.x * _COS[bin_] + wall.y * _SIN[bin_]
                other = wall.x * _COS[bin_ + 1] + wall.y * _SIN[bin_ + 1]
                buffer[bin_] = max(buffer[bin_], 2 * min(one, other))
    kept = 0
    for row in range(len(curves)):
        curve = curve_at(curves, row)
        for bin_ in range(int(_in_bins(curve.first)), int(_in_bins(curve.last)) + 1):
            one = curve.x * _COS[bin_] + curve.y * _SIN[bin_]
            other = curve.x * _COS[bin_ + 1] + curve.y * _SIN[bin_ + 1]
            # A curve that is not round the eye is no nearer than twice the m of `nearness`.
            nearest = 2 * max(one, other) / math.cos(_WIDTH)
            if curve.power < 0 or nearest >= CULLING_TIE * buffer[bin_]:
                put_curve(curves, kept, curve)
                kept += 1
                break
    return curves[:kept]
