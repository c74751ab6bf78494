"""The shadows that bodies cast on a horizontal plane, as curves about the eye."""

import cmath
import math
from collections.abc import Iterable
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


class Eye(NamedTuple):
    """A camera's own frame: the origin at the lens, and +x along the heading."""

    point: complex
    facing: complex
    height: float
    standoff: Standoff | None = None

    def to_own(self, points: P) -> P:
        offsets = (
            points - self.standoff.foot - self.standoff.step
            if self.standoff
            else points - self.point
        )
        return offsets * self.facing.conjugate()

    def to_scene(self, points: Points) -> Points:
        return points * self.facing + self.point


def shadow_extent(height: float | None, eye_height: float, plane: float) -> tuple[float, float]:
    """Where an edge's shadow begins and ends, as multiples of the edge's own distance."""
    top = math.inf if height is None else height
    if top >= eye_height and top >= plane:
        return 1.0, math.inf
    if plane < top < eye_height:
        return 1.0, (eye_height - plane) / (eye_height - top) * GRAZING
    if eye_height < top < plane:
        return (plane - eye_height) / (top - eye_height) / GRAZING, math.inf
    return math.inf, math.inf


def raised_shadow_extent(
    base: float, height: float | None, eye_height: float, plane: float
) -> tuple[float, float]:
    """Like `shadow_extent`, for an edge that fills only the heights from `base` to `height`."""
    top, rise = math.inf if height is None else height, plane - eye_height
    if not rise:
        return (1.0 if base <= plane <= top else math.inf), math.inf
    # The shares of the way from the lens to the plane at which a sight line is at those heights.
    enters, leaves = sorted(((base - eye_height) / rise, (top - eye_height) / rise))
    if enters >= 1 or leaves <= 0:
        return math.inf, math.inf
    return max(1 / leaves / GRAZING, 1.0), GRAZING / enters if enters > 0 else math.inf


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
    corners = body.corners.tolist()
    rays = [corner - eye for corner in corners]
    # The far side of the shadow is an arc, which reaches furthest along an axis that it crosses.
    rays += [1j * rays[0].imag] * across + [rays[0].real] * up
    return Box.around([*corners, *(eye + ray / abs(ray) * reach for ray in rays)])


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
    blockers: Iterable[Blocker], eye: Eye, plane: float
) -> tuple[Curves, list[Curve], int]:
    """The shadows of edges and of circles, and how many shadows the eye's own foot lies in."""
    circles: list[Curve] = []
    edges, around_eye = [], 0
    casts: list[float] = []
    for blocker in blockers:
        shape, height = blocker.shape, blocker.height
        base = base_of(blocker)
        if height is None and not base:
            begins, ends, filled = 1.0, math.inf, shape.solid
        elif base:
            begins, ends = raised_shadow_extent(base, height, eye.height, plane)
            filled = shape.solid
        else:
            begins, ends = shadow_extent(height, eye.height, plane)
            filled = shape.solid and (height is None or height > plane)
        if begins == math.inf:
            continue
        around_eye += filled and shape.holds(eye.point)
        if shape.radius:
            circles += _of_circle(shape, eye, filled, begins, ends)
        else:
            edges.append(shape.edges)
            casts += (filled, begins, ends)
    if not edges:
        return curves.stacked([]), circles, around_eye
    joined = np.concatenate(edges)
    per_edge = np.array(casts).reshape(-1, 3).repeat(list(map(len, edges)), axis=0)
    if eye.standoff:
        joined, source = bend_to_foot(joined, eye.standoff.foot)
        per_edge = per_edge[source]
    return _of_edges(eye.to_own(joined).ravel(), per_edge), circles, around_eye


@compiled("c16[::1], f8[:, ::1]")
def _of_edges(ends: Points, casts: Floats) -> Curves:
    """A filled body is dark from its near edges to its far edges' shadows; a wall is both.

    `ends` holds the start and the end of each of N edges in turn, in the eye's frame. `casts` is
    N × 3, and says for each edge whether its body is filled and where its shadow begins and ends.
    """
    _weld(ends)
    found, count = np.empty((len(ends), FIELDS)), 0
    for edge in range(len(casts)):
        right, left = ends[2 * edge], ends[2 * edge + 1]
        thin, begins, stops = casts[edge, 0] == 0, casts[edge, 1], casts[edge, 2]
        turn = (right.conjugate() * left).imag
        if turn < 0:
            right, left = left, right
        if turn < 0 or (turn > 0 and thin):
            step = BEGINS if stops < math.inf else OPAQUE
            put_curve(found, count, of_edge(right, left, step, begins, NO_EDGE))
            count += 1
        if stops < math.inf and (turn > 0 or (turn < 0 and thin)):
            put_curve(found, count, of_edge(right, left, ENDS, stops, NO_EDGE))
            count += 1
    return found[:count]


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
