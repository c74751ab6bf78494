"""Diagonal lines over the floor, which leave its colours as they are."""

from functools import lru_cache

import numpy as np
import shapely
from PySide6.QtCore import QLineF
from PySide6.QtGui import QBrush, QImage, QPainter, QTransform
from shapely.geometry.base import BaseGeometry

from viewfield.gui.canvas.frame import Frame, pen
from viewfield.gui.canvas.paths import polylines
from viewfield.gui.theme import faded
from viewfield.model.coverage.graded_area import GradedArea
from viewfield.model.coverage.grid import BlockRange
from viewfield.model.coverage.hatching import hatch_lines
from viewfield.model.sight.quality import Grades

# In pixels: the gap between lines along x, and their width.
HATCH_SPACING, HATCH_WIDTH = 9, 1.0
_LOSS_SPACING, _LINES_PER_TILE = 11, 12


@lru_cache(maxsize=32)
def hatch_brush(colour: str, pixel_ratio: float) -> QBrush:
    """Faint lines that slope the other way from a shortfall's, for what a camera loses.

    They are a tile of whole device pixels, which fills much faster than one of Qt's patterns.
    """
    spacing = max(round(_LOSS_SPACING * pixel_ratio), 2)
    side = spacing * _LINES_PER_TILE
    tile = QImage(side, side, QImage.Format.Format_ARGB32_Premultiplied)
    tile.fill(0)
    with QPainter(tile) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(pen(faded(colour, 0.5), pixel_ratio))
        starts = range(-side - spacing, side + 2 * spacing, spacing)
        painter.drawLines([QLineF(x - 4, -4, x + side + 4, side + 4) for x in starts])
    brush = QBrush(tile)
    brush.setTransform(QTransform.fromScale(1 / pixel_ratio, 1 / pixel_ratio))
    return brush


def paint_hatched_region(frame: Frame, region: BaseGeometry) -> None:
    """Hatch a region of the scene with the same lines as `paint_shortfall`."""
    box, spacing = frame.box, HATCH_SPACING * frame.viewport.pixel
    first, last = (box.bottom - box.right) // spacing, (box.top - box.left) // spacing
    ends = [
        [(box.left, box.left + rise), (box.right, box.right + rise)]
        for rise in np.arange(first, last + 1) * spacing
    ]
    pieces = shapely.get_parts(shapely.multilinestrings(ends) & region)
    lines = [shapely.get_coordinates(piece) @ np.array([1, 1j]) for piece in pieces]
    frame.stroke(polylines(lines), frame.theme.hatch, HATCH_WIDTH)


def paint_shortfall(
    frame: Frame, graded: GradedArea, best: Grades, window: BlockRange, step: int
) -> None:
    """Hatch the blocks that are seen, but not as their area requires. `best` has their grades."""
    short = graded.falls_short(best, window, step)
    if short.any():
        pixel = frame.viewport.pixel
        lines = hatch_lines(graded.grid, short, window, step, frame.box, pixel, HATCH_SPACING)
        frame.stroke(polylines(lines), frame.theme.hatch, HATCH_WIDTH)
