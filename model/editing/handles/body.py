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
    stepped,
)
from viewfield.model.editing.items import turned
from viewfield.model.editing.outlines import SMALLEST, Vertex
from viewfield.model.geometry import Box, angle_of, wrapped
from viewfield.model.scene import (
    Body,
    Circle,
    Rectangle,
    SceneItem,
    Underlay,
)

# In screen pixels: how far the turning handle stands above a body.
_TURN_OFFSET = 32
# In screen pixels: below these sizes a body's resize handles stand off, and its vertices get none.
_SMALL_BODY, _TINY_BODY = 28, 24
# In screen pixels: how far resize handles stand off a small body, and off a polygon's vertices.
_SMALL_BODY_MARGIN, _VERTEX_MARGIN = 12, 14


def body_handles(body: Body, pixel: float, shown: Box) -> list[Handle]:
    """The handles that turn, resize and reshape an object with an outline."""
    if body.is_symbol:
        return [] if body.shape.solid else _vertex_handles(body, pixel, shown)
    frame = [_turner(body, pixel), *_sizers(body, pixel)]
    if isinstance(body.outline, Circle | Rectangle):
        return frame
    return [*_vertex_handles(body, pixel, shown), *frame]


def _turn_handle(items: Sequence[SceneItem], pivot: complex, grip: complex, start: float) -> Handle:
    def turn(point: complex, constrain: bool) -> list[SceneItem]:
        by = wrapped(angle_of(point - pivot) - angle_of(grip - pivot))
        return [turned(item, pivot, stepped(start + by, constrain) - start) for item in items]

    return Handle("turn", grip, turn)


def _turner(body: Body, pixel: float) -> Handle:
    box, shape = body.shape.own_box, body.shape
    grip = complex(box.centre.real, box.top + _TURN_OFFSET * pixel)
    return _turn_handle(
        [cast(SceneItem, body)], shape.to_scene(box.centre), shape.to_scene(grip), body.rotation
    )


def group_turn_handle(items: Sequence[SceneItem], pixel: float) -> Handle:
    box = Box.union(item.box for item in items)
    return _turn_handle(
        items, box.centre, complex(box.centre.real, box.top + _TURN_OFFSET * pixel), 0
    )


def _sizers(body: Body, pixel: float) -> list[Handle]:
    shape, box = body.shape, body.shape.own_box
    sides, corners = [1, 1j, -1, -1j], [1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j]
    # On a body that is tiny on screen, the handles stand off so that it can still be grabbed.
    margin = _SMALL_BODY_MARGIN * pixel if min(box.width, box.height) < _SMALL_BODY * pixel else 0
    if isinstance(body.outline, Circle):

        def resize(point: complex, _constrain: bool) -> list[Any]:
            radius = max(round(abs(point - shape.origin) - margin, 3), SMALLEST)
            return [replace(body, outline=Circle(radius))]

        reach = shape.radius + margin
        return [Handle("size", shape.to_scene(w * reach), resize, w * shape.turn) for w in sides]
    if isinstance(body, Underlay):
        sides = []
    elif not isinstance(body.outline, Rectangle):
        sides, margin = [], _VERTEX_MARGIN * pixel
        corners = corners if len(shape.rings[0]) > 2 else []
    return [_sizer(body, way, margin) for way in (*corners, *sides)]


def _sizer(body: Body, way: complex, margin: float) -> Handle:
    shape, box = body.shape, body.shape.own_box
    half = complex(way.real * box.width, way.imag * box.height) / 2
    anchor = box.centre - half

    def resize(point: complex, constrain: bool) -> list[Any]:
        span = shape.to_own(point) - way * margin - anchor
        axes = (span.real, way.real, box.width), (span.imag, way.imag, box.height)
        x, y = (
            max(reach * sign, SMALLEST) / size if sign and size else 1 for reach, sign, size in axes
        )
        if constrain or isinstance(body, Underlay):
            x = y = max(x, y) if way.real and way.imag else x * y
        return [outlines.stretched(body, anchor, x, y)]

    return Handle(
        "size", shape.to_scene(box.centre + half + way * margin), resize, way * shape.turn
    )


def _vertex_handles(body: Body, pixel: float, shown: Box) -> list[Handle]:
    def move(vertex: Vertex, point: complex, _constrain: bool) -> list[Any]:
        return [outlines.with_vertex_at(body, vertex, point)]

    def insert(middle: complex, point: complex, _constrain: bool) -> list[Any]:
        return [outlines.with_vertex_at(*outlines.with_vertex_added(body, middle), point)]

    shape, handles = body.shape, []
    # Zoomed far out, the vertices would cover the body and leave nothing to move it by.
    if max(shape.box.width, shape.box.height) < _TINY_BODY * pixel:
        return []
    for number, ring in enumerate(shape.rings):
        visible = shown.touching(np.array([ring.real, ring.imag] * 2))
        if len(visible) > MAX_VERTEX_HANDLES:
            continue
        for place in visible[visible < len(ring) - outlines.is_closed(body)].tolist():
            vertex = (number, place)
            remove: Callable[[], Any] = partial(outlines.without_vertex, body, vertex)
            handles.append(Handle("vertex", ring[place], partial(move, vertex), remove=remove))
        middles = ((ring[:-1] + ring[1:]) / 2)[np.abs(np.diff(ring)) > MIN_INSERT_EDGE * pixel]
        middles = middles[shown.touching(np.array([middles.real, middles.imag] * 2))]
        handles += [
            Handle("insert", middle, partial(insert, middle)) for middle in middles.tolist()
        ]
    return handles
