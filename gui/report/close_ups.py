"""A row of the report's faces and number plates, each beside its words."""

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from viewfield.gui.report.text_styles import TextStyle
from viewfield.gui.theme import LIGHT
from viewfield.gui.view3d.close_ups import paint_close_up
from viewfield.model.rendering.sensor import WINDOWS
from viewfield.model.reporting.parts import CloseUps

HEIGHT = 112
_WIDEST, _GAP, _MOST_TITLE_LINES = 96, 7, 2
_TITLE, _LINE = TextStyle(11, True), TextStyle(10, colour=LIGHT.muted)


def paint_close_ups(painter: QPainter, row: CloseUps, width: int) -> None:
    column = width / row.MOST
    for number, each in enumerate(row.pictures):
        wide, tall = WINDOWS[each.specimen]
        scale = min(_WIDEST / wide, (HEIGHT - 4) / tall)
        rect = QRectF(number * column, 0, wide * scale, tall * scale)
        paint_close_up(painter, rect, each.specimen, each.shot, LIGHT, "Not met")
        room, top = column - rect.width() - 2 * _GAP, 0
        lines = [(_TITLE, line) for line in _TITLE.wrapped(each.title, room)[:_MOST_TITLE_LINES]]
        lines += [(_LINE, line) for text in each.lines for line in _LINE.wrapped(text, room)[:2]]
        for style, line in lines[: HEIGHT // _LINE.leading]:
            style.write(painter, rect.right() + _GAP, top, line)
            top += style.leading
