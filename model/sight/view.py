"""What one camera sees of one horizontal plane. Every figure and picture derives from this."""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from viewfield.model.geometry import Box, Flags, Floats, Points, as_xy, direction, phase
from viewfield.model.scene import Camera
from viewfield.model.sight import curves
from viewfield.model.sight.curves import Curves
from viewfield.model.sight.field import field_of, night_limit, reach_box
from viewfield.model.sight.lookup import CellLookup
from viewfield.model.sight.mounting import standoff_of
from viewfield.model.sight.shadows import Blocker, Eye, base_of, shadow_curves
from viewfield.model.sight.sweep import lit_cells
from viewfield.model.sight.tolerances import (
    NEGLIGIBLE_LENGTH,
    ON_EDGE,
    SAME_ANGLE,
    SHADOW_MARGIN,
    VIEW_MARGIN,
)

_DRAWING_STEP = np.radians(2)
_AXES = np.array([[1], [1j], [-1], [-1j]])


def eye_of(camera: Camera, bodies: Sequence[Blocker]) -> Eye:
    touches = Box.about(camera.point, ON_EDGE).touches
    near = [body for body in bodies if touches(body.shape.box)]
    overhead = [body for body in near if base_of(body) >= camera.height and base_of(body)]
    standoff = standoff_of(camera, near, overhead) if near else None
    point = standoff.point if standoff else camera.point
    return Eye(point, direction(camera.heading), camera.height, standoff)


def limits_of(
    camera: Camera, eye: Eye, blockers: Sequence[Blocker], plane: float, night: bool
) -> Curves:
    """Every curve that bounds sight: the eye, the field of view and the shadows."""
    field = field_of(camera, plane)
    shadows, around_eye = shadow_curves(blockers, eye, plane)
    cast = Curves.concatenate([curves.of_eye(field.shadows + around_eye), *shadows])
    return Curves.concatenate(
        [cast.unwrapped(), field.curves, *([night_limit(camera)] if night else [])]
    )


def _angles_of(box: Box, eye: Eye) -> tuple[float, float]:
    """Angles in the eye's own frame, within ±π, between which the whole of a box lies."""
    angles = [phase(eye.to_own(corner)) for corner in box.grown(SHADOW_MARGIN).corners.tolist()]
    is_ahead = max(angles) - min(angles) < math.pi
    return (min(angles), max(angles)) if is_ahead else (-math.pi, math.pi)


