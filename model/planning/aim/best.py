"""The default aiming method: pseudo-greedy, then simulated annealing, then fine adjustment."""

from collections.abc import Callable

import numpy as np

from viewfield.model.planning.aim.goals import Goals
from viewfield.model.planning.aim.layout import TIE, Layout, best_pose
from viewfield.model.planning.aim.objective import COARSE, FINE, sample_objective
from viewfield.model.planning.aim.options import AimOptions
from viewfield.model.planning.aim.paper import descend, pseudo_greedy
from viewfield.model.planning.aim.poses import Poses, coarse_poses, nearby_poses
from viewfield.model.planning.aim.search import Search
from viewfield.model.scene import Camera

# The first and last temperatures, as shares of what a typical camera covers alone.
_HOT, _COLD = 0.08, 0.004
# Work is counted in draws of a pose, never in seconds, so that a seed always gives the same result.
_TOTAL_DRAWS, _MAX_DRAWS_PER_CAMERA = 13_000, 600
# A pass draws once for each camera. One round of annealing needs so many passes for each camera.
_MIN_PASSES, _ROUND_PASSES_PER_CAMERA = 80, 12
# A draw that weighs the requirements too takes about so many times as long.
_GOAL_DRAW_COST = 4
# A descent that has not settled after so many passes is cut short.
_MAX_DESCENT_PASSES = 20
# The weight of the requirements at the start of annealing. It grows to 1.
_FIRST_STRICTNESS = 1e-3
# Pose tables of up to so many rows in all are worth the memory that makes them quicker.
_MAX_QUICK_ROWS = 6_000_000


def best(search: Search, options: AimOptions) -> None:
    """Aim the cameras. The result never ranks below the start, or pseudo-greedy's, which runs first."""
    with search.stage(0, 0.15):
        pseudo_greedy(search, options)
    with search.stage(0.15, 0.4):
        layout = _layout(search, COARSE, coarse_poses)
    if search.protected:
        # Annealing may never find its way back to a layout that meets what the start does.
        with search.stage(0.4, 0.4):
            _settle(search, layout)
    count, random = len(layout.free), np.random.default_rng(options.seed)
    # A few cameras settle quickly, and gain more from fresh starts than from slow cooling.
    passes = max(min(_TOTAL_DRAWS // count, _MAX_DRAWS_PER_CAMERA), _MIN_PASSES)
    if search.protected:
        passes = max(passes // _GOAL_DRAW_COST, _MIN_PASSES)
    rounds = max(passes // (_ROUND_PASSES_PER_CAMERA * count), 1)
    if sum(len(table.elements) for table in layout.free) <= _MAX_QUICK_ROWS:
        for table in layout.free:
            search.tick(0.4)
            table.speed_up_gains()
    for done in range(rounds):
        with search.stage(0.4 + 0.4 * done / rounds, 0.4 + 0.4 * (done + 1) / rounds):
            _anneal(search, layout, passes // rounds, random)
    with search.stage(0.8, 1):
        _polish(search, search.candidate_cameras())
    cameras = search.candidate_cameras()
    if not search.try_cameras(cameras):
        # The sample hid a broken requirement, so take only the turns that are safe on their own.
        for camera in cameras:
            search.tick(1)
            search.try_cameras([camera])


def _layout(search: Search, max_pairs: int, poses: Callable[[Camera], Poses]) -> Layout:
    goals = Goals(search.protected, max_pairs) if search.protected else None
    return search.layout(sample_objective(search.start, search.objective, max_pairs), poses, goals)


def _settle(search: Search, layout: Layout) -> None:
    """Descend towards any requirements, and then stop straining for those that stay out of reach."""
    stages = (True, False) if search.protected else (False,)
    for done, guided in enumerate(stages):
        layout.guided = guided
        with search.stage(done / len(stages), (done + 1) / len(stages)):
            descend(search, layout, _MAX_DESCENT_PASSES)


def _anneal(search: Search, layout: Layout, passes: int, random: np.random.Generator) -> None:
    """Redraw each camera's pose in turn, favouring high gains more strongly as it cools."""
    alone = np.array([pose_table.gains(layout.weights).max() for pose_table in layout.free])
    scale = float(np.median(alone[alone > TIE])) if (alone > TIE).any() else 1.0
    strictness, layout.guided = np.geomspace(_FIRST_STRICTNESS, 1, passes).tolist(), True
    for done, temperature in enumerate(np.geomspace(_HOT, _COLD, passes) * scale):
        layout.strictness = strictness[done]
        for number, draw in enumerate(random.random(len(alone)).tolist()):
            search.tick(0.95 * done / passes)
            gains = layout.take_out(number)
            cumulative_odds = np.exp((gains - gains.max()) / temperature).cumsum()
            layout.put_back(number, int(cumulative_odds.searchsorted(draw * cumulative_odds[-1])))
        search.offer(layout.free, layout.poses, layout.value)
        search.passes += 1
        search.report_best()
    with search.stage(0.95, 1):
        _settle(search, layout)


def _polish(search: Search, rough: list[Camera]) -> None:
    """Try small changes to each pose on the fine sample. A camera that gains nothing turns back."""
    by_id = {camera.id: camera for camera in rough}

    def around(camera: Camera) -> Poses:
        return nearby_poses(by_id[camera.id])

    with search.stage(0, 0.7):
        layout = _layout(search, FINE, around)
    layout.move_all([c.pose_like(by_id[c.camera.id]) for c in layout.free])
    search.propose(layout.free, layout.poses, layout.value)
    with search.stage(0.7, 1):
        _settle(search, layout)
    layout.move_all(search.candidate_poses)
    for number, current in enumerate(layout.poses):
        search.tick(1)
        gains = layout.take_out(number)
        layout.put_back(number, best_pose(gains, 0 if gains[0] >= gains.max() - TIE else current))
    search.propose(layout.free, layout.poses, layout.value)
