"""Lines and circles as seen from an eye at the origin: the places where shadows begin and end.

Inverting the plane (nearness = 1 / distance) turns lines and circles alike into circles. So one
formula gives the nearness of either along a ray, and one gives where any two cross:

    nearness = m + side × √(m² − power),   where m = centre · ray

docs/sweep.md explains this with a diagram.
"""

import cmath
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from viewfield.model.compiled import helper
from viewfield.model.geometry import Floats
from viewfield.model.sight.tolerances import EMPTY_ARC

# What crossing a curve outwards adds to the number of shadows that a ray is in. `OPAQUE` is so
# large that no number of `ENDS` brings the count back to zero.
BEGINS, ENDS, OPAQUE = 1.0, -1.0, float(1 << 24)
NO_EDGE = -1.0
# The powers of two circles round the eye, of radius 10⁻¹⁸ m and 10⁻¹² m.
EYE_POWER, _SHUTTER_POWER = -1e36, -1e24


class Curve(NamedTuple):
    # The centre of the inverted circle.
    x: float
    y: float
    # The eye's power with respect to that circle: 0 for a line, negative for a circle round the eye.
    power: float
    # 1 for the nearer of a ray's two meetings with the curve, and −1 for the farther.
    side: float
    # The curve spans these angles, in radians anticlockwise. `last` may run past π.
    first: float
    last: float
    # `BEGINS`, `ENDS` or `OPAQUE`; at the eye, the number of shadows that the eye's foot is in.
    step: float
    # On the outline that is being looked at, the number of the edge; otherwise `NO_EDGE`.
    edge: float


# N curves as an N × `FIELDS` array, with a `Curve` in each row.
Curves = Floats
FIELDS = len(Curve._fields)
FIRST, LAST = Curve._fields.index("first"), Curve._fields.index("last")


def stacked(curves: Sequence[Curve]) -> Curves:
    return np.array(curves, float).reshape(-1, FIELDS)


@helper
def curve_at(curves: Curves, row: int) -> Curve:
    return Curve(
        curves[row, 0],
        curves[row, 1],
        curves[row, 2],
        curves[row, 3],
        curves[row, 4],
        curves[row, 5],
        curves[row, 6],
        curves[row, 7],
    )


@helper
def put_curve(curves: Curves, row: int, curve: Curve) -> None:
    for field in range(FIELDS):
        curves[row, field] = curve[field]


@helper
def ray_at(angle: float) -> complex:
    return complex(math.cos(angle), math.sin(angle))


@helper
def share_of_way(curve: Curve, point: complex, square: float) -> float:
    """A point's distance over the curve's in its direction. `square` is that distance squared."""
    m = curve.x * point.real + curve.y * point.imag
    return m + (
        curve.side * math.sqrt(abs(m * m - curve.power * square)) if curve.power else abs(m)
    )


@helper
def nearness(curve: Curve, ray: complex) -> float:
    """One over the distance to a curve along a unit vector."""
    return share_of_way(curve, ray, 1.0)


@helper
def point_on(curve: Curve, ray: complex, reach: float) -> complex:
    """Where a unit vector meets a curve that lies within `reach` metres."""
    # Along a ray that grazes a curve, rounding can put the curve anywhere.
    near = max(nearness(curve, ray), 1 / reach)
    return complex(ray.real / near, ray.imag / near)


@helper
def crossings(one: Curve, other: Curve) -> tuple[complex, complex]:
    """Two vectors, of any length, towards where the curves may meet. Zero stands for no meeting."""
    # Both crossings lie on a line square to (dx, dy). The rest is scaled by its length.
    dx, dy = one.x - other.x, one.y - other.y
    gap = dx * dx + dy * dy
    along, middle = (one.power - other.power) / 2, one.x * other.y - one.y * other.x
    square = middle * middle + along * (2 * (one.x * dx + one.y * dy) - along) - one.power * gap
    if square < 0:
        return 0j, 0j
    root = math.sqrt(square)
    return (
        complex(dx, dy) * complex(along, middle + root),
        complex(dx, dy) * complex(along, middle - root),
    )


@helper
def bulges(curve: Curve) -> bool:
    """Whether a curve bends away from the eye, as the far side of a circle does."""
    return curve.side < 0 or curve.power < 0


@helper
def centre_of(circle: Curve) -> complex:
    """The centre of the circle itself, and not of its inverse."""
    return complex(circle.x / circle.power, circle.y / circle.power)


@helper
def arc_angle(curve: Curve, start: complex, end: complex) -> float:
    """The angle that a curve turns through between two of its points; 0 for a line or the eye."""
    if curve.power == 0 or curve.power == EYE_POWER:
        return 0.0
    turn = (end - centre_of(curve)) * (start - centre_of(curve)).conjugate()
    angle = math.atan2(turn.imag, turn.real)
    # The far side of a circle can span more than half a turn.
    return angle + 2 * math.pi if bulges(curve) and angle < -EMPTY_ARC else angle


@helper
def swept_area(curve: Curve, start: complex, end: complex) -> float:
    """The area between the eye and a curve, from one of its points to another."""
    angle = arc_angle(curve, start, end)
    segment = abs(start - centre_of(curve)) ** 2 * (angle - math.sin(angle)) if angle else 0.0
    return ((start.conjugate() * end).imag + segment) / 2


@helper
def of_edge(start: complex, end: complex, step: float, scale: float, edge: float) -> Curve:
    """An edge that runs anticlockwise about the eye, pushed out to `scale` times its distance."""
    turn, along = start.conjugate() * end, end - start
    size = 2 * turn.imag * scale
    first = math.atan2(start.imag, start.real)
    last = first + math.atan2(turn.imag, turn.real)
    return Curve(along.imag / size, -along.real / size, 0.0, 1.0, first, last, step, edge)


def of_line(normal: complex, distance: float, step: float) -> Curve:
    """The endless line of points p with normal · p = distance."""
    centre = normal / distance / 2
    first = math.atan2(-centre.real, centre.imag)
    return Curve(centre.real, centre.imag, 0, 1, first, first + math.pi, step, NO_EDGE)


def of_circle(centre: complex, radius: float, near_side: bool, step: float) -> list[Curve]:
    """One side of a circle, if there is one. From inside, it has only a far side."""
    distance = abs(centre)
    product = (distance - radius) * (distance + radius)
    if product == 0 or (product < 0 and near_side):
        return []
    x, y = centre.real / product, centre.imag / product
    if product < 0:
        return [Curve(x, y, 1 / product, 1, -math.pi, math.pi, step, NO_EDGE)]
    half = math.asin(radius / distance)
    tangent = centre * cmath.rect(1, -half)
    first, side = math.atan2(tangent.imag, tangent.real), 1 if near_side else -1
    return [Curve(x, y, 1 / product, side, first, first + 2 * half, step, NO_EDGE)]


def of_eye(shadows: int) -> Curve:
    """A circle of no size where every ray starts, already inside this many shadows."""
    return Curve(0, 0, EYE_POWER, 1, -math.pi, math.pi, shadows, NO_EDGE)


def of_shutter(normal: complex) -> Curve:
    """A half circle just round the eye, which stops every ray that points to the normal's side."""
    first = math.atan2(-normal.real, normal.imag)
    return Curve(0, 0, _SHUTTER_POWER, 1, first, first + math.pi, OPAQUE, NO_EDGE)
