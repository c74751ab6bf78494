"""Works out the elements that one camera covers in each of its poses.

What hides a point does not depend on the pose, and the field of view does not depend on what is in
the way. So one all-round view, and one unobstructed view for each tilt, give them all.
"""

from collections.abc import Callable, Iterator
from functools import lru_cache, reduce
from typing import TYPE_CHECKING

import numpy as np
from msgspec.structs import replace

from viewfield.model.coverage.site import Site
from viewfield.model.editing.cameras.aim import moved_off_wall
from viewfield.model.geometry import (
    Box,
    Flags,
    Floats,
    Indices,
    Points,
    direction,
    joined_ranges,
    round_off,
    wrap_degrees,
)
from viewfield.model.on_site.conditions import Conditions, seen_in_all, views_under
from viewfield.model.planning.aim.objective import SampledObjective, VisiblePoints
from viewfield.model.planning.aim.poses import Poses, zoomed
from viewfield.model.scene import Camera, Quality, Scene, Sector
from viewfield.model.sight.field import field_of
from viewfield.model.sight.quality import Grades, grades, grades_if_seen
from viewfield.model.sight.tolerances import ON_EDGE
from viewfield.model.sight.view import View, eye_of

if TYPE_CHECKING:
    from scipy.sparse import csr_array

# Pairs of a point and a heading that are tested at a time. This bounds the memory.
_PAIRS_AT_ONCE = 500_000
# Up to this many rows, a table is stored for speed rather than for size.
_SHORT_TABLE = 4000
# Degrees. A heading this near the camera's own differs only by rounding.
_NO_TURN = 1e-7
# Degrees. It forgives the rounding of a heading that has been written into a camera.
_SAME_HEADING = 1e-6
# Metres and degrees. The quick tests by distance and by bearing must keep points on the very edge.
_REACH_MARGIN = _BEARING_MARGIN = 1e-5
# Metres. A point this near the camera has no bearing, so every heading is tried.
_AT_CAMERA = 1e-6
# A share of the distance from the lens. Nearer than this to a frustum's edge, the view decides.
_EDGE_MARGIN = 1e-4


