"""Chooses a pose for each camera to minimise Σ W ∏ Q (the Active paper's Eq. 3).

W is the weight of a cell, and Q the chance that a camera misses a person in it. Each solver returns
picks: for each camera, an index into its `poses`. `tick` is called often, and may raise.
"""

from collections.abc import Callable, Sequence
from functools import cache

import numpy as np

from viewfield.model.geometry import Flags, Floats, Indices
from viewfield.model.milp import Programme

# A certain detection counts as this chance of a miss, so that its logarithm is finite.
_MIN_MISS = 1e-9
# A relative gain below this is rounding. Ignoring it makes the descent end.
_TIE = 1e-9
# The random starts of the fast solver.
DEFAULT_STARTS = 12
# Seconds for one MILP, after which the fast solver stands in.
_TIME_LIMIT = 30.0
# The tangents that a cell begins with. Values of z that agree to these decimals share one.
_MAX_FIRST_TANGENTS, _TANGENT_DECIMALS = 32, 9
# A tangent this near to z touches the curve there, within HiGHS's own tolerance.
_TANGENT_TOLERANCE = 1e-6


class PoseChances:
    """The poses that one camera may choose from, and its chances of detection in each.

    `cells` indexes the cells that it can reach. `chances` has shape (poses, cells), and `logs`
    holds the logarithms of the chances of a miss.
    """

    def __init__(self, poses: Indices, cells: Indices, chances: Floats) -> None:
        self.poses, self.cells, self.chances = poses, cells, chances
        self.logs = np.log(np.maximum(1 - chances, _MIN_MISS))

    @classmethod
    def undominated(cls, cells: Indices, chance: Floats, in_view: Flags) -> "PoseChances":
        """Keep only the poses that see something more than, or other than, every other pose.

        `in_view` has shape (poses, cells), and `chance` is the chance in each cell if it is in view.
        """
        if not len(cells):
            return cls(np.zeros(1, np.intp), cells, np.zeros((1, 0)))
        # Each row becomes a string of bytes, so that repeated rows are found quickly.
        packed = np.ascontiguousarray(np.packbits(in_view, axis=1))
        poses = np.sort(np.unique(packed.view(f"S{packed.shape[1]}"), return_index=True)[1])
        rows = in_view[poses].astype(np.float32)
        # `contained[i, j]` says that pose j sees every cell that pose i sees.
        contained = (rows @ rows.T) == rows.sum(axis=1)[:, None]
        poses = poses[contained.sum(axis=1) == 1]
        return cls(poses, cells, in_view[poses] * chance)


def log_misses(choices: Sequence[PoseChances], picks: Indices, cells: int) -> Floats:
    """The logarithm of the chance that every camera misses, for each cell: the paper's z."""
    logs = np.zeros(cells)
    for choice, pick in zip(choices, picks, strict=True):
        logs[choice.cells] += choice.logs[pick]
    return logs


def objective(choices: Sequence[PoseChances], weights: Floats, picks: Indices) -> float:
    return float(weights @ np.exp(log_misses(choices, picks, len(weights))))


def solve_fast(
    choices: Sequence[PoseChances],
    weights: Floats,
    start: Indices | None = None,
    starts: int = DEFAULT_STARTS,
    tick: Callable[[], object] = bool,
) -> Indices:
    """Give each camera in turn its best pose among the others, until none changes.

    Several random starts descend at once. `start` replaces the first of them, and wins ties.
    """
    picks = (
        _random_starts(starts, len(choices)) * [len(choice.poses) for choice in choices]
    ).astype(np.intp)
    if start is not None:
        picks[0] = start
    logs, all_starts = np.zeros((starts, len(weights))), np.arange(starts)
    for choice, pick in zip(choices, picks.T, strict=True):
        logs[:, choice.cells] += choice.logs[pick]
    number = settled = 0
    while settled < len(choices):
        tick()
        choice, pick = choices[number], picks[:, number]
        others = logs[:, choice.cells] - choice.logs[pick]
        gains = (np.exp(others) * weights[choice.cells]) @ choice.chances.T
        best = gains.argmax(axis=1)
        better = gains[all_starts, best] > gains[all_starts, pick] * (1 + _TIE)
        settled += 1
        if better.any():
            pick[better] = best[better]
            logs[:, choice.cells] = others + choice.logs[pick]
            settled = 1
        number = (number + 1) % len(choices)
    undetected = np.exp(logs) @ weights
    return picks[(undetected <= undetected.min() * (1 + _TIE)).argmax()]


