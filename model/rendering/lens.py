"""The ray through each pixel of a camera's picture, in the camera's own frame."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from viewfield.model.geometry import Flags, Floats, Indices
from viewfield.model.scene import Camera, Fisheye, Frustum, Panorama
from viewfield.model.sight.field import depth_of

Pixels = NDArray[np.floating]
_WIDEST_FLAT = 120
# Where a camera with no tilt looks: waist height, at this share of its reach.
_AIM_HEIGHT, _AIM_REACH = 1.0, 0.7
# Half the height of a landscape picture at unit depth, at most.
_TALLEST = 1.2
_MOST_SKY = 0.2
_MOST_BEARINGS = 6000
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


@dataclass(frozen=True, eq=False)
class Rays:
    """Pixels are indexed [x, y]. Each takes the nearest of the evenly spaced `bearings`.

    `slope` is the rise for each metre on the plan, and `key` sorts by bearing, then by slope.
    Pixels in the corners of a fisheye's picture are `blank`.
    """

    bearings: Floats
    bearing: Indices
    ahead: Pixels
    left: Pixels
    slope: Pixels
    key: Floats
    blank: Flags

    @cached_property
    def by_key(self) -> tuple[Indices, Floats]:
        """The flat indices of the pixels in order of their keys, and those keys."""
        order = self.key.argsort(axis=None)
        return order, self.key.take(order)


def lens_for(camera: Camera) -> Lens:
    fov, half = camera.fov, math.radians(camera.fov.angle / 2)
    if isinstance(fov, Fisheye):
        return Lens(half, half, fisheye=True)
    if isinstance(fov, Frustum):
        tall = math.tan(math.radians(fov.vertical_angle / 2))
        return Lens(math.tan(half), tall, math.radians(fov.tilt))
    if isinstance(fov, Panorama):
        edges = (fov.tilt - fov.vertical_angle / 2, fov.tilt + fov.vertical_angle / 2)
        steepest = max(_STEEPEST_BAND, (edges[0] + 90) / 2)
        top, bottom = (-math.tan(math.radians(min(edge, steepest))) for edge in edges)
        return Lens(half, max(top - bottom, 0.1) / 2, 0.0, (top + bottom) / 2, True)
    panorama = fov.angle > _WIDEST_FLAT
    wide = half if panorama else math.tan(half)
    shape = camera.resolution[1] / camera.resolution[0]
    tall = min(wide * shape, _TALLEST * max(shape, 1))
    aim = (_AIM_HEIGHT - camera.height) / (_AIM_REACH * depth_of(fov))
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
    return np.asarray(4.0 * bearing + np.arctan(slope), float)


@lru_cache(maxsize=2)
def rays_of(lens: Lens, width: int, height: int) -> Rays:
    across = (1 - (2 * np.arange(width)[:, None] + 1) / width) * lens.wide
    up = (1 - (2 * np.arange(height) + 1) / height) * lens.tall + lens.shift
    if lens.fisheye:
        plan = up + 1j * across
        blank = np.abs(plan) > lens.wide
        slope = -1 / np.tan(np.abs(plan).clip(1e-6, lens.wide))
    else:
        cos, sin = math.cos(lens.tilt), math.sin(lens.tilt)
        plan = np.exp(1j * across) + 0 * up if lens.panorama else cos + up * sin + 1j * across
        blank = np.zeros(plan.shape, bool)
        slope = (up * cos - sin) / np.maximum(np.abs(plan), 1e-9)
    angle = np.angle(plan)
    pixel = 2 * (1 if lens.fisheye else lens.wide) / width
    half = max(float(np.abs(angle).max()), 1e-9)
    count = int(min(max(3 * half / pixel, 2 * width), _MOST_BEARINGS))
    step = 2 * half / count
    bearing = np.minimum(((angle + half) / step).astype(np.intp), count - 1)
    ahead, left, rise = (part.astype(np.float32) for part in (np.cos(angle), np.sin(angle), slope))
    bearings = np.linspace(step / 2 - half, half - step / 2, count, dtype=np.float64)
    return Rays(bearings, bearing, ahead, left, rise, sort_key(bearing, slope), blank)
