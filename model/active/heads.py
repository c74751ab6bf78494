"""A camera's configurations, and what it would detect in each (the Active paper's §3.3.2)."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from viewfield.model.active.detection import chance_if_seen
from viewfield.model.coverage.site import Site
from viewfield.model.editing.cameras import unmounted
from viewfield.model.geometry import Flags, Floats, Indices, Points, wrapped
from viewfield.model.scene import Camera, FieldOfView, Frustum, Sector
from viewfield.model.scene.aim_limits import may_face, pan_span, tilt_span
from viewfield.model.sight.field import field_of
from viewfield.model.sight.view import View

_COARSEST, _FINEST_PAN, _FINEST_TILT = 5.0, 1.0, 2.0


class Reach(NamedTuple):
    """The numbers of the points that a camera could detect, and its chance at each if it looks."""

    columns: Indices
    chance: Floats


class Head:
    """A camera with every pose that it may take: each of its `headings` at each of its `tilts`.

    Walls hide the same points however it turns, so its sight is one view all round, cut by one
    bare field of view for each tilt. Pose 0 is the aim as drawn, or the nearest within limits.
    """

    def __init__(self, camera: Camera, site: Site, swings: bool) -> None:
        self.plane = site.scene.settings.view_height
        self.swings = swings
        self.camera = camera = unmounted(camera, site) if swings else camera
        self._around = site.view(replace(camera, fov=Sector(360, camera.fov.range)), self.plane)
        self.tilt = camera.fov.tilt if isinstance(camera.fov, Frustum) else 0.0
        self.headings = _headings(camera) if swings else np.array([camera.heading])
        self.tilts = _tilts(camera) if swings else np.array([self.tilt])
        self._backs = np.exp(-1j * np.radians(self.headings))
        fovs = [self.aimed(0, tilt).fov for tilt in self.tilts.tolist()]
        self._fields = [_bare_view(fov, camera.height, self.plane) for fov in fovs]

    def __len__(self) -> int:
        return len(self.headings) * len(self.tilts)

    def aim_of(self, pose: int) -> tuple[float, float]:
        tilt, heading = divmod(pose, len(self.headings))
        return float(self.headings[heading]), float(self.tilts[tilt])

    def nearest_pose(self, heading: float, tilt: float) -> int:
        turns = np.abs((self.headings - heading + 180) % 360 - 180)
        return int(np.abs(self.tilts - tilt).argmin() * len(self.headings) + turns.argmin())

    def aimed(self, heading: float, tilt: float) -> Camera:
        fov = self.camera.fov
        fov = replace(fov, tilt=tilt) if isinstance(fov, Frustum) else fov
        return replace(self.camera, heading=heading, fov=fov)

    def swung(
        self, before: tuple[float, float], after: tuple[float, float], share: float
    ) -> Camera:
        """Part of the way between two aims, never passing through forbidden headings."""
        first, span = pan_span(self.camera)
        turn = wrapped(after[0] - before[0])
        if span < 360:
            middle = first + span / 2
            turn = wrapped(after[0] - middle) - wrapped(before[0] - middle)
        return self.aimed(before[0] + turn * share, before[1] + (after[1] - before[1]) * share)

    def reach(self, points: Points) -> Reach:
        chance = chance_if_seen(self.camera, points)
        columns = chance.nonzero()[0]
        columns = columns[self._around.sees(points[columns])]
        return Reach(columns, chance[columns])

    def frames(self, points: Points, poses: Indices) -> Flags:
        """Whether each point is in the picture, in the pose beside it."""
        tilts, headings = np.divmod(poses, len(self.headings))
        own = (points - self.camera.point) * self._backs[headings]
        framed = np.zeros(len(points), bool)
        for tilt in np.unique(tilts).tolist():
            framed[tilts == tilt] = self._fields[tilt].sees(own[tilts == tilt])
        return framed

    def frames_in(self, pose: int, points: Points) -> Flags:
        tilt, heading = divmod(pose, len(self.headings))
        return self._fields[tilt].sees((points - self.camera.point) * self._backs[heading])

    def frames_by_pose(self, points: Points) -> Flags:
        """A row for each pose and a column for each point."""
        own = self._backs[:, None] * (points - self.camera.point)
        off_axis = np.abs(np.angle(own))
        framed = np.zeros((len(self.tilts), *own.shape), bool)
        for rows, view in zip(framed, self._fields, strict=True):
            ahead = off_axis <= field_of(view.camera, self.plane).last + 1e-6
            rows[ahead] = view.sees(own[ahead])
        return framed.reshape(len(self), len(points))


@lru_cache(maxsize=1024)
def _bare_view(fov: FieldOfView, height: float, plane: float) -> View:
    return View(Camera(id="bare", position=(0, 0), fov=fov, height=height), [], plane)


def _grid(first: float, span: float, lens: float, finest: float, drawn: float) -> Floats:
    step = min(_COARSEST, max(lens / 4, finest))
    grid = np.linspace(first, first + span, math.ceil(span / step) + 1).round(9)
    return np.append(drawn, grid[np.abs((grid - drawn + 180) % 360 - 180) > 1e-6])


def _headings(camera: Camera) -> Floats:
    first, span = pan_span(camera)
    drawn = camera.heading
    if not may_face(camera, drawn):
        drawn = min(first, first + span, key=lambda end: abs(wrapped(end - camera.heading)))
    return _grid(first, span, camera.fov.angle, _FINEST_PAN, drawn)


def _tilts(camera: Camera) -> Floats:
    fov = camera.fov
    if not isinstance(fov, Frustum):
        return np.zeros(1)
    low, high = tilt_span(camera)
    return _grid(low, high - low, fov.vertical_angle, _FINEST_TILT, min(max(fov.tilt, low), high))
