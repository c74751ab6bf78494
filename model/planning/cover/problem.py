"""Placing as a covering problem, and the reductions that leave its optimum as it is."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from viewfield.model.geometry import Flags, Floats, Indices
from viewfield.model.planning.place.clock import Clock

Rows = NDArray[np.int32]
# Forgives rounding in sums of block areas, as a share of the sum.
WEIGHT_TOLERANCE = 1e-10
# The part of the time left that may go on finding dominated columns.
_PRUNING_TIME_SHARE = 0.3


@dataclass(frozen=True)
class Cover:
    """A weighted multi-cover problem. A column is a candidate camera, and a row is a block.

    By column: `seen` lists its rows, and `candidate_indices` is its index among the original candidates. By
    row: it is met when `need` chosen columns see it, and then adds its `weight`, in square metres,
    to its `goal`. By goal: it is met when that weight reaches its `target`. A layout is a list of
    chosen columns. Each column has a `cost`, which is a whole number above 0.
    """

    seen: list[Rows]
    candidate_indices: Indices
    need: NDArray[np.int16]
    weight: Floats
    goal: Indices
    target: Floats
    cost: Floats

    def cost_of(self, layout: list[int]) -> float:
        return float(self.cost[layout].sum())

    def counts(self, layout: list[int]) -> Rows:
        """How many of a layout's columns see each row."""
        counts = np.zeros(len(self.need), np.int32)
        for column in layout:
            counts[self.seen[column]] += 1
        return counts

    def by_goal(self, rows: Flags | Rows) -> Floats:
        """The total weight of some rows, for each goal."""
        return np.bincount(self.goal[rows], self.weight[rows], len(self.target)).astype(float)

    def lacking(self, has: Floats) -> Floats:
        """The weight that each goal is short of, given the weight that it has."""
        return np.where(has >= self.target * (1 - WEIGHT_TOLERANCE), 0, self.target - has)

    def shortfall(self, layout: list[int]) -> float:
        """The total weight by which a layout misses the goals."""
        return float(self.lacking(self.by_goal(self.counts(layout) >= self.need)).sum())

    @cached_property
    def sizes(self) -> Indices:
        """How many rows each column sees."""
        return np.array([len(rows) for rows in self.seen], np.intp)


class ColumnsByRow:
    """The columns that see each row, in ascending order. `sizes` counts them."""

    def __init__(self, cover: Cover, clock: Clock) -> None:
        self.sizes = np.zeros(len(cover.need), np.intp)
        for rows in cover.seen:
            clock.check()
            self.sizes[rows] += 1
        self._starts = np.append(0, self.sizes.cumsum())
        self._columns = np.empty(self._starts[-1], np.int32)
        next_slot = self._starts[:-1].copy()
        for column, rows in enumerate(cover.seen):
            clock.check()
            self._columns[next_slot[rows]] = column
            next_slot[rows] += 1

    def of(self, row: int) -> Rows:
        return self._columns[self._starts[row] : self._starts[row + 1]]


def merge_equal_rows(cover: Cover, clock: Clock) -> tuple[Cover, Flags]:
    """Merge the rows that the same columns see, and drop those that too few columns see.

    Returns the smaller problem, and flags the original rows that were dropped. A target that is out
    of reach is lowered to what can be reached.
    """
    rng = np.random.default_rng(0)
    counts = np.zeros(len(cover.need), np.int32)
    # Sums of random 64-bit numbers hash each row's set of columns.
    row_hashes = rng.integers(2**64, size=len(cover.target), dtype=np.uint64)[cover.goal]
    # Rows with different goals or needs must never merge.
    row_hashes *= 2 * cover.need.astype(np.uint64) + 1
    column_hashes = rng.integers(2**64, size=len(cover.seen), dtype=np.uint64)
    for rows, column_hash in zip(cover.seen, column_hashes, strict=True):
        clock.check()
        np.add.at(row_hashes, rows, column_hash)
        np.add.at(counts, rows, np.int32(1))
    reachable = counts >= cover.need
    reachable_rows = reachable.nonzero()[0]
    _, first, group = np.unique(row_hashes[reachable_rows], return_index=True, return_inverse=True)
    # Rows stay in plan order, which keeps each column's rows close together in memory.
    order = first.argsort()
    kept, weight = (
        reachable_rows[first[order]],
        np.bincount(group, cover.weight[reachable_rows])[order].astype(float),
    )
    new_indices = np.full(len(counts), -1, np.int32)
    new_indices[kept] = np.arange(len(kept))
    seen = []
    for rows in cover.seen:
        clock.check()
        renumbered = new_indices.take(rows)
        seen.append(renumbered[renumbered >= 0])
    target = np.minimum(cover.target, cover.by_goal(reachable))
    return Cover(
        seen,
        cover.candidate_indices,
        cover.need[kept],
        weight,
        cover.goal[kept],
        target,
        cover.cost,
    ), ~reachable


def drop_dominated_columns(cover: Cover, clock: Clock) -> Cover:
    """Drop each column whose rows are all seen by enough other columns, none dearer, to meet their needs."""
    columns_by_row, sizes = ColumnsByRow(cover, clock), cover.sizes
    keep, in_superset = sizes > 0, np.zeros(len(cover.need), bool)
    until = clock.after(_PRUNING_TIME_SHARE)
    for column in sizes.argsort(kind="stable").tolist():
        if clock.past(until):
            break
        if not keep[column]:
            continue
        rows = cover.seen[column]
        need = int(cover.need[rows].max())
        supersets = columns_by_row.of(rows[columns_by_row.sizes[rows].argmin()])
        supersets = supersets[
            keep[supersets] & (sizes[supersets] >= len(rows)) & (supersets != column)
        ]
        supersets = supersets[cover.cost[supersets] <= cover.cost[column]]
        while len(supersets) >= need > 0:
            in_superset[cover.seen[supersets[0]]] = True
            missed = rows[~in_superset.take(rows)]
            in_superset[cover.seen[supersets[0]]] = False
            if len(missed):
                # A row that one of them misses rules out many more.
                others = columns_by_row.of(missed[columns_by_row.sizes.take(missed).argmin()])
                supersets = supersets[
                    others.take(others.searchsorted(supersets), mode="clip") == supersets
                ]
            else:
                supersets, need = supersets[1:], need - 1
        keep[column] = need > 0
    kept = keep.nonzero()[0]
    return replace(
        cover,
        seen=[cover.seen[n] for n in kept.tolist()],
        candidate_indices=cover.candidate_indices[kept],
        cost=cover.cost[kept],
    )
