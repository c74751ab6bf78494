"""Finding the straight stretch of wall under a point, however many objects it is drawn as."""

from collections.abc import Sequence

import numpy as np

from viewfield.model.building import wall_rules as rules
from viewfield.model.geometry import Flags, Floats, Points, nearest_on_edges
from viewfield.model.scene import Item, Obstacle, Opening

# In metres: walls this near to each other meet.
MEETING = 0.03
# The sine of the largest angle between edges that count as parallel.
_PARALLEL = 0.02


def is_standing_wall(item: Item) -> bool:
    return isinstance(item, Obstacle) and not item.base and rules.is_wall(item)


def edge_under(wall: Obstacle, point: complex) -> Points:
    """The start and the end of the edge that is nearest to a point."""
    edges = wall.shape.edges
    return edges[np.abs(nearest_on_edges(point, *edges.T)[0] - point).argmin()]


def has_stretch_at(item: Item, point: complex) -> bool:
    """Whether it is a wall, and the point is not at a pillar or at the end of a thick one."""
    if not (isinstance(item, Obstacle) and is_standing_wall(item)):
        return False
    start, end = edge_under(item, point)
    return not item.shape.solid or abs(end - start) > rules.THICKEST_WALL


def distances_to(edges: Points, point: complex) -> Floats:
    return np.abs(nearest_on_edges(point, *edges.T)[0] - point)


def stretch_from(
    edge: Points, walls: Sequence[Obstacle], openings: Sequence[Opening]
) -> tuple[Points, Points]:
    """The N × 2 edges that are one wall with `edge`, and the M × 2 ways through it.

    It takes in the wall's other face, and carries on across doors, windows and bare doorways.
    """
    origin, along = edge[0], (edge[1] - edge[0]) / abs(edge[1] - edge[0])
    lines = [
        [each.shape.to_scene(x * each.outline.size[0] / 2) for x in (-1, 1)] for each in openings
    ]
    counts = [len(wall.shape.edges) for wall in walls]
    edges = np.concatenate(
        [*(w.shape.edges for w in walls), np.array(lines, complex).reshape(-1, 2)]
    )
    owners = np.concatenate([np.repeat(np.arange(len(walls)), counts), np.full(len(lines), -1)])
    own = np.sort((edges - origin) / along)
    steps = own[:, 1] - own[:, 0]
    is_level = np.abs(steps.imag) <= _PARALLEL * steps.real
    crossing = edges[~is_level & (np.abs(steps) > rules.NARROWEST_SPACE)]
    near = is_level & (np.abs(own.imag).max(axis=1) <= rules.THICKEST_WALL + MEETING)
    own, edges, owners = own[near], edges[near], owners[near]
    (starts, ends), sides = own.real.T, own.imag.mean(axis=1)

    def is_free(end: complex) -> bool:
        return not (distances_to(crossing, origin + end * along) <= MEETING).any()

    taken: Flags = np.zeros(len(edges), bool)
    waiting, gaps = [int(distances_to(edges, edge.mean()).argmin())], []
    taken[waiting] = True
    while waiting:
        n = waiting.pop()
        apart = np.abs(sides - sides[n])
        shared = np.minimum(ends, ends[n]) - np.maximum(starts, starts[n])
        is_solid = owners[n] >= 0 and walls[owners[n]].shape.solid
        thickest = np.where(is_solid & (owners == owners[n]), np.inf, rules.NARROWEST_SPACE)
        # An opening lies along the middle of a wall, and not along either face.
        slack = np.where((owners < 0) | (owners[n] < 0), rules.THICKEST_WALL / 2, MEETING)
        joins = (apart <= slack) & (shared >= -MEETING)
        joins |= (apart <= thickest) & (shared > np.minimum(ends - starts, ends[n] - starts[n]) / 2)
        for end, way in ((0, -1), (1, 1)):
            ahead = (own[:, 1 - end].real - own[n, end].real) * way
            beyond = (own[:, end].real - own[n, end].real) * way > MEETING
            ahead[~beyond | (apart > slack)] = np.inf
            other = int(ahead.argmin())
            jambs = own[n, end], own[other, 1 - end]
            if MEETING < ahead[other] <= rules.WIDEST_DOUBLE_DOOR and any(map(is_free, jambs)):
                joins[other] = True
                gaps.append([origin + jamb * along for jamb in jambs])
        waiting += np.flatnonzero(joins & ~taken).tolist()
        taken |= joins
    ways = np.concatenate([edges[taken & (owners < 0)], np.array(gaps, complex).reshape(-1, 2)])
    return edges[taken & (owners >= 0)], ways
