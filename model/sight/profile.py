"""A camera seen from the side: where its picture meets a plane along its axis."""

import numpy as np

from viewfield.model.geometry import Points, direction
from viewfield.model.scene import Camera
from viewfield.model.scene.field_of_view import Stretch

PERSON_HEIGHT = 1.75


def stretch_seen(camera: Camera, plane: float) -> Stretch | None:
    return camera.fov.stretch(camera.height - plane)


def whole_person(camera: Camera) -> Stretch | None:
    """Where someone standing on the axis is in the picture from head to foot."""
    feet, head = stretch_seen(camera, 0), stretch_seen(camera, PERSON_HEIGHT)
    if not feet or not head:
        return None
    near, far = max(feet.near, head.near), min(feet.far, head.far)
    return Stretch(near, far) if near < far else None


def guide_lines(camera: Camera, plane: float) -> Points:
    """Rows of start and end: round the dead zone, and from the far edge on to the range."""
    fov, seen = camera.fov, stretch_seen(camera, plane)
    lines: list[tuple[complex, complex]] = [(seen.far if seen else 0, fov.range)]
    if fov.can_tilt and seen and seen.near > 0:
        corner = fov.side_point(camera.height - plane, seen.near)
        lines += [(0, corner), (0, corner.conjugate())]
    return np.array(lines, complex) * direction(camera.heading) + camera.point
