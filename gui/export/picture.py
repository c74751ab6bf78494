"""The plan, or the 3D overview, as a picture."""

from pathlib import Path

from PySide6.QtCore import QBuffer
from PySide6.QtGui import QImage, QPainter

from viewfield.gui.canvas.frame import Look
from viewfield.gui.canvas.layers.underlay import prepare_underlays
from viewfield.gui.export.framing import Framing, choose_framing
from viewfield.gui.export.request import ExportRequest
from viewfield.gui.kinds import APPEARANCES
from viewfield.gui.view3d.overview_picture import OverviewPicture
from viewfield.model import Result, SceneError
from viewfield.model.formats.files import atomic_write
from viewfield.model.progress import Progress, part_of


def _blank_image(framing: Framing) -> QImage:
    image = QImage(framing.size, QImage.Format.Format_RGB32)
    if image.isNull():
        raise SceneError("there is too little memory for a picture of this size")
    return image


def render_plan(framing: Framing, result: Result, look: Look | None) -> QImage:
    image = _blank_image(framing)
    with QPainter(image) as painter:
        framing.paint(painter, result, look)
    return image


def render_overview(framing: Framing, request: ExportRequest) -> QImage:
    picture = OverviewPicture(request.pictured, request.look or Look(), APPEARANCES)
    size = framing.viewport.width, framing.viewport.height
    orbit = (
        request.orbit
        if request.view and request.orbit
        else picture.model.whole(size, request.orbit)
    )
    image = _blank_image(framing)
    with QPainter(image) as painter:
        painter.scale(framing.density, framing.density)
        picture.paint_scene(painter, orbit, size)
        picture.paint_captions(painter, orbit, size, framing.caption)
    return image


def write_png(request: ExportRequest, path: Path, progress: Progress) -> None:
    with atomic_write(path) as draft:
        prepare_underlays(request.scene, part_of(progress, 0, 3))
        framing = choose_framing(request)
        if request.orbit:
            image = render_overview(framing, request)
        else:
            image = render_plan(framing, request.pictured, request.look)
        progress(2 / 3)
        # Encoded in memory, because Qt would not say why a file cannot be written.
        buffer = QBuffer()
        image.save(buffer, "PNG")  # type: ignore[call-overload]
        draft.write_bytes(buffer.data().data())
        progress(1)
