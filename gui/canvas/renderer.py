"""The one renderer: the screen and every export draw these layers, in this order."""

import math
from collections.abc import Callable

from PySide6.QtCore import QLineF, QRectF
from PySide6.QtGui import QColor, QPainter

from viewfield.gui.canvas import bodies, crowd, floor, flows, routes, sight
from viewfield.gui.canvas.frame import Frame, Look, pen, saved
from viewfield.gui.canvas.labels import paint_labels
from viewfield.gui.canvas.legend import paint_legend
from viewfield.gui.canvas.notes import paint_notes
from viewfield.gui.canvas.underlay import paint_underlays
from viewfield.gui.canvas.viewport import Viewport
from viewfield.model import Result

# How far, in pixels, a line or a camera's symbol may stick out of its object's box.
OVERHANG = 16


def paint_ground(frame: Frame) -> None:
    viewport, box = frame.viewport, frame.box
    rect = viewport.to_rect(box)
    frame.painter.fillRect(rect, QColor(frame.theme.paper))
    if not frame.look.grid:
        return
    step = viewport.grid_step

    def marks(low: float, high: float) -> list[float]:
        return [
            number * step for number in range(math.ceil(low / step), math.floor(high / step) + 1)
        ]

    xs = (round(viewport.to_screen(x).x(), 3) // 1 + 0.5 for x in marks(box.left, box.right))
    ys = (round(viewport.to_screen(y * 1j).y(), 3) // 1 + 0.5 for y in marks(box.bottom, box.top))
    frame.painter.setPen(pen(frame.theme.grid))
    frame.painter.drawLines(
        [QLineF(x, rect.top(), x, rect.bottom()) for x in xs]
        + [QLineF(rect.left(), y, rect.right(), y) for y in ys]
    )


LAYERS: tuple[Callable[[Frame], None], ...] = (
    paint_ground,
    sight.paint_regions,
    floor.paint_floors,
    paint_underlays,
    sight.paint_borders,
    bodies.paint_obstacles,
    bodies.paint_mounts,
    flows.paint_flows,
    routes.paint_routes,
    bodies.paint_targets,
    crowd.paint_walks,
    crowd.paint_crowd,
    sight.paint_cameras,
)


def frame_for(
    painter: QPainter, viewport: Viewport, result: Result, look: Look, rect: QRectF | None = None
) -> Frame:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    box = viewport.to_box(rect or viewport.rect).grown(OVERHANG * viewport.pixel)
    return Frame(painter, viewport, result, look, box)


def paint_plan(frame: Frame) -> None:
    """The layers that belong to the scene, and so can be kept between frames."""
    for layer in LAYERS:
        with saved(frame.painter):
            layer(frame)


def paint_captions(frame: Frame) -> None:
    """The layers whose layout depends on the whole view."""
    with frame.enlarged() as large:
        paint_labels(large, [*paint_notes(large), *paint_legend(large)])


def paint_picture(painter: QPainter, viewport: Viewport, result: Result, look: Look) -> None:
    with saved(painter):
        painter.setClipRect(viewport.rect)
        frame = frame_for(painter, viewport, result, look)
        paint_plan(frame)
        paint_captions(frame)
