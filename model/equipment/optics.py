"""Edits to cameras."""

import math
from typing import Literal

from msgspec.structs import replace

from viewfield.model.geometry import round_off
from viewfield.model.scene import Camera, Fisheye, Frustum, Panorama, Scene, Sector, Triangle
from viewfield.model.scene.field_of_view import MAX_FLAT_ANGLE, tan_half
from viewfield.model.scene.items import new_id
from viewfield.model.sight.quality import lens_of

MIN_RANGE = 0.1
# In degrees: the usual fisheye and panorama, and the tallest picture assumed for a panorama whose
# data sheet is silent.
HALF_TURN, _PANORAMA_HEIGHT = 180.0, 60.0
# In metres: the heights to which a camera is lowered to see faces less steeply. The last is
# for a wall that stands close to the door.
LOWER_MOUNTS = (2.4, 2.0)
# The sensors of a newly drawn fisheye and panorama.
_NEW_RESOLUTIONS = {"fisheye": (2992, 2992), "panorama": (5120, 1440)}
# In degrees. A flat picture cannot span 180°, so a wider view that becomes one gets this.
_WIDE_ANGLE = 120.0


def usual_lens(widest: float) -> Literal["rectilinear", "equidistant"]:
    """The projection to assume from a lens's widest angle. Past 80°, data sheets fit equidistant."""
    return "equidistant" if widest > 80 else "rectilinear"


def with_usual_lens(camera: Camera) -> Camera:
    """Give a tilted camera that names no projection the one that a model of its angle has."""
    if camera.lens or not camera.fov.can_tilt:
        return camera
    return replace(camera, lens=usual_lens(max(camera.zoom_limits or [camera.fov.angle])))


def with_depth(camera: Camera, depth: float) -> Camera:
    """Set the range so that the field of view reaches `depth` metres along its axis."""
    reach = max(round(depth * camera.fov.range / camera.fov.depth, 2), MIN_RANGE)
    return replace(camera, fov=replace(camera.fov, range=reach))


def with_view_angle(camera: Camera, angle: float) -> Camera:
    """Set the horizontal angle in degrees, clamped to what the shape and lens allow.

    A frustum's vertical angle follows, as when a real lens is zoomed.
    """
    fov = camera.fov
    widest = MAX_FLAT_ANGLE if camera.lens == "rectilinear" else fov.widest
    angle = within_zoom(camera, min(max(angle, 1), widest))
    if angle == fov.angle:
        return camera
    if fov.can_tilt and camera.zoom_limits:
        fov = replace(fov, vertical_angle=vertical_angle_for(angle, camera.resolution, camera.lens))
    elif fov.can_tilt:
        aspect = tan_half(fov.vertical_angle) / tan_half(fov.angle)
        fov = replace(fov, vertical_angle=vertical_angle(angle, aspect))
    return replace(camera, fov=replace(fov, angle=angle), focal_length=None)


def within_zoom(camera: Camera, angle: float) -> float:
    """The nearest angle to this one that the camera's lens can zoom to. A fixed lens allows any."""
    narrowest, widest = camera.zoom_limits or (angle, angle)
    return min(max(angle, narrowest), widest)


def with_zoom_limits(camera: Camera, limits: tuple[float, float] | None) -> Camera:
    """Set the ends of a varifocal lens in degrees, and bring the angle between them."""
    camera = replace(camera, zoom_limits=limits)
    return with_view_angle(camera, camera.fov.angle) if limits else camera


def with_varifocal(camera: Camera, varifocal: bool) -> Camera:
    """Give a camera the zoom of a 2.8–12 mm lens, widened to take in its angle, or a fixed lens."""
    angle = min(camera.fov.angle, MAX_FLAT_ANGLE)
    return with_zoom_limits(camera, (min(angle, 30), max(angle, 100)) if varifocal else None)


def in_corridor_mode(camera: Camera) -> bool:
    """Whether the sensor is on its side, so that the picture is taller than it is wide."""
    return camera.fov.has_flat_picture and camera.resolution[1] > camera.resolution[0]


def with_corridor_mode(camera: Camera, on: bool) -> Camera:
    """Turn the sensor on its side, or back. The lens, and so the pixel density, stays the same."""
    width, height = camera.resolution
    if on == in_corridor_mode(camera) or width == height or not camera.fov.has_flat_picture:
        return camera

    def turned(angle: float) -> float:
        if lens_of(camera) == "equidistant":
            return round_off(angle * height / width)
        return round_off(2 * math.degrees(math.atan(tan_half(angle) * height / width)))

    fov, limits = replace(camera.fov, angle=turned(camera.fov.angle)), camera.zoom_limits
    if fov.can_tilt:
        fov = replace(fov, vertical_angle=camera.fov.angle)
    limits = (turned(limits[0]), turned(limits[1])) if limits else None
    return replace(camera, fov=fov, resolution=(height, width), zoom_limits=limits)


