"""The plan as a pixmap, with the layers under and over the floor kept in two more."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import QPoint, QRect, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPixmap

from viewfield.gui.canvas.frame import Frame, PaintOrder, saved
from viewfield.gui.canvas.renderer import (
    FLOOR_OVERHANG,
    OVERHANG,
    box_to_paint,
    layers_of,
    paint_layers,
)
from viewfield.gui.canvas.viewport import Viewport

# In a viewport's pixels: how far the pixmaps reach beyond each side of the canvas.
_MARGIN = 96


class KeptPicture:
    """A picture of the plan in which the floor can be repainted without the other layers.

    Sizes, rectangles and shifts are in device pixels, of which `ratio` make one of a viewport's,
    and count from the canvas's top left. `rect` is the canvas. The picture is larger by `margin`
    on each side, so that a pan need only show another part of it.
    """

    def __init__(self, size: QSize, ratio: float) -> None:
        self.rect, self.ratio = QRect(QPoint(), size), ratio
        self.margin = round(_MARGIN * ratio)
        # Where the pixmaps lie.
        self.extent = self._centred = grown(self.rect, self.margin)
        self._under, self._over, self._whole = (QPixmap(self.extent.size()) for _ in range(3))
        self._over.fill(Qt.GlobalColor.transparent)

    def draw(self, painter: QPainter) -> None:
        """Copy the picture, pixel for pixel, to a painter that works in a viewport's pixels."""
        with saved(painter):
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
            painter.scale(1 / self.ratio, 1 / self.ratio)
            painter.drawPixmap(self.extent.topLeft(), self._whole)

    def draw_stretched(self, frame: Frame, shown: Viewport) -> None:
        """Draw the picture, which is of the viewport `shown`, where it lies in another frame."""
        source = QRectF(self._in_pixmaps(self.rect))
        with saved(frame.painter) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
            painter.fillRect(frame.viewport.rect, QColor(frame.theme.paper))
            painter.drawPixmap(frame.viewport.to_rect(shown.box), self._whole, source)

    def stretch(self, frame: Frame, shown: Viewport | None) -> None:
        """Fill the picture with a stretched copy of itself, or with paper if it shows nothing."""
        stretched = QPixmap(self.extent.size())
        stretched.fill(QColor(frame.theme.paper))
        if shown:
            with QPainter(stretched) as painter:
                self.draw_stretched(self._part(painter, frame, self.rect), shown)
        self._whole = stretched

    def slide(self, shift: QPoint) -> None:
        """Move the picture under the canvas, which may then stick out beyond `extent`."""
        self.extent = self.extent.translated(shift)

    def centre(self) -> None:
        """Make the margins even. Whatever stays within `extent` keeps its place."""
        shift = self.extent.topLeft() - self._centred.topLeft()
        for pixmap in (self._under, self._over, self._whole):
            pixmap.scroll(shift.x(), shift.y(), pixmap.rect())
        self.extent = self._centred

    def repaint(self, frame: Frame, rect: QRect) -> None:
        self.repaint_under(frame, rect)
        self.repaint_over(frame, rect)
        self.repaint_floor(frame, [rect])

    def repaint_under(self, frame: Frame, rect: QRect) -> None:
        """Repaint the layers under the floor. They show after `repaint_floor`."""
        layers = layers_of(frame.appearances)
        with QPainter(self._under) as painter:
            part = self._part(painter, frame, rect)
            paint_layers(part, [layer for layer in layers if layer.order < PaintOrder.FLOORS])

    def repaint_over(self, frame: Frame, rect: QRect) -> None:
        """Repaint the layers over the floor. They show after `repaint_floor`."""
        layers = layers_of(frame.appearances)
        with QPainter(self._over) as painter:
            with saved(painter):
                painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_Source)
                painter.fillRect(self._in_pixmaps(rect), Qt.GlobalColor.transparent)
            part = self._part(painter, frame, rect)
            paint_layers(part, [layer for layer in layers if layer.order > PaintOrder.FLOORS])

    def repaint_floor(self, frame: Frame, rects: Sequence[QRect]) -> None:
        """Repaint the floor, between the kept layers."""
        if not rects:
            return
        floors = [each for each in layers_of(frame.appearances) if each.order == PaintOrder.FLOORS]
        with QPainter(self._whole) as painter:
            for rect in rects:
                own = self._in_pixmaps(rect)
                painter.drawPixmap(own.topLeft(), self._under, own)
                with saved(painter):
                    paint_layers(self._part(painter, frame, rect, FLOOR_OVERHANG), floors)
                painter.drawPixmap(own.topLeft(), self._over, own)

    def _in_pixmaps(self, rect: QRect) -> QRect:
        return rect.translated(-self.extent.topLeft())

    def _part(
        self, painter: QPainter, frame: Frame, rect: QRect, overhang: int = OVERHANG
    ) -> Frame:
        """Set up the painter of a pixmap for one part of it, and return a frame that uses it."""
        exact = QRectF(rect)
        part = QRectF(exact.topLeft() / self.ratio, exact.size() / self.ratio)
        painter.translate(-self.extent.topLeft())
        painter.setClipRect(rect)
        painter.scale(self.ratio, self.ratio)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        return replace(frame, painter=painter, box=box_to_paint(frame.viewport, part, overhang))


def grown(rect: QRect, margin: int) -> QRect:
    return rect.adjusted(-margin, -margin, margin, margin)
