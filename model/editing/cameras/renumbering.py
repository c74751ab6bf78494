"""Numbering cameras afresh, in the order in which someone would walk round them."""

import re

import numpy as np
import shapely
from msgspec.structs import replace

from viewfield.model.building.wall_rules import THICKEST_WALL, bounds_rooms
from viewfield.model.errors import SceneError
from viewfield.model.geometry import Floats, direction
from viewfield.model.scene import Camera, Scene
from viewfield.model.scene.devices import PREFIX, group_by_device, with_number
from viewfield.model.scene.storeys import split_storeys

# In metres: what going round by a door is taken to add, so that a room is finished before the next.
_DETOUR = 12.0


def renumbered(scene: Scene, prefix: str = "") -> Scene:
    """Number the layout in use from 1, from the lowest storey up. Raises SceneError."""
    prefix = prefix.strip().upper()
    if prefix and not re.fullmatch(PREFIX, prefix):
        raise SceneError(
            "a prefix is up to four letters, such as C, or ends in a dash, as B2- does"
        )
    storeys = sorted(
        split_storeys(scene).values(), key=lambda own: [each.elevation for each in own.storeys]
    )
    devices = [heads for own in storeys for heads in _in_walking_order(own)]
    cameras = (
        with_number(head, prefix, number)
        for number, heads in enumerate(devices, 1)
        for head in heads
    )
    return replace(scene, cameras=tuple(cameras))


def _in_walking_order(storey: Scene) -> list[list[Camera]]:
    """The devices of one storey, starting at its first entrance or else at the top left."""
    # Sorted, so that the order does not depend on the last one.
    devices = sorted(group_by_device(storey.cameras), key=lambda own: (own[0].position, own[0].id))
    if not devices:
        return []
    # A step in front of a camera is clear of the wall that holds it.
    spots = np.array([own[0].point + THICKEST_WALL * direction(own[0].heading) for own in devices])
    corner = complex(spots.real.min(), spots.imag.max())
    start = storey.entrances[0].point if storey.entrances else corner
    lengths = abs(spots[:, None] - spots)
    walls = shapely.STRtree(
        [wall.shape.geometry for wall in storey.obstacles if bounds_rooms(wall)]
    )
    pairs = np.column_stack(np.triu_indices(len(spots), 1))
    if len(pairs):
        lines = shapely.linestrings(np.stack([spots.real[pairs], spots.imag[pairs]], axis=-1))
        first, second = pairs[np.unique(walls.query(lines, "intersects")[0])].T
        lengths[first, second] = lengths[second, first] = lengths[first, second] + _DETOUR
    return [devices[index] for index in _short_path(lengths, int(abs(spots - start).argmin()))]


def _short_path(lengths: Floats, first: int) -> list[int]:
    """The better of two tries: always to the nearest place next, and steadily away from the start."""
    nearest = [first]
    while len(nearest) < len(lengths):
        onward = lengths[nearest[-1]].copy()
        onward[nearest] = np.inf
        nearest.append(int(onward.argmin()))
    outwards = sorted(nearest, key=lambda place: lengths[first, place])
    paths = (_untangled(lengths, path) for path in (outwards, nearest))
    return min(paths, key=lambda path: float(lengths[path[:-1], path[1:]].sum()))


def _untangled(lengths: Floats, path: list[int]) -> list[int]:
    """Reverse any stretch of a path that makes it shorter, until none does."""
    count = len(path)
    # A last place, at no distance from any other, lets the walk end anywhere.
    lengths, order, shortened = np.pad(lengths, (0, 1)), np.array([*path, count]), True
    while shortened:
        shortened = False
        for at in range(1, count - 1):
            before, here, ends, after = order[at - 1], order[at], order[at:-1], order[at + 1 :]
            gains = lengths[before, here] + lengths[ends, after]
            gains -= lengths[before, ends] + lengths[here, after]
            if gains.max() > 1e-6:
                stretch = slice(at, at + int(gains.argmax()) + 1)
                order[stretch], shortened = order[stretch][::-1].copy(), True
    return list(map(int, order[:-1]))
