"""The lit cells that a sweep finds: each is the part of a wedge between two curves."""

from typing import NamedTuple

from viewfield.model.compiled import helper
from viewfield.model.geometry import Floats
from viewfield.model.sight.curves import NO_EDGE, Curve, point_on

# N cells as an N × `FIELDS` array, in order of angle and then outwards. Cells that overlap in
# angle span the very same angles, and none spans more than half a turn.
Cells = Floats
# The columns: the angles of the sides, their unit vectors, the shapes of the curves, and the edge.
FIRST, LAST, _FIRST_RAY, _LAST_RAY, _NEAR, _FAR, _EDGE, FIELDS = 0, 1, 2, 4, 6, 10, 14, 15


class Cell(NamedTuple):
    """The angles are in radians, and the rays are the unit vectors at those angles."""

    first: float
    last: float
    first_ray: complex
    last_ray: complex
    near: Curve
    far: Curve


@helper
def _curve_in(cells: Cells, row: int, column: int, edge: float) -> Curve:
    x, y = cells[row, column], cells[row, column + 1]
    power, side = cells[row, column + 2], cells[row, column + 3]
    return Curve(x, y, power, side, cells[row, FIRST], cells[row, LAST], 0.0, edge)


@helper
def cell_at(cells: Cells, row: int) -> Cell:
    return Cell(
        cells[row, FIRST],
        cells[row, LAST],
        complex(cells[row, _FIRST_RAY], cells[row, _FIRST_RAY + 1]),
        complex(cells[row, _LAST_RAY], cells[row, _LAST_RAY + 1]),
        _curve_in(cells, row, _NEAR, NO_EDGE),
        _curve_in(cells, row, _FAR, cells[row, _EDGE]),
    )


@helper
def put_cell(cells: Cells, row: int, cell: Cell) -> None:
    cells[row, FIRST], cells[row, LAST], cells[row, _EDGE] = cell.first, cell.last, cell.far.edge
    cells[row, _FIRST_RAY], cells[row, _FIRST_RAY + 1] = cell.first_ray.real, cell.first_ray.imag
    cells[row, _LAST_RAY], cells[row, _LAST_RAY + 1] = cell.last_ray.real, cell.last_ray.imag
    for field in range(_FAR - _NEAR):
        cells[row, _NEAR + field], cells[row, _FAR + field] = cell.near[field], cell.far[field]


@helper
def same_curves(cells: Cells, row: int, other: int) -> bool:
    for column in range(_NEAR, FIELDS):  # noqa: SIM110 (Numba has no generator expressions)
        if cells[row, column] != cells[other, column]:
            return False
    return True


@helper
def corners_of(cell: Cell, reach: float) -> tuple[complex, complex, complex, complex]:
    """Near and far on the first side, then far and near on the last."""
    return (
        point_on(cell.near, cell.first_ray, reach),
        point_on(cell.far, cell.first_ray, reach),
        point_on(cell.far, cell.last_ray, reach),
        point_on(cell.near, cell.last_ray, reach),
    )
