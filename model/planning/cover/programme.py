"""The covering problem as a programme for HiGHS, with rows pooled to keep it small.

A pool is credited with what each chosen column sees of it, up to its whole weight. That can only
overestimate a layout, so a bound on the pooled programme holds for the true one. Pools that
overestimated the last solution are split, until a solution is exact and therefore the best.
"""

from typing import NamedTuple

import numpy as np

from viewfield.model.geometry import Floats, Indices
from viewfield.model.milp import Programme
from viewfield.model.planning.cover.problem import WEIGHT_TOLERANCE, ColumnsByRow, Cover
from viewfield.model.planning.place.clock import Clock

# Up to this many pairs of a row and a column, each row is a pool of its own.
EXACT_SIZE = 60_000
# Otherwise the rows begin in about this many pools.
FIRST_POOLS = 100
# How many pools a fractional answer may split.
_MAX_SPLITS = 60
# A pool that overestimates by nearly as much as the last of those is split too.
_NEAR_TIE = 0.999
# An overestimate below this share of the lightest row is the solver's rounding.
_NEGLIGIBLE = 1e-3
# HiGHS would round a smaller coefficient down to 0. Rounding up keeps the bound true.
_MIN_COEFFICIENT = 1e-6
# It is above any need, so that a goal and a need combine into one key.
_NEED_RANGE = 2**16


class PooledSolution(NamedTuple):
    """`taken` is how much of each column is chosen, from 0 to 1, or None if nothing was found.

    `bound` is a lower bound on the cost or, if that is limited, on the shortfall.
    """

    taken: Floats | None
    bound: float


