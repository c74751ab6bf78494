"""The one aim for each camera that misses the fewest people."""

from collections.abc import Sequence

import numpy as np
from msgspec.structs import replace

from viewfield.model.active.forecast import Forecast
from viewfield.model.active.solvers import Choices, solve_fast
from viewfield.model.active.stage import Stage
from viewfield.model.geometry import Indices, tidy, wrapped
from viewfield.model.progress import Progress, no_progress, part_of
from viewfield.model.scene import Scene

_STARTS = 64


def best_fixed_aim(scene: Scene, progress: Progress = no_progress) -> Scene:
    """Aims the motorised cameras, or all if none is; never one that is to keep its aim."""
    motors = any(camera.motorised and camera.enabled for camera in scene.cameras)
    stage = Stage(
        scene,
        lambda camera: (camera.motorised or not motors) and not camera.keep_aim,
        part_of(progress, 0, 3),
    )
    forecast = Forecast(stage, True, part_of(progress, 1, 3))
    poses = best_poses(
        forecast, [np.arange(len(head)) for head in stage.heads], part_of(progress, 2, 3)
    )
    aimed = {}
    for head, pose in zip(stage.heads, poses.tolist(), strict=True):
        heading, tilt = head.aim_of(pose)
        if (heading, tilt) != (head.camera.heading, head.tilt):
            aimed[head.camera.id] = head.aimed(tidy(wrapped(heading)), tilt)
    return replace(scene, cameras=tuple(aimed.get(camera.id, camera) for camera in scene.cameras))


def best_poses(forecast: Forecast, allowed: Sequence[Indices], progress: Progress) -> Indices:
    """This is Eq. 3 again, with a typical person's whole walk in place of a cell."""
    choices = []
    for number, (columns, chance) in enumerate(forecast.reaches):
        people, firsts = np.unique(forecast.crowd.person[columns], return_index=True)
        escapes = []
        for pose in allowed[number].tolist():
            progress(number / len(allowed))
            escapes.append(np.multiply.reduceat(1 - chance * forecast.framed(number, pose), firsts))
        choices.append(Choices(allowed[number], people, 1 - np.array(escapes)))
    drawn = np.zeros(len(choices), np.intp)
    picks = solve_fast(choices, forecast.rates, drawn, _STARTS, lambda: progress(1))
    return np.array([poses[pick] for poses, pick in zip(allowed, picks, strict=True)], np.intp)
