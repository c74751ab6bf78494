"""Whether a camera looks at a face or a number plate squarely enough to be of use."""

from typing import NamedTuple

import numpy as np

from viewfield.model.geometry import Flags, Floats, Points, direction
from viewfield.model.scene import Area, Camera, Fragment, Target
from viewfield.model.scene.perimeter import normal_at, points_at
from viewfield.model.sight.quality import focal_pixels
from viewfield.model.sight.tolerances import NEAREST_FOCUS, SAME_DISTANCE, WITHIN_LIMIT


class Aspect(NamedTuple):
    """How a camera looks at some points, in arrays of the points' shape.

    `down` is the angle of the sight line from level, above or below, and `side` its angle in plan
    from the way that the subject faces, both in degrees. `density` is in pixels per metre.
    """

    down: Floats
    side: Floats
    density: Floats


class Limits(NamedTuple):
    """What a subject at the height `plane` asks of a camera.

    `facing` is the unit vector along which it faces in the scene, or None if any side will do.
    """

    plane: float
    facing: complex | None = None
    max_side: float = 180.0
    max_down: float = 90.0
    min_density: float = 0.0

    @property
    def apply(self) -> bool:
        """Whether they can rule any camera out."""
        sideways = self.facing is not None and self.max_side < 180
        return sideways or self.max_down < 90 or self.min_density > 0

    def aspect(self, camera: Camera, points: Points) -> Aspect:
        to_lens, rise = camera.point - points, abs(camera.height - self.plane)
        distance = np.abs(to_lens)
        side = np.abs(np.angle(to_lens / self.facing, deg=True)) if self.facing else 0 * distance
        density = focal_pixels(camera) / np.maximum(np.abs(distance + 1j * rise), NEAREST_FOCUS)
        return Aspect(np.degrees(np.arctan2(rise, distance)), side, density)

    def broken(self, aspect: Aspect) -> tuple[Flags, Flags, Flags]:
        """Where the view is too steep, too far to the side, and too coarse."""
        return (
            aspect.down > self.max_down + WITHIN_LIMIT,
            aspect.side > self.max_side + WITHIN_LIMIT,
            aspect.density * (1 + SAME_DISTANCE) < self.min_density,
        )

    def allow(self, camera: Camera, points: Points) -> Flags:
        """At which points the camera is within every limit. It says nothing of what is in the way."""
        steep, sideways, coarse = self.broken(self.aspect(camera, points))
        return ~(steep | sideways | coarse)


def facing_of(area: Area) -> complex | None:
    """The unit vector along which people face in the scene, if the area's requirement has one."""
    if area.must_show is None or area.must_show.facing is None:
        return None
    return direction(area.must_show.facing) * area.shape.turn


def area_limits(area: Area, plane: float) -> Limits:
    """The limits of an area's requirement. A private area has none: any view of it counts."""
    need = area.must_show
    if need is None:
        return Limits(plane)
    return Limits(plane, facing_of(area), need.max_side, need.max_down, need.min_density)


def fragment_limits(target: Target, fragment: Fragment, plane: float) -> tuple[Limits, Points]:
    """A fragment's limits, and its middle, where they are judged, as an array of one point."""
    end = fragment.end + (fragment.end < fragment.start)
    middle = (fragment.start + end) / 2 % 1
    facing = normal_at(target.shape, middle)
    limits = Limits(plane, facing, fragment.max_side, fragment.max_down, fragment.min_density)
    return limits, points_at(target.shape, np.array([middle]))
