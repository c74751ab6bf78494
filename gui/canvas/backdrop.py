"""A cached picture of the plan, repainted only where it has changed."""

import math
import time
from itertools import pairwise, product
from typing import NamedTuple

from PySide6.QtCore import QPoint, QRect, QRectF, QSize
from PySide6.QtGui import QColor, QPainter, QPixmap

from viewfield.gui.canvas.frame import Frame, Look
from viewfield.gui.canvas.renderer import OVERHANG, frame_for, paint_plan
from viewfield.gui.canvas.viewport import Viewport
from viewfield.model import Result
from viewfield.model.coverage.extent import changed_boxes
from viewfield.model.geometry import merge_boxes

_SLOW_SECONDS = 0.02
_MAX_DIRTY_RECTS = 24
# With more objects than this in view, the picture is painted tile by tile over several frames.
_MAX_UNTILED_OBJECTS = 4000
_OBJECTS_PER_TILE = 300
_TILING_SECONDS = 0.05


class _Contents(NamedTuple):
    """What the cached picture shows."""

    viewport: Viewport
    result: Result
    look: Look


class Backdrop:
    def __init__(self) -> None:
        self._pixmap = QPixmap()
        self._cached: _Contents | None = None
        self._slow = False
        self._tiles: list[QRect] = []

    @property
    def unfinished(self) -> bool:
        """Whether tiles are still to be painted, so that another frame is needed."""
        return bool(self._tiles)

    def forget(self) -> None:
        self._cached = None

    def paint(self, frame: Frame, zooming: bool) -> None:
        """Bring the picture up to date and draw it.

        While `zooming`, a plan that is slow to paint is stretched instead.
        """
        painter = frame.painter
        cached = self._cached
        same_plan = cached and (cached.result, cached.look) == (frame.result, frame.look)
        if zooming and self._slow and same_plan:
            self._stretch(painter, self._pixmap, frame)
        else:
            self._update(frame, painter.device().devicePixelRatioF())
            painter.drawPixmap(0, 0, self._pixmap)

    def _stretch(self, painter: QPainter, picture: QPixmap, frame: Frame) -> None:
        painter.fillRect(frame.viewport.rect, QColor(frame.theme.paper))
        if self._cached:
            painter.drawPixmap(
                frame.viewport.to_rect(self._cached.viewport.box), picture, picture.rect()
            )

    def _update(self, frame: Frame, pixel_ratio: float) -> None:
        viewport, result, look = frame.viewport, frame.result, frame.look
        size = QSize(viewport.width, viewport.height) * pixel_ratio
        if self._pixmap.size() != size or self._pixmap.devicePixelRatio() != pixel_ratio:
            self._pixmap = QPixmap(size)
            self._pixmap.setDevicePixelRatio(pixel_ratio)
            self.forget()
        dirty, start = self._dirty_rects(viewport, result, look), time.perf_counter()
        whole = dirty == [viewport.rect.toRect()]
        if whole:
            self._tiles = _tiles_for(frame)
        if whole and self._tiles:
            dirty, old = [], self._pixmap.copy()
            with QPainter(self._pixmap) as painter:
                self._stretch(painter, old, frame)
        for rect in dirty:
            self._repaint(rect, frame)
        while self._tiles and time.perf_counter() - start < _TILING_SECONDS:
            self._repaint(self._tiles.pop(), frame)
        if whole:
            self._slow = time.perf_counter() - start > _SLOW_SECONDS
        self._cached = _Contents(viewport, result, look)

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

    def _dirty_rects(self, viewport: Viewport, result: Result, look: Look) -> list[QRect]:
        """The parts of the picture that must be repainted. A pan scrolls the rest into place."""
        whole = viewport.rect.toRect()
        if self._cached is None or self._cached.look != look:
            return [whole]
        old_viewport, old_result, _ = self._cached
        if old_viewport != viewport:
            can_scroll = old_result is result and not self._tiles
            return self._scroll(old_viewport, viewport) if can_scroll else [whole]
        if old_result is result:
            return []
        # Detection does not go by grades, so the changed blocks say nothing about it.
        boxes = None if look.floor == "detection" else changed_boxes(old_result, result)
        if boxes is None:
            return [whole]
        merged = merge_boxes(box.grown(OVERHANG * viewport.pixel) for box in boxes)
        rects = (viewport.to_rect(box) & viewport.rect for box in merged)
        shown = [rect.toAlignedRect() for rect in rects if not rect.isEmpty()]
        return shown if len(shown) <= _MAX_DIRTY_RECTS else [whole]

    def _scroll(self, old: Viewport, new: Viewport) -> list[QRect]:
        """Slide the picture for a pan by whole pixels, and return the edges left to paint."""
        whole, shift = new.rect.toRect(), new.to_screen(old.corner)
        device_shift = shift * self._pixmap.devicePixelRatio()
        if (
            old.scale != new.scale
            or (device_shift - device_shift.toPoint()).manhattanLength() > 1e-3
        ):
            return [whole]
        self._pixmap.scroll(
            device_shift.toPoint().x(),
            device_shift.toPoint().y(),
            QRect(QPoint(), self._pixmap.size()),
        )
        reused = whole.translated(shift.toPoint()).adjusted(1, 1, -1, -1)
        edges = (
            QRect(0, 0, max(reused.left(), 0), new.height),
            QRect(reused.right() + 1, 0, new.width, new.height),
            QRect(0, 0, new.width, max(reused.top(), 0)),
            QRect(0, reused.bottom() + 1, new.width, new.height),
        )
        return [edge & whole for edge in edges if edge.intersects(whole)]


def _tiles_for(frame: Frame) -> list[QRect]:
    """Split a crowded view into tiles, with the middle ones last. A light view gets none."""
    site, whole = frame.result.site, frame.viewport.rect.toRect()
    objects = len(site.obstacles.near(frame.box)) + 4 * len(site.cameras_in(frame.box))
    if objects <= _MAX_UNTILED_OBJECTS:
        return []
    count = math.ceil(math.sqrt(objects / _OBJECTS_PER_TILE))
    columns, rows = (
        pairwise([length * number // count for number in range(count + 1)])
        for length in (whole.width(), whole.height())
    )
    tiles = (
        QRect(x, y, right - x, bottom - y) for (x, right), (y, bottom) in product(columns, rows)
    )
    return sorted(tiles, key=lambda tile: -(tile.center() - whole.center()).manhattanLength())
