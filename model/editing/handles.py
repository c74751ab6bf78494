"""The points by which a selection is reshaped, each with the edit that dragging it makes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import Literal

import numpy as np
from msgspec.structs import replace

from viewfield.model.coverage.site import Site
from viewfield.model.editing import cameras, outlines, routes
from viewfield.model.editing.items import turned
from viewfield.model.editing.outlines import SMALLEST, Vertex
from viewfield.model.editing.snapping import ANGLE_STEP, rounded
from viewfield.model.geometry import Box, angle_of, as_points, direction, dot, wrapped
from viewfield.model.scene import (
    Area,
    Camera,
    Circle,
    Entrance,
    Frustum,
    Mount,
    Note,
    Obstacle,
    Rectangle,
    SceneItem,
    Target,
    Underlay,
)
from viewfield.model.sight.field import depth_of
from viewfield.model.sight.profile import lens_depth, side_point, stretch_seen

Shaped = Obstacle | Target | Area | Entrance | Mount | Note | Underlay
# Given the pointer and whether to constrain it, the edited objects.
Drag = Callable[[complex, bool], Sequence[SceneItem]]
Role = Literal["turn", "range", "angle", "tilt", "size", "vertex", "insert"]
_MOST_VERTICES = 400


@dataclass(frozen=True)
class Handle:
    """`way` is the direction in which it pulls."""

    role: Role
    point: complex
    drag: Drag
    way: complex = 1
    # The object without this handle's point, or None if it cannot spare it.
    remove: Callable[[], SceneItem | None] | None = None
    # Whether it edits the target as the file has it, and not as it stands at the playhead.
    on_route: bool = False


def handles_of(items: Sequence[SceneItem], site: Site, pixel: float, shown: Box) -> list[Handle]:
    """`pixel` is the length of a screen pixel, and `shown` the part of the scene on screen."""
    if len(items) != 1:
        return [_group_turner(items, pixel)] if items else []
    item = items[0]
    if isinstance(item, Camera):
        return _camera_handles(item, site, pixel)
    if item.is_symbol:
        return [] if item.shape.solid else _vertex_handles(item, pixel, shown)
    sizers = _sizers(item, pixel)
    if isinstance(item.outline, Circle | Rectangle):
        return [_turner(item, pixel), *sizers]
    return [*_vertex_handles(item, pixel, shown), _turner(item, pixel), *sizers]


def stepped(angle: float, constrain: bool) -> float:
    return rounded(angle, ANGLE_STEP if constrain else 0.1)


def _camera_handles(camera: Camera, site: Site, pixel: float) -> list[Handle]:
    origin, facing, fov = camera.point, direction(camera.heading), camera.fov

    def turn(point: complex, constrain: bool) -> list[Camera]:
        return [cameras.aimed(camera, stepped(angle_of(point - origin), constrain), site)]

    def lengthen(point: complex, _constrain: bool) -> list[Camera]:
        return [cameras.reaching(camera, dot(facing, point - origin))]

    def widen(point: complex, constrain: bool) -> list[Camera]:
        angle = 2 * abs(angle_of((point - origin) / facing))
        return [cameras.widened(camera, stepped(angle, constrain))]

    depth = depth_of(fov)
    edges = [direction(camera.heading + side * fov.angle / 2) for side in (1, -1)]
    # The turning handle keeps clear of both the camera and the range handle.
    arm = min(64 * pixel, depth / 2) if depth > 48 * pixel else depth + 28 * pixel
    shaping = _footprint_handles(camera, site.scene.settings.view_height, pixel)
    if shaping and abs(abs(shaping[0].point - origin) - arm) < 20 * pixel:
        arm = abs(shaping[0].point - origin) + 20 * pixel
    return [
        Handle("turn", origin + facing * arm, turn),
        Handle("range", origin + facing * depth, lengthen, facing),
        *(shaping or (Handle("angle", origin + e * fov.range, widen, e * 1j) for e in edges)),
    ]


def _footprint_handles(camera: Camera, plane: float, pixel: float) -> list[Handle]:
    """A frustum tilts by its footprint's near edge, and widens by the far corners."""
    fov, origin, facing = camera.fov, camera.point, direction(camera.heading)
    plane = plane if plane < camera.height else 0
    seen, drop = stretch_seen(camera, plane), camera.height - plane
    if not isinstance(fov, Frustum) or not seen or not drop:
        return []
    # Too near the camera, the handle would cover it.
    margin = max(22 * pixel - seen.near, 0) if seen.near > -22 * pixel else 0

    def tilt(point: complex, constrain: bool) -> list[Camera]:
        bottom = angle_of(complex(dot(facing, point - origin) - margin, drop))
        angle = min(max(stepped(bottom - fov.vertical_angle / 2, constrain), 0), 90)
        return [replace(camera, fov=replace(fov, tilt=angle))]

    def widen(point: complex, constrain: bool) -> list[Camera]:
        own = (point - origin) / facing
        half = angle_of(complex(lens_depth(fov, drop, own.real), abs(own.imag)))
        return [cameras.widened(camera, stepped(2 * half, constrain))]

    corner = side_point(fov, drop, seen.far)
    return [
        Handle("tilt", origin + facing * (seen.near + margin), tilt, facing),
        *(
            Handle("angle", origin + facing * side, widen, facing * 1j)
            for side in (corner, corner.conjugate())
        ),
    ]


