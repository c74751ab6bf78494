"""The built-in pan-tilt policies. Each returns a schedule of poses, with shape (steps, heads).

Only the oracle's schedule depends on who arrives.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Literal

import numpy as np

from viewfield.model.geometry import Flags, Floats, Indices
from viewfield.model.pan_tilt.fixed_aim import best_poses
from viewfield.model.pan_tilt.forecast import Forecast
from viewfield.model.pan_tilt.people import Crowd
from viewfield.model.pan_tilt.setup import Setup
from viewfield.model.pan_tilt.solvers import DEFAULT_STARTS, PoseChances, solve_fast, solve_milp
from viewfield.model.progress import Progress, part_of

Solver = Literal["fast", "milp"]
_LOOKAHEAD_ROUNDS = 3
# Later rounds correct an earlier one's mistakes, so each needs few random starts.
_STARTS_PER_ROUND = 3
# The oracle works out what every pose sees for about this many samples at a time.
_ORACLE_BATCH = 3000


def paper(
    forecast: Forecast, solver: Solver, progress: Progress, escapes: Floats | None = None
) -> Indices:
    """At each step, take the poses that leave the fewest people expected undetected (Eq. 3).

    `escapes`, with shape (steps, segments), multiplies the weight of each segment at each step.
    """
    schedule, expected = forecast.setup.still_schedule(), forecast.empty_queues()
    picks = None
    starts = DEFAULT_STARTS if escapes is None else _STARTS_PER_ROUND
    for step in range(1, len(schedule)):
        tick = partial(progress, step / len(schedule))
        tick()
        expected = forecast.advance(expected, step)
        weights = forecast.by_cell(expected if escapes is None else expected * escapes[step])
        picks = _solve(forecast.choices, weights, picks, solver, tick, starts)
        schedule[step] = _picked_poses(forecast.choices, weights, picks, schedule[step - 1])
        expected *= forecast.miss_chances(schedule[step])
    return schedule


def lookahead(forecast: Forecast, solver: Solver, progress: Progress) -> Indices:
    """Like `paper`, but weight each person by their chance of escaping every later step.

    That chance comes from the previous round's schedule, so each round improves the whole run, one
    step at a time. The first round starts from a good fixed aim.
    """
    schedule = forecast.setup.still_schedule()
    allowed = [choice.poses for choice in forecast.choices]
    schedule[1:] = best_poses(forecast, allowed, part_of(progress, 0, _LOOKAHEAD_ROUNDS + 1))
    schedules = [schedule]
    for number in range(1, _LOOKAHEAD_ROUNDS + 1):
        part = part_of(progress, number, _LOOKAHEAD_ROUNDS + 1)
        escapes = _escape_chances(forecast, schedules[-1], partial(part, 0))
        schedules.append(paper(forecast, solver, part, escapes))
    return min(schedules, key=forecast.missed)


def _escape_chances(forecast: Forecast, schedule: Indices, tick: Callable[[], object]) -> Floats:
    """The chance of not being detected after each step, with shape (steps, segments)."""
    escapes = np.ones((len(schedule), len(forecast.cell_of)), np.float32)
    for step in range(len(schedule) - 1, 0, -1):
        tick()
        escapes[step - 1] = forecast.step_back(
            escapes[step] * forecast.miss_chances(schedule[step])
        )
    return escapes  # type: ignore[return-value]


def oracle(
    setup: Setup, crowd: Crowd, draws: Floats, solver: Solver, progress: Progress
) -> Indices:
    """Solve Eq. 3 at each step for the undetected people themselves, in place of cells.

    `draws` has a uniform number for each sample, which is detected if that reaches its chance of a
    miss.
    """
    schedule, detected = setup.still_schedule(), np.zeros(len(crowd), bool)
    # `present` and the tables index the samples in this order, by step.
    by_step = crowd.step.argsort(kind="stable")
    step_starts = crowd.step[by_step].searchsorted(np.arange(setup.steps + 1))
    batch_start = batch_end = 0
    tables: list[tuple[Indices, Floats, Flags]] = []
    for step in range(1, setup.steps):
        tick = partial(progress, step / setup.steps)
        tick()
        schedule[step] = schedule[step - 1]
        present = np.arange(step_starts[step], step_starts[step + 1])
        present = present[~detected[crowd.person[by_step[present]]]]
        if not len(present):
            continue
        if present[-1] >= batch_end:
            # The tables have run out: work out the next batch.
            batch_start, batch_end = present[0], max(present[-1] + 1, present[0] + _ORACLE_BATCH)
            points, tables = crowd.points[by_step[batch_start:batch_end]], []
            for head in setup.heads:
                tick()
                indices, chance = head.reach(points)
                tables.append(
                    (indices + batch_start, chance, head.in_view_by_pose(points[indices]))
                )
        choices = []
        for indices, chance, in_view in tables:
            cells = present.searchsorted(indices).clip(max=len(present) - 1)
            kept = present[cells] == indices
            choices.append(PoseChances.undominated(cells[kept], chance[kept], in_view[:, kept]))
        weights, miss = np.ones(len(present)), np.ones(len(present))
        picks = _solve(choices, weights, None, solver, tick)
        schedule[step] = _picked_poses(choices, weights, picks, schedule[step - 1])
        for choice, pick in zip(choices, picks, strict=True):
            miss[choice.cells] *= 1 - choice.chances[pick]
        detected[crowd.person[by_step[present]]] = draws[by_step[present]] >= miss
    return schedule


def _solve(
    choices: Sequence[PoseChances],
    weights: Floats,
    start: Indices | None,
    solver: Solver,
    tick: Callable[[], object],
    starts: int = DEFAULT_STARTS,
) -> Indices:
    if solver == "milp":
        return solve_milp(choices, weights, tick)
    return solve_fast(choices, weights, start, starts)


def _picked_poses(
    choices: Sequence[PoseChances], weights: Floats, picks: Indices, previous: Indices
) -> list[int]:
    """The pose for each head's pick. A head with nobody to look for keeps its previous pose."""
    return [
        choice.poses[pick] if choice.chances[pick] @ weights[choice.cells] > 0 else pose
        for choice, pick, pose in zip(choices, picks, previous, strict=True)
    ]
