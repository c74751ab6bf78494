"""Diagonal lines across some of an area's blocks."""

import math

import numpy as np

from viewfield.model.compiled import compiled
from viewfield.model.coverage.grid import BlockRange, Grid
from viewfield.model.geometry import Box, Flags, Points


def hatch_lines(
    grid: Grid, marked: Flags, window: BlockRange, step: int, box: Box, pixel: float, spacing: int
) -> Points:
    """The N × 2 ends of the lines within a box that cross the marked blocks.

    `marked` has a flag for every `step`-th block of the window. The lines are `spacing` pixels apart
    along x, and a pixel is `pixel` metres. They are followed pixel by pixel from the scene's origin,
    so that parts which are drawn at different times join up.
    """
    shape, sides = grid.area.shape, (side / pixel for side in grid.box(window).overlap(box))
    start = complex(window.column * grid.block_width, window.row * grid.block_height)
    corner, size = shape.to_scene(grid.corner + start), complex(grid.block_width, grid.block_height)
    return _runs(marked, corner / pixel, shape.turn, size * step / pixel, spacing, *sides) * pixel


@compiled("b1[:, ::1], c16, c16, c16, i8, f8, f8, f8, f8")
def _runs(
    marked: Flags,
    corner: complex,
    turn: complex,
    size: complex,
    spacing: int,
    left: float,
    bottom: float,
    right: float,
    top: float,
) -> Points:
    """In pixels. The flags start at `corner`, run along `turn`, and each covers `size`."""
    rows, columns = marked.shape
    first, last = math.floor((bottom - right) / spacing), math.floor((top - left) / spacing)
    # A line can leave the marked blocks at most once for every two pixels of its length.
    most = max(last + 1 - first, 0) * max(int(min(right - left, top - bottom)) // 2 + 2, 0)
    ends, count = np.empty((most, 2), np.complex128), 0
    for rise in range(first * spacing, last * spacing + 1, spacing):
        was_inside = False
        start = max(math.floor(left), math.ceil(bottom) - rise)
        for x in range(start, min(math.ceil(right), math.floor(top) - rise) + 1):
            point = complex(x, x + rise)
            own = (point - corner) * turn.conjugate()
            row, column = own.imag / size.imag, own.real / size.real
            inside = 0 <= row < rows and 0 <= column < columns and marked[int(row), int(column)]
            if inside and not was_inside:
                ends[count, 0] = point
                count += 1
            if inside:
                ends[count - 1, 1] = point
            was_inside = inside
    return ends[:count]
