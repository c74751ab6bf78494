"""The outcome of placing, in plain sentences."""

import math
from collections import Counter
from collections.abc import Collection

from viewfield.model.building.mounts import holders_in, pole_places
from viewfield.model.coverage.jobs import has_jobs
from viewfield.model.evaluation.night import Review
from viewfield.model.planning.place.demand import has_requirement
from viewfield.model.planning.place.result import PlaceResult
from viewfield.model.planning.place.search import Search
from viewfield.model.problems.base import camera_names
from viewfield.model.requirements.base import Check
from viewfield.model.scene import Camera, Scene
from viewfield.model.scene.devices import devices_in_use
from viewfield.model.wording import counted, listed, percent

STOPPED_TOO_SOON = "Stopped before any layout was found."
# Shares are shown to a tenth of a per cent, which is one part in this many.
_SHOWN_STEPS = 1000
# A share that is exactly on a step must not round down to the one below.
_ROUNDING = 1e-9
# A bound above this is as good as everything, so it is not worth stating.
_NEARLY_ALL = 0.999
# So many requirements are named in a sentence.
_MAX_NAMES = 4


def summarise(
    placed: PlaceResult, found: Review, search: Search, allowed: str, most: int | None
) -> str:
    """`allowed` is the count or the budget in words, or "" if there is none. `most` is the count."""
    scene = found.result.scene
    added = devices_in_use(scene.cameras[len(scene.cameras) - len(placed.added) :])
    sentences = [_outcome(placed, len(added), search, allowed, most)]
    if not placed.met:
        sentences += _obstacles(placed, search)
    if not has_requirement(scene):
        sentences.append("No area has a requirement, so the aim was to see all the floor.")
    sentences += _model_notes(added, *search.offer.counts)
    sentences += _fitting_notes(added, scene, set(placed.added)) + _verdict_notes(found)
    if search.finder and search.finder.untried:
        left = counted(search.finder.untried, "more mounting point")
        sentences.append(f"{left} did not fit the time or the memory.")
    if placed.stopped:
        sentences.append("Stopped early, with the best layout so far.")
    return " ".join(sentences)


def _obstacles(placed: PlaceResult, search: Search) -> list[str]:
    """Which requirements are out of reach, and what to change."""
    choice, scene = search.choice, placed.scene
    if not (choice and choice.impossible.any()):
        return []
    blocks = sum(int(flags.sum()) for flags in placed.out_of_reach.values())
    detail = f": {counted(blocks, 'block')} out of reach" if blocks else ""
    sentences = [f"The requirements cannot be met from these points{detail}."]
    parts = zip(search.demand.parts, search.wanted.reaches, strict=True)
    if worst := next((each for each in parts if choice.impossible[each[0].goal]), None):
        part, reach = worst[0], scene.units.length(worst[1], 1)
        where = "in front of it" if part.limits.facing else "within that distance"
        draw = "more mounting places" if scene.mounts else "a mounting place"
        sentences.append(
            f"For {part.area.label}, these cameras reach {reach}. Choose a model that reaches "
            f"further, draw {draw} {where}, or ask for a smaller share."
        )
    if search.finder and search.finder.untried:
        sentences.append("A longer time limit may also reach more.")
    return sentences


def _model_notes(added: list[Camera], offered: int, priced: int, tried: int) -> list[str]:
    """Which models were chosen and which were left out, if there was a choice."""
    notes = []
    if added and offered > 1:
        counts = Counter(camera.model for camera in added if camera.model)
        chosen = "; ".join(f"{n:,} × {name}" for name, n in counts.most_common())
        notes += [f"Chosen: {chosen}."] * bool(counts)
    if priced < offered:
        notes.append(f"Left out: {counted(offered - priced, 'model')} with no price.")
    if tried < priced:
        notes.append(f"The {tried} most promising of {priced:,} models were tried.")
    return notes


