"""A camera's pan-tilt head: its poses, and what it detects in each (the Active paper's §3.3.2)."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from viewfield.model.coverage.site import Site
from viewfield.model.editing.cameras.aim import moved_off_wall
from viewfield.model.equipment.aim_limits import pan_span, tilt_span, within_pan_limits
from viewfield.model.geometry import Flags, Floats, Indices, Points, wrap_degrees
from viewfield.model.pan_tilt.detection import chance_if_seen
from viewfield.model.scene import Camera, FieldOfView, Sector
from viewfield.model.sight.field import field_of
from viewfield.model.sight.view import View

# Poses are a quarter of the lens's angle apart, within these limits in degrees.
_STEPS_ACROSS_LENS = 4
_COARSEST_STEP, _FINEST_PAN_STEP, _FINEST_TILT_STEP = 5.0, 1.0, 2.0
# Rounding to these decimals removes the error of dividing a span into steps.
_ANGLE_DECIMALS = 9
# Degrees. A pose this near the aim as drawn would only repeat it.
_SAME_ANGLE = 1e-6
# Radians. It keeps points on the edge of the picture through the quick test by angle.
_EDGE_MARGIN = 1e-6


class Aim(NamedTuple):
    """A heading and a tilt, in degrees."""

    heading: float
    tilt: float


class Reach(NamedTuple):
    """The indices of the points that a camera could detect by turning, and its chance at each."""

    indices: Indices
    chance: Floats


def swings(camera: Camera) -> bool:
    """Whether a camera pans in a simulation. A fisheye looks straight down, motor or none."""
    return camera.motorised and camera.enabled and camera.fov.can_turn


class Head:
    """A camera with every pose that it may take: each of its `headings` at each of its `tilts`.

    A pose is the index `tilt * len(headings) + heading`. Pose 0 is the aim as drawn, or the nearest
    within limits. A head that cannot turn has only that pose, and a fisheye never turns.

    Walls hide the same points however it turns. So `reach` tests the walls once, all round, and the
    other methods test only the field of view.
    """

    def __init__(self, camera: Camera, site: Site, can_turn: bool) -> None:
        self.plane = site.scene.settings.view_height
        self.can_turn = can_turn = can_turn and camera.fov.can_turn
        self.camera = camera = moved_off_wall(camera, site) if can_turn else camera
        self._all_round_view = site.view(
            replace(camera, fov=Sector(360, camera.fov.range)), self.plane
        )
        self.tilt = camera.fov.tilt if camera.fov.can_tilt else 0.0
        self.headings = _headings(camera) if can_turn else np.array([camera.heading])
        self.tilts = _tilts(camera) if can_turn else np.array([self.tilt])
        # Multiplying an offset by one of these turns it into the frame of that heading.
        self._to_camera_frame = np.exp(-1j * np.radians(self.headings))
        fovs = [self.aimed(0, tilt).fov for tilt in self.tilts.tolist()]
        self._view_by_tilt = [_unobstructed_view(fov, camera.height, self.plane) for fov in fovs]

    def __len__(self) -> int:
        return len(self.headings) * len(self.tilts)

    def aim_of(self, pose: int) -> Aim:
        tilt, heading = divmod(pose, len(self.headings))
        return Aim(float(self.headings[heading]), float(self.tilts[tilt]))

    def nearest_pose(self, heading: float, tilt: float) -> int:
        turns = np.abs((self.headings - heading + 180) % 360 - 180)
        return int(np.abs(self.tilts - tilt).argmin() * len(self.headings) + turns.argmin())

    def aimed(self, heading: float, tilt: float) -> Camera:
        return replace(self.camera, heading=heading, fov=self.camera.fov.aimed(tilt))

    def between(self, before: Aim, after: Aim, share: float) -> Camera:
        """The camera a `share` of the way between two aims, turning only through allowed headings."""
        first, span = pan_span(self.camera)
        turn = wrap_degrees(after.heading - before.heading)
        if span < 360:
            middle = first + span / 2
            turn = wrap_degrees(after.heading - middle) - wrap_degrees(before.heading - middle)
        return self.aimed(
            before.heading + turn * share, before.tilt + (after.tilt - before.tilt) * share
        )

    def reach(self, points: Points) -> Reach:
        chance = chance_if_seen(self.camera, points)
        indices = chance.nonzero()[0]
        indices = indices[self._all_round_view.sees(points[indices])]
        return Reach(indices, chance[indices])

    def in_view(self, points: Points, poses: Indices) -> Flags:
        """Flag each point that is in the picture in its own pose. Both arrays have shape (N,)."""
        tilts, headings = np.divmod(poses, len(self.headings))
        offsets = (points - self.camera.point) * self._to_camera_frame[headings]
        in_view = np.zeros(len(points), bool)
        for tilt in np.unique(tilts).tolist():
            in_view[tilts == tilt] = self._view_by_tilt[tilt].sees(offsets[tilts == tilt])
        return in_view

    def in_view_of_pose(self, pose: int, points: Points) -> Flags:
        """Flag the points that are in the picture in one pose."""
        tilt, heading = divmod(pose, len(self.headings))
        return self._view_by_tilt[tilt].sees(
            (points - self.camera.point) * self._to_camera_frame[heading]
        )

    def in_view_by_pose(self, points: Points) -> Flags:
        """Flag the points that are in the picture in every pose, with shape (poses, points)."""
        offsets = self._to_camera_frame[:, None] * (points - self.camera.point)
        off_axis = np.abs(np.angle(offsets))
        in_view = np.zeros((len(self.tilts), *offsets.shape), bool)
        for rows, view in zip(in_view, self._view_by_tilt, strict=True):
            ahead = off_axis <= field_of(view.camera, self.plane).last + _EDGE_MARGIN
            rows[ahead] = view.sees(offsets[ahead])
        return in_view.reshape(len(self), len(points))


@lru_cache(maxsize=1024)
def _unobstructed_view(fov: FieldOfView, height: float, plane: float) -> View:
    """The view from the origin along the x axis, with nothing in the way."""
    return View(Camera(id="bare", position=(0, 0), fov=fov, height=height), [], plane)


def _angle_steps(
    first: float, span: float, lens_angle: float, finest: float, drawn: float
) -> Floats:
    """The `drawn` angle, followed by even steps over `span` degrees from `first`."""
    step = min(_COARSEST_STEP, max(lens_angle / _STEPS_ACROSS_LENS, finest))
    grid = np.linspace(first, first + span, math.ceil(span / step) + 1).round(_ANGLE_DECIMALS)
    return np.append(drawn, grid[np.abs((grid - drawn + 180) % 360 - 180) > _SAME_ANGLE])


def _headings(camera: Camera) -> Floats:
    first, span = pan_span(camera)
    drawn = camera.heading
    if not within_pan_limits(camera, drawn):
        drawn = min(first, first + span, key=lambda end: abs(wrap_degrees(end - camera.heading)))
    return _angle_steps(first, span, camera.fov.angle, _FINEST_PAN_STEP, drawn)


def _tilts(camera: Camera) -> Floats:
    fov = camera.fov
    if not fov.can_tilt:
        return np.zeros(1)
    low, high = tilt_span(camera)
    return _angle_steps(
        low, high - low, fov.vertical_angle, _FINEST_TILT_STEP, min(max(fov.tilt, low), high)
    )
