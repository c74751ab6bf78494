"""The symbol of each kind of camera on the plan. Each is drawn in pixels, looking along +x."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPolygonF

from viewfield.gui.canvas.frame import pen

_CENTRE = QPointF(0, 0)


def _lens(painter: QPainter, start: float, end: float, half_width: float) -> None:
    corners = [QPointF(start, 0), QPointF(end, -half_width), QPointF(end, half_width)]
    painter.drawPolygon(QPolygonF(corners))


def _fixed(painter: QPainter) -> None:
    _lens(painter, 1, 12, 6)
    painter.drawRoundedRect(QRectF(-8.5, -6, 14, 12), 3.5, 3.5)


def _varifocal(painter: QPainter) -> None:
    _lens(painter, 3, 13.5, 6)
    painter.drawRect(QRectF(2, -4.5, 6, 9))
    painter.drawRoundedRect(QRectF(-9.5, -6, 13, 12), 3.5, 3.5)


def _corridor(painter: QPainter) -> None:
    _lens(painter, 1, 14, 4)
    painter.drawRoundedRect(QRectF(-10, -4, 17, 8), 2.5, 2.5)


def _fisheye(painter: QPainter) -> None:
    painter.drawEllipse(_CENTRE, 9.5, 9.5)
    painter.drawEllipse(_CENTRE, 4.5, 4.5)


def _panorama(painter: QPainter) -> None:
    # Qt takes angles in sixteenths of a degree.
    for radius in (12, 6):
        painter.drawChord(QRectF(-radius - 2, -radius, 2 * radius, 2 * radius), -90 * 16, 180 * 16)


def _head(painter: QPainter) -> None:
    """One head of a unit. All its heads share the hub."""
    _lens(painter, 1, 13.5, 5.5)
    painter.drawEllipse(_CENTRE, 5.5, 5.5)


def paint_pole(painter: QPainter, colour: str) -> None:
    """The square footing of a pole, under a camera's symbol. A ring would look like a selection."""
    painter.setPen(pen(colour, 1.6))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(QRectF(-10.5, -10.5, 21, 21))


# By `camera_style`. Each uses the painter's pen and brush.
SYMBOLS = {
    "fixed": _fixed,
    "varifocal": _varifocal,
    "corridor": _corridor,
    "fisheye": _fisheye,
    "panorama": _panorama,
    "multi-head": _head,
}
