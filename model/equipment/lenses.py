"""A lens as a data sheet gives it: a focal length and a sensor, both in millimetres.

A camera's angle and focal length are each either given or estimated from the other. A given figure
is never overwritten by an estimate, and no estimate depends on the shape of the field of view.
"""

import math

from msgspec.structs import replace

from viewfield.model.equipment.optics import in_corridor_mode, with_view_angle, within_zoom
from viewfield.model.errors import SceneError
from viewfield.model.scene import Camera

# Typical active widths. The inch names are nominal, so a data sheet's own figure is better.
SENSORS = {
    '1/4"': 3.6,
    '1/3.2"': 4.5,
    '1/3"': 4.8,
    '1/2.9"': 5.4,
    '1/2.8"': 5.6,
    '1/2.7"': 5.8,
    '1/2.5"': 5.9,
    '1/2.4"': 6.1,
    '1/2.3"': 6.2,
    '1/2"': 6.4,
    '1/1.8"': 7.7,
    '1/1.7"': 7.8,
    '2/3"': 8.8,
    '1/1.2"': 11.1,
    '1"': 13.2,
}
DEFAULT_SENSOR_WIDTH = SENSORS['1/2.8"']
# By projection, the k in: width on the sensor = k × focal length × tan(angle / k). With none
# chosen it is stereographic, which lies between the other two, as real lenses do.
_TANGENT_SCALES = {"rectilinear": 2, None: 4}
# How far a real lens's angle may be from the estimate, as a share of it.
_ESTIMATE_ERROR = 0.25


def estimated_angle(focal: float, width: float, projection: str | None = None) -> float:
    """Estimate the angle of view in degrees from a focal length and a sensor's width in mm."""
    if focal <= 0 or width <= 0:
        raise SceneError("a focal length and a sensor's width must be above 0")
    scale = _TANGENT_SCALES.get(projection)
    angle = scale * math.atan(width / focal / scale) if scale else width / focal
    return round(math.degrees(angle), 3)


def is_estimate(angle: float, focal: float | None, width: float | None) -> bool:
    """Whether this angle is one that `estimated_angle` gave for the focal length and sensor."""
    return focal is not None and any(
        angle == estimated_angle(focal, width or DEFAULT_SENSOR_WIDTH, projection)
        for projection in (None, "rectilinear", "equidistant")
    )


def angle_is_estimate(camera: Camera) -> bool:
    return is_estimate(camera.fov.angle, camera.focal_length, camera.sensor_width)


def sensor_width_of(camera: Camera) -> float:
    """The millimetres of sensor across the picture, of the usual sensor if none is given."""
    width = camera.sensor_width or DEFAULT_SENSOR_WIDTH
    # On its side, the sensor lays its height across the picture.
    return (
        width * camera.resolution[0] / camera.resolution[1] if in_corridor_mode(camera) else width
    )


def focal_length(camera: Camera) -> float:
    """The given focal length, or else an estimate from the angle and the sensor."""
    if camera.focal_length:
        return camera.focal_length
    angle = math.radians(camera.fov.angle)
    # Past a half turn a lens is a fisheye, whatever was chosen.
    scale = _TANGENT_SCALES.get(camera.lens) if angle < math.pi else None
    return sensor_width_of(camera) / (scale * math.tan(angle / scale) if scale else angle)


def describe_estimate(camera: Camera) -> str:
    """A sentence that says which of the camera's lens figures is an estimate."""
    sensor = "the sensor" if camera.sensor_width else 'an assumed 1/2.8" sensor'
    if camera.focal_length is None:
        return f"The focal length is an estimate, from the angle and {sensor}."
    if angle_is_estimate(camera):
        return f"The angle is an estimate, from the focal length and {sensor}."
    return "The angle and the focal length are both as given."


def with_focal_length(camera: Camera, focal: float) -> Camera:
    """Estimate the angle from this focal length, and a frustum's vertical angle likewise."""
    width = sensor_width_of(camera)
    fov = replace(camera.fov, angle=estimated_angle(focal, width, camera.lens))
    if within_zoom(camera, fov.angle) != fov.angle:
        return with_view_angle(camera, fov.angle)
    if fov.angle > (360 if fov.default_lens == "equidistant" else 179.9):
        raise SceneError(f"that makes {fov.angle:.0f}°, which is too wide for this shape")
    if fov.can_tilt:
        height = width * camera.resolution[1] / camera.resolution[0]
        fov = replace(fov, vertical_angle=min(estimated_angle(focal, height, camera.lens), 179))
    return replace(camera, fov=fov, focal_length=focal)


def with_sensor(camera: Camera, width: float | None) -> Camera:
    """Change the sensor, and with it whichever of the angle and the focal length is an estimate."""
    if width is not None and width <= 0:
        raise SceneError("a sensor's width must be above 0")
    after = replace(camera, sensor_width=width)
    return with_focal_length(after, focal_length(camera)) if angle_is_estimate(camera) else after


def with_angle(camera: Camera, angle: float) -> Camera:
    """Set the angle. The focal length stays only if this corrects an estimate made from it.

    A varifocal lens zooms to the angle, and stops at its ends.
    """
    if camera.zoom_limits:
        return with_view_angle(camera, angle)
    change = abs(angle / camera.fov.angle - 1)
    same_lens = change == 0 or (angle_is_estimate(camera) and change <= _ESTIMATE_ERROR)
    focal = camera.focal_length if same_lens else None
    return replace(camera, fov=replace(camera.fov, angle=angle), focal_length=focal)
