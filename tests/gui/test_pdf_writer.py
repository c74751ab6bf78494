"""Pictures take their placeholders' places in a PDF, for a strict reader too."""

import re

import numpy as np
import pypdfium2
import pytest
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QImage, QPainter

from viewfield.gui.report.encoding import Encoder
from viewfield.gui.report.pdf_writer import PdfWriter

COLOURS = [(200, 30, 10), (10, 160, 40), (20, 40, 220)] * 7


def filled(width, colour):
    image = QImage(width, 20, QImage.Format.Format_RGB32)
    image.fill(QColor(*colour))
    return image


def written(colours):
    with Encoder() as encoder:
        writer = PdfWriter(encoder)
        with QPainter(writer) as painter:
            painter.drawImage(0, 0, filled(5, (0, 0, 0)))
            for number, colour in enumerate(colours):
                writer.newPage()
                placeholder = writer.placeholder_for(filled(31 + number, colour), number % 2 == 0)
                painter.drawImage(QRectF(0, 0, writer.width(), writer.height()), placeholder)
        return writer.finished_file()


def test_each_picture_is_on_its_own_page_at_its_own_size(qapp):
    _, *pages = pypdfium2.PdfDocument(written(COLOURS))
    for number, (page, colour) in enumerate(zip(pages, COLOURS, strict=True)):
        (image,) = page.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_IMAGE])
        assert image.get_px_size() == (31 + number, 20)
        shown = np.array(page.render(scale=0.1).to_pil().convert("RGB"))[40, 30]
        assert shown.tolist() == pytest.approx(colour, abs=2 * (number % 2))


@pytest.mark.parametrize("count", [0, 3])
def test_the_last_table_points_at_its_objects_and_at_the_table_before(qapp, count):
    file = written(COLOURS[:count])
    table = file[int(re.findall(rb"startxref\n(\d+)", file)[-1]) :]
    entries = re.findall(rb"(\d+) 1\n(\d{10}) 00000 n \n", table)
    assert table.startswith(b"xref\n") and len(entries) == count
    assert all(file[int(offset) :].startswith(number + b" 0 obj") for number, offset in entries)
    assert file[int(re.findall(rb"/Prev (\d+)", table)[0]) :].startswith(b"xref\n0 ")
