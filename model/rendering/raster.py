"""Which triangle each pixel shows: a depth buffer in NumPy.

Corners are homogeneous, (x·w, y·w, w), with x and y in pixels from the top left and w the depth.
A triangle that reaches behind the eye therefore needs no clipping. Pixels are indexed [y, x].
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from viewfield.model.geometry import Floats, Indices, joined_ranges

NOTHING = -1
# Few enough to stay in the processor's cache.
_PIXELS_AT_ONCE = 60_000
_ROWS_AT_ONCE = 20_000


class Raster(NamedTuple):
    """The `triangle` at each pixel, or NOTHING, and its `nearness`: 1 / depth, or else 0."""

    triangle: NDArray[np.int32]
    nearness: NDArray[np.float32]


class Spans(NamedTuple):
    """Runs of `length` pixels of one `triangle`, each from the column `first` along a `row`."""

    triangle: Indices
    row: Indices
    first: Indices
    length: Indices

    def pixels(self, width: int) -> Indices:
        """The flat index of every pixel."""
        return joined_ranges(self.row * width + self.first, self.length)

    def values(self, planes: Floats) -> NDArray[np.float32]:
        """a·x + b·y + c at every pixel, given N × (a, b, c) for the triangles."""
        a, b, c = planes[self.triangle].T
        start = a * (self.first + 0.5) + b * (self.row + 0.5) + c
        begins = (self.length.cumsum() - self.length).astype(np.float32).repeat(self.length)
        steps = np.arange(len(begins), dtype=np.float32) - begins
        steps *= a.astype(np.float32).repeat(self.length)
        return np.asarray(steps + start.astype(np.float32).repeat(self.length), np.float32)


class Triangles:
    """Projected triangles, N × 3 × 3. Those that face away are left out, unless `two_sided`.

    `weights[n, corner]` is the (a, b, c) of that corner's weight over the depth, across the picture.
    """

    def __init__(self, corners: Floats, size: tuple[int, int], two_sided: bool = False) -> None:
        self.size = width, height = size
        x, y, w = np.ascontiguousarray(corners.transpose(2, 1, 0))
        after, before = [1, 2, 0], [2, 0, 1]
        a = y[after] * w[before] - w[after] * y[before]
        b = w[after] * x[before] - x[after] * w[before]
        c = x[after] * y[before] - y[after] * x[before]
        volume = (c * w).sum(axis=0)
        shown = np.abs(volume) > 1e-12 if two_sided else volume < -1e-12
        for outside in (w <= 0, x < 0, x > width * w, y < 0, y > height * w):
            shown &= ~outside.all(axis=0)
        self._edges = np.array([a, b, c]) / np.where(shown, volume, 1)
        self.weights: Floats = self._edges.transpose(2, 1, 0)
        self.nearness: Floats = self._edges.sum(axis=1).T
        rows, in_front = y / np.maximum(w, 1e-12), (w > 0).all(axis=0)
        top, bottom = np.where(in_front, [rows.min(axis=0), rows.max(axis=0)], [[0], [height]])
        self._top = _first_pixel(top, height)
        self._rows = (_first_pixel(bottom, height) - self._top) * shown

    def spans(self) -> Iterator[Spans]:
        """The pixels whose centres the triangles cover, in batches."""
        width = self.size[0]
        for batch in _batches(self._rows, _ROWS_AT_ONCE):
            triangle = batch.repeat(self._rows[batch])
            row = joined_ranges(self._top[batch], self._rows[batch])
            a, b, c = self._edges[:, :, batch].repeat(self._rows[batch], axis=2)
            crossing = -(b * (row + 0.5) + c) / np.where(a == 0, 1e-30, a)
            first = _first_pixel(np.where(a >= 0, crossing, 0).max(axis=0), width)
            end = _first_pixel(np.where(a < 0, crossing, width).min(axis=0), width)
            count = np.maximum(end - first, 0)
            for part in _batches(count, _PIXELS_AT_ONCE):
                yield Spans(triangle[part], row[part], first[part], count[part])

    def nearest(self) -> Raster:
        """The nearest triangle at each pixel."""
        width, height = self.size
        # Positive floats sort as their bits do, so one integer holds the nearness and the triangle.
        keys = np.zeros(width * height, "<i8")
        for spans in self.spans():
            found = spans.values(self.nearness).view(np.int32).astype(np.int64) << 32
            found |= (spans.triangle + 1).repeat(spans.length)
            np.maximum.at(keys, spans.pixels(width), found)
        rows = keys.reshape(height, width)
        return Raster(rows.view("<i4")[:, ::2] - 1, rows.view("<f4")[:, 1::2].copy())

    def blend(self, raster: Raster, values: Floats) -> Floats:
        """Interpolate N × 3 × K values at the corners, for each pixel that shows a triangle."""
        y, x = (raster.triangle != NOTHING).nonzero()
        planes = (self.weights.transpose(0, 2, 1) @ values).astype(np.float32)
        a, b, c = planes.take(raster.triangle[y, x], axis=0).transpose(1, 0, 2)
        across, down = ((each + 0.5).astype(np.float32)[:, None] for each in (x, y))
        return np.asarray((a * across + b * down + c) / raster.nearness[y, x, None])


def _first_pixel(edge: Floats, count: int) -> Indices:
    """The first pixel whose centre is at or beyond each edge."""
    return np.ceil(edge - 0.5).clip(0, count).astype(np.intp)


def _batches(counts: Indices, most: int) -> list[Indices]:
    """The indices of the counts that are not 0, in groups whose counts add up to about `most`."""
    used = counts.nonzero()[0]
    return np.split(used, np.diff(counts[used].cumsum() // most).nonzero()[0] + 1)
