"""What a wall that is being traced snaps to: other walls, and the lines of the plan beneath."""

from collections.abc import Callable, Iterable
from typing import Literal, NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from viewfield.model.coverage.site import Site
from viewfield.model.geometry import Box, Points, as_lines, cross, nearest_on_edges
from viewfield.model.images.ink import Crop
from viewfield.model.scene import Underlay
from viewfield.model.scene.kinds.underlay import crop_of

# A stroke is at least this much darker than its paper, of 255.
_MIN_CONTRAST = 70
# A stroke is searched for this many reaches around the pointer, in at most so many pixels across.
_WINDOW_REACHES, _WINDOW_PIXELS = 5, 120
# The directions in which a stroke may run.
_DIRECTIONS = np.exp(1j * np.radians(np.arange(0, 180, 2.5)))
_MIN_CORNER_SINE = 0.4
_MAX_EDGES = 40


class Snap(NamedTuple):
    """A point to snap to. One on a line has the line's direction `along`, a unit vector."""

    point: complex
    kind: Literal["corner", "line"]
    along: complex = 0j


def snap_to_edges(edges: Points, point: complex, reach: float) -> Snap | None:
    """The nearest crossing or end of edges, n × 2, within `reach`, or else the nearest edge."""
    edges = edges[edges[:, 0] != edges[:, 1]]
    feet = nearest_on_edges(point, edges[:, 0], edges[:, 1])[0]
    order = abs(feet - point).argsort()[:_MAX_EDGES]
    order = order[abs(feet[order] - point) <= reach]
    if not len(order):
        return None
    starts, steps = edges[order, 0], edges[order, 1] - edges[order, 0]
    with np.errstate(all="ignore"):
        shares = cross(starts - starts[:, None], steps) / cross(steps[:, None], steps)
    on_edge = abs(shares - 0.5) <= 0.5 + 1e-9
    first, second = np.nonzero(on_edge & on_edge.T)
    # Lines often run a little past where they cross, so a crossing comes before a loose end.
    for corners in (starts[first] + steps[first] * shares[first, second], edges[order].ravel()):
        if abs(corners - point).min(initial=np.inf) <= reach:
            return Snap(complex(corners[abs(corners - point).argmin()]), "corner")
    return Snap(complex(feet[order[0]]), "line", complex(steps[0] / abs(steps[0])))


def snap_to_walls(site: Site, point: complex, reach: float) -> Snap | None:
    """Snap to the corners and edges of the obstacles."""
    near = [each for each in site.obstacles.near(Box.about(point, reach)) if not each.hidden]
    return snap_to_edges(_edges(ring for each in near for ring in each.shape.rings), point, reach)


def _edges(lines: Iterable[Points]) -> Points:
    pairs = (np.column_stack([line[:-1], line[1:]]) for line in lines)
    return np.concatenate([np.empty((0, 2), complex), *pairs])


def on_ray(snap: Snap, origin: complex, point: complex) -> Snap | None:
    """Where the ray from `origin` through `point` meets a snap's line, or comes level with it."""
    if point == origin:
        return None
    heading = (point - origin) / abs(point - origin)
    along = snap.along if snap.kind == "line" else 1j * heading
    if abs(cross(heading, along)) < _MIN_CORNER_SINE:
        return None
    distance = cross(snap.point - origin, along) / cross(heading, along)
    return snap._replace(point=origin + heading * distance)


def at_length(origin: complex, towards: complex, length: float) -> complex:
    """The point `length` from `origin` in the direction of `towards`, or along +x if there is none."""
    return origin + length * (
        (towards - origin) / abs(towards - origin) if towards != origin else 1
    )


class VectorLines:
    """The lines of a vector picture, given in a page of `size` with its origin at the bottom left."""

    def __init__(self, lines: Iterable[Points], size: complex) -> None:
        self._edges, self._size = _edges(lines) - size / 2, size
        self._tree = shapely.STRtree(as_lines(self._edges))

    def snap(self, underlay: Underlay, point: complex, reach: float) -> Snap | None:
        width, height = underlay.outline.size
        across, up = width / self._size.real, height / self._size.imag
        own = underlay.shape.to_own(point)
        box = Box.about(complex(own.real / across, own.imag / up), reach / min(across, up))
        near = self._edges[self._tree.query(shapely.box(*box))]
        placed = underlay.point + underlay.shape.turn * (near.real * across + 1j * near.imag * up)
        return snap_to_edges(placed, point, reach)


