"""Telling walls by their two faces, in a drawing whose lines all look alike and have no scale."""

import numpy as np
import shapely

from viewfield.model.geometry import Floats, Indices, Points, as_lines

# These are shares of the drawing's longer side.
_MIN_GAP, _MAX_GAP, _MIN_LENGTH = 0.0008, 0.012, 0.004
# Two faces run side by side for at least this many times the gap between them.
_MIN_ASPECT = 3
_MAX_SLANT = np.radians(2.5)
# These are multiples of the usual wall's thickness.
_THINNEST, _THICKEST, _DOORWAY = 0.3, 2.2, 12
# A building has at least this share of the double lines of the largest one.
_MIN_BUILDING = 0.3


def double_lines(edges: Points, side: float) -> tuple[Points, Points]:
    """Split edges, n × 2, into the faces and ends of walls, and all the others.

    `side` is the drawing's longer side. A kerb or a parking stripe is drawn double too, but is
    left out because it runs only one way or stands apart.
    """
    long = edges[abs(edges[:, 1] - edges[:, 0]) > _MIN_LENGTH * side]
    strips, gaps, runs = _strips(long, side)
    if not len(strips):
        return edges[:0], edges
    # The usual thickness is the one with the most length near it.
    tried = np.geomspace(_MIN_GAP * side, _MAX_GAP * side, 40)
    totals = [abs(runs[abs(np.log(gaps / gap)) < 0.25]).sum() * gap**-0.5 for gap in tried]
    thickness = tried[np.argmax(totals)]
    fits = (gaps > _THINNEST * thickness) & (gaps < _THICKEST * thickness)
    strips, runs = strips[fits], runs[fits]
    kept = _in_buildings(strips, runs, thickness)
    strips, runs = strips[kept], runs[kept]
    if not len(strips):
        return edges[:0], edges
    left, bottom, right, top = shapely.total_bounds(strips)
    if abs(runs).sum() < right - left + top - bottom:
        # They would not reach even half way round a building.
        return edges[:0], edges
    # Reaching a little beyond the strips takes in the corners and the ends of the walls.
    walls = shapely.union_all(shapely.buffer(strips, 1.2 * thickness, join_style="mitre"))
    shapely.prepare(walls)
    lines = as_lines(edges)
    inside = shapely.covers(walls, lines) & (shapely.length(lines) > _THINNEST * thickness)
    # The arc of a door and the tick of a dimension touch a wall too, but at a slant.
    near = np.flatnonzero(inside)
    edge, strip = shapely.STRtree(strips).query(lines[near], "dwithin", 1.2 * thickness)
    turns = (edges[near[edge], 1] - edges[near[edge], 0]) / runs[strip]
    inside[np.setdiff1d(near, near[edge[abs(np.angle(turns**4)) < 4 * _MAX_SLANT]])] = False
    # A face may run on past its wall, as the edge of a terrace does.
    crossing = np.flatnonzero(~inside & (shapely.length(lines) > _DOORWAY * thickness))
    parts = shapely.get_parts(shapely.intersection(lines[crossing], walls))
    parts = parts[shapely.length(parts) > _DOORWAY / 2 * thickness]
    faces = shapely.get_coordinates(parts).view(complex).reshape(-1, 2)
    return np.concatenate([edges[inside], faces]), edges[~inside]


def _strips(edges: Points, side: float) -> tuple[np.ndarray, Floats, Points]:
    """The rectangles between close parallel edges, with their widths and their long sides."""
    lines = as_lines(edges)
    first, second = shapely.STRtree(lines).query(lines, "dwithin", _MAX_GAP * side)
    first, second = first[first < second], second[first < second]
    start, step = edges[first, 0], edges[first, 1] - edges[first, 0]
    along = step / abs(step)
    other = (edges[second] - start[:, None]) / along[:, None]
    low, high = other.real.min(axis=1).clip(0), np.minimum(other.real.max(axis=1), abs(step))
    offset = other.imag.mean(axis=1)
    kept = (
        (np.ptp(other.imag, axis=1) < 0.25 * abs(offset))
        & (abs(offset) > _MIN_GAP * side)
        & (high - low > _MIN_ASPECT * abs(offset))
    )
    corners = np.column_stack([low, high, high + 1j * offset, low + 1j * offset])
    corners = (start[:, None] + along[:, None] * corners)[kept]
    strips = np.asarray(shapely.polygons(corners.view(float).reshape(-1, 4, 2)))
    return strips, abs(offset[kept]), (along * (high - low))[kept]


def _in_buildings(strips: np.ndarray, runs: Points, thickness: float) -> Indices:
    """The indices of the strips that make up large groups, joined across doorways."""
    reach = shapely.buffer(strips, _DOORWAY * thickness / 2, quad_segs=2)
    groups = shapely.get_parts(shapely.union_all(reach))
    group, strip = shapely.STRtree(strips).query(groups, "intersects")
    lengths = np.bincount(group, abs(runs[strip]), len(groups))
    # Squaring doubles each angle, so that runs at right angles cancel.
    doubled = np.zeros(len(groups), complex)
    np.add.at(doubled, group, runs[strip] ** 2 / abs(runs[strip]))
    lengths[abs(doubled) > 0.9 * lengths] = 0
    return strip[lengths[group] > _MIN_BUILDING * lengths.max(initial=0)]
