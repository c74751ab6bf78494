"""Small drawings, such as labels, kept as pixmaps so that each frame need only copy them."""

import math
from collections.abc import Callable, Hashable, Iterable
from dataclasses import replace
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPixmap
from PySide6.QtWidgets import QWidget

from viewfield.gui.canvas.frame import Frame

_MAX_PIXMAPS = 400
_pixmaps: dict[Hashable, QPixmap] = {}


class Sprite(NamedTuple):
    """What `draw` paints within `rect`.

    `key` must tell the drawing from every other of its size and theme, wherever it is placed.
    """

    rect: QRectF
    key: Hashable
    draw: Callable[[Frame], None]


class KeptSprite(NamedTuple):
    """A sprite's pixmap, and where it goes. `corner` is `rect`'s, moved to a whole device pixel."""

    rect: QRectF
    corner: QPointF
    pixmap: QPixmap

    @classmethod
    def at(cls, rect: QRectF, pixmap: QPixmap) -> "KeptSprite":
        ratio = pixmap.devicePixelRatio()
        return cls(rect, QPointF((rect.topLeft() * ratio).toPoint()) / ratio, pixmap)

    def paint(self, painter: QPainter) -> None:
        painter.drawPixmap(self.corner, self.pixmap)


def paint_sprites(frame: Frame, sprites: Iterable[Sprite]) -> None:
    """Paint from kept pixmaps on the screen. An export draws afresh, so that its text stays text."""
    on_screen = isinstance(frame.painter.device(), QWidget)
    for sprite in sprites:
        if on_screen:
            kept(frame, sprite).paint(frame.painter)
        else:
            sprite.draw(frame)


def kept(frame: Frame, sprite: Sprite) -> KeptSprite:
    rect, ratio = sprite.rect, frame.painter.deviceTransform().m11()
    size = math.ceil(rect.width() * ratio - 1e-6), math.ceil(rect.height() * ratio - 1e-6)
    key = sprite.key, size, ratio, frame.theme.name
    pixmap = _pixmaps.pop(key, None) or _drawn(frame, sprite, size, ratio)
    # The dictionary is in order of use, so that the first is the one to drop.
    _pixmaps[key] = pixmap
    if len(_pixmaps) > _MAX_PIXMAPS:
        del _pixmaps[next(iter(_pixmaps))]
    return KeptSprite.at(rect, pixmap)


def _drawn(frame: Frame, sprite: Sprite, size: tuple[int, int], ratio: float) -> QPixmap:
    pixmap = QPixmap(*size)
    pixmap.setDevicePixelRatio(ratio)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        painter.setRenderHints(frame.painter.renderHints())
        painter.setFont(frame.painter.font())
        painter.translate(-sprite.rect.topLeft())
        sprite.draw(replace(frame, painter=painter))
    return pixmap
