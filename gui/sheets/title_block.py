"""The title block, at the foot of a sheet's panel."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QLineF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QImage, QPainter

from viewfield.gui.canvas.frame import pen
from viewfield.gui.report.text_styles import TextStyle
from viewfield.gui.sheets import style
from viewfield.gui.sheets.style import BOLD, CAPTION, HEADING, NOTE, TEXT, as_qrect, one_line
from viewfield.model.scene.layouts import layout_caption
from viewfield.model.sheets.paper import PANEL_WIDTH, Rect
from viewfield.model.sheets.sheet_set import SheetSet
from viewfield.model.units import LENGTH
from viewfield.model.wording import NOTHING

# In dots.
_PADDING, _LOGO_HEIGHT, _BAR_HEIGHT = 8, 46, 46
_MAX_LINES = 3


class _Cell(NamedTuple):
    """`share` is of the block's width. `paint` is given the room within the cell's rules."""

    share: float
    height: float
    paint: Callable[[QPainter, Rect], None]


def _text_cell(caption: str, *texts: tuple[str, TextStyle], share: float = 1) -> _Cell:
    width, lines = share * PANEL_WIDTH - 2 * _PADDING, [(caption.upper(), CAPTION)]
    for text, face in texts:
        wrapped = face.wrapped(text, width) if text.strip() else []
        if rest := wrapped[_MAX_LINES - 1 :]:
            wrapped[_MAX_LINES - 1 :] = [one_line(" ".join(rest), face, width)]
        lines += [(line, face) for line in wrapped]
    if not lines[1:]:
        lines.append((NOTHING, TEXT))

    def paint(painter: QPainter, room: Rect) -> None:
        top = room.top - _PADDING / 2
        for line, face in lines:
            face.write(painter, room.left, top, line)
            top += face.leading

    return _Cell(share, sum(face.leading for _, face in lines) + _PADDING, paint)


def _paint_logo(logo: QImage, painter: QPainter, room: Rect) -> None:
    size = QSizeF(logo.size()).scaled(room.width, room.height, Qt.AspectRatioMode.KeepAspectRatio)
    painter.drawImage(QRectF(as_qrect(room).topLeft(), size), logo)


def _paint_scale_bar(sheet_set: SheetSet, painter: QPainter, room: Rect) -> None:
    units, left = sheet_set.scene.units, room.left + 4
    step, count = sheet_set.scale_bar(room.width - 36)
    length = step * sheet_set.dots_per_metre
    for index in range(count):
        painter.setPen(pen(style.INK, 0.6))
        painter.setBrush(QColor(style.WHITE if index % 2 else style.INK))
        painter.drawRect(QRectF(left + index * length, room.top + 4, length, 7))
    for index in range(count + 1):
        number = units.number(index * step, LENGTH, 3, trim=True)
        NOTE.write(painter, left + index * length, room.top + 14, number, 0.5)
    NOTE.write(painter, left + count * length + 6, room.top, units.symbol(LENGTH))


def _rows(sheet_set: SheetSet, index: int, caption: str, logo: QImage | None) -> list[list[_Cell]]:
    scene, project, sheet = sheet_set.scene, sheet_set.scene.project, sheet_set.sheets[index]
    rows = []
    if caption:
        rows.append([_text_cell("Shows", (caption, BOLD))])
    if logo:
        rows.append([_Cell(1, _LOGO_HEIGHT + 2 * _PADDING, partial(_paint_logo, logo))])
    subject = "Camera installation" if sheet.plan else sheet.schedule_title
    cameras = sheet.result.scene.cameras
    if sheet.plan and not sheet.schedule.rows and any(camera.enabled for camera in cameras):
        subject += f". Schedule on sheet {index + 2}."
    rows += [
        [_text_cell("Installer", (project.installer, BOLD), (project.contact, NOTE))],
        [_text_cell("Client", (project.client, BOLD), (project.address, NOTE))],
        [_text_cell("Project", (scene.name, HEADING), (layout_caption(scene), NOTE))],
        [_text_cell("Drawing", (sheet.title, HEADING), (subject, NOTE))],
    ]
    if sheet.plan:
        advice = "Print at 100% (actual size), not fitted to the page."
        rows.append([_text_cell("Scale", (sheet_set.scale_words, HEADING), (advice, NOTE))])
        rows.append([_Cell(1, _BAR_HEIGHT, partial(_paint_scale_bar, sheet_set))])
    last = [
        _text_cell("Date", (project.printed_date, TEXT), share=0.46),
        _text_cell("Revision", (project.revision, TEXT), share=0.26),
        _text_cell("Sheet", (f"{index + 1} of {len(sheet_set.sheets)}", BOLD), share=0.28),
    ]
    return [*rows, last]


def paint_title_block(
    painter: QPainter, sheet_set: SheetSet, index: int, caption: str, logo: QImage | None
) -> float:
    """Paint the block of the sheet with this index, and return where its top is."""
    panel = sheet_set.paper.panel
    top = panel.bottom
    for row in reversed(_rows(sheet_set, index, caption, logo)):
        height, left = max(cell.height for cell in row), panel.left
        top -= height
        for cell in row:
            place = Rect(left, top, cell.share * panel.width, height)
            painter.setPen(pen(style.INK, 0.8))
            painter.drawLine(QLineF(left, top, place.right, top))
            painter.drawLine(QLineF(left, top, left, place.bottom))
            cell.paint(painter, place.inset(_PADDING))
            left = place.right
    return top
