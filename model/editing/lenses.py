"""A lens as a data sheet gives it: a focal length and a sensor, both in millimetres."""

import math

from msgspec.structs import replace

from viewfield.model.editing.cameras import vertical_angle
from viewfield.model.errors import SceneError
from viewfield.model.scene.values import Camera, Frustum, Sector
from viewfield.model.sight.quality import focal_pixels, lens_of

# Typical active widths. The inch names are nominal, so a data sheet's own figure is better.
SENSORS = {'1/4"': 3.6, '1/3"': 4.8, '1/2.8"': 5.6, '1/2"': 6.4, '1/1.8"': 7.7, '1"': 13.2}
USUAL_SENSOR = SENSORS['1/2.8"']


def sensor_of(camera: Camera) -> float:
    return camera.sensor_width or USUAL_SENSOR


def focal_length(camera: Camera) -> float:
    return focal_pixels(camera) / camera.resolution[0] * sensor_of(camera)


def with_focal_length(camera: Camera, focal: float) -> Camera:
    """A frustum's vertical angle follows from the shape of the picture."""
    if focal <= 0:
        raise SceneError("a focal length must be above 0")
    spread = sensor_of(camera) / focal
    turn = spread if lens_of(camera) == "equidistant" else 2 * math.atan(spread / 2)
    fov = replace(camera.fov, angle=round(math.degrees(turn), 3))
    if fov.angle > (360 if isinstance(fov, Sector) else 179.9):
        raise SceneError(f"that makes {fov.angle:.0f}°, which is too wide for this shape")
    if isinstance(fov, Frustum):
        aspect = camera.resolution[1] / camera.resolution[0]
        fov = replace(fov, vertical_angle=vertical_angle(fov.angle, aspect))
    return replace(camera, fov=fov, sensor_width=sensor_of(camera))


def with_sensor(camera: Camera, width: float) -> Camera:
    """The same lens on another sensor."""
    if width <= 0:
        raise SceneError("a sensor's width must be above 0")
    return with_focal_length(replace(camera, sensor_width=width), focal_length(camera))
