"""The default method: pseudo-greedy as a floor, then annealing, then a fine polish."""

import numpy as np

from viewfield.model.planning.aim.ground import COARSE, FINE, ground_of
from viewfield.model.planning.aim.layout import TIE, Layout, best_pose
from viewfield.model.planning.aim.options import Aiming
from viewfield.model.planning.aim.paper import descend, pseudo_greedy
from viewfield.model.planning.aim.poses import Poses, near_choice, wide_choice
from viewfield.model.planning.aim.search import Search
from viewfield.model.scene import Camera

# Temperatures, as shares of what a typical camera can earn alone.
_HOT, _COLD = 0.08, 0.004
# Work is counted in draws, never in seconds, so that a seed always gives the same result.
_DRAWS, _DRAWS_A_CAMERA = 13_000, 600
_FEWEST_SWEEPS, _SWEEPS_A_CAMERA = 80, 12
_MOST_PASSES = 20


def best(search: Search, options: Aiming) -> None:
    with search.stage(0, 0.15):
        pseudo_greedy(search, options)
    with search.stage(0.15, 0.4):
        layout = search.layout(ground_of(search.start, search.objective, COARSE), wide_choice)
    count, random = len(layout.free), np.random.default_rng(options.seed)
    # A few cameras settle quickly, and gain more from fresh starts than from slow cooling.
    sweeps = max(min(_DRAWS // count, _DRAWS_A_CAMERA), _FEWEST_SWEEPS)
    rounds = max(sweeps // (_SWEEPS_A_CAMERA * count), 1)
    for done in range(rounds):
        with search.stage(0.4 + 0.4 * done / rounds, 0.4 + 0.4 * (done + 1) / rounds):
            _anneal(search, layout, sweeps // rounds, random)
    with search.stage(0.8, 1):
        _polish(search, search.lead())
    search.confirm()


def _anneal(search: Search, layout: Layout, sweeps: int, random: np.random.Generator) -> None:
    """Draw one camera's pose at a time, with odds that rise with its gain, ever more steeply."""
    alone = np.array([choices.gains(layout.worth).max() for choices in layout.free])
    scale = float(np.median(alone[alone > TIE])) if (alone > TIE).any() else 1.0
    for sweep, heat in enumerate(np.geomspace(_HOT, _COLD, sweeps) * scale):
        for number, luck in enumerate(random.random(len(alone)).tolist()):
            search.tick(0.95 * sweep / sweeps)
            gains = layout.lift(number)
            odds = np.exp((gains - gains.max()) / heat).cumsum()
            layout.put(number, int(odds.searchsorted(luck * odds[-1])))
        search.offer(layout.free, layout.poses, layout.value)
        search.passes += 1
        search.plot()
    with search.stage(0.95, 1):
        descend(search, layout, _MOST_PASSES)


def _polish(search: Search, rough: list[Camera]) -> None:
    """Nudge each pose, on every block. A camera that gains nothing by moving goes back."""
    by_id = {camera.id: camera for camera in rough}

    def around(camera: Camera) -> Poses:
        return near_choice(by_id[camera.id])

    with search.stage(0, 0.7):
        layout = search.layout(ground_of(search.start, search.objective, FINE), around)
    layout.move_all([c.pose_like(by_id[c.camera.id]) for c in layout.free])
    search.propose(layout.free, layout.poses, layout.value)
    with search.stage(0.7, 1):
        descend(search, layout, _MOST_PASSES)
    for number, present in enumerate(layout.poses):
        search.tick(1)
        gains = layout.lift(number)
        layout.put(number, best_pose(gains, 0 if gains[0] >= gains.max() - TIE else present))
    search.propose(layout.free, layout.poses, layout.value)
