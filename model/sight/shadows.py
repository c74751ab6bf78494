"""The shadows that bodies cast on a horizontal plane, as curves about the eye."""

import cmath
import math
from collections.abc import Sequence
from typing import NamedTuple, TypeVar

import numpy as np

from viewfield.model.compiled import compiled, helper
from viewfield.model.geometry import Box, Floats, Points, sorted_order
from viewfield.model.scene import Camera, Obstacle, Target
from viewfield.model.scene.shape import Shape
from viewfield.model.sight import curves
from viewfield.model.sight.curves import (
    BEGINS,
    ENDS,
    FIELDS,
    NO_EDGE,
    OPAQUE,
    Curve,
    Curves,
    of_edge,
    put_curve,
)
from viewfield.model.sight.field import field_of
from viewfield.model.sight.mounting import Standoff, bend_to_foot
from viewfield.model.sight.tolerances import GRAZING, SAME_POINT, SHADOW_MARGIN

Blocker = Obstacle | Target
P = TypeVar("P", Points, complex)
# Plans line points up at round angles, so they are sorted along one that is not.
_SKEW = cmath.rect(1, 1)
_NO_EDGES = np.empty((0, 7))


class Eye(NamedTuple):
    """A camera's own frame: the origin at the lens, and +x along the heading."""

    point: complex
    facing: complex
    height: float
    standoff: Standoff | None = None

    @property
    def foot_and_step(self) -> tuple[complex, complex]:
        """Two parts that add up to `point`. Taking them away in turn loses no precision."""
        return self.standoff or (self.point, 0j)

    def to_own(self, points: P) -> P:
        foot, step = self.foot_and_step
        return (points - foot - step) * self.facing.conjugate()

    def to_scene(self, points: Points) -> Points:
        return points * self.facing + self.point


@helper
def _standing_extent(top: float, eye_height: float, plane: float) -> tuple[float, float]:
    if top >= eye_height and top >= plane:
        return 1.0, math.inf
    if plane < top < eye_height:
        return 1.0, (eye_height - plane) / (eye_height - top) * GRAZING
    if eye_height < top < plane:
        return (plane - eye_height) / (top - eye_height) / GRAZING, math.inf
    return math.inf, math.inf


@helper
def _raised_extent(base: float, top: float, eye_height: float, plane: float) -> tuple[float, float]:
    rise = plane - eye_height
    if rise == 0:
        return (1.0 if base <= plane <= top else math.inf), math.inf
    # The shares of the way from the lens to the plane at which a sight line is at those heights.
    at_base, at_top = (base - eye_height) / rise, (top - eye_height) / rise
    enters, leaves = min(at_base, at_top), max(at_base, at_top)
    if enters >= 1 or leaves <= 0:
        return math.inf, math.inf
    return max(1 / leaves / GRAZING, 1.0), GRAZING / enters if enters > 0 else math.inf


@helper
def _shadow_of(
    base: float, top: float, solid: bool, eye_height: float, plane: float
) -> tuple[float, float, bool]:
    """Where the shadow of an edge that fills the heights from `base` to `top` begins and ends.

    They are multiples of the edge's own distance. The flag says whether its body is filled: dark
    from its near edges to its far edges' shadows.
    """
    if base > 0:
        begins, ends = _raised_extent(base, top, eye_height, plane)
    else:
        begins, ends = _standing_extent(top, eye_height, plane)
    return begins, ends, solid and (base > 0 or top > plane)


def base_of(blocker: Blocker) -> float:
    """The height of a body's underside. A target always stands on the floor."""
    return blocker.base if isinstance(blocker, Obstacle) else 0.0


def shadow_box(camera: Camera, body: Box) -> Box:
    """A box around all that a body within a box can hide from the camera."""
    eye, reach = camera.point, camera.fov.range + SHADOW_MARGIN
    body = body.grown(SHADOW_MARGIN)
    across, up = body.left <= eye.real <= body.right, body.bottom <= eye.imag <= body.top
    if across and up:
        return Box.about(eye, reach)
    left, bottom, right, top = body
    x, y = eye.real, eye.imag
    # The far side of the shadow is an arc, which reaches furthest along an axis that it crosses.
    rays = [
        (left - x, top - y),
        (right - x, top - y),
        (right - x, bottom - y),
        (left - x, bottom - y),
    ]
    for along_x, along_y in rays + [(0, top - y)] * across + [(left - x, 0)] * up:
        stretch = reach / math.hypot(along_x, along_y)
        far_x, far_y = x + along_x * stretch, y + along_y * stretch
        left, right = far_x if far_x < left else left, far_x if far_x > right else right
        bottom, top = far_y if far_y < bottom else bottom, far_y if far_y > top else top
    return Box(left, bottom, right, top)


