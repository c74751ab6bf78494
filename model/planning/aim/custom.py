"""Runs an aiming method that a user wrote."""

from collections.abc import Callable

import numpy as np
from msgspec.structs import replace

from viewfield.model.editing.cameras.aim import moved_off_wall
from viewfield.model.equipment.checked_aims import Aims, checked_aims
from viewfield.model.evaluation.evaluator import evaluate_unchecked
from viewfield.model.evaluation.result import Result
from viewfield.model.geometry import round_off, wrap_degrees
from viewfield.model.planning.aim.options import objective_value
from viewfield.model.planning.aim.search import Search
from viewfield.model.scene import Camera, Scene

# Takes the scene, the cameras to aim, a function that scores aims, and a seeded generator.
AimingMethod = Callable[
    [Scene, tuple[Camera, ...], Callable[[Aims], float], np.random.Generator], Aims
]


def turned(search: Search, camera: Camera, heading: float, tilt: float | None = None) -> Camera:
    fov = camera.fov.aimed(tilt)
    if fov == camera.fov and wrap_degrees(heading - camera.heading) == 0:
        return camera
    # As in the built-in methods, a camera that turns is moved just clear of its wall.
    clear = moved_off_wall(camera, search.start.site)
    return replace(clear, heading=round_off(wrap_degrees(heading)), fov=fov)


def run_custom(search: Search, method: AimingMethod, name: str, seed: int) -> None:
    """Make the method's aims the result of the search, even if they are worse than the start."""
    scene, latest = search.start.scene, search.start

    def evaluate(aims: Aims) -> Result:
        nonlocal latest
        search.tick(0)
        checked = checked_aims(aims, search.free, f'method "{name}"')
        cameras = tuple(
            turned(search, c, *checked[c.id]) if c.id in checked else c for c in scene.cameras
        )
        latest = evaluate_unchecked(replace(scene, cameras=cameras), latest)
        return latest

    def score(aims: Aims) -> float:
        return objective_value(evaluate(aims), search.objective) or 0.0

    search.result = evaluate(method(scene, tuple(search.free), score, np.random.default_rng(seed)))
    search.figure = objective_value(search.result, search.objective) or 0.0
    search.passes = 1
