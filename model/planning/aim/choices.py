"""The marks that one camera earns in each of its poses.

What hides a place does not depend on the pose, and the field of view does not depend on what
is in the way. So one all-round view, and one view of an empty plane for each tilt, give them all.
"""

from collections.abc import Callable, Iterator
from functools import lru_cache

import numpy as np
from msgspec.structs import replace

from viewfield.model.editing.cameras import unmounted
from viewfield.model.geometry import Box, Floats, Indices, direction, runs, tidy, wrapped
from viewfield.model.planning.aim.ground import Ground, InSight
from viewfield.model.planning.aim.poses import Poses
from viewfield.model.scene import Camera, Frustum
from viewfield.model.sight.field import field_of
from viewfield.model.sight.quality import Grades
from viewfield.model.sight.tolerances import ON_EDGE
from viewfield.model.sight.view import View, eye_of

_PAIRS_AT_ONCE = 500_000
_SHORT_TABLE = 4000


class Choices:
    """Pose 0 is the camera untouched; the rest run through the headings, tilt after tilt.

    Neighbouring poses earn much the same, so each mark is kept with a run of poses that earn it:
    from `first` up to `end`. `check` is called often, and may raise.
    """

    def __init__(
        self, camera: Camera, poses: Poses, ground: Ground, check: Callable[[], None]
    ) -> None:
        self.camera, self.poses = camera, poses
        self.count = 1 + len(poses.headings) * len(poses.tilts)
        self._clear = unmounted(camera, ground.site) if self.count > 1 else camera
        found = [np.empty((3, 0), np.int32)]
        for rows in self._runs(ground):
            check()
            found.append(rows.astype(np.int32))
        table = np.concatenate(found, axis=1)
        # NumPy indexes fastest with its own integers, but a long table is better kept narrow.
        short = table.shape[1] <= _SHORT_TABLE
        self.marks = table[0].astype(np.intp if short else np.int32)
        self.first, self.end = table[1:].astype(np.intp if short else np.int16)
        self._unturned = self._poses_that_turn_nothing()

    def _poses_that_turn_nothing(self) -> list[int]:
        """They stand for pose 0, so that no camera leaves its wall only to gain 5 cm."""
        headings, camera = self.poses.headings, self.camera
        same = (np.abs((headings - camera.heading + 180) % 360 - 180) < 1e-7).nonzero()[0]
        return [
            1 + number * len(headings) + turn
            for number, tilt in enumerate(self.poses.tilts)
            if _tilted(camera, tilt) == camera
            for turn in same.tolist()
        ]

    def _runs(self, ground: Ground) -> Iterator[Indices]:
        sights = list(ground.in_sight(self.camera))
        yield from _untouched(self.camera, sights, ground)
        if self._clear is not self.camera:
            sights = list(ground.in_sight(self._clear))
        headings = self.poses.headings
        for number, tilt in enumerate(self.poses.tilts if len(headings) else ()):
            for sight in sights:
                camera = _tilted(self.camera, tilt)
                yield from _runs(camera, headings, sight, ground, 1 + number * len(headings))

    def earned(self, pose: int) -> Indices:
        pose = 0 if pose in self._unturned else pose
        return self.marks[(self.first <= pose) & (self.end > pose)].astype(np.intp, copy=False)

    def gains(self, worth: Floats) -> Floats:
        """What each pose earns, given the worth of every mark."""
        at_stake = worth.take(self.marks)
        rows = (at_stake != 0).nonzero()[0]
        at_stake, size = at_stake[rows], self.count + 1
        rises = np.bincount(self.first[rows], at_stake, size)
        gains = (rises - np.bincount(self.end[rows], at_stake, size))[:-1].cumsum(dtype=float)
        for pose in self._unturned:
            gains[pose] = gains[0]
        return gains

    def posed(self, pose: int) -> Camera:
        if not pose or pose in self._unturned:
            return self.camera
        tilt, turn = divmod(pose - 1, len(self.poses.headings))
        heading = tidy(wrapped(self.poses.headings[turn]))
        camera = _tilted(self._clear, self.poses.tilts[tilt])
        return replace(camera, heading=heading)

    def pose_like(self, camera: Camera) -> int:
        """The pose with this camera's heading and field of view, else 0."""
        for pose in range(self.count):
            posed = self.posed(pose)
            same_place = (posed.position, posed.fov) == (camera.position, camera.fov)
            if same_place and abs(wrapped(posed.heading - camera.heading)) < 1e-6:
                return pose
        return 0


def _tilted(camera: Camera, tilt: float | None) -> Camera:
    if tilt is None or not isinstance(camera.fov, Frustum):
        return camera
    return replace(camera, fov=replace(camera.fov, tilt=tilt))


@lru_cache(maxsize=256)
def _open_view(camera: Camera, plane: float) -> View:
    return View(camera, [], plane)


def _untouched(camera: Camera, sights: list[InSight], ground: Ground) -> Iterator[Indices]:
    """Pose 0, from the true eye: a mounted camera looks from just off its position."""
    eye = eye_of(camera, ground.site.blockers(Box.about(camera.point, ON_EDGE)))
    views = {plane: View(camera, [], plane, eye) for plane in {sight.plane for sight in sights}}
    for plane, offsets, marks in sights:
        earned = runs(marks, ground.earned(views[plane], offsets + camera.point).astype(np.intp))
        yield np.array([earned, np.zeros_like(earned), np.ones_like(earned)])


def _runs(
    camera: Camera, headings: Floats, sight: InSight, ground: Ground, first_pose: int
) -> Iterator[Indices]:
    """Rows of marks, first poses and end poses."""
    view = _open_view(replace(camera, id="lens", position=(0, 0), heading=0), sight.plane)
    size = _PAIRS_AT_ONCE // len(headings)
    # A steep tilt leaves most places out of reach at any heading.
    reach = np.abs(field_of(camera, sight.plane).hull).max() + 1e-5
    near = (np.abs(sight.offsets) <= reach).nonzero()[0]
    for begin in range(0, len(near), size):
        rows = near[begin : begin + size]
        part = InSight(sight.plane, sight.offsets[rows], sight.marks[rows])
        table = _table(view, headings, part, ground)
        for level in range(ground.levels):
            earns = table.ravel() > level
            # Each row begins and ends with a pose that earns nothing, so the changes pair up.
            place, pose = np.divmod((earns[1:] != earns[:-1]).nonzero()[0], table.shape[1])
            pose += first_pose
            yield np.array([part.marks[place[::2]] + level, pose[::2], pose[1::2]])


def _table(view: View, headings: Floats, sight: InSight, ground: Ground) -> Grades:
    """The marks earned at each place (rows) and heading, between two columns of zeros."""
    offsets, half = sight.offsets, np.degrees(field_of(view.camera, view.plane).last) + 1e-5
    order = (headings % 360).argsort()
    laps = np.add.outer((-360, 0, 360), headings[order] % 360).ravel()
    # Only the headings that turn the field's wedge over a place are worth asking about.
    bearings = np.degrees(np.angle(offsets)) % 360
    begin = laps.searchsorted(bearings - half)
    counts = (laps.searchsorted(bearings + half) - begin).clip(max=len(headings))
    counts[np.abs(offsets) < 1e-6] = len(headings)
    place, turn = np.arange(len(offsets)).repeat(counts), np.tile(order, 4)[runs(begin, counts)]
    back = np.array([direction(heading) for heading in headings.tolist()]).conj()
    table = np.zeros((len(offsets), len(headings) + 2), np.uint8)
    table[place, turn + 1] = ground.earned(view, offsets[place] * back[turn])
    return table
