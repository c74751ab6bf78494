"""Enlarging a picture of flat colours, so that its stair-stepped edges become smooth ones."""

import numpy as np
from numpy.typing import NDArray

from viewfield.model.compiled import compiled, helper

Pixels = NDArray[np.uint32]


@compiled("u4[:, ::1], i8")
def smoothed(pixels: Pixels, factor: int) -> Pixels:
    """Rows × columns of premultiplied ARGB, `factor` times as large each way.

    A new pixel takes the colour with the most weight among the nine old ones round it, by a
    quadratic B-spline, and blends it with the next only near a tie. A lone pixel survives as a dot.
    """
    rows, columns = pixels.shape
    large = np.empty((rows * factor, columns * factor), np.uint32)
    spline = np.empty((factor, 3))
    for part in range(factor):
        at = (part + 0.5) / factor
        spline[part, 0], spline[part, 2] = (1 - at) ** 2 / 2, at**2 / 2
        spline[part, 1] = 1 - spline[part, 0] - spline[part, 2]
    near = np.empty((3, 3), np.uint32)
    for row in range(rows):
        for column in range(columns):
            own = other = pixels[row, column]
            for y in range(3):
                for x in range(3):
                    near[y, x] = pixels[
                        _within(row + y - 1, rows), _within(column + x - 1, columns)
                    ]
                    other = other if near[y, x] == own else near[y, x]
            for y in range(factor):
                for x in range(factor):
                    colour = own if other == own else _winner(near, spline[y], spline[x], factor)
                    large[row * factor + y, column * factor + x] = colour
    return large


@helper
def _within(place: int, length: int) -> int:
    return min(max(place, 0), length - 1)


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
    blend = 0
    for shift in range(0, 32, 8):
        first, second = (int(own) >> shift) & 255, (int(rival) >> shift) & 255
        blend |= int(first + (second - first) * share + 0.5) << shift
    return blend
