"""What a quote needs besides cameras and cable: recorders, brackets, poles and labour."""

import math
from collections.abc import Iterator
from typing import Literal

from viewfield.model.building.mounts import holders_in, pole_places
from viewfield.model.scene import Scene
from viewfield.model.scene.devices import devices_in_use
from viewfield.model.wording import counted

FittingKind = Literal["recorder", "bracket", "pole", "labour"]
# The sizes in which recorders are commonly sold.
_CHANNELS, _BAYS = (4, 8, 16, 32, 64, 128), (1, 2, 4, 8, 16, 24)


def fitting_parts(scene: Scene, disks: int) -> Iterator[tuple[FittingKind, str, int]]:
    """The kind, name and count of each. A unit has one mount, and a channel for each head."""
    if not (devices := devices_in_use(scene.cameras)):
        return
    yield "recorder", *_recorders(sum(camera.enabled for camera in scene.cameras), disks)
    holders = holders_in(scene)
    on_poles = [camera for camera in devices if holders[camera.id] == "pole"]
    yield "bracket", "Wall or ceiling bracket", len(devices) - len(on_poles)
    yield "pole", "Pole", len(pole_places(on_poles))
    yield "labour", "Labour, for each camera", len(devices)


def _recorders(streams: int, disks: int) -> tuple[str, int]:
    """The name and count of the fewest, and then the smallest, equal recorders that will do."""
    count = max(math.ceil(streams / _CHANNELS[-1]), math.ceil(disks / _BAYS[-1]))
    channels = next(size for size in _CHANNELS if size * count >= streams)
    bays = next(size for size in _BAYS if size * count >= disks)
    return f"Recorder, {channels} channels, {counted(bays, 'disk bay')}", count
