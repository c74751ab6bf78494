"""Number plates with invented numbers, in lettering of our own. Lengths here are in millimetres."""

from functools import cache
from typing import Literal, NamedTuple

import numpy as np

from viewfield.model.geometry import Floats
from viewfield.model.rendering.mesh import channels

PlateStyle = Literal["EU", "US"]
_BODYWORK, _TEXELS_PER_MM = 0x39424E, 2


class Plate(NamedTuple):
    """Characters are `letter` wide and tall, and their centres run from `first` at steps of `pitch`."""

    width: int
    height: int
    number: str
    letter: tuple[int, int]
    stroke: int
    first: int
    pitch: int
    ink: int


PLATES: dict[PlateStyle, Plate] = {
    "EU": Plate(520, 110, "VF 382 KE", (46, 76), 11, 84, 57, 0x15171A),
    "US": Plate(305, 152, "7VFK382", (31, 68), 8, 35, 39, 0x182A5C),
}
# Strokes on a grid 4 wide and 8 tall, from the top left.
# fmt: off
_GLYPHS: dict[str, tuple[tuple[complex, ...], ...]] = {
    "V": ((0, 2 + 8j, 4),),
    "F": ((4, 0, 8j), (3.8j, 3.2 + 3.8j)),
    "E": ((4, 0, 8j, 4 + 8j), (3.8j, 3.2 + 3.8j)),
    "K": ((0, 8j), (3.8, 5j), (1.3 + 3.4j, 4 + 8j)),
    "7": ((0, 4, 1.3 + 8j),),
    "2": ((1.3j, 0.4 + 0.4j, 1.3, 2.7, 3.6 + 0.4j, 4 + 1.4j, 3.9 + 2.4j, 3.4 + 3.3j, 8j, 4 + 8j),),
    "3": ((0.2, 3.8, 1.6 + 3.2j, 2.8 + 3.3j, 3.7 + 4j, 4 + 5j, 4 + 6.4j, 3.6 + 7.5j, 2.7 + 8j,
           1.3 + 8j, 0.4 + 7.6j, 6.9j),),
    "8": ((1.3 + 3.7j, 0.5 + 3.1j, 0.2 + 1.8j, 0.5 + 0.6j, 1.4, 2.6, 3.5 + 0.6j, 3.8 + 1.8j,
           3.5 + 3.1j, 2.7 + 3.7j, 1.3 + 3.7j, 0.3 + 4.5j, 5.8j, 0.3 + 7.3j, 1.3 + 8j, 2.7 + 8j,
           3.7 + 7.3j, 4 + 5.8j, 3.7 + 4.5j, 2.7 + 3.7j),),
}
# fmt: on


@cache
def _artwork(style: PlateStyle) -> Floats:
    """The plate from the front, as rows × columns × RGB."""
    plate = PLATES[style]
    x, y = ((np.arange(side * _TEXELS_PER_MM) + 0.5) / _TEXELS_PER_MM for side in plate[:2])
    points = x + 1j * y[:, None]
    image = np.full((*points.shape, 3), 250.0)
    if style == "EU":
        image[:, x < 45] = channels(0x1747B5)
        for star in 24 + 38j + 13 * np.exp(2j * np.pi * np.arange(12) / 12):
            image[:, :90][np.abs(points[:, :90] - star) < 2.2] = channels(0xFFD21F)
    else:
        image[y < 28] = channels(0xB8403A)
        image[y > 128] = channels(0xD5E3F2)
    wide, tall = (side - plate.stroke for side in plate.letter)
    centre = plate.first + 1j * (plate.height / 2 + 2 * (style == "US"))
    for character in plate.number:
        near = np.abs(x - centre.real) < plate.pitch / 2
        inked = np.zeros(points[:, near].shape, bool)
        for stroke in _GLYPHS.get(character, ()):
            path = np.array(stroke, complex) - (2 + 4j)
            path = centre + path.real * wide / 4 + 1j * path.imag * tall / 8
            for start, run in zip(path, np.diff(path), strict=False):
                offset = points[:, near] - start
                inked |= np.abs(offset - run * (offset / run).real.clip(0, 1)) < plate.stroke / 2
        image[:, near] = np.where(inked[..., None], channels(plate.ink), image[:, near])
        centre += plate.pitch * (0.45 if character == " " else 1)
    return image


def render_plate(style: PlateStyle, axes: Floats, size: tuple[int, int], density: float) -> Floats:
    """An upright plate that faces +x, at `density` px/m, as height × width × RGB from 0 to 255.

    The rows of `axes` are the unit vectors to the picture's right, to its top and to the camera.
    From behind or edge on there is only bodywork.
    """
    plate, artwork = PLATES[style], _artwork(style)
    image = np.tile(channels(_BODYWORK), (size[1], size[0], 1))
    if axes[2, 0] < 1e-6:
        return image
    right, down = ((np.arange(side) + 0.5 - side / 2) * 1000 / density for side in size)
    (y_right, y_up), (z_right, z_up) = np.linalg.inv(axes[:2, 1:])
    y, z = y_right * right - y_up * down[:, None], z_right * right - z_up * down[:, None]
    on_plate = (np.abs(y) < plate.width / 2) & (np.abs(z) < plate.height / 2)
    row = ((plate.height / 2 - z[on_plate]) * _TEXELS_PER_MM).astype(int)
    column = ((plate.width / 2 + y[on_plate]) * _TEXELS_PER_MM).astype(int)
    image[on_plate] = artwork[row.clip(0, len(artwork) - 1), column.clip(0, artwork.shape[1] - 1)]
    return image
