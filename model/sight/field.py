"""A field of view on a horizontal plane, with nothing in the way, in the camera's own frame."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from viewfield.model.geometry import Box, Floats, Points, direction
from viewfield.model.scene import Camera, FieldOfView, Fisheye, Frustum, Panorama, Triangle
from viewfield.model.sight import curves
from viewfield.model.sight.angular_sweep import lit_cells
from viewfield.model.sight.curves import ENDS, OPAQUE, Curve
from viewfield.model.sight.measures import flattened
from viewfield.model.sight.tolerances import (
    LEVEL_FACE,
    NEGLIGIBLE_LENGTH,
    SEARCH_MARGIN,
    THROUGH_FOOT,
)

_LOOKING_DOWN = (Frustum, Fisheye, Panorama)


class Field(NamedTuple):
    """The curves that bound a field of view, which spans the angles `first` to `last` (radians).

    `shadows` counts the bounds that the camera's own foot is outside of. `hull` holds points whose
    convex hull encloses the field and the camera.
    """

    curves: list[Curve]
    shadows: int
    first: float
    last: float
    hull: Points


def field_of(camera: Camera, plane: float) -> Field:
    return _field(camera.fov, _drop(camera, plane))


def _drop(camera: Camera, plane: float) -> float:
    """How far the plane lies below the lens, or 0 if that makes no difference to the field."""
    return camera.height - plane if isinstance(camera.fov, _LOOKING_DOWN) else 0.0


def reach_box(camera: Camera, plane: float) -> Box:
    """A box around everything that can matter to what the camera sees on the plane."""
    left, bottom, right, top = _hull_box(camera.fov, _drop(camera, plane), camera.heading)
    x, y = camera.position
    return Box(left + x, bottom + y, right + x, top + y).grown(SEARCH_MARGIN)


@lru_cache(maxsize=8192)
def _hull_box(fov: FieldOfView, drop: float, heading: float) -> Box:
    return Box.around(_field(fov, drop).hull * direction(heading))


def depth_of(fov: FieldOfView) -> float:
    """How far the field reaches along its axis."""
    if isinstance(fov, Triangle):
        return fov.range * math.cos(math.radians(fov.angle / 2))
    return fov.range


@lru_cache(maxsize=8192)
def _field(fov: FieldOfView, drop: float) -> Field:
    """`drop` is how far the plane lies below the lens."""
    half = math.radians(fov.angle / 2)
    if isinstance(fov, Triangle):
        corners = fov.range * np.exp([-1j * half, 1j * half])
        far_edge = curves.of_line(1, depth_of(fov), OPAQUE)
        return Field([far_edge], 0, -half, half, np.append(corners, 0))
    rim = curves.of_circle(0j, fov.range, False, OPAQUE)
    if isinstance(fov, Frustum):
        return _frustum_field(fov, drop, rim)
    if isinstance(fov, Fisheye):
        return _ring_field(*fisheye_ring(fov, drop), math.pi, rim)
    if isinstance(fov, Panorama):
        return _ring_field(*panorama_ring(fov, drop), half, rim)
    return Field(rim, 0, -half, half, _fan(fov.range, half))


def fisheye_ring(fov: Fisheye, drop: float) -> tuple[float, float]:
    """The plan distances between which a fisheye sees a plane `drop` below it; equal if it does not.

    Only a lens wider than 180° sees a plane above itself, and then not the part straight overhead.
    """
    edge = direction(fov.angle / 2)
    if edge.real > 0:
        return 0.0, min(max(drop, 0) * edge.imag / edge.real, fov.range)
    if drop >= 0:
        return 0.0, fov.range
    return min(drop * edge.imag / edge.real, fov.range) if edge.real else fov.range, fov.range


def panorama_ring(fov: Panorama, drop: float) -> tuple[float, float]:
    """The plan distances between which a panorama sees a plane `drop` below it; equal if it does not.

    Its picture stops at the vertical, so it never sees behind itself.
    """
    top = direction(fov.tilt - fov.vertical_angle / 2)
    bottom = direction(min(fov.tilt + fov.vertical_angle / 2, 90))
    if drop < 0:
        return min(drop * top.real / top.imag, fov.range) if top.imag < 0 else fov.range, fov.range
    far = min(drop * top.real / top.imag, fov.range) if top.imag > 0 else fov.range
    return min(drop * bottom.real / bottom.imag, far), far


def _ring_field(near: float, far: float, half: float, rim: list[Curve]) -> Field:
    """The part of a ring that lies within `half` radians of the axis."""
    if far - near < NEGLIGIBLE_LENGTH:
        return Field(rim, 1, -half, half, np.zeros(1, complex))
    bounds = curves.of_circle(0j, far, False, OPAQUE) + curves.of_circle(0j, near, False, ENDS)
    return Field(bounds, int(near > 0), -half, half, _fan(far, half))


def night_limit(camera: Camera) -> list[Curve]:
    """The circle beyond which a camera sees nothing at night. A lit view has none."""
    if camera.night_range is None:
        return []
    return curves.of_circle(0j, max(camera.night_range, NEGLIGIBLE_LENGTH), False, OPAQUE)


def _fan(radius: float, half: float) -> Points:
    """A polygon that encloses a sector."""
    steps = 16
    outside = radius / math.cos(half / steps)
    return np.append(outside * np.exp(1j * np.linspace(-half, half, steps + 1)), 0)


def frustum_faces(fov: Frustum, drop: float) -> Floats:
    """The four faces of a frustum, on a plane `drop` below the lens, as rows (a, b, c).

    A point (x, y) of the camera's own frame is inside a face where ax + by + c is at most 0.
    """
    tilt = direction(fov.tilt)
    wide, tall = (math.tan(math.radians(angle / 2)) for angle in (fov.angle, fov.vertical_angle))
    # Linear forms (x, y, constant) of a point on the plane, along the lens's three axes.
    depth = np.array([tilt.real, 0, drop * tilt.imag])
    up = np.array([tilt.imag, 0, -drop * tilt.real])
    left = np.array([0, 1, 0])
    return np.array(
        [left - wide * depth, -left - wide * depth, up - tall * depth, -up - tall * depth]
    )


def _frustum_field(fov: Frustum, drop: float, rim: list[Curve]) -> Field:
    limits, shadows = [*rim], 0
    for x, y, constant in frustum_faces(fov, drop).tolist():
        normal = complex(x, y)
        shadows += constant > THROUGH_FOOT
        if abs(normal) < LEVEL_FACE:
            continue
        if abs(constant) <= THROUGH_FOOT:
            limits.append(curves.of_shutter(normal))
        else:
            limits.append(curves.of_line(normal, -constant, ENDS if constant > 0 else OPAQUE))
    cells = lit_cells(curves.stacked([*limits, curves.of_eye(shadows)]), -np.pi, np.pi, fov.range)
    # Every limit is convex, so a far curve is farthest at one of its ends.
    ends, corners = flattened(cells, fov.range, False)
    far = np.abs(corners[:, 1:3])
    real = far.max(axis=1, initial=0) > NEGLIGIBLE_LENGTH
    half = float(np.abs(ends[real]).max(initial=0))
    return Field(limits, shadows, -half, half, _fan(float(far.max(initial=0)), half))
