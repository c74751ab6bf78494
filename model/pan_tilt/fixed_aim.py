"""Finds the fixed aim for each camera that misses the fewest people."""

from collections.abc import Sequence

import numpy as np
from msgspec.structs import replace

from viewfield.model.geometry import Indices, round_off, wrap_degrees
from viewfield.model.pan_tilt.forecast import Forecast
from viewfield.model.pan_tilt.heads import swings
from viewfield.model.pan_tilt.setup import Setup
from viewfield.model.pan_tilt.solvers import PoseChances, solve_fast
from viewfield.model.progress import Progress, no_progress, part_of
from viewfield.model.scene import Scene

# The search runs once and not at every step, so it can afford many random starts.
_STARTS = 64


def best_fixed_aim(scene: Scene, progress: Progress = no_progress) -> Scene:
    """The scene with its cameras turned to the fixed aims that miss the fewest people.

    It turns the motorised cameras, or all if none is motorised, but never one with `keep_aim`.
    """
    has_motors = any(map(swings, scene.cameras))
    setup = Setup(
        scene,
        lambda camera: (camera.motorised or not has_motors) and not camera.keep_aim,
        part_of(progress, 0, 3),
    )
    forecast = Forecast(setup, varied=True, progress=part_of(progress, 1, 3))
    poses = best_poses(
        forecast, [np.arange(len(head)) for head in setup.heads], part_of(progress, 2, 3)
    )
    aimed = {}
    for head, pose in zip(setup.heads, poses.tolist(), strict=True):
        heading, tilt = head.aim_of(pose)
        if (heading, tilt) != (head.camera.heading, head.tilt):
            aimed[head.camera.id] = head.aimed(round_off(wrap_degrees(heading)), tilt)
    return replace(scene, cameras=setup.cameras_with(aimed))


def best_poses(forecast: Forecast, allowed: Sequence[Indices], progress: Progress) -> Indices:
    """Choose one of the `allowed` poses for each head, to be held for the whole run.

    This solves Eq. 3 with a typical person's whole walk in place of a cell.
    """
    choices = []
    for number, (indices, chance) in enumerate(forecast.reaches):
        people, first_segments = np.unique(forecast.crowd.person[indices], return_index=True)
        escapes = []
        for pose in allowed[number].tolist():
            progress(number / len(allowed))
            escapes.append(
                np.multiply.reduceat(1 - chance * forecast.in_view(number, pose), first_segments)
            )
        choices.append(PoseChances(allowed[number], people, 1 - np.array(escapes)))
    as_drawn = np.zeros(len(choices), np.intp)
    picks = solve_fast(choices, forecast.rates, as_drawn, _STARTS, lambda: progress(1))
    return np.array([poses[pick] for poses, pick in zip(allowed, picks, strict=True)], np.intp)
