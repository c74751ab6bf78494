"""A painted image's pixels, in the form that encoders take."""

import numpy as np
from PySide6.QtGui import QImage


def rgb_bytes(image: QImage) -> bytes:
    """Red, green and blue for each pixel, row by row, without the padding that Qt gives a row."""
    rgb = image.convertToFormat(QImage.Format.Format_RGB888)
    rows = np.frombuffer(rgb.constBits(), np.uint8).reshape(rgb.height(), -1)
    return rows[:, : 3 * rgb.width()].tobytes()
