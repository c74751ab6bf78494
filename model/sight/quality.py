"""How well a camera sees a point: its quality level, and its pixels per metre."""

import math
from itertools import accumulate
from typing import cast

import numpy as np
from numpy.typing import NDArray

from viewfield.model.compiled import compiled
from viewfield.model.geometry import Floats, Points, direction
from viewfield.model.scene import Camera, Quality
from viewfield.model.sight.lookup import Lattice
from viewfield.model.sight.tolerances import NEAREST_FOCUS, SAME_DISTANCE
from viewfield.model.sight.view import View

# A grade is a level counted from the worst: 0 is not covered, and the best level is the highest.
Grades = NDArray[np.uint8]


def lens_of(camera: Camera) -> str:
    return camera.lens or camera.fov.default_lens


def focal_pixels(camera: Camera) -> float:
    """Pixels per metre at one metre from the lens."""
    angle = math.radians(camera.fov.angle)
    spread = angle if lens_of(camera) == "equidistant" else 2 * math.tan(angle / 2)
    # Looking straight down, the picture is a circle that fits the sensor's shorter side.
    return (camera.resolution[0] if camera.fov.can_turn else min(camera.resolution)) / spread


def pixel_density(camera: Camera, point: complex, plane: float) -> float:
    distance = math.hypot(abs(point - camera.point), camera.height - plane)
    return focal_pixels(camera) / max(distance, NEAREST_FOCUS)


def has_straight_bands(camera: Camera, quality: Quality) -> bool:
    """Whether levels end at a depth along the axis, and not at a distance from the camera."""
    return quality.by == "distance" and camera.fov.has_straight_end


def band_limits(camera: Camera, quality: Quality, plane: float) -> Floats:
    """The plan distance or depth at which each level ends, best first; −1 if never reached."""
    if quality.by == "distance":
        limits = [cast(float, level.reach) * camera.fov.depth for level in quality.levels]
    else:
        focal, drop = focal_pixels(camera), camera.height - plane
        slants = (focal / cast(float, level.min) for level in quality.levels)
        squares = (slant * slant - drop * drop for slant in slants)
        limits = [math.sqrt(square) if square >= 0 else -1 for square in squares]
    return np.array(list(accumulate(limits, max)), float)


def grades_if_seen(camera: Camera, quality: Quality, plane: float, points: Points) -> Grades:
    return _unobstructed_grades(camera, quality, plane, Lattice.of(points)).reshape(points.shape)


def grades(view: View, quality: Quality, points: Points) -> Grades:
    return lattice_grades(view, quality, Lattice.of(points)).reshape(points.shape)


def lattice_grades(view: View, quality: Quality, lattice: Lattice) -> Grades:
    found = _unobstructed_grades(view.camera, quality, view.plane, lattice)
    view.clear_unseen(found, lattice)
    return found


def _unobstructed_grades(
    camera: Camera, quality: Quality, plane: float, lattice: Lattice
) -> Grades:
    axis = direction(camera.heading) if has_straight_bands(camera, quality) else 0j
    return _limits_met(*lattice, camera.point, axis, band_limits(camera, quality, plane))


@compiled("c16[::1], c16[::1], c16, c16, f8[::1]")
def _limits_met(
    rows: Points, columns: Points, origin: complex, axis: complex, limits: Floats
) -> Grades:
    """Within how many limits each point of a lattice lies, by depth along `axis`, or distance if 0."""
    found, measures = np.zeros((len(rows), len(columns)), np.uint8), np.empty(len(columns))
    for row in range(len(rows)):
        start, own = rows[row], found[row]
        for n in range(min(len(columns), len(measures))):
            offset = start + columns[n] - origin
            x, y = offset.real, offset.imag
            measures[n] = x * axis.real + y * axis.imag if axis else math.sqrt(x * x + y * y)
        for limit in limits:
            for n in range(min(len(own), len(measures))):
                own[n] += measures[n] <= limit * (1 + SAME_DISTANCE)
    return found


def grade_of(level: str | None, quality: Quality) -> int:
    """The grade of a named level; with no name, of the last."""
    names = [level.name for level in quality.levels]
    return 1 if level is None else len(names) - names.index(level)


def grade_weights(quality: Quality) -> Floats:
    return np.array([0, *(level.weight for level in reversed(quality.levels))], float)
