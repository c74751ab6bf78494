"""Keeping one price for all the cameras of a model."""

from collections.abc import Collection, Sequence

from msgspec.structs import replace

from viewfield.model.scene import Camera, Scene


def price_of(scene: Scene, model: str) -> float | None:
    """The price that the scene's cameras of this model have, in any layout."""
    cameras = (*scene.cameras, *(c for layout in scene.alternatives for c in layout.cameras))
    prices = (c.price for c in cameras if model and c.model == model and c.price is not None)
    return next(prices, None)


def with_model_price(scene: Scene, models: Collection[str], price: float | None) -> Scene:
    """Set the price of every camera of these models, in every layout."""

    def priced(cameras: Sequence[Camera]) -> tuple[Camera, ...]:
        return tuple(
            replace(c, price=price) if c.model and c.model in models and c.price != price else c
            for c in cameras
        )

    layouts = tuple(replace(each, cameras=priced(each.cameras)) for each in scene.alternatives)
    return replace(scene, cameras=priced(scene.cameras), alternatives=layouts)


def with_price(scene: Scene, cameras: Sequence[Camera], price: float | None) -> Scene:
    """Set the price of these cameras' devices, and of all others of the same models."""
    devices = {camera.device_key for camera in cameras}
    priced = tuple(replace(c, price=price) if c.device_key in devices else c for c in scene.cameras)
    return with_model_price(replace(scene, cameras=priced), {c.model for c in cameras}, price)


def with_model_name(camera: Camera, model: str, scene: Scene) -> Camera:
    """Name a camera's model, and give it that model's price if the scene has one."""
    price = price_of(scene, model)
    return replace(camera, model=model, price=camera.price if price is None else price)
