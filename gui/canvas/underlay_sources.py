"""Decoded pictures. Each gives the ink under a part of the scene, and may serve any thread."""

import io
import threading
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from PySide6.QtCore import QRect
from PySide6.QtGui import QFont, QFontDatabase, QImage, QPainter

from viewfield.model import SceneError
from viewfield.model.geometry import Box
from viewfield.model.progress import Progress
from viewfield.model.scene import Underlay
from viewfield.model.scene.ink import TILE, Crop, crop_of, ink_of, level_for, pyramid_of
from viewfield.model.scene.picture import on_paper
from viewfield.model.scene.svg_drawing import SvgDrawing

_INK = QImage.Format.Format_ARGB32_Premultiplied
# Enough for one view on a 4K screen.
_KEPT_TILES = 384
# How far beyond the view, in pixels, an SVG is drawn, so that most steps of a pan need no drawing.
_SPARE = 320
# The longer side, in pixels, of a whole SVG: with close views to follow, and without.
_OVERVIEW_SIDE, _ONLY_SIDE = 2400, 4000
# The renderer computes in single precision.
_MOST_SIDE = 2_000_000
_USUAL_FONTS = ("Arial", "Helvetica", "Liberation Sans", "DejaVu Sans", "Noto Sans")


class Wanted(NamedTuple):
    """`box` is to be painted now, and is part of `view`. `scale` is in device pixels per metre."""

    underlay: Underlay
    box: Box
    view: Box
    scale: float
    dark: bool

    @property
    def pixels(self) -> tuple[float, float]:
        width, height = self.underlay.outline.size
        return max(width * self.scale, 1), max(height * self.scale, 1)


class Patch(NamedTuple):
    """`image` is the part `crop` of a picture of `pixels` across and down."""

    image: QImage
    crop: Crop
    pixels: tuple[float, float]


def _ink_image(ink: bytes, width: int, height: int) -> QImage:
    # Converting copies the pixels, so the image does not depend on `ink` afterwards.
    image = QImage(ink, width, height, QImage.Format.Format_RGBA8888_Premultiplied)
    return image.convertToFormat(_INK)


class Raster:
    def __init__(self, image: bytes, progress: Progress) -> None:
        levels = self._levels = pyramid_of(image, progress)

        # Not a method, whose cache would make a cycle and keep the pixels after their last use.
        @lru_cache(_KEPT_TILES)
        def tile(level: int, left: int, top: int, dark: bool) -> QImage:
            width, height = levels[level].size
            part = levels[level].crop((left, top, min(left + TILE, width), min(top + TILE, height)))
            return _ink_image(ink_of(on_paper(part), dark), *part.size)

        self._tile = tile

    def patch(self, wanted: Wanted) -> Patch | None:
        level = level_for(self._levels, *wanted.pixels)
        width, height = self._levels[0].size
        pixels = width / 2**level, height / 2**level
        crop = crop_of(wanted.underlay, wanted.box, *pixels)
        if crop is None:
            return None
        # Tiles are joined before they are scaled, or seams would show.
        image = QImage(crop.width, crop.height, _INK)
        with QPainter(image) as painter:
            painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_Source)
            for top in range(crop.top - crop.top % TILE, crop.bottom, TILE):
                for left in range(crop.left - crop.left % TILE, crop.right, TILE):
                    tile = self._tile(level, left, top, wanted.dark)
                    painter.drawImage(left - crop.left, top - crop.top, tile)
        return Patch(image, crop, pixels)


class Vector:
    """An SVG. Drawing it is slow, so the whole is drawn once, and serves until the view is closer.

    Closer views are drawn at their own scale, and kept until the view leaves that drawing.
    """

    def __init__(self, image: bytes, progress: Progress) -> None:
        font = next(filter(QFontDatabase.hasFamily, _USUAL_FONTS), QFont().defaultFamily())
        drawing = self._drawing = SvgDrawing(image, font)
        longer = _OVERVIEW_SIDE if drawing.suits_close_views else _ONLY_SIDE
        width, height = (max(round(longer * side / max(drawing.size)), 1) for side in drawing.size)
        self._overview = Raster(drawing.png((width, height), Crop(0, 0, width, height)), progress)
        self._lock = threading.Lock()
        self._kept: dict[str, tuple[object, Patch]] = {}

    def patch(self, wanted: Wanted) -> Patch | None:
        close = max(wanted.pixels) > _OVERVIEW_SIDE
        if close and self._drawing.suits_close_views:
            shrink = max(max(wanted.pixels) / _MOST_SIDE, 1)
            with suppress(SceneError):
                return self._close_up(wanted._replace(scale=wanted.scale / shrink))
        return self._overview.patch(wanted)

    def _close_up(self, wanted: Wanted) -> Patch | None:
        underlay, pixels = wanted.underlay, wanted.pixels
        crop = crop_of(underlay, wanted.box, *pixels)
        if crop is None:
            return None
        style = pixels, wanted.dark
        with self._lock:
            kept_style, kept = self._kept.get(underlay.id, (None, None))
            if kept is None or kept_style != style or not kept.crop.holds(crop):
                # The spare edge is drawn once the view has moved, and not at each step of a zoom.
                margin = _SPARE if kept_style == style else 2
                around = crop_of(underlay, Box.union([wanted.view, wanted.box]), *pixels, margin)
                kept = self._drawn(wanted, around or crop)
                self._kept[underlay.id] = style, kept
        part = QRect(crop.left - kept.crop.left, crop.top - kept.crop.top, crop.width, crop.height)
        return Patch(kept.image.copy(part), crop, pixels)

    def _drawn(self, wanted: Wanted, crop: Crop) -> Patch:
        from PIL import Image

        picture = Image.open(io.BytesIO(self._drawing.png(wanted.pixels, crop))).convert("RGB")
        return Patch(_ink_image(ink_of(picture, wanted.dark), *picture.size), crop, wanted.pixels)
