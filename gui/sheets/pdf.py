"""The installation drawing as a PDF."""

from pathlib import Path

from PySide6.QtCore import QSizeF, Qt
from PySide6.QtGui import QImage, QPageSize, QPainter

from viewfield.gui.canvas.frame import pen, saved
from viewfield.gui.canvas.layers.underlay import prepare_underlays
from viewfield.gui.report.pdf_writer import painting_pdf
from viewfield.gui.sheets import style
from viewfield.gui.sheets.cards import paint_cards
from viewfield.gui.sheets.legend import paint_legend_and_notes
from viewfield.gui.sheets.plan import paint_sheet_plan
from viewfield.gui.sheets.schedule import paint_schedule
from viewfield.gui.sheets.title_block import paint_title_block
from viewfield.model import SceneError
from viewfield.model.formats.files import atomic_write
from viewfield.model.images.logo import prepare_logo
from viewfield.model.progress import Progress, no_progress
from viewfield.model.sheets.paper import PADDING
from viewfield.model.sheets.sheet_set import SheetSet, with_problem_sheets

# Only a plan image depends on this: everything else is drawn as shapes.
_DPI = 200
_MM_PER_INCH = 25.4


def write_drawing(
    sheet_set: SheetSet, path: Path, caption: str = "", progress: Progress = no_progress
) -> None:
    """Write the drawing's sheets. A `caption` says what they show, if not the current design."""
    sheet_set = with_problem_sheets(sheet_set, style.BOLD.wrapped)
    logo, paper = _read_logo(sheet_set.scene.project.logo), sheet_set.paper
    title = f"{sheet_set.scene.name or 'Cameras'}: installation drawing"
    size = QPageSize(QSizeF(paper.height, paper.width), QPageSize.Unit.Millimeter)
    scale = paper.dot * _DPI / _MM_PER_INCH
    with atomic_write(path) as draft:
        prepare_underlays(sheet_set.scene, lambda _: progress(0))
        with painting_pdf(draft, title, size, _DPI, landscape=True) as (writer, painter):
            for index in range(len(sheet_set.sheets)):
                progress(index / len(sheet_set.sheets))
                if index:
                    writer.newPage()
                with saved(painter):
                    painter.scale(scale, scale)
                    _paint_sheet(painter, sheet_set, index, caption, logo)
        progress(1)


def _read_logo(data: bytes) -> QImage | None:
    if not data:
        return None
    try:
        return QImage.fromData(prepare_logo(data))
    except SceneError as error:
        raise SceneError(f"the logo cannot be printed: {error}. Replace or remove it") from None


def _paint_sheet(
    painter: QPainter, sheet_set: SheetSet, index: int, caption: str, logo: QImage | None
) -> None:
    sheet, paper = sheet_set.sheets[index], sheet_set.paper
    if sheet.plan:
        paint_sheet_plan(painter, sheet_set, sheet, sheet.plan)
    if sheet.schedule.rows:
        paint_schedule(painter, sheet, paper.body)
    paint_cards(painter, sheet)
    block_top = paint_title_block(painter, sheet_set, index, caption, logo)
    room = paper.panel._replace(height=block_top - paper.panel.top).inset(PADDING)
    paint_legend_and_notes(painter, sheet_set, sheet, room)
    painter.setBrush(Qt.BrushStyle.NoBrush)
    for rect, width in ((paper.panel, 1.2), (paper.border, 2.4)):
        painter.setPen(pen(style.INK, width))
        painter.drawRect(style.as_qrect(rect))
