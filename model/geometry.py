"""Plane geometry. Points are complex numbers x + yj, so a rotation is a multiplication."""

import cmath
import math
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from viewfield.model.compiled import compiled, helper

Points = NDArray[np.complex128]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Indices = NDArray[np.intp]
# Up to this many points, a plain loop beats the fixed cost of NumPy's calls.
_FEW_POINTS = 24
# Merging more boxes than this one by one would take too long.
MAX_MERGED = 200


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
        return (
            self.left <= other.left
            and other.right <= self.right
            and self.bottom <= other.bottom
            and other.top <= self.top
        )

    def overlap(self, other: "Box") -> "Box":
        """What two boxes share. It means nothing unless they touch."""
        return Box(
            max(self.left, other.left),
            max(self.bottom, other.bottom),
            min(self.right, other.right),
            min(self.top, other.top),
        )

    def joined(self, other: "Box") -> "Box":
        """The box round two."""
        return Box(
            min(self[0], other[0]),
            min(self[1], other[1]),
            max(self[2], other[2]),
            max(self[3], other[3]),
        )

    def touching(self, boxes: Floats) -> Indices:
        """Which columns of a 4 × n array of boxes touch this one."""
        left, bottom, right, top = self
        across = (boxes[0] <= right) & (boxes[2] >= left)
        return (across & (boxes[1] <= top) & (boxes[3] >= bottom)).nonzero()[0]


def merge_boxes(boxes: Iterable[Box]) -> list[Box]:
    """Boxes that cover the given ones and do not touch each other; of very many, just one."""
    apart: list[Box] = []
    boxes = list(boxes)
    for box in boxes if len(boxes) <= MAX_MERGED else [Box.union(boxes)]:
        while other := next(filter(box.touches, apart), None):
            apart.remove(other)
            box = box.joined(other)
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
    return np.array(points, complex, ndmin=1).view(float).reshape(-1, 2)


def as_lines(edges: Points) -> NDArray[np.object_]:
    """A Shapely line for each row of an N × 2 array of starts and ends."""
    return np.asarray(shapely.linestrings(as_xy(edges.ravel()).reshape(-1, 2, 2)))


def polygon_edges(polygons: BaseGeometry) -> Points:
    """The starts and the ends of all the polygons' edges, as 2 × N, in order round each ring."""
    rings = shapely.get_rings(shapely.get_parts(polygons))
    coordinates, ring = shapely.get_coordinates(rings, return_index=True)
    points, starts = coordinates.view(complex).ravel(), np.flatnonzero(ring[:-1] == ring[1:])
    return np.array([points[starts], points[starts + 1]])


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


@helper
def nearest_on_edge(point: complex, start: complex, end: complex) -> tuple[complex, float]:
    """An edge's nearest point, and how far along the edge that is, from 0 to 1."""
    edge = end - start
    along = (edge.conjugate() * (point - start)).real / max((edge.conjugate() * edge).real, 1e-300)
    along = min(max(along, 0.0), 1.0)
    return start + along * edge, along


@compiled("c16, c16[:], c16[:]")
def nearest_on_edges(point: complex, starts: Points, ends: Points) -> tuple[Points, Floats]:
    """`nearest_on_edge` for each of N edges."""
    feet, along = np.empty(len(starts), np.complex128), np.empty(len(starts))
    for edge in range(len(starts)):
        feet[edge], along[edge] = nearest_on_edge(point, starts[edge], ends[edge])
    return feet, along


def distances_along(points: Points) -> Floats:
    """The length of a polyline up to each of its points."""
    return np.concatenate([[0.0], np.abs(np.diff(points)).cumsum()])


def simplified(points: Points, tolerance: float) -> Points:
    """A polyline without the points that it passes within `tolerance` of in any case."""
    if not tolerance or len(points) <= 5:
        return points
    line = shapely.simplify(shapely.linestrings(as_xy(points)), tolerance, preserve_topology=False)
    return shapely.get_coordinates(line).view(complex).ravel()


def without_repeats(points: Points) -> Points:
    return points[np.concatenate([[True], points[1:] != points[:-1]])]


def joined_ranges(starts: Indices, counts: Indices) -> Indices:
    """`range(start, start + count)` for each start and count, end to end."""
    ends = counts.cumsum()
    return np.arange(ends[-1] if len(ends) else 0) + (starts - ends + counts).repeat(counts)


@helper
def sorted_order(keys: Floats) -> Indices:
    """`argsort`, with equal keys left in their order."""
    # A merge sort. Numba's own takes seconds longer to compile.
    count, run = len(keys), 1
    order, merged = np.empty(count, np.intp), np.empty(count, np.intp)
    for place in range(count):
        order[place] = place
    while run < count:
        for start in range(0, count, 2 * run):
            middle, end = min(start + run, count), min(start + 2 * run, count)
            left, right = start, middle
            for place in range(start, end):
                if right == end or (left < middle and keys[order[left]] <= keys[order[right]]):
                    merged[place], left = order[left], left + 1
                else:
                    merged[place], right = order[right], right + 1
        order, merged, run = merged, order, 2 * run
    return order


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
