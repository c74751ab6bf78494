"""The default aiming method: pseudo-greedy, then simulated annealing, then fine adjustment."""

from collections.abc import Callable

import numpy as np

from viewfield.model.geometry import Floats
from viewfield.model.planning.aim.goal_layout import GoalLayout
from viewfield.model.planning.aim.goals import Brief
from viewfield.model.planning.aim.layout import TIE, Layout, best_pose
from viewfield.model.planning.aim.objective import COARSE, FINE, sample_objective
from viewfield.model.planning.aim.options import AimOptions
from viewfield.model.planning.aim.paper import descend, pseudo_greedy
from viewfield.model.planning.aim.pose_table import PoseTable
from viewfield.model.planning.aim.poses import Poses, coarse_poses, nearby_poses, site_poses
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
# On site a camera has several times the poses, so it anneals on only so many blocks of each goal.
_SITE_BLOCKS = 1000
# How often a layout may be sent back for the walks and patches that it leaves unseen, and the
# passes of annealing that it then gets.
_MAX_LESSONS, _LESSON_PASSES = 25, 25
# How often the fine adjustment starts again from its own answer, while that still misses a goal.
_MAX_POLISHES = 3
# Degrees: the margin beyond which more is no better, and the least gain that is worth a turn.
_AMPLE_MARGIN, _WORTH_TURNING = 30.0, 0.9


def best(search: Search, options: AimOptions) -> None:
    """Aim the cameras. The result never ranks below the start, or pseudo-greedy's, which runs first."""
    with search.stage(0, 0.15):
        pseudo_greedy(search, options)
    with search.stage(0.15, 0.4):
        brief = Brief(search.start, search.protected, search.check) if search.protected else None
        pairs, poses = COARSE, coarse_poses
        if search.on_site:
            pairs, poses = min(_SITE_BLOCKS * len(search.start.sightings), COARSE), site_poses
        layout = _layout(search, brief, pairs, poses)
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
        if brief and search.on_site:
            _finish_on_site(search, brief, layout, random)
        else:
            _polish(search, brief, search.candidate_cameras())
    cameras = search.candidate_cameras()
    if not search.try_cameras(cameras, even_if_equal=search.on_site):
        # The sample hid a broken requirement, so take only the turns that are safe on their own.
        for camera in cameras:
            search.tick(1)
            search.try_cameras([camera])


def _finish_on_site(
    search: Search, brief: Brief, layout: Layout, random: np.random.Generator
) -> None:
    """Go back and forth between the sample and the evaluator, until they agree on the candidate."""
    assert isinstance(layout, GoalLayout)
    for attempt in range(2):
        with search.stage(0.7 * attempt, 0.3 + 0.5 * attempt):
            layout = _learn(search, brief, layout, random)
        known = len(brief.lessons)
        for _ in range(_MAX_POLISHES):
            with search.stage(0.3 + 0.5 * attempt, 0.7 + 0.3 * attempt):
                rough = search.candidate_cameras()
                fine = _polish(search, brief, rough)
                assert isinstance(fine, GoalLayout)
                fine = _learn(search, brief, fine, random)
            is_safe = search.try_cameras(search.candidate_cameras(), even_if_equal=True)
            if (is_safe and not fine.missed.any()) or search.candidate_cameras() == rough:
                break
        if is_safe or attempt or not search.tried:
            return
        search.held_back = search.tried.problems_beyond(brief.verdicts)
        if not brief.give_up(search.tried, FINE):
            return
        layout = layout.extended(search.start, brief.lessons[known:], search.check)
        search.propose(layout.free, layout.poses, layout.value)
        _anneal(search, layout, _MIN_PASSES, random)


def _learn(
    search: Search, brief: Brief, layout: GoalLayout, random: np.random.Generator
) -> GoalLayout:
    """Make goals of the walks and patches that the candidate leaves unseen, until it leaves none."""
    for done in range(_MAX_LESSONS):
        search.tick(done / _MAX_LESSONS)
        layout.move_all(search.candidate_poses)
        _centre(search, layout)
        search.try_cameras(search.candidate_cameras())
        assert search.tried
        hopeless = {layout.goals.listed[n].area for n in layout.missed.nonzero()[0].tolist()}
        if not (lessons := brief.learn(search.tried, hopeless)):
            break
        missed = layout.missed.sum()
        layout = layout.extended(search.start, lessons, search.check)
        search.propose(layout.free, layout.poses, layout.value)
        with search.stage(done / _MAX_LESSONS, (done + 1) / _MAX_LESSONS):
            _settle(search, layout)
            for passes in (_LESSON_PASSES, 4 * _LESSON_PASSES):
                layout.move_all(search.candidate_poses)
                if layout.missed.sum() > missed:
                    _anneal(search, layout, passes, random)
    return layout


def _centre(search: Search, layout: Layout) -> None:
    """Among the poses that are worth the same, give each camera the one with most room for error."""
    layout.guided, layout.strictness = False, 1
    for number, current in enumerate(layout.poses):
        search.check()
        gains = layout.take_out(number)
        layout.put_back(number, _roomiest(layout.free[number], gains, best_pose(gains, current)))
    search.propose(layout.free, layout.poses, layout.value)


def _roomiest(table: PoseTable, gains: Floats, current: int) -> int:
    """The best pose that lies the most degrees from a worse one, unless `current` nearly does."""
    from scipy.spatial import KDTree

    headings, tilts, _ = table.poses
    if table.count == 1:
        return current
    turns = np.degrees(1) * np.exp(1j * np.radians(headings))
    aims = np.array([(t.real, t.imag, tilt or 0) for tilt in tilts for t in turns.tolist()])
    tied = (gains[1:] >= gains.max() - TIE).reshape(-1, len(aims))
    room = np.full(tied.shape, -np.inf)
    for zoom, own in enumerate(tied):
        room[zoom, own] = KDTree(aims[~own]).query(aims[own])[0].clip(max=_AMPLE_MARGIN)
    own_room = max((room.flat[pose - 1] for pose in table.alike(current)), default=0)
    is_worth_it = room.max() > own_room + _WORTH_TURNING and not tied.all()
    return 1 + int(room.argmax()) if is_worth_it else current


def _layout(
    search: Search, brief: Brief | None, max_pairs: int, poses: Callable[[Camera], Poses]
) -> Layout:
    goals = brief.goals(max_pairs) if brief else None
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


def _polish(search: Search, brief: Brief | None, rough: list[Camera]) -> Layout:
    """Try small changes to each pose on the fine sample. A camera that gains nothing turns back."""
    by_id = {camera.id: camera for camera in rough}

    def around(camera: Camera) -> Poses:
        return nearby_poses(by_id[camera.id], search.on_site)

    with search.stage(0, 0.7):
        layout = _layout(search, brief, FINE, around)
    layout.move_all([c.pose_like(by_id[c.camera.id]) for c in layout.free])
    search.propose(layout.free, layout.poses, layout.value)
    with search.stage(0.7, 1):
        _settle(search, layout)
    layout.move_all(search.candidate_poses)
    for number, current in enumerate(layout.poses):
        search.tick(1)
        gains = layout.take_out(number)
        # On site, an equal pose may have been chosen for its margin, if the pose matters at all.
        goes_back = gains[0] >= gains.max() - TIE
        if search.on_site and layout.free[number].gains(layout.uncovered)[current] > TIE:
            goes_back = False
        layout.put_back(number, best_pose(gains, 0 if goes_back else current))
    search.propose(layout.free, layout.poses, layout.value)
    return layout
