"""Expresses a scene's requirements as goals over sample points, so that aiming can pursue them."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from viewfield.model.planning.aim.objective import (
    OUTLINE_POINTS,
    SampledObjective,
    VisiblePoints,
    sample_goal,
)
from viewfield.model.planning.verdicts import Verdicts
from viewfield.model.requirements.base import FloorGoal, Goal
from viewfield.model.scene import Camera

# A sampled outline can flatter a view by a point at each end, so its goal asks for that much more.
_OUTLINE_MARGIN = 2 / OUTLINE_POINTS
# More than any objective, which is at most 1, can gain.
_LOWEST_PRIORITY = 2.0


class _Goal(NamedTuple):
    """The elements that `need` devices cover must weigh at least `required`.

    The weights of what must stay unseen are negative, so that the same rule limits how much of it is seen.
    """

    required: float
    need: int
    was_met: bool
    in_other_light: bool


class Goals(SampledObjective):
    """The sample points of every requirement, by day and by night.

    By element: its `goal`, its weight, and its `need` of devices. By goal: the weight `required`,
    whether it must stay `unseen`, whether it `was_met` at the start, and its `priority`, which exceeds
    all the lower ones together.
    """

    def __init__(self, start: Verdicts, max_pairs: int) -> None:
        super().__init__(start.results[0])
        self._samples: list[tuple[SampledObjective, int]] = []
        goals: list[_Goal] = []
        weights, first_element = [np.zeros(0)], 0
        for result in start.results:
            for check, goal in result.goals():
                sampled = sample_goal(result, goal, max_pairs)
                self._samples.append((sampled, first_element))
                first_element += len(sampled.weights)
                weights.append(sampled.weights)
                asked = _weight_and_devices(goal, len(result.targets))
                goals.append(_Goal(*asked, check.met, result is not start.results[0]))
        self.weights = np.concatenate(weights)
        self.goal = np.arange(len(goals)).repeat(list(map(len, weights[1:])))
        self.need = np.array([goal.need for goal in goals], np.int16)[self.goal]
        self.required = np.array([goal.required for goal in goals])
        self.unseen = np.bincount(self.goal, self.weights, len(goals)) < 0
        self.was_met = np.array([goal.was_met for goal in goals], bool)
        in_this_light = np.array([not goal.in_other_light for goal in goals], bool)
        self.priority = np.full(len(goals), _LOWEST_PRIORITY)
        for higher in (in_this_light & ~self.was_met, self.was_met):
            self.priority[higher] += self.priority[~higher & ~self.was_met].sum()

    def visible_points(self, camera: Camera) -> Iterator[VisiblePoints]:
        for sampled, first_element in self._samples:
            for visible in sampled.visible_points(camera):
                yield visible._replace(elements=visible.elements + first_element)


def _weight_and_devices(goal: Goal, target_count: int) -> tuple[float, int]:
    """The weight that a goal's covered elements must have, and the devices that cover one."""
    if isinstance(goal, FloorGoal):
        return goal.share - goal.unseen, goal.devices
    share = min(goal.share + _OUTLINE_MARGIN, 1) if goal.share else 0
    return share * len(goal.targets) / target_count, 1
