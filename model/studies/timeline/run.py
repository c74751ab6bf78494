"""Evaluating a scene at every instant while its targets follow their routes."""

import math

import numpy as np
from msgspec.structs import replace

from viewfield.model.errors import SceneError
from viewfield.model.evaluation.evaluator import evaluate_unchecked
from viewfield.model.evaluation.result import Result
from viewfield.model.geometry import Floats, round_step
from viewfield.model.progress import Progress, no_progress, part_of
from viewfield.model.requirements import requirements_of
from viewfield.model.scene import Fragment, Scene, Target
from viewfield.model.scene.motion import last_arrival
from viewfield.model.scene.perimeter import points_at
from viewfield.model.scene.rules import check_limit
from viewfield.model.sight.quality import pixel_density
from viewfield.model.studies.timeline.guarding import guarded_at
from viewfield.model.studies.timeline.result import FragmentTrack, TargetTrack, Timeline

MAX_INSTANTS = 100_000
MAX_READINGS = 20_000_000
_DEFAULT_INSTANTS = 300


def default_step(scene: Scene) -> float:
    """A round step that gives a few hundred instants at most."""
    return round_step(max(last_arrival(scene) / _DEFAULT_INSTANTS, 0.01))


def instants(scene: Scene, step: float) -> Floats:
    """The times to evaluate, in seconds: multiples of `step` from 0, and the last arrival."""
    if not (math.isfinite(step) and step > 0):
        raise SceneError(f"step: expected a number of seconds above 0, got {step:g}")
    end = last_arrival(scene)
    if end / step > MAX_INSTANTS:
        raise SceneError(
            f"step: {step:g} s over {end:,.1f} s makes {end / step:,.0f} instants, but the limit "
            f"is {MAX_INSTANTS:,}; use a step of {round_step(end / MAX_INSTANTS):g} s or more"
        )
    # Rounding must not add an instant just before the last arrival.
    steps = math.ceil(end / step - 1e-9)
    return np.append((np.arange(steps) * step).round(12), end)


def compute_timeline(
    scene: Scene, step: float | None = None, progress: Progress = no_progress
) -> Timeline:
    """Evaluate a valid scene every `step` seconds, until the last target arrives."""
    times = instants(scene, default_step(scene) if step is None else step)
    figure_count = sum(2 + len(target.fragments) for target in scene.targets)
    check_limit(
        "readings, one for each instant and figure", figure_count * len(times), MAX_READINGS
    )
    study = Timeline(
        scene,
        times,
        [],
        [],
        [],
        {target.id: _empty_track(target, len(times)) for target in scene.targets},
    )
    unguarded = replace(scene, areas=tuple(replace(area, guarded=None) for area in scene.areas))
    reduced, result = _without_unjudged_areas(unguarded), None
    for number, time in enumerate(times.tolist()):
        progress(number / len(times))
        result = evaluate_unchecked(reduced, result, time, part_of(progress, number, len(times)))
        _record(study, number, result)
    if scene.guarded_areas:
        held = guarded_at(scene, times.tolist(), lambda _: progress(1))
        pairs = zip(study.available, held, strict=True)
        study.available[:] = [met is not False and is_held for met, is_held in pairs]
    return study


def _without_unjudged_areas(scene: Scene) -> Scene:
    """Drop the areas that no requirement is about: they cost time and change nothing here."""
    judged = {area.id for requirement in requirements_of(scene) for area in requirement.areas}
    return replace(scene, areas=tuple(area for area in scene.areas if area.id in judged))


def _empty_track(target: Target, count: int) -> TargetTrack:
    fragments = {part.id: FragmentTrack(np.zeros(count), {}) for part in target.fragments}
    return TargetTrack(np.zeros(count), np.zeros(count), fragments)


def _record(study: Timeline, number: int, result: Result) -> None:
    study.etv.append(result.etv)
    study.lowest_etv.append(result.lowest_etv)
    study.available.append(result.available)
    for target in result.scene.targets:
        target_result, track = result.targets[target.id], study.targets[target.id]
        track.eov[number], track.a_eov[number] = target_result.eov, target_result.a_eov
        for fragment in target.fragments:
            part, seen = track.fragments[fragment.id], target_result.fragments[fragment.id]
            part.seen[number] = seen.seen
            for id_, cause in result.reading_faults(target, fragment).items():
                part.faults.setdefault(id_, np.zeros(len(study.times), np.intp))[number] = cause
            for id_ in seen.cameras:
                densities = part.densities.setdefault(id_, np.zeros(len(study.times)))
                camera, plane = result.sightings[id_].camera, result.scene.plane_of(target)
                densities[number] = pixel_density(
                    camera, _fragment_midpoint(target, fragment), plane
                )


def _fragment_midpoint(target: Target, fragment: Fragment) -> complex:
    end = fragment.end + (fragment.end < fragment.start)
    return complex(points_at(target.shape, np.array([(fragment.start + end) / 2 % 1]))[0])
