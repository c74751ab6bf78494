"""The ray through each pixel of a camera's picture, in the camera's own frame."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from viewfield.model.geometry import Flags, Floats, Indices
from viewfield.model.scene import Camera, Fisheye, Frustum, Panorama
from viewfield.model.scene.field_of_view import tan_half

Pixels = NDArray[np.floating]
_WIDEST_FLAT = 120
# Where a camera with no tilt looks: waist height, at this share of its reach.
_AIM_HEIGHT, _AIM_REACH = 1.0, 0.7
# Half the height of a landscape picture at unit depth, at most.
_TALLEST = 1.2
_MOST_SKY = 0.2
_MOST_BEARINGS = 6000
_STEEPEST_SLOPE = 1e12
# Degrees below the horizon. A panorama is drawn on a cylinder, which never reaches the vertical.
_STEEPEST_BAND = 75


class Lens(NamedTuple):
    """Half the picture's width and height at unit depth, in radians across a panorama.

    `shift` slides the picture up without tilting it, so that its sides stay those of a sector.
    A `fisheye` looks straight down, with its heading at the top; its half sizes are in radians.
    """

    wide: float
    tall: float
    tilt: float = 0.0
    shift: float = 0.0
    panorama: bool = False
    fisheye: bool = False

    @property
    def aspect(self) -> float:
        return self.wide / self.tall


class Rays(NamedTuple):
    """Pixels are indexed [x, y]. Each takes the nearest of the `bearings`, which ascend.

    `slope` is the rise for each metre on the plan. Pixels in the corners of a fisheye's picture
    are `blank`. `order` holds the flat indices of the pixels by bearing and then by slope, and
    `keys` their `sort_key` in that order.
    """

    bearings: Floats
    bearing: Indices
    ahead: Pixels
    left: Pixels
    slope: Pixels
    blank: Flags
    order: Indices
    keys: Floats


def lens_for(camera: Camera) -> Lens:
    fov, half = camera.fov, math.radians(camera.fov.angle / 2)
    match fov:
        case Fisheye():
            return Lens(half, half, fisheye=True)
        case Frustum():
            return Lens(math.tan(half), tan_half(fov.vertical_angle), math.radians(fov.tilt))
        case Panorama():
            edges = (fov.tilt - fov.vertical_angle / 2, fov.tilt + fov.vertical_angle / 2)
            steepest = max(_STEEPEST_BAND, (edges[0] + 90) / 2)
            top, bottom = (-math.tan(math.radians(min(edge, steepest))) for edge in edges)
            return Lens(half, max(top - bottom, 0.1) / 2, 0.0, (top + bottom) / 2, True)
    panorama = fov.angle > _WIDEST_FLAT
    wide = half if panorama else math.tan(half)
    shape = camera.resolution[1] / camera.resolution[0]
    tall = min(wide * shape, _TALLEST * max(shape, 1))
    aim = (_AIM_HEIGHT - camera.height) / (_AIM_REACH * fov.depth)
    # A camera that is itself at waist height or below has no reason to look down.
    shift = min(aim, (2 * _MOST_SKY - 1) * tall) if aim < 0 else 0.0
    return Lens(wide, tall, 0.0, shift, panorama)


def project(lens: Lens, points: Floats, size: tuple[int, int]) -> Floats:
    """Where points (ahead, left, up) of the lens land, as homogeneous pixels (x·w, y·w, w).

    w is the depth along the axis of a flat picture, and the distance in a round or a wide one.
    """
    ahead, left, rise = np.moveaxis(points, -1, 0)
    if lens.fisheye or lens.panorama:
        depth, plan = np.linalg.norm(points, axis=-1), np.maximum(np.hypot(ahead, left), 1e-9)
        if lens.fisheye:
            spread = np.arctan2(plan, -rise) / plan * depth
            across, up = left * spread, ahead * spread
        else:
            across, up = np.arctan2(left, ahead) * depth, rise / plan * depth
    else:
        cos, sin = math.cos(lens.tilt), math.sin(lens.tilt)
        depth, across, up = ahead * cos - rise * sin, left, ahead * sin + rise * cos
    x = (depth - across / lens.wide) * size[0] / 2
    y = (depth - (up - lens.shift * depth) / lens.tall) * size[1] / 2
    return np.stack([x, y, depth], axis=-1)


def plan_distance(lens: Lens, depth: Pixels, ahead: Pixels, slope: Pixels) -> Pixels:
    """The distance on the plan of what lies at the depth w of `project` along some rays."""
    if lens.fisheye or lens.panorama:
        return depth / np.hypot(1, slope)
    return depth / (ahead * math.cos(lens.tilt) - slope * math.sin(lens.tilt))


def sort_key(bearing: Indices, slope: Floats) -> Floats:
    """One number that sorts by bearing, and then by slope, which may be infinite."""
    slope = slope.clip(-_STEEPEST_SLOPE, _STEEPEST_SLOPE)
    return np.asarray(4.0 * bearing + slope / (1 + np.abs(slope)), float)


@lru_cache(maxsize=2)
def rays_of(lens: Lens, width: int, height: int) -> Rays:
    across = (1 - (2 * np.arange(width)[:, None] + 1) / width) * lens.wide
    up = (1 - (2 * np.arange(height) + 1) / height) * lens.tall + lens.shift
    if not (lens.fisheye or lens.tilt):
        return _level_rays(lens, across, up)
    cos, sin = math.cos(lens.tilt), math.sin(lens.tilt)
    forward = up if lens.fisheye else cos + up * sin
    plan = np.maximum(np.sqrt(forward**2 + across**2), 1e-9)
    if lens.fisheye:
        blank, slope = plan > lens.wide, -1 / np.tan(plan.clip(1e-6, lens.wide))
    else:
        blank, slope = np.zeros(plan.shape, bool), (up * cos - sin) / plan
    angle = np.arctan2(across, forward)
    pixel = 2 * (1 if lens.fisheye else lens.wide) / width
    half = max(float(np.abs(angle).max()), 1e-9)
    count = int(min(max(3 * half / pixel, 2 * width), _MOST_BEARINGS))
    step = 2 * half / count
    bearing = np.minimum(((angle + half) / step).astype(np.intp), count - 1)
    ahead, left, rise = (each.astype(np.float32) for each in (forward / plan, across / plan, slope))
    bearings = np.linspace(step / 2 - half, half - step / 2, count, dtype=np.float64)
    keys = sort_key(bearing, slope)
    order = keys.argsort(axis=None)
    return Rays(bearings, bearing, ahead, left, rise, blank, order, keys.take(order))


def _level_rays(lens: Lens, across: Floats, up: Floats) -> Rays:
    """With no tilt each column has one bearing, and the pixels are already in reverse order."""
    angle = across if lens.panorama else np.arctan(across)
    slope = up * (np.ones_like(angle) if lens.panorama else np.cos(angle))
    bearing = np.arange(len(angle))[::-1, None]
    ahead, left = (
        each.astype(np.float32).repeat(len(up), 1) for each in (np.cos(angle), np.sin(angle))
    )
    return Rays(
        angle[::-1, 0].copy(),
        np.broadcast_to(bearing, slope.shape),
        ahead,
        left,
        slope.astype(np.float32),
        np.zeros(slope.shape, bool),
        np.arange(slope.size)[::-1],
        sort_key(bearing[::-1], slope[::-1, ::-1]).ravel(),
    )
