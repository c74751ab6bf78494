"""A view cut into bands by distance, as outlines that are quick to make and to fill."""

from itertools import pairwise

import numpy as np

from viewfield.model.geometry import Points
from viewfield.model.sight.tolerances import NEGLIGIBLE_LENGTH, SAME_ANGLE
from viewfield.model.sight.view import View


def band_outlines(view: View, inner: float, outer: float, straight: bool = False) -> list[Points]:
    """The outlines of the part of a view between two distances from the camera, in metres.

    With `straight`, the distances are depths along the camera's axis. The outlines do not overlap.
    """
    angles, near, far = view.slivers
    stretch = 1 / np.maximum(np.cos(angles), 1e-9) if straight else 1
    # The limits are drawn in to the view, so that no corner lands beyond a wall.
    near, far = (np.clip(limit * stretch, near, far) for limit in (inner, outer))
    kept = (far - near).max(axis=1, initial=0) > NEGLIGIBLE_LENGTH
    angles, near, far = angles[kept], near[kept], far[kept]
    if not len(angles):
        return []
    rays = np.exp(1j * angles)
    fronts, backs = view.eye.to_scene(rays * near), view.eye.to_scene(rays * far)
    # Slivers that lie side by side share one outline.
    breaks = (np.abs(angles[1:, 0] - angles[:-1, 1]) > 4 * SAME_ANGLE).nonzero()[0] + 1
    return [
        np.concatenate([backs[first:end].ravel(), fronts[first:end].ravel()[::-1]])
        for first, end in pairwise([0, *breaks.tolist(), len(angles)])
    ]


def aim_outline(view: View, radius: float) -> Points:
    """A fan from the camera over the directions in which it sees, at most `radius` metres long.

    It crosses any dead zone under the camera, and stops where a wall ends the view.
    """
    angles, _, far = view.slivers
    if not len(angles):
        return np.zeros(0, complex)
    order = np.lexsort((-far[:, 0], angles[:, 0]))
    angles, far = angles[order], np.minimum(far[order], radius)
    # Of the slivers in one direction, one is enough.
    kept = np.diff(angles[:, 0], prepend=-np.inf) > SAME_ANGLE
    angles, tips = angles[kept], (np.exp(1j * angles) * far)[kept]
    gaps = (angles[1:, 0] - angles[:-1, 1] > 4 * SAME_ANGLE).nonzero()[0] + 1
    ends = np.concatenate([[0], 2 * gaps, [tips.size]])
    return view.eye.to_scene(np.insert(tips.ravel(), ends, 0))
