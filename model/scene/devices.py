"""Devices: the heads of a multi-head unit are one device, and so is any other camera."""

from collections.abc import Iterable, Sequence

from msgspec.structs import replace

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
        _dearest(heads) for heads in group_by_device(camera for camera in cameras if camera.enabled)
    ]


def priced_once(cameras: Sequence[Camera]) -> list[Camera]:
    """The cameras with each unit's price on one head only, so that a column of prices adds up."""
    priced = {_dearest(heads).id for heads in group_by_device(cameras)}
    return [camera if camera.id in priced else replace(camera, price=None) for camera in cameras]


def priced_on_every_head(cameras: Sequence[Camera]) -> list[Camera]:
    """The cameras with each unit's price on all of its heads."""
    prices = {heads[0].device_key: _dearest(heads).price for heads in group_by_device(cameras)}
    return [replace(camera, price=prices[camera.device_key]) for camera in cameras]


def _dearest(heads: Sequence[Camera]) -> Camera:
    return max(heads, key=lambda head: -1 if head.price is None else head.price)


def number_cameras(cameras: Iterable[Camera]) -> dict[str, str]:
    """The number that each camera has in print, by its id, in the order of the numbers.

    Devices count from 1 in the order given, even those switched off, so that switching one off
    renumbers no other. The heads of device 4 are 4.1, 4.2 and so on.
    """
    return {
        head.id: f"{number}.{place}" if len(heads) > 1 else f"{number}"
        for number, heads in enumerate(group_by_device(cameras), 1)
        for place, head in enumerate(heads, 1)
    }


def unit_number(number: str) -> str:
    """The number of a whole device, from that of one of its heads."""
    return number.partition(".")[0]
