"""Heuristics for the covering problem: greedy cover, and local search by swapping columns."""

import heapq
from collections.abc import Iterator

import numpy as np

from viewfield.model.geometry import Floats
from viewfield.model.planning.cover.problem import ColumnsByRow, Cover
from viewfield.model.planning.place.clock import Clock

# How many columns are compared for each swap.
_COLUMNS_TRIED = 60
# The share of its weight that a row gains in urgency for each step that it stays unmet.
_URGENCY_GROWTH = 0.1
# The most of that extra urgency that fades in a step.
_MAX_FADING = 0.1
# It saves dividing by zero for a goal with no rows.
_MIN_WEIGHT = 1e-300


class _Selection:
    """Chosen columns, with each row's `remaining_need` of columns and the weight that each goal
    `has`.
    """

    def __init__(self, cover: Cover, columns: list[int]) -> None:
        self.cover, self.columns = cover, list(columns)
        self.remaining_need = cover.need - cover.counts(columns)
        self.has = cover.by_goal(self.remaining_need <= 0)

    @property
    def lacking(self) -> Floats:
        return self.cover.lacking(self.has)

    def add(self, column: int) -> None:
        rows = self.cover.seen[column]
        self.columns.append(column)
        self.remaining_need[rows] -= 1
        self.has += self.cover.by_goal(rows[self.remaining_need[rows] == 0])

    def remove(self, column: int) -> None:
        rows = self.cover.seen[column]
        self.columns.remove(column)
        self.has -= self.cover.by_goal(rows[self.remaining_need[rows] == 0])
        self.remaining_need[rows] += 1

    def gain(self, column: int) -> float:
        """What a column adds to the goals. A row that needs several cameras counts in parts."""
        cover, rows = self.cover, self.cover.seen[column]
        rows = rows[self.remaining_need.take(rows) > 0].astype(np.intp)
        gains = np.bincount(cover.goal[rows], cover.weight[rows] / cover.need[rows], len(self.has))
        return float(np.minimum(gains, self.lacking).sum())


def greedy_cover(cover: Cover, start: list[int], limit: int | None, clock: Clock) -> list[int]:
    """Extend `start` with the column that gains most for its cost, until the goals are met.

    The whole may cost no more than `limit`.

    Gains only fall as columns are added, so a queue of old gains saves recomputing most of them.
    """
    selection = _Selection(cover, start)
    queue = [(-np.inf, column) for column in sorted(set(range(len(cover.seen))) - set(start))]
    left = np.inf if limit is None else limit - cover.cost_of(start)
    while queue and left > 0 and selection.lacking.any() and not clock.past():
        column = heapq.heappop(queue)[1]
        cost = float(cover.cost[column])
        if cost <= left and (gain := selection.gain(column) / cost) > 0:
            if queue and -gain > queue[0][0]:
                heapq.heappush(queue, (-gain, column))
            else:
                selection.add(column)
                left -= cost
    return selection.columns


def trimmed(cover: Cover, columns: list[int]) -> list[int]:
    """The columns, without those that the goals can spare."""
    selection = _Selection(cover, columns)
    lacking = selection.lacking
    cheapest_first = sorted(columns, key=lambda column: cover.cost[column])
    for column in reversed(cheapest_first):
        rows = cover.seen[column]
        without = selection.has - cover.by_goal(rows[selection.remaining_need[rows] == 0])
        if (cover.lacking(without) <= lacking).all():
            selection.remove(column)
    return selection.columns


def swaps(
    cover: Cover, columns_by_row: ColumnsByRow, columns: list[int], seed: int, limit: int | None
) -> Iterator[tuple[list[int], float]]:
    """Yield layouts and their shortfalls without end, cheaper each time that the goals are met.

    A step adds a column for one unmet row, and removes those whose loss is least for their cost.
    Rows that stay unmet weigh more and more, which drives the search out of dead ends. The list that
    is yielded is reused, so copy it to keep it.
    """
    rng, selection = np.random.default_rng(seed), _Selection(cover, columns)
    urgency = cover.weight.copy()
    # When a goal may leave rows out, urgency fades, so that the awkward ones can be given up.
    spare = 1 - cover.target / np.maximum(cover.by_goal(cover.need > 0), _MIN_WEIGHT)
    retained = (1 - np.clip(spare * 2, 0, _MAX_FADING))[cover.goal]
    removed, ceiling = -1, cover.cost_of(columns) if limit is None else limit

    def column_totals(candidates: list[int], values: Floats) -> Floats:
        rows = np.concatenate([cover.seen[column] for column in candidates])
        sizes = cover.sizes[candidates]
        return np.add.reduceat(values.take(rows), sizes.cumsum() - sizes)

    def remove_least_missed(candidates: list[int]) -> int:
        losses = (selection.remaining_need >= 0) * urgency / (np.abs(selection.remaining_need) + 1)
        column = candidates[
            int((column_totals(candidates, losses) / cover.cost[candidates]).argmin())
        ]
        selection.remove(column)
        return column

    while ceiling > 0:
        if selection.lacking.any():
            unmet = (
                (selection.remaining_need > 0) & (selection.lacking > 0)[cover.goal]
            ).nonzero()[0]
            urgency[unmet] += _URGENCY_GROWTH * cover.weight[unmet]
            urgency = cover.weight + (urgency - cover.weight) * retained
            gains = np.zeros(len(urgency))
            gains[unmet] = urgency[unmet] / selection.remaining_need[unmet]
            cumulative_odds = gains[unmet].cumsum()
            row = unmet[cumulative_odds.searchsorted(rng.random() * cumulative_odds[-1])]
            seeing = columns_by_row.of(row)
            affordable = seeing[cover.cost[seeing] <= ceiling].tolist()
            options = sorted(set(affordable) - {*selection.columns, removed})
            removed = -1
            if len(options) > _COLUMNS_TRIED:
                options = rng.choice(options, _COLUMNS_TRIED, replace=False).tolist()
            if options:
                worth = column_totals(options, gains) / cover.cost[options]
                selection.add(options[int(worth.argmax())])
                while cover.cost_of(selection.columns) > ceiling:
                    removed = remove_least_missed(selection.columns[:-1])
        elif selection.columns:
            ceiling = cover.cost_of(selection.columns) - 1
            removed = remove_least_missed(selection.columns)
        else:
            return
        yield selection.columns, float(selection.lacking.sum())
