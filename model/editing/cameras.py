"""Edits to cameras."""

import math

from msgspec.structs import replace

from viewfield.model.coverage.site import Site
from viewfield.model.editing.items import new_id
from viewfield.model.editing.snapping import WALL_GAP
from viewfield.model.geometry import Box, as_pair, round_off, round_step, wrap_degrees
from viewfield.model.scene import Camera, FieldOfView, Frustum, Scene, Sector, Triangle
from viewfield.model.sight.field import depth_of
from viewfield.model.sight.mounting import edge_contact
from viewfield.model.sight.tolerances import ON_EDGE

MIN_RANGE = 0.1
# In degrees. A flat picture cannot span 180°, so a wider view that becomes one gets `_WIDE_ANGLE`.
_MAX_FLAT_ANGLE, _WIDE_ANGLE = 179, 120.0


def moved_off_wall(camera: Camera, site: Site) -> Camera:
    """Move a camera that is on an obstacle's edge `WALL_GAP` off it.

    On the edge, turning could change which side of the obstacle the camera is on.
    """
    shapes = [body.shape for body in site.obstacles.near(Box.about(camera.point, ON_EDGE))]
    mount = edge_contact(camera.point, camera.heading, shapes)
    if not mount:
        return camera
    point, outwards = mount
    return replace(camera, position=as_pair(point + WALL_GAP * outwards))


def with_heading(camera: Camera, heading: float, site: Site) -> Camera:
    """Turn a camera to a heading in degrees, moving it off any edge that it is on."""
    if wrap_degrees(heading - camera.heading) == 0:
        return camera
    return replace(moved_off_wall(camera, site), heading=round_off(wrap_degrees(heading)))


def with_depth(camera: Camera, depth: float) -> Camera:
    """Set the range so that the field of view reaches `depth` metres along its axis."""
    reach = max(round(depth * camera.fov.range / depth_of(camera.fov), 2), MIN_RANGE)
    return replace(camera, fov=replace(camera.fov, range=reach))


def with_view_angle(camera: Camera, angle: float) -> Camera:
    """Set the horizontal angle in degrees, clamped to what the shape and lens allow.

    A frustum's vertical angle follows, as when a real lens is zoomed.
    """
    fov = camera.fov
    can_be_circular = isinstance(fov, Sector) and camera.lens != "rectilinear"
    angle = min(max(angle, 1), 360 if can_be_circular else _MAX_FLAT_ANGLE)
    if isinstance(fov, Frustum):
        aspect = _tan_half(fov.vertical_angle) / _tan_half(fov.angle)
        fov = replace(fov, vertical_angle=vertical_angle(angle, aspect))
    return replace(camera, fov=replace(fov, angle=angle), focal_length=None)


def _tan_half(angle: float) -> float:
    return math.tan(math.radians(angle / 2))


def vertical_angle(angle: float, aspect: float) -> float:
    """The vertical angle of a picture that is `aspect` times as high as it is wide."""
    return min(
        max(round(2 * math.degrees(math.atan(_tan_half(angle) * aspect)), 2), 0.01), _MAX_FLAT_ANGLE
    )


def vertical_angle_for(angle: float, resolution: tuple[int, int], lens: str | None) -> float:
    """The vertical angle of a picture that is `angle` wide, through this kind of lens."""
    aspect = resolution[1] / resolution[0]
    if lens == "equidistant":
        return min(max(round(angle * aspect, 2), 0.01), _MAX_FLAT_ANGLE)
    return vertical_angle(angle, aspect)


def with_shape(camera: Camera, shape: str) -> Camera:
    """Change the field of view to "sector", "triangle" or "frustum", keeping what fits."""
    angle, reach = camera.fov.angle, camera.fov.range
    narrow_angle = angle if angle < 180 else _WIDE_ANGLE
    fov: FieldOfView = Sector(angle, reach) if shape == "sector" else Triangle(narrow_angle, reach)
    if shape == "frustum":
        vertical = vertical_angle_for(narrow_angle, camera.resolution, camera.lens)
        fov = Frustum(narrow_angle, reach, vertical, _tilt_for(vertical, camera.height, reach))
    if type(fov) is type(camera.fov):
        return camera
    return replace(
        camera, fov=fov, focal_length=camera.focal_length if fov.angle == angle else None
    )


def as_template(camera: Camera) -> Camera:
    """Keep a camera's equipment and height, and clear its name, aim limits and flags."""
    unrestricted = replace(camera, pan_limits=None, tilt_limits=None, keep_aim=False)
    return replace(unrestricted, name="", enabled=True, hidden=False, locked=False)


def new_camera(scene: Scene, shape: str, reach: float) -> Camera:
    """Make a camera at the origin, like the scene's last one of this shape.

    `reach` is the range in metres if the scene has none yet.
    """
    id_ = new_id(scene, "camera")
    for other in reversed(scene.cameras):
        if shape_name(other) == shape:
            return replace(as_template(other), id=id_)
    fov = Sector(60 if shape == "triangle" else 90, round_step(reach))
    return with_shape(Camera(id=id_, position=(0, 0), fov=fov), shape)


def shape_name(camera: Camera) -> str:
    return type(camera.fov).__name__.lower()


def with_depth_and_tilt(camera: Camera, depth: float) -> Camera:
    """Set the range, and a frustum's tilt, so that the view reaches `depth` metres."""
    camera = with_depth(camera, depth)
    fov = camera.fov
    if isinstance(fov, Frustum):
        fov = replace(fov, tilt=_tilt_for(fov.vertical_angle, camera.height, fov.range))
    return replace(camera, fov=fov)


def _tilt_for(vertical: float, height: float, reach: float) -> float:
    """The tilt at which the top of the picture meets the floor at the camera's range."""
    return min(math.floor(vertical / 2 + math.degrees(math.atan2(height, reach))), 90)
