"""The problems that are open and those that are accepted, for the report and the drawing."""

from viewfield.model.evaluation.result import Result
from viewfield.model.problems.base import Problem
from viewfield.model.reporting.parts import Heading, Part, Text

PROBLEMS = "Problems"
SEE_PROBLEMS = f"They are listed under “{PROBLEMS}”."


def _in_both_lights(result: Result, night: Result | None) -> list[tuple[str, Problem]]:
    """Each problem after "At night, " if it is one only then."""
    found = [("", problem) for problem in result.find_problems()]
    known = {(problem.kind, problem.id) for _, problem in found}
    at_night = night.find_problems() if night else ()
    return found + [("At night, ", each) for each in at_night if (each.kind, each.id) not in known]


def open_problems(result: Result, night: Result | None = None) -> list[Problem]:
    return [problem for _, problem in _in_both_lights(result, night) if problem.reason is None]


def problem_lines(result: Result, night: Result | None = None) -> tuple[list[str], list[str]]:
    """A paragraph for each open problem, and one for each accepted problem with its reason."""
    found = _in_both_lights(result, night)
    return [when + each.message for when, each in found if each.reason is None], [
        f"{when}{each.title}. Reason: {each.reason or 'none given'}"
        for when, each in found
        if each.reason is not None
    ]


def problem_parts(result: Result, night: Result | None) -> list[Part]:
    unresolved, accepted = problem_lines(result, night)
    parts: list[Part] = []
    if unresolved:
        parts += [Heading("Open: these would fail on site"), *map(Text, unresolved)]
    if accepted:
        parts += [Heading("Accepted"), *map(Text, accepted)]
    return parts
