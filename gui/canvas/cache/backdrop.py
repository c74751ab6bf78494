"""A cached picture of the plan, repainted only where it has changed."""

import math
import time
from dataclasses import replace
from itertools import pairwise, product
from typing import NamedTuple

from PySide6.QtCore import QPoint, QRect, QRectF, QSize
from PySide6.QtGui import QTransform

from viewfield.gui.canvas.cache.changes import changes_between, moving_ids
from viewfield.gui.canvas.cache.kept_picture import KeptPicture, grown
from viewfield.gui.canvas.frame import Frame
from viewfield.gui.canvas.renderer import FLOOR_OVERHANG, OVERHANG, paint_moving
from viewfield.gui.canvas.viewport import Viewport
from viewfield.model.geometry import Box, merge_boxes

_SLOW_SECONDS = 0.02
_MAX_DIRTY_RECTS = 48
# With more objects than this in view, the picture is painted tile by tile over several frames.
_MAX_UNTILED_OBJECTS = 4000
_OBJECTS_PER_TILE = 300
_TILING_SECONDS = 0.05


class _Dirty(NamedTuple):
    """Rectangles to repaint, in device pixels. Those of the floor cover all the others."""

    under: list[QRect]
    over: list[QRect]
    floor: list[QRect]


class Backdrop:
    def __init__(self) -> None:
        self._picture = KeptPicture(QSize(1, 1), 1)
        # The frame that the picture was last brought up to date for.
        self._cached: Frame | None = None
        # The part of the picture that is painted. After a frame it holds the whole canvas.
        self._painted = QRect()
        self._slow = False
        self._tiles: list[QRect] = []

    @property
    def unfinished(self) -> bool:
        """Whether tiles are still to be painted, so that another frame is needed."""
        return bool(self._tiles)

    def forget(self) -> None:
        self._cached = None

    def paint(self, frame: Frame, zooming: bool, in_motion: bool = False) -> frozenset[str]:
        """Bring the picture up to date and draw it.

        While `zooming`, a plan that is slow to paint is stretched instead. While a drag or the clock
        keeps the scene `in_motion`, the bodies and wedges that change are taken out of the picture
        and drawn over it, which spares repainting whatever they cross. Their ids are returned.
        """
        cached = self._cached
        if cached and in_motion:
            frame = replace(frame, moving=moving_ids(cached, frame.result))
        if cached and zooming and self._slow and _shows_same_plan(cached, frame):
            self._picture.draw_stretched(frame, cached.viewport)
        else:
            self._update(frame, frame.painter.device().devicePixelRatioF())
            self._picture.draw(frame.painter)
        paint_moving(frame)
        return frame.moving

    def paint_ahead(self) -> None:
        """Paint the margins, if a pan has nearly used them up, so that its next frames need not."""
        picture, frame = self._picture, self._cached
        wanted = grown(picture.rect, picture.margin // 2)
        if frame and not self._tiles and not self._painted.contains(wanted):
            picture.centre()
            for rect in _strips_around(self._painted & picture.extent, picture.extent):
                picture.repaint(frame, rect)
            self._painted = picture.extent

    def _update(self, frame: Frame, ratio: float) -> None:
        viewport, start = frame.viewport, time.perf_counter()
        size = QSize(math.ceil(viewport.width * ratio), math.ceil(viewport.height * ratio))
        if ratio % 1:
            # The canvas may start within a device pixel, and so reach into one more.
            size += QSize(1, 1)
        if (self._picture.rect.size(), self._picture.ratio) != (size, ratio):
            self._picture = KeptPicture(size, ratio)
            self.forget()
        picture, dirty = self._picture, self._dirty(frame)
        is_whole = dirty is None
        if dirty is None:
            self._painted, self._tiles = picture.rect, _tiles_for(frame, picture.rect)
            rects = [] if self._tiles else [picture.rect]
            dirty = _Dirty(rects, rects, rects)
            if self._tiles:
                picture.stretch(frame, self._cached.viewport if self._cached else None)
        if self._tiles:
            # Where a tile is still to come, there are no kept layers to paint the floor between.
            dirty = _Dirty(dirty.floor, dirty.floor, dirty.floor)
        for rect in dirty.under:
            picture.repaint_under(frame, rect)
        for rect in dirty.over:
            picture.repaint_over(frame, rect)
        picture.repaint_floor(frame, dirty.floor)
        while self._tiles and time.perf_counter() - start < _TILING_SECONDS:
            picture.repaint(frame, self._tiles.pop())
        if is_whole:
            self._slow = time.perf_counter() - start > _SLOW_SECONDS
        self._cached = frame

    def _dirty(self, frame: Frame) -> _Dirty | None:
        """What must be repainted, or None for everything. A pan slides the rest into place."""
        cached = self._cached
        if cached is None or cached.look != frame.look:
            return None
        same_plan = _shows_same_plan(cached, frame) and cached.focused == frame.focused
        if cached.viewport != frame.viewport:
            can_slide = same_plan and not self._tiles
            return self._slide(cached.viewport, frame.viewport) if can_slide else None
        if same_plan:
            return _Dirty([], [], [])
        # Edits are not followed in the margins.
        self._painted = self._picture.rect
        changed = changes_between(cached, frame)
        if changed is None:
            return None
        pixel = frame.viewport.pixel
        under = [box.grown(OVERHANG * pixel) for box in changed.under]
        over = [box.grown(OVERHANG * pixel) for box in changed.over]
        floor = [box.grown(FLOOR_OVERHANG * pixel) for box in changed.floor] + under + over
        dirty = _Dirty(*(self._rects(frame.viewport, boxes) for boxes in (under, over, floor)))
        return dirty if max(map(len, dirty)) <= _MAX_DIRTY_RECTS else None

    def _rects(self, viewport: Viewport, boxes: list[Box]) -> list[QRect]:
        """Parts of the picture that cover some boxes, merged where those touch."""
        to_device = QTransform.fromScale(self._picture.ratio, self._picture.ratio)
        whole = QRectF(self._picture.rect)
        rects = (to_device.mapRect(viewport.to_rect(box)) & whole for box in merge_boxes(boxes))
        return [rect.toAlignedRect() for rect in rects if not rect.isEmpty()]

    def _slide(self, old: Viewport, new: Viewport) -> _Dirty | None:
        """Slide the picture for a pan by whole device pixels, and return the edges left to paint."""
        picture, shift = self._picture, new.to_screen(old.corner) * self._picture.ratio
        whole = picture.rect
        if old.scale != new.scale or shift.manhattanLength() > whole.width() + whole.height():
            return None
        painted = self._painted.translated(shift.toPoint())
        if (shift - shift.toPoint()).manhattanLength() > 1e-3 or not painted.intersects(whole):
            return None
        picture.slide(shift.toPoint())
        if not picture.extent.contains(whole):
            picture.centre()
        edges = _strips_around(painted & whole, whole)
        self._painted = whole if edges else painted
        return _Dirty(edges, edges, edges)


def _shows_same_plan(one: Frame, other: Frame) -> bool:
    return (one.result, one.look, one.moving) == (other.result, other.look, other.moving)


def _strips_around(inner: QRect, outer: QRect) -> list[QRect]:
    """Up to four rectangles that fill what lies between two, of which one holds the other."""
    strips = (
        QRect(outer.topLeft(), QPoint(inner.left() - 1, outer.bottom())),
        QRect(QPoint(inner.right() + 1, outer.top()), outer.bottomRight()),
        QRect(QPoint(inner.left(), outer.top()), QPoint(inner.right(), inner.top() - 1)),
        QRect(QPoint(inner.left(), inner.bottom() + 1), QPoint(inner.right(), outer.bottom())),
    )
    return [strip for strip in strips if not strip.isEmpty()]


def _tiles_for(frame: Frame, whole: QRect) -> list[QRect]:
    """Split a crowded view into tiles, with the middle ones last. A light view gets none."""
    site = frame.result.site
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
