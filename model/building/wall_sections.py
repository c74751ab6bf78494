"""Finding the direction, thickness and height of the wall at a point, to fit an opening into it.

A wall may be a single line, several parallel lines, a solid, or a gap between two wall ends.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from viewfield.model.building.wall_rules import LINE_DEPTH, THICKEST_WALL, WIDEST_GAP, is_fence
from viewfield.model.geometry import (
    Box,
    Flags,
    Points,
    angle_of,
    as_pair,
    nearest_on_edges,
    round_off,
    wrap_degrees,
)
from viewfield.model.scene import Obstacle, Opening, Rectangle
from viewfield.model.scene.index import Index

Edge = Sequence[complex]
# In metres. An opening reaches this far into both sides of a gap, so that rounding leaves no slit.
_OVERLAP = 1e-7
# In metres: points this near to each other are taken to meet.
TOUCHING = 0.002
# In metres: the faces of one wall may end this far apart, as they do round a door's frame.
_RAGGED_END = 0.16
# The sine of the largest angle between edges that count as parallel.
_PARALLEL = 0.03
# In metres. Jambs hide what is behind them, so those in a see-through fence are kept slight.
_MESH_DEPTH = 0.01


class WallSection(NamedTuple):
    """A straight stretch of wall, or a gap in one.

    Its own frame has x along the unit vector `along`, from `origin`. In that frame it runs from
    x = `start` to `end`, and `faces` holds the ends of the lines that it is drawn with.
    `partitions` holds the x of each wall that meets it from the side.
    """

    origin: complex
    along: complex
    start: float
    end: float
    faces: Sequence[Edge]
    wall: Obstacle
    is_gap: bool = False
    partitions: tuple[float, ...] = ()

    @property
    def height(self) -> float | None:
        return self.wall.height

    def to_own(self, point: complex) -> complex:
        return (point - self.origin) / self.along

    def sides(self, start: float, end: float) -> tuple[float, float]:
        """The lowest and highest y of the wall between two values of x."""
        ys = [_y_at(face, x) for face in self.faces for x in (start, end)]
        return min(ys), max(ys)


def _y_at(edge: Edge, x: float) -> float:
    first, step = edge[0], edge[1] - edge[0]
    return first.imag + step.imag / step.real * (x - first.real)


def fitted(opening: Opening, section: WallSection, centre: complex, width: float) -> Opening:
    """Put an opening into a wall, as near to `centre` and to `width` metres as there is room for.

    It fills the whole of a gap. It takes the wall's height, and of the two ways in which it could
    face, the one nearer to its own.
    """
    room = section.end - section.start
    width = room if section.is_gap else min(width, room)
    x = section.to_own(centre).real
    # An opening across the end of a partition would cut a crack in it, to see the next room through.
    start = max([section.start, *(each for each in section.partitions if each <= x)])
    end = min([section.end, *(each for each in section.partitions if each > x)])
    if end - start < width:
        start, end = section.start, section.end
    x = min(max(x, start + width / 2), end - width / 2)
    low, high = section.sides(x - width / 2, x + width / 2)
    depth = high - low if high - low > TOUCHING else LINE_DEPTH
    if section.wall.see_through and is_fence(section.wall):
        depth = _MESH_DEPTH
    along = section.along if (opening.shape.turn / section.along).real >= 0 else -section.along
    return replace(
        opening,
        outline=Rectangle((round_off(width + 2 * _OVERLAP * section.is_gap), round_off(depth))),
        position=as_pair(section.origin + complex(x, (low + high) / 2) * section.along),
        rotation=round_off(wrap_degrees(angle_of(along))),
        height=section.height,
    )


def can_hold_opening(obstacle: Obstacle) -> bool:
    return not obstacle.base and not obstacle.shape.radius


def are_level(edges: Points) -> Flags:
    """Which of N × 2 edges are parallel to the x axis."""
    return np.abs((steps := edges[:, 1] - edges[:, 0]).imag) < _PARALLEL * np.abs(steps)


def section_at(obstacles: Index[Obstacle], point: complex, reach: float) -> WallSection | None:
    """The wall, or else the gap in a wall, within `reach` metres of a point.

    Hidden and raised obstacles and circles are ignored.
    """
    nearby = obstacles.near(Box.about(point, reach + WIDEST_GAP))
    walls = [wall for wall in nearby if can_hold_opening(wall) and not wall.hidden]
    if not walls:
        return None
    search = _Search(walls, point, reach)
    # A short edge is more often the end of a wall than its face, so it is tried last.
    return search.wall(THICKEST_WALL) or search.gap() or search.wall(0)


class _Search:
    """The edges round a point, measured from that point, and the wall that each belongs to."""

    def __init__(self, walls: Sequence[Obstacle], point: complex, reach: float) -> None:
        self.walls, self.point, self.reach = walls, point, reach
        edges = np.concatenate([wall.shape.edges for wall in walls]) - point
        owners = np.repeat(np.arange(len(walls)), [len(wall.shape.edges) for wall in walls])
        feet, shares = nearest_on_edges(0j, *edges.T)
        order = np.abs(feet).argsort(kind="stable")
        order = order[np.abs(feet[order]) <= reach + WIDEST_GAP]
        self.edges, self.owners, self.distances = edges[order], owners[order], np.abs(feet[order])
        self.is_beside = ((shares > 0) & (shares < 1))[order]
        self.steps = self.edges[:, 1] - self.edges[:, 0]

    def wall(self, min_length: float) -> WallSection | None:
        """The nearest wall that has a face of at least this length beside the point."""
        near = self.distances <= max(self.reach, THICKEST_WALL / 2)
        for edge in np.flatnonzero(near & self.is_beside & (np.abs(self.steps) > min_length)):
            section = self._wall_along(int(edge))
            if self._is_in_reach(section):
                return section
        return None

    def gap(self) -> WallSection | None:
        """The narrowest gap that the point is in, between a wall's end and what faces that."""
        offsets = (self.edges[:, 0] * np.abs(self.steps) / self.steps).imag
        in_line = ~self.is_beside & (np.abs(offsets) <= max(self.reach, THICKEST_WALL / 2))
        gaps = filter(None, map(self._gap_beyond, np.flatnonzero(in_line)[:12]))
        return min(filter(self._is_in_reach, gaps), key=lambda g: g.end - g.start, default=None)

    def _is_in_reach(self, section: WallSection) -> bool:
        low, high = section.sides(0, 0)
        return low - self.reach <= 0 <= high + self.reach

    def _wall_along(self, edge: int) -> WallSection:
        along = complex(self.steps[edge] / abs(self.steps[edge]))
        edges, wall = self.edges / along, self.walls[self.owners[edge]]
        line = edges[edge].tolist()
        level: list[tuple[Edge, Obstacle]] = []
        crossing: list[Edge] = []
        # Few edges come near enough to the line to matter, so a plain loop takes it from here.
        first, last = edges.imag.T - line[0].imag
        reach = 2 * (THICKEST_WALL + TOUCHING)
        near = (np.minimum(first, last) <= reach) & (np.maximum(first, last) >= -reach)
        rows = edges[near].tolist(), self.owners[near].tolist(), are_level(edges[near]).tolist()
        for each, owner, is_level in zip(*rows, strict=True):
            other = self.walls[owner]
            if is_level:
                level.append((each, other))
            elif other.height in (None, wall.height):
                crossing.append(each)
        start, end = _run_of(line, [each for each, _ in level])
        section = WallSection(self.point, along, start, end, _faces(line, wall, level), wall)
        return section._replace(partitions=_meeting(crossing, *section.sides(0, 0)))

    def _gap_beyond(self, edge: int) -> WallSection | None:
        """The gap that starts where this edge ends, and runs on past the point."""
        along = complex(self.steps[edge] / abs(self.steps[edge]))
        along = along if (self.edges[edge].mean() / along).real < 0 else -along
        edges = self.edges / along
        rights, level = edges.real.max(1), are_level(edges)
        ending = level & (np.abs(rights - rights[edge]) <= _RAGGED_END) & (rights <= TOUCHING)
        ending[edge] = True
        across = edges[:, 0].imag - edges[edge, 0].imag
        least, most = _within_one_wall(across[ending].tolist())
        faces = edges[ending & (across >= least) & (across <= most)]
        start, low, high = faces.real.max(1).min(), faces.imag.min(), faces.imag.max()
        # The gap ends at whatever first lies in line with the wall, or crosses that line.
        middle = (low + high) / 2
        in_line = level & (np.abs(edges.imag - middle).max(1) <= (high - low) / 2 + LINE_DEPTH / 2)
        first, last = edges[~level & ((edges.imag - middle).prod(1) <= 0)].T
        crossings = first.real + (middle - first.imag) * (last - first).real / (last - first).imag
        stops = np.concatenate([edges[in_line].real.min(1), crossings])
        end = stops[stops > faces.real.max() + TOUCHING].min(initial=np.inf)
        carries_on = (in_line & (edges.real.min(1) <= start) & (rights > 0)).any()
        if carries_on or end <= 0 or end - start > WIDEST_GAP:
            return None
        wall = self.walls[self.owners[edge]]
        return WallSection(self.point, along, start, end, faces.tolist(), wall, is_gap=True)


