"""A layout whose value puts the scene's requirements before the objective."""

from collections.abc import Callable, Sequence

import numpy as np

from viewfield.model.evaluation.result import Result
from viewfield.model.geometry import Flags, Floats, Indices
from viewfield.model.planning.aim.goals import Goals, SampledGoal
from viewfield.model.planning.aim.layout import Layout
from viewfield.model.planning.aim.pose_table import PoseTable
from viewfield.model.problems.side_by_side import LEAST_SPACING

# Shortfalls are rounded to this many decimals, so that rounding errors never decide a pose.
_DECIMALS = 9


class GoalLayout(Layout):
    """A layout that loses a goal's priority from its `value` for as long as the goal is missed.

    `goal_tables` holds what each camera covers of the goals, the free cameras first. While `guided`,
    a pose also gains by coming nearer to a goal. `strictness`, from 0 to 1, scales the goals' part
    in the gains, so that annealing can pass through layouts that miss one.
    """

    def __init__(
        self,
        weights: Floats,
        free: Sequence[PoseTable],
        fixed: Sequence[PoseTable],
        goals: Goals,
        goal_tables: Sequence[PoseTable],
    ) -> None:
        super().__init__(weights, free, fixed)
        self.goals, self._tables, self._fixed = goals, goal_tables, fixed
        self._heads: dict[tuple[str, str], list[int]] = {}
        # For each camera, the first that stands beside it, where that matters.
        places = np.array([table.camera.point for table in goal_tables])
        self._groups = np.arange(len(places))
        for number, place in enumerate(places if goals.spaced.any() else ()):
            self._groups[number] = self._groups[(abs(places - place) <= LEAST_SPACING).argmax()]
        self._device_counts = np.zeros(len(goals.weights), np.int16)
        self._goal_elements = [np.zeros(0, np.intp)] * len(goal_tables)
        self._reached = np.zeros(len(goals.required))
        for number, table in enumerate(goal_tables):
            self._heads.setdefault(table.camera.device_key, []).append(number)
            self._goal_elements[number] = table.covered(0)
            self._count(number, 1)
        # Whatever the sample says, a requirement that the evaluator found met is met at the start.
        eased = np.minimum(goals.required, self._reached)
        self._required = np.where(goals.was_met, eased, goals.required)

    def extended(
        self, start: Result, more: Sequence[SampledGoal], check: Callable[[], None]
    ) -> "GoalLayout":
        """The same layout with more goals. It takes over the tables, so this one is spent."""
        added = Goals(start, more, len(self.goals.weights))
        for table in self._tables:
            table.extend(added, check)
        goals = Goals(start, [*self.goals.listed, *more])
        layout = GoalLayout(self.weights, self.free, self._fixed, goals, self._tables)
        layout.move_all(self.poses)
        return layout

    @property
    def missed(self) -> Flags:
        """By goal."""
        return (self._required - self._reached).round(_DECIMALS) > 0

    @property
    def value(self) -> float:
        return self.objective - float(self.goals.priority[self.missed].sum())

    def take_out(self, number: int) -> Floats:
        gains, goals, table = super().take_out(number), self.goals, self._tables[number]
        lacking = goals.need - self._device_counts
        lacking[self._seen_by_other_heads(number)] = 0
        gaps = self._required - self._reached
        # A goal that the other cameras meet has no say, unless this one could spoil it.
        open_elements = ((gaps > 0) | goals.unseen).take(goals.goal)
        touched, added = table.gains_by_goal(
            open_elements & (lacking == 1), goals.weights, goals.goal
        )
        shortfall = (gaps[touched, None] - added).round(_DECIMALS)
        penalties: Floats = goals.priority[touched] @ (
            (shortfall > 0) + self.guided * shortfall.clip(0)
        )
        if self.guided and (distant := open_elements & (lacking > 1)).any():
            # An element that needs several more devices must draw the first, which completes nothing.
            touched, added = table.gains_by_goal(distant, goals.weights, goals.goal)
            penalties = penalties - goals.priority[touched] @ added.round(_DECIMALS) / 2
        return gains - self.strictness * (penalties - float(penalties.min()))

    def _remove(self, number: int) -> None:
        super()._remove(number)
        self._count(number, -1)

    def put_back(self, number: int, pose: int) -> None:
        if pose != self.poses[number]:
            self._goal_elements[number] = self._tables[number].covered(pose)
        super().put_back(number, pose)
        self._count(number, 1)

    def _count(self, number: int, change: int) -> None:
        """Add a camera's elements to the counts, or with a `change` of −1 take them out."""
        goals, elements = self.goals, self._goal_elements[number]
        if len(shared := self._seen_by_other_heads(number)):
            elements = elements[~np.isin(elements, shared)]
        self._device_counts[elements] = counts = self._device_counts.take(elements) + change
        flipped = elements.compress(counts == goals.need.take(elements) - (change < 0))
        weights = np.bincount(
            goals.goal.take(flipped), goals.weights.take(flipped), len(self._reached)
        )
        self._reached += change * weights

    def _seen_by_other_heads(self, number: int) -> Indices:
        heads = self._heads[self._tables[number].camera.device_key]
        others = [self._goal_elements[head] for head in heads if head != number]
        for beside in (self._groups == self._groups[number]).nonzero()[0].tolist():
            if beside not in heads:
                elements = self._goal_elements[beside]
                others.append(elements[self.goals.spaced[elements]])
        return np.concatenate([np.zeros(0, np.intp), *others])
