import numpy as np
import pytest

from viewfield.model import Area, Rectangle
from viewfield.model.coverage.grid import BlockRange, Grid
from viewfield.model.coverage.hatching import hatch_lines
from viewfield.model.geometry import Box


@pytest.mark.parametrize(("rotation", "step"), [(0, 1), (31, 1), (-110, 2)])
def test_the_lines_hold_just_the_pixels_of_the_diagonals_that_are_on_marked_blocks(rotation, step):
    area = Area(
        id="a",
        outline=Rectangle((12, 8)),
        position=(3.01, -2.02),
        rotation=rotation,
        block=(1, 0.5),
    )
    grid, window, box, pixel = Grid(area), BlockRange(2, 14, 4, 12), Box(0, -7, 8, 2), 0.125
    marked = np.random.default_rng(step).random((12 // step, 8 // step)) < 0.6
    lines = hatch_lines(grid, marked, window, step, box, pixel, 9) / pixel
    drawn = {
        (x, round(start.imag - start.real) + x)
        for start, end in lines.tolist()
        for x in range(round(start.real), round(end.real) + 1)
    }

    def is_marked(x, y):
        own = area.shape.to_own(complex(x, y) * pixel) + 6 + 4j
        row, column = (own.imag // 0.5 - 2) // step, (own.real // 1 - 4) // step
        in_window = 0 <= row < marked.shape[0] and 0 <= column < marked.shape[1]
        return in_window and marked[int(row), int(column)]

    pixels = ((x, y) for x in range(65) for y in range(-56, 17) if (y - x) % 9 == 0)
    assert drawn == {spot for spot in pixels if is_marked(*spot)}
    assert len(drawn) > 30
