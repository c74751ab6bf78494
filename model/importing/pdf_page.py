"""A page of a PDF as pixels."""

import math
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import TYPE_CHECKING, Any

from viewfield.model.errors import SceneError

if TYPE_CHECKING:
    from PIL.Image import Image

_PIXELS_PER_POINT = 300 / 72
# A small page often holds a large building, so it gets more than 300 dots an inch.
_MIN_SIDE = 7000
_MAX_SIDE = 30_000
_MAX_PIXELS = 80e6
# PDFium is not thread-safe, and a cancelled import may still be running beside the next.
_pdfium_lock = threading.Lock()


def pdf_page_count(data: bytes) -> int:
    with open_pdf(data) as document:
        return len(document)


def render_page(data: bytes, page: int) -> "Image":
    """Render a page, counted from 1, at 300 dots an inch or more, within the limits on size."""
    with open_pdf(data) as document:
        check_page(page, len(document))
        sheet = document[page - 1]
        width, height = sheet.get_size()
        side = max(width, height)
        scale = min(
            max(_PIXELS_PER_POINT, _MIN_SIDE / side),
            _MAX_SIDE / side,
            math.sqrt(_MAX_PIXELS / (width * height)),
        )
        # Smoothing would spread a hairline over two pixels of pale grey.
        with closing(sheet.render(scale=scale, no_smoothpath=True)) as bitmap:
            # Pillow copies a bitmap of three channels, so the picture outlives it.
            return bitmap.to_pil()


def render_preview(data: bytes, page: int, side: int) -> "Image":
    """Render a page, counted from 1, in smooth grey with `side` pixels along its longer side."""
    with open_pdf(data) as document:
        sheet = document[page - 1]
        with closing(sheet.render(scale=side / max(sheet.get_size()), grayscale=True)) as bitmap:
            return bitmap.to_pil().copy()


def check_page(page: int, count: int) -> None:
    if not 1 <= page <= count:
        pages = "only one page" if count == 1 else f"{count:,} pages"
        raise SceneError(f"there is no page {page}: the file has {pages}")


@contextmanager
def open_pdf(data: bytes) -> Iterator[Any]:
    import pypdfium2

    try:
        with _pdfium_lock, closing(pypdfium2.PdfDocument(data)) as document:
            yield document
    except pypdfium2.PdfiumError as error:
        if error.err_code in (pypdfium2.raw.FPDF_ERR_PASSWORD, pypdfium2.raw.FPDF_ERR_SECURITY):
            raise SceneError("the PDF is protected by a password; save a copy without it") from None
        raise SceneError("the PDF is damaged or cut short") from None
