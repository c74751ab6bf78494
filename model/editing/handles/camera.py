"""The handles that aim a camera and shape its field of view, and the edges that do the same."""

import numpy as np
import shapely
from msgspec.structs import replace

from viewfield.model.coverage.site import Site
from viewfield.model.editing.cameras.aim import with_heading
from viewfield.model.editing.handles.base import Handle, snap_angle
from viewfield.model.equipment import optics
from viewfield.model.geometry import (
    Box,
    angle_of,
    as_pair,
    direction,
    dot,
    nearest_on_edge,
    nearest_on_edges,
)
from viewfield.model.scene import Camera
from viewfield.model.sight.view import View

# All in screen pixels. How far the turning handle usually is from the camera, and how near the
# others may come to the camera and to each other.
_TURN_ARM, _LEAST_ARM, _CLEARANCE = 64, 44, 22
# Handles keep out from under the bars along the top and the legend along the bottom, if they can.
_SIDE_MARGIN, _BAR_MARGIN = 14, 58
# A range handle that is drawn in from off the screen takes up its slack within this much of a drag.
_SLACK = 80


def camera_handles(camera: Camera, site: Site, pixel: float, viewport: Box) -> list[Handle]:
    """The handles that turn a camera and set its range, angle and tilt.

    One whose own place is off the screen, or too near the camera, slides along its line of the view.
    """
    origin, facing, fov = camera.point, direction(camera.heading), camera.fov
    edits = _Edits(camera, site)

    def on_screen(start: complex, end: complex) -> complex:
        return _nearest_on_screen(start, end, pixel, viewport)

    depth = fov.depth
    reach = abs(on_screen(origin, origin + facing * max(depth, _LEAST_ARM * pixel)) - origin)
    handles = [edits.range_handle(origin + facing * reach, depth, _SLACK * pixel)]
    if not fov.can_turn:
        return handles
    arm = min(_TURN_ARM * pixel, reach / 2)
    if edits.footprint:
        near = edits.footprint.near
        near = max(near, _CLEARANCE * pixel) if near > -_CLEARANCE * pixel else near
        near = min(near, max(reach - _CLEARANCE * pixel, reach / 2))
        handles.append(edits.tilt_handle(on_screen(origin, origin + facing * near), 1))
        if abs(near - arm) < _CLEARANCE * pixel:
            has_room = near + 2 * _CLEARANCE * pixel <= reach
            arm = near + _CLEARANCE * pixel if has_room else reach + _CLEARANCE * pixel
    start = (
        on_screen(origin + facing * reach, origin + facing * arm)
        if arm < reach
        else origin + facing * arm
    )
    for near_end, far_end in edits.sides:
        stretch = max(_LEAST_ARM * pixel / max(abs(far_end - origin), 1e-9), 1)
        point = on_screen(near_end, origin + (far_end - origin) * stretch)
        if not viewport.holds(Box.about(point, 0)):
            # The whole side is off the screen, but perhaps not the line that leads to it.
            point = on_screen(origin, near_end)
        if abs(point - handles[0].point) < _CLEARANCE * pixel / 2:
            # In a narrow view the corners would lie under the range handle.
            point = near_end + (point - near_end) * 0.75
        handles.append(edits.angle_handle(point))
    turn = Handle("turn", start, edits.turn)
    if not viewport.holds(Box.about(handles[0].point, 0)):
        # The axis is off the screen, so both slide along the line of the view that is nearest to it.
        half = 0.9 * fov.angle / 2
        way = facing * direction(
            np.clip(angle_of((viewport.centre - origin) / facing), -half, half)
        )
        end = on_screen(origin, origin + way * depth / edits.depth_at(origin + way))
        if viewport.holds(Box.about(end, 0)):
            handles[0] = edits.range_handle(end, depth, _SLACK * pixel)
            turn = wedge_handle(camera, site, end - way * _TURN_ARM * pixel, np.inf) or turn
    return [turn, *handles]


def edge_handle(camera: Camera, site: Site, point: complex, tolerance: float) -> Handle | None:
    """A handle at the nearest place on the edge of a camera's unobstructed view, if it is close."""
    if abs(point - camera.point) > camera.fov.range + tolerance:
        return None
    border = View(camera, [], site.scene.settings.view_height).border
    feet = nearest_on_edges(point, border[:, 0], border[:, 1])[0]
    if (
        not len(feet)
        or abs((foot := complex(feet[np.abs(feet - point).argmin()])) - point) > tolerance
    ):
        return None
    edits, fov = _Edits(camera, site), camera.fov
    if any(abs(nearest_on_edge(foot, *side)[0] - foot) < tolerance / 10 for side in edits.sides):
        return edits.angle_handle(foot) if fov.angle < 360 else None
    depth = edits.depth_at(foot)
    if depth > 0.995 * fov.depth:
        return edits.range_handle(foot, fov.depth, tolerance)
    if seen := edits.footprint:
        return edits.tilt_handle(foot, 1 if edits.ahead(foot) < (seen.near + seen.far) / 2 else -1)
    return None


