"""Making and reshaping outlines. A target's fragments stay on the same part of it."""

from collections.abc import Sequence
from typing import TypeVar

import numpy as np
import shapely
from msgspec.structs import replace

from viewfield.model.errors import SceneError
from viewfield.model.geometry import (
    Box,
    Floats,
    Points,
    angle_of,
    as_pair,
    as_pairs,
    as_points,
    direction,
    nearest_on_edges,
    round_off,
)
from viewfield.model.scene import Body, Circle, Fragment, Line, Outline, Polygon, Rectangle, Target
from viewfield.model.scene.items import free_ids
from viewfield.model.scene.perimeter import points_at, share_at
from viewfield.model.scene.shape import Shape

B = TypeVar("B", bound=Body)
# A vertex by its ring (0 is the outer one) and its place in that ring.
Vertex = tuple[int, int]
# The shortest side or radius that an edit may make, in metres.
MIN_SIZE = 0.01
# In metres: a new vertex this near to an old one is the same vertex.
_SAME_VERTEX = 1e-6


def is_closed(body: Body) -> bool:
    ring = body.shape.own_rings[0]
    return len(ring) > 3 and bool(ring[0] == ring[-1])


def vertices_of(body: Body) -> list[Points]:
    """Each ring's vertices in the body's own frame, with no closing repeat."""
    return [ring[:-1] if is_closed(body) else ring for ring in body.shape.own_rings]


def _outline_from_rings(body: Body, rings: Sequence[Points]) -> Outline:
    if body.shape.solid:
        return Polygon(as_pairs(rings[0]), tuple(map(as_pairs, rings[1:])))
    closed = is_closed(body) and len(rings[0]) > 2
    return Line(as_pairs(np.append(rings[0], rings[0][0]) if closed else rings[0]))


def reshaped(body: B, outline: Outline, old_shares: Floats | None = None) -> B:
    """Replace a body's outline, keeping a target's fragments on the same vertices.

    `old_shares` gives, for each new vertex, its place on the old perimeter from 0 to 1. By default
    the old and new vertices match in order.
    """
    new = replace(body, outline=outline)
    if not isinstance(body, Target) or not body.fragments or body.shape.radius:
        return new
    before = body.shape.vertex_shares[:-1] if old_shares is None else old_shares
    if len(new.shape.own_rings[0]) != len(before) + 1:
        return new
    before, after = np.append(before, before[0] + 1), new.shape.vertex_shares

    def new_share(share: float) -> float:
        return round_off(np.interp(share + (share < before[0]), before, after))

    fragments = [
        fragment
        if _is_whole(fragment)
        else replace(fragment, start=new_share(fragment.start), end=new_share(fragment.end))
        for fragment in body.fragments
    ]
    return replace(new, fragments=tuple(fragments))


def _is_whole(fragment: Fragment) -> bool:
    return (fragment.start, fragment.end) == (0, 1)


def with_vertex_at(body: B, vertex: Vertex, point: complex) -> B:
    """Move a vertex to a point in scene coordinates."""
    rings = [ring.copy() for ring in vertices_of(body)]
    ring_index, index = vertex
    rings[ring_index][index] = body.shape.to_own(point)
    return reshaped(body, _outline_from_rings(body, rings))


def with_vertices(body: B, rings: Sequence[Points]) -> B:
    """Move every vertex to its place in `rings`, in the body's own frame. A rectangle stays one."""
    box = Box.around(rings[0])
    if isinstance(body.outline, Rectangle) and np.abs(box.corners - rings[0]).max() < _SAME_VERTEX:
        outline = Rectangle((round_off(box.width), round_off(box.height)))
        return replace(body, outline=outline, position=as_pair(body.shape.to_scene(box.centre)))
    return reshaped(body, _outline_from_rings(body, rings))


def with_vertex_added(body: B, point: complex) -> tuple[B, Vertex]:
    """Insert a vertex where the outline is nearest to a point, and return it with the body.

    No fragment moves. If there is a vertex there already, that one is returned.
    """
    local = body.shape.to_own(point)
    projections = [nearest_on_edges(local, ring[:-1], ring[1:])[0] for ring in body.shape.own_rings]
    ring = int(np.argmin([np.abs(projection - local).min() for projection in projections]))
    edge = int(np.abs(projections[ring] - local).argmin())
    rings = vertices_of(body)
    if np.abs(rings[ring] - projections[ring][edge]).min() < _SAME_VERTEX:
        return body, (ring, int(np.abs(rings[ring] - local).argmin()))
    rings[ring] = np.insert(rings[ring], edge + 1, projections[ring][edge])
    return replace(body, outline=_outline_from_rings(body, rings)), (ring, edge + 1)


