"""Expresses a scene's requirements as goals over sample points, so that aiming can pursue them."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from viewfield.model.evaluation.result import Result
from viewfield.model.planning.aim.objective import (
    OUTLINE_POINTS,
    RequiredBlocks,
    SampledObjective,
    TargetOutlines,
    VisiblePoints,
    sample_objective,
)
from viewfield.model.planning.verdicts import Verdicts
from viewfield.model.requirements.verdict import Check
from viewfield.model.scene import Camera

# A sampled outline can flatter a view by a point at each end, so its goal asks for that much more.
_OUTLINE_MARGIN = 2 / OUTLINE_POINTS
# More than any objective, which is at most 1, can gain.
_LOWEST_PRIORITY = 2.0


class _Goal(NamedTuple):
    """The elements that `need` devices cover must weigh at least `required`.

    A private area's weights are negative, so that the same rule limits how much of it is seen.
    """

    required: float
    need: int
    was_met: bool
    in_other_light: bool


class Goals(SampledObjective):
    """The sample points of every requirement, by day and by night.

    By element: its `goal`, its weight, and its `need` of devices. By goal: the weight `required`,
    whether it is `private`, whether it `was_met` at the start, and its `priority`, which exceeds
    all the lower ones together.
    """

    def __init__(self, start: Verdicts, max_pairs: int) -> None:
        super().__init__(start.results[0])
        self._samples: list[tuple[SampledObjective, int]] = []
        goals: list[_Goal] = []
        weights, first_element = [np.zeros(0)], 0
        for result in start.results:
            for sampled, own_goals in _sampled_checks(result, max_pairs, start.results[0]):
                self._samples.append((sampled, first_element))
                first_element += len(sampled.weights)
                weights += np.split(sampled.weights, len(own_goals))
                goals += own_goals
        self.weights = np.concatenate(weights)
        self.goal = np.arange(len(goals)).repeat(list(map(len, weights[1:])))
        self.need = np.array([goal.need for goal in goals], np.int16)[self.goal]
        self.required = np.array([goal.required for goal in goals])
        self.private = np.bincount(self.goal, self.weights, len(goals)) < 0
        self.was_met = np.array([goal.was_met for goal in goals], bool)
        in_this_light = np.array([not goal.in_other_light for goal in goals], bool)
        self.priority = np.full(len(goals), _LOWEST_PRIORITY)
        for higher in (in_this_light & ~self.was_met, self.was_met):
            self.priority[higher] += self.priority[~higher & ~self.was_met].sum()

    def visible_points(self, camera: Camera) -> Iterator[VisiblePoints]:
        for sampled, first_element in self._samples:
            for visible in sampled.visible_points(camera):
                yield visible._replace(elements=visible.elements + first_element)


def _sampled_checks(
    result: Result, max_pairs: int, shown: Result
) -> Iterator[tuple[SampledObjective, list[_Goal]]]:
    """Yield each requirement's sample, and the goals that share its elements out equally."""
    for check in result.checks:
        if check.actual is not None:
            sampled, required, need, count = _sampled_check(check, result, max_pairs)
            yield sampled, [_Goal(required, need, check.met, result is not shown)] * count


def _sampled_check(
    check: Check, result: Result, max_pairs: int
) -> tuple[SampledObjective, float, int, int]:
    """A requirement's sample, the weight and the devices that it asks for, and its number of goals."""
    if check.subject is not None:
        area = result.graded_areas[check.subject].grid.area
        blocks = RequiredBlocks(result, area, max_pairs)
        if area.private:
            return blocks, check.required - 1, 1, 1
        return blocks, check.required, area.require.cameras if area.require else 1, 1
    if check.key == "min_aqm":
        return sample_objective(result, "aqm", max_pairs), check.required, 1, 1
    if check.key == "min_coverage":
        return sample_objective(result, "coverage", max_pairs), check.required, 1, 1
    required = min(check.required + _OUTLINE_MARGIN, 1) if check.required else 0
    count = len(result.targets) if check.key == "min_target_etv" else 1
    return TargetOutlines(result), required / count, 1, count
