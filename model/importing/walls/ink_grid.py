"""An underlay's ink on a square grid whose step is set in metres, whatever the picture's pixels."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image
from scipy import ndimage

from viewfield.model.errors import SceneError
from viewfield.model.images.ink import Crop
from viewfield.model.images.picture import decoding, header_of, on_paper, open_raster
from viewfield.model.images.svg_renderer import SvgRenderer
from viewfield.model.progress import Progress
from viewfield.model.scene import Underlay

# A cell at least this dark is inked.
INKED = 0.3
# In metres.
_FINEST_STEP, _COARSEST_STEP = 0.03, 0.25
_SMALLEST_PLAN = 2.0
_LARGEST_MARK = 0.9
_LONGEST_DASH, _THICKEST_DASH, _DASH_GAP = 3.0, 0.17, 0.25
_WIDEST_SOLID = 1.1

_MAX_CELLS = 6_000_000
_MIN_CONTRAST = 0.1
_MIN_PAPER_SHARE = 0.66
_STRIP_PIXELS = 4_000_000


@dataclass(frozen=True)
class InkGrid:
    """Darkness from 0 (paper) to 1 (ink), by row and column, in cells `step` metres wide.

    Points on it are in metres from the top left corner, with y downwards.
    """

    darkness: NDArray[np.float32]
    step: float

    def cells(self, points: Any) -> tuple[Any, Any]:
        """The rows and columns under an array of points. Beyond the grid is its blank border."""
        rows, columns = self.darkness.shape
        cells = points * (1 / self.step)
        row, column = cells.imag.astype(np.intp), cells.real.astype(np.intp)
        # In place, and not by np.clip, whose checks take longer than the work on such small arrays.
        np.minimum(np.maximum(row, 0, out=row), rows - 1, out=row)
        np.minimum(np.maximum(column, 0, out=column), columns - 1, out=column)
        return row, column

    def at(self, points: Any) -> NDArray[np.float32]:
        row, column = self.cells(points)
        return self.darkness.take(row * self.darkness.shape[1] + column)

    def ink_across(self, points: Any, along: complex, half: float) -> NDArray[np.float32]:
        """The metres of ink within `half` to either side of points on a line of this direction."""
        offsets = np.arange(-half, half + self.step / 2, self.step) * 1j * along
        return self.at(points[:, None] + offsets).sum(1) * self.step


def read_ink_grid(
    underlay: Underlay, progress: Progress, pixels: Image.Image | None = None
) -> InkGrid:
    """Read an underlay's ink, without lettering and other small marks that stand alone.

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
    darkness = _darkness(grey, step)
    darkness[[0, -1]] = darkness[:, [0, -1]] = 0
    _erase_small_marks(darkness, step)
    return InkGrid(darkness, step)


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
    if np.mean(darkness < _MIN_CONTRAST / 2) < _MIN_PAPER_SHARE:
        raise SceneError("it looks like a photograph or a pattern, not lines on plain paper")
    # A few black symbols must not make the lines of a pale plan count as paper.
    usual, darkest = np.quantile(marked, [0.5, 0.85])
    darkness /= min(darkest, 1.7 * usual)
    return darkness.clip(0, 1, out=darkness)


def _erase_small_marks(darkness: NDArray[np.float32], step: float) -> None:
    """Erase letters and dots, and the dashes of boundary lines, which stop just short of other ink."""
    labels, count = ndimage.label(darkness > INKED, np.ones((3, 3)))
    erased = np.zeros(count + 1, bool)
    gap = math.ceil(_DASH_GAP / step)
    for label, box in enumerate(ndimage.find_objects(labels), 1):
        span = math.hypot(*(side.stop - side.start for side in box)) * step
        if span < _LARGEST_MARK:
            erased[label] = True
        elif span < _LONGEST_DASH:
            near = labels[tuple(slice(max(side.start - gap, 0), side.stop + gap) for side in box)]
            mark = near == label
            if mark.sum() * step**2 / span < _THICKEST_DASH:
                erased[label] = near[ndimage.maximum_filter(mark, 2 * gap + 1) & ~mark].any()
    darkness[erased[labels]] = 0
