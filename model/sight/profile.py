"""A camera seen from the side: where its picture meets a plane along its axis."""

import math
from typing import NamedTuple

import numpy as np

from viewfield.model.geometry import Points, direction
from viewfield.model.scene import Camera, Fisheye, Frustum, Panorama
from viewfield.model.sight.field import fisheye_ring, panorama_ring

PERSON_HEIGHT = 1.75


class Stretch(NamedTuple):
    """Plan distances ahead of the camera. `near` is negative when it sees behind its own foot."""

    near: float
    far: float


def edge_rays(fov: Frustum | Panorama | Fisheye) -> tuple[complex, complex]:
    """The directions of the picture's bottom and top, as distance + height × j."""
    if isinstance(fov, Fisheye):
        return direction(-90 - fov.angle / 2), direction(-90 + fov.angle / 2)
    half = fov.vertical_angle / 2
    if isinstance(fov, Panorama):
        return direction(max(-fov.tilt - half, -90)), direction(-fov.tilt + half)
    return direction(-fov.tilt - half), direction(-fov.tilt + half)


def stretch_seen(camera: Camera, plane: float) -> Stretch | None:
    fov = camera.fov
    if isinstance(fov, Fisheye):
        near, far = fisheye_ring(fov, camera.height - plane)
        return Stretch(near or -far, far) if near < far else None
    if isinstance(fov, Panorama):
        near, far = panorama_ring(fov, camera.height - plane)
        return Stretch(near, far) if near < far else None
    if not isinstance(fov, Frustum):
        return Stretch(0.0, fov.range)
    rise, (bottom, top) = plane - camera.height, edge_rays(fov)
    near, far = -fov.range, fov.range
    # A point is in the picture when it lies above the bottom ray and below the top one.
    for ray, side in ((bottom, 1), (top, -1)):
        slope, offset = -side * ray.imag, side * ray.real * rise
        if slope > 0:
            near = max(near, -offset / slope)
        elif slope < 0:
            far = min(far, -offset / slope)
        elif offset < 0:
            return None
    return Stretch(near + 0.0, far) if near < far else None


def whole_person(camera: Camera) -> Stretch | None:
    """Where someone standing on the axis is in the picture from head to foot."""
    feet, head = stretch_seen(camera, 0), stretch_seen(camera, PERSON_HEIGHT)
    if not feet or not head:
        return None
    near, far = max(feet.near, head.near), min(feet.far, head.far)
    return Stretch(near, far) if near < far else None


def lens_depth(fov: Frustum, drop: float, ahead: float) -> float:
    """How far along the lens's axis a point lies that is `drop` below it."""
    tilt = direction(fov.tilt)
    return ahead * tilt.real + drop * tilt.imag


def side_point(fov: Frustum, drop: float, ahead: float) -> complex:
    """The picture's left side, `ahead` of the camera or where it leaves the range if sooner."""
    wide = math.tan(math.radians(fov.angle / 2))
    start, slope = wide * lens_depth(fov, drop, 0), wide * direction(fov.tilt).real
    room = fov.range**2 * (1 + slope**2) - start**2
    ahead = min(ahead, (math.sqrt(max(room, 0)) - start * slope) / (1 + slope**2))
    return complex(ahead, start + slope * ahead)


def guide_lines(camera: Camera, plane: float) -> Points:
    """Rows of start and end: round the dead zone, and from the far edge on to the range."""
    fov, seen = camera.fov, stretch_seen(camera, plane)
    lines: list[tuple[complex, complex]] = [(seen.far if seen else 0, fov.range)]
    if isinstance(fov, Frustum) and seen and seen.near > 0:
        corner = side_point(fov, camera.height - plane, seen.near)
        lines += [(0, corner), (0, corner.conjugate())]
    return np.array(lines, complex) * direction(camera.heading) + camera.point