def without_vertex(body: B, vertex: Vertex) -> B | None:
    """Remove a vertex, or return None if too few would be left.

    A hole that would have too few is filled.
    """
    ring, index = vertex
    rings = vertices_of(body)
    rings[ring] = np.delete(rings[ring], index)
    if len(rings[ring]) < (3 if body.shape.solid else 2):
        if ring == 0:
            return None
        del rings[ring]
    old_shares = (
        np.delete(body.shape.vertex_shares[:-1], index) if isinstance(body, Target) else None
    )
    return reshaped(body, _outline_from_rings(body, rings), old_shares)


def with_hole(body: B, points: Sequence[complex]) -> B:
    hole = np.array([body.shape.to_own(point) for point in points])
    return replace(body, outline=_outline_from_rings(body, [*vertices_of(body), hole]))


def stretched(body: B, anchor: complex, x_scale: float, y_scale: float) -> B:
    """Scale a body along its own axes about `anchor`, a point in its own frame."""

    def stretch(points: Points) -> Points:
        return np.asarray(points.real * x_scale + 1j * points.imag * y_scale, complex)

    outline: Outline
    if isinstance(body.outline, Rectangle):
        width, height = body.outline.size
        outline = Rectangle((round_off(width * x_scale), round_off(height * y_scale)))
    else:
        outline = _outline_from_rings(body, [stretch(ring) for ring in vertices_of(body)])
    origin = body.shape.to_scene(anchor - complex(stretch(np.array(anchor))))
    return replace(reshaped(body, outline), position=as_pair(origin))


def side_of(body: Body, axis: int) -> float:
    """The width (0) or the height (1) of a body in its own frame."""
    box = body.shape.own_box
    return (box.width, box.height)[axis]


def with_side(body: B, length: float, axis: int) -> B:
    """Stretch a body about its centre to a width (axis 0) or a height (axis 1) in metres."""
    if length < MIN_SIZE or not side_of(body, axis):
        raise SceneError("it cannot be stretched to or from nothing")
    scale = length / side_of(body, axis)
    x_scale, y_scale = (scale, 1) if axis == 0 else (1, scale)
    return stretched(body, body.shape.own_box.centre, x_scale, y_scale)


def with_enclosing_outline(target: Target, kind: type[Circle] | type[Rectangle]) -> Target:
    """The target as the smallest circle or rectangle that holds it, as the papers simplify it."""
    if isinstance(target.outline, kind):
        return target
    centre, turn, outline = (
        _enclosing_circle(target) if kind is Circle else _enclosing_rectangle(target)
    )
    placed = Shape(outline, centre, turn)
    fragments = tuple(
        _fragment_on(fragment, Shape(target.outline), placed) for fragment in target.fragments
    )
    position, rotation = as_pair(target.shape.to_scene(centre)), round_off(target.rotation + turn)
    return replace(
        target, outline=outline, position=position, rotation=rotation, fragments=fragments
    )


def _enclosing_circle(target: Target) -> tuple[complex, float, Outline]:
    """The centre, rotation and outline of the smallest circle, in the target's own frame."""
    local = Shape(target.outline).geometry
    centre = shapely.minimum_bounding_circle(local).centroid
    return complex(centre.x, centre.y), 0, Circle(round_off(shapely.minimum_bounding_radius(local)))


def _enclosing_rectangle(target: Target) -> tuple[complex, float, Outline]:
    """The centre, rotation and outline of the smallest rectangle, in the target's own frame."""
    local, turn = Shape(target.outline), 0.0
    if not local.radius:
        corners = as_points(shapely.get_coordinates(shapely.oriented_envelope(local.geometry)))
        turn = (angle_of(corners[1] - corners[0]) + 45) % 90 - 45
    box = Box.around(local.rings[0] / direction(turn))
    return (
        box.centre * direction(turn),
        turn,
        Rectangle((round_off(box.width), round_off(box.height))),
    )


def _fragment_on(fragment: Fragment, old: Shape, new: Shape) -> Fragment:
    """Move a fragment to the nearest stretch of another outline, which may wind the other way."""
    if _is_whole(fragment):
        return fragment
    halfway = (fragment.start + (fragment.end - fragment.start) % 1 / 2) % 1
    points = points_at(old, np.array([fragment.start, halfway, fragment.end]))
    start, middle, end = (round_off(share_at(new, point)) for point in points)
    if (middle - start) % 1 > (end - start) % 1:
        start, end = end, start
    return replace(fragment, start=start, end=end)


def with_fragment(target: Target, start: float, length: float) -> Target:
    """Add a fragment from `start` over `length`, both as shares of the perimeter.

    A negative length runs backwards.
    """
    first, last = sorted((start, start + length))
    first, last = (0, 1) if abs(length) >= 1 else (round(first % 1, 4), round(last % 1, 4))
    id_ = next(free_ids({fragment.id for fragment in target.fragments}, "fragment"))
    return replace(target, fragments=(*target.fragments, Fragment(id=id_, start=first, end=last)))
