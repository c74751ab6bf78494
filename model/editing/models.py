"""Camera models: what a data sheet says of a camera, wherever it is mounted."""

from typing import Annotated, Literal

from msgspec import Meta
from msgspec.structs import replace

from viewfield.model.editing.cameras import (
    as_template,
    shape_name,
    vertical_angle_for,
    with_depth_and_tilt,
    with_shape,
)
from viewfield.model.editing.items import new_id, with_value
from viewfield.model.editing.levels import PRESETS
from viewfield.model.errors import SceneError
from viewfield.model.geometry import as_pair, round_step
from viewfield.model.scene import Camera, Frustum, Scene, Sector
from viewfield.model.scene.fields import Amount, Id, Millimetres, NarrowAngle, Pixels
from viewfield.model.scene.outlines import Length, Value
from viewfield.model.sight.quality import focal_pixels

Angle = Annotated[float, Meta(ge=0.001, le=360)]
_DEFAULT_RANGE, _MIN_NEW_RANGE = 20.0, 10.0
# Pixels per metre, best first.
DENSITIES = {
    level.name: level.min or 0.0
    for level in PRESETS["IEC 62676-4:2014"].levels
    if level.name in ("identify", "recognise", "observe", "detect")
}


class CameraModel(Value, frozen=True, kw_only=True):
    """A make of camera, as its data sheet describes it. Angles are in degrees.

    A varifocal lens zooms from `angle` in to `narrowest`. `shape` is that of a new camera, but at
    180° or more it is always a sector. `resolution_label` holds the maker's words, such as "4MP
    QHD".
    """

    name: Id
    angle: Angle
    resolution: tuple[Pixels, Pixels] = (1920, 1080)
    kind: str = ""
    shape: Literal["frustum", "sector", "triangle"] = "frustum"
    narrowest: Angle | None = None
    vertical_angle: NarrowAngle | None = None
    range: Length | None = None
    lens: Literal["rectilinear", "equidistant"] | None = None
    price: Amount | None = None
    sensor_width: Annotated[float, Meta(ge=0.1, le=1000)] | None = None
    focal_length: Millimetres | None = None
    resolution_label: str = ""


GENERIC_MODELS = (
    CameraModel(
        name="Generic dome",
        kind="dome",
        angle=103,
        resolution=(2560, 1440),
        range=15,
        lens="equidistant",
    ),
    CameraModel(
        name="Generic bullet",
        kind="bullet",
        angle=100,
        narrowest=30,
        resolution=(3840, 2160),
        range=30,
        lens="equidistant",
    ),
    CameraModel(
        name="Generic fisheye",
        kind="fisheye",
        angle=360,
        resolution=(2992, 2992),
        range=8,
        lens="equidistant",
    ),
    CameraModel(name="Generic pan-tilt", kind="ptz", angle=60, narrowest=3, range=60),
    CameraModel(
        name="Raspberry Pi Camera v2",
        kind="board",
        angle=62.2,
        vertical_angle=48.8,
        resolution=(3280, 2464),
        range=10,
        sensor_width=3.68,
        focal_length=3.04,
    ),
)


def with_model(camera: Camera, model: CameraModel) -> Camera:
    """Give a camera a model's optics, name and price.

    It keeps its place, aim and tilt, and its range if the model has none. It keeps its shape too,
    so that a flat camera gains no tilt, unless the model is too wide for any but a sector.
    """
    reach = model.range or camera.fov.range
    fov = replace(camera.fov, angle=model.angle, range=reach)
    if model.angle >= 180:
        fov = Sector(model.angle, reach)
    elif isinstance(fov, Frustum):
        vertical = model.vertical_angle or vertical_angle_for(
            model.angle, model.resolution, model.lens
        )
        fov = replace(fov, vertical_angle=vertical)
    lens = model.lens
    if lens is None and isinstance(fov, Sector) != (_shape_of(model) == "sector"):
        # Left to the shape, the projection and so the pixel density would not be the model's.
        lens = "rectilinear" if isinstance(fov, Sector) else "equidistant"
    return replace(
        camera,
        fov=fov,
        resolution=model.resolution,
        lens=lens,
        model=model.name,
        price=model.price,
        sensor_width=model.sensor_width,
        focal_length=model.focal_length,
    )


def _shape_of(model: CameraModel) -> str:
    return model.shape if model.angle < 180 else "sector"


def model_from_camera(camera: Camera) -> CameraModel:
    """Describe a camera's equipment as a model."""
    return CameraModel(
        name=camera.model or camera.label,
        angle=camera.fov.angle,
        resolution=camera.resolution,
        shape=shape_name(camera),  # type: ignore[arg-type]
        vertical_angle=camera.fov.vertical_angle if isinstance(camera.fov, Frustum) else None,
        range=camera.fov.range,
        lens=camera.lens,
        price=camera.price,
        sensor_width=camera.sensor_width,
        focal_length=camera.focal_length,
    )


def zoomed(model: CameraModel, angle: float) -> CameraModel:
    """Set a varifocal model to an angle. Raises SceneError if its lens cannot reach that."""
    narrowest = model.narrowest or model.angle
    if not narrowest <= angle <= model.angle:
        raise SceneError(f"this lens zooms from {narrowest:g}° to {model.angle:g}°")
    if angle == model.angle:
        return model
    # A data sheet's vertical angle and shortest focal length hold only at the wide end.
    return replace(model, angle=angle, vertical_angle=None, focal_length=None)


def camera_from_model(model: CameraModel, scene: Scene, point: complex, reach: float) -> Camera:
    """Make a camera of this model at a point, tilted to see as far as its range.

    The range is the model's, or else about `reach` metres.
    """
    fov = Sector(model.angle, round_step(max(reach, _MIN_NEW_RANGE)))
    blank = Camera(id=new_id(scene, "camera"), position=as_pair(point), fov=fov)
    camera = with_model(with_shape(blank, _shape_of(model)), model)
    if not isinstance(camera.fov, Frustum):
        return camera
    tilted = with_depth_and_tilt(camera, camera.fov.range)
    return with_value(tilted, ("fov", "range"), camera.fov.range)


def distance_for(model: CameraModel, level: str) -> float:
    """How far from the lens the picture still has the pixel density of one of `DENSITIES`."""
    camera = with_model(Camera(id="any", position=(0, 0), fov=Sector(90, 1)), model)
    return focal_pixels(camera) / DENSITIES[level]


def templates(scene: Scene) -> dict[str, Camera]:
    """Cameras to copy new ones from, by name: the scene's distinct ones, then generic models."""
    distinct = {
        (c.fov, c.height, c.resolution, c.lens, c.price): c for c in reversed(scene.cameras)
    }
    from_scene = {
        f"Like {camera.label}": as_template(camera) for camera in reversed(distinct.values())
    }
    return from_scene | {
        model.name: camera_from_model(model, scene, 0j, _DEFAULT_RANGE) for model in GENERIC_MODELS
    }
