"""Which cameras see a private area's blocks, as its requirement counts them."""

import numpy as np
from numpy.typing import NDArray

from viewfield.model.coverage.graded_area import GradedArea
from viewfield.model.coverage.grid import UNCOUNTED, BlockRange
from viewfield.model.scene import Require
from viewfield.model.sight.quality import grade_of

# The states of a private block, in the order that `exposure` numbers them.
EXPOSURES = ("unseen", "masked", "seen")


def _least_grade(graded: GradedArea) -> int:
    return grade_of((graded.grid.area.require or Require()).level, graded.quality)


def cameras_seeing_in(graded: GradedArea) -> list[str]:
    """The ids of the cameras that see a private area at its level or better, masked or not."""
    least, counted = _least_grade(graded), graded.roles != UNCOUNTED
    return [
        id_
        for id_, patch in graded.patches.items()
        if ((patch.grades >= least) & counted[patch.window.slices]).any()
    ]


def exposure(graded: GradedArea, window: BlockRange, step: int = 1) -> NDArray[np.uint8]:
    """For every `step`-th block of a private area, its index into `EXPOSURES`."""
    seen = graded.best(window, step) >= _least_grade(graded)
    return seen.astype(np.uint8) + ~graded.meets(window, step)
