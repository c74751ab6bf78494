"""Entrances in the editor, with the flows between them and the simulated people."""

from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QColor, QPolygonF

from viewfield.gui.canvas.frame import Appearance, Frame, Labels, Layer, PaintOrder, pen, saved
from viewfield.gui.canvas.labels import places_around
from viewfield.gui.canvas.layers import crowd
from viewfield.gui.canvas.overlay import paint_outline
from viewfield.gui.inspector.body_rows import position_row
from viewfield.gui.inspector.fields import ItemForm, Number, Remark, Row, remove_button, row
from viewfield.gui.kinds.base import EditorKind
from viewfield.gui.theme import faded
from viewfield.gui.tools.catalogue import Family, Variant
from viewfield.gui.tools.flow import FlowTool
from viewfield.gui.workspace.document import Document
from viewfield.model import Entrance

_ARROW = QPolygonF([QPointF(4, 0), QPointF(-4, -3.5), QPointF(-4, 3.5)])


def _paint(frame: Frame) -> None:
    """Paint the entrances, and each flow as a straight arrow, whatever is in its way."""
    theme, painter, to_screen = frame.theme, frame.painter, frame.viewport.to_screen
    entrances = {
        entrance.id: entrance for entrance in frame.result.scene.entrances if not entrance.hidden
    }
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


def _rows(entrance: Entrance, document: Document, single: bool) -> list[Row]:
    rows = [position_row()]
    if not single:
        return rows
    rows.append(row("Flows from here"))
    for number, flow in enumerate(entrance.flows):
        destination = document.scene.items[flow.to].label
        rate = Number(("flows", number, "rate"), "/s", name=f"People a second to {destination}")
        remove = remove_button(("flows", number), f"Remove the flow to {destination}")
        rows.append(
            row(
                f"To {destination[:11]}",
                rate,
                remove,
                tip=f"People a second to {destination}, on average.",
            )
        )
    advice = Remark((), read=lambda _: "Drag from it with the Flow tool (D) to add one.")
    return rows if entrance.flows else [*rows, row("", advice)]


_FLOW = Variant("Flow", "entrance", FlowTool)

ENTRANCE = EditorKind[Entrance](
    item_type=Entrance,
    icon=lambda _: "entrance",
    appearance=Appearance(
        layers=(
            Layer(PaintOrder.ENTRANCES, _paint),
            Layer(PaintOrder.PEOPLE, crowd.paint_walks),
            Layer(PaintOrder.PEOPLE + 1, crowd.paint_crowd),
        ),
        labels=Labels(
            rank=40, items=lambda frame, _: frame.result.scene.entrances, places=places_around
        ),
        highlight=paint_outline,
    ),
    form=ItemForm(rows=_rows, layout_key=lambda entrance: len(entrance.flows)),
    tools=(
        Family(
            "Entrance and flow", "entrance", "D", (_FLOW,), id="entrance", order=90, in_strip=False
        ),
    ),
)
