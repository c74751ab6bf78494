"""Pictures that are appended to a PDF, read back by PDFium."""

import re

import numpy as np
import pypdfium2 as pdfium
from PySide6.QtCore import QBuffer, QRectF
from PySide6.QtGui import QImage, QPdfWriter

from viewfield.gui.report.pdf_images import PdfPainter


def test_every_picture_comes_back_exactly_and_in_its_place(qapp):
    rng = np.random.default_rng(0)
    # Some rows need padding, and the last picture has the size of a placeholder.
    sizes = (5, 7), (40, 33), (5, 7), (1, 8)
    pictures = [rng.integers(0, 256, (*size, 3), np.uint8) for size in sizes]
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    with (painter := PdfPainter(writer)):
        for number, pixels in enumerate(pictures):
            if number:
                writer.newPage()
            rows, columns, _ = pixels.shape
            image = QImage(pixels.data, columns, rows, 3 * columns, QImage.Format.Format_RGB888)
            draw = painter.drawImage if number == 3 else painter.draw_picture
            draw(QRectF(0, 0, 1200, 600), image)
    pdf = bytes(buffer.data().data())
    pdf += painter.update_for(pdf)

    for page, pixels in zip(pdfium.PdfDocument(pdf), pictures, strict=True):
        (image,) = page.get_objects([pdfium.raw.FPDF_PAGEOBJ_IMAGE])
        left, bottom, right, top = image.get_bounds()
        assert (round(right - left), round(top - bottom)) == (72, 36)
        assert np.array_equal(image.get_bitmap().to_pil().convert("RGB"), pixels)
    # Readers mend a wrong table of offsets silently, so it is checked here.
    table = pdf[int(pdf.split()[-2]) :]
    entries = re.findall(rb"(\d+) 1\n(\d{10}) 00000 n", table)
    assert table.startswith(b"xref") and len(entries) == 3
    assert all(pdf.startswith(number + b" 0 obj", int(offset)) for number, offset in entries)
