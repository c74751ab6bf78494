"""The doors in the gaps between walls, and what their symbols on the plan say about them."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely

from viewfield.model.building.wall_rules import NARROWEST_DOOR, WIDEST_DOOR
from viewfield.model.geometry import Points, as_lines, as_xy
from viewfield.model.importing.walls.ink_grid import INKED, InkGrid
from viewfield.model.importing.walls.joints import OVERLAP, crossings
from viewfield.model.importing.walls.strokes import Stroke
from viewfield.model.scene.kinds.opening import Swing

# In metres: a gap that ends at a cross wall, and such a gap with no swing drawn beside it.
_WIDEST_TO_CROSS_WALL, _WIDEST_BARE = 2.3, 1.5

_LEAF_WIDTHS = (0.75, 0.9, 1.05)
_ARC_FIT = 0.68
# In metres: how far a door's end may be drawn back from a wall that crosses it.
_WIDEST_FRAME = 0.1


class DoorGap(NamedTuple):
    """A gap from a loose end of one wall to a point of another. `walls` are their indices.

    The door fills it from `start` to `jamb`, and any rest, up to `end`, is a stub of wall. It opens
    towards `side`, which is 1 for the side of 1j × (end − start) and otherwise −1. `swing` is None
    if nothing is drawn in the gap. If `jamb` is `start`, it is all wall.
    """

    walls: tuple[int, int]
    start: complex
    jamb: complex
    end: complex
    swing: Swing | None
    side: int


def find_door_gaps(
    grid: InkGrid, walls: Sequence[Stroke], ends: Points, loose: Any
) -> list[DoorGap]:
    """The gaps for doors among joined walls. The ends that they use are cleared in `loose`."""
    tree = shapely.STRtree(as_lines(ends))
    gaps = [gap for wall, side in np.argwhere(loose) for gap in _gaps(ends, loose, wall, side)]
    door_gaps: list[DoorGap] = []
    taken: list[shapely.Geometry] = []
    for _, wall, side, other, other_side, end in sorted(gaps, key=lambda gap: gap[0]):
        start = complex(ends[wall, side])
        inner = shapely.LineString(as_xy(start + (end - start) * np.array([0.1, 0.9])))
        if not loose[wall, side] or len(tree.query(inner, "intersects")):
            continue
        alongside = tree.query(inner.centroid, "dwithin", min(0.4, inner.length / 2))
        if len(alongside) or shapely.dwithin(inner, taken, 0.05).any():
            continue
        in_line = other_side is not None and loose[other, other_side]
        if in_line:
            slant = (end - start) / walls[wall].along
            in_line = abs(slant.imag) < 0.15 + 0.2 * abs(slant.real)
        # A gap that is inked much like its walls is a piece of wall that was missed.
        middle = start + (end - start) * np.linspace(0.2, 0.8, 7)
        ink = grid.ink_across(middle, (end - start) / abs(end - start), 0.25).min()
        if ink > 0.45 * min(walls[wall].weight, walls[other].weight):
            jamb, swing, opens_to = start, None, 1
        else:
            jamb = end if in_line else _jamb(grid, start, end, walls[wall])
            jamb, swing, opens_to = _door_in(grid, start, jamb, in_line, other_side is None)
        widest = (WIDEST_DOOR if swing else _WIDEST_TO_CROSS_WALL) if in_line else _WIDEST_BARE
        if swing in (None, "none") and abs(jamb - start) > widest:
            continue
        loose[wall, side] = False
        if other_side is not None:
            loose[other, other_side] = False
        taken.append(inner)
        door_gaps.append(DoorGap((wall, other), start, jamb, end, swing, opens_to))
    return door_gaps


def clear_jambs(
    start: complex, end: complex, depth: float, walls: shapely.Geometry
) -> tuple[complex, complex]:
    """A door's ends, drawn back from any wall that crosses one of its faces close to them.

    A door clears its rectangle of walls. Only its short sides get jambs, so a wall that was cut
    at a face would leave a crack to see through.
    """
    width = abs(end - start)
    along = (end - start) / width
    span = np.array([-OVERLAP, width + OVERLAP])
    faces = as_lines(start + along * (span + np.array([[0.5j], [-0.5j]]) * depth))
    crossed = shapely.get_coordinates(shapely.intersection(faces, walls)).view(complex).ravel()
    offsets = ((crossed - start) / along).real

    def setback(distances: Any) -> float:
        near = distances[distances < _WIDEST_FRAME]
        return float(near.max()) + 2 * OVERLAP if len(near) else 0.0

    return start + along * setback(offsets), end - along * setback(width - offsets)


def _gaps(
    ends: Points, loose: Any, wall: int, side: int
) -> Iterator[tuple[float, int, int, int, int | None, complex]]:
    """Where a door from this end could close: its cost, both walls and sides, and the point."""
    tip = ends[wall, side]
    along = (tip - ends[wall, 1 - side]) / abs(tip - ends[wall, 1 - side])
    local = (ends - tip) / along
    outward = (ends - ends[:, ::-1]) / along
    facing = outward.real < -0.75 * abs(outward)
    ahead = (local.real > NARROWEST_DOOR / 2) & (abs(local) > NARROWEST_DOOR)
    ahead &= abs(local) < np.where(facing, WIDEST_DOOR, _WIDEST_TO_CROSS_WALL)
    # On a curved wall the far jamb is off to one side, and points back at the same angle.
    bend = np.where(facing, abs(np.angle(-outward)) / 2, 0)
    ahead &= abs(local.imag) < 0.2 + (0.05 + bend) * local.real
    for other, other_side in np.argwhere(ahead):
        offset = local[other, other_side]
        cost = abs(offset) + 2 * abs(offset.imag) - 0.5 * facing[other, other_side]
        yield cost, wall, side, other, other_side, complex(ends[other, other_side])
    distance, miss = crossings(ends, wall, side)
    reached = (miss == 0) & (distance > NARROWEST_DOOR) & (distance < _WIDEST_TO_CROSS_WALL)
    for other in np.flatnonzero(reached).tolist():
        yield distance[other] + 0.2, wall, side, other, None, complex(tip + distance[other] * along)


def _jamb(grid: InkGrid, start: complex, end: complex, wall: Stroke) -> complex:
    """Where the gap really ends: a stub at its far end may be too short to have been traced."""
    width = abs(end - start)
    along = (end - start) / width
    back = np.arange(0, width - NARROWEST_DOOR, grid.step)
    ink = grid.ink_across(end - back * along, along, wall.thickness / 2 + grid.step)
    clear = back[(ink < 0.55 * wall.weight) & (back > 0.05)]
    return end - float(clear[0]) * along if len(clear) and clear[0] > 0.1 else end


def _door_in(
    grid: InkGrid, start: complex, end: complex, in_line: bool, at_cross_wall: bool
) -> tuple[complex, Swing | None, int]:
    """The far jamb, swing and side of the door drawn in a gap. A line across the gap slides."""
    span = end - start
    along = span / abs(span)
    fit, swing, side = _best_arc(grid, start, end)
    jamb = end
    # A narrower door may stand beside a column or a panel.
    for width in _LEAF_WIDTHS if fit < _ARC_FIT + 0.1 and at_cross_wall else ():
        if width < abs(span) - 0.3:
            narrower = _best_arc(grid, start, start + width * along)
            if narrower[0] > max(fit, _ARC_FIT + 0.1):
                jamb, (fit, swing, side) = start + width * along, narrower
    # Two walls in line are good evidence already, so a rougher arc will do.
    if fit > _ARC_FIT - 0.15 * in_line:
        return jamb, swing, side
    across = grid.ink_across(start + span * np.linspace(0.1, 0.9, 17), along, 0.2)
    return end, "none" if across.min() > INKED * grid.step else None, 1


def _best_arc(grid: InkGrid, start: complex, end: complex) -> tuple[float, Swing, int]:
    """How well, up to 1, a door's arc is drawn beside a gap, with the best swing and side."""
    span = end - start
    fan = np.exp(1j * np.radians(np.linspace(15, 75, 13)))[:, None]

    def arc(hinge: complex, leaf: complex, side: int) -> float:
        radii = np.arange(0.6, 1.2, grid.step / abs(leaf) / 2)
        inked = grid.at(hinge + leaf * radii * (fan if side > 0 else fan.conj())) > INKED * 0.7
        # About the right hinge, the ink is at one radius all the way round, with paper beside it.
        rings = abs(radii[:, None] - np.linspace(0.7, 1.05, 8)) < 0.09
        return float((inked @ rings).mean(0).max() - inked.mean())

    options: list[tuple[float, Swing, int]] = []
    for side in (1, -1):
        options.append((arc(start, span, side), "left", side))
        options.append((arc(end, -span, -side), "right", side))
        both = min(arc(start, span / 2, side), arc(end, -span / 2, -side))
        options.append((both, "double", side))
    return max(options)
