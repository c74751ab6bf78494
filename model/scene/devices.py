"""Devices: the heads of a multi-head unit are one device, and so is any other camera."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import count
from statistics import mode
from typing import NamedTuple

from msgspec.structs import replace

from viewfield.model.scene.kinds.camera import Camera

# Capitals only, so that "Till2" is a name and not a number.
PREFIX = r"[A-Z]{1,4}|[A-Z0-9]{1,4}-"
_NUMBERED = re.compile(rf"(?:(?i:cam(?:era)?) |cam(?:era)?|c|({PREFIX}))([0-9]{{1,6}})(?:,? (.*))?")
_HEAD = re.compile(r", head ([0-9]{1,6})$")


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


class NumberedName(NamedTuple):
    """The parts of a name such as "Camera 8" or "C8, Till". With no number, it is all `words`."""

    prefix: str
    number: int | None
    words: str

    def __str__(self) -> str:
        return f"{self.prefix or 'Camera '}{self.number}" + (self.words and f", {self.words}")


def read_name(name: str) -> NumberedName:
    found = _NUMBERED.fullmatch(name)
    if not found:
        return NumberedName("", None, name)
    return NumberedName(found[1] or "", int(found[2]), found[3] or "")


def device_name(head: Camera) -> str:
    return head.device or head.label


def usual_prefix(cameras: Iterable[Camera]) -> str:
    """The prefix that most of the cameras' numbers have."""
    names = (read_name(device_name(camera)) for camera in cameras)
    prefixes = [name.prefix for name in names if name.number is not None]
    return mode(prefixes) if prefixes else ""


def number_cameras(cameras: Iterable[Camera]) -> dict[str, str]:
    """The number that each camera has in print, by its id, in the order of the numbers.

    A device has the number in its name, so that the two never disagree. The others take the lowest
    that are free, even those switched off. The heads of device 4 are 4.1, 4.2 and so on.
    """
    devices = group_by_device(cameras)
    numbered: dict[tuple[str, int], list[Camera]] = {}
    others = []
    for heads in devices:
        prefix, number, _ = read_name(device_name(heads[0]))
        if number is None or numbered.setdefault((prefix, number), heads) is not heads:
            others.append(heads)
    usual = usual_prefix(heads[0] for heads in devices)
    for heads, number in zip(
        others, (n for n in count(1) if (usual, n) not in numbered), strict=False
    ):
        numbered[usual, number] = heads
    return {
        head.id: f"{prefix}{number}.{place}" if len(heads) > 1 else f"{prefix}{number}"
        for (prefix, number), heads in sorted(numbered.items())
        for place, head in _numbered_heads(heads)
    }


def _numbered_heads(heads: Sequence[Camera]) -> Iterable[tuple[int, Camera]]:
    named = {int(found[1]): head for head in heads if (found := _HEAD.search(head.name))}
    return sorted(named.items()) if len(named) == len(heads) else enumerate(heads, 1)


def in_number_order(cameras: Sequence[Camera]) -> list[Camera]:
    by_id = {camera.id: camera for camera in cameras}
    return [by_id[id_] for id_ in number_cameras(cameras)]


def free_camera_names(cameras: Sequence[Camera]) -> Iterator[str]:
    """Yield names in the style of these cameras' own, with the numbers that none of them has."""
    prefix, taken = usual_prefix(cameras), set(map(unit_number, number_cameras(cameras).values()))
    return (str(NumberedName(prefix, n, "")) for n in count(1) if f"{prefix}{n}" not in taken)


def with_number(head: Camera, prefix: str, number: int) -> Camera:
    """Put a number into the name of a camera or its unit, ahead of any words of the user's own."""
    name = str(NumberedName(prefix, number, read_name(head.device or head.name).words))
    if not head.device:
        return replace(head, name=name)
    own = head.label.removeprefix(f"{head.device}, ")
    return replace(head, device=name, name=f"{name}, {own}")


def with_unused_numbers(present: Sequence[Camera], added: Sequence[Camera]) -> dict[str, Camera]:
    """Those of the `added` cameras whose numbers are taken, by id, each with a free one."""
    taken = set(map(unit_number, number_cameras(present).values()))
    changed: dict[str, Camera] = {}
    for heads in group_by_device(added):
        prefix, number, _ = read_name(heads[0].device or heads[0].name)
        if number is not None:
            if f"{prefix}{number}" in taken:
                number = next(n for n in count(1) if f"{prefix}{n}" not in taken)
                changed |= {head.id: with_number(head, prefix, number) for head in heads}
            taken.add(f"{prefix}{number}")
    return changed


def unit_number(number: str) -> str:
    """The number of a whole device, from that of one of its heads."""
    return number.partition(".")[0]
