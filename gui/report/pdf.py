"""The report as a PDF."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QFontMetricsF, QPageSize, QPainter, QPdfWriter

from viewfield.gui.canvas.frame import saved
from viewfield.gui.canvas.layers.underlay import prepare_underlays
from viewfield.gui.report.pdf_parts import cover_strips, front_strips, section_strips
from viewfield.gui.report.pdf_writer import painting_pdf
from viewfield.gui.report.strips import Strip, paginate
from viewfield.gui.report.text_styles import SMALL
from viewfield.model import Scene, SceneError
from viewfield.model.formats.files import atomic_write
from viewfield.model.progress import Progress, no_progress, part_of
from viewfield.model.reporting.contents import USUAL_CONTENTS, Contents
from viewfield.model.reporting.parts import Report
from viewfield.model.reporting.report import build_report
from viewfield.model.reporting.revisions import build_comparison
from viewfield.model.wording import legible

_PAGE_SIZES = {"A4": QPageSize.PageSizeId.A4, "Letter": QPageSize.PageSizeId.Letter}
_DPI, _MARGIN, _FOOTER_HEIGHT = 96, 56, 68


def write_pdf(
    scene: Scene,
    path: Path,
    *,
    paper: str = "A4",
    time: float = 0.0,
    caption: str = "",
    contents: Contents = USUAL_CONTENTS,
    progress: Progress = no_progress,
) -> None:
    if paper not in _PAGE_SIZES:
        raise SceneError(f'paper: expected {" or ".join(_PAGE_SIZES)}, got "{paper}"')
    with atomic_write(path) as draft:
        prepare_underlays(scene, lambda _: progress(0))
        report = build_report(scene, time, part_of(progress, 0, 2), caption, contents)
        size = QPageSize(_PAGE_SIZES[paper])
        with painting_pdf(draft, report.running_title, size, _DPI) as (writer, painter):
            _write_pages(writer, painter, report, part_of(progress, 1, 2))


def write_comparison(
    before: Scene, after: Scene, earlier: str, path: Path, progress: Progress
) -> None:
    """Write the page on what has changed since `before`, which is called `earlier`."""
    with atomic_write(path) as draft:
        prepare_underlays(after, lambda _: progress(0))
        report = build_comparison(before, after, earlier, part_of(progress, 0, 2))
        size = QPageSize(_PAGE_SIZES["A4" if after.units.lengths == "m" else "Letter"])
        with painting_pdf(draft, report.running_title, size, _DPI) as (writer, painter):
            _write_pages(writer, painter, report, part_of(progress, 1, 2))


def _write_pages(writer: QPdfWriter, painter: QPainter, report: Report, progress: Progress) -> None:
    width, height = writer.width() - 2 * _MARGIN, writer.height() - _MARGIN - _FOOTER_HEIGHT
    body = []
    for section in report.sections:
        progress(0)
        body += section_strips(section, width, height)
    cover = report.cover
    pages = paginate(cover_strips(report, cover, width, height), height) if cover else []
    pages += paginate(front_strips(report, width, height), height)
    pages += paginate(body, height) if body else []
    painter.translate(_MARGIN, _MARGIN)
    for done, page in enumerate(pages):
        if done:
            writer.newPage()
        _paint_page(painter, page, part_of(progress, done, len(pages)))
        if cover and not done:
            continue
        title = QFontMetricsF(SMALL.font).elidedText(
            " ".join(legible(report.running_title).split()),
            Qt.TextElideMode.ElideMiddle,
            width - 120,
        )
        SMALL.write(painter, 0, height + 20, title)
        SMALL.write(painter, width, height + 20, f"Page {done + 1} of {len(pages)}", 1)


def _paint_page(painter: QPainter, strips: list[Strip], progress: Progress) -> None:
    top = 0.0
    for done, strip in enumerate(strips):
        if strip.paint:
            progress(done / len(strips))
            with saved(painter):
                painter.translate(0, top)
                strip.paint(painter)
        top += strip.height
