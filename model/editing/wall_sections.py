"""Finding the direction, thickness and height of the wall at a point, to fit an opening into it.

A wall may be a single line, several parallel lines, a solid, or a gap between two wall ends.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from viewfield.model.geometry import (
    Box,
    Flags,
    Floats,
    Points,
    angle_of,
    as_pair,
    nearest_on_edges,
    round_off,
    wrap_degrees,
)
from viewfield.model.scene import Obstacle, Opening, Rectangle
from viewfield.model.scene.index import Index

# In metres. Parallel lines that are further apart than this are separate walls.
MAX_THICKNESS = 0.6
# In metres: the depth of an opening in a wall that is a single line.
LINE_DEPTH = 0.1
# In metres: the widest gap that an opening fills.
_MAX_GAP = 6.0
# In metres. An opening reaches this far into both sides of a gap, so that rounding leaves no slit.
_OVERLAP = 1e-7
# In metres: points this near to each other are taken to meet.
TOUCHING = 0.002
# In metres: the faces of one wall may end this far apart, as they do round a door's frame.
_RAGGED_END = 0.16
# The sine of the largest angle between edges that count as parallel.
_PARALLEL = 0.02


class WallSection(NamedTuple):
    """A straight stretch of wall, or a gap in one.

    Its own frame has x along the unit vector `along`, from `origin`. In that frame it runs from
    x = `start` to `end`, and `faces` holds the N × 2 ends of the lines that it is drawn with.
    `partitions` holds the x of each wall that meets it from the side.
    """

    origin: complex
    along: complex
    start: float
    end: float
    faces: Points
    height: float | None
    is_gap: bool = False
    partitions: tuple[float, ...] = ()

    def to_own(self, point: complex) -> complex:
        return (point - self.origin) / self.along

    def sides(self, start: float, end: float) -> tuple[float, float]:
        """The lowest and highest y of the wall between two values of x."""
        first, last = self.faces.T
        slopes = (last - first).imag / (last - first).real
        ys = first.imag + slopes * (np.array([[start], [end]]) - first.real)
        return float(ys.min()), float(ys.max())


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
    steps = edges[:, 1] - edges[:, 0]
    return np.abs(steps.imag) < _PARALLEL * np.abs(steps)


def section_at(obstacles: Index[Obstacle], point: complex, reach: float) -> WallSection | None:
    """The wall, or else the gap in a wall, within `reach` metres of a point.

    Hidden and raised obstacles and circles are ignored.
    """
    nearby = obstacles.near(Box.about(point, reach + _MAX_GAP))
    walls = [wall for wall in nearby if can_hold_opening(wall) and not wall.hidden]
    if not walls:
        return None
    search = _Search(walls, point, reach)
    # A short edge is more often the end of a wall than its face, so it is tried last.
    return search.wall(MAX_THICKNESS) or search.gap() or search.wall(0)


class _Search:
    """The edges round a point, measured from that point, and the wall that each belongs to."""

    def __init__(self, walls: Sequence[Obstacle], point: complex, reach: float) -> None:
        self.walls, self.point, self.reach = walls, point, reach
        edges = np.concatenate([wall.shape.edges for wall in walls]) - point
        owners = np.repeat(np.arange(len(walls)), [len(wall.shape.edges) for wall in walls])
        feet, shares = nearest_on_edges(0j, *edges.T)
        order = np.abs(feet).argsort(kind="stable")
        order = order[np.abs(feet[order]) <= reach + _MAX_GAP]
        self.edges, self.owners, self.distances = edges[order], owners[order], np.abs(feet[order])
        self.is_beside = ((shares > 0) & (shares < 1))[order]
        self.steps = self.edges[:, 1] - self.edges[:, 0]
        self.heights = np.array([wall.height for wall in walls], object)[self.owners]

    def wall(self, min_length: float) -> WallSection | None:
        """The nearest wall that has a face of at least this length beside the point."""
        near = self.distances <= max(self.reach, MAX_THICKNESS / 2)
        for edge in np.flatnonzero(near & self.is_beside & (np.abs(self.steps) > min_length)):
            section = self._wall_along(int(edge))
            if self._is_in_reach(section):
                return section
        return None

    def gap(self) -> WallSection | None:
        """The narrowest gap that the point is in, between a wall's end and what faces that."""
        offsets = (self.edges[:, 0] * np.abs(self.steps) / self.steps).imag
        in_line = ~self.is_beside & (np.abs(offsets) <= max(self.reach, MAX_THICKNESS / 2))
        gaps = filter(None, map(self._gap_beyond, np.flatnonzero(in_line)[:12]))
        return min(filter(self._is_in_reach, gaps), key=lambda g: g.end - g.start, default=None)

    def _is_in_reach(self, section: WallSection) -> bool:
        low, high = section.sides(0, 0)
        return low - self.reach <= 0 <= high + self.reach

    def _wall_along(self, edge: int) -> WallSection:
        along = complex(self.steps[edge] / abs(self.steps[edge]))
        edges = self.edges / along
        lefts, rights = edges.real.min(1), edges.real.max(1)
        level, wall = are_level(edges), self.walls[self.owners[edge]]
        beside = level & (lefts <= 0) & (rights >= 0) & (self.heights == wall.height)
        across = np.zeros(len(edges))
        first, last = edges[beside].T
        across[beside] = first.imag - first.real * (last - first).imag / (last - first).real
        across -= across[edge]
        if wall.shape.solid:
            # A solid's inside is on the left of its edges, and the next face there is its back.
            behind = beside & (self.owners == self.owners[edge]) & (across > TOUCHING)
            back = across[behind].min(initial=np.inf)
            faces = beside & (across >= 0) & (across <= (back if back <= 2 * MAX_THICKNESS else 0))
        else:
            faces = _within_one_wall(across, beside)
        in_line = level & (np.abs(edges.imag - edges[edge, 0].imag).max(1) <= TOUCHING)
        start, end = lefts[edge], rights[edge]
        for left, right in sorted(zip(lefts[in_line], rights[in_line], strict=True)):
            end = max(end, right) if left <= end + TOUCHING else end
        for right, left in sorted(zip(rights[in_line], lefts[in_line], strict=True), reverse=True):
            start = min(start, left) if right >= start - TOUCHING else start
        section = WallSection(self.point, along, start, end, edges[faces], wall.height)
        as_tall = np.array([height in (None, wall.height) for height in self.heights], bool)
        return section._replace(partitions=_meeting(edges[~level & as_tall], *section.sides(0, 0)))

    def _gap_beyond(self, edge: int) -> WallSection | None:
        """The gap that starts where this edge ends, and runs on past the point."""
        along = complex(self.steps[edge] / abs(self.steps[edge]))
        along = along if (self.edges[edge].mean() / along).real < 0 else -along
        edges = self.edges / along
        rights, level = edges.real.max(1), are_level(edges)
        ending = level & (np.abs(rights - rights[edge]) <= _RAGGED_END) & (rights <= TOUCHING)
        ending[edge] = True
        faces = edges[_within_one_wall(edges[:, 0].imag - edges[edge, 0].imag, ending)]
        start, low, high = faces.real.max(1).min(), faces.imag.min(), faces.imag.max()
        # The gap ends at whatever first lies in line with the wall, or crosses that line.
        middle = (low + high) / 2
        in_line = level & (np.abs(edges.imag - middle).max(1) <= (high - low) / 2 + LINE_DEPTH / 2)
        first, last = edges[~level & ((edges.imag - middle).prod(1) <= 0)].T
        crossings = first.real + (middle - first.imag) * (last - first).real / (last - first).imag
        stops = np.concatenate([edges[in_line].real.min(1), crossings])
        end = stops[stops > faces.real.max() + TOUCHING].min(initial=np.inf)
        carries_on = (in_line & (edges.real.min(1) <= start) & (rights > 0)).any()
        if carries_on or end <= 0 or end - start > _MAX_GAP:
            return None
        return WallSection(self.point, along, start, end, faces, self.heights[edge], is_gap=True)


def _meeting(edges: Points, low: float, high: float) -> tuple[float, ...]:
    """The x at which each of N × 2 edges meets a wall between two values of y, if it leads away."""
    lowest, highest = edges.imag.min(1), edges.imag.max(1)
    touches = (lowest <= high + TOUCHING) & (highest >= low - TOUCHING)
    leads_away = (lowest < low - _RAGGED_END) | (highest > high + _RAGGED_END)
    first, last = edges[touches & leads_away].T
    shares = np.clip(((low + high) / 2 - first.imag) / (last - first).imag, 0, 1)
    return tuple((first + shares * (last - first)).real.tolist())


def _within_one_wall(across: Floats, candidates: Flags) -> Flags:
    """Which candidate lines make one wall with the line at 0, taking the nearest first.

    `across` is each line's signed distance from that one.
    """
    low = high = 0.0
    for offset in sorted(across[candidates].tolist(), key=abs):
        if max(high, offset) - min(low, offset) <= MAX_THICKNESS:
            low, high = min(low, offset), max(high, offset)
    return candidates & (across >= low) & (across <= high)
