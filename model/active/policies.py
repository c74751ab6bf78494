"""How the cameras choose their poses. Only the oracle's choices depend on who turns up."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Literal

import numpy as np

from viewfield.model.active.fixed_aim import best_poses
from viewfield.model.active.forecast import Forecast
from viewfield.model.active.people import Crowd
from viewfield.model.active.solvers import STARTS, Choices, solve_fast, solve_milp
from viewfield.model.active.stage import Stage
from viewfield.model.geometry import Flags, Floats, Indices
from viewfield.model.progress import Progress, part_of

Solver = Literal["fast", "milp"]
# Later rounds mend what an earlier one got wrong, so each needs fewer starts.
_ROUNDS = _STARTS_A_ROUND = 3
# The oracle works out what every pose sees for about this many samples at a time.
_BATCH = 3000


def paper(
    forecast: Forecast, solver: Solver, progress: Progress, escapes: Floats | None = None
) -> Indices:
    """Eq. 3 at each step. `escapes` weights each segment at each step."""
    schedule, expected = forecast.stage.still(), forecast.nobody()
    picks, starts = None, STARTS if escapes is None else _STARTS_A_ROUND
    for step in range(1, len(schedule)):
        tick = partial(progress, step / len(schedule))
        tick()
        expected = forecast.advanced(expected, step)
        weights = forecast.by_cell(expected if escapes is None else expected * escapes[step])
        picks = _solve(forecast.choices, weights, picks, solver, tick, starts)
        schedule[step] = _poses(forecast.choices, weights, picks, schedule[step - 1])
        expected *= forecast.misses(schedule[step])
    return schedule


def lookahead(forecast: Forecast, solver: Solver, progress: Progress) -> Indices:
    """Eq. 3 with each person weighted by their chance of escaping every later step.

    That chance comes from the previous round's schedule, so each round improves the whole run,
    one step at a time. The first starts from a good fixed aim.
    """
    schedule = forecast.stage.still()
    allowed = [one.poses for one in forecast.choices]
    schedule[1:] = best_poses(forecast, allowed, part_of(progress, 0, _ROUNDS + 1))
    tried = [schedule]
    for number in range(1, _ROUNDS + 1):
        part = part_of(progress, number, _ROUNDS + 1)
        tried.append(paper(forecast, solver, part, _escapes(forecast, tried[-1], partial(part, 0))))
    return min(tried, key=forecast.missed)


def _escapes(forecast: Forecast, schedule: Indices, tick: Callable[[], object]) -> Floats:
    escapes = np.ones((len(schedule), len(forecast.cell_of)), np.float32)
    for step in range(len(schedule) - 1, 0, -1):
        tick()
        escapes[step - 1] = forecast.earlier(escapes[step] * forecast.misses(schedule[step]))
    return escapes  # type: ignore[return-value]


def oracle(stage: Stage, crowd: Crowd, dice: Floats, solver: Solver, progress: Progress) -> Indices:
    """Eq. 3 with the undetected people themselves in place of cells."""
    schedule, found = stage.still(), np.zeros(len(crowd), bool)
    order = crowd.step.argsort(kind="stable")
    bounds = crowd.step[order].searchsorted(np.arange(stage.steps + 1))
    first = last = 0
    tables: list[tuple[Indices, Floats, Flags]] = []
    for step in range(1, stage.steps):
        tick = partial(progress, step / stage.steps)
        tick()
        schedule[step] = schedule[step - 1]
        here = np.arange(bounds[step], bounds[step + 1])
        here = here[~found[crowd.person[order[here]]]]
        if not len(here):
            continue
        if here[-1] >= last:
            first, last = here[0], max(here[-1] + 1, here[0] + _BATCH)
            points, tables = crowd.points[order[first:last]], []
            for head in stage.heads:
                tick()
                columns, chance = head.reach(points)
                tables.append((columns + first, chance, head.frames_by_pose(points[columns])))
        choices = []
        for columns, chance, framed in tables:
            cells = here.searchsorted(columns).clip(max=len(here) - 1)
            kept = here[cells] == columns
            choices.append(Choices.undominated(cells[kept], chance[kept], framed[:, kept]))
        weights, miss = np.ones(len(here)), np.ones(len(here))
        picks = _solve(choices, weights, None, solver, tick)
        schedule[step] = _poses(choices, weights, picks, schedule[step - 1])
        for one, pick in zip(choices, picks, strict=True):
            miss[one.cells] *= 1 - one.chances[pick]
        found[crowd.person[order[here]]] = dice[order[here]] >= miss
    return schedule


def _solve(
    choices: Sequence[Choices],
    weights: Floats,
    start: Indices | None,
    solver: Solver,
    tick: Callable[[], object],
    starts: int = STARTS,
) -> Indices:
    if solver == "milp":
        return solve_milp(choices, weights, tick)
    return solve_fast(choices, weights, start, starts)


def _poses(choices: Sequence[Choices], weights: Floats, picks: Indices, last: Indices) -> list[int]:
    """A camera with nobody to look for stays as it was."""
    return [
        one.poses[pick] if one.chances[pick] @ weights[one.cells] > 0 else pose
        for one, pick, pose in zip(choices, picks, last, strict=True)
    ]
