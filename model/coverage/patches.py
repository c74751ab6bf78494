"""The grades that one camera gives the blocks of one area."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from viewfield.model.coverage.grid import BlockRange, Grid
from viewfield.model.geometry import Box, Flags, Indices
from viewfield.model.scene import Quality
from viewfield.model.sight.angles import area_limits
from viewfield.model.sight.quality import Grades, lattice_grades
from viewfield.model.sight.view import View


class Patch(NamedTuple):
    """The grades of the blocks in `window`, as rows × columns.

    `usable` holds the grades that count towards the area's requirement: 0 where the camera is outside
    its limits, or has a privacy mask. `device` is the camera's, if it is one head of several.
    """

    window: BlockRange
    grades: Grades
    usable: Grades
    device: str = ""

    def over(self, window: BlockRange, usable: bool = False) -> Grades:
        """A copy of the grades for another range, with 0 where this one does not reach."""
        if window == self.window:
            return (self.usable if usable else self.grades).copy()
        found, shared = np.zeros(window.size, np.uint8), window.overlap(self.window)
        if shared.blocks:
            grades = self.usable if usable else self.grades
            found[shared.within(window)] = grades[shared.within(self.window)]
        return found

    def grades_at(self, rows: Indices, columns: Indices) -> Grades:
        """The grades of the blocks at these rows and columns, with 0 where it does not reach."""
        row, row_end, column, column_end = self.window
        inside = (rows >= row) & (rows < row_end) & (columns >= column) & (columns < column_end)
        found = np.zeros(rows.shape, np.uint8)
        found[inside] = self.grades[rows[inside] - row, columns[inside] - column]
        return found


_NO_GRADES = np.zeros((0, 0), np.uint8)
NO_PATCH = Patch(BlockRange(0, 0, 0, 0), _NO_GRADES, _NO_GRADES)


def patch_of(view: View, grid: Grid, quality: Quality) -> Patch | None:
    return updated_patch(NO_PATCH, [view.box], view, grid, quality)


def updated_patch(
    patch: Patch, stale: Iterable[Box], view: View, grid: Grid, quality: Quality
) -> Patch | None:
    """The view's patch, given one that is wrong only within some boxes."""
    window = grid.window(view.box)
    if not window.blocks:
        return None
    camera, limits = view.camera, area_limits(grid.area, view.plane)
    found = patch.over(window)
    usable = patch.over(window, usable=True) if limits.apply else found
    for box in stale:
        for part in grid.window(box).overlap(window).strips():
            lattice, at = grid.lattice(part), part.within(window)
            found[at] = lattice_grades(view, quality, lattice)
            if limits.apply:
                allowed = found[at] > 0
                if allowed.any():
                    allowed[allowed] = limits.allow(camera, lattice.points[allowed])
                usable[at] = found[at] * allowed
    if grid.area.is_masked_from(camera.id):
        usable = np.zeros_like(found)
    return Patch(window, found, usable, camera.device) if found.any() else None


def differing_blocks(one: Patch, other: Patch) -> list[BlockRange]:
    """Ranges outside which two patches of one grid are the same."""
    if one.device != other.device or not one.window.overlap(other.window).blocks:
        return [patch.window for patch in (one, other) if patch.window.blocks]
    both = one.window.joined(other.window)
    pairs = [(one.over(both), other.over(both))]
    if one.usable is not one.grades or other.usable is not other.grades:
        pairs.append((one.over(both, usable=True), other.over(both, usable=True)))
    changes = (was != now for was, now in pairs)
    return [_range_around(changed, both) for changed in changes if changed.any()]


def _range_around(flags: Flags, window: BlockRange) -> BlockRange:
    """The least range that holds every flagged block of `window`."""
    rows = window.row + np.flatnonzero(flags.any(1))
    columns = window.column + np.flatnonzero(flags.any(0))
    return BlockRange(int(rows[0]), int(rows[-1]) + 1, int(columns[0]), int(columns[-1]) + 1)
