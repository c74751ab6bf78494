"""The plan as a picture."""

from pathlib import Path

from PySide6.QtCore import QBuffer
from PySide6.QtGui import QImage, QPainter

from viewfield.gui.canvas.frame import Look
from viewfield.gui.canvas.underlay import prepare_underlays
from viewfield.gui.export.framing import Framing, choose_framing
from viewfield.gui.export.request import ExportRequest
from viewfield.model import Result, SceneError
from viewfield.model.formats.files import atomic_write
from viewfield.model.progress import Progress, part_of


def render_plan(framing: Framing, result: Result, look: Look | None) -> QImage:
    image = QImage(framing.size, QImage.Format.Format_RGB32)
    if image.isNull():
        raise SceneError("there is too little memory for a picture of this size")
    with QPainter(image) as painter:
        framing.paint(painter, result, look)
    return image


def write_png(request: ExportRequest, path: Path, progress: Progress) -> None:
    with atomic_write(path) as draft:
        prepare_underlays(request.scene, part_of(progress, 0, 3))
        image = render_plan(choose_framing(request), request.pictured, request.look)
        progress(2 / 3)
        # Encoded in memory, because Qt would not say why a file cannot be written.
        buffer = QBuffer()
        image.save(buffer, "PNG")  # type: ignore[call-overload]
        draft.write_bytes(buffer.data().data())
        progress(1)
