"""The Active paper's Figures 2 to 6: pan-tilt policies on squares with random paths."""

from collections.abc import Mapping, Sequence
from functools import wraps
from itertools import product
from time import process_time
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from viewfield.model.equipment.checked_aims import Aims
from viewfield.model.experiments.options import (
    ActiveExperiment,
    CrowdParameter,
    SolveTimeExperiment,
)
from viewfield.model.experiments.result import CPU_TIME, Figure, Measurements
from viewfield.model.formats.samples import load_sample
from viewfield.model.formats.scene_file import validated
from viewfield.model.geometry import Floats, as_pair
from viewfield.model.pan_tilt.custom import Policy, PolicyStep
from viewfield.model.pan_tilt.fixed_aim import best_fixed_aim
from viewfield.model.pan_tilt.simulation import Plan, Run
from viewfield.model.pan_tilt.solvers import PoseChances, objective, solve_fast, solve_milp
from viewfield.model.pan_tilt.trials import step_weights
from viewfield.model.progress import Progress, part_of
from viewfield.model.scene import Entrance, Flow, Scene
from viewfield.model.scene.rules import check_limit

_SIDE, _ENTRANCES, _RATE = 20, 12, 0.1
# Each entrance can lead to the nine on the other sides.
_MAX_PATHS = _ENTRANCES * 9
# Steps are timed this many seconds in, when the first people have had time to cross.
_TIMED_AT = 30

MISSED_FIGURES = {"missed": Figure("Missed", limits=(0, 1)), "people": Figure("People", ",.0f")}
TIME_FIGURES = {
    "time": CPU_TIME._replace(title="MILP time (ms)"),
    "fast_time": Figure("Fast solver time (ms)", ",.2f"),
    "gap": Figure("Fast solver's excess", ".4%"),
}


class Contender(NamedTuple):
    """A policy, and whether its forecast is given the true noise and spread of speeds."""

    policy: str | Policy
    informed: bool = False


CONTENDERS = {"Paper": Contender("paper"), "Oracle": Contender("oracle")}


def random_square(seed: int, paths: int = _ENTRANCES, rate: float = _RATE) -> Scene:
    """The sample's square, with three entrances at random on each side.

    The entrances take it in turn to start a path, which leads to another side. A larger count
    begins with the paths of a smaller one. `rate` is people a second on each path.
    """
    check_limit("paths", paths, _MAX_PATHS)
    random, half = np.random.default_rng([seed, 2]), _SIDE / 2
    sides = np.arange(_ENTRANCES) % 4
    points = (random.uniform(-half, half, _ENTRANCES) - half * 1j) * 1j**sides + half * (1 + 1j)
    entrances = []
    for number, (point, side) in enumerate(zip(points, sides, strict=True)):
        ends = random.permutation(np.flatnonzero(sides != side))
        count = len(range(number, paths, _ENTRANCES))
        flows = tuple(Flow(to=f"e{end}", rate=rate) for end in ends[:count])
        entrances.append(Entrance(id=f"e{number}", position=as_pair(point), flows=flows))
    return replace(load_sample("active-cameras"), entrances=tuple(entrances))


def run_active(
    options: ActiveExperiment,
    progress: Progress,
    contenders: Mapping[str, Contender] = CONTENDERS,
) -> Measurements:
    """Each run is a square of its own, in which every policy meets the same people."""
    for value in options.values:
        validated(_square_with(options.parameter, value, seed=0))
    found = Measurements.blank(options, "Policy", list(contenders), MISSED_FIGURES)
    cases = list(
        product(range(options.runs), enumerate(options.values), enumerate(contenders.values()))
    )
    for number, (run, (index, value), (line, contender)) in enumerate(cases):
        seed, part = options.seed_of(run), part_of(progress, number, len(cases))
        plan = _plan(_square_with(options.parameter, value, seed), contender, part_of(part, 0, 2))
        outcome = Run(plan, seed, part_of(part, 1, 2))
        found.record(line, index, run, missed=outcome.missed, people=outcome.people)
    return found


