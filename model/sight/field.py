"""A field of view on a horizontal plane, with nothing in the way, in the camera's own frame."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from viewfield.model.geometry import Box, Floats, Points, direction
from viewfield.model.scene.values import Camera, FieldOfView, Frustum, Triangle
from viewfield.model.sight import curves
from viewfield.model.sight.curves import ENDS, OPAQUE
from viewfield.model.sight.sweep import sweep, unwrapped

# A face that passes this near the camera's foot limits direction, not distance.
_AT_FOOT = 1e-7


class Field(NamedTuple):
    """`shadows` counts the limits that the camera's own foot is outside of."""

    curves: Floats
    shadows: int
    first: float
    last: float
    hull: Points


def field_of(camera: Camera, plane: float) -> Field:
    return _field(camera.fov, camera.height - plane if isinstance(camera.fov, Frustum) else 0.0)


def reach_box(camera: Camera, plane: float) -> Box:
    """A box around everything that can matter to what the camera sees on the plane."""
    hull = field_of(camera, plane).hull * direction(camera.heading) + camera.point
    return Box.around(hull).grown(1e-5)


def depth_of(fov: FieldOfView) -> float:
    """How far the field reaches along its axis."""
    if isinstance(fov, Triangle):
        return fov.range * math.cos(math.radians(fov.angle / 2))
    return fov.range


@lru_cache(maxsize=8192)
def _field(fov: FieldOfView, drop: float) -> Field:
    half = math.radians(fov.angle / 2)
    if isinstance(fov, Triangle):
        corners = fov.range * np.exp([-1j * half, 1j * half])
        far_edge = curves.of_line(1, depth_of(fov), OPAQUE)
        return Field(far_edge, 0, -half, half, np.append(corners, 0))
    rim = curves.of_circle(0j, fov.range, False, OPAQUE)
    if isinstance(fov, Frustum):
        return _frustum_field(fov, drop, rim)
    return Field(rim, 0, -half, half, _fan(fov.range, half))


def _fan(radius: float, half: float) -> Points:
    """A polygon that encloses a sector."""
    steps = 16
    outside = radius / math.cos(half / steps)
    return np.append(outside * np.exp(1j * np.linspace(-half, half, steps + 1)), 0)


def _frustum_field(fov: Frustum, drop: float, rim: Floats) -> Field:
    tilt = direction(fov.tilt)
    wide, tall = (math.tan(math.radians(angle / 2)) for angle in (fov.angle, fov.vertical_angle))
    # Linear forms (x, y, constant) of a point on the plane, along the lens's three axes.
    depth = np.array([tilt.real, 0, drop * tilt.imag])
    up = np.array([tilt.imag, 0, -drop * tilt.real])
    left = np.array([0, 1, 0])
    faces = [left - wide * depth, -left - wide * depth, up - tall * depth, -up - tall * depth]
    limits, shadows = [rim], 0
    for x, y, constant in faces:
        normal = complex(x, y)
        shadows += constant > _AT_FOOT
        if abs(normal) < 1e-12:
            continue  # A level face never meets the plane.
        if abs(constant) <= _AT_FOOT:
            limits.append(curves.of_half_turn(normal))
        else:
            limits.append(curves.of_line(normal, -constant, ENDS if constant > 0 else OPAQUE))
    table = unwrapped(np.concatenate(limits, axis=1))
    cells = sweep(np.append(table, curves.of_eye(shadows), 1), -np.pi, np.pi, fov.range)
    # Every limit is convex, so a cell's far curve is farthest at one of its ends.
    ends = np.array([cells.first, cells.last])
    far = 1 / np.maximum(curves.nearness(cells.far, np.cos(ends), np.sin(ends)), 1 / fov.range)
    real = far.max(axis=0, initial=0) > 1e-6
    half = float(np.abs(ends[:, real]).max(initial=0))
    return Field(table, shadows, -half, half, _fan(float(far.max(initial=0)), half))
