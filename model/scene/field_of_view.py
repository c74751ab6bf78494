"""The shapes of a field of view, each with its own geometry.

Angles are in degrees. Points are in the camera's own frame, on a plane `drop` metres below the lens.
"""

import math
from enum import Enum
from typing import Annotated, ClassVar, Literal, NamedTuple, Self

import numpy as np
from msgspec import Meta
from msgspec.structs import replace

from viewfield.model.geometry import Flags, Floats, Points, angle_of, direction
from viewfield.model.scene.fields import NarrowAngle, Tilt
from viewfield.model.scene.outlines import Length, Value

ShapeName = Literal["sector", "triangle", "frustum", "fisheye", "panorama"]
# A flat picture cannot span 180°.
MAX_FLAT_ANGLE = 179
_NARROWEST = 0.001
# A point this near to the edge of a picture is in it.
_EDGE = 1e-9


class Stretch(NamedTuple):
    """Plan distances ahead of the camera. `near` is negative when it sees behind its own foot."""

    near: float
    far: float


class Bound(Enum):
    """What leaves a point out of a field of view."""

    RANGE, FAR_EDGE, IMAGE_CIRCLE, SIDE, TOP, BOTTOM = range(6)


class FieldShape(Value, frozen=True, tag_field="shape"):
    """What every shape answers. Flags that are typed as literals narrow a union of shapes."""

    name: ClassVar[ShapeName]
    default_lens: ClassVar[str] = "equidistant"
    # The widest angle that an edit gives it.
    widest: ClassVar[float] = 360
    # One that cannot turn looks straight down.
    can_turn: ClassVar[bool] = True
    # Whether it has a `tilt` and a `vertical_angle`.
    has_tilt: ClassVar[bool]
    # Whether it is a pinhole's pyramid: aiming may tilt it, and both angles follow from its lens.
    can_tilt: ClassVar[bool]
    # Whether its picture is never flat, however narrow.
    is_wide: ClassVar[bool] = False
    # Whether it is the same on every plane.
    ignores_height: ClassVar[bool] = False
    # Whether it ends at a depth along the axis, and not at a distance from the camera.
    has_straight_end: ClassVar[bool] = False

    angle: NarrowAngle
    range: Length

    @property
    def depth(self) -> float:
        """How far it reaches along its axis."""
        return self.range

    @property
    def plan_angle(self) -> float:
        return self.angle if self.can_turn else 360

    @property
    def has_flat_picture(self) -> bool:
        """Whether it has an ordinary lens, which might zoom or be turned on its side."""
        return not self.is_wide and self.angle < 180

    @property
    def edge_rays(self) -> tuple[complex, complex]:
        """The directions of the picture's bottom and top, as distance + height × j."""
        return -1j, 1j

    def aimed(self, tilt: float | None) -> Self:
        """At this tilt, if there is one and it `can_tilt`."""
        return replace(self, tilt=tilt) if self.can_tilt and tilt is not None else self

    def widened(self, degrees: float) -> Self:
        """With each edge this much further out, or further in if negative.

        A fisheye, and the sides of an all-round view, stay as they are.
        """
        if self.plan_angle == 360:
            return self
        return replace(self, angle=_clamped(self.angle + 2 * degrees, max(self.widest, self.angle)))

    def at_usual_tilt(self, height: float) -> Self:
        """With any tilt set so that it reaches its range from this height."""
        return self

    def ring(self, drop: float) -> tuple[float, float]:
        """The plan distances between which a round shape sees a plane; equal if it does not."""
        return 0.0, self.range

    def stretch(self, drop: float) -> Stretch | None:
        """What it sees of a plane along its axis."""
        near, far = self.ring(drop)
        return Stretch(near if near or self.can_turn else -far, far) if near < far else None

    def takes_in(self, points: Points, drop: float) -> Flags:
        """Which points, of those within its range and its depth, are in the picture."""
        least = math.cos(math.radians(self.angle / 2)) - _EDGE
        return np.asarray(points.real >= least * np.abs(points))

    def ahead(self, point: complex) -> float:
        """How far out a point lies, as the top and the bottom of the picture are measured."""
        return point.real

    def aside(self, point: complex, drop: float) -> float:
        """A point's angle from the axis, as the sides of the picture are measured."""
        return abs(angle_of(point))

    def bound_passed(self, point: complex, drop: float) -> Bound:
        """What leaves out a point that is within range, but is not seen."""
        return Bound.SIDE


