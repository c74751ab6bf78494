"""The outcome of placing, in plain sentences."""

import math
from typing import NamedTuple

from viewfield.model.planning.place.demand import has_requirement
from viewfield.model.planning.place.result import PlaceResult
from viewfield.model.wording import counted, percent

TOO_SOON = "Stopped before any layout was found."


class Facts(NamedTuple):
    """`most` is the number of cameras allowed, and `untried` the mounting points left out."""

    most: int | None
    impossible: bool
    measurable: bool
    untried: int


def words(placed: PlaceResult, facts: Facts) -> str:
    sentences = [_outcome(placed, facts)]
    if facts.impossible:
        blocks = counted(sum(int(flags.sum()) for flags in placed.out_of_reach.values()), "block")
        sentences.append(
            f"The requirements cannot be met from these points: {blocks} out of reach."
        )
        if placed.added and facts.most is None and not placed.stopped:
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
    """Rounded down, so that nearly all never reads as all."""
    return percent(math.floor((placed.share or 0) * 1000 + 1e-9) / 1000)


def _outcome(placed: PlaceResult, facts: Facts) -> str:
    cameras = counted(len(placed.added), "camera")
    if not placed.added:
        return "The floor needs no more cameras." if placed.met else "No camera was added."
    if facts.most is None:
        if not placed.bound:
            return f"{cameras}, giving {_share(placed)} of what is required."
        fewer = "fewer" if placed.bound >= len(placed.added) else f"fewer than {placed.bound:,}"
        return f"{cameras}; no layout on these mounting points needs {fewer}."
    if len(placed.added) < facts.most and not placed.stopped:
        cameras += f" of the {facts.most:,} allowed"
    if placed.met:
        return f"{cameras}; the floor's requirements are met."
    best = placed.share_bound <= (placed.share or 0)
    if not best and placed.share_bound > 0.999:
        return f"{cameras}, giving {_share(placed)} of what is required."
    more = "more" if best else f"more than {percent(math.ceil(placed.share_bound * 1000) / 1000)}"
    return (
        f"{cameras}, giving {_share(placed)} of what is required; "
        f"no layout of {facts.most:,} on these mounting points gives {more}."
    )
