"""What was asked of a design and whether it is met, in words that need no glossary."""

from collections.abc import Sequence
from typing import NamedTuple

from viewfield.model.evaluation.result import Result
from viewfield.model.problems.base import Problem
from viewfield.model.reporting.parts import TextTable
from viewfield.model.requirements.base import Check
from viewfield.model.requirements.privacy import WITH_A_MASK
from viewfield.model.wording import counted

_MAX_PLACES_NAMED = 4


class RequirementRow(NamedTuple):
    """One requirement. `answers` has one for each result that it was judged in."""

    where: str
    what: str
    answers: tuple[str, ...]
    met: bool


def requirement_rows(results: Sequence[Result]) -> list[RequirementRow]:
    """Each requirement as it fares in results of one scene, such as by day and at night.

    Those that are not met come first.
    """
    rows = []
    for checks in zip(*(result.checks for result in results), strict=True):
        where, what = results[0].requirement_of(checks[0]).request
        answers = tuple(map(answer_to, results, checks))
        met = all(map(holds, results, checks))
        rows.append(RequirementRow(where, what, answers, met))
    return sorted(rows, key=lambda row: row.met)


def grouped(rows: Sequence[RequirementRow]) -> list[RequirementRow]:
    """The rows, with one for all the places where the same thing was asked and is met."""
    alike: dict[str, list[RequirementRow]] = {}
    merged = []
    for row in rows:
        if row.met and all(answer.startswith("Yes") for answer in row.answers):
            alike.setdefault(row.what, []).append(row)
        else:
            merged.append(row)
    for what, own in alike.items():
        few = len(own) <= _MAX_PLACES_NAMED
        where = ", ".join(row.where for row in own) if few else counted(len(own), "area")
        columns = zip(*(row.answers for row in own), strict=True)
        answers = tuple(shared_answer(set(column)) for column in columns)
        merged.append(RequirementRow(where, what, answers, True))
    return merged


def shared_answer(answers: set[str]) -> str:
    if len(answers) == 1:
        return answers.pop()
    return WITH_A_MASK if WITH_A_MASK in answers else "Yes"


def answer_to(result: Result, check: Check) -> str:
    if check.actual is None:
        return "No: nothing to measure"
    requirement = result.requirement_of(check)
    if not check.met:
        return requirement.refusal(result, check.actual)
    if problems := _problems_of(result, check):
        return f"Only on paper: {problems[0].fault}"
    accepted = [each.fault for each in result.accepted_problems if each.id == check.subject]
    return f"Accepted: {accepted[0]}" if accepted else requirement.answer(result, check.actual)


def holds(result: Result, check: Check) -> bool:
    """Whether a requirement is met, and not only on paper."""
    return check.met and not _problems_of(result, check)


def _problems_of(result: Result, check: Check) -> list[Problem]:
    return [problem for problem in result.problems if problem.id == check.subject]


def requirement_table(rows: Sequence[RequirementRow], answer_titles: Sequence[str]) -> TextTable:
    titles = "Where", "What was asked", *answer_titles
    return TextTable(
        titles,
        [False] * len(titles),
        [(row.where, row.what, *row.answers) for row in rows],
        frozenset(number for number, row in enumerate(rows) if not row.met),
    )
