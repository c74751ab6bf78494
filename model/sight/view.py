"""What one camera sees of one horizontal plane. Every figure and picture derives from this."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from viewfield.model.geometry import Box, Flags, Floats, Points, as_xy, direction, joined_ranges
from viewfield.model.scene import Camera
from viewfield.model.sight import curves
from viewfield.model.sight.curves import Curves
from viewfield.model.sight.field import field_of, night_limit, reach_box
from viewfield.model.sight.mounting import standoff_of
from viewfield.model.sight.shadows import Blocker, Eye, base_of, shadow_curves
from viewfield.model.sight.sweep import lit_cells
from viewfield.model.sight.tolerances import (
    NEGLIGIBLE_LENGTH,
    OFF_THE_EYE,
    ON_EDGE,
    SAME_ANGLE,
    SAME_DISTANCE,
    SAME_POINT,
    VIEW_MARGIN,
)

_DRAWING_STEP = np.radians(2)
_AXES = np.array([[1], [1j], [-1], [-1j]])


def eye_of(camera: Camera, bodies: Sequence[Blocker]) -> Eye:
    spot = Box.about(camera.point, ON_EDGE)
    near = [body for body in bodies if spot.touches(body.shape.box)]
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


class View:
    """The region of the plane at height `plane` that a camera sees, boundary included.

    `blockers` need only be those nearby. `cells` is in the camera's own frame; everything else that
    goes in or comes out is in the scene's, in metres.
    """

    def __init__(
        self,
        camera: Camera,
        blockers: Sequence[Blocker],
        plane: float,
        eye: Eye | None = None,
        night: bool = False,
    ) -> None:
        self.camera = camera
        self.plane = plane
        self.eye = eye or eye_of(camera, blockers)
        field = field_of(camera, plane)
        limits = limits_of(camera, self.eye, blockers, plane, night)
        self.cells = lit_cells(limits, field.first, field.last, camera.fov.range)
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
        own = self.eye.to_own(points.ravel())
        x, y = own.real.copy(), own.imag.copy()
        distances = np.sqrt(x * x + y * y)
        # The camera's own foot has no direction, and is the tip of every wedge.
        at_foot = distances < SAME_POINT
        x[at_foot], y[at_foot] = 1, 0
        lengths = np.where(at_foot, 1, distances)
        angles, cos, sin = np.arctan2(y, x), x / lengths, y / lengths
        seen = self._lit(angles, cos, sin, distances)
        # Straight behind the camera, the two ends of the sweep meet.
        behind = (np.abs(angles) > np.pi - SAME_ANGLE).nonzero()[0]
        if len(behind):
            seen[behind] |= self._lit(-angles[behind], cos[behind], -sin[behind], distances[behind])
        return seen.reshape(points.shape)

    def _lit(self, angles: Floats, cos: Floats, sin: Floats, distances: Floats) -> Flags:
        """Which points are lit, given the angle of each with its cosine and sine."""
        first, last, near, far = self.cells
        seen = np.zeros(len(angles), bool)
        if not len(first):
            return seen
        pending = (
            (distances <= self.camera.fov.range * (1 + SAME_DISTANCE))
            & (angles >= first[0] - SAME_ANGLE)
            & (angles <= last[-1] + SAME_ANGLE)
        ).nonzero()[0]
        angles = angles[pending]
        # Each point tries the outermost cell at its angle, then works back through the rest.
        cell = first.searchsorted(angles + 2 * SAME_ANGLE, "right") - 1
        while True:
            ends = last[cell]
            in_wedge = (cell >= 0) & (ends >= angles - SAME_ANGLE)
            if not in_wedge.all():
                kept = in_wedge.nonzero()[0]
                pending, cell, angles, ends = pending[kept], cell[kept], angles[kept], ends[kept]
            if not len(pending):
                return seen
            ray, reach = (cos[pending], sin[pending]), distances[pending]
            # Even a hair outside its cell, a curve that is nearly edge-on can be anywhere.
            within = np.minimum(np.maximum(angles, first[cell]), ends)
            if len(moved := (within != angles).nonzero()[0]):
                ray[0][moved], ray[1][moved] = np.cos(within[moved]), np.sin(within[moved])
            lit = far.nearness_of(cell, *ray) * reach <= 1 + SAME_DISTANCE
            if self._has_gaps:
                nearest = near.nearness_of(cell, *ray)
                lit &= nearest * (reach + OFF_THE_EYE) >= 1 - SAME_DISTANCE
            seen[pending] = lit
            dark = (~lit).nonzero()[0]
            pending, cell, angles = pending[dark], cell[dark] - 1, angles[dark]

    @cached_property
    def _has_gaps(self) -> bool:
        """Whether any cell begins away from the eye."""
        return not self.cells.near.at_eye.all()

    def _points_on(self, limits: Curves, angles: Floats) -> Points:
        """The points of some curves at some angles, in the camera's own frame."""
        cos, sin = np.cos(angles), np.sin(angles)
        # Along a ray that grazes a curve, rounding can put the curve anywhere.
        return (cos + 1j * sin) / np.maximum(limits.nearness(cos, sin), 1 / self.camera.fov.range)

    @cached_property
    def area(self) -> float:
        first, last, near, far = self.cells
        outer, inner = (
            c.swept_area(self._points_on(c, first), self._points_on(c, last)) for c in (far, near)
        )
        return max(float(outer.sum() - inner.sum()), 0.0)

    @cached_property
    def quads(self) -> Points:
        """The region as N × 4 corners (near, far, far, near), with its curves flattened."""
        first, last, near, far = self.cells
        bends = [far, near] if self._has_gaps else [far]
        turns = np.abs([c.arc_angles(*self._points_on(c, np.array([first, last]))) for c in bends])
        pieces = (turns.max(axis=0) // _DRAWING_STEP).astype(np.intp) + 1
        cell = np.arange(len(first)).repeat(pieces)
        width = ((last - first) / pieces)[cell]
        start = first[cell] + joined_ranges(np.zeros_like(pieces), pieces) * width
        sides = np.array([start, start + width])
        inner, outer = (self._points_on(c[cell], sides) for c in (near, far))
        return self.eye.to_scene(np.column_stack([inner[0], *outer, inner[1]]))

    @cached_property
    def slivers(self) -> tuple[Floats, Floats, Floats]:
        """The region as wedges no wider than the drawing step, in the camera's own frame.

        The arrays are N × 2: the angle of each side, and the distances at which it begins and ends.
        """
        first, last, near, far = self.cells
        pieces = ((last - first) // _DRAWING_STEP).astype(np.intp) + 1
        cell = np.arange(len(first)).repeat(pieces)
        width = ((last - first) / pieces)[cell]
        start = first[cell] + joined_ranges(np.zeros_like(pieces), pieces) * width
        sides = np.array([start, start + width])
        inner, outer = (np.abs(self._points_on(c[cell], sides)) for c in (near, far))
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
        first, last, near, far = self.cells
        angles = np.concatenate([first, first, last, last])
        ends = self._points_on(Curves.concatenate([near, far, near, far]), angles)
        # Where wedges meet, the sides that they share cancel and the rest pair up outwards.
        angles = np.where(angles > np.pi - SAME_ANGLE, -np.pi, angles)
        order = angles.argsort()
        ray = np.diff(angles[order], prepend=-np.inf) > 4 * SAME_ANGLE
        sides = ends[order][np.lexsort((np.abs(ends[order]), ray.cumsum()))].reshape(-1, 2)
        rows = np.concatenate([self.eye.to_scene(sides), self.quads[:, 1:3], self.quads[:, ::3]])
        return rows[np.abs(rows[:, 0] - rows[:, 1]) > NEGLIGIBLE_LENGTH]

    @cached_property
    def box(self) -> Box:
        """A box around the camera and all that it sees."""
        first, last, _, far = self.cells
        corners = self._points_on(far, np.array([first, last])).ravel()
        # A far curve that bulges outwards can pass its ends only where it runs along an axis.
        bulging = far.bulges
        arcs = far[bulging]
        radii = np.sqrt(arcs.x**2 + arcs.y**2 - arcs.power) / np.abs(arcs.power)
        tips = arcs.centre / arcs.power + radii * _AXES * self.eye.facing.conjugate()
        angles = np.arctan2(tips.imag, tips.real)
        tips = tips[(angles >= first[bulging]) & (angles <= last[bulging])]
        return Box.around(self.eye.to_scene(np.concatenate([corners, tips, [0]]))).grown(
            VIEW_MARGIN
        )