class Pools:
    """A partition of the rows. `pool` gives each row's pool, whose rows share a goal and a need."""

    def __init__(
        self, cover: Cover, columns_by_row: ColumnsByRow, layout: list[int], clock: Clock
    ) -> None:
        self.cover, self.columns_by_row, self.clock = cover, columns_by_row, clock
        self.pool = np.arange(len(cover.need))
        if cover.sizes.sum() <= EXACT_SIZE:
            return
        self.pool = _renumbered(cover.goal * _NEED_RANGE + cover.need)
        count = int(self.pool.max()) + 1
        others = np.random.default_rng(0).permutation(len(cover.seen)).tolist()
        # Rows are pooled when some columns cannot tell them apart, the layout's own first.
        for number, column in enumerate([*layout, *others]):
            clock.check()
            rows = cover.seen[column]
            old, new = np.unique(self.pool[rows], return_inverse=True)
            self.pool[rows], count = count + new, count + len(old)
            if number >= len(layout) and np.count_nonzero(np.bincount(self.pool)) >= FIRST_POOLS:
                break
        self.pool = _renumbered(self.pool)

    def split(self, layout: list[int]) -> bool:
        """Separate the rows that a layout leaves unmet from the rest. Return whether any pool
        split.
        """
        counts, before = self.cover.counts(layout), self.pool.max()
        unmet = counts < self.cover.need
        overestimated = np.bincount(self.pool, counts * unmet + ~unmet) > 0
        rows = unmet.nonzero()[0]
        rows = rows[self.columns_by_row.sizes[rows].argsort(kind="stable")]
        hardest = rows[np.unique(self.pool[rows], return_index=True)[1]]
        # A pool splits in three: met rows, unmet rows, and the unmet row that fewest columns see.
        part_of_pool = unmet.astype(np.intp)
        part_of_pool[hardest] = 2
        self.pool = _renumbered(self.pool * 3 + part_of_pool * overestimated[self.pool])
        return bool(self.pool.max() > before)

    def split_fractional(self, taken: Floats) -> bool:
        """Split the pools that most overestimate a fractional solution. Return whether any did."""
        cover, seen = self.cover, np.zeros(len(self.cover.need))
        for column in taken.nonzero()[0].tolist():
            seen[cover.seen[column]] += taken[column]
        surplus = (seen / cover.need - 1) * cover.weight
        # A pool overestimates when rows that are seen too often make up for the others.
        overestimate = np.minimum(
            *(np.bincount(self.pool, part.clip(0)) for part in (surplus, -surplus))
        )
        cutoff = np.sort(overestimate)[-_MAX_SPLITS:][0] * _NEAR_TIE
        worst = overestimate > max(cutoff, cover.weight.min() * _NEGLIGIBLE)
        self.pool = _renumbered(self.pool * 2 + (worst[self.pool] & (surplus < 0)))
        return bool(worst.any())

    def solve(
        self, start: list[int], limit: int | None, until: float, integer: bool
    ) -> PooledSolution:
        """Minimise the cost or, given a `limit` on it, the shortfall.

        It works until the share `until` of the time limit is used. Unless `integer`, columns may be
        taken in part.
        """
        cover, programme = self.cover, Programme()
        weight = np.bincount(self.pool, cover.weight).astype(float)
        first_rows = np.unique(self.pool, return_index=True)[1]
        need, goal = cover.need[first_rows], cover.goal[first_rows]
        single = np.bincount(self.pool) == 1
        spare = cover.by_goal(cover.need > 0) - cover.target * (1 - WEIGHT_TOLERANCE)
        # A pool must be met in full if its goal cannot do without it.
        forced = (
            single & (weight > spare[goal]) | (spare <= 2 * WEIGHT_TOLERANCE * cover.target)[goal]
        )
        # The variables: each column taken, each pool's share met, and each goal's shortfall.
        chosen = programme.variables(cover.cost * (limit is None), integer=integer)
        credit = programme.variables(
            np.zeros(len(weight)),
            low=forced & (limit is None),
            integer=single & (need > 1) & integer,
        )
        # In units of a mean row, the solver's tolerances are far below one block.
        unit = float(cover.weight.mean())
        shortfall = programme.variables(
            np.ones(len(cover.target)), high=0 if limit is None else cover.target / unit
        )
        for pool, (columns, shares) in enumerate(self._shares(weight)):
            self.clock.check()
            programme.constrain(np.append(columns, credit[pool]), np.append(shares, -need[pool]), 0)
        for number, target in enumerate(cover.target * (1 - WEIGHT_TOLERANCE) / unit):
            own = goal == number
            factors = np.append(weight[own] / unit, 1)
            programme.constrain(np.append(credit[own], shortfall[number]), factors, target)
        if limit is not None:
            programme.constrain(chosen, cover.cost, high=limit)
        # The starting layout, as a value for every variable.
        met = cover.counts(start) >= cover.need
        values = np.zeros(len(chosen) + len(credit) + len(shortfall))
        values[start] = 1
        values[credit] = np.bincount(self.pool, cover.weight * met) / weight
        values[shortfall] = cover.lacking(cover.by_goal(met)) / unit
        seconds = self.clock.left - (1 - until) * self.clock.limit
        found = programme.solve(
            seconds, values if integer else None, self.clock.past, presolve="off"
        )
        taken = None if found.values is None else found.values[chosen]
        return PooledSolution(taken, max(found.bound, 0) * (1 if limit is None else unit))

    def _shares(self, weight: Floats) -> list[tuple[Indices, Floats]]:
        """For each pool, the columns that see any of it, and the share that each sees."""
        pools, shares = [], []
        for rows in self.cover.seen:
            self.clock.check()
            sums = np.bincount(self.pool[rows], self.cover.weight[rows])
            pools.append(touched := sums.nonzero()[0])
            shares.append(np.maximum(sums[touched] / weight[touched], _MIN_COEFFICIENT))
        columns = np.arange(len(pools)).repeat(list(map(len, pools)))
        pool = np.concatenate(pools)
        order, cuts = pool.argsort(kind="stable"), np.bincount(pool).cumsum()[:-1]
        parts = (np.split(values[order], cuts) for values in (columns, np.concatenate(shares)))
        return list(zip(*parts, strict=True))


def _renumbered(keys: Indices) -> Indices:
    """Number the distinct keys from 0, in ascending order."""
    return np.unique(keys, return_inverse=True)[1]
