"""The cameras' cards, several to a sheet, with lines to cut along."""

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPolygonF

from viewfield.gui.canvas.frame import DASHED, pen, saved
from viewfield.gui.report.pictures import render_image
from viewfield.gui.report.text_styles import TextStyle
from viewfield.gui.sheets import plan, style
from viewfield.gui.sheets.style import BOLD, CAPTION, HEADING, TEXT, as_qrect, one_line
from viewfield.gui.theme import LIGHT
from viewfield.gui.view3d.camera_picture import paint_eye_view, picture_rect
from viewfield.model import Result
from viewfield.model.sheets.cards import LadderCard
from viewfield.model.sheets.paper import Rect
from viewfield.model.sheets.sheet_set import Sheet

# In dots.
_PADDING, _HEADER, _FOOTER, _NAMES, _TICK = 12, 32, 24, 68, 15
# The shares of a card's width that its plan takes, and that its pictures are tall.
_PLAN_WIDTH, _PICTURE_HEIGHT = 0.38, 0.38
_FACT, _FACT_NAME = TextStyle(13, colour=style.INK), TextStyle(13, True, style.INK)


def paint_cards(painter: QPainter, sheet: Sheet) -> None:
    for card, place in sheet.cards:
        painter.setPen(pen(style.GREY, 0.6, DASHED))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRect(as_qrect(place))
        room = place.inset(_PADDING)
        _paint_header(painter, card, room)
        top, height = room.top + _HEADER + CAPTION.leading, room.width * _PICTURE_HEIGHT
        left = Rect(room.left, top, room.width * _PLAN_WIDTH, height)
        right = Rect(left.right + _PADDING, top, room.right - left.right - _PADDING, height)
        CAPTION.write(painter, left.left, top - CAPTION.leading, "WHERE (PLAN NORTH IS UP)")
        plan.paint_card_plan(painter, sheet.result, card, left)
        _paint_picture(painter, sheet.result, card, as_qrect(right))
        top = left.bottom + _PADDING
        _paint_facts(painter, card, room._replace(top=top, height=room.bottom - _FOOTER - top))
        _paint_steps(painter, card, room)


def _paint_header(painter: QPainter, card: LadderCard, room: Rect) -> None:
    bubble = QRectF(room.left, room.top, max(BOLD.width(card.number) + 12, 24), 24)
    plan.paint_boxed_text(painter, bubble, card.number, rounded=True)
    model, left = one_line(card.camera.model, TEXT, room.width * 0.45), bubble.right() + 8
    name = one_line(card.camera.label, HEADING, room.right - left - TEXT.width(model) - _PADDING)
    HEADING.write(painter, left, room.top + 2, name)
    TEXT.write(painter, room.right, room.top + 4, model, 1)


def _paint_picture(painter: QPainter, result: Result, card: LadderCard, room: QRectF) -> None:
    rect = picture_rect(room, card.camera)
    rect.moveTopLeft(room.topLeft())
    size = max(round(rect.width()), 1), max(round(rect.height()), 1)

    def paint(surface: QPainter) -> None:
        paint_eye_view(surface, QRectF(0, 0, *size), result, card.camera, LIGHT, 1)

    caption = "THE PICTURE TO MATCH" + " (MASK THE HATCHED PART)" * bool(card.masks)
    CAPTION.write(painter, rect.left(), rect.top() - CAPTION.leading, caption)
    painter.drawImage(rect, render_image(*size, 2, paint))
    painter.setPen(pen(style.INK, 0.8))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(rect)
    painter.setBrush(QBrush(QColor(style.INK), Qt.BrushStyle.DiagCrossPattern))
    for mask in card.masks:
        corners = (QPointF(p.real * rect.width(), p.imag * rect.height()) for p in mask)
        painter.drawPolygon(QPolygonF([rect.topLeft() + corner for corner in corners]))


def _paint_facts(painter: QPainter, card: LadderCard, room: Rect) -> None:
    """Paint them from the top of `room`, smaller if they would not fit it."""
    rows = [(f.name, _FACT.wrapped(f.value, room.width - _NAMES)) for f in card.facts]
    shrink = min(room.height / sum(_FACT.leading * len(lines) + 3 for _, lines in rows), 1)
    with saved(painter):
        painter.translate(room.left, room.top)
        painter.scale(shrink, shrink)
        top = 0
        for name, lines in rows:
            _FACT_NAME.write(painter, 0, top, name)
            for line in lines:
                _FACT.write(painter, _NAMES, top, line)
                top += _FACT.leading
            top += 3


def _paint_steps(painter: QPainter, card: LadderCard, room: Rect) -> None:
    left, top = room.left, room.bottom - _TICK
    for step in card.steps:
        painter.setPen(pen(style.INK, 1.2))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRect(QRectF(left, top, _TICK, _TICK))
        TEXT.write(painter, left + _TICK + 5, top, step)
        left += _TICK + TEXT.width(step) + 18
    TEXT.write(painter, left, top, "By")
    painter.setPen(pen(style.INK, 0.6))
    painter.drawLine(QLineF(left + TEXT.width("By") + 4, room.bottom, room.right, room.bottom))
