"""Devices: the heads of a multi-head unit are one device, and so is any other camera."""

from collections.abc import Iterable

from viewfield.model.scene.kinds.camera import Camera


def group_by_device(cameras: Iterable[Camera]) -> list[list[Camera]]:
    """The heads of each device, in the order given."""
    heads: dict[tuple[str, str], list[Camera]] = {}
    for camera in cameras:
        heads.setdefault(camera.device_key, []).append(camera)
    return list(heads.values())


def devices_in_use(cameras: Iterable[Camera]) -> list[Camera]:
    """One camera for each device that is switched on, to be counted and priced.

    A head's price is that of its whole unit, so a unit is represented by its dearest head.
    """
    return [
        max(heads, key=lambda head: -1 if head.price is None else head.price)
        for heads in group_by_device(camera for camera in cameras if camera.enabled)
    ]
