"""Checks on the aiming methods and pan-tilt policies that users write, and on what they return."""

import math
import reprlib
from collections.abc import Callable, Collection, Mapping
from numbers import Real
from typing import Any

import numpy as np

from viewfield.model.equipment.aim_limits import tilt_span, within_pan_limits
from viewfield.model.errors import SceneError
from viewfield.model.scene import Camera

# By camera id: a heading, or a heading and a tilt, in degrees.
Aims = Mapping[str, float | tuple[float, float]]


def name_of(method: str | Callable[..., object]) -> str:
    return method if isinstance(method, str) else getattr(method, "__name__", "custom")


def checked_functions(functions: object, built_in: Collection[str], key: str) -> dict[str, Any]:
    """Check that the argument `key` is None, or maps names that are not built in to functions."""
    if functions is None:
        return {}
    if not isinstance(functions, Mapping):
        raise SceneError(f"expected functions by name, got {reprlib.repr(functions)}", key=key)
    for name, function in functions.items():
        if not isinstance(name, str) or name in built_in:
            raise SceneError(f"expected a name that is not built in, got {name!r}", key=key)
        if not callable(function):
            cause = f"expected a function, got {reprlib.repr(function)}"
            raise SceneError(cause, where=(key,), key=name)
    return dict(functions)


def checked_aims(
    aims: object, cameras: Collection[Camera], source: str
) -> dict[str, tuple[float, float | None]]:
    """Check aims against the cameras that may turn, and give each as a heading and a tilt or None.

    `source` names the function that chose them, for error messages.
    """
    if not isinstance(aims, Mapping):
        cause = f"expected a dict of headings by camera id, got {reprlib.repr(aims)}"
        raise SceneError(cause, where=(source,))
    by_id = {camera.id: camera for camera in cameras}
    checked = {}
    for id_, aim in aims.items():
        if id_ not in by_id:
            cause = f"{reprlib.repr(id_)} is not the id of a camera that it may turn"
            raise SceneError(cause, where=(source,))
        checked[id_] = _checked_aim(aim, by_id[id_], (source, f'camera "{id_}"'))
    return checked


def _checked_aim(aim: Any, camera: Camera, where: tuple[str, ...]) -> tuple[float, float | None]:
    aim = aim.tolist() if isinstance(aim, np.ndarray) else aim
    angles = aim if isinstance(aim, tuple | list) and len(aim) == 2 else [aim]
    if not all(map(_is_finite_number, angles)):
        cause = f"expected a heading or (heading, tilt) in degrees, got {reprlib.repr(aim)}"
        raise SceneError(cause, where=where)
    heading = float(angles[0])
    if not within_pan_limits(camera, heading):
        raise SceneError(f"{heading:g}° is outside its pan limits", where=where, key="heading")
    if len(angles) == 1:
        return heading, None
    if not camera.fov.can_tilt:
        raise SceneError("only a frustum can be tilted", where=where, key="tilt")
    tilt = float(angles[1])
    low, high = tilt_span(camera)
    if not low <= tilt <= high:
        raise SceneError(f"expected {low:g}° to {high:g}°, got {tilt:g}°", where=where, key="tilt")
    return heading, tilt


def _is_finite_number(value: object) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool) and math.isfinite(value)