class PoseTable:
    """The elements that a camera covers in each of its `count` poses.

    Pose 0 is the camera as drawn; the rest run through the headings, tilt after tilt and then zoom
    after zoom. Neighbouring
    poses cover much the same, so the table holds ranges: row i says that `elements[i]` is covered
    by the poses from `first[i]` up to, but not including, `end[i]`. `check` is called often, and
    may raise.
    """

    def __init__(
        self, camera: Camera, poses: Poses, sampled: SampledObjective, check: Callable[[], None]
    ) -> None:
        self.camera, self.poses = camera, poses
        self._per_tilt = max(len(poses.headings), 1)
        self.count = 1 + len(poses.headings) * len(poses.tilts) * len(poses.zooms)
        self._off_wall = moved_off_wall(camera, sampled.site) if self.count > 1 else camera
        self._lenses = [zoomed(self._off_wall, z, t) for z in poses.zooms for t in poses.tilts]
        self._same_as_drawn = self._find_poses_same_as_drawn()
        self.elements = self.first = self.end = np.zeros(0, np.intp)
        self.extend(sampled, check)

    def extend(self, sampled: SampledObjective, check: Callable[[], None]) -> None:
        """Add the rows of a sample, whose elements must be new to the table."""
        parts = [np.array([self.elements, self.first, self.end], np.int32)]
        for rows in self._table_parts(sampled):
            check()
            parts.append(rows.astype(np.int32))
        table = np.concatenate(parts, axis=1)
        # The rows come tilt after tilt, following those of pose 0, whose tilt counts as −1.
        tilts = (table[1] - 1) // self._per_tilt
        if len(self.elements):
            order = tilts.argsort(kind="stable")
            table, tilts = table.take(order, axis=1), tilts[order]
        self._tilt_starts = tilts.searchsorted(np.arange(-1, len(self._lenses) + 1)).tolist()
        # NumPy indexes fastest with its own integers, but a long table is better kept narrow.
        short = table.shape[1] <= _SHORT_TABLE
        narrow = np.int16 if self.count < 2**15 else np.int32
        self.elements = table[0].astype(np.intp if short else np.int32)
        self.first, self.end = table[1:].astype(np.intp if short else narrow)
        self._steps: csr_array | None = None

    def speed_up_gains(self) -> None:
        """Make `gains` several times quicker, at the cost of 24 more bytes for each row."""
        from scipy.sparse import csr_array

        if self._steps is None and len(self.elements) > _SHORT_TABLE:
            signs = np.repeat([1.0, -1.0], len(self.elements))
            poses = np.append(self.first, self.end).astype(np.int32)
            shape = self.count + 1, int(self.elements.max()) + 1
            self._steps = csr_array((signs, (poses, np.tile(self.elements, 2))), shape)

    def _find_poses_same_as_drawn(self) -> list[int]:
        """These count as pose 0, so that no camera moves off its wall only to gain 5 cm of view."""
        headings, camera = self.poses.headings, self.camera
        same = (np.abs((headings - camera.heading + 180) % 360 - 180) < _NO_TURN).nonzero()[0]
        return [
            1 + number * len(headings) + turn
            for number, lens in enumerate(self._lenses)
            if lens.fov == camera.fov
            for turn in same.tolist()
        ]

    def _table_parts(self, sampled: SampledObjective) -> Iterator[Indices]:
        """Yield arrays of shape (3, N): elements, first poses and end poses."""
        visible_parts = list(sampled.visible_points(self.camera))
        yield from _ranges_as_drawn(self.camera, visible_parts, sampled)
        headings, tilts = self.poses.headings, len(self.poses.tilts)
        for number, lens in enumerate(self._lenses if len(headings) else ()):
            if number % tilts == 0:
                visible_parts = list(sampled.visible_points(lens))
            for visible in visible_parts:
                yield from _pose_ranges(
                    lens, headings, visible, sampled, 1 + number * len(headings)
                )

    def covered(self, pose: int) -> Indices:
        """The indices of the elements that a pose covers."""
        pose = 0 if pose in self._same_as_drawn else pose
        tilt = (pose - 1) // self._per_tilt
        rows = slice(*self._tilt_starts[tilt + 1 : tilt + 3])
        covers = (self.first[rows] <= pose) & (self.end[rows] > pose)
        return self.elements[rows].compress(covers).astype(np.intp, copy=False)

    def gains(self, weights: Floats) -> Floats:
        """The total weight that each pose covers, given a weight for every element."""
        # A weight joins the running sum at its first pose, and leaves it at its end pose.
        if self._steps is None:
            row_weights = weights.take(self.elements)
            rows = (row_weights != 0).nonzero()[0]
            row_weights, size = row_weights[rows], self.count + 1
            rises = np.bincount(self.first[rows], row_weights, size)
            steps = rises - np.bincount(self.end[rows], row_weights, size)
        else:
            steps = self._steps @ weights[: self._steps.shape[1]]
        gains: Floats = steps[:-1].cumsum(dtype=float)
        for pose in self._same_as_drawn:
            gains[pose] = gains[0]
        return gains

    def gains_by_goal(
        self, wanted: Flags, weights: Floats, goal: Indices
    ) -> tuple[Indices, Floats]:
        """The goals within reach, and the weight that each pose covers of them, as goals × poses.

        Every argument is by element, and only the `wanted` elements count.
        """
        rows, size = wanted.take(self.elements).nonzero()[0], self.count + 1
        elements = self.elements.take(rows).astype(np.intp, copy=False)
        row_goals, row_weights = goal.take(elements), weights.take(elements)
        within_reach = np.bincount(row_goals) > 0
        goals, starts = within_reach.nonzero()[0], (within_reach.cumsum() - 1)[row_goals] * size
        rises, falls = (
            np.bincount(starts + poses.take(rows), row_weights, len(goals) * size)
            for poses in (self.first, self.end)
        )
        gains = (rises - falls).reshape(-1, size)[:, :-1].cumsum(axis=1, dtype=float)
        gains[:, self._same_as_drawn] = gains[:, :1]
        return goals, gains

    def posed(self, pose: int) -> Camera:
        """The camera turned to a pose."""
        if not pose or pose in self._same_as_drawn:
            return self.camera
        tilt, turn = divmod(pose - 1, len(self.poses.headings))
        heading = round_off(wrap_degrees(self.poses.headings[turn]))
        return replace(self._lenses[tilt], heading=heading)

    def alike(self, pose: int) -> list[int]:
        """The poses after the first that are the same as this one."""
        return [pose] if pose else self._same_as_drawn

    def pose_like(self, camera: Camera) -> int:
        """The pose with this camera's heading and field of view, else 0."""
        for pose in range(self.count):
            posed = self.posed(pose)
            same_place = (posed.position, posed.fov) == (camera.position, camera.fov)
            if same_place and abs(wrap_degrees(posed.heading - camera.heading)) < _SAME_HEADING:
                return pose
        return 0


