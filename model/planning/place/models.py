"""The camera models that placing chooses among, and what each costs."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from viewfield.model.equipment.camera_models import CameraModel, camera_to_mount
from viewfield.model.equipment.optics import with_view_angle
from viewfield.model.errors import SceneError
from viewfield.model.formats.scene_file import validated
from viewfield.model.geometry import Floats
from viewfield.model.scene import Camera, Scene
from viewfield.model.sight.quality import band_limits

# Every model multiplies the candidates, so no more than this many are tried.
MAX_MODELS = 8
# A price that is exactly some number of cents must not round up to one more.
_CENT_TOLERANCE = 1e-6


class Costs(NamedTuple):
    """What each model costs, as a whole number of `unit`s of money, or of cameras."""

    by_model: Floats
    unit: float = 1.0


def cameras_of(models: Iterable[CameraModel], scene: Scene) -> list[Camera]:
    """A camera to copy for each model, as the Camera tool would mount it.

    A model with several heads gives one camera for each, and they have the same `device`.
    """
    cameras: list[Camera] = []
    for model in models:
        device = model.name if model.heads > 1 else ""
        cameras += [replace(camera_to_mount(model, scene), device=device)] * model.heads
    return cameras


def sharpest_of(camera: Camera) -> Camera:
    """The camera, zoomed in as far as it goes."""
    return with_view_angle(camera, camera.zoom_limits[0]) if camera.zoom_limits else camera


def with_prices(models: Sequence[Camera]) -> list[Camera]:
    """The models that have a price above 0. Raises SceneError if there is none."""
    if priced := [camera for camera in models if camera.price]:
        return priced
    if len(models) == 1:
        name = models[0].model or models[0].id
        raise SceneError(f'camera "{name}": price: choosing by cost needs a camera with a price')
    raise SceneError("price: choosing by cost needs a camera with a price, and none has one")


def price_costs(models: Sequence[Camera]) -> Costs:
    """Prices in their greatest common unit, so that a bound on a sum of them can be rounded up."""
    cents = [max(math.ceil((camera.price or 0) * 100 - _CENT_TOLERANCE), 1) for camera in models]
    common = math.gcd(*cents)
    return Costs(np.array([price // common for price in cents], float), common / 100)


def shortlist(models: Sequence[Camera], scene: Scene, by_price: bool) -> list[Camera]:
    """At most `MAX_MODELS` models: by turns, the best by each of several measures.

    The measures are the price, and for the cost the floor and the distance that a model reaches at
    each quality level.
    """
    if len(models) <= MAX_MODELS:
        return list(models)
    cost = np.array([camera.price if by_price else 1 for camera in models], float)
    reach = np.array([_reaches(camera, scene) for camera in models]).T
    zoomed = np.array([_reaches(sharpest_of(camera), scene)[0] for camera in models])
    angle = np.array([camera.fov.plan_angle for camera in models])
    # Of two models that a measure cannot tell apart, the one that sees more in all comes first.
    overall = (reach**2 * angle).sum(axis=0)
    measures = [*([-cost] if by_price else []), *(reach**2 * angle / cost), zoomed, angle / cost]
    rankings = np.array([np.lexsort((-overall, cost, -measure)) for measure in measures])
    return [models[n] for n in list(dict.fromkeys(rankings.T.ravel().tolist()))[:MAX_MODELS]]


def _reaches(camera: Camera, scene: Scene) -> Floats:
    """The metres to which a camera gives each quality level, best first."""
    settings, limit = scene.settings, camera.fov.range
    if settings.night and camera.night_range is not None:
        limit = min(limit, camera.night_range)
    return band_limits(camera, settings.quality, settings.view_height).clip(0, limit)


class Offer:
    """The `models` to try, how many `heads` each has, and their `costs`.

    Of the cameras that are `offered`, those with the same `device` are one model's heads. `counts`
    are of the models that were offered, that can be used, and that are tried.
    """

    def __init__(self, scene: Scene, offered: Sequence[Camera], by_price: bool) -> None:
        if not offered:
            raise SceneError("there is no camera to copy", key="like")
        heads = Counter(camera.device for camera in offered if camera.device)
        distinct = {camera.device or number: camera for number, camera in enumerate(offered)}
        plain = [_as_new(camera) for camera in distinct.values()]
        usable = with_prices(plain) if by_price else plain
        self.models = shortlist(usable, scene, by_price)
        self.heads = [heads[camera.device] or 1 for camera in self.models]
        self.counts, self.by_price = (len(plain), len(usable), len(self.models)), by_price
        self.costs = price_costs(self.models) if by_price else Costs(np.ones(len(self.models)))
        pole_price = scene.pricing.pole_price if by_price else None
        # A pole counts as one more of the cheapest camera, unless it has a price.
        self.pole = (
            self.costs.by_model.min() if pole_price is None else pole_price / self.costs.unit
        )


def _as_new(camera: Camera) -> Camera:
    """A valid camera with another's equipment and height, and nothing of its place in a scene."""
    loose = replace(camera, storey="", switch=None, cable=(), mount=None, pan_limits=None)
    shown = replace(loose, enabled=True, hidden=False, locked=False, keep_aim=False)
    return replace(validated(Scene(cameras=(shown,))).cameras[0], id="", name=camera.label)
