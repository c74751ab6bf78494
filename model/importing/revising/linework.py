"""Comparing walls as lines, since each revision may join the same lines into other objects."""

from collections.abc import Iterable

import numpy as np
import shapely

from viewfield.model.geometry import Points, as_lines
from viewfield.model.scene import Body

# In metres: lines this near to each other are the same line.
SAME = 0.01
# In metres: what has gone further than this was removed, and something else added.
FURTHEST_MOVE = 3.0


def edges_in(bodies: Iterable[Body]) -> Points:
    """The N × 2 edges of some outlines."""
    rings = (ring for body in bodies for ring in body.shape.rings)
    return np.concatenate([np.empty(0, complex), *(r.repeat(2)[1:-1] for r in rings)]).reshape(
        -1, 2
    )


class Linework:
    """Edges, indexed by place."""

    def __init__(self, edges: Points) -> None:
        self._edges, self._tree = edges, shapely.STRtree(as_lines(edges))

    def taken_from(self, edges: Points) -> Points:
        """The parts of `edges` that none of these lies along. One that only crosses takes nothing."""
        parts = []
        for (start, end), line in zip(edges.tolist(), as_lines(edges), strict=True):
            length = abs(end - start)
            along = (end - start) / length
            own = np.sort((self._edges[self._tree.query(line, "dwithin", SAME)] - start) / along)
            steps = own[:, 1] - own[:, 0]
            spans = own.real[np.abs(steps.imag) <= 0.02 * steps.real].clip(0, length)
            reached = 0.0
            for low, high in sorted([*spans.tolist(), [length, length]]):
                if low - reached > SAME or (low == length and not reached):
                    parts.append((start + reached * along, start + low * along))
                    reached = low
                reached = max(reached, high)
        return np.array(parts, complex).reshape(-1, 2)

    def holds(self, points: Points, reach: float) -> float:
        """The share of the points that are within `reach` metres of an edge."""
        found = self._tree.query(shapely.points(points.real, points.imag), "dwithin", reach)
        return len(np.unique(found[0])) / len(points)


def length_of(edges: Points) -> float:
    return float(np.abs(np.diff(edges)).sum())


def joined(edges: Points) -> list[shapely.LineString]:
    """Edges joined end to end."""
    if not len(edges):
        return []
    return list(
        shapely.get_parts(shapely.line_merge(shapely.multilinestrings(as_lines(edges.round(6)))))
    )


def moves_between(removed: Points, added: Points) -> list[tuple[int, int]]:
    """Pairs of a removed edge and an added one that lies beside it, by their indices."""
    found = []
    for number, (start, end) in enumerate(removed.tolist()):
        length = abs(end - start)
        own = np.sort((added - start) * length / (end - start))
        steps, away = own[:, 1] - own[:, 0], np.abs(own.imag).max(axis=1)
        shared = np.diff(own.real.clip(0, length)).ravel()
        fits = (np.abs(steps.imag) <= 0.05 * steps.real) & (away <= FURTHEST_MOVE)
        fits &= shared >= 0.5 * np.maximum(steps.real, length)
        found += [(away[other], number, other) for other in np.flatnonzero(fits).tolist()]
    return best_pairs(found)


def best_pairs(costs: Iterable[tuple[float, int, int]]) -> list[tuple[int, int]]:
    """Pair indices off, the cheapest first, using each once."""
    pairs, taken = dict[int, int](), set()
    for _, one, other in sorted(costs):
        if one not in pairs and other not in taken:
            pairs[one] = other
            taken.add(other)
    return list(pairs.items())
