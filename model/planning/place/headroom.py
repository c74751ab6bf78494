"""Tilting placed cameras up, so that people keep their heads in the picture.

People are judged at 1 m, so the search cannot tell a steep view that cuts off their heads from one
that shows them whole.
"""

from collections.abc import Collection

from msgspec.structs import replace

from viewfield.model.coverage.jobs import DETECT, OBSERVE, area_preset
from viewfield.model.evaluation.evaluator import evaluate_unchecked
from viewfield.model.evaluation.night import night_failures
from viewfield.model.evaluation.result import Result
from viewfield.model.progress import no_progress
from viewfield.model.scene import Camera, Scene

# In degrees, best first: how far below level the top of a picture may point.
_DIPS = (2, 4, 6, 8)


def with_headroom(
    scene: Scene, result: Result, ids: Collection[str], time: float
) -> tuple[Scene, Result]:
    """Tilt the cameras with these ids up as far as still meets every requirement.

    `result` is the scene's at `time`. Nothing changes unless the scene meets its requirements and
    has an area for watching people, nor if a higher view could reach a private area.
    """
    if (
        not result.available
        or not any(area_preset(area, scene) in (DETECT, OBSERVE) for area in scene.areas)
        or scene.private_areas
    ):
        return scene, result

    def failures_at_night(scene: Scene, result: Result) -> set[str]:
        return {check.label for check in night_failures(scene, result, time, no_progress)}

    allowed = failures_at_night(scene, result)
    for dip in _DIPS:
        cameras = tuple(_lifted(each, dip) if each.id in ids else each for each in scene.cameras)
        if cameras == scene.cameras:
            break
        lifted = replace(scene, cameras=cameras)
        tried = evaluate_unchecked(lifted, result, time)
        if tried.available and failures_at_night(lifted, tried) <= allowed:
            return lifted, tried
    return scene, result


def _lifted(camera: Camera, dip: float) -> Camera:
    fov = camera.fov
    if not fov.can_tilt or camera.keep_aim:
        return camera
    tilt = float(round(fov.vertical_angle / 2 + dip))
    if camera.tilt_limits:
        tilt = max(tilt, camera.tilt_limits[0])
    return replace(camera, fov=replace(fov, tilt=min(tilt, fov.tilt)))
