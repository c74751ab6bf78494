"""What was asked of a design and whether it is met, in words that need no glossary."""

from collections.abc import Sequence
from typing import NamedTuple

from viewfield.model.coverage.jobs import area_preset
from viewfield.model.evaluation.result import Result
from viewfield.model.reporting.parts import TextTable
from viewfield.model.requirements.verdict import Check
from viewfield.model.scene import Area, Scene
from viewfield.model.wording import counted, percent

_JOBS = {
    "detect": "Notice that someone is there",
    "observe": "See what people are doing",
    "recognise": "Recognise a known face",
    "identify": "Identify a stranger's face",
    "plates_eu": "Read number plates",
    "plates_us": "Read number plates",
}
# Where and what, for the requirements on the whole scene.
_OF_THE_SCENE = {
    "min_coverage": ("Whole site", "Cover {} of the floor"),
    "min_aqm": ("Whole site", "Reach {} of the best picture quality"),
    "min_etv": ("Watched objects", "See {} of the way round them, on average"),
    "min_target_etv": ("Watched objects", "See {} of the way round each"),
}
_MAX_PLACES_NAMED = 4
_MASKED = "Yes, with a mask"
_LEVEL_VERBS = "identify", "recognise", "observe", "detect", "monitor"


class RequirementRow(NamedTuple):
    """One requirement. `answers` has one for each result that it was judged in."""

    where: str
    what: str
    answers: tuple[str, ...]
    met: bool


def share_words(share: float | None) -> str:
    return percent(share).replace(".0%", "%")


def job_of(area: Area, scene: Scene) -> str:
    """What an area is watched for, such as "Read number plates"."""
    if area.private:
        return "Keep private"
    if preset := area_preset(area, scene):
        return _JOBS[preset.id]
    level = area.require.level if area.require else None
    if level in _LEVEL_VERBS:
        return f"Enough detail to {level} people"
    return f"See it in “{level}” detail" if level else "See it"


def where_and_what(check: Check, scene: Scene) -> tuple[str, str]:
    """A requirement's place, and what is asked of it."""
    area = scene.items.get(check.subject or "")
    if not isinstance(area, Area):
        where, what = _OF_THE_SCENE[check.key]
        return where, what.format(share_words(check.required))
    what = job_of(area, scene)
    if area.require and area.require.cameras > 1 and not area.private:
        what += f" with {counted(area.require.cameras, 'camera')}"
    if check.required < 1:
        what += f", in {share_words(check.required)} of the area"
    return area.label, what


def requirement_rows(results: Sequence[Result]) -> list[RequirementRow]:
    """Each requirement as it fares in results of one scene, such as by day and at night.

    Those that are not met come first.
    """
    rows = []
    for checks in zip(*(result.checks for result in results), strict=True):
        where, what = where_and_what(checks[0], results[0].scene)
        answers = tuple(map(_answer, results, checks))
        met = all(check.met for check in checks) and not any(map(_lacks_mask, results, checks))
        rows.append(RequirementRow(where, what, answers, met))
    return sorted(rows, key=lambda row: row.met)


def grouped(rows: Sequence[RequirementRow]) -> list[RequirementRow]:
    """The rows, with one for all the places where the same thing was asked and is met."""
    alike: dict[str, list[RequirementRow]] = {}
    for row in rows:
        if row.met:
            alike.setdefault(row.what, []).append(row)
    merged = [row for row in rows if not row.met]
    for what, own in alike.items():
        few = len(own) <= _MAX_PLACES_NAMED
        where = ", ".join(row.where for row in own) if few else counted(len(own), "area")
        columns = zip(*(row.answers for row in own), strict=True)
        answers = tuple(_shared_answer(set(column)) for column in columns)
        merged.append(RequirementRow(where, what, answers, True))
    return merged


def _shared_answer(answers: set[str]) -> str:
    if len(answers) == 1:
        return answers.pop()
    return _MASKED if _MASKED in answers else "Yes"


def _lacks_mask(result: Result, check: Check) -> bool:
    """Whether a camera with no mask sees the check's area in a way that the check leaves out."""
    return any(e.when and not e.masked and e.area.id == check.subject for e in result.intrusions)


def _answer(result: Result, check: Check) -> str:
    if check.actual is None:
        return "No: nothing to measure"
    if check.met and _lacks_mask(result, check):
        return "Needs a privacy mask"
    if check.met and any(e.masked and e.area.id == check.subject for e in result.intrusions):
        return _MASKED
    if check.met:
        return "Yes" if check.actual == 1 else f"Yes, {share_words(check.actual)}"
    reason = result.reason(check).replace("too few pixels", "too little detail")
    return f"No, {share_words(check.actual)}" + (f": {reason}" if reason else "")


def requirement_table(rows: Sequence[RequirementRow], answer_titles: Sequence[str]) -> TextTable:
    titles = "Where", "What was asked", *answer_titles
    return TextTable(
        titles,
        [False] * len(titles),
        [(row.where, row.what, *row.answers) for row in rows],
        frozenset(number for number, row in enumerate(rows) if not row.met),
    )
