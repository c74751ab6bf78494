"""Edits to cameras."""

import math

from msgspec.structs import replace

from viewfield.model.coverage.site import Site
from viewfield.model.editing.items import new_id
from viewfield.model.editing.snapping import WALL_GAP
from viewfield.model.geometry import Box, as_pair, round_step, tidy, wrapped
from viewfield.model.scene import Camera, FieldOfView, Frustum, Scene, Sector, Triangle
from viewfield.model.sight.field import depth_of
from viewfield.model.sight.mounting import mounting
from viewfield.model.sight.tolerances import ON_EDGE

SHORTEST_RANGE = 0.1


def unmounted(camera: Camera, site: Site) -> Camera:
    """A camera on an edge, moved 5 cm off it, so that turning cannot change its side."""
    shapes = [body.shape for body in site.obstacles.near(Box.about(camera.point, ON_EDGE))]
    mount = mounting(camera.point, camera.heading, shapes)
    return replace(camera, position=as_pair(mount[0] + WALL_GAP * mount[1])) if mount else camera


def aimed(camera: Camera, heading: float, site: Site) -> Camera:
    if wrapped(heading - camera.heading) == 0:
        return camera
    return replace(unmounted(camera, site), heading=tidy(wrapped(heading)))


def reaching(camera: Camera, depth: float) -> Camera:
    """The camera with the range that takes its field of view this far along its axis."""
    reach = max(round(depth * camera.fov.range / depth_of(camera.fov), 2), SHORTEST_RANGE)
    return replace(camera, fov=replace(camera.fov, range=reach))


def widened(camera: Camera, angle: float) -> Camera:
    """A frustum's vertical angle follows, as when a real lens is zoomed."""
    fov = camera.fov
    all_round = isinstance(fov, Sector) and camera.lens != "rectilinear"
    angle = min(max(angle, 1), 360 if all_round else 179)
    if isinstance(fov, Frustum):
        aspect = _tan_half(fov.vertical_angle) / _tan_half(fov.angle)
        fov = replace(fov, vertical_angle=vertical_angle(angle, aspect))
    return replace(camera, fov=replace(fov, angle=angle), focal_length=None)


def _tan_half(angle: float) -> float:
    return math.tan(math.radians(angle / 2))


def vertical_angle(angle: float, aspect: float) -> float:
    """The vertical angle of a picture that is `aspect` times as high as it is wide."""
    return min(max(round(2 * math.degrees(math.atan(_tan_half(angle) * aspect)), 2), 0.01), 179)


def picture_height(angle: float, resolution: tuple[int, int], lens: str | None) -> float:
    """The vertical angle of a picture that is `angle` wide, through this kind of lens."""
    aspect = resolution[1] / resolution[0]
    if lens == "equidistant":
        return min(max(round(angle * aspect, 2), 0.01), 179)
    return vertical_angle(angle, aspect)


def with_shape(camera: Camera, shape: str) -> Camera:
    """The camera with another kind of field of view, as like the present one as it can be."""
    angle, reach = camera.fov.angle, camera.fov.range
    narrow = angle if angle < 180 else 120.0
    fov: FieldOfView = Sector(angle, reach) if shape == "sector" else Triangle(narrow, reach)
    if shape == "frustum":
        tall = picture_height(narrow, camera.resolution, camera.lens)
        fov = Frustum(narrow, reach, tall, _tilt_for(tall, camera.height, reach))
    if type(fov) is type(camera.fov):
        return camera
    return replace(
        camera, fov=fov, focal_length=camera.focal_length if fov.angle == angle else None
    )


def as_template(camera: Camera) -> Camera:
    """The same equipment at the same height, without what was decided for this one's place."""
    free = replace(camera, pan_limits=None, tilt_limits=None, keep_aim=False)
    return replace(free, name="", enabled=True, hidden=False, locked=False)


def new_camera(scene: Scene, shape: str, reach: float) -> Camera:
    """Like the scene's last camera of this shape; `reach` is the range of a first one."""
    id_ = new_id(scene, "camera")
    for other in reversed(scene.cameras):
        if shape_name(other) == shape:
            return replace(as_template(other), id=id_)
    fov = Sector(60 if shape == "triangle" else 90, round_step(reach))
    return with_shape(Camera(id=id_, position=(0, 0), fov=fov), shape)


def shape_name(camera: Camera) -> str:
    return type(camera.fov).__name__.lower()


def looking_as_far_as(camera: Camera, depth: float) -> Camera:
    """With the range, and a frustum's tilt, that take the picture this far along the axis."""
    camera = reaching(camera, depth)
    fov = camera.fov
    if isinstance(fov, Frustum):
        fov = replace(fov, tilt=_tilt_for(fov.vertical_angle, camera.height, fov.range))
    return replace(camera, fov=fov)


def _tilt_for(tall: float, height: float, reach: float) -> float:
    """The tilt at which the top of the picture meets the floor at the camera's range."""
    return min(math.floor(tall / 2 + math.degrees(math.atan2(height, reach))), 90)
