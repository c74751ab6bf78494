"""From the greedy cover to the best layout that the time allows, with a bound on the best of all."""

import math
from collections.abc import Callable
from contextlib import suppress

from viewfield.model.planning.cover.problem import Cover, Watchers, merge_equal_demands, undominated
from viewfield.model.planning.cover.programme import Pools
from viewfield.model.planning.cover.search import greedy, swaps, trimmed
from viewfield.model.planning.place.clock import Clock, StoppedError

# Swapping gives way to HiGHS after so many steps without a gain, or so much of the time left.
_PATIENCE, _SWAPPING = 600, 0.4
# The part of the time left that may go on fractional answers.
_SHARPENING = 0.6


class Solver:
    """Seeks the fewest columns that meet the goals or, given `most`, the least shortfall.

    `bound` is a true lower limit on whichever it is. `layout` holds the columns' `names`.
    `improved` is given the size and the shortfall of each better layout.
    """

    def __init__(
        self, cover: Cover, most: int | None, clock: Clock, improved: Callable[[int, float], None]
    ) -> None:
        self.cover, self.most, self.clock, self.improved = cover, most, clock, improved
        self.layout: list[int] = []
        self.shortfall, self.bound = float(cover.target.sum()), 0.0
        self._noise = self.shortfall * 1e-9

    @property
    def proven(self) -> bool:
        if self.most is None:
            return not self.shortfall and len(self.layout) <= self.bound
        return self.shortfall <= self.bound + self._noise * 100

    def run(self, start: list[int]) -> None:
        self._offer(start[: self.most])
        with suppress(StoppedError):
            self.clock.check()
            self._offer(trimmed(self.cover, start[: self.most]))
            if self.most is None and start:
                self.bound = float(_counting_bound(self.cover))
            if not self.proven and not self.clock.past(1):
                self._improve()

    def _improve(self) -> None:
        clock = self.clock
        self.cover = cover = merge_equal_demands(undominated(self.cover, clock), clock)[0]
        if clock.past(1):
            return
        watchers = Watchers(cover, clock)
        # Some of the layout may have been dominated, so what is left of it is made up again.
        best = self._completed(self._columns())
        best = self._swap(watchers, best, _PATIENCE)
        if self.proven or clock.past(1):
            return
        pools = Pools(cover, watchers, best, clock)
        # Fractional answers come quickly, and show where the pools are too coarse.
        until, last = clock.after(_SHARPENING), -math.inf
        while not self.proven and not clock.past(until):
            taken, bound = pools.solve(best, self.most, until, whole=False)
            self._raise_bound(bound)
            if taken is None or 0 < bound < last * 1.002 or not pools.sharpen(taken):
                break
            last = bound
        while not self.proven and not clock.past(0.98):
            taken, bound = pools.solve(best, self.most, 0.98, whole=True)
            self._raise_bound(bound)
            if taken is None:
                return
            layout = (taken > 0.5).nonzero()[0].tolist()
            self._offer(layout)
            mended = self._swap(watchers, self._completed(layout), _PATIENCE // 10)
            best = min(best, mended, key=self._rank)
            if not pools.split(layout):
                return

    def _raise_bound(self, bound: float) -> None:
        if math.isfinite(bound):
            self.bound = max(self.bound, math.ceil(bound - 1e-4) if self.most is None else bound)

    def _columns(self) -> list[int]:
        numbers = {name: number for number, name in enumerate(self.cover.names.tolist())}
        return [numbers[name] for name in self.layout if name in numbers]

    def _completed(self, columns: list[int]) -> list[int]:
        most = len(self.cover.seen) if self.most is None else self.most
        columns = greedy(self.cover, columns, most, self.clock)
        self.clock.check()
        if not self.cover.shortfall(columns):
            columns = trimmed(self.cover, columns)
        self._offer(columns)
        return columns

    def _swap(self, watchers: Watchers, best: list[int], patience: int) -> list[int]:
        until = self.clock.after(_SWAPPING)
        idle, least = 0, self._rank(best)
        for columns, shortfall in swaps(self.cover, watchers, best, patience):
            idle += 1
            if (shortfall, len(columns)) < (least[0] - self._noise * bool(shortfall), least[1]):
                best, idle, least = list(columns), 0, (shortfall, len(columns))
                self._offer(best)
            if idle > patience or self.proven or self.clock.past(until):
                break
        return best

    def _rank(self, columns: list[int]) -> tuple[float, int]:
        return self.cover.shortfall(columns), len(columns)

    def _offer(self, columns: list[int]) -> None:
        rank = self._rank(columns)
        if rank < (self.shortfall, len(self.layout)):
            self.shortfall, self.layout = rank[0], self.cover.names[columns].tolist()
            self.improved(len(columns), self.shortfall)


def _counting_bound(cover: Cover) -> int:
    """It takes at least this many columns for their weights to add up to the targets."""
    total, count = 0.0, 0
    worth = cover.weight / cover.need
    for weight in sorted((float(worth[rows].sum()) for rows in cover.seen), reverse=True):
        if total >= cover.target.sum() * (1 - 1e-9):
            break
        total, count = total + weight, count + 1
    return count
