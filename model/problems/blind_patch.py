"""A patch of floor that is a small share of a large area, but is large enough to hide in."""

import numpy as np

from viewfield.model.coverage.grid import Grid
from viewfield.model.geometry import Flags
from viewfield.model.problems.base import Evidence, Problem
from viewfield.model.scene import Scene

# In square metres.
LARGEST_PATCH = 5.0


def large_patches(failing: Flags, block_area: float) -> Flags:
    """The failing blocks that, joined by their sides, form a patch that is too large."""
    if failing.sum() * block_area <= LARGEST_PATCH:
        return np.zeros_like(failing)
    # SciPy is slow to import, and most jobs leave too little to need it.
    from scipy import ndimage

    labels = ndimage.label(failing)[0]
    sizes = np.bincount(labels.ravel()) * block_area
    return np.asarray(failing & (sizes[labels] > LARGEST_PATCH + 1e-9))


def blind_patch(grid: Grid, failing: Flags, scene: Scene) -> Problem | None:
    blocks = large_patches(failing, grid.block_area)
    if not blocks.any():
        return None
    points = grid.centres_at(*blocks.nonzero())
    spot = complex(points[np.abs(points - points.mean()).argmin()])
    title = f"{grid.area.label}: a blind patch"
    message = (
        f"{title}. The job is not done on {scene.units.area(len(points) * grid.block_area)} of "
        f"floor, in stretches of over {scene.units.area(LARGEST_PATCH)}. "
        "Turn a camera towards it, or add one."
    )
    evidence = Evidence(grid, blocks, spot)
    return Problem("blind_patch", grid.area.id, (), title, message, None, evidence)
