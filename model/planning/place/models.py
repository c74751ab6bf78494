"""The camera models that placing chooses among, and what each costs."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from viewfield.model.equipment.camera_models import CameraModel, camera_from_model, with_scene_price
from viewfield.model.errors import SceneError
from viewfield.model.geometry import Floats
from viewfield.model.scene import Camera, Scene
from viewfield.model.sight.quality import band_limits

# Every model multiplies the candidates, so no more than this many are tried.
MAX_MODELS = 8
# Metres. The range of a model whose data sheet gives none.
_DEFAULT_RANGE = 20.0
# A price that is exactly some number of cents must not round up to one more.
_CENT_TOLERANCE = 1e-6


class Costs(NamedTuple):
    """What each model costs, as a whole number of `unit`s of money, or of cameras."""

    by_model: Floats
    unit: float = 1.0


def cameras_of(models: Iterable[CameraModel], scene: Scene) -> list[Camera]:
    """A camera to copy for each model, at the scene's price for it if there is one.

    Units with several heads are left out.
    """
    blank = Scene(settings=scene.settings)
    priced = (with_scene_price(model, scene) for model in models if model.heads == 1)
    return [camera_from_model(model, blank, 0j, _DEFAULT_RANGE) for model in priced]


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
    angle = np.array([camera.fov.plan_angle for camera in models])
    # Of two models that a measure cannot tell apart, the one that sees more in all comes first.
    overall = (reach**2 * angle).sum(axis=0)
    measures = [*([-cost] if by_price else []), *(reach**2 * angle / cost), reach[0], angle / cost]
    rankings = np.array([np.lexsort((-overall, cost, -measure)) for measure in measures])
    return [models[n] for n in list(dict.fromkeys(rankings.T.ravel().tolist()))[:MAX_MODELS]]


def _reaches(camera: Camera, scene: Scene) -> Floats:
    """The metres to which a camera gives each quality level, best first."""
    settings, limit = scene.settings, camera.fov.range
    if settings.night and camera.night_range is not None:
        limit = min(limit, camera.night_range)
    return band_limits(camera, settings.quality, settings.view_height).clip(0, limit)
