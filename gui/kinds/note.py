"""Text notes and dimension lines in the editor."""

from collections.abc import Sequence
from functools import lru_cache

from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF

from viewfield.gui.canvas.frame import Appearance, Frame, pen, saved
from viewfield.gui.canvas.labels import paint_tag, small_font
from viewfield.gui.canvas.overlay import paint_outline
from viewfield.gui.canvas.sprites import Sprite, paint_sprites
from viewfield.gui.inspector.body_rows import position_row
from viewfield.gui.inspector.fields import ItemForm, MultilineText, Row, row
from viewfield.gui.kinds.base import EditorKind
from viewfield.gui.theme import faded, mixed
from viewfield.gui.tools.catalogue import MEASURE
from viewfield.gui.workspace.document import Document
from viewfield.model import Line, Note

_MAX_TEXT_WIDTH = 200
_WRAPPED = Qt.TextFlag.TextWordWrap


def _annotate(frame: Frame, _taken: Sequence[QRectF]) -> list[QRectF]:
    with saved(frame.painter) as painter:
        painter.setFont(small_font(frame))
        return [
            _paint_dimension(frame, note)
            if isinstance(note.outline, Line)
            else _paint_text(frame, note)
            for note in frame.visible(frame.result.scene.notes)
        ]


def _paint_text(frame: Frame, note: Note) -> QRectF:
    painter, theme, spot = frame.painter, frame.theme, frame.viewport.to_screen(note.point)
    text = note.text or "Note"
    card = QRectF(QPointF(), _card_size(text, QFont(painter.font())))
    # It stands up and to the right of its point, unless the edge of the plan is in the way.
    leftwards = spot.x() + card.width() + 16 > frame.viewport.width
    downwards = spot.y() - card.height() - 16 < 0
    corner = spot + QPointF(-12 if leftwards else 12, 12 if downwards else -12)
    card.moveTo(corner.x() - card.width() * leftwards, corner.y() - card.height() * (not downwards))
    painter.setPen(pen(theme.text))
    painter.setBrush(QColor(theme.text))
    painter.drawLine(spot, corner)
    painter.drawEllipse(spot, 2.5, 2.5)

    def draw(frame: Frame) -> None:
        frame.painter.setPen(pen(theme.note))
        frame.painter.setBrush(mixed(theme.panel, theme.note, 0.16))
        frame.painter.drawRoundedRect(card, 3, 3)
        frame.painter.setPen(QColor(theme.text))
        frame.painter.drawText(card.adjusted(7, 5, -7, 0), _WRAPPED, text)

    paint_sprites(frame, [Sprite(card.adjusted(-1, -1, 1, 1), ("note", text), draw)])
    return card


@lru_cache(maxsize=256)
def _card_size(text: str, font: QFont) -> QSizeF:
    room = QRectF(0, 0, _MAX_TEXT_WIDTH, 0)
    size = QFontMetricsF(font).boundingRect(room, _WRAPPED, text)
    return QSizeF(min(size.width(), _MAX_TEXT_WIDTH) + 15, size.height() + 10)


def _paint_dimension(frame: Frame, note: Note) -> QRectF:
    painter, theme = frame.painter, frame.theme
    spots = [frame.viewport.to_screen(point) for point in note.shape.rings[0].tolist()]
    legs = list(map(QLineF, spots, spots[1:]))
    painter.setPen(pen(theme.text))
    painter.drawLines(legs)
    for leg, spot in ((legs[0], spots[0]), (legs[-1], spots[-1])):
        tick = QLineF.fromPolar(6, leg.angle() + 90).p2()
        painter.drawLine(spot - tick, spot + tick)
    text = " ".join([*note.text.split(), frame.units.length(note.shape.geometry.length)])
    tag = QRectF(0, 0, QFontMetricsF(painter.font()).horizontalAdvance(text) + 10, 16)
    tag.moveCenter(legs[len(legs) // 2].center())
    paint_tag(frame, tag, text, theme.text, faded(theme.panel, 0.95))
    return tag


def _rows(note: Note, document: Document, single: bool) -> list[Row]:
    return [row("", MultilineText(("text",), name="Text")), position_row()]


NOTE = EditorKind[Note](
    item_type=Note,
    icon=lambda _: "note",
    appearance=Appearance(layers=(), labels=None, highlight=paint_outline, annotate=_annotate),
    form=ItemForm(rows=_rows, layout_key=lambda _: None),
    tools=(MEASURE,),
)
