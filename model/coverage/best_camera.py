"""Which camera sees each block best."""

from collections.abc import Sequence

import numpy as np

from viewfield.model.coverage.graded_area import GradedArea
from viewfield.model.coverage.grid import BlockRange
from viewfield.model.geometry import Indices
from viewfield.model.scene import Camera


def best_cameras(
    graded: GradedArea, cameras: Sequence[Camera], window: BlockRange, step: int = 1
) -> Indices:
    """For every `step`-th block in a range, the index in `cameras` of its best, or −1 if unseen.

    The best camera gives the highest level. Of equals it is the nearest, and then the first.
    """
    best, centres = graded.best(window, step), graded.grid.centres(window, step)
    found, least = np.full(best.shape, -1, np.intp), np.full(best.shape, np.inf)
    for number, camera in enumerate(cameras):
        patch = graded.patches.get(camera.id)
        if patch is None or not patch.window.overlap(window).blocks:
            continue
        place, grades = window.sample(patch.window, patch.grades, step)
        distances = np.abs(centres[place] - camera.point)
        wins = (grades > 0) & (grades == best[place]) & (distances < least[place])
        found[place][wins], least[place][wins] = number, distances[wins]
    return found
