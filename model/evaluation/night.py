"""What a design meets by day and fails by night, and its problems in both lights."""

from typing import NamedTuple

from msgspec.structs import replace

from viewfield.model.coverage.jobs import has_jobs
from viewfield.model.evaluation.evaluator import evaluate_unchecked, with_walks_found
from viewfield.model.evaluation.result import Result
from viewfield.model.problems.base import Problem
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


def night_result(
    scene: Scene, day: Result, time: float = 0.0, progress: Progress = no_progress
) -> Result | None:
    """The result at night, if this one is by day and has requirements, and a camera has infrared."""
    if scene.settings.night or not (day.checks and has_night_ranges(scene)):
        return None
    ranges_hold = all(c.night_range is None or c.night_range >= c.fov.range for c in scene.cameras)
    if ranges_hold and not has_jobs(scene):
        return day
    return evaluate_unchecked(with_night(scene, True), None, time, progress)


def lost_at_night(day: Result, night: Result | None) -> list[Check]:
    """The checks, with their figures at night, that only the dark breaks."""
    pairs = zip(day.checks, (night or day).checks, strict=True)
    return [at_night for by_day, at_night in pairs if by_day.met and not at_night.met]


def problems_in_both_lights(
    result: Result, night: Result | None, progress: Progress = no_progress
) -> list[Problem]:
    """A result's problems, open and accepted, followed by those that only the night brings."""
    found = result.find_problems(progress)
    # What is accepted by day may involve other cameras at night, and be open then.
    known = {
        (each.kind, each.id, is_open) for each in found for is_open in (False, each.reason is None)
    }
    at_night = night.find_problems(progress) if night else ()
    new = (each for each in at_night if (each.kind, each.id, each.reason is None) not in known)
    return found + [each.only_at_night() for each in new]


class Review(NamedTuple):
    """What is wrong with a `result` beyond its own verdict."""

    result: Result
    night_failures: list[Check]
    problems: list[Problem]

    @property
    def open_problems(self) -> list[Problem]:
        """Those that have not been accepted."""
        return [problem for problem in self.problems if problem.reason is None]


def needs_review(result: Result) -> bool:
    return has_jobs(result.scene) or may_fail_at_night(result)


def review(result: Result, progress: Progress = no_progress) -> Review:
    """Look for problems, and judge a result at night too."""
    night = night_result(result.site.source, result, result.site.time, progress)
    night = night and with_walks_found(night, progress)
    problems = problems_in_both_lights(result, night, progress)
    return Review(result, lost_at_night(result, night), problems)


def verdict_with_light(result: Result, problems: int | None = None) -> str:
    """The verdict in words, which end in "at night" if that is when it holds.

    The problems are sought unless their number is given.
    """
    words = verdict_words(result.available, len(result.problems) if problems is None else problems)
    return words + (" at night" if result.scene.settings.night else "")


def caption_with_light(scene: Scene, caption: str) -> str:
    """An export's caption, which also says if the scene is at night."""
    return " · ".join(filter(None, (caption, "At night" if scene.settings.night else "")))