def run_solve_times(
    options: SolveTimeExperiment, progress: Progress, own: Mapping[str, Policy]
) -> Measurements:
    """Time both solvers on one step of each square, for the paper's policy and for the oracle.

    Each of the user's `own` policies is timed on the same step.
    """
    check_limit("paths", int(max(options.values)), _MAX_PATHS)
    figures = TIME_FIGURES | ({"time": CPU_TIME} if own else {})
    found = Measurements.blank(options, "Policy", ("Paper", "Oracle", *own), figures)
    cases = list(product(range(options.runs), enumerate(options.values)))
    for number, (run, (index, paths)) in enumerate(cases):
        seed, part = options.seed_of(run), part_of(progress, number, len(cases))
        scene = random_square(seed, int(paths))
        scene = replace(scene, simulation=replace(scene.simulation, duration=2 * _TIMED_AT))
        steps = (
            _paper_step(scene, part_of(part, 0, 3)),
            _oracle_step(scene, seed, part_of(part, 1, 3)),
        )
        for line, step in enumerate(steps):
            found.record(line, index, run, **_solve_both(*step, part_of(part, 2, 3)))
        for line, policy in enumerate(own.values(), len(steps)):
            found.record(line, index, run, time=_time_of(policy, scene, part_of(part, 2, 3)))
    return found


def _time_of(policy: Policy, scene: Scene, progress: Progress) -> float:
    """The milliseconds that a policy takes for the step at `_TIMED_AT`."""
    times = []

    @wraps(policy)
    def timed(step: PolicyStep) -> Aims:
        start, aims = process_time(), policy(step)
        times.append((abs(step.time - _TIMED_AT), process_time() - start))
        return aims

    Plan(scene, timed, progress)
    return min(times)[1] * 1000


def _square_with(parameter: CrowdParameter, value: float, seed: int) -> Scene:
    if parameter == "paths":
        return random_square(seed, paths=int(value))
    if parameter == "rate":
        return random_square(seed, rate=value)
    scene = random_square(seed)
    return replace(scene, simulation=replace(scene.simulation, **{parameter: value}))


def _plan(scene: Scene, contender: Contender, progress: Progress) -> Plan:
    if contender.policy == "best fixed":
        return Plan(best_fixed_aim(scene, progress), "fixed")
    return Plan(scene, contender.policy, progress, informed=contender.informed)


def _paper_step(scene: Scene, progress: Progress) -> tuple[Sequence[PoseChances], Floats]:
    """Eq. 3 over the cells, halfway through the arrivals."""
    plan = Plan(scene, "paper", progress)
    return plan.forecast.choices, step_weights(plan, 2)[0]


def _oracle_step(
    scene: Scene, seed: int, progress: Progress
) -> tuple[Sequence[PoseChances], Floats]:
    """Eq. 3 over the people who are still undetected just before that step."""
    run = Run(Plan(scene, "oracle"), seed, progress)
    moment = run.at(_TIMED_AT - 1e-6)
    points, choices = moment.points[~moment.found], []
    for head in run.setup.heads:
        indices, chance = head.reach(points)
        in_view = head.in_view_by_pose(points[indices])
        choices.append(PoseChances.undominated(indices, chance, in_view))
    return choices, np.ones(len(points))


def _solve_both(
    choices: Sequence[PoseChances], weights: Floats, progress: Progress
) -> dict[str, float | None]:
    """Each solver's milliseconds, and how far the fast one's objective lies above the MILP's."""
    start = process_time()
    exact = solve_milp(choices, weights, lambda: progress(0))
    middle = process_time()
    fast = solve_fast(choices, weights)
    end = process_time()
    least, reached = (objective(choices, weights, picks) for picks in (exact, fast))
    gap = reached / least - 1 if least else None
    return {"time": (middle - start) * 1000, "fast_time": (end - middle) * 1000, "gap": gap}
