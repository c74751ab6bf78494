"""Which points lie in the lit cells of a sweep."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from viewfield.model.compiled import compiled, helper
from viewfield.model.geometry import Points
from viewfield.model.sight.cells import FIRST, Cell, Cells, cell_at
from viewfield.model.sight.curves import EYE_POWER, share_of_way
from viewfield.model.sight.tolerances import OFF_THE_EYE, SAME_ANGLE, SAME_DISTANCE, SAME_POINT

# As a share of the reach: a point this far from a wedge's sides can be in no other wedge.
_WELL_INSIDE = 10 * SAME_ANGLE
# The unit vectors along a wedge's sides, anticlockwise, and whether it is over half a turn.
_Wedge = tuple[complex, complex, bool]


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
    # Neighbouring points mostly lie well inside one wedge, and then need no search. These are the
    # cell last found, the range of the cells in its wedge, and the dark wedge that follows.
    cell, (begin, end) = cell_at(cells, 0), _cells_of_wedge(cells, 0)
    dark = _dark_after(cells, end - 1)
    farthest, margin = (reach * (1 + SAME_DISTANCE)) ** 2, _WELL_INSIDE * reach
    for row in range(len(rows)):
        start, own = rows[row], values[row]
        for column in range(min(len(columns), len(own))):
            if own[column] == 0:
                continue
            point = (start + columns[column] - foot - step) * facing.conjugate()
            square = point.real * point.real + point.imag * point.imag
            if not square <= farthest:
                lit = False
            elif _is_in_wedge((cell.first_ray, cell.last_ray, False), point, margin):
                lit, number = _is_between_curves(cell, point, square), begin
                while not lit and number < end and end - begin > 1:
                    cell = cell_at(cells, number)
                    lit, number = _is_between_curves(cell, point, square), number + 1
            elif _is_in_wedge(dark, point, margin):
                lit = False
            else:
                number, lit = _look_up(cells, point, math.sqrt(square))
                cell, (begin, end) = cell_at(cells, number), _cells_of_wedge(cells, number)
                dark = _dark_after(cells, end - 1)
            if not lit:
                own[column] = 0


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
    return (begun - 1) % len(cells), False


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
def _cells_of_wedge(cells: Cells, number: int) -> tuple[int, int]:
    """The range of the cells that span the same angles as this one."""
    begin, end = number, number + 1
    while begin > 0 and cells[begin - 1, FIRST] == cells[number, FIRST]:
        begin -= 1
    while end < len(cells) and cells[end, FIRST] == cells[number, FIRST]:
        end += 1
    return begin, end


@helper
def _dark_after(cells: Cells, number: int) -> _Wedge:
    """The directions from a wedge's last cell to the next, in which nothing is lit. There may be none."""
    cell, following = cell_at(cells, number), cell_at(cells, (number + 1) % len(cells))
    width = following.first - cell.last + (2 * math.pi if number + 1 == len(cells) else 0.0)
    return cell.last_ray, following.first_ray, width > math.pi


@helper
def _is_in_wedge(wedge: _Wedge, point: complex, margin: float) -> bool:
    """Whether a point lies between a wedge's sides, and more than `margin` metres from both."""
    first, last, is_reflex = wedge
    past_first = (first.conjugate() * point).imag > margin
    before_last = (point.conjugate() * last).imag > margin
    return (past_first or before_last) if is_reflex else (past_first and before_last)


@helper
def _is_between_curves(cell: Cell, point: complex, square: float) -> bool:
    """`square` is the square of the point's distance."""
    return share_of_way(cell.far, point, square) <= 1 + SAME_DISTANCE and (
        cell.near.power == EYE_POWER or share_of_way(cell.near, point, square) >= 1 - SAME_DISTANCE
    )
