"""Camera models: what a data sheet says of a camera, wherever it is mounted."""

from typing import Annotated, Literal

from msgspec import Meta
from msgspec.structs import replace

from viewfield.model.equipment.optics import (
    LOWER_MOUNTS,
    as_template,
    in_corridor_mode,
    panorama_height,
    usual_lens,
    vertical_angle_for,
    was_lowered,
    with_corridor_mode,
    with_depth_and_tilt,
    with_shape,
)
from viewfield.model.equipment.prices import price_of
from viewfield.model.errors import SceneError
from viewfield.model.geometry import as_pair
from viewfield.model.scene import Camera, Scene, Sector
from viewfield.model.scene.field_of_view import ShapeName
from viewfield.model.scene.fields import Amount, Height, Id, Millimetres, NarrowAngle, Pixels
from viewfield.model.scene.items import new_id, new_name, with_value
from viewfield.model.scene.outlines import Length, Value
from viewfield.model.scene.settings import QUALITY_SCALES
from viewfield.model.sight.quality import focal_pixels

Angle = Annotated[float, Meta(ge=0.001, le=360)]
_DEFAULT_RANGE, _MIN_NEW_RANGE = 20.0, 10.0
# Pixels per metre, best first.
DENSITIES = {
    level.name: level.min or 0.0
    for level in QUALITY_SCALES["IEC 62676-4:2014"].levels
    if level.name in ("identify", "recognise", "observe", "detect")
}


class CameraModel(Value, frozen=True, kw_only=True):
    """A make of camera, as its data sheet describes it. Angles are in degrees.

    A varifocal lens zooms in to `narrowest` from `angle`, or from `widest` once it has been zoomed.
    `shape` is that of a new camera, but a frustum or triangle of 180° or more is a sector.
    `resolution_label` holds the maker's words, such as "4MP QHD". A unit has `heads` sensors, which
    start out sharing `spread` degrees; the optics are those of one head and the price is the unit's.
    """

    name: Id
    angle: Angle
    resolution: tuple[Pixels, Pixels] = (1920, 1080)
    kind: str = ""
    shape: ShapeName = "frustum"
    narrowest: Angle | None = None
    vertical_angle: NarrowAngle | None = None
    range: Length | None = None
    lens: Literal["rectilinear", "equidistant"] | None = None
    price: Amount | None = None
    sensor_width: Annotated[float, Meta(ge=0.1, le=1000)] | None = None
    focal_length: Millimetres | None = None
    resolution_label: str = ""
    widest: Angle | None = None
    night_range: Height | None = None
    heads: Annotated[int, Meta(ge=1, le=16)] = 1
    spread: Angle = 360.0

    @property
    def zoom_limits(self) -> tuple[float, float] | None:
        widest = self.widest or self.angle
        return (
            (self.narrowest, widest) if self.narrowest and self.narrowest < widest < 180 else None
        )


# By megapixels: the usual picture size.
_GENERIC_SENSORS = {
    2: (1920, 1080),
    4: (2560, 1440),
    5: (2592, 1944),
    8: (3840, 2160),
    12: (4000, 3000),
}
# By lens: its shortest focal length, its widest and narrowest angle, its range and its infrared's.
_GENERIC_LENSES = {
    "2.8 mm": (2.8, 103, None, 15, 20),
    "4 mm": (4, 84, None, 20, 30),
    "6 mm": (6, 53, None, 30, 30),
    "2.8-12 mm": (2.8, 100, 30, 40, 40),
}


def _generic(name: str, kind: str, megapixels: int, lens: str) -> CameraModel:
    focal, angle, narrowest, reach, night_range = _GENERIC_LENSES[lens]
    return CameraModel(
        name=name,
        kind=kind,
        angle=angle,
        narrowest=narrowest,
        resolution=_GENERIC_SENSORS[megapixels],
        range=reach,
        night_range=night_range,
        lens=usual_lens(angle),
        focal_length=focal,
    )


