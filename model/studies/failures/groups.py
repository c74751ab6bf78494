"""Groups of cameras that fail together."""

from collections.abc import Iterable
from typing import NamedTuple

from viewfield.model.installation.cabling import loads_of
from viewfield.model.scene import Camera, Scene
from viewfield.model.scene.devices import group_by_device


class FailureGroup(NamedTuple):
    """Something whose failure, which has one `probability`, takes all its `cameras` with it.

    `cameras` holds the ids of enabled cameras. A device has the `id` of its first enabled head.
    """

    id: str
    label: str
    cameras: tuple[str, ...]
    probability: float


def device_groups(cameras: Iterable[Camera]) -> list[FailureGroup]:
    """A group for each device, in the order given. A camera on its own is a device of one head.

    Where the heads of a device give different probabilities, the highest is taken.
    """
    return [
        FailureGroup(
            heads[0].id,
            f"{heads[0].device} ({len(heads)} heads)" if heads[1:] else heads[0].label,
            tuple(head.id for head in heads),
            max(head.failure_probability for head in heads),
        )
        for heads in group_by_device(cameras)
    ]


def switch_groups(scene: Scene) -> list[FailureGroup]:
    """A group for each switch that has cameras, with the switch's id."""
    return [
        FailureGroup(
            id_,
            load.switch.label,
            tuple(head.id for run in load.runs for head in run.heads),
            load.switch.failure_probability,
        )
        for id_, load in loads_of(scene).items()
        if load.runs
    ]
