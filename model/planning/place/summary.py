"""The outcome of placing, in plain sentences."""

import math
from collections import Counter
from typing import NamedTuple

from viewfield.model.planning.place.demand import has_requirement
from viewfield.model.planning.place.result import PlaceResult
from viewfield.model.planning.verdicts import Verdicts
from viewfield.model.requirements.base import Check
from viewfield.model.scene import Camera
from viewfield.model.wording import counted, percent

STOPPED_TOO_SOON = "Stopped before any layout was found."
# Shares are shown to a tenth of a per cent, which is one part in this many.
_SHOWN_STEPS = 1000
# A share that is exactly on a step must not round down to the one below.
_ROUNDING = 1e-9
# A bound above this is as good as everything, so it is not worth stating.
_NEARLY_ALL = 0.999
# So many requirements are named in a sentence.
_MAX_NAMES = 4


class SummaryFacts(NamedTuple):
    """What the summary needs beyond the result.

    `allowed` is the count or the budget in words, or "" if there is none. `max_cameras` is the count.
    `untried` counts the mounting points left out. `impossible` says that the requirements are out of
    reach, and `crowded` that privacy narrowed the choice. `notes` are further sentences.
    """

    allowed: str
    max_cameras: int | None
    impossible: bool
    crowded: bool
    untried: int
    notes: list[str]


def summarise(placed: PlaceResult, facts: SummaryFacts) -> str:
    sentences = [_outcome(placed, facts)]
    if facts.impossible:
        blocks = sum(int(flags.sum()) for flags in placed.out_of_reach.values())
        detail = f": {counted(blocks, 'block')} out of reach" if blocks else ""
        sentences.append(f"The requirements cannot be met from these points{detail}.")
        if placed.added and (placed.bound or placed.price_bound) and not placed.stopped:
            sentences.append(f"This partial layout gives {_share(placed)} of what they ask.")
    if facts.crowded:
        sentences.append(
            "Some aims were ruled out, which together would see too much that is private."
        )
    if not has_requirement(placed.scene):
        sentences.append("No area has a requirement, so the aim was to see all the floor.")
    sentences += facts.notes
    if facts.untried:
        left = counted(facts.untried, "more mounting point")
        sentences.append(f"{left} did not fit the time or the memory.")
    if placed.stopped:
        sentences.append("Stopped early, with the best layout so far.")
    return " ".join(sentences)


def model_notes(added: list[Camera], offered: int, priced: int, tried: int) -> list[str]:
    """Which models were chosen and which were left out, if there was a choice."""
    notes = []
    if added and offered > 1:
        counts = Counter(camera.model or f"like {camera.label}" for camera in added)
        notes.append(
            "Chosen: " + "; ".join(f"{n:,} × {name}" for name, n in counts.most_common()) + "."
        )
    if priced < offered:
        notes.append(f"Left out: {counted(offered - priced, 'model')} with no price.")
    if tried < priced:
        notes.append(f"The {tried} most promising of {priced:,} models were tried.")
    return notes


def verdict_notes(verdicts: Verdicts) -> list[str]:
    """The requirements that the evaluator finds unmet: now, and in addition at night."""
    result, other = verdicts.results[0], verdicts.results[-1]
    unmet = [check for check in result.checks if not check.met]
    notes = [f"Not met: {_names(unmet)}."] if unmet else []
    if any(check.actual is None for check in unmet):
        notes.append("A requirement has nothing to measure, so it cannot be met.")
    pairs = zip(result.checks, other.checks, strict=True)
    dark = [check for check, at_night in pairs if check.met and not at_night.met]
    if dark and other.scene.settings.night:
        notes.append(
            f"Not met at night: {_names(dark)}. Switch to night to place cameras for that."
        )
    return notes


def _names(checks: list[Check]) -> str:
    more = f"; and {len(checks) - _MAX_NAMES:,} more" if len(checks) > _MAX_NAMES else ""
    return "; ".join(check.label for check in checks[:_MAX_NAMES]) + more


def _share(placed: PlaceResult) -> str:
    """The share that is met, rounded down so that nearly all never reads as all."""
    return percent(math.floor((placed.share or 0) * _SHOWN_STEPS + _ROUNDING) / _SHOWN_STEPS)


def _outcome(placed: PlaceResult, facts: SummaryFacts) -> str:
    cameras = counted(len(placed.added), "camera")
    if not placed.added:
        return "No more cameras are needed." if placed.met else "No camera was added."
    money = placed.scene.units.money
    if (
        placed.price
        and facts.max_cameras is None
        and (facts.allowed or placed.price_bound is not None)
    ):
        cameras += f" for {money(placed.price)}"
    if placed.price and placed.price_bound:
        proved = placed.price_bound >= placed.price * (1 - _ROUNDING)
        less = "less" if proved else f"less than {money(placed.price_bound)}"
        return f"{cameras}; no layout of these models on these mounting points costs {less}."
    if not facts.allowed:
        if not placed.bound:
            return f"{cameras}, giving {_share(placed)} of what is required."
        fewer = "fewer" if placed.bound >= len(placed.added) else f"fewer than {placed.bound:,}"
        return f"{cameras}; no layout on these mounting points needs {fewer}."
    if len(placed.added) < (facts.max_cameras or 0) and not placed.stopped:
        cameras += f" of the {facts.max_cameras:,} allowed"
    if placed.met:
        return f"{cameras}; the requirements are met."
    best = placed.share_bound <= (placed.share or 0)
    if not best and placed.share_bound > _NEARLY_ALL:
        return f"{cameras}, giving {_share(placed)} of what is required."
    bound = math.ceil(placed.share_bound * _SHOWN_STEPS) / _SHOWN_STEPS
    more = "more" if best else f"more than {percent(bound)}"
    return (
        f"{cameras}, giving {_share(placed)} of what is required; "
        f"no layout {facts.allowed} on these mounting points gives {more}."
    )