@cache
def _random_starts(starts: int, cameras: int) -> Floats:
    return np.random.default_rng(0).random((starts, cameras))


def solve_milp(
    choices: Sequence[PoseChances], weights: Floats, tick: Callable[[], object] = bool
) -> Indices:
    """Find the optimum with a mixed-integer linear programme.

    Tangents bound exp(z) from below. More are added until they touch it at the solution.
    """
    if not choices or not weights.any():
        return np.zeros(len(choices), np.intp)
    weights = weights / weights.max()
    # By cell: each camera that can see it, and the log of its miss there in each pose.
    cameras_by_cell: dict[int, list[tuple[int, Floats]]] = {}
    for number, choice in enumerate(choices):
        for column in (choice.logs.any(axis=0) & (weights[choice.cells] > 0)).nonzero()[0]:
            cameras_by_cell.setdefault(choice.cells[column], []).append(
                (number, choice.logs[:, column])
            )
    tangents = {
        cell: _first_tangents(cameras)
        for cell, cameras in cameras_by_cell.items()
        if len(cameras) > 1
    }
    while True:
        picks = _solve_with_tangents(tangents, cameras_by_cell, choices, weights, tick)
        if picks is None:
            return solve_fast(choices, weights, tick=tick)
        logs = log_misses(choices, picks, len(weights))
        loose = [
            cell
            for cell, touch_point in tangents.items()
            if np.abs(touch_point - logs[cell]).min() > _TANGENT_TOLERANCE
        ]
        if not loose:
            return picks
        for cell in loose:
            tangents[cell] = np.append(tangents[cell], logs[cell])


def _first_tangents(cameras: list[tuple[int, Floats]]) -> Floats:
    """Where a cell's first tangents touch: every value that z can take, or an even choice of them."""
    sums = np.zeros(1)
    for _, logs in cameras:
        sums = np.unique(np.add.outer(sums, np.unique(logs)).round(_TANGENT_DECIMALS))
        sums = sums[np.unique(np.linspace(0, len(sums) - 1, _MAX_FIRST_TANGENTS).astype(int))]
    return sums


def _solve_with_tangents(
    tangents: dict[int, Floats],
    cameras_by_cell: dict[int, list[tuple[int, Floats]]],
    choices: Sequence[PoseChances],
    weights: Floats,
    tick: Callable[[], object],
) -> Indices | None:
    """Solve the programme once. Return None if time runs out before the optimum is proved."""
    programme, linear_weights = Programme(), weights.copy()
    # A cell that only one camera can see is linear as it stands.
    linear_weights[list(tangents)] = 0
    # The paper's ζ: one binary variable for each pose, of which each camera takes one.
    zetas = [
        programme.variables(-choice.chances @ linear_weights[choice.cells], integer=True)
        for choice in choices
    ]
    for zeta in zetas:
        programme.constrain(zeta, 1, 1, 1)
    for cell, touching in tangents.items():
        z, miss = programme.variables([0, weights[cell]], [-np.inf, 0], [0, 1])
        variables = np.concatenate([[z], *(zetas[number] for number, _ in cameras_by_cell[cell])])
        factors = np.concatenate([[-1], *(logs for _, logs in cameras_by_cell[cell])])
        programme.constrain(variables[factors != 0], factors[factors != 0], 0, 0)
        for touch_point in touching:
            programme.constrain(
                [miss, z], [1, -np.exp(touch_point)], low=np.exp(touch_point) * (1 - touch_point)
            )
    found = programme.solve(_TIME_LIMIT, stopped=lambda: bool(tick()))
    if found.values is None or not found.optimal:
        return None
    return np.array([found.values[zeta].argmax() for zeta in zetas])
