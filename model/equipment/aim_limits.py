"""How far a camera may be turned."""

import numpy as np

from viewfield.model.geometry import Points
from viewfield.model.scene.kinds.camera import Camera


def pan_span(camera: Camera) -> tuple[float, float]:
    """The first heading that is allowed, and how many degrees follow it anticlockwise."""
    if camera.pan_limits is None:
        return camera.heading, 360.0
    first, last = camera.pan_limits
    return first, 360.0 if last - first >= 360 else (last - first) % 360


def within_pan_limits(camera: Camera, heading: float) -> bool:
    first, span = pan_span(camera)
    return (heading - first + 1e-9) % 360 <= span + 2e-9


def tilt_span(camera: Camera) -> tuple[float, float]:
    return camera.tilt_limits or (0.0, 90.0)


def pan_arc(camera: Camera, radius: float) -> Points:
    """The outline of a wedge over the headings that are allowed."""
    first, span = pan_span(camera)
    rim = radius * np.exp(1j * np.radians(np.linspace(first, first + span, 48)))
    return np.concatenate([[0], rim, [0]]) + camera.point
