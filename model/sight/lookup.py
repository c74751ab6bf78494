"""Which points lie in the lit cells of a sweep."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from viewfield.model.compiled import compiled, helper
from viewfield.model.geometry import Floats, Points
from viewfield.model.sight.cells import Cell, Cells, cell_at
from viewfield.model.sight.curves import EYE_POWER, nearness
from viewfield.model.sight.tolerances import OFF_THE_EYE, SAME_ANGLE, SAME_DISTANCE, SAME_POINT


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
    # The pseudo-angles of each cell's sides.
    sides, following = np.empty((len(cells), 2)), 0
    for number in range(len(cells)):
        cell = cell_at(cells, number)
        sides[number, 0], sides[number, 1] = (
            _pseudo_angle(cell.first_ray),
            _pseudo_angle(cell.last_ray),
        )
    for row in range(len(rows)):
        for column in range(len(columns)):
            if values[row, column] == 0:
                continue
            point = (rows[row] - foot + columns[column] - step) * facing.conjugate()
            distance = math.sqrt(point.real * point.real + point.imag * point.imag)
            # The camera's own foot has no direction, and is the tip of every wedge.
            ray = 1 + 0j if distance < SAME_POINT else point * (1 / distance)
            pseudo, lit = _pseudo_angle(ray), False
            # Straight behind the camera, the two ends of the sweep meet.
            for _ in range(1 if abs(pseudo) < 2 - SAME_ANGLE else 2):
                following = number = _cells_begun(sides, pseudo + 2 * SAME_ANGLE, following)
                # The outermost cell in this direction is tried first, and then the rest.
                while number > 0 and sides[number - 1, 1] + SAME_ANGLE >= pseudo and not lit:
                    number -= 1
                    cell = cell_at(cells, number)
                    # Even a hair outside its cell, a curve that is nearly edge-on can be anywhere.
                    within = cell.last_ray if pseudo > sides[number, 1] else ray
                    within = cell.first_ray if pseudo < sides[number, 0] else within
                    lit = _is_between_curves(cell, within, distance)
                pseudo, ray = -pseudo, ray.conjugate()
            if not (lit and distance <= reach * (1 + SAME_DISTANCE)):
                values[row, column] = 0


@helper
def _cells_begun(sides: Floats, pseudo: float, guess: int) -> int:
    """How many cells begin at or before a pseudo-angle. Neighbouring points mostly agree."""
    low, high = 0, len(sides)
    if guess > 0 and sides[guess - 1, 0] <= pseudo:
        low = guess
    if guess < high and sides[guess, 0] > pseudo:
        high = guess
    while low < high:
        middle = (low + high) // 2
        if sides[middle, 0] <= pseudo:
            low = middle + 1
        else:
            high = middle
    return low


@helper
def _pseudo_angle(ray: complex) -> float:
    """A number from −2 to 2 that rises with the angle from −π to π, and is quicker to find."""
    return math.copysign(1 - ray.real / (abs(ray.real) + abs(ray.imag)), ray.imag)


@helper
def _is_between_curves(cell: Cell, ray: complex, distance: float) -> bool:
    return nearness(cell.far, ray) * distance <= 1 + SAME_DISTANCE and (
        cell.near.power == EYE_POWER
        or nearness(cell.near, ray) * (distance + OFF_THE_EYE) >= 1 - SAME_DISTANCE
    )
