"""A picture as ink with no paper, at the level of detail that a view needs."""

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from viewfield.model.geometry import Box
from viewfield.model.images.picture import check_pixels, decoding, on_paper, open_raster

if TYPE_CHECKING:
    from PIL.Image import Image

Style = Literal["dark ink", "light ink", "photograph", "relief"]
TILE = 256
# Bilinear drawing starts to drop thin lines at two of the picture's pixels to one of the screen's.
_MOST_SHRINK = 1.6
# Rows beyond a strip that tell a thin line on its edge from the side of a solid.
_OVERLAP = 4
# The share of a photograph's contrast that shows over a floor, and its greatest opacity out of 255.
_RELIEF, _MOST_RELIEF = 1.0, 70


class Crop(NamedTuple):
    """Whole pixels of a picture, counted from its top left."""

    left: int
    top: int
    right: int
    bottom: int

    @property
    def width(self) -> int:
        return self.right - self.left

    @property
    def height(self) -> int:
        return self.bottom - self.top

    def holds(self, other: "Crop") -> bool:
        return Box(*self).holds(Box(*other))


def pixels_of(picture: "Image", style: Style, mean: float = 128) -> bytes:
    """A grey or RGB picture as premultiplied RGBA. A relief is taken about the grey `mean`."""
    if style == "photograph":
        return picture.convert("RGBA").tobytes()
    return _relief_of(picture, mean) if style == "relief" else ink_of(picture, style == "light ink")


def ink_of(picture: "Image", dark: bool) -> bytes:
    """Premultiplied RGBA that gives the grey or RGB picture back when it is laid over white.

    For a dark ground, black turns white and hues stay as they are.
    """
    from PIL import Image, ImageChops

    if picture.mode == "L":
        alpha = ImageChops.invert(picture)
        colours = [alpha if dark else Image.new("L", picture.size)] * 3
    else:
        bands = [np.asarray(band) for band in picture.split()]
        least = np.minimum(np.minimum(bands[0], bands[1]), bands[2])
        black = ~np.maximum(np.maximum(bands[0], bands[1]), bands[2]) if dark else 0
        alpha = Image.fromarray(~least)
        colours = [Image.fromarray(band - least + black) for band in bands]
    return Image.merge("RGBA", [*colours, alpha]).tobytes()


def pyramid_of(image: bytes, progress: Callable[[float], None]) -> list["Image"]:
    """The picture, then copies of half the size each, down to a dot. Crops need `on_paper`."""
    with decoding():
        picture = open_raster(image, lambda share: progress(0.6 * share))
        check_pixels(picture)
        picture.load()
        halve = _halved_keeping_lines if _is_line_art(picture) else _halved
        levels = _first_levels(picture, halve, lambda share: progress(0.6 + 0.4 * share))
    while max(levels[-1].size) > 1:
        levels.append(halve(levels[-1]))
    return levels


def level_for(levels: list["Image"], across: float, down: float) -> int:
    """Which level to draw where the whole picture takes so many pixels."""
    shrinks = levels[0].width / across, levels[0].height / down
    # A stretched picture stays sharp along its long way, as far as that is affordable.
    shrink = max(min(shrinks), max(shrinks) / 4)
    return min(max(math.ceil(math.log2(shrink / _MOST_SHRINK)), 0), len(levels) - 1)


def darkest_within(levels: list["Image"], pixels: tuple[float, float], crop: Crop) -> "Image":
    """A crop of the picture shrunk to `pixels`, each as dark as the darkest that falls in it.

    Smooth scaling would share a hairline between two pale pixels.
    """
    from PIL import Image

    shrinks = np.divide(levels[0].size, pixels)
    level = min(int(math.log2(shrinks.min())), len(levels) - 1)
    columns, rows = (
        np.minimum(np.arange(first, last + 1) * shrink / 2**level, side - 1).astype(int)
        for first, last, shrink, side in zip(
            crop[:2], crop[2:], shrinks, levels[level].size, strict=True
        )
    )
    part = np.asarray(
        on_paper(levels[level].crop((columns[0], rows[0], columns[-1] + 1, rows[-1] + 1)))
    )
    for axis, starts in enumerate((rows, columns)):
        part = np.minimum.reduceat(part, starts[:-1] - starts[0], axis)
    return Image.fromarray(part)


