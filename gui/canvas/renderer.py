"""The one renderer: it paints the plan for the screen and for every export."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter

from viewfield.gui.canvas.frame import (
    COUNTABLE_BLOCK,
    Appearances,
    Frame,
    Layer,
    Look,
    PaintOrder,
    saved,
)
from viewfield.gui.canvas.labels import paint_labels
from viewfield.gui.canvas.layers.ghost import paint_ghost
from viewfield.gui.canvas.legend import paint_legend
from viewfield.gui.canvas.viewport import Viewport
from viewfield.model import Result
from viewfield.model.geometry import Box

# How far, in pixels, a line or a camera's symbol may stick out of its object's box.
OVERHANG = 16
# The same for the floor, where a smoothed block also reaches into its neighbours.
FLOOR_OVERHANG = 3 + COUNTABLE_BLOCK


def paint_background(frame: Frame) -> None:
    """Paint the paper and the grid, whose lines lie on whole device pixels."""
    viewport, box, painter = frame.viewport, frame.box, frame.painter
    rect = viewport.to_rect(box)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    painter.fillRect(rect, QColor(frame.theme.paper))
    if not frame.look.grid:
        return
    step, colour = viewport.grid_spacing(frame.units), QColor(frame.theme.grid)
    ratio = max(painter.deviceTransform().m11(), 1)
    width, origin = math.floor(ratio) / ratio, viewport.to_screen(0j)

    def lines(low: float, high: float, zero: float) -> Iterator[float]:
        for number in range(math.ceil(low / step), math.floor(high / step) + 1):
            yield round((zero + number * step * viewport.scale) * ratio, 3) // 1 / ratio

    for x in lines(box.left, box.right, origin.x()):
        painter.fillRect(QRectF(x, rect.top(), width, rect.height()), colour)
    for y in lines(-box.top, -box.bottom, origin.y()):
        painter.fillRect(QRectF(rect.left(), y, rect.width(), width), colour)


def box_to_paint(viewport: Viewport, rect: QRectF, overhang: int = OVERHANG) -> Box:
    """The part of the scene whose objects may show in a rectangle of the viewport."""
    return viewport.to_box(rect).grown(overhang * viewport.pixel)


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
    box = box_to_paint(viewport, rect or viewport.rect)
    if look.against:
        look = replace(look, against=look.against.on(result.scene.first_storey))
    return Frame(painter, viewport, result, look, appearances, box)


def layers_of(appearances: Appearances) -> list[Layer]:
    """The layers that belong to the scene, and so can be kept between frames, from the bottom up."""
    layers = [Layer(PaintOrder.BACKGROUND, paint_background), Layer(PaintOrder.GHOST, paint_ghost)]
    layers += [layer for appearance in appearances.values() for layer in appearance.layers]
    return sorted(layers, key=lambda layer: layer.order)


def paint_layers(frame: Frame, layers: Iterable[Layer]) -> None:
    for layer in layers:
        with saved(frame.painter):
            layer.paint(frame)


def paint_plan(frame: Frame) -> None:
    paint_layers(frame, layers_of(frame.appearances))


def paint_moving(frame: Frame) -> None:
    """Paint what the layers have left out of the objects in `frame.moving`."""
    items = frame.result.scene.items
    moving = [items[id_] for id_ in sorted(frame.moving) if id_ in items]
    for kind, appearance in frame.appearances.items() if moving else ():
        paint = appearance.paint_moving
        if paint and (own := [item for item in moving if item.kind == kind]):
            with saved(frame.painter):
                paint(frame, own)


def paint_annotations(frame: Frame) -> list[QRectF]:
    """Paint cable runs, then notes and other text, and return the rectangles that the text covers."""
    for appearance in frame.appearances.values():
        if appearance.paint_live:
            appearance.paint_live(frame)
    covered: list[QRectF] = []
    for appearance in frame.appearances.values():
        if appearance.annotate:
            covered += appearance.annotate(frame, covered)
    return covered


def paint_captions(frame: Frame) -> None:
    """Paint the text and the legend, whose layout depends on the whole view."""
    with frame.enlarged() as large:
        paint_labels(large, [*paint_annotations(large), *paint_legend(large)])


def paint_picture(
    painter: QPainter, viewport: Viewport, result: Result, look: Look, appearances: Appearances
) -> None:
    """Paint the plan with its labels and legend."""
    with saved(painter):
        painter.setClipRect(viewport.rect)
        frame = frame_for(painter, viewport, result, look, appearances)
        paint_plan(frame)
        paint_captions(frame)
