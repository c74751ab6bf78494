"""The area, box and outline of a sweep's cells, which lie within `reach` metres of the eye.

Where a function takes the eye's `origin` and `facing`, its points are in the scene.
"""

import math

import numpy as np

from viewfield.model.compiled import compiled, helper
from viewfield.model.geometry import Floats, Points, sort_along, sorted_order
from viewfield.model.sight.cells import Cell, Cells, cell_at, corners_of
from viewfield.model.sight.curves import arc_angle, bulges, centre_of, point_on, ray_at, swept_area
from viewfield.model.sight.tolerances import NEGLIGIBLE_LENGTH, SAME_ANGLE

DRAWING_STEP = math.radians(2)


@compiled("f8[:, ::1], f8")
def area_of(cells: Cells, reach: float) -> float:
    area = 0.0
    for row in range(len(cells)):
        cell = cell_at(cells, row)
        near_first, far_first, far_last, near_last = corners_of(cell, reach)
        area += swept_area(cell.far, far_first, far_last)
        area -= swept_area(cell.near, near_first, near_last)
    return max(area, 0.0)


@compiled("f8[:, ::1], f8, c16, c16")
def bounds_of(
    cells: Cells, reach: float, origin: complex, facing: complex
) -> tuple[float, float, float, float]:
    """The left, bottom, right and top of the cells and the eye."""
    left = bottom = right = top = 0.0
    for row in range(len(cells)):
        cell = cell_at(cells, row)
        for corner in corners_of(cell, reach)[1:3]:
            point = corner * facing
            left, right = min(left, point.real), max(right, point.real)
            bottom, top = min(bottom, point.imag), max(top, point.imag)
        # A far curve that bulges outwards can pass its ends only where it runs along an axis.
        arc = cell.far
        if bulges(arc):
            radius = math.sqrt(arc.x**2 + arc.y**2 - arc.power) / abs(arc.power)
            for axis in (1 + 0j, 1j, -1 + 0j, -1j):
                tip = centre_of(arc) + radius * axis * facing.conjugate()
                if cell.first <= math.atan2(tip.imag, tip.real) <= cell.last:
                    point = tip * facing
                    left, right = min(left, point.real), max(right, point.real)
                    bottom, top = min(bottom, point.imag), max(top, point.imag)
    return left + origin.real, bottom + origin.imag, right + origin.real, top + origin.imag


@helper
def _piece_count(cell: Cell, reach: float, by_angle: bool) -> int:
    near_first, far_first, far_last, near_last = corners_of(cell, reach)
    inner, outer = (
        arc_angle(cell.near, near_first, near_last),
        arc_angle(cell.far, far_first, far_last),
    )
    turn = cell.last - cell.first if by_angle else max(abs(inner), abs(outer))
    return int(turn / DRAWING_STEP) + 1


@compiled("f8[:, ::1], f8, b1")
def flattened(cells: Cells, reach: float, by_angle: bool) -> tuple[Floats, Points]:
    """Cut the cells until no curve turns by more than the drawing step, or `by_angle`, no ray does.

    Returns the angles of the M pieces' sides as M × 2, and their corners as M × 4: near and far on
    the first side, then far and near on the last.
    """
    counts, total = np.empty(len(cells), np.intp), 0
    for row in range(len(cells)):
        counts[row] = _piece_count(cell_at(cells, row), reach, by_angle)
        total += counts[row]
    angles, corners, piece = np.empty((total, 2)), np.empty((total, 4), np.complex128), 0
    for row in range(len(cells)):
        cell = cell_at(cells, row)
        width = (cell.last - cell.first) / counts[row]
        for number in range(counts[row]):
            for side in range(2):
                angles[piece, side] = cell.first + (number + side) * width
                ray = ray_at(angles[piece, side])
                corners[piece, 3 * side] = point_on(cell.near, ray, reach)
                corners[piece, 1 + side] = point_on(cell.far, ray, reach)
            piece += 1
    return angles, corners


@compiled("f8[:, ::1], f8, c16, c16")
def border_of(cells: Cells, reach: float, origin: complex, facing: complex) -> Points:
    """The boundary as N × 2 points, the start and end of each piece, with its curves flattened."""
    sides, quads = _exposed_sides(cells, reach), flattened(cells, reach, False)[1]
    border, count = np.empty((len(sides) // 2 + 2 * len(quads), 2), np.complex128), 0
    for number in range(len(border)):
        quad = number - len(sides) // 2
        if quad < 0:
            start, end = sides[2 * number], sides[2 * number + 1]
        elif quad < len(quads):
            start, end = quads[quad, 1], quads[quad, 2]
        else:
            start, end = quads[quad - len(quads), 0], quads[quad - len(quads), 3]
        if abs(end - start) > NEGLIGIBLE_LENGTH:
            border[count, 0], border[count, 1] = start * facing + origin, end * facing + origin
            count += 1
    return border[:count]


@helper
def _exposed_sides(cells: Cells, reach: float) -> Points:
    """The cells' corners, ordered so that each pair is a straight piece of the boundary."""
    angles, corners = np.empty(4 * len(cells)), np.empty(4 * len(cells), np.complex128)
    for row in range(len(cells)):
        cell = cell_at(cells, row)
        for number, corner in enumerate(corners_of(cell, reach)):
            angle = cell.first if number < 2 else cell.last
            angles[4 * row + number] = -math.pi if angle > math.pi - SAME_ANGLE else angle
            corners[4 * row + number] = corner
    # Where wedges meet, the sides that they share cancel and the rest pair up outwards.
    order, distances = sorted_order(angles), np.empty(len(angles))
    paired, start = np.empty(len(angles), np.complex128), 0
    for end in range(1, len(order) + 1):
        distances[end - 1] = abs(corners[order[end - 1]])
        if end == len(order) or angles[order[end]] - angles[order[end - 1]] > 4 * SAME_ANGLE:
            sort_along(distances[start:end], order[start:end])
            for place in range(start, end):
                paired[place] = corners[order[place]]
            start = end
    return paired
