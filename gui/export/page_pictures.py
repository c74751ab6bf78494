"""The interactive page's pictures: the parts of the plan that no camera changes, and cameras' views."""

import base64
import io

from PIL import Image
from PySide6.QtCore import QSize, QSizeF, Qt
from PySide6.QtGui import QImage, QPainter

from viewfield.gui.canvas.frame import Layer, Look, PaintOrder
from viewfield.gui.canvas.renderer import frame_for, layers_of, paint_annotations, paint_layers
from viewfield.gui.canvas.viewport import Viewport
from viewfield.gui.export.vector import svg_of
from viewfield.gui.kinds import APPEARANCES
from viewfield.gui.theme import LIGHT, THEMES
from viewfield.gui.view3d.camera_picture import camera_image
from viewfield.model import Camera, Result
from viewfield.model.evaluation.extent import extent_of
from viewfield.model.exporting.page.packing import Json
from viewfield.model.rendering.lens import lens_for

# In pixels: the plan's longer side as it is laid out, and the room round it for notes.
_PLAN_SIDE, _MARGIN = 1200, 200
_UNDERLAY_DENSITY = 2
_MANY_CAMERAS, _PICTURE_SIDE, _SMALL_PICTURE_SIDE = 40, 560, 240
_DRAWN_BY_PAGE = PaintOrder.TARGETS, PaintOrder.SEGMENTS, PaintOrder.CAMERAS


def storey_pictures(result: Result) -> Json:
    """For each theme, the pictures that go `under` and `over` the floor. They all fill `sheet`."""
    box = extent_of(result)
    scale = _PLAN_SIDE / max(box.width, box.height, 2)
    size = (round(max(side, 2) * scale) + 2 * _MARGIN for side in (box.width, box.height))
    viewport = Viewport(*size).fitting(box, (_MARGIN,) * 4)
    pictures = {}
    for name, theme in THEMES.items():
        look = Look(theme=theme, exact=True, guarded_walks=False)
        pictures[name] = {
            "under": _underlays(result, viewport, look, PaintOrder.PHOTOGRAPHS),
            "over": [
                *_underlays(result, viewport, look, PaintOrder.UNDERLAYS),
                _structure(result, viewport, look),
            ],
        }
    return {"box": list(map(float, box)), "sheet": list(map(float, viewport.box)), **pictures}


def camera_picture(result: Result, camera: Camera) -> str:
    side = _SMALL_PICTURE_SIDE if len(result.sightings) > _MANY_CAMERAS else _PICTURE_SIDE
    size = QSizeF(lens_for(camera).aspect, 1).scaled(side, side, Qt.AspectRatioMode.KeepAspectRatio)
    return _webp(camera_image(result, camera, LIGHT, size))


def _underlays(result: Result, viewport: Viewport, look: Look, order: PaintOrder) -> list[str]:
    """A bitmap, since an SVG would hold a photograph uncompressed; or none if it would be blank."""
    if not result.scene.underlays:
        return []
    size = QSize(viewport.width, viewport.height) * _UNDERLAY_DENSITY
    image = QImage(size, QImage.Format.Format_ARGB32_Premultiplied)
    image.fill(0)
    blank = image.copy()
    with QPainter(image) as painter:
        painter.scale(_UNDERLAY_DENSITY, _UNDERLAY_DENSITY)
        layers = (layer for layer in layers_of(APPEARANCES) if layer.order == order)
        paint_layers(frame_for(painter, viewport, result, look, APPEARANCES), layers)
    return [] if image == blank else [_webp(image)]


def _is_structure(layer: Layer) -> bool:
    return layer.order >= PaintOrder.OBSTACLES and layer.order not in _DRAWN_BY_PAGE


def _structure(result: Result, viewport: Viewport, look: Look) -> str:
    def paint(painter: QPainter) -> None:
        frame = frame_for(painter, viewport, result, look, APPEARANCES)
        paint_layers(frame, filter(_is_structure, layers_of(APPEARANCES)))
        paint_annotations(frame)

    return _address(
        "svg+xml", svg_of(QSize(viewport.width, viewport.height), "Plan", paint).encode()
    )


def _webp(image: QImage) -> str:
    image, file = image.convertToFormat(QImage.Format.Format_RGBA8888), io.BytesIO()
    pixels = Image.frombytes("RGBA", (image.width(), image.height()), image.constBits())
    pixels.save(file, "WEBP", quality=80, method=2)
    return _address("webp", file.getvalue())


def _address(kind: str, content: bytes) -> str:
    return f"data:image/{kind};base64,{base64.b64encode(content).decode()}"
