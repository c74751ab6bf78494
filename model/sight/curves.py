"""Lines and circles as seen from an eye at the origin: the places where shadows begin and end.

Inverting the plane (nearness = 1 / distance) turns lines and circles alike into circles. So one
formula gives the nearness of either along a ray, and one gives where any two cross:

    nearness = m + side × √(m² − power),   where m = centre · ray

docs/sweep.md explains this with a diagram.
"""

import cmath
import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from viewfield.model.geometry import Flags, Floats, Indices, Points
from viewfield.model.sight.tolerances import EMPTY_ARC

# What crossing a curve outwards adds to the number of shadows that a ray is in. `OPAQUE` is so
# large that no number of `ENDS` brings the count back to zero.
BEGINS, ENDS, OPAQUE = 1, -1, 1 << 24
NO_EDGE = -1
_BOTH_SIDES = np.array([[1.0], [-1.0]])
# The powers of two circles round the eye, of radius 10⁻¹⁸ m and 10⁻¹² m.
_EYE_POWER, _SHUTTER_POWER = -1e36, -1e24


class _Row:
    """One row of a `Curves` table, as an attribute that can be read and assigned."""

    def __init__(self, number: int) -> None:
        self._number = number

    def __get__(self, curves: "Curves", owner: type | None = None) -> Floats:
        return curves.table[self._number]

    def __set__(self, curves: "Curves", values: Any) -> None:
        curves.table[self._number] = values


class Curves:
    """N curves, with an array of length N for each attribute. Indexing picks some of the curves.

    The attributes are the rows of one 8 × N `table`, so that picking takes one NumPy call.
    """

    __slots__ = ("table",)

    # The centre of the inverted circle.
    x, y = _Row(0), _Row(1)
    # The eye's power with respect to that circle: 0 for a line, negative for a circle round the eye.
    power = _Row(2)
    # 1 for the nearer of a ray's two meetings with the curve, and −1 for the farther.
    side = _Row(3)
    # The curve spans these angles, in radians anticlockwise. `last` may run past π.
    first, last = _Row(4), _Row(5)
    # `BEGINS`, `ENDS` or `OPAQUE`; at the eye, the number of shadows that the eye's foot is in.
    step = _Row(6)
    # On the outline that is being looked at, the number of the edge; otherwise `NO_EDGE`.
    edge = _Row(7)

    def __init__(self, table: Floats) -> None:
        self.table = table

    @classmethod
    def blank(cls, count: int) -> "Curves":
        return cls(np.empty((8, count)))

    @classmethod
    def concatenate(cls, parts: Iterable["Curves"]) -> "Curves":
        return cls(np.concatenate([part.table for part in parts], axis=1))

    def __len__(self) -> int:
        return self.table.shape[1]

    def __getitem__(self, which: Indices | Flags) -> "Curves":
        pick = self.table.compress if which.dtype == bool else self.table.take
        return Curves(pick(which, 1))

    def repeat(self, counts: Indices) -> "Curves":
        return Curves(self.table.repeat(counts, axis=1))

    @property
    def centre(self) -> Points:
        return self.x + 1j * self.y

    @property
    def at_eye(self) -> Flags:
        return self.power == _EYE_POWER

    def unwrapped(self) -> "Curves":
        """The curves, with those that run past +π repeated from before −π."""
        past = self.last > np.pi
        if not past.any():
            return self
        again = self[past]
        again.first -= 2 * np.pi
        again.last -= 2 * np.pi
        return Curves.concatenate([self, again])

    def nearness(self, cos: Floats, sin: Floats) -> Floats:
        """One over the distance to each curve along its own ray. The rays are N or k × N."""
        x, y, power, side = self.table[:4]
        m = x * cos + y * sin
        return m + side * np.sqrt(np.abs(m * m - power))

    def nearness_of(self, which: Indices, cos: Floats, sin: Floats) -> Floats:
        """The same as `self[which].nearness(cos, sin)`, without copying the rows it does not need."""
        # Clipping is the quickest of `take`'s ways to treat an index that is out of range.
        x, y, power, side = self.table[:4].take(which, 1, mode="clip")
        # In place, since there can be very many rays.
        x *= cos
        y *= sin
        m = np.add(x, y, out=x)
        np.subtract(m * m, power, out=power)
        side *= np.sqrt(np.abs(power, out=power), out=power)
        return np.add(m, side, out=m)

    def crossing_angles(self, others: "Curves") -> Floats:
        """The 2 × N angles at which each curve may meet its counterpart; NaN where it does not."""
        x, y, power = self.table[:3]
        other_x, other_y, other_power = others.table[:3]
        # Both crossings lie on a line square to (dx, dy). The rest is scaled by its length.
        dx, dy = x - other_x, y - other_y
        gap = dx * dx + dy * dy
        along, middle = (power - other_power) / 2, x * other_y - y * other_x
        square = middle * middle + along * (2 * (x * dx + y * dy) - along) - power * gap
        across = middle + _BOTH_SIDES * np.sqrt(np.where(square < 0, np.nan, square))
        point_x, point_y = dx * along - dy * across, dy * along + dx * across
        # Any two lines also meet at infinity, which is no place.
        point_x[(point_x == 0) & (point_y == 0)] = np.nan
        return np.arctan2(point_y, point_x)

    def arc_angles(self, starts: Points, ends: Points) -> Floats:
        """The angle that each curve turns through between two of its points; 0 for a line."""
        angles = np.zeros(len(starts))
        if len(circle := self.power.nonzero()[0]):
            circles = self[circle]
            centre = circles.centre / circles.power
            turn = (ends[circle] - centre) * (starts[circle] - centre).conj()
            turn = np.arctan2(turn.imag, turn.real)
            # The far side of a circle can span more than half a turn.
            angles[circle] = turn + 2 * np.pi * (circles.bulges & (turn < -EMPTY_ARC))
        return angles

    @property
    def bulges(self) -> Flags:
        """Which curves bend away from the eye: the far sides of circles."""
        return (self.side < 0) | (self.power < 0)

    def swept_area(self, starts: Points, ends: Points) -> Floats:
        """The area between the eye and each curve, from one of its points to another."""
        angles = self.arc_angles(starts, ends)
        radii = np.abs(starts - self.centre / np.where(self.power, self.power, 1))
        return ((starts.conj() * ends).imag + radii**2 * (angles - np.sin(angles))) / 2


