"""The marker that says where a face and a plate are, and which way they face."""

from PySide6.QtCore import QEvent, QPoint, QPointF, QRect, Qt, Signal
from PySide6.QtGui import QColor, QEnterEvent, QMouseEvent, QPainter, QPaintEvent, QRegion
from PySide6.QtWidgets import QApplication, QWidget

from viewfield.gui.canvas.frame import pen
from viewfield.gui.canvas.widget import Canvas
from viewfield.gui.widgets import plain_tip

# In pixels: the disc's radius, how far out the arrow's tip is, and half the widget's side.
_DISC, _TIP, _HALF = 12, 34, 38
_TIP_TEXT = "Drag to move. Drag the arrow to turn the face and the plate; a double click resets it."


class Marker(QWidget):
    """Floats over the plan at `point`, whatever the tool.

    `facing` is the unit vector that the user has chosen, if any. `arrow` is the one that is drawn.
    """

    moved = Signal()
    dropped = Signal()

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self._canvas = canvas
        self.point, self.arrow = 0j, -1j
        self.facing: complex | None = None
        self._turning, self._grip = False, QPointF()
        self.setFixedSize(2 * _HALF, 2 * _HALF)
        self.setAccessibleName("Place of the face and the plate")
        self.setToolTip(plain_tip(_TIP_TEXT))
        self.setCursor(Qt.CursorShape.SizeAllCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self.hide()
        canvas.viewport_changed.connect(self._place)

    def show_arrow(self, arrow: complex) -> None:
        """Point the arrow along a unit vector. Clicks beside the marker still reach the plan."""
        self.arrow = arrow
        region = QRegion()
        for distance, radius in ((0, _DISC + 4), (_TIP - 10, 14)):
            square = QRect(0, 0, 2 * radius, 2 * radius)
            square.moveCenter(self._along(distance).toPoint())
            region += QRegion(square, QRegion.RegionType.Ellipse)
        self.setMask(region)
        self._place()
        self.update()

    def _along(self, distance: complex) -> QPointF:
        offset = distance * self.arrow
        return QPointF(_HALF + offset.real, _HALF - offset.imag)

    def _corner(self) -> QPoint:
        spot = self._canvas.viewport.to_screen(self.point)
        x, y = (round(min(max(value, -1e4), 1e4)) - _HALF for value in (spot.x(), spot.y()))
        return QPoint(x, y)

    def _place(self) -> None:
        self.move(self._corner())

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, centre = self._canvas.look.theme, self._along(0)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(pen(theme.accent, 2))
            painter.drawLine(centre, self._along(_TIP - 8))
            painter.setPen(pen(theme.panel, 1.5))
            painter.setBrush(QColor(theme.accent))
            painter.drawPolygon([self._along(at) for at in (_TIP, _TIP - 12 + 7j, _TIP - 12 - 7j)])
            painter.drawEllipse(centre, _DISC, _DISC)
            painter.setPen(pen(theme.on_accent, 1.5))
            for x in (-4, 4):
                painter.drawEllipse(centre + QPointF(x, -3), 0.8, 0.8)
            painter.drawArc(_HALF - 6, _HALF - 6, 12, 12, -30 * 16, -120 * 16)

    def enterEvent(self, event: QEnterEvent) -> None:
        # Qt does not count this as leaving the canvas, whose probe would stay on show.
        QApplication.sendEvent(self._canvas, QEvent(QEvent.Type.Leave))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._grip = event.position() - self._along(0)
        self._turning = abs(complex(self._grip.x(), self._grip.y())) > _DISC + 3

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if not event.buttons() & Qt.MouseButton.LeftButton:
            return
        viewport, spot = self._canvas.viewport, self._canvas.mapFromGlobal(event.globalPosition())
        if not self._turning:
            spot -= self._grip
            x, y = min(max(spot.x(), 0), viewport.width), min(max(spot.y(), 0), viewport.height)
            self.point = viewport.to_scene(QPointF(x, y))
        elif offset := viewport.to_scene(spot) - self.point:
            self.facing = offset / abs(offset)
        self.moved.emit()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self.dropped.emit()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.facing = None
        self.moved.emit()
