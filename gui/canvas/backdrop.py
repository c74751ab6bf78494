"""The plan as a picture kept between frames, repainted only where it has changed."""

import time

from PySide6.QtCore import QPoint, QRect, QRectF, QSize
from PySide6.QtGui import QColor, QPainter, QPixmap

from viewfield.gui.canvas.frame import Frame, Look
from viewfield.gui.canvas.renderer import OVERHANG, frame_for, paint_plan
from viewfield.gui.canvas.viewport import Viewport
from viewfield.model import Result
from viewfield.model.coverage.extent import changed_boxes
from viewfield.model.geometry import merged

_SLOW_SECONDS = 0.02
_MOST_PARTS = 24


class Backdrop:
    def __init__(self) -> None:
        self._pixmap = QPixmap()
        self._shows: tuple[Viewport, Result, Look] | None = None
        self._slow = False

    def forget(self) -> None:
        self._shows = None

    def paint(self, frame: Frame, zooming: bool) -> None:
        """While the wheel turns, a plan that is slow to paint is stretched and not redrawn."""
        painter, viewport = frame.painter, frame.viewport
        if zooming and self._slow and self._shows and self._shows[1:] == (frame.result, frame.look):
            painter.fillRect(viewport.rect, QColor(frame.theme.paper))
            painter.drawPixmap(
                viewport.to_rect(self._shows[0].box), self._pixmap, self._pixmap.rect()
            )
        else:
            self._update(viewport, frame.result, frame.look, painter.device().devicePixelRatioF())
            painter.drawPixmap(0, 0, self._pixmap)

    def _update(self, viewport: Viewport, result: Result, look: Look, density: float) -> None:
        size = QSize(viewport.width, viewport.height) * density
        if self._pixmap.size() != size or self._pixmap.devicePixelRatio() != density:
            self._pixmap = QPixmap(size)
            self._pixmap.setDevicePixelRatio(density)
            self.forget()
        for rect in self._stale(viewport, result, look):
            start = time.perf_counter()
            with QPainter(self._pixmap) as painter:
                painter.setClipRect(rect)
                paint_plan(frame_for(painter, viewport, result, look, QRectF(rect)))
            if rect == viewport.rect.toRect():
                self._slow = time.perf_counter() - start > _SLOW_SECONDS
        self._shows = viewport, result, look

    def _stale(self, viewport: Viewport, result: Result, look: Look) -> list[QRect]:
        whole = viewport.rect.toRect()
        if self._shows is None or self._shows[2] != look:
            return [whole]
        old_viewport, old_result, _ = self._shows
        if old_viewport != viewport:
            return self._scroll(old_viewport, viewport) if old_result is result else [whole]
        if old_result is result:
            return []
        # Detection does not go by grades, so the changed blocks say nothing about it.
        boxes = None if look.floor == "detection" else changed_boxes(old_result, result)
        if boxes is None:
            return [whole]
        apart = merged(box.grown(OVERHANG * viewport.pixel) for box in boxes)
        rects = (viewport.to_rect(box) & viewport.rect for box in apart)
        shown = [rect.toAlignedRect() for rect in rects if not rect.isEmpty()]
        return shown if len(shown) <= _MOST_PARTS else [whole]

    def _scroll(self, old: Viewport, new: Viewport) -> list[QRect]:
        """A pan by whole pixels slides the picture and leaves only the edges to paint."""
        whole, shift = new.rect.toRect(), new.to_screen(old.corner)
        dots = shift * self._pixmap.devicePixelRatio()
        if old.scale != new.scale or (dots - dots.toPoint()).manhattanLength() > 1e-3:
            return [whole]
        self._pixmap.scroll(
            dots.toPoint().x(), dots.toPoint().y(), QRect(QPoint(), self._pixmap.size())
        )
        kept = whole.translated(shift.toPoint()).adjusted(1, 1, -1, -1)
        edges = (
            QRect(0, 0, max(kept.left(), 0), new.height),
            QRect(kept.right() + 1, 0, new.width, new.height),
            QRect(0, 0, new.width, max(kept.top(), 0)),
            QRect(0, kept.bottom() + 1, new.width, new.height),
        )
        return [edge & whole for edge in edges if edge.intersects(whole)]
