"""Making and reshaping outlines. A target's fragments stay on the same part of it."""

from collections.abc import Sequence
from typing import TypeVar

import numpy as np
import shapely
from msgspec.structs import replace

from viewfield.model.editing.items import free_ids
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
    tidy,
)
from viewfield.model.scene import Body, Circle, Fragment, Line, Outline, Polygon, Rectangle, Target
from viewfield.model.scene.perimeter import points_at, share_at, vertex_shares
from viewfield.model.scene.shape import Shape

B = TypeVar("B", bound=Body)
# A vertex by its ring (0 is the outer one) and its place in that ring.
Vertex = tuple[int, int]
SMALLEST = 0.01


def is_closed(body: Body) -> bool:
    ring = body.shape.own_rings[0]
    return len(ring) > 3 and bool(ring[0] == ring[-1])


def vertices_of(body: Body) -> list[Points]:
    """Each ring's vertices in the body's own frame, with no closing repeat."""
    return [ring[:-1] if is_closed(body) else ring for ring in body.shape.own_rings]


def _rebuilt(body: Body, rings: Sequence[Points]) -> Outline:
    if body.shape.solid:
        return Polygon(as_pairs(rings[0]), tuple(map(as_pairs, rings[1:])))
    closed = is_closed(body) and len(rings[0]) > 2
    return Line(as_pairs(np.append(rings[0], rings[0][0]) if closed else rings[0]))


def reshaped(body: B, outline: Outline, kept: Floats | None = None) -> B:
    """`kept` holds the old places of the new outline's vertices; by default they match in order."""
    new = replace(body, outline=outline)
    if not isinstance(body, Target) or not body.fragments or body.shape.radius:
        return new
    before = vertex_shares(body.shape)[:-1] if kept is None else kept
    if len(new.shape.own_rings[0]) != len(before) + 1:
        return new
    before, after = np.append(before, before[0] + 1), vertex_shares(new.shape)

    def carried(share: float) -> float:
        return tidy(np.interp(share + (share < before[0]), before, after))

    fragments = [
        part if _is_whole(part) else replace(part, start=carried(part.start), end=carried(part.end))
        for part in body.fragments
    ]
    return replace(new, fragments=tuple(fragments))


def _is_whole(fragment: Fragment) -> bool:
    return (fragment.start, fragment.end) == (0, 1)


def with_vertex_at(body: B, vertex: Vertex, point: complex) -> B:
    rings = [ring.copy() for ring in vertices_of(body)]
    rings[vertex[0]][vertex[1]] = body.shape.to_own(point)
    return reshaped(body, _rebuilt(body, rings))


def with_vertex_added(body: B, point: complex) -> tuple[B, Vertex]:
    """A new vertex on the outline where it is nearest to a point. No fragment moves."""
    own = body.shape.to_own(point)
    feet = [nearest_on_edges(own, ring[:-1], ring[1:])[0] for ring in body.shape.own_rings]
    ring = int(np.argmin([np.abs(foot - own).min() for foot in feet]))
    edge = int(np.abs(feet[ring] - own).argmin())
    rings = vertices_of(body)
    if np.abs(rings[ring] - feet[ring][edge]).min() < 1e-6:
        return body, (ring, int(np.abs(rings[ring] - own).argmin()))
    rings[ring] = np.insert(rings[ring], edge + 1, feet[ring][edge])
    return replace(body, outline=_rebuilt(body, rings)), (ring, edge + 1)


def without_vertex(body: B, vertex: Vertex) -> B | None:
    """None if too few would be left. A hole that would have too few is filled."""
    ring, place = vertex
    rings = vertices_of(body)
    rings[ring] = np.delete(rings[ring], place)
    if len(rings[ring]) < (3 if body.shape.solid else 2):
        if ring == 0:
            return None
        del rings[ring]
    kept = np.delete(vertex_shares(body.shape)[:-1], place) if isinstance(body, Target) else None
    return reshaped(body, _rebuilt(body, rings), kept)


