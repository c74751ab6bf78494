"""The steps that a walker can take between the nodes of a square grid, and the cheapest way."""

import math

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from viewfield.model.geometry import Box, Flags, Floats, Indices, Points, joined_ranges

# Each step as columns and rows. With their reverses they keep a path within 3% of a straight line.
# The second pair leads to the next parallel line of such steps.
_STEPS = (
    ((1, 0), (0, 1)),
    ((0, 1), (-1, 0)),
    ((1, 1), (0, 1)),
    ((-1, 1), (-1, 0)),
    ((2, 1), (1, 1)),
    ((-2, 1), (-1, 0)),
    ((1, 2), (0, 1)),
    ((-1, 2), (0, -1)),
)
# No step leaves from the nodes this near to the grid's edge.
_RIM = 2
# In cells. Plans put walls at round numbers, and no node should lie on one.
_OFFSET = 0.318 + 0.577j


class WalkGrid:
    """Nodes `cell` metres apart over a box. No step crosses `barriers`, which are N × (start, end)."""

    def __init__(self, box: Box, cell: float, barriers: Points) -> None:
        self.cell = cell
        margin = 2 * _RIM + 2
        self.origin = complex(box.left, box.bottom) - (margin * (1 + 1j) + _OFFSET) * cell
        rows, columns = (math.ceil(side / cell) + 2 * margin for side in (box.height, box.width))
        own = np.arange(columns) + 1j * np.arange(rows)[:, None]
        self.points: Points = np.asarray(self.origin + cell * own, complex)
        self._open = np.zeros((len(_STEPS), rows, columns), bool)
        self._open[:, _RIM:-_RIM, _RIM:-_RIM] = True
        for can_step, (step, across) in zip(self._open, _STEPS, strict=True):
            _close_crossed(
                can_step, (barriers - self.origin) / cell, complex(*step), complex(*across)
            )

    @property
    def rim(self) -> Flags:
        """The nodes that lie beyond the box on every side."""
        rim = np.ones(self.points.shape, bool)
        rim[2 * _RIM : -2 * _RIM, 2 * _RIM : -2 * _RIM] = False
        return rim

    def window(self, box: Box) -> tuple[slice, slice]:
        """The rows and columns of the nodes in a box, and a few more."""
        first = (complex(box.left, box.bottom) - self.origin) / self.cell
        last = (complex(box.right, box.top) - self.origin) / self.cell + 2 + 2j
        rows = slice(max(int(first.imag), 0), max(int(last.imag), 0))
        return rows, slice(max(int(first.real), 0), max(int(last.real), 0))

    def cheapest(self, costs: Floats, starts: Flags, ends: Flags) -> Points | None:
        """The nodes of the cheapest way from a start to an end, or None if there is no way.

        `costs` holds the cost of a metre at each node, which must be above 0.
        """
        if not (starts.any() and ends.any()):
            return None
        totals, towards_end = self.search(costs, ends)
        totals[~starts.ravel()] = np.inf
        way = [int(totals.argmin())]
        if totals[way[0]] == np.inf:
            return None
        while towards_end[way[-1]] >= 0:
            way.append(int(towards_end[way[-1]]))
        return self.points.ravel()[way]

    def search(self, costs: Floats, sources: Flags) -> tuple[Floats, Indices]:
        """For each node, row by row: the least cost from a source, and the node before it."""
        columns, costs = costs.shape[1], costs.ravel()
        weights, offsets = np.empty((len(costs), len(_STEPS))), []
        for number, ((x, y), _) in enumerate(_STEPS):
            # A long step passes between two other nodes, and pays for them too.
            passed = {0, y * columns + x}
            if abs(x) + y == 3:
                passed |= {y // 2 * columns + int(x / 2), (y + 1) // 2 * columns + x - int(x / 2)}
            total = sum(np.roll(costs, -offset) for offset in passed)
            weights[:, number] = total * (math.hypot(x, y) * self.cell / len(passed))
            offsets.append(y * columns + x)
        can_step = self._open.reshape(len(_STEPS), -1).T
        targets = np.arange(len(costs), dtype=np.int32)[:, None] + np.array(offsets, np.int32)
        firsts = np.append(0, can_step.sum(axis=1).cumsum()).astype(np.int32)
        graph = csr_array((weights[can_step], targets[can_step], firsts), (len(costs),) * 2)
        nodes = np.flatnonzero(sources)
        totals, before, _ = dijkstra(graph, False, nodes, return_predecessors=True, min_only=True)
        return totals, before


def _close_crossed(can_step: Flags, barriers: Points, step: complex, across: complex) -> None:
    """Clear the flag of each node whose `step` crosses a barrier. Lengths are in cells.

    Such steps lie end to end on parallel lines, so each line that a barrier meets loses one.
    """
    along = (barriers.conjugate() * across).imag
    line = (step.conjugate() * barriers).imag
    first = np.ceil(line.min(axis=1)).astype(np.intp)
    counts = (np.floor(line.max(axis=1)).astype(np.intp) - first + 1) * (line[:, 0] != line[:, 1])
    met, own = joined_ranges(first, counts), np.arange(len(barriers)).repeat(counts)
    share = (met - line[own, 0]) / (line[own, 1] - line[own, 0])
    nodes = met * across + np.floor(along[own, 0] + share * np.diff(along)[own, 0]) * step
    can_step[nodes.imag.astype(np.intp), nodes.real.astype(np.intp)] = False
