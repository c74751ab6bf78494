"""Good layouts quickly: greedy cover, and swapping one camera for another."""

import heapq
from collections.abc import Iterator

import numpy as np

from viewfield.model.geometry import Floats
from viewfield.model.planning.cover.problem import Cover, Watchers
from viewfield.model.planning.place.clock import Clock

# How many columns are weighed for each swap, and how fast a row that stays unmet gains urgency.
_TRIED, _URGENCY = 60, 0.1


class Layout:
    """Chosen columns, with how many more cameras each row wants and what each goal has."""

    def __init__(self, cover: Cover, columns: list[int]) -> None:
        self.cover, self.columns = cover, list(columns)
        self.wants = cover.need - cover.counts(columns)
        self.has = cover.by_goal(self.wants <= 0)

    @property
    def lacking(self) -> Floats:
        return self.cover.lacking(self.has)

    def add(self, column: int) -> None:
        rows = self.cover.seen[column]
        self.columns.append(column)
        self.wants[rows] -= 1
        self.has += self.cover.by_goal(rows[self.wants[rows] == 0])

    def remove(self, column: int) -> None:
        rows = self.cover.seen[column]
        self.columns.remove(column)
        self.has -= self.cover.by_goal(rows[self.wants[rows] == 0])
        self.wants[rows] += 1

    def gain(self, column: int) -> float:
        """What a column adds to the goals. A row that needs several cameras counts in parts."""
        cover, rows = self.cover, self.cover.seen[column]
        rows = rows[self.wants.take(rows) > 0].astype(np.intp)
        gains = np.bincount(cover.goal[rows], cover.weight[rows] / cover.need[rows], len(self.has))
        return float(np.minimum(gains, self.lacking).sum())


def greedy(cover: Cover, start: list[int], most: int, clock: Clock) -> list[int]:
    """Adds the column that gains most, again and again. Gains only fall, so few are redone."""
    layout = Layout(cover, start)
    queue = [(-np.inf, column) for column in sorted(set(range(len(cover.seen))) - set(start))]
    while queue and len(layout.columns) < most and layout.lacking.any() and not clock.past():
        column = heapq.heappop(queue)[1]
        if (gain := layout.gain(column)) > 0:
            if queue and -gain > queue[0][0]:
                heapq.heappush(queue, (-gain, column))
            else:
                layout.add(column)
    return layout.columns


def trimmed(cover: Cover, columns: list[int]) -> list[int]:
    """Without the columns that the goals can spare."""
    layout = Layout(cover, columns)
    lacking = layout.lacking
    for column in reversed(columns):
        rows = cover.seen[column]
        left = layout.has - cover.by_goal(rows[layout.wants[rows] == 0])
        if (cover.lacking(left) <= lacking).all():
            layout.remove(column)
    return layout.columns


def swaps(
    cover: Cover, watchers: Watchers, columns: list[int], seed: int
) -> Iterator[tuple[list[int], float]]:
    """An endless walk of layouts and their shortfalls, a camera fewer each time the goals are met.

    A step adds a camera for one unmet row and takes away the one least missed. Rows that stay
    unmet weigh more and more, which drives the walk out of dead ends.
    """
    rng, layout = np.random.default_rng(seed), Layout(cover, columns)
    urgency = cover.weight.copy()
    # When a goal may leave rows out, urgency fades, so that the awkward ones can be given up.
    spare = 1 - cover.target / np.maximum(cover.by_goal(cover.need > 0), 1e-300)
    fading = (1 - np.clip(spare * 2, 0, 0.1))[cover.goal]
    removed = -1

    def worth(among: list[int], values: Floats) -> Floats:
        rows = np.concatenate([cover.seen[column] for column in among])
        sizes = cover.sizes[among]
        return np.add.reduceat(values.take(rows), sizes.cumsum() - sizes)

    def remove_least_missed(among: list[int]) -> int:
        losses = (layout.wants >= 0) * urgency / (np.abs(layout.wants) + 1)
        column = among[int(worth(among, losses).argmin())]
        layout.remove(column)
        return column

    while layout.columns:
        if layout.lacking.any():
            unmet = ((layout.wants > 0) & (layout.lacking > 0)[cover.goal]).nonzero()[0]
            urgency[unmet] += _URGENCY * cover.weight[unmet]
            urgency = cover.weight + (urgency - cover.weight) * fading
            gains = np.zeros(len(urgency))
            gains[unmet] = urgency[unmet] / layout.wants[unmet]
            odds = gains[unmet].cumsum()
            row = unmet[odds.searchsorted(rng.random() * odds[-1])]
            options = sorted(set(watchers.of(row).tolist()) - {*layout.columns, removed})
            removed = -1
            if len(options) > _TRIED:
                options = rng.choice(options, _TRIED, replace=False).tolist()
            if options:
                layout.add(options[int(worth(options, gains).argmax())])
                removed = remove_least_missed(layout.columns[:-1])
        else:
            removed = remove_least_missed(layout.columns)
        yield layout.columns, float(layout.lacking.sum())