def wedge_handle(camera: Camera, site: Site, point: complex, radius: float) -> Handle | None:
    """A handle that turns a camera, at a point of its view that is within `radius` metres of it."""
    offset = point - camera.point
    aside = angle_of(offset / direction(camera.heading))
    if not camera.fov.can_turn or abs(offset) > radius or abs(aside) > camera.fov.angle / 2:
        return None
    turn, back = _Edits(camera, site).turn, direction(-aside)
    return Handle(
        "turn", point, lambda to, step: turn(camera.point + (to - camera.point) * back, step)
    )


def _nearest_on_screen(start: complex, end: complex, pixel: float, viewport: Box) -> complex:
    """The point of a line that is nearest to its end and on the screen; else the end itself."""
    whole = viewport.grown(-_SIDE_MARGIN * pixel)
    spare = (_BAR_MARGIN - _SIDE_MARGIN) * pixel
    for box in (whole._replace(bottom=whole.bottom + spare, top=whole.top - spare), whole):
        if box.holds(Box.about(end, 0)):
            break
        shown = shapely.LineString([as_pair(start), as_pair(end)]) & shapely.box(*box)
        if shown.length > (_LEAST_ARM * pixel if box is not whole else 0):
            ends = shapely.get_coordinates(shown).view(complex).ravel()
            return complex(ends[np.abs(ends - end).argmin()])
    return end


class _Edits:
    """What dragging each part of one camera's view does to it.

    `footprint` is what a tilted camera sees along its axis, `drop` below its lens. `sides` holds
    the near and the far end of the view's left and right sides.
    """

    def __init__(self, camera: Camera, site: Site) -> None:
        self.camera, self._site = camera, site
        self._origin, self._facing, fov = camera.point, direction(camera.heading), camera.fov
        plane = site.scene.settings.view_height
        plane = plane if plane < camera.height else 0
        self.drop = camera.height - plane
        self.footprint = fov.stretch(self.drop) if fov.has_tilt and self.drop else None
        near, far = 0j, direction(fov.angle / 2) * fov.range
        if self.footprint and fov.can_tilt:
            near, far = (fov.side_point(self.drop, ahead) for ahead in self.footprint)
        sides = ((near, far), (near.conjugate(), far.conjugate())) if fov.can_turn else ()
        self.sides = [[self._origin + self._facing * end for end in side] for side in sides]

    def _own(self, point: complex) -> complex:
        return (point - self._origin) * self._facing.conjugate()

    def ahead(self, point: complex) -> float:
        return self.camera.fov.ahead(self._own(point))

    def depth_at(self, point: complex) -> float:
        """The depth of a view whose far edge passes through a point."""
        own = self._own(point)
        return own.real if self.camera.fov.has_straight_end else abs(own)

    def turn(self, point: complex, constrain: bool) -> list[Camera]:
        heading = snap_angle(angle_of(point - self._origin), constrain)
        return [with_heading(self.camera, heading, self._site)]

    def range_handle(self, start: complex, depth: float, slack: float) -> Handle:
        """If it starts short of the far edge, that edge comes in to meet it within `slack` metres."""
        outwards = (start - self._origin) / (abs(start - self._origin) or 1)
        first = max(self.depth_at(start), 1e-9)

        def lengthen(point: complex, _constrain: bool) -> list[Camera]:
            now = self.depth_at(point) if dot(outwards, point - self._origin) > 0 else 0
            taken_up = min(max((first - now) / slack, 0), 1) if depth > first else 0
            return [optics.with_depth(self.camera, now * (depth / first) ** (1 - taken_up))]

        return Handle("range", start, lengthen, outwards)

    def angle_handle(self, start: complex) -> Handle:
        fov = self.camera.fov

        def half_angle(point: complex) -> float:
            own = self._own(point)
            return fov.aside(own, self.drop) if self.footprint else abs(angle_of(own))

        def widen(point: complex, constrain: bool) -> list[Camera]:
            angle = fov.angle + 2 * (half_angle(point) - half_angle(start))
            return [optics.with_view_angle(self.camera, snap_angle(angle, constrain))]

        return Handle("angle", start, widen, (start - self._origin) * 1j)

    def tilt_handle(self, start: complex, edge: int) -> Handle:
        """It moves the bottom of the picture if `edge` is 1, and the top if it is −1."""
        fov, seen = self.camera.fov, self.footprint
        assert seen and fov.has_tilt
        offset = (seen.near if edge > 0 else seen.far) - self.ahead(start)

        def tilt(point: complex, constrain: bool) -> list[Camera]:
            ray = angle_of(complex(self.ahead(point) + offset, self.drop))
            angle = min(max(snap_angle(ray - edge * fov.vertical_angle / 2, constrain), 0), 90)
            return [replace(self.camera, fov=replace(fov, tilt=angle))]

        return Handle("tilt", start, tilt, self._facing)
