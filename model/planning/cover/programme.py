"""The covering problem as a programme for HiGHS, with rows pooled to keep it small.

A pool is credited with what each chosen column sees of it, up to its whole weight. That can only
flatter a layout, so a bound on the pooled programme holds for the true one. Pools that flattered
the last answer are split, until an answer is true and therefore the best.
"""

from typing import NamedTuple

import numpy as np

from viewfield.model.geometry import Floats, Indices
from viewfield.model.highs import Programme
from viewfield.model.planning.cover.problem import SLACK, Cover, Watchers
from viewfield.model.planning.place.clock import Clock

# Up to this many pairs of a row and a column, each row is a pool of its own.
EXACT_SIZE = 60_000
FIRST_POOLS = 100
# How many pools a fractional answer may split.
_SPLITS = 60


class Answer(NamedTuple):
    """How much of each column is taken. `bound` is on their number or, given that, the shortfall."""

    taken: Floats | None
    bound: float


class Pools:
    def __init__(self, cover: Cover, watchers: Watchers, layout: list[int], clock: Clock) -> None:
        self.cover, self.watchers, self.clock = cover, watchers, clock
        self.pool = np.arange(len(cover.need))
        if cover.sizes.sum() <= EXACT_SIZE:
            return
        self.pool = _numbered(cover.goal * 2**16 + cover.need)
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
        self.pool = _numbered(self.pool)

    def split(self, layout: list[int]) -> bool:
        """Parts the rows that a layout leaves unmet from the rest. False if that changes nothing."""
        counts, before = self.cover.counts(layout), self.pool.max()
        unmet = counts < self.cover.need
        flattered = np.bincount(self.pool, counts * unmet + ~unmet) > 0
        rows = unmet.nonzero()[0]
        rows = rows[self.watchers.sizes[rows].argsort(kind="stable")]
        hardest = rows[np.unique(self.pool[rows], return_index=True)[1]]
        kind = unmet.astype(np.intp)
        kind[hardest] = 2
        self.pool = _numbered(self.pool * 3 + kind * flattered[self.pool])
        return bool(self.pool.max() > before)

    def sharpen(self, taken: Floats) -> bool:
        """Splits the pools that most flatter a fractional answer. False if none does."""
        cover, seen = self.cover, np.zeros(len(self.cover.need))
        for column in taken.nonzero()[0].tolist():
            seen[cover.seen[column]] += taken[column]
        over = (seen / cover.need - 1) * cover.weight
        # A pool flatters by letting the rows that are seen too often make up for the others.
        flattery = np.minimum(*(np.bincount(self.pool, part.clip(0)) for part in (over, -over)))
        worst = flattery > max(np.sort(flattery)[-_SPLITS:][0] * 0.999, cover.weight.min() * 1e-3)
        self.pool = _numbered(self.pool * 2 + (worst[self.pool] & (over < 0)))
        return bool(worst.any())

    def solve(self, start: list[int], most: int | None, until: float, integer: bool) -> Answer:
        """Works until a share of the time is used. Unless `integer`, columns may be taken in part."""
        cover, programme = self.cover, Programme()
        weight = np.bincount(self.pool, cover.weight).astype(float)
        sample = np.unique(self.pool, return_index=True)[1]
        need, goal, single = cover.need[sample], cover.goal[sample], np.bincount(self.pool) == 1
        spare = cover.by_goal(cover.need > 0) - cover.target * (1 - SLACK)
        forced = single & (weight > spare[goal]) | (spare <= 2 * SLACK * cover.target)[goal]
        chosen = programme.variables(np.full(len(cover.seen), float(most is None)), integer=integer)
        credit = programme.variables(
            np.zeros(len(weight)),
            low=forced & (most is None),
            integer=single & (need > 1) & integer,
        )
        # In units of a mean row, the solver's tolerances are far below one block.
        unit = float(cover.weight.mean())
        short = programme.variables(
            np.ones(len(cover.target)), high=0 if most is None else cover.target / unit
        )
        for pool, (columns, shares) in enumerate(self._shares(weight)):
            self.clock.check()
            programme.constrain(np.append(columns, credit[pool]), np.append(shares, -need[pool]), 0)
        for number, target in enumerate(cover.target * (1 - SLACK) / unit):
            own = goal == number
            factors = np.append(weight[own] / unit, 1)
            programme.constrain(np.append(credit[own], short[number]), factors, target)
        if most is not None:
            programme.constrain(chosen, 1, high=most)
        met = cover.counts(start) >= cover.need
        values = np.zeros(len(chosen) + len(credit) + len(short))
        values[start] = 1
        values[credit] = np.bincount(self.pool, cover.weight * met) / weight
        values[short] = cover.lacking(cover.by_goal(met)) / unit
        seconds = self.clock.left - (1 - until) * self.clock.limit
        found = programme.solve(
            seconds, values if integer else None, self.clock.past, presolve="off"
        )
        taken = None if found.values is None else found.values[chosen]
        return Answer(taken, max(found.bound, 0) * (1 if most is None else unit))

    def _shares(self, weight: Floats) -> list[tuple[Indices, Floats]]:
        """For each pool, the columns that see any of it, and the share that each sees."""
        pools, shares = [], []
        for rows in self.cover.seen:
            self.clock.check()
            sums = np.bincount(self.pool[rows], self.cover.weight[rows])
            pools.append(touched := sums.nonzero()[0])
            # Rounding up keeps the bound true, where the solver would round a speck down to 0.
            shares.append(np.maximum(sums[touched] / weight[touched], 1e-6))
        columns = np.arange(len(pools)).repeat(list(map(len, pools)))
        pool = np.concatenate(pools)
        order, cuts = pool.argsort(kind="stable"), np.bincount(pool).cumsum()[:-1]
        parts = (np.split(values[order], cuts) for values in (columns, np.concatenate(shares)))
        return list(zip(*parts, strict=True))


def _numbered(keys: Indices) -> Indices:
    return np.unique(keys, return_inverse=True)[1]
