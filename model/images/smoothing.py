"""Enlarging a picture of flat colours, so that its stair-stepped edges become smooth ones."""

import numpy as np
from numpy.typing import NDArray

from viewfield.model.compiled import compiled, helper

Pixels = NDArray[np.uint32]


def smoothed(pixels: Pixels, factor: int) -> Pixels:
    """Rows × columns of premultiplied ARGB, `factor` times as large each way.

    Each new pixel weighs the nine old ones round it by a quadratic B-spline. It keeps its own colour
    if that has over half the weight, and blends only near a tie. A lone pixel survives as a dot.
    """
    large = pixels.repeat(factor, axis=1).repeat(factor, axis=0)
    _smooth_edges(np.pad(pixels, 1, "edge"), large, factor)
    return large


@compiled("u4[:, ::1], u4[:, ::1], i8")
def _smooth_edges(padded: Pixels, large: Pixels, factor: int) -> None:
    spline = np.empty((factor, 3))
    for part in range(factor):
        at = (part + 0.5) / factor
        spline[part, 0], spline[part, 2] = (1 - at) ** 2 / 2, at**2 / 2
        spline[part, 1] = 1 - spline[part, 0] - spline[part, 2]
    for row in range(len(padded) - 2):
        above, level, below = padded[row], padded[row + 1], padded[row + 2]
        for column in range(len(level) - 2):
            own = level[column + 1]
            # A colour that only touches a corner never gains enough weight to show.
            if own == above[column + 1] == below[column + 1] == level[column] == level[column + 2]:
                continue
            near = padded[row : row + 3, column : column + 3]
            for y in range(factor):
                for x in range(factor):
                    colour = _winner(near, spline[y], spline[x], factor)
                    large[row * factor + y, column * factor + x] = colour


@helper
def _winner(
    near: Pixels, down: NDArray[np.float64], across: NDArray[np.float64], factor: int
) -> int:
    """The middle colour, blended with the nearest other one as that gains weight."""
    own, rival, own_weight, nearest = near[1, 1], near[1, 1], 0.0, 0.0
    for y in range(3):
        for x in range(3):
            weight = down[y] * across[x]
            if near[y, x] == own:
                own_weight += weight
            elif weight > nearest:
                rival, nearest = near[y, x], weight
    # The blend is about one new pixel wide.
    share = min(max(0.5 + (0.5 - own_weight) * factor * 1.2, 0.0), 1.0)
    if share == 0:
        return int(own)
    blend = 0
    for shift in range(0, 32, 8):
        first, second = (int(own) >> shift) & 255, (int(rival) >> shift) & 255
        blend |= int(first + (second - first) * share + 0.5) << shift
    return blend