@lru_cache(maxsize=1024)
def _unobstructed_view(camera: Camera, plane: float) -> View:
    return View(camera, [], plane)


@lru_cache(maxsize=1024)
def _views_of_subject(camera: Camera, heights: tuple[float, ...], margin: float) -> list[View]:
    return views_under(Conditions(heights, margin), camera, Site(Scene())) if heights else []


def _as_judged(camera: Camera, visible: VisiblePoints) -> Camera:
    """The camera, with the wider and longer view by which privacy is judged if the points ask."""
    if not visible.reach:
        return camera
    fov = replace(camera.fov.widened(-visible.margin), range=visible.reach)
    return replace(camera, fov=Sector(fov.angle, fov.range) if fov.ignores_height else fov)


def _levels_covered(view: View, quality: Quality, visible: VisiblePoints, points: Points) -> Grades:
    """How many of each point's elements a view covers. `visible` says what the elements ask for."""
    if not visible.grade:
        return view.sees(points).astype(np.uint8)
    below = visible.grade - 1
    return grades(view, quality, points).clip(below, below + visible.levels) - np.uint8(below)


def _ranges_as_drawn(
    camera: Camera, visible_parts: list[VisiblePoints], sampled: SampledObjective
) -> Iterator[Indices]:
    """The table's rows for pose 0. A camera on a wall looks from just off its position."""
    eye = eye_of(camera, sampled.site.blockers(Box.about(camera.point, ON_EDGE)))
    quality = sampled.site.scene.settings.quality
    for visible in visible_parts:
        points = visible.offsets + camera.point
        view = View(_as_judged(camera, visible), [], visible.plane, eye)
        levels = _levels_covered(view, quality, visible, points)
        if visible.heights:
            levels *= seen_in_all(
                _views_of_subject(camera, visible.heights, visible.margin), points
            )
        covered = joined_ranges(visible.elements, levels.astype(np.intp))
        yield np.array([covered, np.zeros_like(covered), np.ones_like(covered)])


def _pose_ranges(
    camera: Camera,
    headings: Floats,
    visible: VisiblePoints,
    sampled: SampledObjective,
    first_pose: int,
) -> Iterator[Indices]:
    """The table's rows for one tilt, whose headings are the poses from `first_pose` upwards."""
    camera = replace(_as_judged(camera, visible), id="lens", position=(0, 0), heading=0)
    view = _unobstructed_view(camera, visible.plane)
    whole = _views_of_subject(camera, visible.heights, visible.margin)
    size = _PAIRS_AT_ONCE // len(headings)
    # A steep tilt leaves most places out of reach at any heading.
    reach = min(np.abs(field_of(each.camera, each.plane).hull).max() for each in (view, *whole))
    near = (np.abs(visible.offsets) <= reach + _REACH_MARGIN).nonzero()[0]
    for begin in range(0, len(near), size):
        part = visible.only(near[begin : begin + size])
        if camera.fov.can_tilt:
            yield from _frustum_ranges(view, whole, headings, part, sampled, first_pose)
            continue
        table = _levels_by_heading(view, headings, part, sampled)
        for other in whole:
            table *= _levels_by_heading(other, headings, part._replace(grade=0), sampled)
        for level in range(visible.levels):
            point, first, end = _runs(table > level)
            yield np.array([part.elements[point] + level, first + first_pose, end + first_pose])


def _runs(covers: Flags) -> tuple[Indices, Indices, Indices]:
    """The row, first heading and end heading of each run of True, between two columns of False."""
    flat = covers.ravel()
    # Each row begins and ends with False, so the changes pair up.
    row, column = np.divmod((flat[1:] != flat[:-1]).nonzero()[0], covers.shape[1])
    return row[::2], column[::2], column[1::2]