def of_edges(
    starts: Points, ends: Points, step: Indices | int, scale: Floats | float = 1.0
) -> Curves:
    """Edges that run anticlockwise about the eye, pushed out to `scale` times their distance."""
    turn = starts.conj() * ends
    centre = (starts - ends) * 0.5j / (turn.imag * scale)
    curves = Curves.blank(len(starts))
    curves.x, curves.y, curves.power, curves.side = centre.real, centre.imag, 0, 1
    curves.first = np.arctan2(starts.imag, starts.real)
    curves.last = curves.first + np.arctan2(turn.imag, turn.real)
    curves.step, curves.edge = step, NO_EDGE
    return curves


def of_line(normal: complex, distance: float, step: int) -> Curves:
    """The endless line of points p with normal · p = distance."""
    centre = normal / distance / 2
    first = np.angle(centre * -1j)
    return _single(centre, 0, 1, first, first + np.pi, step)


def of_circle(centre: complex, radius: float, near_side: bool, step: int) -> Curves:
    """One side of a circle. From inside, it has only a far side."""
    distance = abs(centre)
    product = (distance - radius) * (distance + radius)
    if product <= 0:
        if near_side or product == 0:
            return Curves.blank(0)
        return _single(centre / product, 1 / product, 1, -np.pi, np.pi, step)
    half = math.asin(radius / distance)
    first = cmath.phase(centre * cmath.rect(1, -half))
    side = 1 if near_side else -1
    return _single(centre / product, 1 / product, side, first, first + 2 * half, step)


def of_eye(shadows: int) -> Curves:
    """A circle of no size where every ray starts, already inside this many shadows."""
    return _single(0j, _EYE_POWER, 1, -np.pi, np.pi, shadows)


def of_shutter(normal: complex) -> Curves:
    """A half circle just round the eye, which stops every ray that points to the normal's side."""
    first = np.angle(normal * -1j)
    return _single(0j, _SHUTTER_POWER, 1, first, first + np.pi, OPAQUE)


def _single(
    centre: complex, power: float, side: int, first: float, last: float, step: int
) -> Curves:
    column = [centre.real, centre.imag, power, side, first, last, step, NO_EDGE]
    return Curves(np.array(column, float)[:, None])