def _faces(line: Edge, wall: Obstacle, level: list[tuple[Edge, Obstacle]]) -> list[Edge]:
    """Of some level edges and their owners, those that make one wall with `line` at x = 0."""
    beside = [
        (_y_at(edge, 0) - _y_at(line, 0), edge, owner)
        for edge, owner in level
        if (edge[0].real * edge[1].real <= 0 or edge == line) and owner.height == wall.height
    ]
    if wall.shape.solid:
        # A solid's inside is on the left of its edges, and the next face there is its back.
        back = min((y for y, _, owner in beside if owner is wall and y > TOUCHING), default=0)
        low, high = 0.0, back if back <= 2 * THICKEST_WALL else 0
    else:
        low, high = _within_one_wall([y for y, _, _ in beside])
    return [edge for y, edge, _ in beside if low <= y <= high]


def _run_of(line: Edge, level: list[Edge]) -> tuple[float, float]:
    """The x at which a line starts and ends, with the level edges that carry it on."""
    spans = [
        sorted((first.real, last.real))
        for first, last in level
        if max(abs(first.imag - line[0].imag), abs(last.imag - line[0].imag)) <= TOUCHING
    ]
    start, end = sorted(point.real for point in line)
    for left, right in sorted(spans):
        end = max(end, right) if left <= end + TOUCHING else end
    for left, right in sorted(spans, key=lambda span: -span[1]):
        start = min(start, left) if right >= start - TOUCHING else start
    return start, end


def _meeting(edges: list[Edge], low: float, high: float) -> tuple[float, ...]:
    """The x at which each edge meets a wall between two values of y, if it leads away."""
    found = []
    for first, last in edges:
        lowest, highest = sorted((first.imag, last.imag))
        touches = lowest <= high + TOUCHING and highest >= low - TOUCHING
        if touches and (lowest < low - _RAGGED_END or highest > high + _RAGGED_END):
            share = min(max(((low + high) / 2 - first.imag) / (last - first).imag, 0), 1)
            found.append((first + share * (last - first)).real)
    return tuple(found)


def _within_one_wall(offsets: list[float]) -> tuple[float, float]:
    """The range of some lines' signed offsets that make one wall with 0, taking the nearest first."""
    low = high = 0.0
    for offset in sorted(offsets, key=abs):
        if max(high, offset) - min(low, offset) <= THICKEST_WALL:
            low, high = min(low, offset), max(high, offset)
    return low, high
