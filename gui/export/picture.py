"""The plan as a picture."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QBuffer, QSize
from PySide6.QtGui import QImage, QPainter

from viewfield.gui.canvas.frame import Look
from viewfield.gui.canvas.renderer import paint_picture
from viewfield.gui.canvas.viewport import Viewport
from viewfield.model import Result
from viewfield.model.formats.files import replacing


def plan_image(result: Result, look: Look, viewport: Viewport, density: float) -> QImage:
    image = QImage(QSize(viewport.width, viewport.height) * density, QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(density)
    with QPainter(image) as painter:
        paint_picture(painter, viewport, result, replace(look, grid=False))
    return image


def write_png(image: QImage, path: Path) -> None:
    # Encoded in memory, because Qt would not say why a file cannot be written.
    buffer = QBuffer()
    image.save(buffer, "PNG")  # type: ignore[call-overload]
    with replacing(path) as draft:
        draft.write_bytes(buffer.data().data())
