"""The one renderer: it paints the plan for the screen and for every export."""

import math
from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import QLineF, QRectF
from PySide6.QtGui import QColor, QPainter

from viewfield.gui.canvas.frame import Appearances, Frame, Layer, Look, PaintOrder, pen, saved
from viewfield.gui.canvas.ghost import paint_ghost
from viewfield.gui.canvas.labels import paint_labels
from viewfield.gui.canvas.legend import paint_legend
from viewfield.gui.canvas.viewport import Viewport
from viewfield.model import Result

# How far, in pixels, a line or a camera's symbol may stick out of its object's box.
OVERHANG = 16


def paint_background(frame: Frame) -> None:
    viewport, box = frame.viewport, frame.box
    rect = viewport.to_rect(box)
    frame.painter.fillRect(rect, QColor(frame.theme.paper))
    if not frame.look.grid:
        return
    step = viewport.grid_spacing(frame.units)

    def grid_positions(low: float, high: float) -> list[float]:
        return [
            number * step for number in range(math.ceil(low / step), math.floor(high / step) + 1)
        ]

    xs = (
        round(viewport.to_screen(x).x(), 3) // 1 + 0.5 for x in grid_positions(box.left, box.right)
    )
    ys = (
        round(viewport.to_screen(y * 1j).y(), 3) // 1 + 0.5
        for y in grid_positions(box.bottom, box.top)
    )
    frame.painter.setPen(pen(frame.theme.grid))
    frame.painter.drawLines(
        [QLineF(x, rect.top(), x, rect.bottom()) for x in xs]
        + [QLineF(rect.left(), y, rect.right(), y) for y in ys]
    )


def frame_for(
    painter: QPainter,
    viewport: Viewport,
    result: Result,
    look: Look,
    appearances: Appearances,
    rect: QRectF | None = None,
) -> Frame:
    """Set up a frame of one storey's result, for the viewport or the part `rect` of it, in pixels."""
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    box = viewport.to_box(rect or viewport.rect).grown(OVERHANG * viewport.pixel)
    if look.against:
        look = replace(look, against=look.against.on(result.scene.first_storey))
    return Frame(painter, viewport, result, look, appearances, box)


def paint_plan(frame: Frame) -> None:
    """Paint the layers that belong to the scene, and so can be cached between frames."""
    with saved(frame.painter):
        paint_background(frame)
    layers = [layer for appearance in frame.appearances.values() for layer in appearance.layers]
    layers.append(Layer(PaintOrder.GHOST, paint_ghost))
    for layer in sorted(layers, key=lambda layer: layer.order):
        with saved(frame.painter):
            layer.paint(frame)


def paint_annotations(frame: Frame) -> list[QRectF]:
    """Paint notes and other text that objects carry, and return the rectangles covered."""
    covered = []
    for appearance in frame.appearances.values():
        if appearance.annotate:
            covered += appearance.annotate(frame)
    return covered


def paint_captions(frame: Frame, bars: Sequence[QRectF] = ()) -> None:
    """Paint the text and the legend, whose layout depends on the whole view.

    Labels keep clear of `bars`, the rectangles of whatever floats over the plan.
    """
    factor = frame.look.enlarged
    covered = [QRectF(bar.topLeft() / factor, bar.size() / factor) for bar in bars]
    with frame.enlarged() as large:
        paint_labels(large, [*covered, *paint_annotations(large), *paint_legend(large)])


def paint_picture(
    painter: QPainter, viewport: Viewport, result: Result, look: Look, appearances: Appearances
) -> None:
    """Paint the plan with its labels and legend."""
    with saved(painter):
        painter.setClipRect(viewport.rect)
        frame = frame_for(painter, viewport, result, look, appearances)
        paint_plan(frame)
        paint_captions(frame)
