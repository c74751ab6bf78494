"""The handles that turn, resize and reshape outlines."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, cast

import numpy as np
from msgspec.structs import replace

from viewfield.model.editing import outlines
from viewfield.model.editing.handles.base import (
    MAX_VERTEX_HANDLES,
    MIN_INSERT_EDGE,
    Handle,
    snap_angle,
)
from viewfield.model.editing.outlines import MIN_SIZE, Vertex
from viewfield.model.geometry import Box, angle_of, wrap_degrees
from viewfield.model.scene import (
    Body,
    Circle,
    Opening,
    Rectangle,
    SceneItem,
    Underlay,
)
from viewfield.model.scene.items import turned

# In screen pixels: how far the turning handle stands above a body.
_TURN_OFFSET = 32
# In screen pixels: below these sizes a body's resize handles stand off, and its vertices get none.
_SMALL_BODY, _TINY_BODY = 28, 24
# In screen pixels: how far resize handles stand off a small body, and off a polygon's vertices.
_SMALL_BODY_MARGIN, _VERTEX_MARGIN = 12, 14


def body_handles(body: Body, pixel: float, viewport: Box) -> list[Handle]:
    """The handles that turn, resize and reshape an object with an outline."""
    if body.is_symbol:
        return [] if body.shape.solid else _vertex_handles(body, pixel, viewport)
    if isinstance(body, Opening):
        margin = _SMALL_BODY_MARGIN * pixel if body.outline.size[0] < _SMALL_BODY * pixel else 0
        return [_resize_handle(body, end, margin) for end in (1, -1)]
    frame = [_body_turn_handle(body, pixel), *_resize_handles(body, pixel)]
    if isinstance(body.outline, Circle | Rectangle):
        return frame
    return [*_vertex_handles(body, pixel, viewport), *frame]


def _turn_handle(
    items: Sequence[SceneItem], pivot: complex, grip: complex, start_angle: float
) -> Handle:
    def turn(point: complex, constrain: bool) -> list[SceneItem]:
        change = wrap_degrees(angle_of(point - pivot) - angle_of(grip - pivot))
        return [
            turned(item, pivot, snap_angle(start_angle + change, constrain) - start_angle)
            for item in items
        ]

    return Handle("turn", grip, turn)


def _body_turn_handle(body: Body, pixel: float) -> Handle:
    box, shape = body.shape.own_box, body.shape
    grip = complex(box.centre.real, box.top + _TURN_OFFSET * pixel)
    return _turn_handle(
        [cast(SceneItem, body)], shape.to_scene(box.centre), shape.to_scene(grip), body.rotation
    )


def group_turn_handle(items: Sequence[SceneItem], pixel: float) -> Handle:
    """The handle that turns several objects about their common centre."""
    box = Box.union(item.box for item in items)
    return _turn_handle(
        items, box.centre, complex(box.centre.real, box.top + _TURN_OFFSET * pixel), 0
    )


def _resize_handles(body: Body, pixel: float) -> list[Handle]:
    shape, box = body.shape, body.shape.own_box
    sides, corners = [1, 1j, -1, -1j], [1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j]
    # On a body that is tiny on screen, the handles stand off so that it can still be grabbed.
    margin = _SMALL_BODY_MARGIN * pixel if min(box.width, box.height) < _SMALL_BODY * pixel else 0
    if isinstance(body.outline, Circle):

        def resize(point: complex, _constrain: bool) -> list[Any]:
            radius = max(round(abs(point - shape.origin) - margin, 3), MIN_SIZE)
            return [replace(body, outline=Circle(radius))]

        reach = shape.radius + margin
        return [
            Handle("size", shape.to_scene(side * reach), resize, side * shape.turn)
            for side in sides
        ]
    if isinstance(body, Underlay):
        sides = []
    elif not isinstance(body.outline, Rectangle):
        sides, margin = [], _VERTEX_MARGIN * pixel
        corners = corners if len(shape.rings[0]) > 2 else []
    return [_resize_handle(body, side, margin) for side in (*corners, *sides)]


def _resize_handle(body: Body, side: complex, margin: float) -> Handle:
    """The handle on one side or corner, given as ±1 and ±j in the body's own frame.

    Dragging it keeps the opposite side or corner still.
    """
    shape, box = body.shape, body.shape.own_box
    half = complex(side.real * box.width, side.imag * box.height) / 2
    anchor = box.centre - half

    def resize(point: complex, constrain: bool) -> list[Any]:
        span = shape.to_own(point) - side * margin - anchor
        axes = (span.real, side.real, box.width), (span.imag, side.imag, box.height)
        x_scale, y_scale = (
            max(reach * sign, MIN_SIZE) / size if sign and size else 1 for reach, sign, size in axes
        )
        if (constrain and not isinstance(body, Opening)) or isinstance(body, Underlay):
            x_scale = y_scale = (
                max(x_scale, y_scale) if side.real and side.imag else x_scale * y_scale
            )
        return [outlines.stretched(body, anchor, x_scale, y_scale)]

    return Handle(
        "size", shape.to_scene(box.centre + half + side * margin), resize, side * shape.turn
    )


def _vertex_handles(body: Body, pixel: float, viewport: Box) -> list[Handle]:
    """A handle on each vertex on screen, and one that inserts a vertex on each long edge."""

    def move(vertex: Vertex, point: complex, _constrain: bool) -> list[Any]:
        return [outlines.with_vertex_at(body, vertex, point)]

    def insert(middle: complex, point: complex, _constrain: bool) -> list[Any]:
        return [outlines.with_vertex_at(*outlines.with_vertex_added(body, middle), point)]

    shape, handles = body.shape, []
    # Zoomed far out, the vertices would cover the body and leave nothing to move it by.
    if max(shape.box.width, shape.box.height) < _TINY_BODY * pixel:
        return []
    for ring_index, ring in enumerate(shape.rings):
        visible = viewport.touching(np.array([ring.real, ring.imag] * 2))
        if len(visible) > MAX_VERTEX_HANDLES:
            continue
        for index in visible[visible < len(ring) - outlines.is_closed(body)].tolist():
            vertex = (ring_index, index)
            remove: Callable[[], Any] = partial(outlines.without_vertex, body, vertex)
            handles.append(Handle("vertex", ring[index], partial(move, vertex), remove=remove))
        middles = ((ring[:-1] + ring[1:]) / 2)[np.abs(np.diff(ring)) > MIN_INSERT_EDGE * pixel]
        middles = middles[viewport.touching(np.array([middles.real, middles.imag] * 2))]
        handles += [
            Handle("insert", middle, partial(insert, middle)) for middle in middles.tolist()
        ]
    return handles