def is_out_of_sight(camera: Camera, plane: float, body: Box) -> bool:
    """Whether a box is wholly out of range or to one side, where it can neither show nor hide."""
    left, bottom, right, top = body.grown(SHADOW_MARGIN)
    x, y = camera.position
    left, bottom, right, top = left - x, bottom - y, right - x, top - y
    if math.hypot(max(left, -right, 0), max(bottom, -top, 0)) > camera.fov.range:
        return True
    field = field_of(camera, plane)
    if field.last - field.first > math.pi:
        return False
    heading = math.radians(camera.heading)
    for outwards in (heading + field.last + math.pi / 2, heading + field.first - math.pi / 2):
        cos, sin = math.cos(outwards), math.sin(outwards)
        if min(left * cos, right * cos) + min(bottom * sin, top * sin) > 0:
            return True
    return False


def shadow_curves(
    blockers: Sequence[Blocker], eye: Eye, plane: float
) -> tuple[Curves, list[Curve], int]:
    """The shadows of edges and of circles, and how many shadows the eye's own foot lies in."""
    table = np.concatenate([_NO_EDGES, *[blocker.edge_table for blocker in blockers]])
    edges, around_eye = _of_edges(table, *eye.foot_and_step, eye.facing, eye.height, plane)
    circles: list[Curve] = []
    for blocker in [blocker for blocker in blockers if blocker.shape.radius]:
        top = math.inf if blocker.height is None else blocker.height
        begins, ends, filled = _shadow_of(base_of(blocker), top, True, eye.height, plane)
        if begins < math.inf:
            around_eye += filled and blocker.shape.holds(eye.point)
            circles += _of_circle(blocker.shape, eye, filled, begins, ends)
    return edges, circles, around_eye


@compiled("f8[:, ::1], c16, c16, c16, f8, f8")
def _of_edges(
    table: Floats, foot: complex, step: complex, facing: complex, eye_height: float, plane: float
) -> tuple[Curves, int]:
    """The shadows of the edges in an `edge_table`, and how many filled bodies surround the eye."""
    edges, source = np.empty((len(table), 2), np.complex128), np.empty(len(table), np.intp)
    for row in range(len(table)):
        edges[row, 0] = complex(table[row, 0], table[row, 1])
        edges[row, 1], source[row] = complex(table[row, 2], table[row, 3]), row
    if step != 0:
        edges, source = bend_to_foot(edges, foot)
    points = np.empty(2 * len(edges), np.complex128)
    for number in range(len(points)):
        points[number] = (edges[number // 2, number % 2] - foot - step) * facing.conjugate()
    _weld(points)
    found, count, around_eye = np.empty((len(points), FIELDS)), 0, 0
    for edge in range(len(edges)):
        base, top, solid = table[source[edge], 4], table[source[edge], 5], table[source[edge], 6]
        begins, ends, filled = _shadow_of(base, top, solid > 0, eye_height, plane)
        right, left = points[2 * edge], points[2 * edge + 1]
        turn = (right.conjugate() * left).imag
        if begins == math.inf or turn == 0:
            continue
        if turn < 0:
            right, left = left, right
        # A solid's inside is on the left of its edges, so its near ones run clockwise.
        if filled and right.imag <= 0 < left.imag:
            around_eye += 1 if turn > 0 else -1
        if turn < 0 or not filled:
            opens = BEGINS if ends < math.inf else OPAQUE
            put_curve(found, count, of_edge(right, left, opens, begins, NO_EDGE))
            count += 1
        if ends < math.inf and (turn > 0 or not filled):
            put_curve(found, count, of_edge(right, left, ENDS, ends, NO_EDGE))
            count += 1
    return found[:count], around_eye


@helper
def _weld(points: Points) -> None:
    """Make points that differ only by rounding the same. Close up, a gap between edges shows."""
    along = np.empty(len(points))
    for number in range(len(points)):
        along[number] = (points[number] * _SKEW).real
    previous = leader = complex(math.inf, 0)
    for number in sorted_order(along):
        gap, previous = points[number] - previous, points[number]
        if gap.real * gap.real + gap.imag * gap.imag > SAME_POINT * SAME_POINT:
            leader = previous
        points[number] = leader


def _of_circle(shape: Shape, eye: Eye, filled: bool, begins: float, ends: float) -> list[Curve]:
    centre = eye.to_own(shape.origin)
    if ends < math.inf:
        near = curves.of_circle(centre * begins, shape.radius * begins, True, BEGINS)
        return near + curves.of_circle(centre * ends, shape.radius * ends, False, ENDS)
    near_side = filled or abs(centre) > shape.radius
    return curves.of_circle(centre * begins, shape.radius * begins, near_side, OPAQUE)