# One of each kind of camera comes first, then every usual pairing of a sensor and a lens.
GENERIC_MODELS = (
    _generic("Generic dome", "dome", 4, "2.8 mm"),
    replace(_generic("Generic bullet", "bullet", 8, "2.8-12 mm"), range=30),
    CameraModel(
        name="Generic fisheye",
        kind="fisheye",
        shape="fisheye",
        angle=180,
        resolution=(2992, 2992),
        resolution_label="12MP",
        range=8,
        night_range=10,
        lens="equidistant",
    ),
    CameraModel(
        name="Generic pan-tilt", kind="ptz", angle=60, narrowest=3, range=60, night_range=100
    ),
    CameraModel(
        name="Generic panorama",
        kind="panorama",
        shape="panorama",
        angle=180,
        vertical_angle=50,
        resolution=(5120, 1440),
        resolution_label="8MP",
        range=20,
        night_range=20,
        lens="equidistant",
    ),
    replace(_generic("Generic multi-head", "multi-head", 5, "2.8 mm"), heads=4),
    *(
        CameraModel(
            name=f"Generic plate camera, {lens}",
            kind="number plate",
            angle=angle,
            narrowest=narrowest,
            resolution=_GENERIC_SENSORS[4],
            range=reach,
            night_range=reach,
            lens="rectilinear",
        )
        for lens, angle, narrowest, reach in (("8-32 mm", 40, 13, 40), ("5-50 mm", 56, 7, 60))
    ),
    *(
        _generic(
            f"Generic {megapixels} MP, {lens}",
            "varifocal" if "-" in lens else "fixed",
            megapixels,
            lens,
        )
        for megapixels in _GENERIC_SENSORS
        for lens in _GENERIC_LENSES
    ),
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
_GENERIC_BY_NAME = {model.name: model for model in GENERIC_MODELS}


def with_model(camera: Camera, model: CameraModel) -> Camera:
    """Give a camera a model's optics, name and price.

    It keeps its place, aim, tilt and corridor mode, and its range if the model has none. It
    keeps its shape too, so that a flat camera gains no tilt, unless either is a wide kind.
    Another model's infrared range, bitrate and power are forgotten.
    """
    if camera.model != model.name:
        plain = Camera(id=camera.id, position=camera.position, fov=camera.fov)
        source = plain if camera.model else camera
        camera = replace(camera, night_range=None, bitrate=source.bitrate, watts=source.watts)
    corridor = in_corridor_mode(camera) and model.resolution[0] > model.resolution[1]
    if model.shape in ("fisheye", "panorama") or camera.fov.is_wide:
        was_panorama = camera.fov.name == "panorama"
        camera = with_shape(camera, _shape_of(model))
        if camera.fov.name == "panorama":
            vertical = model.vertical_angle or panorama_height(model.angle, model.resolution)
            camera = with_value(camera, ("fov", "vertical_angle"), vertical)
        if not was_panorama:
            camera = _tilted_for_range(camera)
    reach = model.range or camera.fov.range
    fov = replace(camera.fov, angle=model.angle, range=reach)
    if model.angle >= 180 and _shape_of(model) == "sector":
        fov = Sector(model.angle, reach)
    elif fov.can_tilt:
        vertical = model.vertical_angle or vertical_angle_for(
            model.angle, model.resolution, model.lens
        )
        fov = replace(fov, vertical_angle=vertical)
    lens = model.lens
    if lens is None and (fov.name == "sector") != (_shape_of(model) == "sector"):
        # Left to the shape, the projection and so the pixel density would not be the model's.
        lens = "rectilinear" if fov.name == "sector" else "equidistant"
    fitted = replace(
        camera,
        fov=fov,
        resolution=model.resolution,
        lens=lens,
        model=model.name,
        price=model.price,
        sensor_width=model.sensor_width,
        focal_length=model.focal_length,
        zoom_limits=model.zoom_limits,
        night_range=camera.night_range if model.night_range is None else model.night_range,
    )
    return with_corridor_mode(fitted, True) if corridor else fitted


def _shape_of(model: CameraModel) -> str:
    return (
        "sector" if model.angle >= 180 and model.shape in ("frustum", "triangle") else model.shape
    )


def model_from_camera(camera: Camera) -> CameraModel:
    """Describe a camera's equipment as a model."""
    narrowest, widest = camera.zoom_limits or (None, None)
    return CameraModel(
        name=camera.model or camera.label,
        angle=camera.fov.angle,
        resolution=camera.resolution,
        shape=camera.fov.name,
        vertical_angle=camera.fov.vertical_angle,
        range=camera.fov.range,
        lens=camera.lens,
        price=camera.price,
        sensor_width=camera.sensor_width,
        focal_length=camera.focal_length,
        narrowest=narrowest,
        widest=widest,
        night_range=camera.night_range,
    )


def zoomed(model: CameraModel, angle: float) -> CameraModel:
    """Set a varifocal model to an angle. Raises SceneError if its lens cannot reach that."""
    narrowest, widest = model.narrowest or model.angle, model.widest or model.angle
    if not narrowest <= angle <= widest:
        raise SceneError(f"this lens zooms from {narrowest:g}° to {widest:g}°")
    if angle == model.angle:
        return model
    # A data sheet's vertical angle and shortest focal length hold only at the wide end.
    return replace(model, angle=angle, widest=widest, vertical_angle=None, focal_length=None)


def zoomed_like(model: CameraModel, camera: Camera) -> CameraModel:
    """A varifocal model set as near to a camera's angle as it goes. Any other is unchanged."""
    if not model.zoom_limits:
        return model
    narrowest, widest = model.zoom_limits
    return zoomed(model, min(max(with_corridor_mode(camera, False).fov.angle, narrowest), widest))


def camera_from_model(model: CameraModel, scene: Scene, point: complex, reach: float) -> Camera:
    """Make a camera of this model at a point, tilted to see as far as its range.

    The range is the model's, or else about `reach` metres.
    """
    fov = Sector(model.angle, scene.units.round_length(max(reach, _MIN_NEW_RANGE)))
    height = scene.units.usual_length(3.0, feet=10)
    blank = Camera(id=new_id(scene, "camera"), position=as_pair(point), fov=fov, height=height)
    camera = with_model(with_shape(blank, _shape_of(model)), model)
    return _tilted_for_range(replace(camera, name=new_name(scene, "Camera")))


def _tilted_for_range(camera: Camera) -> Camera:
    tilted = with_depth_and_tilt(camera, camera.fov.range)
    return with_value(tilted, ("fov", "range"), camera.fov.range)


def distance_for(model: CameraModel, level: str) -> float:
    """How far from the lens the picture still has the pixel density of one of `DENSITIES`."""
    camera = with_model(Camera(id="any", position=(0, 0), fov=Sector(90, 1)), model)
    return focal_pixels(camera) / DENSITIES[level]


def with_optical_range(model: CameraModel) -> CameraModel:
    """Give a generic model, or one that states no range, the distance at which it detects people.

    A generic fisheye keeps its range, because far out its picture is too squeezed to use.
    """
    if model.range and (model.name not in _GENERIC_BY_NAME or model.shape == "fisheye"):
        return model
    return replace(model, range=max(float(round(distance_for(model, "detect"))), 1.0))


def with_scene_price(model: CameraModel, scene: Scene) -> CameraModel:
    """Give a model the price that its cameras have in a scene, if they have one."""
    price = price_of(scene, model.name)
    return model if price is None else replace(model, price=price)


def camera_to_mount(model: CameraModel, scene: Scene) -> Camera:
    """A new camera of this model at the origin, at the scene's usual height."""
    model = with_optical_range(with_scene_price(model, scene))
    camera = camera_from_model(model, scene, 0j, _DEFAULT_RANGE)
    return replace(camera, height=_usual_height(scene))


def _usual_height(scene: Scene) -> float:
    """The height of the scene's last camera, or 3 m.

    A camera that keeps its aim is passed over, because it may hang low for one door's faces.
    So is one at the lowest height, which a fence or a small room has forced on it.
    """
    usual = (c for c in reversed(scene.cameras) if not c.keep_aim and c.height != LOWER_MOUNTS[-1])
    heights = (other.height for other in usual)
    return next(heights, scene.units.usual_length(3.0, feet=10))


def models_in_use(scene: Scene) -> list[CameraModel]:
    """The named models of a scene's cameras, the most recently added first."""
    found: dict[str, CameraModel] = {}
    for camera in reversed(scene.cameras):
        if camera.model and camera.model not in found:
            heads = min(sum(other.device_key == camera.device_key for other in scene.cameras), 16)
            own = replace(model_from_camera(with_corridor_mode(camera, False)), heads=heads)
            found[camera.model] = _GENERIC_BY_NAME.get(camera.model, own)
    return list(found.values())


def templates(scene: Scene) -> dict[str, Camera]:
    """Cameras to copy new ones from, by name: the scene's distinct ones, then generic models.

    The first is the default. Those that hang low for one door's faces follow the scene's others,
    and are offered at the usual height.
    """
    usual_height = _usual_height(scene)
    distinct: dict[object, Camera] = {}
    for camera in sorted(scene.cameras, key=was_lowered):
        c = replace(camera, height=usual_height) if was_lowered(camera) else camera
        distinct.setdefault((c.fov, c.height, c.resolution, c.lens, c.price), c)
    from_scene = {f"Like {camera.label}": as_template(camera) for camera in distinct.values()}
    return from_scene | {
        model.name: camera_from_model(with_scene_price(model, scene), scene, 0j, _DEFAULT_RANGE)
        for model in GENERIC_MODELS
        if model.heads == 1
    }
