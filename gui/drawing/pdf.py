"""The installation drawing as a PDF."""

from pathlib import Path

from PySide6.QtCore import QBuffer, QMarginsF, QSizeF, Qt
from PySide6.QtGui import QImage, QPageLayout, QPageSize, QPainter, QPdfWriter

from viewfield.gui.canvas.frame import pen, saved
from viewfield.gui.canvas.underlay import prepare_underlays
from viewfield.gui.drawing import style
from viewfield.gui.drawing.legend import paint_legend_and_notes
from viewfield.gui.drawing.plan import paint_sheet_plan
from viewfield.gui.drawing.schedule import paint_schedule
from viewfield.gui.drawing.title_block import paint_title_block
from viewfield.model import SceneError
from viewfield.model.drawing.paper import PADDING
from viewfield.model.drawing.sheets import Drawing
from viewfield.model.formats.files import atomic_write
from viewfield.model.importing.logo import prepare_logo
from viewfield.model.progress import Progress, no_progress
from viewfield.model.wording import legible

# Only a plan image depends on this: everything else is drawn as shapes.
_DPI = 200
_MM_PER_INCH = 25.4


def write_drawing(
    drawing: Drawing, path: Path, caption: str = "", progress: Progress = no_progress
) -> None:
    """Write the drawing's sheets. A `caption` says what they show, if not the current design."""
    logo = _read_logo(drawing.scene.project.logo)
    with atomic_write(path) as draft:
        prepare_underlays(drawing.scene, lambda _: progress(0))
        # Made in memory, because Qt would not say why a file cannot be written.
        buffer = QBuffer()
        buffer.open(QBuffer.OpenModeFlag.WriteOnly)
        writer = _writer(buffer, drawing)
        with QPainter(writer) as painter:
            hint, scale = QPainter.RenderHint, drawing.paper.dot * _DPI / _MM_PER_INCH
            painter.setRenderHints(hint.Antialiasing | hint.LosslessImageRendering)
            for index in range(len(drawing.sheets)):
                progress(index / len(drawing.sheets))
                if index:
                    writer.newPage()
                with saved(painter):
                    painter.scale(scale, scale)
                    _paint_sheet(painter, drawing, index, caption, logo)
        draft.write_bytes(bytes(buffer.data().data()))
        progress(1)


def _read_logo(data: bytes) -> QImage | None:
    if not data:
        return None
    try:
        return QImage.fromData(prepare_logo(data))
    except SceneError as error:
        raise SceneError(f"the logo cannot be printed: {error}. Replace or remove it") from None


def _writer(buffer: QBuffer, drawing: Drawing) -> QPdfWriter:
    writer, paper = QPdfWriter(buffer), drawing.paper
    writer.setPageSize(QPageSize(QSizeF(paper.height, paper.width), QPageSize.Unit.Millimeter))
    writer.setPageOrientation(QPageLayout.Orientation.Landscape)
    writer.setPageMargins(QMarginsF())
    writer.setResolution(_DPI)
    writer.setTitle(legible(f"{drawing.scene.name or 'Cameras'}: installation drawing"))
    writer.setCreator("Viewfield")
    return writer


def _paint_sheet(
    painter: QPainter, drawing: Drawing, index: int, caption: str, logo: QImage | None
) -> None:
    sheet, paper = drawing.sheets[index], drawing.paper
    if sheet.plan:
        paint_sheet_plan(painter, drawing, sheet, sheet.plan)
    if sheet.schedule.rows:
        paint_schedule(painter, sheet, paper.body)
    block_top = paint_title_block(painter, drawing, index, caption, logo)
    room = paper.panel._replace(height=block_top - paper.panel.top).inset(PADDING)
    paint_legend_and_notes(painter, sheet, drawing.notes, room)
    painter.setBrush(Qt.BrushStyle.NoBrush)
    for rect, width in ((paper.panel, 1.2), (paper.border, 2.4)):
        painter.setPen(pen(style.INK, width))
        painter.drawRect(style.as_qrect(rect))
