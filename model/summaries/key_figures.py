"""The figures that lead the editor's summary, written out and ready to show."""

from typing import NamedTuple

from viewfield.model.coverage.grid import SHARED
from viewfield.model.coverage.jobs import FACE, PLATE, Subject, area_preset
from viewfield.model.evaluation.result import Result
from viewfield.model.geometry import ratio
from viewfield.model.installation.cost import Cost
from viewfield.model.scene import Area, Scene
from viewfield.model.scene.devices import devices_in_use
from viewfield.model.summaries import headlines
from viewfield.model.summaries.headlines import Headline
from viewfield.model.wording import counted, percent, points_change

# In the order shown. AQM_rel and the lowest ETV join them only in a scene of one kind of thing.
_LEADING = (headlines.A_EOV, headlines.ETV, headlines.COVERAGE, headlines.AQM)


class KeyFigure(NamedTuple):
    """One figure. Code names it by `id`, and `words` is only ever shown.

    `change` is signed, or empty. `judged` says that a rise is good and a fall is bad. Where room
    is short, the figures with the highest `rank` are left out first.
    """

    id: str
    words: str
    value: str
    change: str
    note: str
    meaning: str
    judged: bool = True
    rank: int = 0


def key_figures(result: Result, before: Result, cost: Cost | None) -> list[KeyFigure]:
    """The figures of what a scene holds, the main one first, with their changes since `before`."""
    scene, known = result.scene, headlines.headlines_for(result.scene)
    shown = [headline for headline in _LEADING if headline in known]
    if not scene.targets and scene.settings.quality.by == "distance":
        shown += [headlines.AQM_REL] if headlines.AQM_REL in known else []
    elif headlines.LOWEST_ETV in known and headlines.AQM not in known:
        shown.append(headlines.LOWEST_ETV)
    figures = [_paper_figure(headline, result, before) for headline in shown]
    figures += [
        _job_figure(each, result, before) for each in (FACE, PLATE) if _areas_for(each, scene)
    ]
    if scene.cameras:
        figures.append(_cameras(scene, before.scene))
    return figures + (_cost(scene, cost) if cost else [])


def missed_figure(missed: float | None, people: int, policy: str) -> KeyFigure:
    """The share of a simulated run's people that no camera detects."""
    meaning = (
        f"The share of the people in one simulated run who are never detected. Policy: {policy}."
    )
    note = f"of {counted(people, 'person', 'people')}"
    return KeyFigure("missed", "People missed", percent(missed), "", note, meaning, judged=False)


def _paper_figure(headline: Headline, result: Result, before: Result) -> KeyFigure:
    current, note = headline.read(result), headline.symbol
    change = points_change(headline.read(before), current)
    meaning = headlines.meaning_of(headline, result)
    rank = 0 if headline in (headlines.A_EOV, headlines.COVERAGE) else 2
    return KeyFigure(
        headline.symbol, headline.words, percent(current), change, note, meaning, rank=rank
    )


def _job_figure(subject: Subject, result: Result, before: Result) -> KeyFigure:
    name, share = subject.name, _share_done(subject, result)
    change = "" if before is result else points_change(_share_done(subject, before), share)
    note = f"of {counted(len(_areas_for(subject, result.scene)), f'{name} area')}"
    meaning = (
        f"The share of the areas for {name}s in which a camera has the pixels and the angle that "
        "the job needs."
    )
    words = f"{name.capitalize()}s"
    return KeyFigure(f"{name}s", words, percent(share), change, note, meaning, rank=1)


def _share_done(subject: Subject, result: Result) -> float | None:
    """The share of the areas with a job for this subject in which the job is done."""
    done = whole = 0.0
    for graded in (result.graded_areas[area.id] for area in _areas_for(subject, result.scene)):
        done += graded.tally[SHARED:, 1].sum() * graded.grid.block_area
        whole += graded.tally[SHARED:].sum() * graded.grid.block_area
    return ratio(float(done), float(whole))


def _areas_for(subject: Subject, scene: Scene) -> list[Area]:
    return [a for a in scene.areas if (job := area_preset(a, scene)) and job.subject is subject]


def _cameras(scene: Scene, before: Scene) -> KeyFigure:
    count = len(devices_in_use(scene.cameras))
    gain = 0 if before is scene else count - len(devices_in_use(before.cameras))
    change = f"{gain:+,}".replace("-", "−") if gain else ""
    meaning = "The cameras that are switched on. A unit with several heads counts once."
    return KeyFigure("cameras", "Cameras", f"{count:,}", change, "in use", meaning, False, 3)


def _cost(scene: Scene, cost: Cost) -> list[KeyFigure]:
    if cost.total is None:
        return []
    if cost.cameras_only:
        note, meaning = "cameras only", "The sum of the prices of the cameras that are switched on."
    else:
        note, meaning = "quote's total", "The total of Analyse > Quote, with its margin and tax."
    if cost.unpriced:
        note = f"+ {cost.unpriced:,} unpriced"
    elif cost.uncabled:
        note = f"{cost.uncabled:,} with no cable"
    total = scene.units.money(cost.total, cents=not cost.cameras_only)
    return [KeyFigure("cost", "Cost", total, "", note, meaning, judged=False, rank=1)]
