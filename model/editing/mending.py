"""Accepting a problem, and finding the one change that would mend it."""

from collections.abc import Iterator
from typing import NamedTuple

from msgspec.structs import replace

from viewfield.model.building.mounts import BELOW_CEILING
from viewfield.model.coverage.jobs import PLATE, subject_of
from viewfield.model.coverage.site import Site
from viewfield.model.editing.cameras.aim import with_heading
from viewfield.model.equipment.aim_limits import tilt_span, within_pan_limits
from viewfield.model.equipment.optics import with_view_angle
from viewfield.model.evaluation.evaluator import evaluate_unchecked
from viewfield.model.evaluation.night import Review, review, with_night
from viewfield.model.evaluation.result import Result
from viewfield.model.geometry import angle_of
from viewfield.model.problems.base import Problem
from viewfield.model.progress import Progress, no_progress
from viewfield.model.scene import Accepted, Area, Camera, Requirements, Scene
from viewfield.model.scene.items import with_items
from viewfield.model.scene.storeys import storey_around

# The most degrees by which a mend changes a camera, and how many cameras are tried.
_MOST_DEGREES, _MOST_CAMERAS = 30, 3


class Mend(NamedTuple):
    label: str
    scene: Scene


def with_accepted(scene: Scene, problem: Problem, reason: str | None) -> Scene:
    """Accept a problem for a reason, or with None, open it again."""
    kept = [each for each in scene.accepted if (each.kind, each.id) != (problem.kind, problem.id)]
    if reason is not None:
        own = Accepted(kind=problem.kind, id=problem.id, cameras=problem.cameras, reason=reason)
        kept.append(own)
    return replace(scene, accepted=tuple(kept))


def mends_for(problem: Problem, before: Review, progress: Progress = no_progress) -> list[Mend]:
    """The smallest change to one camera that ends a problem and harms nothing, and any mask."""
    scene, mends = before.result.site.source, []
    item = scene.items[problem.id]
    own = storey_around(with_night(scene, True) if problem.evidence.night else scene, item)
    # A change is first tried on the one area, which is far quicker.
    areas = (item,) if isinstance(item, Area) else ()
    own, trial = replace(own, areas=areas, requirements=Requirements()), None
    for label, cameras in _changes(problem, before.result.on(scene.storey_of(item))):
        progress(0)
        trial = evaluate_unchecked(with_items(own, cameras), trial, before.result.site.time)
        if trial.available is False or any(each.id == item.id for each in trial.problems):
            continue
        if _does_no_harm(changed := with_items(scene, cameras), problem, before, progress):
            mends.append(Mend(label, changed))
            break
    if problem.kind == "privacy" and isinstance(item, Area):
        masked = with_items(scene, [replace(item, masked=(*item.masked, *problem.cameras))])
        mends.append(Mend("Plan a mask" if len(problem.cameras) == 1 else "Plan masks", masked))
    return mends


def _changes(problem: Problem, storey: Result) -> Iterator[tuple[str, list[Camera]]]:
    """Changes that might help, the smallest first, each with its words."""
    scene, spot = storey.scene, problem.evidence.spot or 0j
    involved = [storey.sightings[id_].camera for id_ in problem.cameras]
    if problem.kind == "mount" and (ceiling := scene.ceiling_of(scene.first_storey)):
        height = round(ceiling - BELOW_CEILING, 3)
        if 0 < height < involved[0].height and not any(camera.locked for camera in involved):
            lowered = [replace(camera, height=height) for camera in involved]
            yield f"Lower it to {scene.units.length(height)}", lowered
    if problem.kind == "blind_patch":
        seeing = (storey.sightings[id_].camera for id_ in storey.graded_areas[problem.id].patches)
        involved = sorted(seeing, key=lambda camera: abs(camera.point - spot))
    elif problem.kind not in ("cut_off", "no_margin", "privacy"):
        return
    free = [camera for camera in involved if not (camera.keep_aim or camera.locked)]
    for degrees in range(1, _MOST_DEGREES + 1):
        for camera in free[:_MOST_CAMERAS]:
            yield from ((words, [new]) for words, new in _aims(camera, degrees, storey.site))


def _aims(camera: Camera, degrees: int, site: Site) -> Iterator[tuple[str, Camera]]:
    fov, name, (least, most) = camera.fov, camera.label, tilt_span(camera)
    for way, by in (("up", -degrees), ("down", degrees)):
        if fov.can_tilt and least <= fov.tilt + by <= most:
            yield f"Tilt {name} {way} {degrees}°", replace(camera, fov=fov.aimed(fov.tilt + by))
    for way, by in (("left", degrees), ("right", -degrees)):
        if fov.can_turn and within_pan_limits(camera, camera.heading + by):
            yield f"Turn {name} {way} {degrees}°", with_heading(camera, camera.heading + by, site)
    for way, angle in (("out", fov.angle + degrees), ("in", fov.angle - degrees)):
        if camera.zoom_limits and camera.zoom_limits[0] <= angle <= camera.zoom_limits[1]:
            yield f"Zoom {name} {way} to {angle:.0f}°", with_view_angle(camera, angle)


def _does_no_harm(scene: Scene, problem: Problem, before: Review, progress: Progress) -> bool:
    """Whether a problem is gone from a changed scene, with no new one and no requirement lost."""
    result = evaluate_unchecked(scene, before.result, before.result.site.time, progress)
    if any(
        was.met and not now.met
        for was, now in zip(before.result.checks, result.checks, strict=True)
    ):
        return False
    after = review(result, progress)
    was, now = ({(p.kind, p.id) for p in r.open_problems} for r in (before, after))
    no_darker = len(after.night_failures) <= len(before.night_failures)
    return no_darker and now <= was - {(problem.kind, problem.id)}


class Witness(NamedTuple):
    """A camera whose own picture of `result` shows a problem, with `people` standing in it."""

    result: Result
    camera: Camera
    people: list[complex]


def witness_of(problem: Problem, result: Result) -> Witness | None:
    item, spot = result.scene.items[problem.id], problem.evidence.spot
    if problem.kind not in ("cut_off", "no_margin", "privacy") or spot is None:
        return None
    assert isinstance(item, Area)
    storey = result.on(result.scene.storey_of(item))
    camera, scene = storey.sightings[problem.cameras[0]].camera, storey.scene
    if problem.kind != "privacy":
        return Witness(storey, camera, [] if subject_of(item, scene) is PLATE else [spot])
    offset = spot - camera.point
    fov = replace(camera.fov, range=max(camera.fov.range, 1.2 * abs(offset)))
    if camera.motorised:
        dip = angle_of(complex(abs(offset), camera.height - scene.plane_of(item)))
        camera, fov = replace(camera, heading=angle_of(offset)), fov.aimed(max(dip, 0))
    camera, settings = (
        replace(camera, fov=fov),
        replace(scene.settings, night=False, doors_open=True),
    )
    worst = replace(scene, settings=settings, targets=(), cameras=(camera,), areas=(item,))
    return Witness(evaluate_unchecked(worst), camera, [spot])
