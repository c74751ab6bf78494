"""A view cut into bands by distance, as outlines that are quick to make and to fill."""

from itertools import pairwise

import numpy as np

from viewfield.model.geometry import Floats, Points
from viewfield.model.sight.tolerances import NEGLIGIBLE_LENGTH, SAME_ANGLE
from viewfield.model.sight.view import View


def band_outlines(view: View, limits: Floats, straight: bool = False) -> list[list[Points]]:
    """The outlines of the part of a view between each two neighbouring `limits`.

    The limits are rising distances from the camera, in metres, or with `straight`, depths along its
    axis. The outlines do not overlap.
    """
    angles, near, far = view.slivers
    stretch = 1 / np.maximum(np.cos(angles), 1e-9) if straight else 1
    # The limits are drawn in to the view, so that no corner lands beyond a wall.
    distances = np.minimum(np.maximum(limits[:, None, None] * stretch, near), far)
    points = view.eye.to_scene(np.exp(1j * angles) * distances)
    depths = distances[1:] - distances[:-1]
    band, sliver = (np.maximum(depths[..., 0], depths[..., 1]) > NEGLIGIBLE_LENGTH).nonzero()
    fronts, backs = points[band, sliver], points[band + 1, sliver]
    # Slivers that lie side by side share one outline.
    apart = np.abs(angles[sliver[1:], 0] - angles[sliver[:-1], 1]) > 4 * SAME_ANGLE
    breaks = (apart | (band[1:] != band[:-1])).nonzero()[0] + 1
    outlines: list[list[Points]] = [[] for _ in depths]
    for first, end in pairwise([0, *breaks.tolist(), len(band)]) if len(band) else ():
        outline = [backs[first:end].ravel(), fronts[first:end].ravel()[::-1]]
        outlines[band[first]].append(np.concatenate(outline))
    return outlines


def aim_outline(view: View, radius: float) -> Points:
    """A fan from the camera over the directions in which it sees, at most `radius` metres long.

    It crosses any dead zone under the camera, and stops where a wall ends the view.
    """
    angles, _, far = view.slivers
    if not len(angles):
        return np.zeros(0, complex)
    # Of the slivers in one direction, the farthest is enough.
    order = np.lexsort((-far[:, 0], angles[:, 0]))
    starts = angles[order, 0]
    kept = order[np.concatenate([[True], starts[1:] - starts[:-1] > SAME_ANGLE])]
    angles = angles[kept]
    # Each sliver's two tips follow a place for the camera, which is kept where a run begins.
    points = np.zeros((len(kept) + 1, 3), complex)
    points[:-1, 1:] = np.exp(1j * angles) * np.minimum(far[kept], radius)
    used = np.ones(points.shape, bool)
    used[1:-1, 0], used[-1, 1:] = angles[1:, 0] - angles[:-1, 1] > 4 * SAME_ANGLE, False
    return view.eye.to_scene(points[used])
