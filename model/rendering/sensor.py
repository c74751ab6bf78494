"""A face or a number plate as a sensor records it: rendered large, and averaged into true pixels."""

import math
from functools import lru_cache
from typing import Literal, NamedTuple

import numpy as np

from viewfield.model.rendering.face import render_face
from viewfield.model.rendering.mesh import Colours, packed, view_axes
from viewfield.model.rendering.plate import PLATES, PlateStyle, render_plate

Specimen = Literal["face"] | PlateStyle
NOT_MODELLED = "Light, focus and compression are not modelled."
# The width and height of each close-up, in metres, across the line of sight.
WINDOWS: dict[Specimen, tuple[float, float]] = {
    "face": (0.3, 0.3),
    "EU": (0.6, 0.3),
    "US": (0.44, 0.22),
}
# In px/m: the least at which a specimen is rendered, and the most that any screen or page shows.
_RENDERED, _FINEST = 500, 1600
_GAMMA = 2.2


class CloseUp(NamedTuple):
    """`pixels` is rows × columns of 0xRRGGBB, at `density` px/m, with the specimen in the middle."""

    pixels: Colours
    density: float


@lru_cache(maxsize=16)
def close_up(specimen: Specimen, density: float, down: float, side: float) -> CloseUp:
    """The whole pixels that cover a specimen's window, at `density` px/m and the given angles."""
    # One pixel is then the whole window, so less would look no different.
    density = min(max(density, 1 / WINDOWS[specimen][0]), _FINEST)
    columns, rows = (math.ceil(metres * density - 1e-9) for metres in WINDOWS[specimen])
    samples = max(math.ceil(_RENDERED / density), 1 if density > 2 * _RENDERED else 2)
    view = view_axes(down, side), (columns * samples, rows * samples), density * samples
    large = render_face(*view) if specimen == "face" else render_plate(specimen, *view)
    # A sensor adds up light, which a picture's values are not proportional to.
    light = (large.astype(np.float32) ** _GAMMA).reshape(rows, samples, -1).mean(axis=1)
    light = light.reshape(rows, columns, samples, 3).mean(axis=2)
    return CloseUp(packed(light ** (1 / _GAMMA)), density)


def plate_pixels(style: PlateStyle, density: float, side: float) -> float:
    """How many columns of pixels a plate spans."""
    return PLATES[style].width / 1000 * density * max(math.cos(math.radians(side)), 0)