class _Untilted(FieldShape, frozen=True):
    has_tilt: ClassVar[Literal[False]] = False
    can_tilt: ClassVar[Literal[False]] = False
    tilt: ClassVar[None] = None
    vertical_angle: ClassVar[None] = None


class _Tilted(FieldShape, frozen=True):
    has_tilt: ClassVar[Literal[True]] = True

    vertical_angle: NarrowAngle
    tilt: Tilt

    @property
    def edge_rays(self) -> tuple[complex, complex]:
        half = self.vertical_angle / 2
        return direction(-self.tilt - half), direction(-self.tilt + half)

    def widened(self, degrees: float) -> Self:
        tall = _clamped(self.vertical_angle + 2 * degrees, max(MAX_FLAT_ANGLE, self.vertical_angle))
        return replace(super().widened(degrees), vertical_angle=tall)

    def bound_passed(self, point: complex, drop: float) -> Bound:
        above_axis = angle_of(complex(self.ahead(point), -drop) * direction(self.tilt))
        if abs(above_axis) <= self.vertical_angle / 2:
            return Bound.SIDE
        return Bound.TOP if above_axis > 0 else Bound.BOTTOM


class Triangle(_Untilted, frozen=True, tag="triangle"):
    """The papers' isosceles triangle: two sides of length `range`, `angle` between them."""

    name, default_lens, widest = "triangle", "rectilinear", MAX_FLAT_ANGLE
    has_straight_end = ignores_height = True

    @property
    def depth(self) -> float:
        return self.range * math.cos(math.radians(self.angle / 2))

    def bound_passed(self, point: complex, drop: float) -> Bound:
        return Bound.FAR_EDGE if point.real > self.depth else Bound.SIDE


class Sector(_Untilted, frozen=True, tag="sector"):
    """Within `range`, and within half of `angle` of the heading."""

    name, ignores_height = "sector", True

    angle: Annotated[float, Meta(ge=0.001, le=360)]


class Frustum(_Tilted, frozen=True, tag="frustum"):
    """A pinhole pyramid pitched `tilt` below the horizon, cut at the plan distance `range`."""

    name, default_lens, widest = "frustum", "rectilinear", MAX_FLAT_ANGLE
    can_tilt: ClassVar[Literal[True]] = True

    def at_usual_tilt(self, height: float) -> Self:
        """The top of the picture meets the floor at the range."""
        dip = math.degrees(math.atan2(height, self.range))
        return self.aimed(min(math.floor(self.vertical_angle / 2 + dip), 90))

    def faces(self, drop: float) -> Floats:
        """Its four faces as rows (a, b, c). A point (x, y) is inside where ax + by + c ≤ 0."""
        tilt = direction(self.tilt)
        wide, tall = tan_half(self.angle), tan_half(self.vertical_angle)
        # Linear forms (x, y, constant) of a point on the plane, along the lens's three axes.
        depth = np.array([tilt.real, 0, drop * tilt.imag])
        up = np.array([tilt.imag, 0, -drop * tilt.real])
        left = np.array([0, 1, 0])
        return np.array(
            [left - wide * depth, -left - wide * depth, up - tall * depth, -up - tall * depth]
        )

    def stretch(self, drop: float) -> Stretch | None:
        near, far = -self.range, self.range
        # A point is in the picture when it lies above the bottom ray and below the top one.
        for ray, side in zip(self.edge_rays, (1, -1), strict=True):
            slope, offset = -side * ray.imag, side * ray.real * -drop
            if slope > 0:
                near = max(near, -offset / slope)
            elif slope < 0:
                far = min(far, -offset / slope)
            elif offset < 0:
                return None
        return Stretch(near + 0.0, far + 0.0) if near < far else None

    def takes_in(self, points: Points, drop: float) -> Flags:
        tilt, wide, x = direction(self.tilt), tan_half(self.angle), points.real
        near, far = self.stretch(drop) or (math.inf, math.inf)
        within_sides = np.abs(points.imag) <= x * (wide * tilt.real) + (
            wide * drop * tilt.imag + _EDGE
        )
        return np.asarray(within_sides & (x >= near - _EDGE) & (x <= far + _EDGE))

    def side_point(self, drop: float, ahead: float) -> complex:
        """The picture's left side, `ahead` of the camera or where it leaves the range if sooner."""
        wide, tilt = tan_half(self.angle), direction(self.tilt)
        start, slope = wide * (drop * tilt.imag), wide * tilt.real
        room = self.range**2 * (1 + slope**2) - start**2
        ahead = min(ahead, (math.sqrt(max(room, 0)) - start * slope) / (1 + slope**2))
        return complex(ahead, start + slope * ahead)

    def aside(self, point: complex, drop: float) -> float:
        tilt = direction(self.tilt)
        return abs(angle_of(complex(point.real * tilt.real + drop * tilt.imag, point.imag)))


