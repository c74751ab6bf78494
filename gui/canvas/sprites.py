"""Small drawings, such as labels, kept as pixmaps so that each frame need only copy them."""

import math
from collections.abc import Callable, Hashable
from dataclasses import replace

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPixmap
from PySide6.QtWidgets import QWidget

from viewfield.gui.canvas.frame import Frame

_MAX_SPRITES = 400
_sprites: dict[Hashable, QPixmap] = {}


def paint_sprite(frame: Frame, rect: QRectF, key: Hashable, draw: Callable[[Frame], None]) -> None:
    """Paint what `draw` paints within `rect`, from a kept pixmap if the frame is for the screen.

    `key` must tell the drawing from every other of its size and theme, wherever it is placed. It
    is placed on whole device pixels. An export calls `draw` itself, so that its text stays text.
    """
    painter = frame.painter
    if not isinstance(painter.device(), QWidget):
        draw(frame)
        return
    to_device = painter.deviceTransform()
    ratio = to_device.m11()
    size = math.ceil(rect.width() * ratio - 1e-6), math.ceil(rect.height() * ratio - 1e-6)
    key = key, size, ratio, frame.theme.name
    sprite = _sprites.pop(key, None) or _drawn(frame, rect, size, ratio, draw)
    # The dictionary is in order of use, so that the first is the one to drop.
    _sprites[key] = sprite
    if len(_sprites) > _MAX_SPRITES:
        del _sprites[next(iter(_sprites))]
    corner = rect.topLeft() * ratio
    painter.drawPixmap(QPointF(corner.toPoint()) / ratio, sprite)


def _drawn(
    frame: Frame, rect: QRectF, size: tuple[int, int], ratio: float, draw: Callable[[Frame], None]
) -> QPixmap:
    sprite = QPixmap(*size)
    sprite.setDevicePixelRatio(ratio)
    sprite.fill(Qt.GlobalColor.transparent)
    with QPainter(sprite) as painter:
        painter.setRenderHints(frame.painter.renderHints())
        painter.setFont(frame.painter.font())
        painter.translate(-rect.topLeft())
        draw(replace(frame, painter=painter))
    return sprite
