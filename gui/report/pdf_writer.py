"""How the report and the installation drawing make a PDF."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import QBuffer, QMarginsF
from PySide6.QtGui import QPageLayout, QPageSize, QPainter, QPdfWriter

from viewfield.model.wording import legible


@contextmanager
def painting_pdf(
    path: Path, title: str, paper: QPageSize, dpi: int, landscape: bool = False
) -> Iterator[tuple[QPdfWriter, QPainter]]:
    """Pages with no margins, and their painter. The file is written when the block ends."""
    # Made in memory, because Qt would not say why a file cannot be written.
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setPageSize(paper)
    if landscape:
        writer.setPageOrientation(QPageLayout.Orientation.Landscape)
    writer.setPageMargins(QMarginsF())
    writer.setResolution(dpi)
    writer.setTitle(legible(title))
    writer.setCreator("Viewfield")
    with QPainter(writer) as painter:
        hint = QPainter.RenderHint
        painter.setRenderHints(hint.Antialiasing | hint.LosslessImageRendering)
        yield writer, painter
    path.write_bytes(buffer.data().data())
