"""A face or a number plate with a camera's true pixels, enlarged."""

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter

from viewfield.gui.canvas.frame import saved
from viewfield.gui.theme import Theme
from viewfield.model.rendering.sensor import WINDOWS, Specimen, close_up
from viewfield.model.rendering.shots import Shot


def paint_close_up(
    painter: QPainter,
    rect: QRectF,
    specimen: Specimen,
    shot: Shot | None,
    theme: Theme,
    unseen: str = "Not seen",
) -> None:
    """Fill a rectangle, which has the proportions of the specimen's window, or say `unseen`."""
    with saved(painter):
        painter.fillRect(rect, QColor(theme.hover))
        if shot is None:
            painter.setPen(QColor(theme.muted))
            painter.drawText(rect, Qt.AlignmentFlag.AlignCenter, unseen)
            return
        pixels, density = close_up(specimen, shot.density, shot.down, shot.side)
        opaque = pixels | np.uint32(0xFF000000)
        rows, columns = opaque.shape
        pixel = rect.width() / (WINDOWS[specimen][0] * density)
        target = QRectF(0, 0, columns * pixel, rows * pixel)
        target.moveCenter(rect.center())
        image = QImage(opaque.data, columns, rows, QImage.Format.Format_RGB32)
        size = painter.deviceTransform().mapRect(target).size().toSize()
        # Whole multiples first, so that every pixel stays a sharp square of the same size.
        times = max(-(-size.width() // columns), 1)
        smooth = Qt.TransformationMode.SmoothTransformation
        image = image.scaled(image.size() * times).scaled(
            size, Qt.AspectRatioMode.IgnoreAspectRatio, smooth
        )
        painter.setClipRect(rect, Qt.ClipOperation.IntersectClip)
        painter.drawImage(target, image)
