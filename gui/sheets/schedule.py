"""A sheet's rows of the camera schedule."""

from PySide6.QtCore import QLineF, QRectF
from PySide6.QtGui import QColor, QPainter

from viewfield.gui.canvas.frame import pen
from viewfield.gui.sheets import style
from viewfield.gui.sheets.style import BOLD, HEADING, TEXT, one_line
from viewfield.model.reporting.parts import TextTable
from viewfield.model.sheets.paper import ROW_HEIGHT, Rect
from viewfield.model.sheets.sheet_set import Sheet

# In dots: the least and the most space on each side of a column's text.
_MIN_PADDING, _MAX_PADDING = 6, 30


def _column_widths(table: TextTable, room: float) -> list[float]:
    """The width of each column's text. If they do not all fit, the widest are cut down alike."""
    widths = [
        max(BOLD.width(one_line(cell, BOLD, room)) for cell in column)
        for column in zip(table.titles, *table.rows, strict=True)
    ]
    left = room - 2 * _MIN_PADDING * len(widths)
    for done, width in enumerate(sorted(widths)):
        if width > (share := left / (len(widths) - done)):
            return [min(each, share) for each in widths]
        left -= width
    return widths


def paint_schedule(painter: QPainter, sheet: Sheet, body: Rect) -> None:
    table, top = sheet.schedule, sheet.schedule_top
    widths = _column_widths(table, body.width)
    padding = min((body.width - sum(widths)) / len(widths) / 2, _MAX_PADDING)
    total = sum(widths) + 2 * padding * len(widths)
    HEADING.write(painter, body.left, top - 5, sheet.schedule_title)
    for index, row in enumerate([table.titles, *table.rows]):
        top, left = top + ROW_HEIGHT, body.left
        if index and index % 2 == 0:
            painter.fillRect(QRectF(left, top, total, ROW_HEIGHT), QColor(style.STRIPE))
        for column, (cell, width) in enumerate(zip(row, widths, strict=True)):
            face, align = TEXT if index and column else BOLD, float(table.figures[column])
            x = left + padding + align * width
            face.write(painter, x, top + 1, one_line(cell, face, width), align)
            left += width + 2 * padding
    painter.setPen(pen(style.INK, 0.8))
    first, bottom, left = sheet.schedule_top + ROW_HEIGHT, top + ROW_HEIGHT, body.left
    for y in (first, first + ROW_HEIGHT, bottom):
        painter.drawLine(QLineF(left, y, left + total, y))
    painter.setPen(pen(style.GREY, 0.4))
    painter.drawLine(QLineF(left, first, left, bottom))
    for width in widths:
        left += width + 2 * padding
        painter.drawLine(QLineF(left, first, left, bottom))
