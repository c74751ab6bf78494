"""Camera models: what a data sheet says of a camera, wherever it is mounted."""

from typing import Annotated, Literal

from msgspec import Meta
from msgspec.structs import replace

from viewfield.model.editing.cameras import (
    looking_as_far_as,
    shape_name,
    vertical_angle,
    with_shape,
)
from viewfield.model.editing.items import new_id, with_value
from viewfield.model.editing.levels import PRESETS
from viewfield.model.editing.snapping import round_step
from viewfield.model.errors import SceneError
from viewfield.model.geometry import as_pair
from viewfield.model.scene.outlines import Length, Value
from viewfield.model.scene.values import (
    Amount,
    Camera,
    Frustum,
    Id,
    NarrowAngle,
    Pixels,
    Scene,
    Sector,
)
from viewfield.model.sight.quality import focal_pixels

Angle = Annotated[float, Meta(ge=0.001, le=360)]
# Pixels per metre, best first.
_USUAL_REACH = 20.0
DENSITIES = {
    level.name: level.min or 0.0
    for level in PRESETS["IEC 62676-4:2014"].levels
    if level.name in ("identify", "recognise", "observe", "detect")
}


class CameraModel(Value, frozen=True, kw_only=True):
    """A varifocal lens zooms from `angle` in to `narrowest`. At 180° or more it is a sector."""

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
    ),
)


def fitted(camera: Camera, model: CameraModel) -> Camera:
    """The camera stays mounted and aimed as it is, and keeps its range if the model has none."""
    reach = model.range or camera.fov.range
    shape = model.shape if model.angle < 180 else "sector"
    after = replace(
        camera,
        fov=Sector(model.angle, reach),
        resolution=model.resolution,
        lens=model.lens,
        model=model.name,
        price=model.price,
        sensor_width=model.sensor_width,
    )
    after = with_shape(after, shape)
    if not isinstance(after.fov, Frustum):
        return after
    after = replace(after, fov=replace(after.fov, vertical_angle=_vertical_angle(model)))
    if isinstance(camera.fov, Frustum):
        return with_value(after, ("fov", "tilt"), camera.fov.tilt)
    return with_value(looking_as_far_as(after, reach), ("fov", "range"), reach)


def _vertical_angle(model: CameraModel) -> float:
    aspect = model.resolution[1] / model.resolution[0]
    if model.vertical_angle is None and model.lens == "equidistant":
        return min(max(round(model.angle * aspect, 2), 0.01), 179)
    return model.vertical_angle or vertical_angle(model.angle, aspect)


def model_of(camera: Camera) -> CameraModel:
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
    )


def zoomed(model: CameraModel, angle: float) -> CameraModel:
    narrowest = model.narrowest or model.angle
    if not narrowest <= angle <= model.angle:
        raise SceneError(f"this lens zooms from {narrowest:g}° to {model.angle:g}°")
    # A data sheet's vertical angle holds only at the wide end.
    return model if angle == model.angle else replace(model, angle=angle, vertical_angle=None)


def camera_of(model: CameraModel, scene: Scene, point: complex, reach: float) -> Camera:
    """A new camera for the scene. `reach` is its range if the model has none."""
    fov = Sector(model.angle, round_step(reach))
    return fitted(Camera(id=new_id(scene, "camera"), position=as_pair(point), fov=fov), model)


def distance_for(model: CameraModel, level: str) -> float:
    """How far from the lens the picture still has the pixel density of one of `DENSITIES`."""
    camera = fitted(Camera(id="any", position=(0, 0), fov=Sector(90, 1)), model)
    return focal_pixels(camera) / DENSITIES[level]


def templates(scene: Scene) -> dict[str, Camera]:
    """By name, what new cameras may be copies of: each kind in the scene, then generic models."""
    kinds = {(c.fov, c.height, c.resolution, c.lens, c.price): c for c in reversed(scene.cameras)}
    own = {f"Like {camera.label}": camera for camera in reversed(kinds.values())}
    return own | {m.name: camera_of(m, scene, 0j, _USUAL_REACH) for m in GENERIC_MODELS}
