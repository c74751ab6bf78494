"""Losing cameras from the requirements that have no goals, and so must be measured again."""

from collections.abc import Iterable, Sequence

from viewfield.model.evaluation.result import Result
from viewfield.model.requirements.base import Check
from viewfield.model.studies.failures.groups import FailureGroup


class Remeasured:
    """One such requirement, which losing a camera never helps. Devices go by their numbers.

    Measuring is slow, so each answer also settles every larger loss, or every smaller one.
    """

    def __init__(self, result: Result, check: Check, devices: Sequence[FailureGroup]) -> None:
        self._result, self.check, self._devices = result, check, devices
        self._survived: list[frozenset[int]] = [frozenset()] if check.met else []
        self._fatal: list[frozenset[int]] = [] if check.met else [frozenset()]

    def without(self, lost: Iterable[int]) -> Check:
        """The check when some devices are lost."""
        lost = frozenset(lost)
        cameras = {id_ for device in lost for id_ in self._devices[device].cameras}
        requirement = self._result.requirement_of(self.check)
        check = self.check.with_actual(requirement.measure_without(self._result, cameras))
        (self._survived if check.met else self._fatal).append(lost)
        return check

    def survives(self, lost: Iterable[int]) -> bool:
        lost = frozenset(lost)
        if any(fatal <= lost for fatal in self._fatal):
            return False
        return any(lost <= survived for survived in self._survived) or self.without(lost).met


def remeasured(result: Result, devices: Sequence[FailureGroup]) -> list[Remeasured]:
    with_goals = {check for check, _ in result.goals()}
    others = (c for c in result.checks if c not in with_goals and c.actual is not None)
    return [Remeasured(result, check, devices) for check in others]
