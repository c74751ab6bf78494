"""Repeated runs of one policy, and how sure their figures are."""

import math
from dataclasses import dataclass

import numpy as np

from viewfield.model.errors import SceneError
from viewfield.model.geometry import Flags, Floats, ratio
from viewfield.model.pan_tilt.custom import Policy
from viewfield.model.pan_tilt.policies import Solver
from viewfield.model.pan_tilt.simulation import Plan, Run
from viewfield.model.progress import Progress, no_progress, part_of
from viewfield.model.scene import Scene
from viewfield.model.studies.failures.availability import wilson_interval
from viewfield.model.wording import percent

# Standard deviations on each side of a 95% interval.
_Z_95 = 1.96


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
        return (
            wilson_interval(self.people_missed / self.people, self.people) if self.people else None
        )

    def gain_over(self, other: "SimulationResult") -> tuple[float, float]:
        """The 95% interval for how much smaller a share this misses than `other` does.

        Both must be of the same people. It is Agresti and Min's interval for paired shares.
        """
        if other.people != self.people:
            raise SceneError("these results are of different people: use one scene, seed and runs")
        # The method adds half a person to each of the four pairs of outcomes.
        won = (other.escaped & ~self.escaped).sum() + 0.5
        lost = (self.escaped & ~other.escaped).sum() + 0.5
        people = self.people + 2
        margin = _Z_95 * math.sqrt(won + lost - (won - lost) ** 2 / people)
        return float(won - lost - margin) / people, float(won - lost + margin) / people


def run_trials(
    scene: Scene,
    policy: str | Policy,
    runs: int,
    seed: int = 0,
    progress: Progress = no_progress,
    solver: Solver = "fast",
) -> SimulationResult:
    """Simulate a valid scene `runs` times, with the seeds from `seed` upwards."""
    plan = Plan(scene, policy, part_of(progress, 0, 2), solver)
    escaped, running = [], part_of(progress, 1, 2)
    for number in range(runs):
        running(number / runs)
        escaped.append(Run(plan, seed + number, part_of(running, number, runs)).escaped)
    return SimulationResult(np.concatenate(escaped))


def step_weights(plan: Plan, count: int) -> list[Floats]:
    """The weights W of the cells at `count` steps spread over the arrivals, to time solvers on."""
    assert plan.schedule is not None
    forecast, settings = plan.forecast, plan.setup.settings
    steps = np.linspace(0, settings.duration / settings.step, count + 1)[1:].astype(int)
    return [
        forecast.by_cell(forecast.advance(expected, step + 1))
        for step, expected in enumerate(forecast.follow(plan.schedule))
        if step in steps
    ]
