"""The plan as a picture kept between frames, repainted only where it has changed."""

import math
import time
from itertools import pairwise, product

from PySide6.QtCore import QPoint, QRect, QRectF, QSize
from PySide6.QtGui import QColor, QPainter, QPixmap

from viewfield.gui.canvas.frame import Frame, Look
from viewfield.gui.canvas.renderer import OVERHANG, frame_for, paint_plan
from viewfield.gui.canvas.viewport import Viewport
from viewfield.model import Result
from viewfield.model.coverage.extent import changed_boxes
from viewfield.model.geometry import merge_boxes

_SLOW_SECONDS = 0.02
_MOST_PARTS = 24
# With more objects than this in view, the picture is painted tile by tile over several frames.
_MOST_AT_ONCE = 4000
_OBJECTS_A_TILE = 300
_TILING_SECONDS = 0.05


class Backdrop:
    def __init__(self) -> None:
        self._pixmap = QPixmap()
        self._shows: tuple[Viewport, Result, Look] | None = None
        self._slow = False
        self._tiles: list[QRect] = []

    @property
    def unfinished(self) -> bool:
        return bool(self._tiles)

    def forget(self) -> None:
        self._shows = None

    def paint(self, frame: Frame, zooming: bool) -> None:
        """While the wheel turns, a plan that is slow to paint is stretched and not redrawn."""
        painter = frame.painter
        if zooming and self._slow and self._shows and self._shows[1:] == (frame.result, frame.look):
            self._stretch(painter, self._pixmap, frame)
        else:
            self._update(frame, painter.device().devicePixelRatioF())
            painter.drawPixmap(0, 0, self._pixmap)

    def _stretch(self, painter: QPainter, picture: QPixmap, frame: Frame) -> None:
        painter.fillRect(frame.viewport.rect, QColor(frame.theme.paper))
        if self._shows:
            painter.drawPixmap(frame.viewport.to_rect(self._shows[0].box), picture, picture.rect())

    def _update(self, frame: Frame, density: float) -> None:
        viewport, result, look = frame.viewport, frame.result, frame.look
        size = QSize(viewport.width, viewport.height) * density
        if self._pixmap.size() != size or self._pixmap.devicePixelRatio() != density:
            self._pixmap = QPixmap(size)
            self._pixmap.setDevicePixelRatio(density)
            self.forget()
        stale, start = self._stale(viewport, result, look), time.perf_counter()
        whole = stale == [viewport.rect.toRect()]
        if whole:
            self._tiles = _tiles_for(frame)
        if whole and self._tiles:
            stale, old = [], self._pixmap.copy()
            with QPainter(self._pixmap) as painter:
                self._stretch(painter, old, frame)
        for rect in stale:
            self._repaint(rect, frame)
        while self._tiles and time.perf_counter() - start < _TILING_SECONDS:
            self._repaint(self._tiles.pop(), frame)
        if whole:
            self._slow = time.perf_counter() - start > _SLOW_SECONDS
        self._shows = viewport, result, look

    def _repaint(self, rect: QRect, frame: Frame) -> None:
        with QPainter(self._pixmap) as painter:
            painter.setClipRect(rect)
            paint_plan(
                frame_for(
                    painter,
                    frame.viewport,
                    frame.result,
                    frame.look,
                    frame.appearances,
                    QRectF(rect),
                )
            )

    def _stale(self, viewport: Viewport, result: Result, look: Look) -> list[QRect]:
        whole = viewport.rect.toRect()
        if self._shows is None or self._shows[2] != look:
            return [whole]
        old_viewport, old_result, _ = self._shows
        if old_viewport != viewport:
            slides = old_result is result and not self._tiles
            return self._scroll(old_viewport, viewport) if slides else [whole]
        if old_result is result:
            return []
        # Detection does not go by grades, so the changed blocks say nothing about it.
        boxes = None if look.floor == "detection" else changed_boxes(old_result, result)
        if boxes is None:
            return [whole]
        apart = merge_boxes(box.grown(OVERHANG * viewport.pixel) for box in boxes)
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


def _tiles_for(frame: Frame) -> list[QRect]:
    """The middle ones come last, to be taken first. A light picture needs none."""
    site, whole = frame.result.site, frame.viewport.rect.toRect()
    objects = len(site.obstacles.near(frame.box)) + 4 * len(site.cameras_in(frame.box))
    if objects <= _MOST_AT_ONCE:
        return []
    count = math.ceil(math.sqrt(objects / _OBJECTS_A_TILE))
    across, down = (
        pairwise([length * number // count for number in range(count + 1)])
        for length in (whole.width(), whole.height())
    )
    tiles = (QRect(x, y, right - x, end - y) for (x, right), (y, end) in product(across, down))
    return sorted(tiles, key=lambda tile: -(tile.center() - whole.center()).manhattanLength())
