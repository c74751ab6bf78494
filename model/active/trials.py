"""Repeated runs of one policy, and how sure their figures are."""

import math
from dataclasses import dataclass

import numpy as np

from viewfield.model.active.policies import Solver
from viewfield.model.active.simulation import Plan, Run
from viewfield.model.geometry import Flags, Floats, ratio
from viewfield.model.progress import Progress, no_progress, part_of
from viewfield.model.scene import Scene
from viewfield.model.studies.failures.availability import wilson


@dataclass(frozen=True, eq=False)
class Tally:
    """`escaped` flags the people of every run who were never detected."""

    escaped: Flags

    @property
    def people(self) -> int:
        return len(self.escaped)

    @property
    def count(self) -> int:
        return int(self.escaped.sum())

    @property
    def missed(self) -> float | None:
        return ratio(self.count, self.people)

    @property
    def interval(self) -> tuple[float, float] | None:
        return wilson(self.count / self.people, self.people) if self.people else None

    def gain_over(self, other: "Tally") -> tuple[float, float]:
        """Agresti and Min's 95% interval for how much less this misses of the same people."""
        won = (other.escaped & ~self.escaped).sum() + 0.5
        lost = (self.escaped & ~other.escaped).sum() + 0.5
        people = self.people + 2
        margin = 1.96 * math.sqrt(won + lost - (won - lost) ** 2 / people)
        return float(won - lost - margin) / people, float(won - lost + margin) / people


def tally(
    scene: Scene,
    policy: str,
    runs: int,
    seed: int = 0,
    progress: Progress = no_progress,
    solver: Solver = "fast",
) -> Tally:
    """The runs take the seeds from `seed` upwards."""
    plan = Plan(scene, policy, part_of(progress, 0, 2), solver)
    escaped, rest = [], part_of(progress, 1, 2)
    for number in range(runs):
        rest(number / runs)
        escaped.append(Run(plan, seed + number, part_of(rest, number, runs)).escaped)
    return Tally(np.concatenate(escaped))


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
