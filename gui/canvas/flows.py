"""Entrances, and the flows between them."""

from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QColor, QPolygonF

from viewfield.gui.canvas.frame import Frame, pen, saved
from viewfield.gui.theme import faded

_ARROW = QPolygonF([QPointF(4, 0), QPointF(-4, -3.5), QPointF(-4, 3.5)])


def paint_flows(frame: Frame) -> None:
    """A flow is a straight arrow, though people go round whatever is in the way."""
    theme, painter, to_screen = frame.theme, frame.painter, frame.viewport.to_screen
    entrances = {e.id: e for e in frame.result.scene.entrances if not e.hidden}
    for start in entrances.values():
        for end in (entrances[flow.to] for flow in start.flows if flow.to in entrances):
            line = QLineF(to_screen(start.point), to_screen(end.point))
            painter.setPen(pen(faded(theme.muted, 0.45)))
            painter.drawLine(line)
            with saved(painter):
                painter.translate(line.pointAt(min(26 / max(line.length(), 1), 0.5)))
                painter.rotate(-line.angle())
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(QColor(theme.muted))
                painter.drawPolygon(_ARROW)
    painter.setPen(pen(theme.wall, 2))
    painter.setBrush(QColor(theme.panel))
    for entrance in entrances.values():
        radius = max(entrance.outline.radius * frame.viewport.scale, 4)
        painter.drawEllipse(to_screen(entrance.point), radius, radius)
