"""The one aim for each camera that misses the fewest people."""

import numpy as np
from msgspec.structs import replace

from viewfield.model.active.forecast import Forecast
from viewfield.model.active.solvers import Choices, solve_fast
from viewfield.model.active.stage import Stage
from viewfield.model.coverage.evaluator import Progress, no_progress, part_of
from viewfield.model.geometry import Indices, tidy, wrapped
from viewfield.model.scene.values import Scene

_STARTS = 64


def best_fixed_aim(scene: Scene, progress: Progress = no_progress) -> Scene:
    """Aims the motorised cameras, or all if none is; never one that is to keep its aim."""
    motors = any(camera.motorised and camera.enabled for camera in scene.cameras)
    stage = Stage(
        scene,
        lambda camera: (camera.motorised or not motors) and not camera.keep_aim,
        part_of(progress, 0, 3),
    )
    poses = best_poses(Forecast(stage, True, part_of(progress, 1, 3)), part_of(progress, 2, 3))
    aimed = {}
    for head, pose in zip(stage.heads, poses.tolist(), strict=True):
        heading, tilt = head.aim_of(pose)
        if (heading, tilt) != (head.camera.heading, head.tilt):
            aimed[head.camera.id] = head.aimed(tidy(wrapped(heading)), tilt)
    return replace(scene, cameras=tuple(aimed.get(camera.id, camera) for camera in scene.cameras))


def best_poses(forecast: Forecast, progress: Progress) -> Indices:
    """This is Eq. 3 again, with a typical person's whole walk in place of a cell."""
    choices = []
    for (columns, chance), framed in zip(forecast.reaches, forecast.framed, strict=True):
        progress(len(choices) / len(forecast.framed))
        people, firsts = np.unique(forecast.crowd.person[columns], return_index=True)
        escapes = np.array([np.multiply.reduceat(1 - chance * row, firsts) for row in framed])
        choices.append(Choices(np.arange(len(framed)), people, 1 - escapes))
    drawn = np.zeros(len(choices), np.intp)
    return solve_fast(choices, forecast.rates, drawn, _STARTS, lambda: progress(1))
