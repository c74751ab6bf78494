"""A scene's requirements by day and by night, as the exact evaluator judges them."""

from msgspec.structs import replace

from viewfield.model.evaluation.evaluator import evaluate_unchecked
from viewfield.model.evaluation.result import Result
from viewfield.model.progress import Progress, no_progress


def in_other_light(
    result: Result, previous: Result | None = None, progress: Progress = no_progress
) -> Result:
    """The same scene by night if the result is by day, and by day if it is by night."""
    settings = result.scene.settings
    scene = replace(result.scene, settings=replace(settings, night=not settings.night))
    return evaluate_unchecked(scene, previous, progress=progress)


class Verdicts:
    """`results` holds a result, and then its counterpart in the other light if night matters."""

    def __init__(
        self, result: Result, previous: "Verdicts | None" = None, progress: Progress = no_progress
    ) -> None:
        self.results = [result]
        cameras = result.scene.cameras
        if result.checks and any(c.enabled and c.night_range is not None for c in cameras):
            earlier = previous.results[-1] if previous else None
            self.results.append(in_other_light(result, earlier, progress))

    @property
    def met_counts(self) -> tuple[int, ...]:
        """How many requirements each of the results meets."""
        return tuple(sum(check.met for check in result.checks) for result in self.results)

    def met_beyond(self, other: "Verdicts") -> tuple[str, ...]:
        """The names of the requirements that are met here but not in another aiming of the scene."""
        names: dict[int, str] = {}
        for ours, theirs in zip(self.results, other.results, strict=True):
            light = " (at night)" if ours.scene.settings.night else " (by day)"
            for number, check in enumerate(ours.checks):
                if check.met and not theirs.checks[number].met:
                    names.setdefault(number, check.label + light * (ours is not self.results[0]))
        return tuple(names.values())
