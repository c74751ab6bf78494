"""One configuration for each camera, to minimise Σ W ∏ Q (the Active paper's Eq. 3)."""

from collections.abc import Callable, Sequence
from functools import cache

import numpy as np

from viewfield.model.geometry import Flags, Floats, Indices

_LEAST_MISS = 1e-9
STARTS = 12
_TIME_LIMIT = 30.0
_MOST_TANGENTS = 32


class Choices:
    """A camera's `poses`, and for each a row of its chance of detection in some `cells`."""

    def __init__(self, poses: Indices, cells: Indices, chances: Floats) -> None:
        self.poses, self.cells, self.chances = poses, cells, chances
        self.logs = np.log(np.maximum(1 - chances, _LEAST_MISS))

    @classmethod
    def undominated(cls, cells: Indices, chance: Floats, framed: Flags) -> "Choices":
        """Leaves out each pose that sees only what another does. `framed` has a row for each."""
        if not len(cells):
            return cls(np.zeros(1, np.intp), cells, np.zeros((1, 0)))
        packed = np.ascontiguousarray(np.packbits(framed, axis=1))
        poses = np.sort(np.unique(packed.view(f"S{packed.shape[1]}"), return_index=True)[1])
        rows = framed[poses].astype(np.float32)
        poses = poses[((rows @ rows.T) == rows.sum(axis=1)[:, None]).sum(axis=1) == 1]
        return cls(poses, cells, framed[poses] * chance)


def log_misses(choices: Sequence[Choices], picks: Indices, cells: int) -> Floats:
    """The paper's z for each cell."""
    logs = np.zeros(cells)
    for one, pick in zip(choices, picks, strict=True):
        logs[one.cells] += one.logs[pick]
    return logs


def objective(choices: Sequence[Choices], weights: Floats, picks: Indices) -> float:
    return float(weights @ np.exp(log_misses(choices, picks, len(weights))))


def solve_fast(
    choices: Sequence[Choices],
    weights: Floats,
    start: Indices | None = None,
    starts: int = STARTS,
    tick: Callable[[], object] = bool,
) -> Indices:
    """Each camera in turn takes its best row given the others, until none changes.

    Several starts descend at once. The first is `start`, which wins ties.
    """
    picks = (_scatter(starts, len(choices)) * [len(one.poses) for one in choices]).astype(np.intp)
    if start is not None:
        picks[0] = start
    logs, every = np.zeros((starts, len(weights))), np.arange(starts)
    for one, pick in zip(choices, picks.T, strict=True):
        logs[:, one.cells] += one.logs[pick]
    number = settled = 0
    while settled < len(choices):
        tick()
        one, pick = choices[number], picks[:, number]
        others = logs[:, one.cells] - one.logs[pick]
        gains = (np.exp(others) * weights[one.cells]) @ one.chances.T
        best = gains.argmax(axis=1)
        better = gains[every, best] > gains[every, pick] * (1 + 1e-9)
        settled += 1
        if better.any():
            pick[better] = best[better]
            logs[:, one.cells] = others + one.logs[pick]
            settled = 1
        number = (number + 1) % len(choices)
    left = np.exp(logs) @ weights
    return picks[(left <= left.min() * (1 + 1e-9)).argmax()]


@cache
def _scatter(starts: int, cameras: int) -> Floats:
    return np.random.default_rng(0).random((starts, cameras))


def solve_milp(
    choices: Sequence[Choices], weights: Floats, tick: Callable[[], object] = bool
) -> Indices:
    """Tangents bound exp(z) from below. More are added until they touch it at the solution."""
    if not choices or not weights.any():
        return np.zeros(len(choices), np.intp)
    weights = weights / weights.max()
    watchers: dict[int, list[tuple[int, Floats]]] = {}
    for number, one in enumerate(choices):
        for column in (one.logs.any(axis=0) & (weights[one.cells] > 0)).nonzero()[0]:
            watchers.setdefault(one.cells[column], []).append((number, one.logs[:, column]))
    tangents = {cell: _first_tangents(those) for cell, those in watchers.items() if len(those) > 1}
    while True:
        picks = _solve_with(tangents, watchers, choices, weights, tick)
        if picks is None:
            return solve_fast(choices, weights, tick=tick)
        logs = log_misses(choices, picks, len(weights))
        loose = [cell for cell, at in tangents.items() if np.abs(at - logs[cell]).min() > 1e-6]
        if not loose:
            return picks
        for cell in loose:
            tangents[cell] = np.append(tangents[cell], logs[cell])


def _first_tangents(watchers: list[tuple[int, Floats]]) -> Floats:
    """Every value that z can take, or an even choice of them."""
    sums = np.zeros(1)
    for _, logs in watchers:
        sums = np.unique(np.add.outer(sums, np.unique(logs)).round(9))
        sums = sums[np.unique(np.linspace(0, len(sums) - 1, _MOST_TANGENTS).astype(int))]
    return sums


def _solve_with(
    tangents: dict[int, Floats],
    watchers: dict[int, list[tuple[int, Floats]]],
    choices: Sequence[Choices],
    weights: Floats,
    tick: Callable[[], object],
) -> Indices | None:
    """None if time runs out before the optimum is proved."""
    from viewfield.model.highs import Programme

    programme, alone = Programme(), weights.copy()
    # A cell that only one camera can see is linear as it stands.
    alone[list(tangents)] = 0
    zetas = [programme.variables(-one.chances @ alone[one.cells], whole=True) for one in choices]
    for zeta in zetas:
        programme.constrain(zeta, 1, 1, 1)
    for cell, touching in tangents.items():
        z, miss = programme.variables([0, weights[cell]], [-np.inf, 0], [0, 1])
        variables = np.concatenate([[z], *(zetas[number] for number, _ in watchers[cell])])
        factors = np.concatenate([[-1], *(logs for _, logs in watchers[cell])])
        programme.constrain(variables[factors != 0], factors[factors != 0], 0, 0)
        for at in touching:
            programme.constrain([miss, z], [1, -np.exp(at)], low=np.exp(at) * (1 - at))
    found = programme.solve(_TIME_LIMIT, stopped=lambda: bool(tick()))
    if found.values is None or not found.optimal:
        return None
    return np.array([found.values[zeta].argmax() for zeta in zetas])
