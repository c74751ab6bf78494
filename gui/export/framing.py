"""Which part of the scene a picture shows, and how large its lines and words are."""

import math
from dataclasses import replace
from typing import NamedTuple

from PySide6.QtCore import QSize
from PySide6.QtGui import QPainter

from viewfield.gui.canvas.frame import Look, saved
from viewfield.gui.canvas.labels import paint_banner
from viewfield.gui.canvas.legend import ALL_ROWS
from viewfield.gui.canvas.renderer import frame_for, paint_picture
from viewfield.gui.canvas.viewport import Viewport
from viewfield.gui.export.request import ExportRequest
from viewfield.gui.kinds import APPEARANCES
from viewfield.model import Result
from viewfield.model.evaluation.extent import extent_of
from viewfield.model.geometry import Box

# The whole scene is laid out as on a screen between these sizes, and then scaled.
_MIN_LAYOUT, _MAX_LAYOUT = (640, 360), (1280, 720)
_MARGINS, _MARGINS_WITH_BANNER = (40, 48, 40, 84), (40, 72, 40, 84)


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
            look = replace(look or Look(), grid=False, ghost=None, exact=True, legend_rows=ALL_ROWS)
            paint_picture(painter, self.viewport, result, look, APPEARANCES)
            if self.caption:
                frame = frame_for(painter, self.viewport, result, look, APPEARANCES)
                paint_banner(frame, self.caption, reserved=40)


def natural_height(result: Result, view: Viewport | None, width: int) -> int:
    """The height in pixels that suits a picture of this width, of `view` or of the whole scene."""
    if view:
        return round(width * view.height / view.width)
    box, (left, top, right, bottom) = extent_of(result), _MARGINS
    layout_width = min(max(width, _MIN_LAYOUT[0]), _MAX_LAYOUT[0])
    layout_height = (
        (layout_width - left - right) * max(box.height, 2) / max(box.width, 2) + top + bottom
    )
    return round(width * min(max(layout_height / layout_width, 0.4), 1))


def choose_framing(request: ExportRequest, moving: Box | None = None) -> Framing:
    """Choose a picture's size and viewport. An animation passes the box that it moves in as
    `moving`.
    """
    view, width = request.view, request.width
    height = request.height or natural_height(request.pictured, view, width)

    def scale_from(layout_width: int, layout_height: int) -> float:
        return min(width / layout_width, height / layout_height)

    whole_scene_scale = min(max(scale_from(*_MAX_LAYOUT), 1), scale_from(*_MIN_LAYOUT))
    density = scale_from(view.width, view.height) if view else whole_scene_scale
    size = math.ceil(width / density - 1e-6), math.ceil(height / density - 1e-6)
    box = moving or extent_of(request.pictured)
    margins = _MARGINS_WITH_BANNER if moving or request.picture_caption else _MARGINS
    viewport = view.resized(*size) if view else Viewport(*size).fitting(box, margins)
    return Framing(QSize(width, height), viewport, density, request.picture_caption)
