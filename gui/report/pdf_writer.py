"""A PDF writer whose pictures are compressed by an `Encoder`, and not by Qt.

Qt is given a small placeholder for each. The pictures take their places through an incremental
update (ISO 32000, 7.5.6), which adds to the end of a file and changes nothing before it.
"""

import re
from concurrent.futures import Future
from typing import NamedTuple

from PySide6.QtCore import QBuffer, QSize
from PySide6.QtGui import QImage, QPdfWriter

from viewfield.gui.report.encoding import Encoder, as_deflated_rgb, as_jpeg

# Placeholders are known by their size. No logo is kept so wide.
_PLACEHOLDER_SIZE = 1021, 1
_PLACEHOLDER = re.compile(
    rb"\n(\d+) 0 obj\s*<<\s*/Type /XObject\s+/Subtype /Image\s+/Width %d\s+/Height %d\s"
    % _PLACEHOLDER_SIZE
)
_TRAILER = re.compile(rb"trailer\s*<<(.*)>>\s*startxref\s+(\d+)", re.DOTALL)
_IMAGE = (
    b"%d 0 obj\n<< /Type /XObject /Subtype /Image /Width %d /Height %d /BitsPerComponent 8"
    b" /ColorSpace /DeviceRGB /Filter /%s /Length %d >>\nstream\n%s\nendstream\nendobj\n"
)


class _Picture(NamedTuple):
    size: QSize
    filter_name: bytes
    data: Future[bytes]


class PdfWriter(QPdfWriter):
    """It writes to memory, because Qt would not say why a file cannot be written."""

    def __init__(self, encoder: Encoder) -> None:
        self._buffer = QBuffer()
        self._buffer.open(QBuffer.OpenModeFlag.WriteOnly)
        super().__init__(self._buffer)
        self._encoder = encoder
        self._pictures: list[_Picture] = []

    def placeholder_for(self, image: QImage, lossless: bool) -> QImage:
        """What to draw, once and at once, in place of an opaque image."""
        encode, name = (as_deflated_rgb, b"FlateDecode") if lossless else (as_jpeg, b"DCTDecode")
        self._pictures.append(_Picture(image.size(), name, self._encoder.start(encode, image)))
        placeholder = QImage(*_PLACEHOLDER_SIZE, QImage.Format.Format_RGB32)
        placeholder.fill("white")
        return placeholder

    def finished_file(self) -> bytes:
        """The whole file, once its painter has ended."""
        file = bytearray(self._buffer.data().data())
        ((trailer, earlier_table),) = _TRAILER.findall(file, file.rindex(b"trailer"))
        table = b"xref\n0 1\n0000000000 65535 f \n"
        numbers = map(int, _PLACEHOLDER.findall(file))
        for number, (size, filter_name, future) in zip(numbers, self._pictures, strict=True):
            table += b"%d 1\n%010d 00000 n \n" % (number, len(file))
            data = future.result()
            file += _IMAGE % (number, size.width(), size.height(), filter_name, len(data), data)
        end = b"trailer\n<<%s/Prev %s\n>>\nstartxref\n%d\n%%%%EOF\n"
        return bytes(file + table + end % (trailer, earlier_table, len(file)))
