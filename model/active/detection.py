"""The chance of detecting a person in one step (the Active paper's §3.3.1)."""

import numpy as np

from viewfield.model.coverage.result import Result
from viewfield.model.geometry import Floats, Points
from viewfield.model.scene import Camera


def chance_if_seen(camera: Camera, points: Points) -> Floats:
    """The chance that the camera detects a person in view at each point, by its distance zones.

    A zone includes its near edge and not its far one.
    """
    edges = np.array([edge for zone in camera.zones for edge in (zone.near, zone.far)])
    chances = np.zeros(len(edges) + 1)
    # Even places are the gaps before, between and after the zones.
    chances[1::2] = [zone.probability for zone in camera.zones]
    return chances[edges.searchsorted(np.abs(points - camera.point), "right")]


def detection_chance(result: Result, points: Points, plane: float) -> Floats:
    """The chance that any camera, as it is aimed, detects a person at each point: 1 − ∏Q.

    `points` may have any shape, which the result keeps. `plane` is their height in metres.
    """
    flat = points.ravel()
    miss = np.ones(len(flat))
    x, y = flat.real.copy(), flat.imag.copy()
    for sighting in result.sightings.values():
        view = sighting.view
        if plane != view.plane:
            view = result.site.view(sighting.camera, plane)
        left, bottom, right, top = view.box
        near = ((x >= left) & (x <= right) & (y >= bottom) & (y <= top)).nonzero()[0]
        seen = near[view.sees(flat[near])]
        miss[seen] *= 1 - chance_if_seen(sighting.camera, flat[seen])
    return (1 - miss).reshape(points.shape)
