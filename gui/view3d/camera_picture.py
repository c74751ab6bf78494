"""The camera's-eye view, coloured. It paints on any device, from any thread."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QImage, QPainter

from viewfield.gui.canvas.frame import saved
from viewfield.gui.canvas.layers.floor import level_swatches
from viewfield.gui.theme import Theme, mixed
from viewfield.model import Camera, Result
from viewfield.model.compiled import compiled, helper
from viewfield.model.rendering.lens import Pixels, lens_for
from viewfield.model.rendering.mesh import SHADOW
from viewfield.model.rendering.picture import details, picture
from viewfield.model.rendering.prisms import Material
from viewfield.model.scene import Quality

Colours = NDArray[np.uint32]
_LONGEST_SIDE = 900
_SHADOW = "#0b1220"
_DOOR = "#b98a55"
# How much of the shadow's colour covers what is beyond the infrared range.
_DARKNESS = 0.93
_RED_BLUE, _GREEN = 0xFF00FF, 0x00FF00


def paint_eye_view(
    painter: QPainter, rect: QRectF, result: Result, camera: Camera, theme: Theme, detail: float = 2
) -> QRectF:
    """Centre the picture in `rect`, in its own proportions. Returns the part that it covers.

    It is rendered at `detail` times the resolution of the device. More than 1 smooths the edges.
    """
    target = picture_rect(rect, camera)
    if target.isEmpty():
        return target
    # On whole pixels of the device, the picture is not blurred by being resampled.
    to_device = painter.deviceTransform()
    pixels = QRectF(to_device.mapRect(target).toRect())
    scale = min(detail, _LONGEST_SIDE / max(pixels.width(), pixels.height(), 1))
    image = camera_image(result, camera, theme, pixels.size() * scale)
    with saved(painter):
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, scale != 1)
        painter.drawImage(to_device.inverted()[0].mapRect(pixels), image)
    return target


def picture_rect(rect: QRectF, camera: Camera) -> QRectF:
    """Return the largest rectangle in `rect`, centred, with the camera's aspect ratio."""
    target = QRectF(rect)
    shape = QSizeF(lens_for(camera).aspect, 1)
    target.setSize(shape.scaled(rect.size(), Qt.AspectRatioMode.KeepAspectRatio))
    target.moveCenter(rect.center())
    return target


def camera_image(
    result: Result, camera: Camera, theme: Theme, size: QSizeF, people: Sequence[complex] = ()
) -> QImage:
    """Render what a camera sees at `size` pixels. `people` are positions on the floor."""
    width, height = max(round(size.width()), 1), max(round(size.height()), 1)
    palette = _palette(result.scene.settings.quality, theme)
    sky, ink, shadow = (_rgb(colour) for colour in (theme.paper, theme.wall, _SHADOW))
    base, *others = picture(result, camera, (width, height))
    colours = _blend(palette.take(base.materials), shadow, 0.24 * base.shades)
    pixels = _inked(colours, base.surface, base.ink, base.haze, ink, sky)
    pixels[base.dark] = _blend(pixels[base.dark], shadow, np.array(_DARKNESS))
    near = details(result, camera, base, people)
    colours = _blend(_blend(near.colours, sky, near.haze), shadow, _DARKNESS * near.dark)
    shaded = _blend(pixels[near.at], shadow, 0.25 * (1 - near.haze))
    pixels[near.at] = np.where(near.colours == SHADOW, shaded, colours)
    for layer in others:
        visible = layer.shows & ~layer.dark
        visible[near.at] &= layer.distance[near.at] < near.distance
        surface, edge = layer.surface[visible], layer.ink[visible]
        material, shade = layer.materials.take(surface), layer.shades.take(surface)
        colours = _blend(palette.take(material), shadow, 0.24 * shade + 0.3 * edge)
        opacity = np.maximum(np.where(material == Material.GLASS, 0.22, 0.88), 0.8 * edge)
        pixels[visible] = _blend(pixels[visible], colours, opacity * (1 - layer.haze[visible]))
    pixels[~base.shows] = palette[Material.BLANK]
    rows = np.ascontiguousarray(pixels.T) | np.uint32(0xFF000000)
    return QImage(rows.data, width, height, QImage.Format.Format_RGB32).copy()


def _rgb(colour: str | QColor) -> np.uint32:
    return np.uint32(QColor(colour).rgb())


@lru_cache(maxsize=4)
def _palette(quality: Quality, theme: Theme) -> Colours:
    colours: dict[Material, str | QColor] = {
        Material.SKY: theme.paper,
        Material.FLOOR: theme.hover,
        Material.WALL: mixed(theme.panel, theme.solid, 0.12 if theme.name == "light" else 0.8),
        Material.SOLID: mixed(theme.low_solid, theme.muted, 0.1 if theme.name == "light" else 0.45),
        Material.GLASS: theme.glass,
        Material.TARGET: theme.target,
        Material.FRAGMENT: theme.fragment,
        Material.DOOR: mixed(_DOOR, theme.panel, 0.25),
        Material.BLANK: _SHADOW,
    }
    grades = [swatch.colour for swatch in level_swatches(quality, theme)]
    return np.array([_rgb(colour) for colour in (*colours.values(), theme.hover, *grades)])


@compiled("u4[::1], i4[:, ::1], f4[:, ::1], f4[:, ::1], u4, u4")
def _inked(
    colours: Colours,
    surface: NDArray[np.int32],
    lines: Pixels,
    haze: Pixels,
    ink: np.uint32,
    sky: np.uint32,
) -> Colours:
    """The colour of each pixel's surface, under its share of lines and of haze."""
    pixels = np.empty(surface.shape, np.uint32)
    for x in range(len(pixels)):
        into, own, own_lines, own_haze = pixels[x], surface[x], lines[x], haze[x]
        for y in range(len(into)):
            into[y] = colours[own[y]]
        for y in range(min(len(into), len(own_lines), len(own_haze))):
            lined = _mix(into[y], ink, np.uint32(0.55 * 256 * own_lines[y]))
            into[y] = _mix(lined, sky, np.uint32(256 * own_haze[y]))
    return pixels


def _blend(under: Colours, over: Colours | np.uint32, share: Pixels) -> Colours:
    return np.asarray(_mix(under, over, (share * 256).astype(np.uint32)), np.uint32)


@helper
def _mix(under: Any, over: Any, weight: Any) -> Any:
    """Mix `weight` 256ths of one packed RGB colour into another, or many such."""
    # Red and blue lie far enough apart to share a multiplication.
    red_blue = ((under & _RED_BLUE) * (256 - weight) + (over & _RED_BLUE) * weight) >> 8
    green = ((under & _GREEN) * (256 - weight) + (over & _GREEN) * weight) >> 8
    return (red_blue & _RED_BLUE) | (green & _GREEN)
