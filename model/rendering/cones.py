"""The cone of each camera, for the overview: the rays round the edge of its picture."""

import math
from typing import NamedTuple

import numpy as np

from viewfield.model.coverage.site import Site
from viewfield.model.geometry import Box, Floats, cross, direction
from viewfield.model.rendering.lens import Lens, lens_for
from viewfield.model.scene import Camera, Target
from viewfield.model.sight.view import eye_of

# Rays along each of the four sides of a picture.
_STEPS = 8
_STEPS_ROUND = 24


class Cone(NamedTuple):
    """Rays from `apex` to `ends`, N × (x, y, z), in order round the edge of a camera's picture.

    Each stops at the floor, at an obstacle or at the cone's length. `reached` is its length as a
    share of the longest one's.
    `corners` are the indices of the rays worth drawing as lines.
    """

    apex: Floats
    ends: Floats
    reached: Floats
    corners: tuple[int, ...]


def _edge_of_picture(camera: Camera, lens: Lens) -> Floats:
    """Directions (ahead, left, up) round the picture, with a corner at each quarter of the way."""
    if lens.fisheye:
        angles, half = np.arange(4 * _STEPS) * math.tau / (4 * _STEPS), min(lens.wide, math.pi / 2)
        return np.column_stack([np.cos(angles), np.sin(angles), 0 * angles - 1 / math.tan(half)])
    steps = _STEPS_ROUND if lens.panorama else _STEPS
    square = np.array([1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j, 1 + 1j])
    edge = np.interp(np.arange(4 * steps) / steps, np.arange(5), square)
    across, up = edge.real * lens.wide, edge.imag * lens.tall + lens.shift
    cos, sin = math.cos(lens.tilt), math.sin(lens.tilt)
    plan = np.exp(1j * across) if lens.panorama else cos + up * sin + 1j * across
    slope = up * cos - sin
    if not camera.fov.has_tilt:
        # With no vertical angle it sees the floor from its foot to its range.
        far = camera.fov.depth / (1 if camera.fov.has_straight_end else np.abs(plan))
        slope = -camera.height / (far * np.maximum((edge.imag + 1) / 2, 1e-3))
    return np.column_stack([plan.real, plan.imag, slope])


def cone_of(site: Site, camera: Camera, share: float = 1) -> Cone:
    """A camera's cone, with no ray longer than a `share` of its range."""
    ahead, left, up = _edge_of_picture(camera, lens_for(camera)).T
    plan, reach = (ahead + 1j * left) * direction(camera.heading), camera.fov.range
    if site.scene.settings.night and camera.night_range is not None:
        reach = max(min(reach, camera.night_range), 1e-3)
    level = np.maximum(np.abs(plan), 1e-9)
    bearing, slope = plan / level, up / level
    distance = np.minimum(
        reach, np.where(slope < 0, camera.height / np.maximum(-slope, 1e-12), reach)
    )
    distance = np.minimum(distance, share * reach / np.hypot(1, slope))
    around = Box.around(np.append(bearing * distance, 0) + camera.point).grown(0.01)
    bodies = [body for body in site.blockers(around) if not isinstance(body, Target)]
    if bodies:
        rings = [(ring, body) for body in bodies for ring in body.shape.rings]
        eye = eye_of(camera, bodies).point
        start = np.concatenate([ring[:-1] for ring, _ in rings]) - eye
        run = np.concatenate([ring[1:] for ring, _ in rings]) - eye - start
        heights = [(body.base, np.inf if body.height is None else body.height) for _, body in rings]
        base, top = np.repeat(heights, [len(ring) - 1 for ring, _ in rings], axis=0).T
        with np.errstate(divide="ignore", invalid="ignore"):
            turn = cross(bearing[:, None], run)
            far, along = cross(start, run) / turn, cross(start, bearing[:, None]) / turn
            height = camera.height + far * slope[:, None]
        hits = (far > 0) & (along >= 0) & (along <= 1) & (height >= base) & (height <= top)
        distance = np.minimum(distance, np.where(hits, far, np.inf).min(axis=1))
    offsets = np.column_stack([bearing.real, bearing.imag, slope]) * distance[:, None]
    apex = np.array([*camera.position, camera.height])
    corners = tuple(range(0, len(ahead), len(ahead) // 4)) if camera.fov.plan_angle < 360 else ()
    lengths = np.linalg.norm(offsets, axis=1)
    return Cone(apex, apex + offsets, lengths / max(lengths.max(), 1e-9), corners)
