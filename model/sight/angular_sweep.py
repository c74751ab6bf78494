"""The angular sweep: from the curves where shadows begin and end, to the cells that are lit.

The ends of the curves cut the view into wedges. Within a wedge in which no curves cross, they
keep their order from the eye outwards, so one ray tells which gaps between them are in no shadow.
A wedge in which they do cross is cut short there and looked at again. docs/sweep.md has a diagram.
"""

import math

import numpy as np

from viewfield.model.compiled import compiled, helper
from viewfield.model.geometry import Floats, Indices, sort_along, sorted_order
from viewfield.model.sight.cells import FIELDS as CELL_FIELDS
from viewfield.model.sight.cells import Cell, Cells, cell_at, put_cell, same_curves
from viewfield.model.sight.culling import without_hidden
from viewfield.model.sight.curves import (
    FIELDS,
    FIRST,
    LAST,
    NO_EDGE,
    OPAQUE,
    Curves,
    crossings,
    curve_at,
    nearness,
    put_curve,
    ray_at,
)
from viewfield.model.sight.tolerances import OUTLINE_LEAD, SAME_ANGLE, SAME_DISTANCE

# Where in its wedge a ray is cast. Symmetric scenes put tangents in the very middle, where the
# order of the curves cannot be read.
_SAMPLE_AT = 0.41421356
# With fewer curves than this, culling costs more than it saves.
_WORTH_CULLING = 60


def lit_cells(curves: Curves, first: float, last: float, reach: float) -> Cells:
    """The lit cells between two angles, which lie within ±π.

    `curves` must hold the eye, and an opaque boundary within `reach` metres.
    """
    return _sweep(curves, first, last, reach, len(curves) > _WORTH_CULLING)


@compiled("f8[:, ::1], f8, f8, f8, b1", slow=True)
def _sweep(curves: Curves, first: float, last: float, reach: float, cull: bool) -> Cells:
    curves = _between(curves, first, last)
    if cull:
        curves = without_hidden(curves, reach)
    # The curves' first angles, then their last ones. The cut straight ahead keeps every wedge
    # within half a turn.
    total = len(curves)
    cuts = np.empty(2 * total + 2)
    for row in range(total):
        cuts[row], cuts[total + row] = curves[row, FIRST], curves[row, LAST]
    cuts[-2], cuts[-1] = 0.0, last
    # The rows of the curves that span the wedge, and room to sort them.
    spanning, keys, count = np.empty(total, np.intp), np.empty(total), 0
    cells, found, previous = np.empty((16, CELL_FIELDS)), 0, 0
    start = first
    for cut in sorted_order(cuts):
        limit = min(cuts[cut], last)
        while limit - start > SAME_ANGLE:
            count = _drop_ended(curves, spanning, count, start)
            end = _order_outwards(curves, spanning[:count], keys, start, limit)
            if found + count > len(cells):
                cells = _with_rows(cells, found, 2 * (found + count))
            added = _add_lit_gaps(curves, spanning[:count], start, end, cells, found)
            if not _widen(cells, previous, found, added):
                previous, found = found, found + added
            start = end
        start = max(start, limit)
        if cut < total:
            spanning[count] = cut
            count += 1
    return _with_rows(cells, found, found)


@helper
def _between(curves: Curves, first: float, last: float) -> Curves:
    """The curves that lie between two angles. One that runs past +π comes again from before −π."""
    kept, count = np.empty((2 * len(curves), FIELDS)), 0
    for row in range(len(curves)):
        curve = curve_at(curves, row)
        for shift in (0.0, 2 * math.pi):
            if curve.last - shift > first and curve.first - shift < last:
                put_curve(kept, count, curve)
                kept[count, FIRST], kept[count, LAST] = curve.first - shift, curve.last - shift
                count += 1
    return kept[:count]


@helper
def _drop_ended(curves: Curves, spanning: Indices, count: int, angle: float) -> int:
    """Take out the first `count` curves that end by an angle, and return how many are left."""
    kept = 0
    for place in range(count):
        if curves[spanning[place], LAST] > angle:
            spanning[kept] = spanning[place]
            kept += 1
    return kept


@helper
def _order_outwards(curves: Curves, rows: Indices, keys: Floats, start: float, end: float) -> float:
    """Sort the curves that span a wedge from the eye outwards. Return how far that order holds."""
    while True:
        ray = ray_at(start + _SAMPLE_AT * (end - start))
        for place in range(len(rows)):
            curve = curve_at(curves, rows[place])
            keys[place] = -nearness(curve, ray) * (1 if curve.edge == NO_EDGE else 1 + OUTLINE_LEAD)
        sort_along(keys, rows)
        crossing = _first_crossing(curves, rows, start, end)
        if crossing == end:
            return end
        end = crossing


@helper
def _first_crossing(curves: Curves, rows: Indices, start: float, end: float) -> float:
    """The first angle at which the order changes in a way that shows, or else `end`."""
    # Going sideways from the ray, the first swap is between neighbours, or brings a curve out from
    # behind the nearest opaque one.
    start_ray, end_ray, found = ray_at(start), ray_at(end), end
    in_front = 1
    for place in range(2, len(rows)):
        front = curve_at(curves, rows[in_front])
        for way in crossings(curve_at(curves, rows[place]), front):
            # Most crossings are in other wedges, and need no angle.
            if (start_ray.conjugate() * way).imag > 0 and (way.conjugate() * end_ray).imag > 0:
                angle = math.atan2(way.imag, way.real)
                if start + SAME_ANGLE < angle < end - SAME_ANGLE:
                    found = min(found, angle)
        if front.step != OPAQUE:
            in_front = place
    return found


@helper
def _add_lit_gaps(
    curves: Curves, rows: Indices, start: float, end: float, cells: Cells, found: int
) -> int:
    """Put each gap that is in no shadow after the `found` cells, and return how many there are."""
    ray = ray_at(start + _SAMPLE_AT * (end - start))
    shadows, added = 0.0, 0
    for place in range(len(rows) - 1):
        near, far = curve_at(curves, rows[place]), curve_at(curves, rows[place + 1])
        shadows += near.step
        if shadows == 0 and nearness(near, ray) > nearness(far, ray) * (1 + SAME_DISTANCE):
            put_cell(cells, found + added, Cell(start, end, ray_at(start), ray_at(end), near, far))
            added += 1
    return added


@helper
def _widen(cells: Cells, previous: int, found: int, added: int) -> bool:
    """If a new wedge's cells only continue those of the one before, widen those in their place."""
    if added == 0 or added != found - previous:
        return False
    before, after = cell_at(cells, previous), cell_at(cells, found)
    if after.first - before.last > SAME_ANGLE or before.first < 0 < after.last:
        return False
    for number in range(added):
        if not same_curves(cells, previous + number, found + number):
            return False
    for row in range(previous, found):
        old = cell_at(cells, row)
        wider = Cell(old.first, after.last, old.first_ray, after.last_ray, old.near, old.far)
        put_cell(cells, row, wider)
    return True


@helper
def _with_rows(cells: Cells, used: int, rows: int) -> Cells:
    """A new array of this many rows, which begins with the `used` cells."""
    resized = np.empty((rows, CELL_FIELDS))
    for row in range(used):
        for column in range(CELL_FIELDS):
            resized[row, column] = cells[row, column]
    return resized
