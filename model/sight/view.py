"""What one camera sees of one horizontal plane. Every figure and picture derives from this."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from viewfield.model.geometry import Box, Flags, Floats, Points, direction, runs
from viewfield.model.scene.values import Camera
from viewfield.model.sight import curves
from viewfield.model.sight.curves import FIRST, POWER, SIDE, arc_turns, nearness, swept_area
from viewfield.model.sight.field import field_of, reach_box
from viewfield.model.sight.mounting import mount_of
from viewfield.model.sight.shadows import Blocker, Eye, shadow_curves
from viewfield.model.sight.sweep import SAME_ANGLE, sweep, unwrapped

_DRAWING_STEP = np.radians(2)
_AXES = np.array([[1], [1j], [-1], [-1j]])


def eye_of(camera: Camera, bodies: Sequence[Blocker]) -> Eye:
    mount = mount_of(camera, bodies)
    point = mount.point if mount else camera.point
    return Eye(point, direction(camera.heading), camera.height, mount)


def limits_of(camera: Camera, eye: Eye, blockers: Sequence[Blocker], plane: float) -> Floats:
    """Every curve that bounds sight: the eye, the field of view and the shadows."""
    field = field_of(camera, plane)
    shadows, around_eye = shadow_curves(blockers, eye, plane)
    cast = unwrapped(np.concatenate([curves.of_eye(field.shadows + around_eye), *shadows], axis=1))
    return np.concatenate([cast, field.curves], axis=1)


class View:
    """The region that a camera sees, boundary included. `blockers` need only be those nearby."""

    def __init__(
        self, camera: Camera, blockers: Sequence[Blocker], plane: float, eye: Eye | None = None
    ) -> None:
        self.camera = camera
        self.plane = plane
        self.eye = eye or eye_of(camera, blockers)
        field = field_of(camera, plane)
        limits = limits_of(camera, self.eye, blockers, plane)
        self.cells = sweep(limits, field.first, field.last, camera.fov.range)
        self._all_opaque = not field.shadows and all(body.height is None for body in blockers)

    @cached_property
    def sensitive_box(self) -> Box:
        """Adding or removing a blocker outside this box cannot change the view."""
        # Where shadows end, a body that stands in the dark can still hide what lies beyond it.
        return self.box if self._all_opaque else reach_box(self.camera, self.plane)

    def sees(self, points: Points) -> Flags:
        own = self.eye.to_own(points.ravel())
        angles, distances = np.arctan2(own.imag, own.real), np.abs(own)
        # The camera's own foot has no direction, and is the tip of every wedge.
        angles[distances < 1e-8] = 0
        seen = self._lit(angles, distances)
        # Straight behind the camera, the two ends of the sweep meet.
        behind = (np.abs(angles) > np.pi - SAME_ANGLE).nonzero()[0]
        if len(behind):
            seen[behind] |= self._lit(-angles[behind], distances[behind])
        return seen.reshape(points.shape)

    def _lit(self, angles: Floats, distances: Floats) -> Flags:
        first, last, near, far = self.cells
        seen = np.zeros(len(angles), bool)
        if not len(first):
            return seen
        asked = (
            (distances <= self.camera.fov.range * (1 + 1e-9))
            & (angles >= first[0] - SAME_ANGLE)
            & (angles <= last[-1] + SAME_ANGLE)
        ).nonzero()[0]
        angles, distances = angles[asked], distances[asked]
        # Each point tries the outermost cell at its angle, then works back through the rest.
        cell = first.searchsorted(angles + 2 * SAME_ANGLE, "right") - 1
        left = np.arange(len(asked))
        while True:
            going = (cell >= 0) & (last[cell] >= angles[left] - SAME_ANGLE)
            left, cell = left[going], cell[going]
            if not len(left):
                return seen
            # Even a hair outside its cell, a curve that is nearly edge-on can be anywhere.
            within = angles[left].clip(first[cell], last[cell])
            ray, reach = (np.cos(within), np.sin(within)), distances[left]
            lit = nearness(far[:FIRST].take(cell, 1), *ray) * reach <= 1 + 1e-9
            if self._has_gaps:
                nearest = nearness(near[:FIRST].take(cell, 1), *ray)
                lit &= nearest * (reach + 1e-12) >= 1 - 1e-9
            seen[asked[left[lit]]] = True
            left, cell = left[~lit], cell[~lit] - 1

    @cached_property
    def _has_gaps(self) -> bool:
        return bool((self.cells.near[POWER] != curves.of_eye(0)[POWER]).any())

    def _on(self, limits: Floats, angles: Floats) -> Points:
        """The points of some curves at some angles, in the camera's own frame."""
        cos, sin = np.cos(angles), np.sin(angles)
        # Along a ray that grazes a curve, rounding can put the curve anywhere.
        return (cos + 1j * sin) / np.maximum(nearness(limits, cos, sin), 1 / self.camera.fov.range)

    @cached_property
    def area(self) -> float:
        first, last, near, far = self.cells
        outer, inner = (swept_area(c, self._on(c, first), self._on(c, last)) for c in (far, near))
        return max(float(outer.sum() - inner.sum()), 0.0)

    @cached_property
    def quads(self) -> Points:
        """The region as rows of four corners, curves flattened: near, far, far, near."""
        first, last, near, far = self.cells
        bends = [far, near] if self._has_gaps else [far]
        turns = np.abs([arc_turns(c, *self._on(c, np.array([first, last]))) for c in bends])
        pieces = (turns.max(axis=0) // _DRAWING_STEP).astype(np.intp) + 1
        cell = np.arange(len(first)).repeat(pieces)
        width = ((last - first) / pieces)[cell]
        start = first[cell] + runs(np.zeros_like(pieces), pieces) * width
        sides = np.array([start, start + width])
        inner, outer = (self._on(c[:FIRST, cell], sides) for c in (near, far))
        return self.eye.to_scene(np.column_stack([inner[0], *outer, inner[1]]))

    @cached_property
    def border(self) -> Points:
        """The region's boundary as rows of start and end."""
        first, last, near, far = self.cells
        angles = np.concatenate([first, first, last, last])
        ends = self._on(np.concatenate([near, far, near, far], axis=1), angles)
        # Where wedges meet, the sides that they share cancel and the rest pair up outwards.
        angles = np.where(angles > np.pi - SAME_ANGLE, -np.pi, angles)
        order = angles.argsort()
        ray = np.diff(angles[order], prepend=-np.inf) > 4 * SAME_ANGLE
        sides = ends[order][np.lexsort((np.abs(ends[order]), ray.cumsum()))].reshape(-1, 2)
        rows = np.concatenate([self.eye.to_scene(sides), self.quads[:, 1:3], self.quads[:, ::3]])
        return rows[np.abs(rows[:, 0] - rows[:, 1]) > 1e-6]

    @cached_property
    def box(self) -> Box:
        """A box around the camera and all that it sees."""
        first, last, _, far = self.cells
        corners = self._on(far, np.array([first, last])).ravel()
        # A far curve that bulges outwards can pass its ends only where it runs along an axis.
        bulging = (far[POWER] < 0) | (far[SIDE] < 0)
        x, y, power = far[:SIDE, bulging]
        radii = np.sqrt(x * x + y * y - power) / np.abs(power)
        tips = (x + 1j * y) / power + radii * _AXES * self.eye.facing.conjugate()
        angles = np.arctan2(tips.imag, tips.real)
        tips = tips[(angles >= first[bulging]) & (angles <= last[bulging])]
        return Box.around(self.eye.to_scene(np.concatenate([corners, tips, [0]]))).grown(1e-4)