def is_photograph(picture: "Image") -> bool:
    """Whether a picture is of the ground, and not of ink on paper, however grey that paper is."""
    from PIL import Image

    grey = np.asarray(on_paper(picture.resize((64, 64), Image.Resampling.NEAREST)).convert("L"))
    paper = np.percentile(grey, 90)
    return not _is_line_art(picture) and bool(paper < 140 or np.mean(grey > paper - 35) < 0.55)


def _relief_of(picture: "Image", mean: float) -> bytes:
    """Premultiplied RGBA of a photograph's light and shade about its `mean` grey, with no colour.

    Laid over a flat colour, it shows what is on the ground, and leaves the hue as it is.
    """
    contrast = np.asarray(picture.convert("L"), np.float32) - mean
    alpha = np.minimum(np.abs(contrast) * _RELIEF, _MOST_RELIEF).astype(np.uint8)
    white = alpha * (contrast > 0)
    return np.dstack([white, white, white, alpha]).tobytes()


def _is_line_art(picture: "Image") -> bool:
    """Whether a good part of the picture is white paper, as no photograph's is."""
    from PIL import Image

    sample = on_paper(picture.resize((64, 64), Image.Resampling.NEAREST)).convert("L")
    return bool(np.mean(np.asarray(sample) > 240) > 0.3)


def _halved(picture: "Image") -> "Image":
    return picture.reduce(2)


def _halved_keeping_lines(picture: "Image") -> "Image":
    """Half the size, with thin lines as dark as they were. Averaging alone halves their contrast."""
    from PIL import Image

    pixels, mean = np.asarray(picture), np.asarray(picture.reduce(2))
    darkest = pixels[::2, ::2].copy()
    for others in (pixels[1::2, ::2], pixels[::2, 1::2], pixels[1::2, 1::2]):
        part = darkest[: others.shape[0], : others.shape[1]]
        np.minimum(part, others, out=part)
    # A morphological closing wipes out thin lines, and leaves solids and their edges alone.
    contrast = _among_neighbours(np.minimum, _among_neighbours(np.maximum, mean)) - mean
    return Image.fromarray(mean - np.minimum(contrast, mean - np.minimum(darkest, mean)))


def _among_neighbours(choose: np.ufunc, pixels: NDArray[np.uint8]) -> NDArray[np.uint8]:
    """The least or the greatest of the 3 × 3 pixels around each."""
    for axis in (0, 1):
        before, pixels = pixels.swapaxes(0, axis), pixels.copy()
        after = pixels.swapaxes(0, axis)
        choose(after[1:], before[:-1], out=after[1:])
        choose(after[:-1], before[1:], out=after[:-1])
    return pixels


def _first_levels(
    picture: "Image", halve: Callable[["Image"], "Image"], progress: Callable[[float], None]
) -> list["Image"]:
    """Strip by strip, so that there is never a second copy in colour. Grey takes a quarter."""
    from PIL import Image

    width, height = picture.size
    strips = [(0, top, width, min(top + TILE, height)) for top in range(0, height, TILE)]
    grey = True
    for strip in strips:
        progress(strip[1] / height / 2)
        if not (grey := _is_grey(on_paper(picture.crop(strip)))):
            break
    mode = "L" if grey else "RGB"
    whole = Image.new("L", picture.size) if grey and picture.mode not in ("1", "L", "P") else None
    half = Image.new(mode, (-(-width // 2), -(-height // 2)))
    for _, top, _, bottom in strips:
        progress(0.5 + top / height / 2)
        start, end = max(top - _OVERLAP, 0), min(bottom + _OVERLAP, height)
        part = on_paper(picture.crop((0, start, width, end))).convert(mode)
        small = halve(part)
        half.paste(small.crop((0, (top - start) // 2, *small.size)), (0, top // 2))
        if whole:
            whole.paste(part, (0, start))
    return [whole or picture, half]


def _is_grey(picture: "Image") -> bool:
    return len({band.tobytes() for band in picture.split()}) == 1
