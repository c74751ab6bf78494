"""Stores a report's pictures in its PDF, without loss and several times faster than Qt does.

Qt has no setting for how hard it compresses. So it is given a tiny placeholder for each picture,
and the pictures are appended to the finished file as an incremental update (ISO 32000-1, 7.5.6),
which gives the placeholders' objects new contents.
"""

import re
import zlib
from collections.abc import Sequence

from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter, QPdfWriter

from viewfield.gui.report.pixels import rgb_bytes

# A placeholder is one row of eight RGB pixels, whose bytes are this mark and a picture's number.
_MARK, _DIGITS = b"Viewfield picture ", 6
_PLACEHOLDER = re.compile(rb"(\d+) 0 obj\s*<<[^>]*?/Width 8\s+/Height 1\s[^>]*>>\s*stream\r?\n")
_TRAILER = re.compile(rb"trailer\s*<<(.*)>>\s*startxref\s+(\d+)", re.DOTALL)
# The usual level takes three times as long, to save a quarter of the size.
_COMPRESSION = 1


class PdfPainter(QPainter):
    """Paints on a PDF, which is not complete until `update_for` has been appended to it."""

    def __init__(self, writer: QPdfWriter) -> None:
        super().__init__(writer)
        self.setRenderHint(QPainter.RenderHint.LosslessImageRendering)
        self._pictures: list[bytes] = []

    def draw_picture(self, rect: QRectF, image: QImage) -> None:
        """Draw an opaque image."""
        pixels = _MARK + b"%0*d" % (_DIGITS, len(self._pictures))
        self.drawImage(rect, QImage(pixels, 8, 1, QImage.Format.Format_RGB888).copy())
        self._pictures.append(_image_object(image))

    def update_for(self, pdf: bytes) -> bytes:
        """What to append to the file that Qt wrote, to put the pictures in place."""
        return _update(pdf, self._pictures) if self._pictures else b""


def _image_object(image: QImage) -> bytes:
    data = zlib.compress(rgb_bytes(image), _COMPRESSION)
    return (
        b"<< /Type /XObject /Subtype /Image /Width %d /Height %d /BitsPerComponent 8"
        b" /ColorSpace /DeviceRGB /Filter /FlateDecode /Length %d >>\nstream\n%b\nendstream"
    ) % (image.width(), image.height(), len(data), data)


def _placeholders(pdf: bytes) -> dict[int, int]:
    """The object number of each placeholder, by the number of its picture."""
    found = {}
    for match in _PLACEHOLDER.finditer(pdf):
        pixels = zlib.decompressobj().decompress(pdf[match.end() : match.end() + 100])
        if pixels.startswith(_MARK):
            found[int(pixels.removeprefix(_MARK))] = int(match[1])
    return found


def _update(pdf: bytes, pictures: Sequence[bytes]) -> bytes:
    numbers, trailer = _placeholders(pdf), _TRAILER.match(pdf, pdf.rfind(b"trailer"))
    if trailer is None or len(numbers) != len(pictures):
        raise RuntimeError("this version of Qt writes PDF files in an unexpected form")
    objects, table = bytearray(), [b"xref\n0 1\n0000000000 65535 f \n"]
    for index, picture in enumerate(pictures):
        table.append(b"%d 1\n%010d 00000 n \n" % (numbers[index], len(pdf) + len(objects)))
        objects += b"%d 0 obj\n%b\nendobj\n" % (numbers[index], picture)
    entries, previous = trailer.groups()
    end = b"trailer\n<<%b/Prev %b\n>>\nstartxref\n%d\n%%%%EOF\n"
    return b"".join([objects, *table, end % (entries, previous, len(pdf) + len(objects))])
