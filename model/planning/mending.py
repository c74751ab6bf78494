"""Mending a design's problems with as little change as can be found."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np
from msgspec.structs import replace

from viewfield.model.editing.mending import mends_for
from viewfield.model.equipment.optics import with_view_angle
from viewfield.model.evaluation.evaluator import evaluate_unchecked
from viewfield.model.evaluation.night import Review, has_night_ranges, review
from viewfield.model.formats.scene_file import validated
from viewfield.model.geometry import Motion, as_pair, wrap_degrees
from viewfield.model.planning.place.candidates import Candidate, Finder
from viewfield.model.planning.place.choice import Chooser, Part
from viewfield.model.planning.place.clock import Clock
from viewfield.model.planning.place.layout import Layout
from viewfield.model.planning.place.models import Offer
from viewfield.model.planning.place.outlook import NO_ROWS
from viewfield.model.planning.place.result import PlaceResult
from viewfield.model.planning.place.search import Search
from viewfield.model.planning.placing import PlaceOptions, place_cameras
from viewfield.model.planning.watch import UNWATCHED, StoppedError, Watch
from viewfield.model.problems.base import Problem
from viewfield.model.scene import Area, Camera, Scene
from viewfield.model.scene.devices import group_by_device
from viewfield.model.scene.items import with_items
from viewfield.model.wording import counted, listed

# Only these are mended by seeing more.
_OF_COVERAGE = "cut_off", "no_margin", "glass", "side_by_side", "blind_patch"
# In metres: how far from where it is a camera that cannot be fitted there is tried.
_STEPS_AWAY = 0, 0.3, 0.6, 1, 1.5, 2, 3, 4, 6
# So many times, part of what was changed is taken back.
_STEPS_BACK = 20


def mend_problems(
    scene: Scene,
    like: Sequence[Camera] = (),
    time_limit: float = PlaceOptions().time_limit,
    *,
    time: float = 0.0,
    watch: Watch = UNWATCHED,
) -> PlaceResult:
    """Try one small change, then moving cameras, then masks, and last of all new cameras.

    New ones are copies of `like`, or else of the scene's own. Each step is kept only if the exact
    check finds fewer problems, and no requirement lost.
    """
    clock = Clock(time_limit, watch)
    start = best = review(evaluate_unchecked(validated(scene), time=time))
    with suppress(StoppedError):
        for problem in start.open_problems:
            best = _with_one_change(best, problem, clock, masks=False)
        for problem in best.open_problems:
            with clock.part(0.3):
                best = _better(best, _with_cameras_moved(best, problem, clock))
        for problem in best.open_problems:
            best = _with_one_change(best, problem, clock, masks=True)
        if any(problem.kind in _OF_COVERAGE for problem in best.open_problems) and not clock.past(
            1
        ):
            mended = best.result.site.source
            own = like or [camera for camera in mended.cameras if camera.enabled]
            options = PlaceOptions(time_limit=max(clock.left, 0.1))
            best = _better(best, place_cameras(mended, own, options, time=time, watch=watch).scene)
    watch.progress(1.0)
    mended = best.result.site.source
    return PlaceResult(
        scene=scene if best is start else mended,
        added=tuple(camera.id for camera in mended.cameras[len(scene.cameras) :]),
        met=best.result.available is not False,
        problems=tuple(best.open_problems),
        words=_summary(start, best),
        stopped=clock.stopped,
        out_of_reach={},
    )


def _still_open(found: Review, problem: Problem) -> Problem | None:
    same = (each for each in found.open_problems if each.id == problem.id)
    return next((each for each in same if each.kind == problem.kind), None)


def _better(before: Review, scene: Scene | None) -> Review:
    if scene is None:
        return before
    after = review(evaluate_unchecked(scene, before.result, before.result.site.time))
    pairs = zip(before.result.checks, after.result.checks, strict=True)
    lost = any(was.met and not now.met for was, now in pairs)
    lost |= len(after.night_failures) > len(before.night_failures)
    # A new view into a private area is masked afterwards, or was by the placer.
    was, now = ({(p.kind, p.id) for p in found.open_problems} for found in (before, after))
    is_better = any(kind != "privacy" for kind, _ in was - now) and all(
        k == "privacy" for k, _ in now - was
    )
    return after if is_better and not lost else before


def _with_one_change(before: Review, problem: Problem, clock: Clock, masks: bool) -> Review:
    current = _still_open(before, problem)
    if not current or (masks and problem.kind != "privacy"):
        return before
    scene = before.result.site.source
    for mend in mends_for(current, before, clock.check):
        if masks or mend.scene.areas == scene.areas:
            return review(evaluate_unchecked(mend.scene, before.result, before.result.site.time))
    return before


def _with_cameras_moved(before: Review, problem: Problem, clock: Clock) -> Scene | None:
    """The scene with the cameras of one problem moved and aimed as it needs, if they can be."""
    from viewfield.model.planning.place.refining import Refiner

    scene, current = before.result.site.source, _still_open(before, problem)
    if not current or problem.kind not in (*_OF_COVERAGE, "mount"):
        return None
    ids = set(current.cameras or before.result.graded_areas[problem.id].patches)
    devices = [
        heads
        for heads in group_by_device(camera for camera in scene.cameras if camera.enabled)
        if any(head.id in ids for head in heads) and not any(h.locked or h.keep_aim for h in heads)
    ]
    if not devices:
        return None
    off = with_items(scene, [replace(head, enabled=False) for heads in devices for head in heads])
    # What is unmet anyway is no business of these cameras.
    unmet = {check.subject for check in before.result.checks if not check.met}
    off = with_items(off, [_unasked(area) for area in scene.monitored_areas if area.id in unmet])
    offer = Offer(scene, [replace(heads[0], device="") for heads in devices], False, every=True)
    rest = evaluate_unchecked(off, before.result, before.result.site.time, clock.check)
    search = Search(rest, offer, clock, has_night_ranges(scene))
    if not search.demand.parts:
        return None
    finder = Finder(search.wanted, offer, search.fitter, clock)
    chooser = Chooser(finder, None, clock, lambda *_: None)
    layout, whole = Layout(finder, chooser), Part(np.arange(len(chooser.required)), np.arange(0))
    refiner, homes = Refiner(layout, whole, clock), []
    for model, heads in enumerate(devices):
        shift = Motion(search.flat.offset_of(scene.storey_of(heads[0])))
        homes.append(tuple(head.moved(shift) for head in heads))
        if not (candidate := next(_fitted_near(homes[-1], model, finder), None)):
            return None
        refiner.add(candidate)
    if not refiner.repair(swap=False):
        # Small steps cannot cross from where nothing is gained, such as to the far side of a window.
        for model, (key, home) in enumerate(zip(refiner.own, homes, strict=True)):
            for candidate in _fitted_near(home, model, finder):
                if refiner.fault and not clock.past(1):
                    refiner.move_to(key, candidate.cameras)
        refiner.repair(swap=False)
    moved: list[Camera] = []
    for key, home, heads in zip(refiner.own, homes, devices, strict=True):
        for _ in range(_STEPS_BACK):
            ways = _ways_back(layout.units[key].candidate.cameras, home)
            if not any(refiner.move_to(key, cameras) for cameras in ways):
                break
        now = layout.units[key].candidate.cameras
        back = (replace(search.flat.put_back(camera), storey=heads[0].storey) for camera in now)
        moved += back if now != home else ()
    return with_items(scene, moved)


def _unasked(area: Area) -> Area:
    return replace(area, require=None, guarded=None)


def _fitted_near(heads: tuple[Camera, ...], model: int, finder: Finder) -> Iterator[Candidate]:
    """A device where it is, and then at places ever further off, wherever it can be fitted."""
    for step in _STEPS_AWAY:
        ways = np.exp(2j * np.pi * np.arange(12) / 12).tolist()
        points = [finder.places.nearest(heads[0].point + step * way, True) for way in ways]
        near = sorted((p for p in points if p is not None), key=lambda p: abs(p - heads[0].point))
        for point in near if step else [heads[0].point]:
            first = replace(heads[0], position=as_pair(point))
            for fitting in finder.fitter.fittings(first, False, False):
                there = {"position": first.position, "height": fitting.height}
                cameras = tuple(replace(head, **there) for head in heads)
                yield Candidate(cameras, model, fitting, NO_ROWS, {}, False, False, False)


def _ways_back(now: tuple[Camera, ...], home: tuple[Camera, ...]) -> Iterator[tuple[Camera, ...]]:
    """A device as it was; or with its place, height or aim as it was; or half way to each."""
    pairs = list(zip(now, home, strict=True))
    yield from [home] * (now != home)
    for share in (1.0, 0.5):
        for part in ("place", "height", "heading", "tilt", "zoom"):
            nearer = tuple(_towards(camera, old, part, share) for camera, old in pairs)
            yield from [nearer] * (nearer != now)


def _towards(camera: Camera, old: Camera, part: str, share: float) -> Camera:
    def between(new: float, was: float) -> float:
        return was if share == 1 else round(new + (was - new) * share, 2)

    if part == "place":
        x, y = map(between, camera.position, old.position)
        return replace(camera, position=(x, y))
    if part == "height":
        return replace(camera, height=between(camera.height, old.height))
    if part == "heading":
        turned = old.heading + wrap_degrees(camera.heading - old.heading)
        return replace(camera, heading=between(turned, old.heading))
    if part == "tilt":
        return replace(
            camera, fov=camera.fov.aimed(between(camera.fov.tilt or 0, old.fov.tilt or 0))
        )
    return with_view_angle(camera, between(camera.fov.angle, old.fov.angle))


def _summary(before: Review, after: Review) -> str:
    was, now, left = before.result.scene, after.result.scene, after.open_problems
    if not before.open_problems:
        return "There are no problems to mend."
    pairs = list(zip(was.cameras, now.cameras, strict=False))
    places = [(old.position, old.height) != (new.position, new.height) for old, new in pairs]
    masks = {
        now.items[id_].label: None
        for old, new in zip(was.areas, now.areas, strict=True)
        for id_ in new.masked[len(old.masked) :]
    }
    done = {
        "Re-aimed": [
            n.label for (o, n), moved in zip(pairs, places, strict=True) if o != n and not moved
        ],
        "Moved": [new.label for (_, new), moved in zip(pairs, places, strict=True) if moved],
        "Added": [camera.label for camera in now.cameras[len(was.cameras) :]],
        "Planned a privacy mask for": list(masks),
    }
    sentences = [f"{verb} {listed(names, 'camera')}." for verb, names in done.items() if names]
    ending = (
        f"{counted(len(left), 'problem')} left. {left[0].message}"
        if left
        else "No problem is left."
    )
    return " ".join([*sentences, ending])
