"""Which points lie in the lit cells of a sweep."""

import math

import numpy as np

from viewfield.model.compiled import compiled, helper
from viewfield.model.geometry import Flags, Points
from viewfield.model.sight.cells import Cell, Cells, cell_at
from viewfield.model.sight.curves import EYE_POWER, nearness
from viewfield.model.sight.tolerances import OFF_THE_EYE, SAME_ANGLE, SAME_DISTANCE, SAME_POINT


@compiled("f8[:, ::1], f8, c16[::1]")
def are_lit(cells: Cells, reach: float, points: Points) -> Flags:
    """Which of N points, in the camera's own frame, are in cells that lie within `reach` metres.

    A cell's boundary is part of it.
    """
    # The pseudo-angles of each cell's sides.
    firsts, lasts = np.empty(len(cells)), np.empty(len(cells))
    for row in range(len(cells)):
        cell = cell_at(cells, row)
        firsts[row], lasts[row] = _pseudo_angle(cell.first_ray), _pseudo_angle(cell.last_ray)
    lit, following = np.zeros(len(points), np.bool_), 0
    for number in range(len(points)):
        point = points[number]
        distance = math.sqrt(point.real * point.real + point.imag * point.imag)
        if not distance <= reach * (1 + SAME_DISTANCE):
            continue
        # The camera's own foot has no direction, and is the tip of every wedge.
        ray = 1 + 0j if distance < SAME_POINT else point * (1 / distance)
        pseudo = _pseudo_angle(ray)
        # Straight behind the camera, the two ends of the sweep meet.
        for _ in range(1 if abs(pseudo) < 2 - SAME_ANGLE else 2):
            # Neighbouring points mostly lie in one wedge, so the last search often still holds.
            low, high = 0, len(cells)
            if following > 0 and firsts[following - 1] - 2 * SAME_ANGLE <= pseudo:
                low = following
            if following < high and firsts[following] - 2 * SAME_ANGLE > pseudo:
                high = following
            while low < high:
                middle = (low + high) // 2
                if firsts[middle] - 2 * SAME_ANGLE <= pseudo:
                    low = middle + 1
                else:
                    high = middle
            following = row = low
            # The outermost cell in this direction is tried first, and then the rest.
            while row > 0 and lasts[row - 1] + SAME_ANGLE >= pseudo and not lit[number]:
                row -= 1
                cell = cell_at(cells, row)
                # Even a hair outside its cell, a curve that is nearly edge-on can be anywhere.
                within = cell.last_ray if pseudo > lasts[row] else ray
                within = cell.first_ray if pseudo < firsts[row] else within
                lit[number] = _is_between_curves(cell, within, distance)
            pseudo, ray = -pseudo, ray.conjugate()
    return lit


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
