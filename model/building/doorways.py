"""Finding the bare gaps in walls through which people walk.

A doorway starts at the free end of a wall. The sides of a corridor have no ends that face each
other, so a corridor is not taken for one, however narrow it is.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from viewfield.model.building.wall_rules import THICKEST_WALL
from viewfield.model.geometry import Points, as_lines, as_xy, cross, dot, nearest_on_edges

# In metres. Walls are thickened by this on each side, so that a line has two faces and an end.
SKIN = 0.01
# In metres: a shorter wall is a pillar or the stub beside a door.
_SHORTEST_WALL = 0.45
# In metres: how far out of line the two sides of a doorway may be.
_OUT_OF_LINE = 0.16


class Widths(NamedTuple):
    """The widest gap to close, in metres: between walls that are in line, and between any others."""

    in_line: float
    other: float


class Doorway(NamedTuple):
    """A way through a wall. `start` and `end` are the middles of its jambs."""

    start: complex
    end: complex
    depth: float

    @property
    def middle(self) -> complex:
        return (self.start + self.end) / 2

    @property
    def width(self) -> float:
        return abs(self.end - self.start)

    def plug(self, overlap: float) -> shapely.Polygon:
        """The rectangle that closes it, reaching `overlap` metres into each jamb."""
        along = (self.end - self.start) / self.width
        start, end = self.start - along * overlap, self.end + along * overlap
        side = 1j * along * self.depth / 2
        return shapely.Polygon(
            as_xy(np.array([start - side, end - side, end + side, start + side]))
        )


class _WallEnd(NamedTuple):
    """The middle of a wall's end face. `ahead` is the unit vector that carries the wall on."""

    point: complex
    ahead: complex
    thickness: float
    length: float


def find_doorways(floor: shapely.Polygon, widest: Widths) -> list[Doorway]:
    """The doorways that divide one connected stretch of floor, whose boundary is the walls."""
    rings = [
        shapely.get_coordinates(ring).view(complex).ravel()
        for ring in shapely.get_rings(shapely.orient_polygons(floor.simplify(0.004)))
    ]
    ends = [end for ring in rings for end in _wall_ends(ring)]
    if not ends:
        return []
    edges = np.concatenate([np.column_stack([ring[:-1], ring[1:]]) for ring in rings])
    edge_tree = shapely.STRtree(as_lines(edges))
    end_tree = shapely.STRtree([shapely.Point(end.point.real, end.point.imag) for end in ends])
    ranked: list[tuple[int, Doorway]] = []
    for end, spot in zip(ends, end_tree.geometries, strict=True):
        others = [ends[n] for n in end_tree.query(spot, "dwithin", widest.in_line)]
        ranked += _to_other_ends(end, others, widest)
        near = edges[edge_tree.query(spot, "dwithin", widest.in_line)]
        ranked += _to_wall_ahead(end, near, widest)
    ranked.sort(key=lambda pair: (pair[0], pair[1].width))
    return _without_rivals([doorway for _, doorway in ranked], floor)


def _wall_ends(ring: Points) -> Iterator[_WallEnd]:
    """The short edges round which a closed ring, with the floor on its left, turns back."""
    edges = np.diff(ring)
    lengths = np.abs(edges)
    units = edges / lengths
    before, after = np.roll(units, 1), np.roll(units, -1)
    turns_back = (cross(before, units) < -0.3) & (cross(units, after) < -0.3)
    is_end = turns_back & (dot(before, after) < -0.8) & (lengths < THICKEST_WALL + 3 * SKIN)
    for n in np.flatnonzero(is_end).tolist():
        sides = lengths[n - 1], lengths[(n + 1) % len(edges)]
        ahead = before[n] if sides[0] > sides[1] else -after[n]
        yield _WallEnd(complex(ring[n] + edges[n] / 2), complex(ahead), lengths[n], max(sides))


def _to_other_ends(
    end: _WallEnd, others: Sequence[_WallEnd], widest: Widths
) -> Iterator[tuple[int, Doorway]]:
    """Doorways to other ends, each with its rank: 0 if they are in line, and otherwise 2."""
    for other in others:
        gap = other.point - end.point
        if not gap:
            continue
        doorway = Doorway(end.point, other.point, min(end.thickness, other.thickness))
        slack = max(_OUT_OF_LINE, abs(gap) / 10) + abs(end.thickness - other.thickness) / 2
        is_wall = max(end.length, other.length) >= _SHORTEST_WALL
        facing = min(dot(end.ahead, gap), dot(other.ahead, -gap)) / abs(gap)
        if facing > 0.7 and abs(cross(end.ahead, gap)) <= slack:
            if is_wall or abs(gap) <= widest.other:
                yield 0, doorway
        elif facing > -0.1 and is_wall and abs(gap) <= widest.other:
            yield 2, doorway


def _to_wall_ahead(end: _WallEnd, edges: Points, widest: Widths) -> Iterator[tuple[int, Doorway]]:
    """The doorway, of rank 1, from an end to the wall or the corner that it points at."""
    if end.length < max(_SHORTEST_WALL, 1.5 * end.thickness):
        return
    own = (edges - end.point) / end.ahead
    first, last = own.T
    crossing = first.imag * last.imag < 0
    share = first.imag[crossing] / (first.imag - last.imag)[crossing]
    hits = first[crossing] + share * (last - first)[crossing]
    beside = nearest_on_edges(0j, first, last)[0]
    beside = beside[np.abs(beside.imag) <= _OUT_OF_LINE + end.thickness / 2]
    found = np.concatenate([hits, beside])
    found = found[(found.real > 0.2) & (found.real <= widest.other)]
    corners = np.where(first.real < last.real, first, last)
    carries_on = np.abs((last - first).real) > np.maximum(
        8 * np.abs((last - first).imag), _SHORTEST_WALL
    )
    in_line = carries_on & (np.abs(corners.imag) <= _OUT_OF_LINE + end.thickness / 2)
    found = np.concatenate([found, corners[in_line & (corners.real > 0.2)]])
    if len(found):
        # A hit straight ahead is preferred, which keeps the room's corner square.
        nearest = complex(found[(found.real + np.abs(found.imag)).argmin()])
        yield 1, Doorway(end.point, end.point + nearest * end.ahead, end.thickness)


def _without_rivals(best_first: Sequence[Doorway], floor: shapely.Polygon) -> list[Doorway]:
    """Drop each doorway that passes through a wall, or starts at or crosses a better one."""
    if not best_first:
        return []
    points = np.array([(doorway.start, doorway.end) for doorway in best_first])
    inset = (points[:, ::-1] - points) * 0.1
    inner = as_lines(points + inset)
    # The far tenth is left out, because several doorways may end at one wall.
    points[:, 1] += inset[:, 1]
    claims = as_lines(points)
    shapely.prepare(floor)
    free, tree, kept = np.asarray(shapely.contains(floor, inner)), shapely.STRtree(claims), []
    for number, doorway in enumerate(best_first):
        if free[number]:
            kept.append(doorway)
            free[tree.query(doorway.plug(0.05), "dwithin", 0.05)] = False
    return kept
