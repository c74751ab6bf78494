"""Tables for the PDF: cells wrap, rows stay whole, and the heading repeats on each page."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter

from viewfield.gui.report.lettering import CELL, Style
from viewfield.gui.report.strips import Strip, beside, gap, height_of, tied
from viewfield.gui.theme import LIGHT
from viewfield.model.reporting.parts import Listing

_TITLE, _ALARM = Style(10, True, LIGHT.muted), CELL._replace(colour=LIGHT.bad)
_GUTTER, _PAD = 14, 4
# A table less tall than this stays on one page.
_SHORT = 330


def table_strips(table: Listing, width: int) -> list[Strip]:
    widths = _widths(table, width)
    gutter = (width - sum(widths)) / max(len(widths) - 1, 1)

    def row(cells: Sequence[str], style: Style, rule: str) -> list[Strip]:
        columns, left = [], 0.0
        for cell, room, figure in zip(cells, widths, table.figures, strict=True):
            write = partial(style.write, x=left + room * figure, top=0, align=figure)
            wrapped = style.wrapped(cell, room)
            columns.append([Strip(style.leading, partial(write, line=line)) for line in wrapped])
            left += room + gutter

        def underline(painter: QPainter) -> None:
            painter.fillRect(QRectF(0, _PAD - 0.7, width, 0.7), QColor(rule))

        return [*tied([gap(_PAD), *beside(columns)]), Strip(_PAD, underline)]

    heading = tied(row(table.titles, _TITLE, LIGHT.text))
    strips = list(heading)
    for number, cells in enumerate(table.rows):
        own = row(cells, _ALARM if number in table.alarms else CELL, LIGHT.line)
        # Neither the first row nor the last is left alone on a page.
        lonely = number in (0, len(table.rows) - 2) and len(table.rows) > 1
        strips += [replace(strip, heading=heading) for strip in (tied(own) if lonely else own)]
    return [*tied(strips[:-1]), strips[-1]] if height_of(strips) < _SHORT else strips


def _widths(table: Listing, width: int) -> list[float]:
    """When room is short, titles wrap first, and then the widest columns."""
    room: float = width - _GUTTER * (len(table.titles) - 1)
    cells = [max(map(CELL.width, column)) for column in zip(*table.rows, strict=True)]
    wanted = [max(own, _TITLE.width(t)) + 1 for own, t in zip(cells, table.titles, strict=True)]
    if sum(wanted) <= room:
        return [own + (room - sum(wanted)) / len(wanted) / 2 for own in wanted]
    words = (max(map(_TITLE.width, title.split()), default=0) for title in table.titles)
    wanted = [max(pair) + 1 for pair in zip(cells, words, strict=True)]
    widths = list(wanted)
    for done, column in enumerate(sorted(range(len(wanted)), key=wanted.__getitem__)):
        widths[column] = min(wanted[column], room / (len(wanted) - done))
        room -= widths[column]
    return [own + room / len(widths) for own in widths]
