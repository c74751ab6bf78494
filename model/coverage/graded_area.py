"""What all the cameras together make of one area's blocks."""

from collections.abc import Callable, Iterable
from functools import partial
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from viewfield.model.coverage.grid import OWN, SHARED, UNCOUNTED, BlockRange, Grid, Roles
from viewfield.model.coverage.patches import Patch
from viewfield.model.geometry import Box
from viewfield.model.scene import Quality, Require
from viewfield.model.sight.quality import Grades, grade_of

Tally = NDArray[np.int64]
Counts = NDArray[np.uint16]


class GradedArea:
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
        previous: "GradedArea | None" = None,
        changed: Callable[[], Iterable[BlockRange]] = tuple,
    ) -> None:
        self.grid = grid
        self.roles = roles
        self.patches = patches
        self.quality = quality
        self._patches = list(patches.values())
        ends = chain.from_iterable([patch.window for patch in self._patches])
        # Each patch's range as a box: first row and column, then the ends of both.
        self._boxes = np.fromiter(ends, float).reshape(-1, 4).T[[0, 2, 1, 3]]
        self._tally: Tally | Callable[[GradedArea], Tally]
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
        best = np.zeros(self._shape(window, step), np.uint8)
        for patch in self._patches_within(window):
            place, grades = window.sample(patch.window, patch.grades, step)
            np.maximum(best[place], grades, out=best[place])
        return best

    def watchers(self, window: BlockRange, step: int = 1, grade: int = 1) -> Counts:
        """How many cameras give each block at least this grade."""
        count = np.zeros(self._shape(window, step), np.uint16)
        for patch in self._patches_within(window):
            place, grades = window.sample(patch.window, patch.grades, step)
            count[place] += grades >= grade
        return count

    def counting(self, window: BlockRange, step: int = 1) -> Counts:
        """How many cameras count towards the requirement at each block; a device counts once."""
        grade = grade_of((self.grid.area.requirement or Require()).level, self.quality)
        return self.devices_at(window, step, grade, usable=True)

    def devices_at(self, window: BlockRange, step: int, grade: int, usable: bool) -> Counts:
        """How many devices give each block a grade. With `usable`, only where `Patch.usable` says."""
        count = np.zeros(self._shape(window, step), np.uint16)
        devices: dict[str, list[tuple[tuple[slice, slice], Grades]]] = {}
        for patch in self._patches_within(window):
            own = patch.usable if usable else patch.grades
            place, grades = window.sample(patch.window, own, step)
            if patch.device:
                devices.setdefault(patch.device, []).append((place, grades))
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

    def _shape(self, window: BlockRange, step: int) -> tuple[int, ...]:
        return self.roles[window.slices][::step, ::step].shape

    def _patches_within(self, window: BlockRange) -> list[Patch]:
        row, row_end, column, column_end = window
        inside = Box(row + 0.5, column + 0.5, row_end - 0.5, column_end - 0.5)
        return [self._patches[number] for number in inside.touching(self._boxes).tolist()]

    def _count(self, window: BlockRange) -> Tally:
        tally = np.zeros((OWN + 1, 2, len(self.quality.levels) + 1), np.int64)
        for part in window.strips():
            met = self.meets(part) if self.grid.area.requirement else False
            # Each block's place in the flattened tally.
            cells = (self.roles[part.slices] * 2 + met) * np.uint16(tally.shape[2]) + self.best(
                part
            )
            tally += np.bincount(cells.ravel(), minlength=tally.size).reshape(tally.shape)
        return tally


def _recount(
    previous: GradedArea,
    counted: Tally,
    changed: Callable[[], Iterable[BlockRange]],
    graded: GradedArea,
) -> Tally:
    windows = _without_overlaps(changed())
    return sum((graded._count(window) - previous._count(window) for window in windows), counted)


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
