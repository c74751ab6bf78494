"""A scene's requirements by day and by night, as the exact evaluator judges them."""

from typing import NamedTuple

from msgspec.structs import replace

from viewfield.model.evaluation.evaluator import evaluate_unchecked, with_walks_found
from viewfield.model.evaluation.result import Result
from viewfield.model.problems.base import Problem
from viewfield.model.progress import Progress, no_progress


def in_other_light(
    result: Result, previous: Result | None = None, progress: Progress = no_progress
) -> Result:
    """The same scene by night if the result is by day, and by day if it is by night."""
    settings = result.scene.settings
    scene = replace(result.scene, settings=replace(settings, night=not settings.night))
    return evaluate_unchecked(scene, previous, progress=progress)


class Fault(NamedTuple):
    """An open problem in one light. Each camera that sees into a private area is a fault of its own."""

    light: int
    kind: str
    id: str
    camera: str = ""


class Verdicts:
    """`results` holds a result, and then its counterpart in the other light if night matters."""

    def __init__(
        self, result: Result, previous: "Verdicts | None" = None, progress: Progress = no_progress
    ) -> None:
        self.results = [with_walks_found(result, progress)]
        cameras = result.scene.cameras
        if result.checks and any(c.enabled and c.night_range is not None for c in cameras):
            earlier = previous.results[-1] if previous else None
            self.results.append(
                with_walks_found(in_other_light(result, earlier, progress), progress)
            )

    @property
    def met_counts(self) -> tuple[int, ...]:
        """How many requirements each of the results meets."""
        return tuple(sum(check.met for check in result.checks) for result in self.results)

    def faults(self, progress: Progress = no_progress) -> dict[Fault, Problem]:
        return {
            Fault(light, problem.kind, problem.id, camera): problem
            for light, result in enumerate(self.results)
            for problem in result.find_problems(progress)
            if problem.reason is None
            for camera in (problem.cameras if problem.kind == "privacy" else [""])
        }

    @property
    def failings(self) -> tuple[str, ...]:
        """The names of the unmet requirements and the open problems, in either light."""
        unmet = (check.label for result in self.results for check in result.checks if not check.met)
        return tuple(dict.fromkeys([*unmet, *(each.title for each in self.faults().values())]))

    def problems_beyond(self, other: "Verdicts") -> tuple[str, ...]:
        """The titles of the problems that are here but not in another aiming of the scene."""
        theirs, titles = {fault[:3] for fault in other.faults()}, dict[tuple[str, str], str]()
        for fault, problem in self.faults().items():
            if fault[:3] not in theirs:
                titles.setdefault((fault.kind, fault.id), problem.title)
        return tuple(titles.values())

    def met_beyond(self, other: "Verdicts") -> tuple[str, ...]:
        """The names of the requirements that are met here but not in another aiming of the scene."""
        names: dict[int, str] = {}
        for ours, theirs in zip(self.results, other.results, strict=True):
            light = " (at night)" if ours.scene.settings.night else " (by day)"
            for number, check in enumerate(ours.checks):
                if check.met and not theirs.checks[number].met:
                    names.setdefault(number, check.label + light * (ours is not self.results[0]))
        return tuple(names.values())