def snap_to_ink(
    underlay: Underlay,
    pixels: tuple[int, int],
    read: Callable[[Crop], NDArray[np.uint8]],
    point: complex,
    reach: float,
) -> Snap | None:
    """Snap to the middle of a dark stroke in a scan, or to where the middles of two strokes meet.

    `pixels` is the picture's width and height, and `read` gives the grey levels of a part of it.
    """
    width, height = underlay.outline.size
    across, down = width / pixels[0], height / pixels[1]
    radius = max(_WINDOW_REACHES * reach, 12 * across)
    crop = crop_of(underlay, Box.about(point, radius), *pixels)
    if crop is None:
        return None
    # Keeping the darkest of each block loses no hairline.
    grey, step = read(crop), -(-max(crop.width, crop.height) // _WINDOW_PIXELS)
    for axis in (0, 1):
        grey = np.minimum.reduceat(grey, np.arange(0, grey.shape[axis], step), axis=axis)
    darkest, paper = int(grey.min()), int(grey.max())
    if paper - darkest < _MIN_CONTRAST:
        return None
    rows, columns = np.nonzero(grey < (darkest + paper) / 2)
    x = (crop.left + (columns + 0.5) * step) * across - width / 2
    y = height / 2 - (crop.top + (rows + 0.5) * step) * down
    ink = underlay.point + underlay.shape.turn * (x + 1j * y) - point
    snap = _snap_to_strokes(ink[abs(ink) <= radius], step * max(across, down), reach, radius)
    return snap and snap._replace(point=point + snap.point)


class _Stroke(NamedTuple):
    middle: complex
    along: complex
    width: float
    # How far it runs back from its middle, as a negative length, and how far on.
    extent: tuple[float, float]


def _snap_to_strokes(ink: Points, pixel: float, reach: float, radius: float) -> Snap | None:
    """Snap the origin to the strokes that the dark pixels at `ink`, all within `radius`, make."""
    first = _stroke_in(ink, _DIRECTIONS, pixel, reach, radius)
    if first is None or abs(ink).min() > reach:
        return None
    beside = abs(cross(first.along, ink - first.middle)) > first.width / 2 + pixel
    across = _DIRECTIONS[abs(cross(first.along, _DIRECTIONS)) > _MIN_CORNER_SINE]
    if second := _stroke_in(ink[beside], across, pixel, reach, radius):
        sine = cross(first.along, second.along)
        distance = cross(second.middle - first.middle, second.along) / sine
        corner = first.middle + first.along * distance
        if abs(corner) <= 1.5 * reach + first.width:
            return Snap(corner, "corner")
    distance = -(first.middle / first.along).real
    for end in first.extent:
        if abs(end - distance) <= reach:
            return Snap(first.middle + first.along * end, "corner")
    return Snap(first.middle + first.along * distance, "line", first.along)


def _stroke_in(
    ink: Points, directions: Points, pixel: float, reach: float, radius: float
) -> _Stroke | None:
    """The straight band of ink that passes within `reach` of the origin, if there is one."""
    if len(ink) < 3:
        return None
    # Seen along a stroke, its pixels pile up in a few rows.
    half = int(radius / pixel) + 2
    rows = np.rint(cross(directions[:, None], ink) / pixel + 0.25).astype(int) + half
    counts = np.array([np.bincount(each, minlength=2 * half + 1) for each in rows])
    distances = abs(np.arange(2 * half + 1) - half) * pixel
    sharpness = (np.diff(counts, prepend=0) ** 2 * (distances <= 3 * reach + pixel)).sum(axis=1)
    best = int(sharpness.argmax())
    near = distances <= reach + pixel
    longest = counts[best, near].max()
    if longest * pixel < 0.5 * radius:
        return None
    is_full = counts[best] >= 0.6 * longest
    nearest = np.where(is_full & near, distances, np.inf).argmin()
    bands = np.cumsum(~is_full)
    band = np.flatnonzero(is_full & (bands == bands[nearest]))
    if len(band) * pixel > 0.8 * radius:
        return None
    own = ink[np.isin(rows[best], band)]
    middle, along = complex(own.mean()), complex(directions[best])
    places = ((own - middle) / along).real
    return _Stroke(middle, along, len(band) * pixel, (float(places.min()), float(places.max())))
