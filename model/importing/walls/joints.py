"""Making the centre lines of walls meet exactly, so that no sight leaks between them."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from scipy.spatial import KDTree

from viewfield.model.building.wall_rules import NARROWEST_DOOR
from viewfield.model.geometry import Points, as_lines, cross, nearest_on_edges
from viewfield.model.importing.walls.ink_grid import INKED, InkGrid
from viewfield.model.importing.walls.strokes import Stroke

# In metres. A wall runs this far through the one that it meets, so that rounding opens no crack.
OVERLAP = 0.002
_SHORTEST_WALL = 0.1
_LONGEST_OVERRUN = 3.0
_CORNER_REACH = 0.3
_LONGEST_LINK = 1.5
_SINGLE_LINE = 0.1
# Walls stop this far short of a corner that a column stands in.
COLUMN_REACH = 1.0


def joined(walls: Sequence[Stroke]) -> tuple[Points, Any]:
    """The walls' ends (n × 2) once they are joined, and whether each is still loose (n × 2).

    Ends that are close share one point. Any other end near a wall is taken to that wall.
    """
    ends = np.array([(wall.start, wall.end) for wall in walls], complex).reshape(-1, 2)
    thickness = np.array([wall.thickness for wall in walls])
    loose = np.ones(ends.shape, bool)
    join_corners(ends, thickness, loose, _CORNER_REACH)
    for wall, side in np.argwhere(loose):
        loose[wall, side] = not _butt(ends, thickness, wall, side)
    return ends, loose


def join_corners(ends: Points, thickness: Any, loose: Any, slack: float) -> None:
    """Give pairs of loose ends one point, lengthening each wall by up to `slack` metres."""
    points, is_loose = ends.reshape(-1), loose.reshape(-1)
    pairs = KDTree(np.c_[points.real, points.imag]).query_pairs(
        _LONGEST_OVERRUN, output_type="ndarray"
    )
    options = []
    for a, b in pairs[(pairs[:, 0] // 2 != pairs[:, 1] // 2) & is_loose[pairs].all(1)].tolist():
        p, q = complex(points[a]), complex(points[b])
        u, v = p - complex(points[a ^ 1]), q - complex(points[b ^ 1])
        lengths = abs(u), abs(v)
        u, v = u / abs(u), v / abs(v)
        thick_a, thick_b = thickness[a // 2], thickness[b // 2]
        turn = cross(u, v)
        corner = p + u * cross(q - p, v) / turn if abs(turn) > 0.02 else p
        reach = slack + max(thick_a, thick_b) / 2
        # At a shallow bend, each stroke runs on for some way in the other's ink.
        bend = (u / v).real < -0.9 and abs(turn) > 0.02
        overrun = reach / abs(turn) if bend else NARROWEST_DOOR + max(thick_a, thick_b)
        trims = [min(overrun, size / 2) for size in lengths]
        if (
            abs(turn) > 0.02
            and -trims[0] < ((corner - p) / u).real < reach
            and -trims[1] < ((corner - q) / v).real < reach
        ):
            cost = min(abs(corner - p) + abs(corner - q), 2 * reach)
        elif (u / v).real < -0.7 and abs(p - q) < NARROWEST_DOOR + abs(thick_a - thick_b) / 2:
            # Nearly in line: the longer wall keeps its course, and a wide step is left for `_butt`.
            if abs(cross(u, q - p)) > 0.1 + 0.04 * min(lengths):
                continue
            corner, cost = p if lengths[0] > lengths[1] else q, abs(p - q)
        else:
            continue
        options.append((cost - 0.05 * min(*lengths, 6), a, b, corner))
    for _, a, b, corner in sorted(options, key=lambda option: option[0]):
        keeps_length = (
            min(abs(corner - points[a ^ 1]), abs(corner - points[b ^ 1])) > _SHORTEST_WALL
        )
        if is_loose[a] and is_loose[b] and keeps_length:
            points[[a, b]], is_loose[[a, b]] = corner, False


def crossings(ends: Points, wall: int, side: int) -> tuple[Any, Any]:
    """Where the line of a wall crosses the line of each wall.

    Returns the distance beyond this end of the wall, and the distance by which the crossing misses
    the other wall's ends (0 if it is on the wall). Both are infinite for a parallel wall.
    """
    tip = ends[wall, side]
    along = (tip - ends[wall, 1 - side]) / abs(tip - ends[wall, 1 - side])
    start, end = ((ends - tip) / along).T
    span = end - start
    slanted = abs(span.imag) > 0.25 * abs(span)
    share = -start.imag / np.where(slanted, span.imag, 1)
    miss = np.maximum(np.maximum(-share, share - 1), 0) * abs(span)
    return np.where(slanted, start.real + share * span.real, np.inf), np.where(
        slanted, miss, np.inf
    )


def _butt(ends: Points, thickness: Any, wall: int, side: int) -> bool:
    """Lengthen or trim a wall to one that crosses its path. Return whether there was one."""
    tip, tail = ends[wall, side], ends[wall, 1 - side]
    ahead, miss = crossings(ends, wall, side)
    # A single line that runs on through a thicker wall has become a dimension's extension line.
    runs_on = (thickness[wall] < _SINGLE_LINE) & (thickness > 1.2 * thickness[wall])
    trim = np.minimum(np.where(runs_on, _LONGEST_OVERRUN, thickness + 0.3), abs(tip - tail) / 2)
    reached = (miss == 0) & (ahead > -trim) & (ahead < thickness / 2 + NARROWEST_DOOR + 0.1)
    if not reached.any():
        return False
    distance = ahead[reached][np.argmin(abs(ahead[reached]))]
    ends[wall, side] += (distance + OVERLAP) * (tip - tail) / abs(tip - tail)
    return True


def bridge(grid: InkGrid, ends: Points, wall: int, side: int) -> complex | None:
    """Where a link from a loose end reaches another wall: a close one, or one that ink leads to."""
    tip, tail = complex(ends[wall, side]), complex(ends[wall, 1 - side])
    links = nearest_on_edges(tip, ends[:, 0], ends[:, 1])[0] - tip
    gaps = abs(links)
    # A wall that this one already meets closes nothing, and nor does one behind the end.
    own = as_lines(ends[[wall]])[0]
    near = np.flatnonzero(
        (gaps < _LONGEST_LINK) & ((links / (tip - tail)).real > -0.2 / abs(tip - tail))
    )
    near = near[~shapely.dwithin(as_lines(ends[near]), own, OVERLAP)]
    for other in near[np.argsort(gaps[near])]:
        link = complex(links[other])
        along = link / abs(link)
        ink = grid.ink_across(tip + link * np.linspace(0.1, 0.9, 9), along, 0.15)
        if abs(link) < NARROWEST_DOOR + 0.1 or ink.min() > INKED * grid.step:
            return tip + link + OVERLAP * along
    return None
