"""What all the cameras together make of one area's blocks."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from viewfield.model.coverage.grid import OWN, SHARED, UNCOUNTED, BlockRange, Grid, Roles
from viewfield.model.coverage.patches import Patch
from viewfield.model.scene import Quality, Require
from viewfield.model.sight.quality import Grades, grade_of

Tally = NDArray[np.int64]


class Floor:
    """The blocks of one area, with the grade that each camera gives them.

    Only each camera's patch is stored; the best grade of any range is made on demand.

    Given the floor before an edit, only the ranges that `changed` returns are counted again, and
    not until a figure is wanted, so that a drag can paint the blocks first.
    """

    def __init__(
        self,
        grid: Grid,
        roles: Roles,
        patches: dict[str, Patch],
        quality: Quality,
        previous: "Floor | None" = None,
        changed: Callable[[], Iterable[BlockRange]] = tuple,
    ) -> None:
        self.grid = grid
        self.roles = roles
        self.patches = patches
        self.quality = quality
        self._patches = list(patches.values())
        ends = chain.from_iterable([patch.window for patch in self._patches])
        self._windows = np.fromiter(ends, np.intp).reshape(-1, 4).T
        self._tally: Tally | Callable[[Floor], Tally]
        if previous is None:
            self._tally = self._count(grid.whole)
        else:
            # The earlier floor is counted now, or each would keep all those before it alive.
            self._tally = partial(_recount, previous, previous.tally, changed)

    @property
    def tally(self) -> Tally:
        """`tally[role, met, grade]` counts the blocks; `met` is whether the requirement holds."""
        tally = self._tally
        if not isinstance(tally, np.ndarray):
            tally = self._tally = tally(self)
        return tally

    @property
    def has_shortfall(self) -> bool:
        """Whether some block is seen, but not as the area's requirement asks."""
        return bool(self.grid.area.requirement and self.tally[SHARED:, 0, 1:].any())

    def best(self, window: BlockRange, step: int = 1) -> Grades:
        """The best grade of each block in a range, or of every `step`-th block."""
        best = np.zeros(self.roles[window.slices][::step, ::step].shape, np.uint8)
        for place, grades, _ in self._patches_within(window, step):
            np.maximum(best[place], grades, out=best[place])
        return best

    def watchers(self, window: BlockRange, step: int = 1, grade: int = 1) -> NDArray[np.uint16]:
        """How many cameras give each block at least this grade."""
        count = np.zeros(self.roles[window.slices][::step, ::step].shape, np.uint16)
        for place, grades, _ in self._patches_within(window, step):
            count[place] += grades >= grade
        return count

    def counting(self, window: BlockRange, step: int = 1) -> NDArray[np.uint16]:
        """How many cameras count towards the requirement at each block; a device counts once."""
        require = self.grid.area.requirement or Require()
        grade = grade_of(require.level, self.quality)
        count = np.zeros(self.roles[window.slices][::step, ::step].shape, np.uint16)
        devices: dict[str, list[tuple[tuple[slice, slice], Grades]]] = {}
        for place, grades, device in self._patches_within(window, step, usable=True):
            if device:
                devices.setdefault(device, []).append((place, grades))
            else:
                count[place] += grades >= grade
        for heads in devices.values():
            seen = np.zeros(count.shape, bool)
            for place, grades in heads:
                seen[place] |= grades >= grade
            count += seen
        return count

    def meets(self, window: BlockRange, step: int = 1) -> NDArray[np.bool_]:
        """Where the area's requirement holds; with none, where any camera gives a level."""
        area, count = self.grid.area, self.counting(window, step)
        return count == 0 if area.private else count >= (area.require or Require()).cameras

    def falls_short(self, best: Grades, window: BlockRange, step: int = 1) -> NDArray[np.bool_]:
        """Which of the blocks that count are seen, but not as the area's requirement asks.

        `best` holds their best grades.
        """
        need = self.grid.area.require or Require()
        if need.cameras == 1 and all(patch.usable is patch.grades for patch in self._patches):
            short = best < grade_of(need.level, self.quality)
        else:
            short = ~self.meets(window, step)
        return short & (best > 0) & (self.roles[window.slices][::step, ::step] != UNCOUNTED)

    def _patches_within(
        self, window: BlockRange, step: int, usable: bool = False
    ) -> Iterator[tuple[tuple[slice, slice], Grades, str]]:
        """For each patch in a range: its place in the range's array, its grades and its device."""
        row, row_end, column, column_end = window
        rows, row_ends, columns, column_ends = self._windows
        touching = (rows < row_end) & (row_ends > row)
        touching &= (columns < column_end) & (column_ends > column)
        for number in touching.nonzero()[0].tolist():
            patch = self._patches[number]
            whole = patch.usable if usable else patch.grades
            yield *window.sample(patch.window, whole, step), patch.device

    def _count(self, window: BlockRange) -> Tally:
        size = (OWN + 1, 2, len(self.quality.levels) + 1)
        tally = np.zeros(np.prod(size), np.int64)
        for part in window.strips():
            kind = self.roles[part.slices].astype(np.uint16) * 2
            if self.grid.area.requirement:
                kind += self.meets(part)
            tally += np.bincount((kind * size[2] + self.best(part)).ravel(), minlength=len(tally))
        return tally.reshape(size)


def _recount(
    previous: Floor, counted: Tally, changed: Callable[[], Iterable[BlockRange]], floor: Floor
) -> Tally:
    windows = _without_overlaps(changed())
    return sum((floor._count(window) - previous._count(window) for window in windows), counted)


def _without_overlaps(windows: Iterable[BlockRange]) -> list[BlockRange]:
    """Ranges that cover the given ones and do not overlap each other."""
    apart: list[BlockRange] = []
    for window in windows:
        while other := next((w for w in apart if w.overlap(window).blocks), None):
            apart.remove(other)
            window = window.joined(other)
        if window.blocks:
            apart.append(window)
    return apart
