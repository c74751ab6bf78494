"""Plane geometry. Points are complex numbers x + yj, so a rotation is a multiplication."""

import cmath
import math
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from viewfield.model.compiled import helper

Points = NDArray[np.complex128]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Indices = NDArray[np.intp]
# Up to this many points, a plain loop beats the fixed cost of NumPy's calls.
_FEW_POINTS = 24


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @classmethod
    def around(cls, points: Points | list[complex]) -> "Box":
        if not isinstance(points, np.ndarray) or points.size <= _FEW_POINTS:
            few = points.ravel().tolist() if isinstance(points, np.ndarray) else points
            xs, ys = [point.real for point in few], [point.imag for point in few]
            return cls(float(min(xs)), float(min(ys)), float(max(xs)), float(max(ys)))
        x, y = points.real, points.imag
        return cls(float(x.min()), float(y.min()), float(x.max()), float(y.max()))

    @classmethod
    def about(cls, centre: complex, radius: float) -> "Box":
        x, y = centre.real, centre.imag
        return cls(x - radius, y - radius, x + radius, y + radius)

    @classmethod
    def union(cls, boxes: Iterable["Box"]) -> "Box":
        left, bottom, right, top = zip(*boxes, strict=True)
        return cls(min(left), min(bottom), max(right), max(top))

    @property
    def centre(self) -> complex:
        return complex(self.left + self.right, self.bottom + self.top) / 2

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @property
    def corners(self) -> Points:
        """Top-left, top-right, bottom-right, bottom-left."""
        left, bottom, right, top = self
        return np.array(
            [left + top * 1j, right + top * 1j, right + bottom * 1j, left + bottom * 1j]
        )

    def grown(self, margin: float) -> "Box":
        return Box(self.left - margin, self.bottom - margin, self.right + margin, self.top + margin)

    def touches(self, other: "Box") -> bool:
        return (
            self.left <= other.right
            and other.left <= self.right
            and self.bottom <= other.top
            and other.bottom <= self.top
        )

    def holds(self, other: "Box") -> bool:
        return self.overlap(other) == other

    def overlap(self, other: "Box") -> "Box":
        """What two boxes share. It means nothing unless they touch."""
        return Box(
            max(self.left, other.left),
            max(self.bottom, other.bottom),
            min(self.right, other.right),
            min(self.top, other.top),
        )

    def touching(self, boxes: Floats) -> Indices:
        """Which columns of a 4 × n array of boxes touch this one."""
        left, bottom, right, top = boxes
        return (
            (left <= self.right)
            & (right >= self.left)
            & (bottom <= self.top)
            & (top >= self.bottom)
        ).nonzero()[0]


def merge_boxes(boxes: Iterable[Box]) -> list[Box]:
    """Boxes that cover the given ones and do not touch each other; of very many, just one."""
    apart: list[Box] = []
    boxes = list(boxes)
    for box in boxes if len(boxes) <= 200 else [Box.union(boxes)]:
        while other := next(filter(box.touches, apart), None):
            apart.remove(other)
            box = Box.union([box, other])
        apart.append(box)
    return apart


def stack_boxes(boxes: list[Box]) -> Floats:
    return np.array(list(zip(*boxes, strict=True)), float).reshape(4, -1)


def as_points(pairs: Iterable[tuple[float, float]]) -> Points:
    return np.array(list(pairs), float).reshape(-1, 2).view(complex).ravel()


def as_pair(point: complex) -> tuple[float, float]:
    """A point as the scene stores it, without the rounding dust of a rotation."""
    return round_off(point.real), round_off(point.imag)


def as_pairs(points: Iterable[complex]) -> tuple[tuple[float, float], ...]:
    return tuple(map(as_pair, points))


def as_xy(points: Points) -> Floats:
    return np.column_stack([points.real, points.imag])


def as_lines(edges: Points) -> NDArray[np.object_]:
    """A Shapely line for each row of an N × 2 array of starts and ends."""
    return np.asarray(shapely.linestrings(as_xy(edges.ravel()).reshape(-1, 2, 2)))


def round_off(number: float) -> float:
    return round(float(number), 9) + 0.0


def round_step(at_least: float) -> float:
    """The smallest of 1, 2, 5, 10, 20 … (or of their tenths) that is long enough."""
    power = 10.0 ** math.floor(math.log10(at_least))
    return next(round_off(power * k) for k in (1, 2, 5, 10) if power * k >= at_least * (1 - 1e-9))


def direction(degrees: float) -> complex:
    """The unit vector at this angle; exact along the axes, so that grids stay aligned."""
    quarters, rest = divmod(degrees, 90)
    return (1, 1j, -1, -1j)[int(quarters) % 4] * cmath.rect(1, math.radians(rest))


def phase(vector: complex) -> float:
    """In radians. `cmath.phase` raises when the angle is too small for a float."""
    return math.atan2(vector.imag, vector.real)


def angle_of(vector: complex) -> float:
    return math.degrees(phase(vector))


def wrap_degrees(degrees: float) -> float:
    """The same angle within (−180, 180]."""
    return 180 - (180 - degrees) % 360


class Motion(NamedTuple):
    """A turn of `degrees` anticlockwise about `pivot`, followed by a move by `offset`."""

    offset: complex = 0j
    degrees: float = 0.0
    pivot: complex = 0j

    def point(self, pair: tuple[float, float]) -> tuple[float, float]:
        turned = (complex(*pair) - self.pivot) * direction(self.degrees) + self.pivot
        return as_pair(turned + self.offset)

    def angle(self, degrees: float) -> float:
        return round_off(wrap_degrees(degrees + self.degrees)) if self.degrees else degrees


def cross(a: Any, b: Any) -> Any:
    return (a.conjugate() * b).imag


def dot(a: Any, b: Any) -> Any:
    return (a.conjugate() * b).real


def nearest_on_edges(point: complex, starts: Points, ends: Points) -> tuple[Points, Floats]:
    """Each edge's nearest point, and how far along the edge that is, from 0 to 1."""
    edges = ends - starts
    along = dot(edges, point - starts) / np.maximum(dot(edges, edges), 1e-300)
    along = np.minimum(np.maximum(along, 0), 1)
    return starts + along * edges, along


def distances_along(points: Points) -> Floats:
    """The length of a polyline up to each of its points."""
    return np.concatenate([[0.0], np.abs(np.diff(points)).cumsum()])


def without_repeats(points: Points) -> Points:
    return points[np.concatenate([[True], points[1:] != points[:-1]])]


def joined_ranges(starts: Indices, counts: Indices) -> Indices:
    """`range(start, start + count)` for each start and count, end to end."""
    ends = counts.cumsum()
    return np.arange(ends[-1] if len(ends) else 0) + (starts - ends + counts).repeat(counts)


@helper
def sorted_order(keys: Floats) -> Indices:
    """`argsort`, with equal keys left in their order."""
    return np.argsort(keys, kind="mergesort")


@helper
def sort_along(keys: Floats, values: Indices) -> None:
    """Sort values in place, and as many keys with them. It is quick if they are nearly in order."""
    for place in range(1, len(values)):
        key, value = keys[place], values[place]
        while place > 0 and keys[place - 1] > key:
            keys[place], values[place] = keys[place - 1], values[place - 1]
            place -= 1
        keys[place], values[place] = key, value


def ratio(part: float, whole: float) -> float | None:
    return float(part / whole) if whole else None
