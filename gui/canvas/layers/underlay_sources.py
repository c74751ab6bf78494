"""Decoded pictures, which give the part of an underlay that is in view. They are thread-safe."""

import io
import threading
from contextlib import suppress
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QRect
from PySide6.QtGui import QFont, QFontDatabase, QImage, QPainter

from viewfield.model import SceneError
from viewfield.model.geometry import Box
from viewfield.model.images.ink import (
    TILE,
    Crop,
    Style,
    darkest_within,
    is_photograph,
    level_for,
    pixels_of,
    pyramid_of,
)
from viewfield.model.images.picture import on_paper
from viewfield.model.images.svg_renderer import SvgRenderer
from viewfield.model.progress import Progress
from viewfield.model.scene import Underlay
from viewfield.model.scene.kinds.underlay import crop_of

if TYPE_CHECKING:
    from PIL.Image import Image

_IMAGE_FORMAT = QImage.Format.Format_ARGB32_Premultiplied
# Enough for one view on a 4K screen.
_CACHED_TILES = 384
# How far beyond the view, in pixels, an SVG is drawn, so that most steps of a pan need no drawing.
_PAN_MARGIN = 320
# The longer side, in pixels, of a whole SVG: with close views to follow, and without.
_OVERVIEW_SIDE, _STANDALONE_SIDE = 2400, 4000
# The renderer computes in single precision.
_MAX_SIDE = 2_000_000
_USUAL_FONTS = ("Arial", "Helvetica", "Liberation Sans", "DejaVu Sans", "Noto Sans")


class PatchRequest(NamedTuple):
    """Asks for the part of an underlay in `box`, which lies within the whole `view`.

    `scale` is in device pixels per metre. A `crisp` patch is made for those very pixels.
    """

    underlay: Underlay
    box: Box
    view: Box
    scale: float
    style: Style
    crisp: bool = False

    @property
    def pixels(self) -> tuple[float, float]:
        width, height = self.underlay.outline.size
        return max(width * self.scale, 1), max(height * self.scale, 1)


class Patch(NamedTuple):
    """`image` is the part `crop` of a picture of `pixels` across and down."""

    image: QImage
    crop: Crop
    pixels: tuple[float, float]
    crisp: bool = False


def _ink_image(ink: bytes, width: int, height: int) -> QImage:
    # Converting copies the pixels, so the image does not depend on `ink` afterwards.
    image = QImage(ink, width, height, QImage.Format.Format_RGBA8888_Premultiplied)
    return image.convertToFormat(_IMAGE_FORMAT)


class Raster:
    """A bitmap, held as a pyramid of ever smaller copies and converted tile by tile."""

    def __init__(self, image: bytes, progress: Progress) -> None:
        levels = self._levels = pyramid_of(image, progress)
        self.is_photograph = is_photograph(levels[0])
        mean = np.asarray(on_paper(levels[-1]).convert("L")).mean()

        # Not a method, whose cache would make a cycle and keep the pixels after their last use.
        @lru_cache(_CACHED_TILES)
        def tile(level: int, left: int, top: int, style: Style) -> QImage:
            width, height = levels[level].size
            part = levels[level].crop((left, top, min(left + TILE, width), min(top + TILE, height)))
            return _ink_image(pixels_of(on_paper(part), style, mean), *part.size)

        self._tile = tile
        self.size = levels[0].size

    def grey(self, crop: Crop) -> NDArray[np.uint8]:
        """The grey levels of a part of the picture, at its full size."""
        return np.asarray(on_paper(self._levels[0].crop(crop)).convert("L"))

    @property
    def pixels(self) -> "Image":
        """The picture at its full size."""
        return self._levels[0]

    def patch(self, request: PatchRequest) -> Patch | None:
        width, height = self._levels[0].size
        if request.crisp and width > request.pixels[0] and height > request.pixels[1]:
            if (crop := crop_of(request.underlay, request.box, *request.pixels)) is None:
                return None
            part = darkest_within(self._levels, request.pixels, crop)
            ink = _ink_image(pixels_of(part, request.style), *part.size)
            return Patch(ink, crop, request.pixels, crisp=True)
        level = level_for(self._levels, *request.pixels)
        pixels = width / 2**level, height / 2**level
        crop = crop_of(request.underlay, request.box, *pixels)
        if crop is None:
            return None
        # Tiles are joined before they are scaled, or seams would show.
        image = QImage(crop.width, crop.height, _IMAGE_FORMAT)
        with QPainter(image) as painter:
            painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_Source)
            for top in range(crop.top - crop.top % TILE, crop.bottom, TILE):
                for left in range(crop.left - crop.left % TILE, crop.right, TILE):
                    tile = self._tile(level, left, top, request.style)
                    painter.drawImage(left - crop.left, top - crop.top, tile)
        return Patch(image, crop, pixels)


class Vector:
    """An SVG. Drawing it is slow, so the whole is drawn once, and serves until the view is closer.

    Closer views are drawn at their own scale, and kept until the view leaves that drawing.
    """

    is_photograph = False

    def __init__(self, image: bytes, progress: Progress) -> None:
        font = next(filter(QFontDatabase.hasFamily, _USUAL_FONTS), QFont().defaultFamily())
        drawing = self._drawing = SvgRenderer(image, font)
        longer = _OVERVIEW_SIDE if drawing.suits_close_views else _STANDALONE_SIDE
        width, height = (max(round(longer * side / max(drawing.size)), 1) for side in drawing.size)
        self._overview = Raster(drawing.png((width, height), Crop(0, 0, width, height)), progress)
        self._lock = threading.Lock()
        self._close_ups: dict[str, tuple[object, Patch]] = {}

    def patch(self, request: PatchRequest) -> Patch | None:
        close = max(request.pixels) > _OVERVIEW_SIDE
        if close and self._drawing.suits_close_views:
            shrink = max(max(request.pixels) / _MAX_SIDE, 1)
            with suppress(SceneError):
                return self._close_up(request._replace(scale=request.scale / shrink))
        return self._overview.patch(request)

    def _close_up(self, request: PatchRequest) -> Patch | None:
        underlay, pixels = request.underlay, request.pixels
        crop = crop_of(underlay, request.box, *pixels)
        if crop is None:
            return None
        style = pixels, request.style
        with self._lock:
            cached_style, cached = self._close_ups.get(underlay.id, (None, None))
            if cached is None or cached_style != style or not cached.crop.holds(crop):
                # The spare edge is drawn once the view has moved, and not at each step of a zoom.
                margin = _PAN_MARGIN if cached_style == style else 2
                around = crop_of(underlay, Box.union([request.view, request.box]), *pixels, margin)
                cached = self._render(request, around or crop)
                self._close_ups[underlay.id] = style, cached
        part = QRect(
            crop.left - cached.crop.left, crop.top - cached.crop.top, crop.width, crop.height
        )
        return Patch(cached.image.copy(part), crop, pixels)

    def _render(self, request: PatchRequest, crop: Crop) -> Patch:
        from PIL import Image

        picture = Image.open(io.BytesIO(self._drawing.png(request.pixels, crop))).convert("RGB")
        return Patch(
            _ink_image(pixels_of(picture, request.style), *picture.size), crop, request.pixels
        )
