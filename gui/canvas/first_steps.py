"""The getting-started hints that an empty scene shows."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont

from viewfield.gui.canvas.frame import Frame, saved
from viewfield.gui.icons import icon_renderer
from viewfield.gui.keys import native_keys

_STEPS = (
    ("wall", "Drop a floor plan here, or draw walls (W)"),
    ("area", "Draw the floor that should be seen (A)"),
    ("camera", "Press and drag to place and aim cameras (C)"),
    ("open", "File > New has samples. Ctrl+K finds any command"),
)
_WIDTH, _LINE_HEIGHT = 340, 32


def paint_first_steps(frame: Frame) -> None:
    corner = frame.viewport.rect.center() - QPointF(_WIDTH, _LINE_HEIGHT * len(_STEPS)) / 2
    with saved(frame.painter) as painter:
        font = QFont(painter.font())
        font.setPixelSize(14)
        painter.setFont(font)
        painter.setPen(QColor(frame.theme.muted))
        for number, (icon_name, text) in enumerate(_STEPS):
            line = QRectF(corner.x(), corner.y() + number * _LINE_HEIGHT, 2 * _WIDTH, 22)
            icon_renderer(icon_name, frame.theme.muted).render(
                painter, QRectF(line.x(), line.y(), 22, 22)
            )
            painter.drawText(
                line.translated(32, 0), Qt.AlignmentFlag.AlignVCenter, native_keys(text)
            )
