"""Which part of the scene a picture shows, and how large its lines and words are."""

import math
from dataclasses import replace
from typing import NamedTuple

from PySide6.QtCore import QSize
from PySide6.QtGui import QPainter

from viewfield.gui.canvas.frame import Look, saved
from viewfield.gui.canvas.labels import paint_banner
from viewfield.gui.canvas.renderer import frame_for, paint_picture
from viewfield.gui.canvas.viewport import Viewport
from viewfield.gui.export.request import Request
from viewfield.gui.kinds import APPEARANCES
from viewfield.model import Result
from viewfield.model.coverage.extent import extent_of
from viewfield.model.geometry import Box

# The whole scene is laid out as on a screen between these sizes, and then scaled.
_SMALLEST, _LARGEST = (640, 360), (1280, 720)
_MARGINS, _UNDER_CLOCK = (40, 48, 40, 84), (40, 72, 40, 84)


class Framing(NamedTuple):
    """`density` is how many of the picture's pixels lie along one of the viewport's.

    A `caption` is drawn as a banner, as on the canvas.
    """

    size: QSize
    viewport: Viewport
    density: float
    caption: str = ""

    def paint(self, painter: QPainter, result: Result, look: Look | None) -> None:
        with saved(painter):
            painter.scale(self.density, self.density)
            look = replace(look or Look(), grid=False)
            paint_picture(painter, self.viewport, result, look, APPEARANCES)
            if self.caption:
                frame = frame_for(painter, self.viewport, result, look, APPEARANCES)
                paint_banner(frame, self.caption, reserved=40)


def natural_height(result: Result, view: Viewport | None, width: int) -> int:
    if view:
        return round(width * view.height / view.width)
    box, (left, top, right, bottom) = extent_of(result), _MARGINS
    across = min(max(width, _SMALLEST[0]), _LARGEST[0])
    down = (across - left - right) * max(box.height, 2) / max(box.width, 2) + top + bottom
    return round(width * min(max(down / across, 0.4), 1))


def framing_of(request: Request, moving: Box | None = None) -> Framing:
    """An animation gives the box that it moves in, and gets room for its clock, as a caption does."""
    view, width = request.view, request.width
    height = request.height or natural_height(request.result, view, width)

    def times(across: int, down: int) -> float:
        return min(width / across, height / down)

    whole = min(max(times(*_LARGEST), 1), times(*_SMALLEST))
    density = times(view.width, view.height) if view else whole
    size = math.ceil(width / density - 1e-6), math.ceil(height / density - 1e-6)
    box = moving or extent_of(request.result)
    margins = _UNDER_CLOCK if moving or request.caption else _MARGINS
    viewport = view.resized(*size) if view else Viewport(*size).fitting(box, margins)
    return Framing(QSize(width, height), viewport, density, request.caption)
