"""Which points lie in the lit cells of a sweep."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from viewfield.model.compiled import compiled, helper
from viewfield.model.geometry import Points
from viewfield.model.sight.cells import FIRST, Cell, Cells, cell_at
from viewfield.model.sight.curves import EYE_POWER, Curve
from viewfield.model.sight.tolerances import OFF_THE_EYE, SAME_ANGLE, SAME_DISTANCE, SAME_POINT

# As a share of the reach: a point this far from a wedge's sides can be in no other wedge.
_WELL_INSIDE = 10 * SAME_ANGLE


class Lattice(NamedTuple):
    """R × C points, each the sum of one of `rows` and one of `columns`.

    A grid's blocks lie so, and need no array of their own.
    """

    rows: Points
    columns: Points

    @classmethod
    def of(cls, points: Points) -> "Lattice":
        """Any points, as one row."""
        return cls(np.zeros(1, complex), np.array(points, complex).ravel())

    @property
    def points(self) -> Points:
        return self.rows[:, None] + self.columns


@compiled("u1[:, ::1], c16[::1], c16[::1], c16, c16, c16, f8[:, ::1], f8")
def clear_unlit(
    values: NDArray[np.uint8],
    rows: Points,
    columns: Points,
    foot: complex,
    step: complex,
    facing: complex,
    cells: Cells,
    reach: float,
) -> None:
    """Set to 0 the value of each point of a lattice that is not in a cell, or on its boundary.

    The eye is at `foot + step`, and the cells lie within `reach` metres of it.
    """
    if len(cells) == 0:
        values.fill(0)
        return
    # The cell of the last point that was looked up, and whether its wedge has no other.
    cell, is_alone, farthest = cell_at(cells, 0), False, (reach * (1 + SAME_DISTANCE)) ** 2
    for row in range(len(rows)):
        for column in range(len(columns)):
            if values[row, column] == 0:
                continue
            point = (rows[row] + columns[column] - foot - step) * facing.conjugate()
            square = point.real * point.real + point.imag * point.imag
            if not square <= farthest:
                values[row, column] = 0
                continue
            # Neighbouring points mostly lie well inside one wedge, and then need no search.
            if _is_in_wedge(cell, point, _WELL_INSIDE * reach):
                if _is_between_curves(cell, point, square):
                    continue
                if is_alone:
                    values[row, column] = 0
                    continue
            number, lit = _look_up(cells, point, math.sqrt(square))
            values[row, column] *= lit
            cell, is_alone = cell_at(cells, number), _is_alone(cells, number)


@helper
def _look_up(cells: Cells, point: complex, distance: float) -> tuple[int, bool]:
    """The number of a cell in or near a point's direction, and whether that cell holds it."""
    # The camera's own foot has no direction, and is the tip of every wedge.
    ray = 1 + 0j if distance < SAME_POINT else point * (1 / distance)
    pseudo, distance, begun = _pseudo_angle(ray), max(distance, OFF_THE_EYE), 0
    # Straight behind the camera, the two ends of the sweep meet.
    for _ in range(1 if abs(pseudo) < 2 - SAME_ANGLE else 2):
        begun = _cells_begun(cells, pseudo + 2 * SAME_ANGLE)
        # The outermost cell in this direction is tried first, and then the rest.
        for number in range(begun - 1, -1, -1):
            cell = cell_at(cells, number)
            first, last = _pseudo_angle(cell.first_ray), _pseudo_angle(cell.last_ray)
            if last + SAME_ANGLE < pseudo:
                break
            # Even a hair outside its cell, a curve that is nearly edge-on can be anywhere.
            within = cell.first_ray if pseudo < first else cell.last_ray if pseudo > last else ray
            if _is_between_curves(cell, within * distance, distance * distance):
                return number, True
        pseudo, ray = -pseudo, ray.conjugate()
    return max(begun - 1, 0), False


@helper
def _cells_begun(cells: Cells, pseudo: float) -> int:
    """How many cells begin at or before a pseudo-angle."""
    low, high = 0, len(cells)
    while low < high:
        middle = (low + high) // 2
        if _pseudo_angle(cell_at(cells, middle).first_ray) <= pseudo:
            low = middle + 1
        else:
            high = middle
    return low


@helper
def _pseudo_angle(ray: complex) -> float:
    """A number from −2 to 2 that rises with the angle from −π to π, and is quicker to find."""
    return math.copysign(1 - ray.real / (abs(ray.real) + abs(ray.imag)), ray.imag)


@helper
def _is_alone(cells: Cells, number: int) -> bool:
    first = cells[number, FIRST]
    return (number == 0 or cells[number - 1, FIRST] < first) and (
        number + 1 == len(cells) or cells[number + 1, FIRST] > first
    )


@helper
def _is_in_wedge(cell: Cell, point: complex, margin: float) -> bool:
    """Whether a point lies between a cell's sides, and more than `margin` metres from both."""
    past_first = (cell.first_ray.conjugate() * point).imag
    return past_first > margin and (point.conjugate() * cell.last_ray).imag > margin


@helper
def _is_between_curves(cell: Cell, point: complex, square: float) -> bool:
    """`square` is the square of the point's distance."""
    return _share_of_way(cell.far, point, square) <= 1 + SAME_DISTANCE and (
        cell.near.power == EYE_POWER or _share_of_way(cell.near, point, square) >= 1 - SAME_DISTANCE
    )


@helper
def _share_of_way(curve: Curve, point: complex, square: float) -> float:
    """A point's distance over the curve's in its direction: `nearness`, with no need to divide."""
    m = curve.x * point.real + curve.y * point.imag
    return (
        m + curve.side * math.sqrt(abs(m * m - curve.power * square)) if curve.power else m + abs(m)
    )
