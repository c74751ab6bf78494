"""The plan as SVG."""

import re
from collections.abc import Callable
from functools import partial
from html import escape
from pathlib import Path

import numpy as np
from PySide6.QtCore import QBuffer, QPoint, QRect, QRectF, QSize
from PySide6.QtGui import QColor, QFont, QFontInfo, QImage, QPainter
from PySide6.QtSvg import QSvgGenerator

from viewfield.gui.canvas.frame import saved
from viewfield.gui.canvas.layers.underlay import prepare_underlays
from viewfield.gui.canvas.paths import polylines
from viewfield.gui.export.framing import choose_framing
from viewfield.gui.export.request import ExportRequest
from viewfield.model.exporting.features import run_rings
from viewfield.model.exporting.text import xml_safe
from viewfield.model.formats.files import atomic_write
from viewfield.model.progress import Progress, part_of


class _VectorPainter(QPainter):
    """Draws the floor's blocks as shapes. As a picture, most viewers would blur them."""

    def drawImage(self, rect: QRectF, image: QImage) -> None:  # type: ignore[override]
        if self.testRenderHint(QPainter.RenderHint.SmoothPixmapTransform):
            super().drawImage(rect, image)
            return
        pixels = np.frombuffer(image.constBits(), np.uint32).reshape(image.height(), -1)
        with saved(self):
            self.translate(rect.topLeft())
            self.scale(rect.width() / image.width(), rect.height() / image.height())
            for colour in np.unique(pixels[pixels != 0]).tolist():
                self.fillPath(polylines(run_rings(pixels == colour)), QColor.fromRgba(colour))


def _with_known_fonts(svg: str) -> str:
    """Replace Qt's alias for the system font, for which a browser would use a serif."""
    families = escape(f"'{QFontInfo(QFont()).family()}', Verdana, sans-serif")
    return re.sub(r'(<[^<>]* font-family=")[^"]*', lambda tag: tag[1] + families, svg)


def svg_of(size: QSize, title: str, paint: Callable[[QPainter], None]) -> str:
    buffer, generator = QBuffer(), QSvgGenerator()
    generator.setOutputDevice(buffer)
    # Words are measured for the screen's resolution, and must be drawn to match.
    generator.setResolution(QImage(1, 1, QImage.Format.Format_RGB32).logicalDpiY())
    generator.setSize(size)
    generator.setViewBox(QRect(QPoint(), size))
    generator.setTitle(title)
    generator.setDescription("Camera coverage, drawn by Viewfield")
    with _VectorPainter(generator) as painter:
        paint(painter)
    return _with_known_fonts(xml_safe(bytes(buffer.data().data()).decode("utf-8", "replace")))


def write_svg(request: ExportRequest, path: Path, progress: Progress) -> None:
    framing = choose_framing(request)
    with atomic_write(path) as draft:
        prepare_underlays(request.scene, part_of(progress, 0, 3))
        paint = partial(framing.paint, result=request.pictured, look=request.look)
        draft.write_text(
            svg_of(framing.size, request.scene.name or "Plan", paint), encoding="utf-8"
        )
        progress(1)
