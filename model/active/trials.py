"""Repeated runs of one policy, and how sure their figures are."""

import math
from dataclasses import dataclass

import numpy as np

from viewfield.model.active.custom import Policy
from viewfield.model.active.policies import Solver
from viewfield.model.active.simulation import Plan, Run
from viewfield.model.errors import SceneError
from viewfield.model.geometry import Flags, Floats, ratio
from viewfield.model.progress import Progress, no_progress, part_of
from viewfield.model.scene import Scene
from viewfield.model.studies.failures.availability import wilson
from viewfield.model.wording import percent


@dataclass(frozen=True, eq=False, repr=False)
class SimulationResult:
    """The outcome of `simulate`, over all its runs.

    Attributes
    ----------
    escaped : ndarray of bool
        For each person, whether they were never detected.
    people, people_missed : int
    missed : float or None
        The share never detected, and ``interval`` its 95% Wilson interval. None if nobody came.
    """

    escaped: Flags

    def __repr__(self) -> str:
        if self.interval is None:
            return "nobody arrived"
        low, high = map(percent, self.interval)
        counts = f"{self.people_missed:,} of {self.people:,} people"
        return f"{percent(self.missed)} missed ({counts}; 95% interval {low} to {high})"

    @property
    def people(self) -> int:
        return len(self.escaped)

    @property
    def people_missed(self) -> int:
        return int(self.escaped.sum())

    @property
    def missed(self) -> float | None:
        return ratio(self.people_missed, self.people)

    @property
    def interval(self) -> tuple[float, float] | None:
        return wilson(self.people_missed / self.people, self.people) if self.people else None

    def gain_over(self, other: "SimulationResult") -> tuple[float, float]:
        """Agresti and Min's 95% interval for how much less this misses of the same people."""
        if other.people != self.people:
            raise SceneError("these results are of different people: use one scene, seed and runs")
        won = (other.escaped & ~self.escaped).sum() + 0.5
        lost = (self.escaped & ~other.escaped).sum() + 0.5
        people = self.people + 2
        margin = 1.96 * math.sqrt(won + lost - (won - lost) ** 2 / people)
        return float(won - lost - margin) / people, float(won - lost + margin) / people


def run_trials(
    scene: Scene,
    policy: str | Policy,
    runs: int,
    seed: int = 0,
    progress: Progress = no_progress,
    solver: Solver = "fast",
) -> SimulationResult:
    """The runs take the seeds from `seed` upwards."""
    plan = Plan(scene, policy, part_of(progress, 0, 2), solver)
    escaped, rest = [], part_of(progress, 1, 2)
    for number in range(runs):
        rest(number / runs)
        escaped.append(Run(plan, seed + number, part_of(rest, number, runs)).escaped)
    return SimulationResult(np.concatenate(escaped))


def step_weights(plan: Plan, count: int) -> list[Floats]:
    """W at some steps spread through the time of arrivals, to try solvers on."""
    assert plan.schedule is not None
    forecast, settings = plan.forecast, plan.stage.settings
    steps = np.linspace(0, settings.duration / settings.step, count + 1)[1:].astype(int)
    return [
        forecast.by_cell(forecast.advanced(expected, step + 1))
        for step, expected in enumerate(forecast.follow(plan.schedule))
        if step in steps
    ]
