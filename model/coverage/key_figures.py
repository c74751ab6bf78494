"""The figures that lead the editor's summary, written out and ready to show."""

from typing import NamedTuple

from viewfield.model.coverage import headlines
from viewfield.model.coverage.grid import OWN, SHARED
from viewfield.model.coverage.headlines import Headline
from viewfield.model.coverage.jobs import FACE, PLATE, RECOGNISE, Subject, area_preset
from viewfield.model.coverage.result import Result
from viewfield.model.geometry import ratio
from viewfield.model.installation.cost import Cost, scene_cost
from viewfield.model.scene import Area, Scene
from viewfield.model.scene.devices import devices_in_use
from viewfield.model.wording import counted, percent, points_change


class KeyFigure(NamedTuple):
    """One figure. Code names it by `id`, and `words` is only ever shown.

    `change` is signed, or empty. `judged` says that a rise is good and a fall is bad.
    """

    id: str
    words: str
    value: str
    change: str
    note: str
    meaning: str
    judged: bool = True


def on_pixel_scale(scene: Scene) -> bool:
    """Whether levels go by pixel density, as on the IEC scales, and not by the papers' distances."""
    return scene.settings.quality.by == "pixel_density"


def paper_figure(headline: Headline, result: Result, before: Result) -> KeyFigure:
    """One of the papers' figures, with its change since `before`."""
    current, note = headline.read(result), headline.symbol
    if headline is headlines.AQM_REL and (side := headlines.side_of_midpoint(result)):
        note += f" {side}"
    change = points_change(headline.read(before), current)
    meaning = headlines.meaning_of(headline, result)
    return KeyFigure(headline.symbol, headline.words, percent(current), change, note, meaning)


def installer_figures(result: Result, before: Result, cost: Cost | None = None) -> list[KeyFigure]:
    """Requirements met, floor covered, faces or plates, cameras and cost, where the scene has them.

    A `cost` that is already known saves working out the quote again.
    """
    known = headlines.headlines_for(result.scene)
    figures = [_requirements(result, before)] if result.checks else []
    if headlines.COVERAGE in known:
        only_plates = _areas_for(PLATE, result.scene) and not _areas_for(FACE, result.scene)
        detail = _plates if only_plates else _faces
        figures += [paper_figure(headlines.COVERAGE, result, before), detail(result, before)]
    elif headlines.A_EOV in known:
        figures.append(paper_figure(headlines.A_EOV, result, before))
    return [*figures, _cameras(result.scene, before.scene), *_cost(result.scene, cost)]


def face_share(result: Result) -> float | None:
    """The share of the areas with a job for faces in which it is done.

    With no such area, it is the share of all the floor at a level with enough pixels to recognise.
    """
    if _areas_for(FACE, result.scene):
        return _share_done(FACE, result)
    done = whole = 0.0
    levels = result.scene.settings.quality.levels
    too_coarse = sum((level.min or 0) < RECOGNISE.density for level in levels)
    for floor in result.floors.values():
        done += floor.tally[OWN, :, too_coarse + 1 :].sum() * floor.grid.block_area
        whole += floor.tally[OWN].sum() * floor.grid.block_area
    return ratio(float(done), float(whole))


def _share_done(subject: Subject, result: Result) -> float | None:
    """The share of the areas with a job for this subject in which the job is done."""
    done = whole = 0.0
    for floor in (result.floors[area.id] for area in _areas_for(subject, result.scene)):
        done += floor.tally[SHARED:, 1].sum() * floor.grid.block_area
        whole += floor.tally[SHARED:].sum() * floor.grid.block_area
    return ratio(float(done), float(whole))


def _areas_for(subject: Subject, scene: Scene) -> list[Area]:
    return [a for a in scene.areas if (job := area_preset(a, scene)) and job.subject is subject]


def _signed(change: int) -> str:
    return f"{change:+,}".replace("-", "−") if change else ""


def _requirements(result: Result, before: Result) -> KeyFigure:
    met, was_met = (sum(check.met for check in each.checks) for each in (result, before))
    value = f"{met:,} of {len(result.checks):,}"
    meaning = "How many of the requirements of the scene and its areas are met."
    return KeyFigure("requirements", "Requirements", value, _signed(met - was_met), "met", meaning)


def _faces(result: Result, before: Result) -> KeyFigure:
    if areas := _areas_for(FACE, result.scene):
        note = f"of {counted(len(areas), 'face area')}"
        meaning = (
            "The share of the areas for recognising or identifying faces in which a camera has "
            "the pixels and the angle that the job needs."
        )
    else:
        note = "by pixels alone"
        meaning = (
            "The share of the floor at a level with enough pixels to recognise a face. To judge "
            "the angle too, give an area the job of recognising or identifying faces."
        )
    share = face_share(result)
    change = "" if before is result else points_change(face_share(before), share)
    return KeyFigure("faces", "Faces", percent(share), change, note, meaning)


def _plates(result: Result, before: Result) -> KeyFigure:
    note = f"of {counted(len(_areas_for(PLATE, result.scene)), 'plate area')}"
    meaning = (
        "The share of the areas for reading plates in which a camera has the pixels and the angle "
        "that the job needs."
    )
    share = _share_done(PLATE, result)
    change = "" if before is result else points_change(_share_done(PLATE, before), share)
    return KeyFigure("plates", "Plates", percent(share), change, note, meaning)


def _cameras(scene: Scene, before: Scene) -> KeyFigure:
    devices = devices_in_use(scene.cameras)
    change = "" if before is scene else _signed(len(devices) - len(devices_in_use(before.cameras)))
    meaning = "The cameras that are switched on. A unit with several heads counts once."
    return KeyFigure(
        "cameras", "Cameras", f"{len(devices):,}", change, "in use", meaning, judged=False
    )


def _cost(scene: Scene, known: Cost | None) -> list[KeyFigure]:
    cost = known or scene_cost(scene)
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
    return [KeyFigure("cost", "Cost", total, "", note, meaning, judged=False)]
