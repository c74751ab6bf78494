"""Tables for the PDF: cells wrap, rows stay whole, and the heading repeats on each page."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter

from viewfield.gui.report.strips import Strip, gap, keep_with_next, side_by_side, total_height
from viewfield.gui.report.text_styles import CELL, TextStyle
from viewfield.gui.theme import LIGHT
from viewfield.model.reporting.parts import TextTable

_TITLE, _ALARM = TextStyle(10, True, LIGHT.muted), CELL._replace(colour=LIGHT.bad)
_TOTAL = CELL._replace(bold=True)
_GUTTER, _PADDING = 14, 4
# A table less tall than this stays on one page.
_MAX_UNBROKEN_HEIGHT = 200


def table_strips(table: TextTable, width: int) -> list[Strip]:
    widths = _column_widths(table, width)
    gutter = (width - sum(widths)) / max(len(widths) - 1, 1)

    def row(cells: Sequence[str], style: TextStyle, rule: str) -> list[Strip]:
        columns, left = [], 0.0
        for cell, room, figure in zip(cells, widths, table.figures, strict=True):
            write = partial(style.write, x=left + room * figure, top=0, align=figure)
            wrapped = style.wrapped(cell, room)
            columns.append([Strip(style.leading, partial(write, line=line)) for line in wrapped])
            left += room + gutter

        def underline(painter: QPainter) -> None:
            painter.fillRect(QRectF(0, _PADDING - 0.7, width, 0.7), QColor(rule))

        return [
            *keep_with_next([gap(_PADDING), *side_by_side(columns)]),
            Strip(_PADDING, underline),
        ]

    heading = keep_with_next(row(table.titles, _TITLE, LIGHT.text))
    strips = list(heading)
    for number, cells in enumerate(table.rows):
        style = _ALARM if number in table.highlighted_rows else CELL
        is_total = table.has_total and number == len(table.rows) - 1
        own = row(cells, _TOTAL, LIGHT.text) if is_total else row(cells, style, LIGHT.line)
        # Neither the first row nor the last is left alone on a page.
        would_stand_alone = number in (0, len(table.rows) - 2) and len(table.rows) > 1
        strips += [
            replace(strip, heading=heading)
            for strip in (keep_with_next(own) if would_stand_alone else own)
        ]
    return (
        [*keep_with_next(strips[:-1]), strips[-1]]
        if total_height(strips) < _MAX_UNBROKEN_HEIGHT
        else strips
    )


def _column_widths(table: TextTable, width: int) -> list[float]:
    """Share the width among the columns. When it is short, titles wrap first, then the widest
    columns.
    """
    room: float = width - _GUTTER * (len(table.titles) - 1)
    style = _TOTAL if table.has_total else CELL
    cells = [max(map(style.width, column)) for column in zip(*table.rows, strict=True)]
    wanted = [
        max(own, _TITLE.width(title)) + 1 for own, title in zip(cells, table.titles, strict=True)
    ]
    if sum(wanted) <= room:
        return [own + (room - sum(wanted)) / len(wanted) / 2 for own in wanted]
    words = (max(map(_TITLE.width, title.split()), default=0) for title in table.titles)
    wanted = [max(pair) + 1 for pair in zip(cells, words, strict=True)]
    widths = list(wanted)
    for done, column in enumerate(sorted(range(len(wanted)), key=wanted.__getitem__)):
        widths[column] = min(wanted[column], room / (len(wanted) - done))
        room -= widths[column]
    return [own + room / len(widths) for own in widths]
