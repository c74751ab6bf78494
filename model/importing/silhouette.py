"""A target's contour, traced from a picture of its silhouette."""

import math
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import shapely

from viewfield.model.errors import SceneError
from viewfield.model.formats.files import errors_in_file, read_bytes
from viewfield.model.geometry import Box, Flags, Points, as_lines, as_pairs, as_points, as_xy
from viewfield.model.images.picture import kind_of, on_paper
from viewfield.model.importing.pictures import read_pixels
from viewfield.model.progress import Progress
from viewfield.model.scene import Polygon
from viewfield.model.scene.validity import check_outline
from viewfield.model.units import LENGTH, METRIC, Units

if TYPE_CHECKING:
    from PIL.Image import Image

_TRACING_SIDE = 1200
# A noisy photograph has so many edges that it is traced smaller.
_MAX_EDGES = 60_000
_MIN_CONTRAST = 16
_MIN_AREA = 16
_TOLERANCE = 0.8
_MIN_LENGTH, _MAX_LENGTH = 0.001, 10_000


class Silhouette(NamedTuple):
    """A traced figure. `contour` is in the pixels of `picture`, a small RGB copy, with y down."""

    picture: "Image"
    contour: Points

    def outline(self, length: float, units: Units = METRIC) -> Polygon:
        """The contour as a centred polygon with y up, `length` metres along its longer side."""
        if not _MIN_LENGTH <= length <= _MAX_LENGTH:
            least, most = units.number(_MIN_LENGTH, LENGTH, 3), units.length(_MAX_LENGTH, 0)
            raise SceneError(f"the length must be between {least} and {most}")
        box = Box.around(self.contour)
        points = (self.contour - box.centre).conjugate() * length / max(box.width, box.height)
        outline = Polygon(as_pairs(points))
        try:
            check_outline(outline)
        except SceneError as error:
            raise SceneError(f"the contour {error.cause}", point=error.point) from None
        return outline


def read_silhouette(path: Path, progress: Progress) -> Silhouette:
    """Trace the largest figure: opaque on transparent, dark on light, or light on dark."""
    with errors_in_file(path):
        data = read_bytes(path)
        if kind_of(data) in (None, "SVG"):
            raise SceneError("a silhouette must be a PNG, JPEG, TIFF or PDF file")
        picture, _ = read_pixels(data, 1, lambda share: progress(share / 2))
        grey, preview = _small_copies(picture)
        progress(0.6)
        while len(edges := _boundary_edges(_figure_mask(grey))) > _MAX_EDGES:
            grey, preview = grey.reduce(2), preview.reduce(2)
        return Silhouette(preview, _largest_contour(edges, progress))


def _small_copies(picture: "Image") -> tuple["Image", "Image"]:
    """Small copies: one in grey to trace, and one to show."""
    from PIL import Image, ImageChops

    factor = math.ceil(max(picture.size) / _TRACING_SIDE)
    if picture.has_transparency_data:
        small = picture.convert("RGBA").reduce(factor)
        alpha = small.getchannel("A")
        clear = np.asarray(alpha) < 128
        # A few clear pixels are only the rounded corners of an opaque picture.
        if 0.03 < clear.mean() < 1:
            background = Image.new("RGB", small.size, "silver")
            background.paste(small, mask=alpha)
            grey = ImageChops.invert(alpha)
            # The figure may fill the corners, so the ground is made known by a clear border.
            return _bordered(grey, "white"), _bordered(background, "silver")
    preview = on_paper(picture).reduce(factor)
    return preview.convert("L"), preview.convert("RGB")


def _bordered(picture: "Image", colour: str) -> "Image":
    from PIL import ImageOps

    return ImageOps.expand(picture, 2, colour)


def _figure_mask(grey: "Image") -> Flags:
    """Which pixels are the figure, by Otsu's threshold.

    The background is the tone that holds most of the corners.
    """
    counts = np.array(grey.histogram(), float)
    below, sums = counts.cumsum(), (counts * np.arange(256)).cumsum()
    above = below[-1] - below
    gap = (sums[-1] - sums) / np.maximum(above, 1) - sums / np.maximum(below, 1)
    variance = below * above * gap**2
    threshold = int(variance.argmax())
    if not variance[threshold] or gap[threshold] < _MIN_CONTRAST:
        raise SceneError("no figure stands out; use a dark shape on a plain light ground")
    dark = np.asarray(grey) <= threshold
    return ~dark if dark[[0, 0, -1, -1], [0, -1, 0, -1]].sum() > 2 else dark


def _boundary_edges(figure: Flags) -> Points:
    """The start and end, n × 2, of every pixel's side between figure and background."""
    padded = np.pad(figure, 1)
    rows, columns = np.nonzero(padded[1:, 1:-1] != padded[:-1, 1:-1])
    horizontal = columns + 1j * rows
    rows, columns = np.nonzero(padded[1:-1, 1:] != padded[1:-1, :-1])
    vertical = columns + 1j * rows
    return np.column_stack([np.r_[horizontal, vertical], np.r_[horizontal + 1, vertical + 1j]])


def _largest_contour(edges: Points, progress: Progress) -> Points:
    lines = as_lines(edges)
    progress(0.7)
    faces = shapely.get_parts(shapely.polygonize(np.asarray(lines)))
    progress(0.8)
    # Enclosed ground is a face too, so the union also fills a figure drawn only in outline.
    figures = shapely.get_parts(shapely.union_all(faces))
    progress(0.9)
    largest = max(figures, key=lambda figure: figure.area)
    if largest.area < _MIN_AREA:
        raise SceneError("the figure is too small to trace")
    # The middles of the pixels' sides follow a slope, where their corners make stairs.
    stairs = as_points(shapely.segmentize(largest.exterior, 1).coords)
    middles = (stairs[:-1] + stairs[1:]) / 2
    # Simplifying keeps the first point, so that had better be a corner.
    middles = np.roll(middles, -int(np.abs(middles - middles.mean()).argmax()))
    contour = shapely.Polygon(as_xy(middles)).simplify(_TOLERANCE)
    return as_points(shapely.get_coordinates(contour)[:-1])
