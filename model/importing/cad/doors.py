"""Recognising doors by their swing: an arc about a hinge, with a leaf along one radius."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from viewfield.model.geometry import Flags, Points, angle_of, as_xy, cross, without_repeats
from viewfield.model.importing.cad.layers import Stroke

# Lengths are in metres and angles in degrees.
_MIN_WIDTH, _MAX_WIDTH = (0.4, 1.6)
_MIN_SWEEP, _MAX_SWEEP = (15, 135)
# A leaf is drawn up to this thick, and so may miss the hinge and the arc's end by as much.
_LEAF_THICKNESS = 0.07
# A frame may stand between a door and its wall.
_FRAME_WIDTH = 0.15
# Along an arc, each edge turns from the last by this much. Less is straight, and more a corner.
_MIN_TURN, _MAX_TURN = 0.05, 25
# The share by which the radius of a hand-drawn or flattened arc may vary.
_RADIUS_ERROR = 0.03


class DoorSwing(NamedTuple):
    """One leaf of a door, with `hinge` and `width` in metres.

    Shut, the leaf runs from the hinge in `direction`, in degrees from +x. It is drawn to open by
    `sweep` degrees, anticlockwise if positive. `strokes` are the indices of its arc and leaf.
    """

    hinge: complex
    width: float
    direction: float
    sweep: float
    strokes: frozenset[int]


class _Arc(NamedTuple):
    """A circular arc in a stroke. `rest` holds the stroke's points that are not on the arc."""

    centre: complex
    ends: tuple[complex, complex]
    rest: Points

    @property
    def radius(self) -> float:
        return abs(self.ends[0] - self.centre)


def door_swings(strokes: Sequence[Stroke], unit: float) -> list[DoorSwing]:
    """The doors among strokes that are drawn in units of `unit` metres.

    Only shapes count, so a door may be a block or loose lines, and its arc a true one, a bulge,
    a spline or a polyline of short edges. A rounded corner has nothing at its centre, so is no door.
    """
    lines = [stroke.points * unit for stroke in strokes]
    arcs = {index: arc for index, line in enumerate(lines) if (arc := _arc_in(line))}
    if not arcs:
        return []
    tree = shapely.STRtree([shapely.LineString(as_xy(line)) for line in lines])
    doors = (_door(index, arc, lines, tree) for index, arc in arcs.items())
    return [door for door in doors if door]


def _arc_in(line: Points) -> _Arc | None:
    """The arc of a door's size in a line that holds nothing else but that arc's radii."""
    if len(line) < 4 or abs(line - line[0]).max() > 2 * _MAX_WIDTH:
        return None
    line = without_repeats(line)
    steps = np.diff(line)
    turns = np.degrees(abs(np.angle(steps[1:] / steps[:-1])))
    gentle = np.flatnonzero((turns > _MIN_TURN) & (turns < _MAX_TURN))
    if len(gentle) < 2:
        return None
    first, last = gentle[0], gentle[-1] + 2
    points = line[first : last + 1]
    start, end = complex(points[0]), complex(points[-1])
    # The centre of the circle through the arc's start, middle and end.
    middle, chord = complex(points[len(points) // 2]) - start, end - start
    if abs(cross(middle, chord)) < 1e-9:
        return None
    offset = (abs(middle) ** 2 * chord - abs(chord) ** 2 * middle) / (2j * cross(middle, chord))
    arc = _Arc(start + offset, (start, end), np.concatenate([line[:first], line[last + 1 :]]))
    spokes = points - arc.centre
    if (
        not _MIN_WIDTH <= arc.radius <= _MAX_WIDTH
        or np.ptp(abs(spokes)) > _RADIUS_ERROR * arc.radius
    ):
        return None
    sweep = abs(np.degrees(np.angle(spokes[1:] / spokes[:-1]).sum()))
    along_radii = _beside(arc.rest, arc.centre, start) | _beside(arc.rest, arc.centre, end)
    return arc if _MIN_SWEEP <= sweep <= _MAX_SWEEP and along_radii.all() else None


def _door(index: int, arc: _Arc, lines: list[Points], tree: shapely.STRtree) -> DoorSwing | None:
    """The door that the arc in the line at `index` belongs to, or None if it is no door's."""
    hinge = shapely.Point(arc.centre.real, arc.centre.imag)
    near = {int(i): lines[i] for i in tree.query(hinge, "dwithin", arc.radius + 2 * _FRAME_WIDTH)}
    del near[index]
    leaves = [_leaf(arc.centre, end, near) for end in arc.ends]
    own = {index, *leaves[0], *leaves[1]}
    walls = tree.geometries[[i for i in near if i not in own]]
    # From each end of the arc, and from the hinge, to the nearest line that is not this door's.
    *gaps, hinge_gap = [
        shapely.distance(walls, shapely.Point(point.real, point.imag)).min(initial=math.inf)
        for point in (*arc.ends, arc.centre)
    ]
    has_leaf = [bool(leaf) for leaf in leaves]
    # A leaf in the arc's own polyline carries on from one of its ends to the hinge.
    if (abs(arc.rest - arc.centre) <= _LEAF_THICKNESS).any():
        for side, tip in enumerate((lines[index][0], lines[index][-1])):
            has_leaf[side] |= abs(tip - arc.ends[side]) > 1e-9 or tip == lines[index][side - 1]
    shut = int(gaps[1] < gaps[0])
    # Hung on one wall, shutting against another, and open into empty space.
    spans_gap = max(gaps[shut], hinge_gap) <= _FRAME_WIDTH and gaps[1 - shut] > 2 * _FRAME_WIDTH
    if not spans_gap:
        if not any(has_leaf):
            return None
        if not all(has_leaf):
            shut = has_leaf.index(False)
    closed, opened = arc.ends[shut] - arc.centre, arc.ends[1 - shut] - arc.centre
    sweep = angle_of(opened / closed)
    return DoorSwing(arc.centre, arc.radius, angle_of(closed), sweep, frozenset(own))


def _leaf(hinge: complex, tip: complex, lines: dict[int, Points]) -> set[int]:
    """The lines that draw a leaf from hinge to tip: one line, or the sides of a thin rectangle."""
    beside = {i: line for i, line in lines.items() if _beside(line, hinge, tip, _FRAME_WIDTH).all()}
    lengths = {i: float(abs(line - line[0]).max()) for i, line in beside.items()}
    shortest = abs(tip - hinge) - 2 * _LEAF_THICKNESS
    close = [i for i in beside if lengths[i] >= shortest and _beside(beside[i], hinge, tip).all()]
    # The far side of a leaf that is set off from its hinge is as long as the near side.
    sides = [i for i in beside if any(abs(lengths[i] - lengths[j]) < 1e-3 for j in close)]
    if not sides:
        return set()
    # The end of a wall may lie beside the leaf too, but does not join two of its corners.
    corners = np.concatenate([beside[i] for i in sides])
    return {i for i, line in beside.items() if abs(line[:, None] - corners).min(1).max() < 1e-3}


def _beside(points: Points, start: complex, end: complex, margin: float = _LEAF_THICKNESS) -> Flags:
    """Which points are in the rectangle that stands `margin` clear of the segment all round."""
    length = abs(end - start)
    local = (points - start) * length / (end - start)
    return (abs(local.imag) <= margin) & (local.real >= -margin) & (local.real <= length + margin)
