"""A field of view on a horizontal plane, with nothing in the way, in the camera's own frame."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from viewfield.model.geometry import Box, Points, direction
from viewfield.model.scene import Camera, FieldOfView, Fisheye, Frustum, Panorama, Sector, Triangle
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
    return 0.0 if camera.fov.ignores_height else camera.height - plane


def reach_box(camera: Camera, plane: float) -> Box:
    """A box around everything that can matter to what the camera sees on the plane."""
    left, bottom, right, top = _hull_box(camera.fov, _drop(camera, plane), camera.heading)
    x, y = camera.position
    return Box(left + x, bottom + y, right + x, top + y).grown(SEARCH_MARGIN)


@lru_cache(maxsize=8192)
def _hull_box(fov: FieldOfView, drop: float, heading: float) -> Box:
    return Box.around(_field(fov, drop).hull * direction(heading))


@lru_cache(maxsize=8192)
def _field(fov: FieldOfView, drop: float) -> Field:
    """`drop` is how far the plane lies below the lens."""
    half = math.radians(fov.angle / 2)
    rim = curves.of_circle(0j, fov.range, False, OPAQUE)
    match fov:
        case Triangle():
            corners = fov.range * np.exp([-1j * half, 1j * half])
            far_edge = curves.of_line(1, fov.depth, OPAQUE)
            return Field([far_edge], 0, -half, half, np.append(corners, 0))
        case Sector():
            return Field(rim, 0, -half, half, _fan(fov.range, half))
        case Frustum():
            return _frustum_field(fov, drop, rim)
        case Fisheye() | Panorama():
            return _ring_field(*fov.ring(drop), math.radians(fov.plan_angle / 2), rim)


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


def _frustum_field(fov: Frustum, drop: float, rim: list[Curve]) -> Field:
    limits, shadows = [*rim], 0
    for x, y, constant in fov.faces(drop).tolist():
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
