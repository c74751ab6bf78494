"""An underlay's ink on a square grid whose step is set in metres, whatever the picture's pixels."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image
from scipy import ndimage

from viewfield.model.errors import SceneError
from viewfield.model.geometry import Points, direction
from viewfield.model.images.ink import Crop
from viewfield.model.images.picture import decoding, header_of, on_paper, open_raster
from viewfield.model.images.svg_renderer import SvgRenderer
from viewfield.model.importing.walls.skeleton import under
from viewfield.model.progress import Progress
from viewfield.model.scene import Underlay

# In metres. The network was trained at the finest step.
_FINEST_STEP, _COARSEST_STEP = 0.03, 0.25
_SMALLEST_PLAN = 2.0
_WIDEST_SOLID = 2.5

_MAX_CELLS = 20_000_000
_MIN_CONTRAST = 0.1
_MIN_PAPER_SHARE = 0.5
_STRIP_PIXELS = 4_000_000


@dataclass(frozen=True)
class InkGrid:
    """Darkness from 0 (paper) to 1 (ink), by row and column, in pixels `step` metres wide."""

    underlay: Underlay
    darkness: NDArray[np.float32]
    step: float

    def from_cells(self, points: Points) -> Points:
        """The scene's points for some among the network's cells, which are 2 × 2 pixels."""
        (width, height), (rows, columns) = self.underlay.outline.size, self.darkness.shape
        x, y = (2 * points.real + 1) / columns - 0.5, 0.5 - (2 * points.imag + 1) / rows
        return self.underlay.point + (x * width + 1j * y * height) * direction(
            self.underlay.rotation
        )

    def at(self, points: Any) -> NDArray[np.float32]:
        """The darkness under an array of the scene's points."""
        (width, height), (rows, columns) = self.underlay.outline.size, self.darkness.shape
        own = (points - self.underlay.point) / direction(self.underlay.rotation)
        x, y = (own.real / width + 0.5) * columns, (0.5 - own.imag / height) * rows
        return under(self.darkness, x - 0.5 + 1j * (y - 0.5))


def read_ink_grid(
    underlay: Underlay, progress: Progress, pixels: Image.Image | None = None
) -> InkGrid:
    """Read an underlay's ink.

    `pixels` is its picture, if that is decoded already. Raises SceneError if it cannot be a plan.
    """
    width, height = underlay.outline.size
    step = max(_FINEST_STEP, math.sqrt(width * height / _MAX_CELLS), max(width, height) / 16_000)
    if min(width, height) < _SMALLEST_PLAN:
        raise SceneError("at this scale the picture is smaller than a room; calibrate it first")
    if step > _COARSEST_STEP:
        raise SceneError(
            "at this scale the picture is too large for walls to show; check its scale"
        )
    size = round(width / step), round(height / step)
    with decoding():
        grey = _grey(pixels or _opened(underlay.image, size, progress), size, progress)
    return InkGrid(underlay, _darkness(grey, step), step)


def _opened(image: bytes, size: tuple[int, int], progress: Progress) -> Image.Image:
    if header_of(image).kind == "SVG":
        image = SvgRenderer(image, "sans-serif").png(size, Crop(0, 0, *size))
    picture = open_raster(image, lambda share: progress(0.7 * share))
    picture.draft("L", (2 * size[0], 2 * size[1]))
    return picture


def _grey(picture: Image.Image, size: tuple[int, int], progress: Progress) -> Image.Image:
    """Convert strip by strip, so that a large scan is never held twice in colour."""
    width, height = picture.size
    narrow = Image.new("L", (size[0], height))
    rows = max(_STRIP_PIXELS // width, 1)
    for top in range(0, height, rows):
        strip = on_paper(picture.crop((0, top, width, min(top + rows, height)))).convert("L")
        narrow.paste(strip.resize((size[0], strip.height), Image.Resampling.BICUBIC), (0, top))
        progress(0.7 + 0.3 * top / height)
    return narrow.resize(size, Image.Resampling.BICUBIC)


def _darkness(grey: Image.Image, step: float) -> NDArray[np.float32]:
    """Measure against the paper nearby, so that shadows, tinted rooms and blueprints all work."""
    if np.median(np.asarray(grey)[::4, ::4]) < 110:
        grey = grey.point(lambda value: 255 - value)
    block = 4
    window = round(_WIDEST_SOLID / step / block) | 1
    coarse = ndimage.grey_closing(np.asarray(grey.reduce(block)), size=window)
    paper = Image.fromarray(coarse).resize(grey.size, Image.Resampling.BILINEAR)
    darkness = 1 - (np.asarray(grey, np.float32) + 1) / (np.asarray(paper, np.float32) + 1)
    marked = darkness[darkness > _MIN_CONTRAST]
    if not marked.size:
        raise SceneError("it is blank, or too faint")
    if np.mean(darkness < _MIN_CONTRAST) < _MIN_PAPER_SHARE:
        raise SceneError("it looks like a photograph or a pattern, not lines on plain paper")
    # A pale print is darkened, but lines keep their weights, which tell walls from furniture.
    darkness /= max(np.quantile(marked, 0.95), 0.3)
    return darkness.clip(0, 1, out=darkness)
