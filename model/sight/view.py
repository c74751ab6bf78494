"""What one camera sees of one horizontal plane. Every figure and picture derives from this."""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from viewfield.model.geometry import Box, Flags, Points, as_xy, direction, nearest_on_edges, phase
from viewfield.model.scene import Camera
from viewfield.model.sight import curves
from viewfield.model.sight.angular_sweep import lit_cells
from viewfield.model.sight.curves import Curves
from viewfield.model.sight.field import field_of, night_limit, reach_box
from viewfield.model.sight.lookup import Lattice, clear_unlit
from viewfield.model.sight.measures import area_of, border_of, bounds_of, flattened
from viewfield.model.sight.mounting import standoff_of
from viewfield.model.sight.shadows import Blocker, Eye, base_of, shadow_curves
from viewfield.model.sight.tolerances import (
    NEGLIGIBLE_LENGTH,
    ON_EDGE,
    SHADOW_MARGIN,
    VIEW_MARGIN,
)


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
    edges, circles, around_eye = shadow_curves(blockers, eye, plane)
    others = [curves.of_eye(field.shadows + around_eye), *circles, *field.curves]
    return np.concatenate(
        [curves.stacked(others + night_limit(camera) if night else others), edges]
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
        return self.box if self._all_opaque else reach_box(self.camera, self.plane)

    @cached_property
    def _all_opaque(self) -> bool:
        return not field_of(self.camera, self.plane).shadows and all(
            body.height is None and not base_of(body) for body in self._blockers
        )

    def can_stand_for(self, other: "View") -> bool:
        """Whether another view, of the same camera and plane, would answer everything alike."""
        same_cells = self.eye == other.eye and self.cells.tobytes() == other.cells.tobytes()
        return same_cells and self._all_opaque == other._all_opaque

    def sees(self, points: Points) -> Flags:
        """Which points are seen, in an array of their own shape."""
        seen = np.ones((1, points.size), np.uint8)
        self.clear_unseen(seen, Lattice.of(points))
        return seen.view(bool).reshape(points.shape)

    def clear_unseen(self, values: NDArray[np.uint8], lattice: Lattice) -> None:
        """Set to 0, in a rows × columns array, the value of each point that is not seen."""
        eye, reach = self.eye, self.camera.fov.range
        clear_unlit(values, *lattice, *eye.foot_and_step, eye.facing, self.cells, reach)

    @cached_property
    def area(self) -> float:
        return area_of(self.cells, self.camera.fov.range)

    @cached_property
    def quads(self) -> Points:
        """The region as N × 4 corners (near, far, far, near), with its curves flattened."""
        return self.eye.to_scene(flattened(self.cells, self.camera.fov.range, False)[1])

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
        return border_of(self.cells, self.camera.fov.range, self.eye.point, self.eye.facing)

    def is_near_border(self, point: complex, tolerance: float) -> bool:
        feet, _ = nearest_on_edges(point, self.border[:, 0], self.border[:, 1])
        return bool((np.abs(feet - point) <= tolerance).any())

    @cached_property
    def box(self) -> Box:
        """A box around the camera and all that it sees."""
        sides = bounds_of(self.cells, self.camera.fov.range, self.eye.point, self.eye.facing)
        return Box(*sides).grown(VIEW_MARGIN)
