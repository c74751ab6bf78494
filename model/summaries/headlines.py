"""The few figures that sum a result up: plain words first, the papers' symbols second."""

from collections.abc import Callable
from typing import NamedTuple

from viewfield.model.coverage.areas import AQM_REL_MIDPOINT
from viewfield.model.evaluation.result import Result
from viewfield.model.scene import Quality, Scene


class Headline(NamedTuple):
    words: str
    symbol: str
    meaning: str
    read: Callable[[Result], float | None]

    @property
    def title(self) -> str:
        return f"{self.words} ({self.symbol})"


COVERAGE = Headline(
    "Floor covered",
    "all areas",
    "The share of the areas' floor that at least one camera sees at some quality level.",
    lambda result: result.total.coverage,
)
AQM = Headline(
    "Floor quality",
    "AQM",
    "Coverage weighted by quality: 100% when every block is at the best level.",
    lambda result: result.total.aqm,
)
AQM_REL = Headline(
    "Quality where seen",
    "AQM_rel",
    "The mean quality of the covered blocks alone.",
    lambda result: result.total.aqm_rel,
)
A_EOV = Headline(
    "Outline seen",
    "A-EOV",
    "The share of a target's outline in segments that one camera sees whole, as a mean over "
    "the targets.",
    lambda result: result.a_eov,
)
ETV = Headline(
    "Exactly seen",
    "ETV",
    "The exact share of a target's outline that any camera sees, as a mean over the targets.",
    lambda result: result.etv,
)
LOWEST_ETV = Headline(
    "Least seen",
    "lowest ETV",
    "The exact share seen of the target that is seen least.",
    lambda result: result.lowest_etv,
)
HEADLINES = (COVERAGE, AQM, AQM_REL, A_EOV, ETV, LOWEST_ETV)


def headlines_for(scene: Scene) -> list[Headline]:
    """The headlines that have something to say about this scene."""
    floor = [COVERAGE, AQM, AQM_REL] if scene.monitored_areas else []
    targets = [A_EOV, ETV] if scene.targets else []
    return floor + targets + ([LOWEST_ETV] if len(scene.targets) > 1 else [])


def side_of_midpoint(result: Result) -> str:
    """Where AQM_rel lies against the Quality paper's 62.5%, midway from all low to all high.

    It is empty under any other levels, where that number means nothing.
    """
    aqm_rel, quality = result.total.aqm_rel, result.scene.settings.quality
    if aqm_rel is None or _grading(quality) != _grading(Quality()):
        return ""
    if abs(aqm_rel - AQM_REL_MIDPOINT) < 1e-9:
        return "at 62.5%"
    return "above 62.5%" if aqm_rel > AQM_REL_MIDPOINT else "below 62.5%"


def meaning_of(headline: Headline, result: Result) -> str:
    """What a figure means. For AQM_rel under the paper's levels, it explains the midpoint too."""
    if headline is AQM_REL and side_of_midpoint(result):
        return f"{headline.meaning} 62.5% is midway between all low and all high."
    return headline.meaning


def _grading(quality: Quality) -> tuple[str, list[float]]:
    return quality.by, [level.weight for level in quality.levels]
