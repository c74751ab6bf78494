"""Turning a camera that may stand on a wall."""

import shapely
from msgspec.structs import replace

from viewfield.model.coverage.site import Site
from viewfield.model.editing.snapping import WALL_GAP
from viewfield.model.geometry import Box, as_pair, round_off, wrap_degrees
from viewfield.model.scene import (
    Camera,
)
from viewfield.model.scene.structure import OpeningPart
from viewfield.model.sight.mounting import edge_contact
from viewfield.model.sight.tolerances import ON_EDGE

# In metres: a camera this near to a door or a window would be fixed to it.
_OPENING_CLEARANCE = 3 * WALL_GAP


def moved_off_wall(camera: Camera, site: Site) -> Camera:
    """Move a camera that is on an obstacle's edge `WALL_GAP` off it.

    On the edge, turning could change which side of the obstacle the camera is on.
    """
    nearby = site.structure.near(Box.about(camera.point, ON_EDGE))
    # The wall over a door or a window counts, but not a canopy that the camera is under.
    shapes = [b.shape for b in nearby if isinstance(b, OpeningPart) or b.base <= camera.height]
    mount = edge_contact(camera.point, camera.heading, shapes)
    if not mount:
        return camera
    point, outwards = mount
    return replace(camera, position=as_pair(point + WALL_GAP * outwards))


def is_on_opening(site: Site, point: complex, height: float) -> bool:
    """Whether a camera there would hang on a door or a window, and not on the wall over it."""
    spot = shapely.Point(point.real, point.imag)
    return any(
        opening.sill <= height <= opening.top
        and opening.shape.geometry.distance(spot) <= _OPENING_CLEARANCE
        for opening in site.openings.near(Box.about(point, _OPENING_CLEARANCE))
    )


def with_heading(camera: Camera, heading: float, site: Site) -> Camera:
    """Turn a camera to a heading in degrees, moving it off any edge that it is on."""
    if wrap_degrees(heading - camera.heading) == 0:
        return camera
    return replace(moved_off_wall(camera, site), heading=round_off(wrap_degrees(heading)))
