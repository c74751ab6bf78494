"""The chance of detecting a person in one step (the Active paper's §3.3.1)."""

from weakref import WeakKeyDictionary

import numpy as np

from viewfield.model.coverage.grid import BlockRange, Grid
from viewfield.model.evaluation.result import Result
from viewfield.model.geometry import Floats, Points
from viewfield.model.scene import Camera
from viewfield.model.sight.view import View

# A view with more blocks than this is slow to keep whole, when a picture needs only some of them.
_MAX_KEPT_BLOCKS = 50_000
# The blocks that a view may touch, and the chance of a miss at each if they are few enough.
_Misses = tuple[BlockRange, Floats | None]
_misses: WeakKeyDictionary[View, WeakKeyDictionary[Grid, _Misses]] = WeakKeyDictionary()


def chance_if_seen(camera: Camera, points: Points) -> Floats:
    """The chance that the camera detects a person in view at each point, by its distance zones.

    A zone includes its near edge and not its far one.
    """
    edges = np.array([edge for zone in camera.zones for edge in (zone.near, zone.far)])
    chances = np.zeros(len(edges) + 1)
    # Even places are the gaps before, between and after the zones.
    chances[1::2] = [zone.probability for zone in camera.zones]
    return chances[edges.searchsorted(np.abs(points - camera.point), "right")]


def detection_chance(result: Result, grid: Grid, window: BlockRange, step: int = 1) -> Floats:
    """The chance that any camera, as it is aimed, detects a person: 1 − ∏Q.

    It is at the scene's view height, for every `step`-th block in a range, as rows × columns.
    The part of a view with few blocks is kept as long as the view, so an edit redoes only its own.
    """
    centres = grid.centres(window, step)
    miss = np.ones(centres.shape)
    for sighting in result.sightings_near(grid.box(window)):
        own, chances = _kept_misses(sighting.view, grid)
        if not own.overlap(window).blocks:
            continue
        if chances is None:
            miss *= _chance_of_miss(sighting.view, centres)
        else:
            place, sampled = window.sample(own, chances, step)
            miss[place] *= sampled
    return 1 - miss


def _chance_of_miss(view: View, points: Points) -> Floats:
    left, bottom, right, top = view.box
    x, y = points.real, points.imag
    seen = (x >= left) & (x <= right) & (y >= bottom) & (y <= top)
    seen[seen] = view.sees(points[seen])
    miss = np.ones(points.shape)
    miss[seen] -= chance_if_seen(view.camera, points[seen])
    return miss


def _kept_misses(view: View, grid: Grid) -> _Misses:
    kept = _misses.setdefault(view, WeakKeyDictionary())
    if grid not in kept:
        window = grid.window(view.box)
        is_small = window.blocks <= _MAX_KEPT_BLOCKS
        kept[grid] = window, _chance_of_miss(view, grid.centres(window)) if is_small else None
    return kept[grid]
