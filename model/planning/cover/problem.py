"""Placing as a covering problem, and the reductions that leave its optimum as it is."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from viewfield.model.geometry import Flags, Floats, Indices
from viewfield.model.planning.place.clock import Clock

Rows = NDArray[np.int32]
# Forgives rounding in sums of block areas, as a share of the sum.
SLACK = 1e-10
# The part of the time left that may go on finding dominated columns.
_PRUNING = 0.3


@dataclass(frozen=True)
class Cover:
    """Columns are candidates, and `seen` lists the rows of each. `names` are their first numbers.

    A row is met when `need` chosen columns see it. A goal is met when the `weight` of its met
    rows reaches its `target`.
    """

    seen: list[Rows]
    names: Indices
    need: NDArray[np.int16]
    weight: Floats
    goal: Indices
    target: Floats

    def counts(self, layout: list[int]) -> Rows:
        counts = np.zeros(len(self.need), np.int32)
        for column in layout:
            counts[self.seen[column]] += 1
        return counts

    def by_goal(self, rows: Flags | Rows) -> Floats:
        return np.bincount(self.goal[rows], self.weight[rows], len(self.target)).astype(float)

    def lacking(self, has: Floats) -> Floats:
        """The weight that each goal is short of."""
        return np.where(has >= self.target * (1 - SLACK), 0, self.target - has)

    def shortfall(self, layout: list[int]) -> float:
        return float(self.lacking(self.by_goal(self.counts(layout) >= self.need)).sum())

    @cached_property
    def sizes(self) -> Indices:
        return np.array([len(rows) for rows in self.seen], np.intp)


class Watchers:
    """The columns that see each row."""

    def __init__(self, cover: Cover, clock: Clock) -> None:
        self.sizes = np.zeros(len(cover.need), np.intp)
        for rows in cover.seen:
            clock.check()
            self.sizes[rows] += 1
        self._starts = np.append(0, self.sizes.cumsum())
        self._columns = np.empty(self._starts[-1], np.int32)
        free = self._starts[:-1].copy()
        for column, rows in enumerate(cover.seen):
            clock.check()
            self._columns[free[rows]] = column
            free[rows] += 1

    def of(self, row: int) -> Rows:
        return self._columns[self._starts[row] : self._starts[row + 1]]


def merge_equal_demands(cover: Cover, clock: Clock) -> tuple[Cover, Flags]:
    """Joins rows that the same columns see. Drops and flags those that too few of them do.

    A target that is out of reach comes down to what can be reached.
    """
    rng = np.random.default_rng(0)
    counts = np.zeros(len(cover.need), np.int32)
    # Sums of random 64-bit numbers tell sets apart.
    marks = rng.integers(2**64, size=len(cover.target), dtype=np.uint64)[cover.goal]
    marks *= 2 * cover.need.astype(np.uint64) + 1
    stamps = rng.integers(2**64, size=len(cover.seen), dtype=np.uint64)
    for rows, stamp in zip(cover.seen, stamps, strict=True):
        clock.check()
        np.add.at(marks, rows, stamp)
        np.add.at(counts, rows, np.int32(1))
    reachable = counts >= cover.need
    live = reachable.nonzero()[0]
    _, first, kind = np.unique(marks[live], return_index=True, return_inverse=True)
    # Rows stay in plan order, which keeps each column's rows close together in memory.
    order = first.argsort()
    kept, weight = live[first[order]], np.bincount(kind, cover.weight[live])[order].astype(float)
    numbers = np.full(len(counts), -1, np.int32)
    numbers[kept] = np.arange(len(kept))
    seen = []
    for rows in cover.seen:
        clock.check()
        renumbered = numbers.take(rows)
        seen.append(renumbered[renumbered >= 0])
    target = np.minimum(cover.target, cover.by_goal(reachable))
    return Cover(seen, cover.names, cover.need[kept], weight, cover.goal[kept], target), ~reachable


def undominated(cover: Cover, clock: Clock) -> Cover:
    """Drops each column whose rows are all seen by others, as many as any of those rows needs."""
    watchers, sizes = Watchers(cover, clock), cover.sizes
    alive, inside = sizes > 0, np.zeros(len(cover.need), bool)
    until = clock.after(_PRUNING)
    for column in sizes.argsort(kind="stable").tolist():
        if clock.past(until):
            break
        if not alive[column]:
            continue
        rows = cover.seen[column]
        need = int(cover.need[rows].max())
        rivals = watchers.of(rows[watchers.sizes[rows].argmin()])
        rivals = rivals[alive[rivals] & (sizes[rivals] >= len(rows)) & (rivals != column)]
        while len(rivals) >= need > 0:
            inside[cover.seen[rivals[0]]] = True
            missed = rows[~inside.take(rows)]
            inside[cover.seen[rivals[0]]] = False
            if len(missed):
                # A row that one rival misses rules out many more.
                others = watchers.of(missed[watchers.sizes.take(missed).argmin()])
                rivals = rivals[others.take(others.searchsorted(rivals), mode="clip") == rivals]
            else:
                rivals, need = rivals[1:], need - 1
        alive[column] = need > 0
    kept = alive.nonzero()[0]
    return replace(cover, seen=[cover.seen[n] for n in kept.tolist()], names=cover.names[kept])
