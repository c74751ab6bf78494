"""The outcome of placing, in plain sentences."""

import math
from typing import NamedTuple

from viewfield.model.planning.place.demand import has_requirement
from viewfield.model.planning.place.result import PlaceResult
from viewfield.model.wording import counted, percent

STOPPED_TOO_SOON = "Stopped before any layout was found."
# Shares are shown to a tenth of a per cent, which is one part in this many.
_SHOWN_STEPS = 1000
# A share that is exactly on a step must not round down to the one below.
_ROUNDING = 1e-9
# A bound above this is as good as everything, so it is not worth stating.
_NEARLY_ALL = 0.999


class SummaryFacts(NamedTuple):
    """What the summary needs beyond the result.

    `max_cameras` is the number of cameras allowed, and `untried` the mounting points left out.
    `impossible` says that the requirements are out of reach, and `measurable` that each has floor
    to measure.
    """

    max_cameras: int | None
    impossible: bool
    measurable: bool
    untried: int


def summarise(placed: PlaceResult, facts: SummaryFacts) -> str:
    sentences = [_outcome(placed, facts)]
    if facts.impossible:
        blocks = counted(sum(int(flags.sum()) for flags in placed.out_of_reach.values()), "block")
        sentences.append(
            f"The requirements cannot be met from these points: {blocks} out of reach."
        )
        if placed.added and facts.max_cameras is None and not placed.stopped:
            sentences.append(f"This partial layout gives {_share(placed)} of what they ask.")
    if not facts.measurable:
        sentences.append("A requirement has no floor to measure, so it cannot be met.")
    if not has_requirement(placed.scene):
        sentences.append("No area has a requirement, so the aim was to see all the floor.")
    needs = placed.scene.requirements
    if (needs.min_etv, needs.min_target_etv, needs.min_aqm) != (None, None, None):
        sentences.append("Requirements on targets and on AQM play no part in placing.")
    if facts.untried:
        left = counted(facts.untried, "more mounting point")
        sentences.append(f"{left} did not fit the time or the memory.")
    if placed.stopped:
        sentences.append("Stopped early, with the best layout so far.")
    return " ".join(sentences)


def _share(placed: PlaceResult) -> str:
    """The share that is met, rounded down so that nearly all never reads as all."""
    return percent(math.floor((placed.share or 0) * _SHOWN_STEPS + _ROUNDING) / _SHOWN_STEPS)


def _outcome(placed: PlaceResult, facts: SummaryFacts) -> str:
    cameras = counted(len(placed.added), "camera")
    if not placed.added:
        return "The floor needs no more cameras." if placed.met else "No camera was added."
    if facts.max_cameras is None:
        if not placed.bound:
            return f"{cameras}, giving {_share(placed)} of what is required."
        fewer = "fewer" if placed.bound >= len(placed.added) else f"fewer than {placed.bound:,}"
        return f"{cameras}; no layout on these mounting points needs {fewer}."
    if len(placed.added) < facts.max_cameras and not placed.stopped:
        cameras += f" of the {facts.max_cameras:,} allowed"
    if placed.met:
        return f"{cameras}; the floor's requirements are met."
    best = placed.share_bound <= (placed.share or 0)
    if not best and placed.share_bound > _NEARLY_ALL:
        return f"{cameras}, giving {_share(placed)} of what is required."
    bound = math.ceil(placed.share_bound * _SHOWN_STEPS) / _SHOWN_STEPS
    more = "more" if best else f"more than {percent(bound)}"
    return (
        f"{cameras}, giving {_share(placed)} of what is required; "
        f"no layout of {facts.max_cameras:,} on these mounting points gives {more}."
    )