def _frustum_ranges(
    view: View,
    whole: list[View],
    headings: Floats,
    visible: VisiblePoints,
    sampled: SampledObjective,
    first_pose: int,
) -> Iterator[Indices]:
    """The rows for a frustum. It grades a point alike at any heading, so all levels share a range."""
    levels = np.ones(len(visible.offsets), np.uint8)
    if visible.grade:
        quality, below = sampled.site.scene.settings.quality, visible.grade - 1
        graded = grades_if_seen(view.camera, quality, view.plane, visible.offsets)
        levels = graded.clip(below, below + visible.levels) - np.uint8(below)
    useful = levels.nonzero()[0]
    # A pyramid that holds a subject's top and bottom holds all that lies between.
    is_between = whole and min(visible.heights) <= view.plane <= max(visible.heights)
    views = whole if is_between else [view, *whole]
    inside = (_in_frustum(each, headings, visible.offsets[useful]) for each in views)
    point, first, end = _runs(reduce(np.logical_and, inside))
    point = useful[point]
    rows = np.array([visible.elements[point], first + first_pose, end + first_pose])
    levels = levels[point]
    for level in range(visible.levels):
        reaching = rows.compress(levels > level, axis=1)
        reaching[0] += level
        yield reaching


def _in_frustum(view: View, headings: Floats, offsets: Points) -> Flags:
    """Whether a frustum sees each point (rows) at each heading (columns), between two of False.

    The faces settle nearly every pair, in single precision. The view settles those on an edge.
    """
    fov, drop = view.camera.fov, view.camera.height - view.plane
    assert fov.can_tilt
    turns, distances = np.exp(1j * np.radians(headings)), np.abs(offsets)
    points = np.array([offsets.real, offsets.imag, np.ones(len(offsets))])
    points = (points / (distances + abs(drop) + 1)).T.astype(np.float32)
    outside = np.full((len(offsets), len(headings)), -np.inf, np.float32)
    for face in fov.faces(drop):
        x, y, constant = face / max(np.hypot(*face[:2]), 1)
        normals = complex(x, y) * turns
        turned = np.array([normals.real, normals.imag, np.full(len(turns), constant)], np.float32)
        np.maximum(outside, points @ turned, out=outside)
    seen = np.zeros((len(offsets), len(headings) + 2), bool)
    seen[:, 1:-1] = outside < 0
    unsure = np.abs(outside, out=outside) < _EDGE_MARGIN
    beyond = distances > fov.range * (1 + _EDGE_MARGIN)
    unsure[(distances > fov.range * (1 - _EDGE_MARGIN)) | (distances < _AT_CAMERA)] = True
    seen[beyond] = unsure[beyond] = False
    point, turn = np.divmod(unsure.ravel().nonzero()[0], len(headings))
    if len(point):
        seen[point, turn + 1] = view.sees(offsets[point] * turns[turn].conj())
    return seen


def _levels_by_heading(
    view: View, headings: Floats, visible: VisiblePoints, sampled: SampledObjective
) -> Grades:
    """The levels covered at each point (rows) and heading (columns), between two columns of zeros."""
    offsets = visible.offsets
    half_angle = np.degrees(field_of(view.camera, view.plane).last) + _BEARING_MARGIN
    order = (headings % 360).argsort()
    # The sorted headings three times round, so that a wedge across 0° is still one slice.
    laps = np.add.outer((-360, 0, 360), headings[order] % 360).ravel()
    # Only the headings that turn the field's wedge over a point need testing.
    bearings = np.degrees(np.angle(offsets)) % 360
    begin = laps.searchsorted(bearings - half_angle)
    counts = (laps.searchsorted(bearings + half_angle) - begin).clip(max=len(headings))
    counts[np.abs(offsets) < _AT_CAMERA] = len(headings)
    point, turn = (
        np.arange(len(offsets)).repeat(counts),
        np.tile(order, 4)[joined_ranges(begin, counts)],
    )
    to_camera_frame = np.array([direction(heading) for heading in headings.tolist()]).conj()
    table = np.zeros((len(offsets), len(headings) + 2), np.uint8)
    quality, turned = sampled.site.scene.settings.quality, offsets[point] * to_camera_frame[turn]
    table[point, turn + 1] = _levels_covered(view, quality, visible, turned)
    return table
