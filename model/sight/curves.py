"""Lines and circles as seen from an eye at the origin, where shadows begin and end.

Inverting the plane (u = 1/r) turns lines and circles alike into circles, so one formula gives
the distance to either along a ray, and one gives where any two cross:

    u = m + side × √(m² − power),   m = centre · ray

A line has power 0. A set of curves is an array with one column each and the rows named below.
"""

import numpy as np

from viewfield.model.geometry import Floats, Indices, Points

X, Y, POWER, SIDE, FIRST, LAST, STEP, TAG = range(8)

# STEP is what crossing the curve adds to the number of shadows that a ray is in.
BEGINS, ENDS, OPAQUE = 1, -1, 1 << 24
UNTAGGED = -1
NONE = np.empty((8, 0))


def of_edges(
    starts: Points, ends: Points, step: Indices | int, scale: Floats | float = 1.0
) -> Floats:
    """Edges that run anticlockwise about the eye, pushed out to `scale` times their distance."""
    turn = starts.conj() * ends
    centre = (starts - ends) * 0.5j / (turn.imag * scale)
    curves = np.empty((8, len(starts)))
    curves[X], curves[Y], curves[POWER], curves[SIDE] = centre.real, centre.imag, 0, 1
    curves[FIRST] = np.arctan2(starts.imag, starts.real)
    curves[LAST] = curves[FIRST] + np.arctan2(turn.imag, turn.real)
    curves[STEP], curves[TAG] = step, UNTAGGED
    return curves


def of_line(normal: complex, distance: float, step: int) -> Floats:
    """The endless line of points p with normal · p = distance."""
    centre = normal / distance / 2
    first = np.angle(centre * -1j)
    return _one(centre, 0, 1, first, first + np.pi, step)


def of_circle(centre: complex, radius: float, near_side: bool, step: int) -> Floats:
    """One side of a circle. From inside, it has only a far side."""
    distance = abs(centre)
    product = (distance - radius) * (distance + radius)
    if product <= 0:
        if near_side or product == 0:
            return NONE
        return _one(centre / product, 1 / product, 1, -np.pi, np.pi, step)
    half = np.arcsin(radius / distance)
    first = np.angle(centre * np.exp(-1j * half))
    return _one(
        centre / product, 1 / product, 1 if near_side else -1, first, first + 2 * half, step
    )


def of_eye(shadows: int) -> Floats:
    """A circle of no size where every ray starts, already inside this many shadows."""
    return _one(0j, -1e36, 1, -np.pi, np.pi, shadows)


def of_half_turn(normal: complex) -> Floats:
    """A shutter at the eye, over every ray that points to the normal's side."""
    first = np.angle(normal * -1j)
    return _one(0j, -1e24, 1, first, first + np.pi, OPAQUE)


def _one(centre: complex, power: float, side: int, first: float, last: float, step: int) -> Floats:
    return np.array([centre.real, centre.imag, power, side, first, last, step, UNTAGGED])[:, None]


def nearness(curves: Floats, cos: Floats, sin: Floats) -> Floats:
    """One over the distance to each curve along its own ray."""
    m = curves[X] * cos + curves[Y] * sin
    return m + curves[SIDE] * np.sqrt(np.abs(m * m - curves[POWER]))


def crossing_angles(a: Floats, b: Floats) -> Floats:
    """Two rows of angles at which curves a and b may meet, NaN where they do not."""
    centre = a[X] + 1j * a[Y]
    other = b[X] + 1j * b[Y]
    with np.errstate(all="ignore"):
        gap = np.abs(centre - other)
        axis = (centre - other) / gap
        # Both crossings lie on a line square to `axis`, this far from the origin.
        along = (a[POWER] - b[POWER]) / (2 * gap)
        middle = (centre.conj() * other).imag / gap
        reach = 2 * along * (centre * axis.conj()).real - along * along - a[POWER]
        spread = np.sqrt(middle * middle + reach)
        points = axis * (along + 1j * (middle + np.multiply.outer((1, -1), spread)))
    # Any two lines also meet at infinity, which is no place.
    points[points == 0] = np.nan
    return np.arctan2(points.imag, points.real)


def arc_turns(curves: Floats, starts: Points, ends: Points) -> Floats:
    """The angle that each curve turns through, from one of its points to another."""
    turns = np.zeros(len(starts))
    round_ = curves[POWER] != 0
    x, y, power, side = curves[:FIRST, round_]
    centre = (x + 1j * y) / power
    turn = np.angle((ends[round_] - centre) * (starts[round_] - centre).conj())
    # The far side of a circle can span more than half a turn.
    turn[((side < 0) | (power < 0)) & (turn < -1e-6)] += 2 * np.pi
    turns[round_] = turn
    return turns


def swept_area(curves: Floats, starts: Points, ends: Points) -> Floats:
    """The area between the eye and each curve, from one of its points to another."""
    x, y, power = curves[:SIDE]
    turns = arc_turns(curves, starts, ends)
    radii = np.abs(starts - (x + 1j * y) / np.where(power, power, 1))
    return ((starts.conj() * ends).imag + radii**2 * (turns - np.sin(turns))) / 2
