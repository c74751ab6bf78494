"""The grades that one camera gives the blocks of one area."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from viewfield.model.coverage.grid import BlockRange, Grid
from viewfield.model.geometry import Box
from viewfield.model.scene import Quality
from viewfield.model.sight.quality import Grades, grades
from viewfield.model.sight.view import View


class Patch(NamedTuple):
    window: BlockRange
    grades: Grades

    def over(self, window: BlockRange) -> Grades:
        """A copy of the grades for another range, with 0 where this one does not reach."""
        found, shared = np.zeros(window.size, np.uint8), window.overlap(self.window)
        if shared.blocks:
            found[shared.within(window)] = self.grades[shared.within(self.window)]
        return found


NO_PATCH = Patch(BlockRange(0, 0, 0, 0), np.zeros((0, 0), np.uint8))


def patch_of(view: View, grid: Grid, quality: Quality) -> Patch | None:
    return updated_patch(NO_PATCH, [view.box], view, grid, quality)


def updated_patch(
    patch: Patch, stale: Iterable[Box], view: View, grid: Grid, quality: Quality
) -> Patch | None:
    """The view's patch, given one that is wrong only within some boxes."""
    window = grid.window(view.box)
    found = patch.over(window)
    for box in stale:
        for part in grid.window(box).overlap(window).strips():
            found[part.within(window)] = grades(view, quality, grid.centres(part))
    return Patch(window, found) if found.any() else None


def differing_blocks(one: Patch, other: Patch) -> list[BlockRange]:
    """Ranges outside which two patches of one grid are the same."""
    if not one.window.overlap(other.window).blocks:
        return [patch.window for patch in (one, other) if patch.window.blocks]
    both = one.window.joined(other.window)
    differs = one.over(both) != other.over(both)
    rows = (differs.any(axis=1).nonzero()[0] + both.row).tolist()
    columns = (differs.any(axis=0).nonzero()[0] + both.column).tolist()
    return [BlockRange(rows[0], rows[-1] + 1, columns[0], columns[-1] + 1)] if rows else []
