"""The requirements that a design meets by day and fails by night."""

from msgspec.structs import replace

from viewfield.model.evaluation.evaluator import evaluate_unchecked
from viewfield.model.evaluation.result import Result
from viewfield.model.progress import Progress, no_progress
from viewfield.model.requirements.base import Check
from viewfield.model.scene import Scene
from viewfield.model.wording import verdict_words

FAILS_AT_NIGHT = "Met by day, but not at night"


def with_night(scene: Scene, night: bool) -> Scene:
    return replace(scene, settings=replace(scene.settings, night=night))


def has_night_ranges(scene: Scene) -> bool:
    return any(camera.night_range is not None for camera in scene.cameras)


def may_fail_at_night(day: Result) -> bool:
    """Whether this is a result by day with a requirement met, and a view that night cuts short."""
    return (
        not day.scene.settings.night
        and any(check.met for check in day.checks)
        and any(
            camera.enabled
            and camera.night_range is not None
            and camera.night_range < camera.fov.range
            for camera in day.scene.cameras
        )
    )


def night_failures(
    scene: Scene, day: Result, time: float = 0.0, progress: Progress = no_progress
) -> list[Check]:
    """The checks, with their figures at night, that only the dark breaks.

    `day` is the scene's result at `time`. The list is empty if the scene is already at night.
    """
    if not may_fail_at_night(day):
        return []
    night = evaluate_unchecked(with_night(scene, True), None, time, progress)
    pairs = zip(day.checks, night.checks, strict=True)
    return [at_night for by_day, at_night in pairs if by_day.met and not at_night.met]


def verdict_with_light(result: Result, problems: int | None = None) -> str:
    """The verdict in words, which end in "at night" if that is when it holds.

    The problems are sought unless their number is given.
    """
    words = verdict_words(result.available, len(result.problems) if problems is None else problems)
    return words + (" at night" if result.scene.settings.night else "")


def caption_with_light(scene: Scene, caption: str) -> str:
    """An export's caption, which also says if the scene is at night."""
    return " · ".join(filter(None, (caption, "At night" if scene.settings.night else "")))