def _turn_handle(items: Sequence[SceneItem], pivot: complex, grip: complex, start: float) -> Handle:
    def turn(point: complex, constrain: bool) -> list[SceneItem]:
        by = wrapped(angle_of(point - pivot) - angle_of(grip - pivot))
        return [turned(item, pivot, stepped(start + by, constrain) - start) for item in items]

    return Handle("turn", grip, turn)


def _turner(body: Shaped, pixel: float) -> Handle:
    box, shape = body.shape.own_box, body.shape
    grip = complex(box.centre.real, box.top + 32 * pixel)
    return _turn_handle([body], shape.to_scene(box.centre), shape.to_scene(grip), body.rotation)


def _group_turner(items: Sequence[SceneItem], pixel: float) -> Handle:
    box = Box.union(item.box for item in items)
    return _turn_handle(items, box.centre, complex(box.centre.real, box.top + 32 * pixel), 0)


def _sizers(body: Shaped, pixel: float) -> list[Handle]:
    shape, box = body.shape, body.shape.own_box
    sides, corners = [1, 1j, -1, -1j], [1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j]
    # On a body that is tiny on screen, the handles stand off so that it can still be grabbed.
    margin = 12 * pixel if min(box.width, box.height) < 28 * pixel else 0
    if isinstance(body.outline, Circle):

        def resize(point: complex, _constrain: bool) -> list[Shaped]:
            radius = max(round(abs(point - shape.origin) - margin, 3), SMALLEST)
            return [replace(body, outline=Circle(radius))]

        reach = shape.radius + margin
        return [Handle("size", shape.to_scene(w * reach), resize, w * shape.turn) for w in sides]
    if isinstance(body, Underlay):
        sides = []
    elif not isinstance(body.outline, Rectangle):
        sides, margin = [], 14 * pixel
        corners = corners if len(shape.rings[0]) > 2 else []
    return [_sizer(body, way, margin) for way in (*corners, *sides)]


def _sizer(body: Shaped, way: complex, margin: float) -> Handle:
    shape, box = body.shape, body.shape.own_box
    half = complex(way.real * box.width, way.imag * box.height) / 2
    anchor = box.centre - half

    def resize(point: complex, constrain: bool) -> list[Shaped]:
        span = shape.to_own(point) - way * margin - anchor
        axes = (span.real, way.real, box.width), (span.imag, way.imag, box.height)
        x, y = (max(s * w, SMALLEST) / size if w and size else 1 for s, w, size in axes)
        if constrain or isinstance(body, Underlay):
            x = y = max(x, y) if way.real and way.imag else x * y
        return [outlines.stretched(body, anchor, x, y)]

    return Handle(
        "size", shape.to_scene(box.centre + half + way * margin), resize, way * shape.turn
    )


def _vertex_handles(body: Shaped, pixel: float, shown: Box) -> list[Handle]:
    def move(vertex: Vertex, point: complex, _constrain: bool) -> list[Shaped]:
        return [outlines.with_vertex_at(body, vertex, point)]

    def insert(middle: complex, point: complex, _constrain: bool) -> list[Shaped]:
        return [outlines.with_vertex_at(*outlines.with_vertex_added(body, middle), point)]

    shape, handles = body.shape, []
    # Zoomed far out, the vertices would cover the body and leave nothing to move it by.
    if max(shape.box.width, shape.box.height) < 24 * pixel:
        return []
    for number, ring in enumerate(shape.rings):
        visible = shown.touching(np.array([ring.real, ring.imag] * 2))
        if len(visible) > _MOST_VERTICES:
            continue
        for place in visible[visible < len(ring) - outlines.is_closed(body)].tolist():
            vertex = (number, place)
            remove = partial(outlines.without_vertex, body, vertex)
            handles.append(Handle("vertex", ring[place], partial(move, vertex), remove=remove))
        middles = ((ring[:-1] + ring[1:]) / 2)[np.abs(np.diff(ring)) > 40 * pixel]
        middles = middles[shown.touching(np.array([middles.real, middles.imag] * 2))]
        handles += [
            Handle("insert", middle, partial(insert, middle)) for middle in middles.tolist()
        ]
    return handles


def route_handles(target: Target, pixel: float) -> list[Handle]:
    """`target` is as the file has it, with its route."""

    def put(number: int, insert: bool, point: complex, _constrain: bool) -> list[Target]:
        return [routes.with_stop(target, number, point, insert)]

    points = as_points(target.route.points if target.route else ()).tolist()[:_MOST_VERTICES]
    return [
        Handle(
            "vertex",
            at,
            partial(put, n, False),
            remove=partial(routes.with_stop, target, n, None),
            on_route=True,
        )
        for n, at in enumerate(points)
    ] + [
        Handle("insert", (start + end) / 2, partial(put, n, True), on_route=True)
        for n, (start, end) in enumerate(pairwise(points), 1)
        if abs(end - start) > 40 * pixel
    ]