def camera_style(camera: Camera) -> str:
    """The kind of camera, for its symbol: "multi-head", "fisheye", "panorama", "corridor",
    "varifocal" or "fixed".
    """
    if camera.device:
        return "multi-head"
    if camera.fov.is_wide:
        return camera.fov.name
    if in_corridor_mode(camera):
        return "corridor"
    return "varifocal" if camera.zoom_limits else "fixed"


def vertical_angle(angle: float, aspect: float) -> float:
    """The vertical angle of a picture that is `aspect` times as high as it is wide."""
    return min(
        max(round(2 * math.degrees(math.atan(tan_half(angle) * aspect)), 2), 0.01), MAX_FLAT_ANGLE
    )


def vertical_angle_for(angle: float, resolution: tuple[int, int], lens: str | None) -> float:
    """The vertical angle of a picture that is `angle` wide, through this kind of lens."""
    aspect = resolution[1] / resolution[0]
    if lens == "equidistant":
        return min(max(round(angle * aspect, 2), 0.01), MAX_FLAT_ANGLE)
    return vertical_angle(angle, aspect)


def panorama_height(angle: float, resolution: tuple[int, int]) -> float:
    """The vertical angle to assume for a panorama. Makers crop it, so it is capped."""
    return min(vertical_angle_for(angle, resolution, "equidistant"), _PANORAMA_HEIGHT)


def with_shape(camera: Camera, shape: str) -> Camera:
    """Change the field of view to another `ShapeName`, keeping what fits."""
    if shape == camera.fov.name:
        return camera
    angle, reach = camera.fov.angle, camera.fov.range
    if shape in ("fisheye", "panorama"):
        vertical = panorama_height(HALF_TURN, camera.resolution)
        panorama = Panorama(HALF_TURN, reach, vertical, 0).at_usual_tilt(camera.height)
        wide = Fisheye(HALF_TURN, reach) if shape == "fisheye" else panorama
        return replace(camera, fov=wide, lens=None, focal_length=None, zoom_limits=None)
    narrow_angle = angle if angle < 180 else _WIDE_ANGLE
    vertical = vertical_angle_for(narrow_angle, camera.resolution, camera.lens)
    frustum = Frustum(narrow_angle, reach, vertical, 0).at_usual_tilt(camera.height)
    flat = frustum if shape == "frustum" else Triangle(narrow_angle, reach)
    fov = Sector(angle, reach) if shape == "sector" else flat
    focal = camera.focal_length if fov.angle == angle else None
    return replace(camera, fov=fov, focal_length=focal)


def as_template(camera: Camera) -> Camera:
    """Keep a camera's equipment and height, and clear its name, unit, aim limits and flags."""
    uncabled = replace(camera, switch=None, cable=())
    unrestricted = replace(uncabled, pan_limits=None, tilt_limits=None, keep_aim=False)
    return replace(unrestricted, name="", device="", enabled=True, hidden=False, locked=False)


def was_lowered(camera: Camera) -> bool:
    """Whether a camera hangs low for one door's faces, so that the next should not copy it."""
    return camera.keep_aim and camera.height in LOWER_MOUNTS


def new_camera(scene: Scene, shape: str, reach: float) -> Camera:
    """Make a camera at the origin, like the scene's last usual one of this shape.

    `reach` is the range in metres if the scene has none yet.
    """
    id_ = new_id(scene, "camera")
    for other in reversed(scene.cameras):
        if other.fov.name == shape and not other.device and not was_lowered(other):
            return replace(as_template(other), id=id_)
    fov = Sector(60 if shape == "triangle" else 90, scene.units.round_length(reach))
    camera = Camera(id=id_, position=(0, 0), fov=fov, height=scene.units.usual_length(3.0, feet=10))
    resolution = _NEW_RESOLUTIONS.get(shape, camera.resolution)
    lens = usual_lens(fov.angle) if shape == "frustum" else None
    return with_shape(replace(camera, resolution=resolution, lens=lens), shape)


def with_depth_and_tilt(camera: Camera, depth: float) -> Camera:
    """Set the range, and any tilt, so that the view reaches `depth` metres."""
    camera = with_depth(camera, depth)
    return replace(camera, fov=camera.fov.at_usual_tilt(camera.height))