class Fisheye(_Untilted, frozen=True, tag="fisheye"):
    """Looks straight down: within half of `angle` of the vertical, and within `range` in plan."""

    name, widest, is_wide, can_turn = "fisheye", 280, True, False

    angle: Annotated[float, Meta(ge=0.001, lt=360)]

    @property
    def edge_rays(self) -> tuple[complex, complex]:
        return direction(-90 - self.angle / 2), direction(-90 + self.angle / 2)

    def ring(self, drop: float) -> tuple[float, float]:
        """Only a lens wider than 180° sees a plane above itself, and not straight overhead."""
        edge, reach = direction(self.angle / 2), self.range
        if edge.real > 0:
            return 0.0, min(max(drop, 0) * edge.imag / edge.real, reach)
        if drop >= 0:
            return 0.0, reach
        return min(drop * edge.imag / edge.real, reach) if edge.real else reach, reach

    def takes_in(self, points: Points, drop: float) -> Flags:
        return _in_ring(points, *self.ring(drop))

    def bound_passed(self, point: complex, drop: float) -> Bound:
        return Bound.IMAGE_CIRCLE


class Panorama(_Tilted, frozen=True, tag="panorama"):
    """A sector whose picture is a level band, `vertical_angle` tall about `tilt` below the horizon."""

    name, is_wide = "panorama", True
    can_tilt: ClassVar[Literal[False]] = False

    angle: Annotated[float, Meta(ge=0.001, le=360)]

    @property
    def edge_rays(self) -> tuple[complex, complex]:
        """Its picture stops at the vertical, so it never sees behind itself."""
        return direction(max(-self.tilt - self.vertical_angle / 2, -90)), super().edge_rays[1]

    def at_usual_tilt(self, height: float) -> Self:
        """The top of the picture is level, so that heads stay in it at any range."""
        return replace(self, tilt=math.floor(self.vertical_angle / 2))

    def ring(self, drop: float) -> tuple[float, float]:
        top, reach = direction(self.tilt - self.vertical_angle / 2), self.range
        bottom = direction(min(self.tilt + self.vertical_angle / 2, 90))
        if drop < 0:
            return min(drop * top.real / top.imag, reach) if top.imag < 0 else reach, reach
        far = min(drop * top.real / top.imag, reach) if top.imag > 0 else reach
        return min(drop * bottom.real / bottom.imag, far), far

    def takes_in(self, points: Points, drop: float) -> Flags:
        return super().takes_in(points, drop) & _in_ring(points, *self.ring(drop))

    def ahead(self, point: complex) -> float:
        return abs(point)

    def bound_passed(self, point: complex, drop: float) -> Bound:
        is_beside = self.aside(point, drop) > self.angle / 2
        return Bound.SIDE if is_beside else super().bound_passed(point, drop)


def _in_ring(points: Points, near: float, far: float) -> Flags:
    distances = np.abs(points)
    return np.asarray((distances >= near - _EDGE) & (distances <= far + _EDGE) & (near < far))


def _clamped(angle: float, widest: float) -> float:
    return min(max(angle, _NARROWEST), widest)


def tan_half(angle: float) -> float:
    return math.tan(math.radians(angle / 2))