def _fitting_notes(added: list[Camera], scene: Scene, ids: Collection[str]) -> list[str]:
    """The poles, the masks and the low mounts that new cameras need."""
    notes, holders = [], holders_in(scene) if has_jobs(scene) and added else {}
    if on_poles := [camera for camera in added if holders.get(camera.id) == "pole"]:
        poles = counted(len(pole_places(on_poles)), "new pole")
        notes.append(f"Needs {poles}, for {camera_names(on_poles)}.")
    if areas := [area for area in scene.private_areas if set(area.masked) & set(ids)]:
        masked = [c for c in scene.cameras if c.id in ids and any(c.id in a.masked for a in areas)]
        places = listed([area.label for area in areas], "private area")
        notes.append(
            f"No layout was found that avoids {places}, so a privacy mask is planned for "
            f"{camera_names(masked)}."
        )
    if lowered := sum(camera.keep_aim for camera in added):
        notes.append(f"Mounted {counted(lowered, 'camera')} lower, for a view that is less steep.")
    return notes


def _verdict_notes(found: Review) -> list[str]:
    """What the evaluator finds unmet, now and in addition at night, and the problems."""
    unmet = [check for check in found.result.checks if not check.met]
    notes = [f"Not met: {_names(unmet)}."] if unmet else []
    if any(check.actual is None for check in unmet):
        notes.append("A requirement has nothing to measure, so it cannot be met.")
    if found.night_failures:
        advice = (
            "A longer infrared range would help"
            if has_jobs(found.result.scene)
            else "Switch to night to place cameras for that"
        )
        notes.append(f"Not met at night: {_names(found.night_failures)}. {advice}.")
    if problems := found.open_problems:
        notes.append(f"{counted(len(problems), 'problem')} left. {problems[0].message}")
    return notes


def _names(checks: list[Check]) -> str:
    more = f"; and {len(checks) - _MAX_NAMES:,} more" if len(checks) > _MAX_NAMES else ""
    return "; ".join(check.label for check in checks[:_MAX_NAMES]) + more


def _share(placed: PlaceResult) -> str:
    """The share that is met, rounded down so that nearly all never reads as all."""
    return percent(math.floor((placed.share or 0) * _SHOWN_STEPS + _ROUNDING) / _SHOWN_STEPS)


def _outcome(
    placed: PlaceResult, count: int, search: Search, allowed: str, most: int | None
) -> str:
    if not (count and search.finder):
        return "No more cameras are needed." if placed.met else "No camera was added."
    cameras, money = counted(count, "camera"), placed.scene.units.money
    aims, points = len(search.finder.candidates), len(search.finder.points)
    tried = f"Of the {counted(aims, 'aim')} tried at {counted(points, 'mounting point')}, no layout"
    if placed.price and most is None and (allowed or placed.price_bound is not None):
        cameras += f" for {money(placed.price)}"
    if count < (most or 0) and not placed.stopped:
        cameras += f" of the {most:,} allowed"
    start = f"{cameras}, giving {_share(placed)} of what is required."
    start = f"{cameras}; the requirements are met." if placed.met else start
    if placed.price and placed.price_bound:
        proved = placed.price_bound >= placed.price * (1 - _ROUNDING)
        less = "less" if proved else f"less than {money(placed.price_bound)}"
        return f"{start} {tried} costs {less}."
    if placed.bound and placed.met and count > 1:
        fewer = "fewer" if placed.bound >= count else f"fewer than {placed.bound:,}"
        return f"{start} {tried} needs {fewer}."
    best = placed.share_bound <= (placed.share or 0)
    if placed.met or not allowed or (not best and placed.share_bound > _NEARLY_ALL):
        return start
    bound = math.ceil(placed.share_bound * _SHOWN_STEPS) / _SHOWN_STEPS
    return f"{start} {tried} {allowed} gives {'more' if best else f'more than {percent(bound)}'}."
