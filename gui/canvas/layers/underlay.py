"""Plans and photographs to draw on. Neither hides the floor's colours, nor changes their hues."""

import threading
from collections.abc import Iterator
from typing import TYPE_CHECKING

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QImage, QPainter, QPolygonF

from viewfield.gui.canvas.frame import DASHED, Frame, pen, saved
from viewfield.gui.canvas.layers.underlay_sources import Patch, PatchRequest, Raster, Vector
from viewfield.gui.theme import LIGHT
from viewfield.model import Scene, SceneError
from viewfield.model.images.ink import Style
from viewfield.model.images.picture import header_of
from viewfield.model.progress import Progress, no_progress
from viewfield.model.scene import Underlay

if TYPE_CHECKING:
    from PIL.Image import Image

# None stands for a damaged picture.
_sources: dict[bytes, Raster | Vector | None] = {}
_sources_lock = threading.Lock()


def prepare_underlays(scene: Scene, progress: Progress) -> None:
    """Decode the scene's pictures now, so that the first frame need not."""
    count = len(scene.underlays)
    for done, underlay in enumerate(scene.underlays):
        decoded_picture(
            scene,
            underlay.image,
            lambda share, done=done: progress((done + share) / count),  # type: ignore[misc]
        )


def decoded_pixels(underlay: Underlay) -> "Image | None":
    """An underlay's bitmap, if it is in memory already. The caller must not change it."""
    with _sources_lock:
        source = _sources.get(underlay.image)
    return source.pixels if isinstance(source, Raster) else None


def paint_photographs(frame: Frame) -> None:
    """Paint photographs of the ground. They lie under the floor, whose colours they would change."""
    for underlay, source in _sources_in(frame):
        if source and source.is_photograph:
            _paint_source(frame, underlay, source, "photograph")


def paint_underlays(frame: Frame) -> None:
    """Paint what lies over the floor: the ink of plans, and the light and shade of photographs."""
    for underlay, source in _sources_in(frame):
        if source is None:
            _paint_crossed_box(frame, underlay)
        else:
            ink: Style = "dark ink" if frame.theme.name == LIGHT.name else "light ink"
            _paint_source(frame, underlay, source, "relief" if source.is_photograph else ink)


def _sources_in(frame: Frame) -> Iterator[tuple[Underlay, Raster | Vector | None]]:
    scene = frame.result.scene
    for underlay in frame.visible(scene.underlays):
        yield underlay, decoded_picture(scene, underlay.image, no_progress)


def _paint_source(frame: Frame, underlay: Underlay, source: Raster | Vector, style: Style) -> None:
    scale = frame.viewport.scale * _pixel_ratio(frame.painter)
    # A finished bitmap is worth the time. A page may yet be zoomed, and a turned plan needs smoothing.
    is_final = frame.look.exact and isinstance(frame.painter.device(), QImage)
    crisp = is_final and not source.is_photograph and underlay.rotation % 90 == 0
    request = PatchRequest(underlay, frame.box, frame.viewport.box, scale, style, crisp)
    if patch := source.patch(request):
        _paint_patch(frame, underlay, patch)


def decoded_picture(scene: Scene, image: bytes, progress: Progress) -> Raster | Vector | None:
    """Decode a picture, or take it from the cache. A damaged one gives None."""
    with _sources_lock:
        if image in _sources:
            return _sources[image]
    source: Raster | Vector | None
    try:
        source = (Vector if header_of(image).kind == "SVG" else Raster)(image, progress)
    except SceneError:
        source = None
    with _sources_lock:
        # The newest picture of another scene stays, as that scene may still be on the screen.
        used = {underlay.image for underlay in scene.underlays}
        for unused in [other for other in _sources if other not in used][:-1]:
            del _sources[unused]
        _sources[image] = source
    return source


def _pixel_ratio(painter: QPainter) -> float:
    """How many of the device's pixels lie along one of the view's."""
    return painter.deviceTransform().map(QLineF(0, 0, 1, 0)).length()


def _paint_patch(frame: Frame, underlay: Underlay, patch: Patch) -> None:
    (width, height), (columns, rows) = underlay.outline.size, patch.pixels
    crop, scale = patch.crop, frame.viewport.scale
    with saved(frame.painter) as painter:
        painter.setOpacity(underlay.opacity)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, not patch.crisp)
        painter.translate(frame.viewport.to_screen(underlay.point))
        painter.rotate(-underlay.rotation)
        painter.scale(width * scale / columns, height * scale / rows)
        corner = QPointF(crop.left - columns / 2, crop.top - rows / 2)
        painter.drawImage(QRectF(corner, patch.image.size().toSizeF()), patch.image)


def _paint_crossed_box(frame: Frame, underlay: Underlay) -> None:
    a, b, c, d = (frame.viewport.to_screen(point) for point in underlay.shape.rings[0][:4])
    frame.painter.setPen(pen(frame.theme.muted, 1, DASHED))
    frame.painter.drawPolyline(QPolygonF([a, b, c, d, a]))
    frame.painter.drawLines([QLineF(a, c), QLineF(b, d)])
