"""The problems that are open and those that are accepted, for the report and the drawing."""

from viewfield.model.evaluation.night import problems_in_both_lights
from viewfield.model.evaluation.result import Result
from viewfield.model.problems.base import Problem
from viewfield.model.reporting.parts import Heading, Part, Text

PROBLEMS = "Problems"
SEE_PROBLEMS = f"They are listed under “{PROBLEMS}”."


def open_problems(result: Result, night: Result | None = None) -> list[Problem]:
    return [each for each in problems_in_both_lights(result, night) if each.reason is None]


def problem_lines(result: Result, night: Result | None = None) -> tuple[list[str], list[str]]:
    """A paragraph for each open problem, and one for each accepted problem with its reason."""
    accepted = (each for each in problems_in_both_lights(result, night) if each.reason is not None)
    reasons = [f"{each.title}. Reason: {each.reason or 'none given'}" for each in accepted]
    return [each.message for each in open_problems(result, night)], reasons


def problem_parts(result: Result, night: Result | None) -> list[Part]:
    unresolved, accepted = problem_lines(result, night)
    parts: list[Part] = []
    if unresolved:
        parts += [Heading("Open: these would fail on site"), *map(Text, unresolved)]
    if accepted:
        parts += [Heading("Accepted"), *map(Text, accepted)]
    return parts