def with_hole(body: B, points: Sequence[complex]) -> B:
    hole = np.array([body.shape.to_own(point) for point in points])
    return replace(body, outline=_rebuilt(body, [*vertices_of(body), hole]))


def stretched(body: B, anchor: complex, x_scale: float, y_scale: float) -> B:
    """Scaled along its own axes about `anchor`, a point of its own frame."""

    def stretch(points: Points) -> Points:
        return np.asarray(points.real * x_scale + 1j * points.imag * y_scale, complex)

    outline: Outline
    if isinstance(body.outline, Rectangle):
        width, height = body.outline.size
        outline = Rectangle((tidy(width * x_scale), tidy(height * y_scale)))
    else:
        outline = _rebuilt(body, [stretch(ring) for ring in vertices_of(body)])
    origin = body.shape.to_scene(anchor - complex(stretch(np.array(anchor))))
    return replace(reshaped(body, outline), position=as_pair(origin))


def side_of(body: Body, axis: int) -> float:
    """The width (0) or the height (1) of a body in its own frame."""
    box = body.shape.own_box
    return (box.width, box.height)[axis]


def with_side(body: B, length: float, axis: int) -> B:
    if length < SMALLEST or not side_of(body, axis):
        raise SceneError("it cannot be stretched to or from nothing")
    scale = length / side_of(body, axis)
    return stretched(body, body.shape.own_box.centre, *((scale, 1), (1, scale))[axis])


def enclosed(target: Target, kind: type[Circle] | type[Rectangle]) -> Target:
    """The target as the smallest circle or rectangle that holds it, as the papers simplify it."""
    if isinstance(target.outline, kind):
        return target
    centre, turn, outline = _circle_round(target) if kind is Circle else _rectangle_round(target)
    placed = Shape(outline, centre, turn)
    fragments = tuple(_carried_over(f, Shape(target.outline), placed) for f in target.fragments)
    position, rotation = as_pair(target.shape.to_scene(centre)), tidy(target.rotation + turn)
    return replace(
        target, outline=outline, position=position, rotation=rotation, fragments=fragments
    )


def _circle_round(target: Target) -> tuple[complex, float, Outline]:
    own = Shape(target.outline).geometry
    centre = shapely.minimum_bounding_circle(own).centroid
    return complex(centre.x, centre.y), 0, Circle(tidy(shapely.minimum_bounding_radius(own)))


def _rectangle_round(target: Target) -> tuple[complex, float, Outline]:
    own, turn = Shape(target.outline), 0.0
    if not own.radius:
        corners = as_points(shapely.get_coordinates(shapely.oriented_envelope(own.geometry)))
        turn = (angle_of(corners[1] - corners[0]) + 45) % 90 - 45
    box = Box.around(own.rings[0] / direction(turn))
    return box.centre * direction(turn), turn, Rectangle((tidy(box.width), tidy(box.height)))


def _carried_over(fragment: Fragment, old: Shape, new: Shape) -> Fragment:
    """The nearest stretch of another outline, which may wind the other way."""
    if _is_whole(fragment):
        return fragment
    halfway = (fragment.start + (fragment.end - fragment.start) % 1 / 2) % 1
    points = points_at(old, np.array([fragment.start, halfway, fragment.end]))
    start, middle, end = (tidy(share_at(new, point)) for point in points)
    if (middle - start) % 1 > (end - start) % 1:
        start, end = end, start
    return replace(fragment, start=start, end=end)


def with_fragment(target: Target, start: float, length: float) -> Target:
    """A new fragment that runs `length` of the perimeter from `start`, backwards if negative."""
    first, last = sorted((start, start + length))
    first, last = (0, 1) if abs(length) >= 1 else (round(first % 1, 4), round(last % 1, 4))
    id_ = next(free_ids({fragment.id for fragment in target.fragments}, "fragment"))
    return replace(target, fragments=(*target.fragments, Fragment(id=id_, start=first, end=last)))
