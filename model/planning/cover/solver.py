"""Improves a greedy cover for as long as the time allows, and bounds the optimum."""

import math
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from viewfield.model.planning.cover.problem import (
    ColumnsByRow,
    Cover,
    drop_dominated_columns,
    merge_equal_rows,
)
from viewfield.model.planning.cover.programme import Pools
from viewfield.model.planning.cover.search import greedy_cover, swaps, trimmed
from viewfield.model.planning.place.clock import Clock
from viewfield.model.planning.watch import StoppedError

# Swapping gives way to HiGHS after so many steps without a gain, or so much of the time left.
_PATIENCE, _SWAP_TIME_SHARE = 600, 0.4
# The part of the time left that may go on fractional answers.
_FRACTIONAL_TIME_SHARE = 0.6
# They end sooner if the bound grows by less than this factor.
_MIN_BOUND_GROWTH = 1.002
# The share of the time limit at which HiGHS stops, leaving time to finish its layout.
_DEADLINE = 0.98
# Rounding in sums of weights, as a share of the total target.
_ROUNDING = 1e-9
# HiGHS's bound on a shortfall is less exact than that, by this factor.
_BOUND_ROUNDING_FACTOR = 100
# HiGHS's bound on a cost may exceed a whole number by this, and still mean that number.
_COST_TOLERANCE = 1e-4


class CoverSolver:
    """Seeks the cheapest columns that meet the goals or, given a `limit` on the cost, the least shortfall.

    `bound` is a true lower limit on whichever it is. `layout` holds the columns' `candidate_indices`.
    `improved` is given the cost and the shortfall of each better layout.
    """

    def __init__(
        self,
        cover: Cover,
        limit: int | None,
        clock: Clock,
        improved: Callable[[float, float], None],
    ) -> None:
        self.cover, self.limit, self.clock, self.improved = (
            cover,
            limit,
            clock,
            improved,
        )
        self.layout: list[int] = []
        self.cost = 0.0
        self.shortfall, self.bound = float(cover.target.sum()), 0.0
        self._rounding = self.shortfall * _ROUNDING

    @property
    def proven(self) -> bool:
        if self.limit is None:
            return not self.shortfall and self.cost <= self.bound
        return self.shortfall <= self.bound + self._rounding * _BOUND_ROUNDING_FACTOR

    def run(self, start: list[int], prove: bool = True) -> None:
        """Improve on the layout `start`, until it is proved best, time runs out or the user stops.

        Without `prove`, it ends as soon as swapping gains nothing.
        """
        self._offer(start)
        with suppress(StoppedError):
            self.clock.check()
            self._offer(trimmed(self.cover, start))
            if self.limit is None and start:
                self._raise_bound(max(_counting_bound(self.cover), self.cover.cost.min()))
            if not self.proven and not self.clock.past(1):
                self._improve(prove)

    def _improve(self, prove: bool) -> None:
        clock = self.clock
        self.cover = cover = merge_equal_rows(drop_dominated_columns(self.cover, clock), clock)[0]
        if clock.past(1):
            return
        columns_by_row = ColumnsByRow(cover, clock)
        # Some of the layout may have been dominated, so what is left of it is made up again.
        best = self._completed(self._columns())
        best = self._swap(columns_by_row, best, _PATIENCE)
        if self.proven or clock.past(1) or not prove:
            return
        pools = Pools(cover, columns_by_row, best, clock)
        self._solve_fractional(pools, best)
        self._solve_integer(pools, columns_by_row, best)

    def _solve_fractional(self, pools: Pools, best: list[int]) -> None:
        """Raise the bound with fractional solutions, which quickly show where pools are too coarse."""
        clock = self.clock
        until, last_bound = clock.after(_FRACTIONAL_TIME_SHARE), -math.inf
        while not self.proven and not clock.past(until):
            taken, bound = pools.solve(best, self.limit, until, integer=False)
            self._raise_bound(bound)
            if (
                taken is None
                or 0 < bound < last_bound * _MIN_BOUND_GROWTH
                or not pools.split_fractional(taken)
            ):
                break
            last_bound = bound

    def _solve_integer(self, pools: Pools, columns_by_row: ColumnsByRow, best: list[int]) -> None:
        """Solve and split the pools by turns, until a layout is proved best or time runs out."""
        clock = self.clock
        while not self.proven and not clock.past(_DEADLINE):
            taken, bound = pools.solve(best, self.limit, _DEADLINE, integer=True)
            self._raise_bound(bound)
            if taken is None:
                return
            layout = (taken > 0.5).nonzero()[0].tolist()
            self._offer(layout)
            repaired = self._swap(columns_by_row, self._completed(layout), _PATIENCE // 10)
            best = min(best, repaired, key=self._rank)
            if not pools.split(layout):
                return

    def _raise_bound(self, bound: float) -> None:
        if math.isfinite(bound):
            self.bound = max(
                self.bound,
                math.ceil(bound - _COST_TOLERANCE) if self.limit is None else bound,
            )

    def _columns(self) -> list[int]:
        """The best layout's columns in the present problem, without any that were dropped from it."""
        numbers = {
            name: number for number, name in enumerate(self.cover.candidate_indices.tolist())
        }
        return [numbers[name] for name in self.layout if name in numbers]

    def _completed(self, columns: list[int]) -> list[int]:
        """Complete some columns greedily, and offer the result."""
        columns = greedy_cover(self.cover, columns, self.limit, self.clock)
        self.clock.check()
        if not self.cover.shortfall(columns):
            columns = trimmed(self.cover, columns)
        self._offer(columns)
        return columns

    def _swap(self, columns_by_row: ColumnsByRow, best: list[int], patience: int) -> list[int]:
        """Improve a layout by swaps, until `patience` steps in a row bring no gain."""
        until = self.clock.after(_SWAP_TIME_SHARE)
        steps_without_gain, best_rank = 0, self._rank(best)
        for columns, shortfall in swaps(self.cover, columns_by_row, best, patience, self.limit):
            steps_without_gain += 1
            least_shortfall, least_cost = best_rank
            margin = self._rounding if shortfall else 0
            if (shortfall, self.cover.cost_of(columns)) < (least_shortfall - margin, least_cost):
                best, steps_without_gain, best_rank = (
                    list(columns),
                    0,
                    (shortfall, self.cover.cost_of(columns)),
                )
                self._offer(best)
            if steps_without_gain > patience or self.proven or self.clock.past(until):
                break
        return best

    def _rank(self, columns: list[int]) -> tuple[float, float]:
        return self.cover.shortfall(columns), self.cover.cost_of(columns)

    def _offer(self, columns: list[int]) -> None:
        """Keep a layout if it has less shortfall than the best, or the same for less."""
        shortfall, cost = self._rank(columns)
        if (shortfall, cost) < (self.shortfall, self.cost):
            self.shortfall, self.layout = shortfall, self.cover.candidate_indices[columns].tolist()
            self.cost = cost
            self.improved(cost, shortfall)


def _counting_bound(cover: Cover) -> float:
    """It costs at least this for the columns' weights to add up to the targets, best value first."""
    weight_per_camera = cover.weight / cover.need
    weights = np.array([weight_per_camera[rows].sum() for rows in cover.seen])
    order = (-weights / cover.cost).argsort()[: np.count_nonzero(weights)]
    totals, costs = (np.append(0, values[order].cumsum()) for values in (weights, cover.cost))
    return float(np.interp(cover.target.sum() * (1 - _ROUNDING), totals, costs))
