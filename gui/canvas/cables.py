"""Switches and cable runs on the plan."""

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor

from viewfield.gui.canvas.frame import Frame, pen, saved
from viewfield.model.scene import Switch

# In pixels, about the switch's position.
SYMBOL = QRectF(-11, -6, 22, 12)
_PORTS = [QRectF(left, -1.5, 3, 3) for left in (-7.5, -3.5, 0.5, 4.5)]


def symbol_rect(frame: Frame, switch: Switch) -> QRectF:
    return SYMBOL.translated(frame.viewport.to_screen(switch.point))


def paint_switches(frame: Frame) -> None:
    for switch in frame.visible(frame.result.scene.switches):
        _paint_symbol(frame, frame.viewport.to_screen(switch.point), frame.theme.wall)


def _paint_symbol(frame: Frame, spot: QPointF, colour: str) -> None:
    with saved(frame.painter) as painter:
        painter.translate(spot)
        painter.setPen(pen(colour, 1.5))
        painter.setBrush(QColor(frame.theme.panel))
        painter.drawRoundedRect(SYMBOL, 2.5, 2.5)
        for port in _PORTS:
            painter.fillRect(port, QColor(colour))


def paint_highlighted_switch(frame: Frame, switch: Switch, colour: str) -> None:
    with saved(frame.painter) as painter:
        painter.setPen(pen(colour, 2))
        painter.setBrush(QColor(0, 0, 0, 0))
        painter.drawRoundedRect(symbol_rect(frame, switch).adjusted(-3, -3, 3, 3), 5, 5)
