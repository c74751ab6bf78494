"""What is gained and lost from one result to another, block by block and segment by segment."""

import numpy as np
from numpy.typing import NDArray

from viewfield.model.coverage.graded_area import GradedArea
from viewfield.model.coverage.grid import BlockRange
from viewfield.model.evaluation.result import Result
from viewfield.model.scene import Target

Changes = NDArray[np.intp]
LOST, WORSE, SAME, BETTER, GAINED, NEVER = range(6)


def _changes(before: NDArray[np.integer], after: NDArray[np.integer]) -> Changes:
    was, now = before > 0, after > 0
    cases = [~was & ~now, ~now, ~was, after < before, after > before]
    return np.select(cases, [NEVER, LOST, GAINED, WORSE, BETTER], SAME)


def block_changes(before: Result, graded: GradedArea, window: BlockRange, step: int = 1) -> Changes:
    """A block is also worse or better when its area's requirement stops or starts to hold."""
    old = before.graded_areas.get(graded.grid.area.id)
    old = old if old and old.grid.whole == graded.grid.whole else graded
    changes = _changes(old.best(window, step), graded.best(window, step))
    if graded.grid.area.private:
        changes[:] = SAME
    if graded.grid.area.requirement:
        turned = graded.meets(window, step).astype(np.intp) - old.meets(window, step)
        changes += turned * (changes == SAME)
    return changes


def segment_changes(before: Result, after: Result, target: Target) -> Changes:
    """Only whether a segment is seen counts, not by how many cameras."""
    nu, old = after.targets[target.id].nu, before.targets.get(target.id)
    was = old.nu if old and len(old.nu) == len(nu) else nu
    return _changes(np.sign(was), np.sign(nu))
