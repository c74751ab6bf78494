"""The getting-started hints that an empty scene shows."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont

from viewfield.gui.canvas.frame import Frame, saved
from viewfield.gui.icons import icon_renderer
from viewfield.gui.keys import native_keys

_SAMPLES = ("open", "File > New has samples. Ctrl+K finds any command")
_STEPS = (
    ("target", "Draw a target, whose outline should be seen (T)"),
    ("area", "Draw an area of floor that should be seen (A)"),
    ("camera", "Press and drag to place and aim cameras (C)"),
    _SAMPLES,
)
_SITE_STEPS = (
    ("wall", "Drop a floor plan here, or draw walls (W)"),
    ("area", "Mark the rooms and doors that should be seen (A)"),
    ("camera", "Click a wall or a corner to mount a camera (C)"),
    _SAMPLES,
)
_WIDTH, _LINE_HEIGHT = 340, 32


def paint_first_steps(frame: Frame) -> None:
    steps = _SITE_STEPS if frame.result.scene.settings.quality.by == "pixel_density" else _STEPS
    corner = frame.viewport.rect.center() - QPointF(_WIDTH, _LINE_HEIGHT * len(steps)) / 2
    with saved(frame.painter) as painter:
        font = QFont(painter.font())
        font.setPixelSize(14)
        painter.setFont(font)
        painter.setPen(QColor(frame.theme.muted))
        for number, (icon_name, text) in enumerate(steps):
            line = QRectF(corner.x(), corner.y() + number * _LINE_HEIGHT, 2 * _WIDTH, 22)
            icon_renderer(icon_name, frame.theme.muted).render(
                painter, QRectF(line.x(), line.y(), 22, 22)
            )
            painter.drawText(
                line.translated(32, 0), Qt.AlignmentFlag.AlignVCenter, native_keys(text)
            )
