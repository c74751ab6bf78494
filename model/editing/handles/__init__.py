"""The points by which a selection is reshaped, each with the edit that dragging it makes."""

from collections.abc import Sequence

from viewfield.model.coverage.site import Site
from viewfield.model.editing.handles.area import facing_handles
from viewfield.model.editing.handles.base import Handle, snap_angle
from viewfield.model.editing.handles.body import body_handles, group_turn_handle
from viewfield.model.editing.handles.cable import cable_handles
from viewfield.model.editing.handles.camera import camera_handles, edge_handle
from viewfield.model.editing.handles.route import route_handles
from viewfield.model.geometry import Box
from viewfield.model.scene import Area, Body, Camera, SceneItem

__all__ = ["Handle", "cable_handles", "edge_handle", "handles_of", "route_handles", "snap_angle"]


def handles_of(items: Sequence[SceneItem], site: Site, pixel: float, viewport: Box) -> list[Handle]:
    """The handles for a selection.

    `pixel` is the length of a screen pixel in metres, and `viewport` is the part of the scene on
    screen.
    """
    if len(items) != 1:
        return [group_turn_handle(items, pixel)] if items else []
    item = items[0]
    if isinstance(item, Area):
        return [*facing_handles(item, pixel), *body_handles(item, pixel, viewport)]
    if isinstance(item, Camera):
        return camera_handles(item, site, pixel, viewport)
    return body_handles(item, pixel, viewport) if isinstance(item, Body) else []