class View:
    """The region of the plane at height `plane` that a camera sees, boundary included.

    `blockers` need only be those nearby. `cells` is in the camera's own frame; everything else that
    goes in or comes out is in the scene's, in metres. Given a box `towards`, it leaves out the
    directions that miss the box.
    """

    def __init__(
        self,
        camera: Camera,
        blockers: Sequence[Blocker],
        plane: float,
        eye: Eye | None = None,
        night: bool = False,
        towards: Box | None = None,
    ) -> None:
        self.camera = camera
        self.plane = plane
        self.eye = eye or eye_of(camera, blockers)
        field = field_of(camera, plane)
        limits = limits_of(camera, self.eye, blockers, plane, night)
        first, last = _angles_of(towards, self.eye) if towards else (-math.pi, math.pi)
        first, last = max(first, field.first), min(last, field.last)
        self.cells = lit_cells(limits, first, max(first, last), camera.fov.range)
        self._blockers = blockers

    @cached_property
    def sensitive_box(self) -> Box:
        """Adding or removing a blocker outside this box cannot change the view."""
        # Where shadows end, a body that stands in the dark can still hide what lies beyond it.
        all_opaque = not field_of(self.camera, self.plane).shadows and all(
            body.height is None and not base_of(body) for body in self._blockers
        )
        return self.box if all_opaque else reach_box(self.camera, self.plane)

    def sees(self, points: Points) -> Flags:
        """Which points are seen, in an array of their own shape."""
        return self._lookup.holds(self.eye.to_own(points.ravel())).reshape(points.shape)

    @cached_property
    def _lookup(self) -> CellLookup:
        return CellLookup(self.cells, self.camera.fov.range)

    def _points_on(self, limits: Curves, angles: Floats) -> Points:
        """The points of some curves at some angles, in the camera's own frame."""
        cos, sin = np.cos(angles), np.sin(angles)
        # Along a ray that grazes a curve, rounding can put the curve anywhere.
        return (cos + 1j * sin) / np.maximum(limits.nearness(cos, sin), 1 / self.camera.fov.range)

    @cached_property
    def _limits(self) -> Curves:
        """The near curves of the N cells, followed by their far ones."""
        return Curves.concatenate([self.cells.near, self.cells.far])

    @cached_property
    def _corners(self) -> Points:
        """The points of `_limits` at their cells' first and last angles, as a 2 × 2N array."""
        first, last, _, _ = self.cells
        return self._points_on(
            self._limits, np.array([[first, first], [last, last]]).reshape(2, -1)
        )

    @cached_property
    def area(self) -> float:
        inner, outer = self._limits.swept_area(*self._corners).reshape(2, -1)
        return max(float(outer.sum() - inner.sum()), 0.0)

    def _cut(self, turns: Floats) -> tuple[Floats, Points]:
        """Cut each cell, which turns through some angle, into pieces of at most the drawing step.

        Returns the angles of the pieces' sides as 2 × M, and their near and far points as
        2 × 2 × M, in the camera's own frame.
        """
        first, last, _, _ = self.cells
        pieces = (turns / _DRAWING_STEP).astype(np.intp) + 1
        cell = np.arange(len(first)).repeat(pieces)
        width = ((last - first) / pieces)[cell]
        number = np.arange(len(cell)) - (pieces.cumsum() - pieces)[cell]
        sides = first[cell] + np.array([number, number + 1]) * width
        limits = Curves(self._limits.table.reshape(8, 2, 1, -1).take(cell, 3))
        return sides, self._points_on(limits, sides)

    @cached_property
    def quads(self) -> Points:
        """The region as N × 4 corners (near, far, far, near), with its curves flattened."""
        turns = np.abs(self._limits.arc_angles(*self._corners))
        turns[self._limits.at_eye] = 0
        inner, outer = self.eye.to_scene(self._cut(np.maximum(*turns.reshape(2, -1)))[1])
        return np.array([inner[0], outer[0], outer[1], inner[1]]).T

    @cached_property
    def slivers(self) -> tuple[Floats, Floats, Floats]:
        """The region as wedges no wider than the drawing step, in the camera's own frame.

        The arrays are N × 2: the angle of each side, and the distances at which it begins and ends.
        """
        sides, points = self._cut(self.cells.last - self.cells.first)
        inner, outer = np.abs(points)
        return sides.T, inner.T, outer.T

    @cached_property
    def region(self) -> BaseGeometry:
        """The region as a Shapely polygon or multipolygon, with its curves flattened."""
        corners = as_xy((self.quads - self.camera.point).ravel()).reshape(-1, 4, 2)
        if not len(corners):
            return shapely.Polygon()
        # Wedges that share a side differ there by rounding, so each is grown before they join.
        wedges = shapely.convex_hull(shapely.linestrings(corners))
        joined = shapely.union_all(shapely.buffer(wedges, NEGLIGIBLE_LENGTH, quad_segs=1))
        region = joined.simplify(10 * NEGLIGIBLE_LENGTH)
        return shapely.transform(region, lambda points: points + self.camera.position)

    @cached_property
    def border(self) -> Points:
        """The region's boundary as N × 2 points: the start and end of each piece."""
        first, last, _, _ = self.cells
        angles, ends = np.concatenate([first, first, last, last]), self._corners.ravel()
        # Where wedges meet, the sides that they share cancel and the rest pair up outwards.
        angles[angles > np.pi - SAME_ANGLE] = -np.pi
        order = angles.argsort()
        angles, ends = angles[order], ends[order]
        ray = np.zeros(len(angles), np.intp)
        ray[1:] = (angles[1:] - angles[:-1] > 4 * SAME_ANGLE).cumsum()
        sides = ends[np.lexsort((np.abs(ends), ray))].reshape(-1, 2)
        rows = np.concatenate([self.eye.to_scene(sides), self.quads[:, 1:3], self.quads[:, ::3]])
        return rows[np.abs(rows[:, 0] - rows[:, 1]) > NEGLIGIBLE_LENGTH]

    @cached_property
    def box(self) -> Box:
        """A box around the camera and all that it sees."""
        first, last, _, far = self.cells
        points = [*self._corners[:, len(first) :], np.zeros(1, complex)]
        # A far curve that bulges outwards can pass its ends only where it runs along an axis.
        if len(bulging := far.bulges.nonzero()[0]):
            arcs = far[bulging]
            radii = np.sqrt(arcs.x**2 + arcs.y**2 - arcs.power) / np.abs(arcs.power)
            tips = arcs.centre / arcs.power + radii * _AXES * self.eye.facing.conjugate()
            angles = np.arctan2(tips.imag, tips.real)
            points.append(tips[(angles >= first[bulging]) & (angles <= last[bulging])])
        return Box.around(self.eye.to_scene(np.concatenate(points))).grown(VIEW_MARGIN)
