"""Diagonal lines over the blocks that fall short, which leave their colours as they are."""

import math

import numpy as np
from PySide6.QtCore import QLineF

from viewfield.gui.canvas.frame import Frame, pen, saved
from viewfield.model.coverage.floor import Floor
from viewfield.model.coverage.grid import UNCOUNTED, BlockRange

# In pixels: the gap between lines along x, and their width.
HATCH_SPACING, HATCH_WIDTH = 9, 1.3


def paint_shortfall(frame: Frame, floor: Floor, window: BlockRange, step: int) -> None:
    """Hatch the blocks that are seen, but not as their area requires."""
    short = ~floor.meets(window, step) & (floor.best(window, step) > 0)
    short &= floor.roles[window.slices][::step, ::step] != UNCOUNTED
    if not short.any():
        return
    # Lines are followed pixel by pixel from the scene's origin, so that repainted parts join up.
    pixel, box, visible = frame.viewport.pixel, floor.grid.box(window), frame.box
    left, right = max(box.left, visible.left) / pixel, min(box.right, visible.right) / pixel
    bottom, top = max(box.bottom, visible.bottom) / pixel, min(box.top, visible.top) / pixel
    xs = np.arange(math.floor(left), math.ceil(right) + 1)
    first, last = ((bottom - right) // HATCH_SPACING, (top - left) // HATCH_SPACING)
    ys = np.arange(first, last + 1)[:, None] * HATCH_SPACING + xs
    points = np.asarray(xs + 1j * ys, complex) * pixel
    inside = (ys >= bottom) & (ys <= top)
    rows, columns = floor.grid.indices_at(points[inside])
    rows, columns = (rows - window.row) // step, (columns - window.column) // step
    known = (rows >= 0) & (rows < short.shape[0]) & (columns >= 0) & (columns < short.shape[1])
    inside[inside] = known & short[rows * known, columns * known]
    lines, edges = np.diff(inside, prepend=False, append=False).nonzero()
    starts, ends = points[lines[::2], edges[::2]], points[lines[::2], edges[1::2] - 1]
    to_screen = frame.viewport.to_screen
    with saved(frame.painter) as painter:
        painter.setPen(pen(frame.theme.hatch, HATCH_WIDTH))
        painter.drawLines(
            [
                QLineF(to_screen(start), to_screen(end))
                for start, end in zip(starts.tolist(), ends.tolist(), strict=True)
            ]
        )
