"""The chance of detecting a person in one step (the Active paper's §3.3.1)."""

from weakref import WeakKeyDictionary

import numpy as np

from viewfield.model.coverage.grid import BlockRange, Grid
from viewfield.model.coverage.result import Result
from viewfield.model.geometry import Floats, Points
from viewfield.model.scene import Camera
from viewfield.model.sight.view import View

# For each view and grid: the blocks that the view may touch, and the chance of a miss at each.
_misses: WeakKeyDictionary[View, WeakKeyDictionary[Grid, tuple[BlockRange, Floats]]] = (
    WeakKeyDictionary()
)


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


def block_detection_chance(result: Result, grid: Grid, window: BlockRange, step: int = 1) -> Floats:
    """The same at the scene's view height, for every `step`-th block in a range, as rows × columns.

    Each camera's part is kept for as long as its view is, so that an edit redoes only its own.
    """
    miss = np.ones([len(range(0, side, step)) for side in window.size])
    for sighting in result.sightings_near(grid.box(window)):
        own, chances = _miss_of(sighting.view, grid)
        if own.overlap(window).blocks:
            place, sampled = window.sample(own, chances, step)
            miss[place] *= sampled
    return 1 - miss


def _miss_of(view: View, grid: Grid) -> tuple[BlockRange, Floats]:
    kept = _misses.setdefault(view, WeakKeyDictionary())
    if grid not in kept:
        window = grid.window(view.box)
        centres = grid.centres(window)
        kept[grid] = window, 1 - chance_if_seen(view.camera, centres) * view.sees(centres)
    return kept[grid]
