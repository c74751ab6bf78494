"""Reducing a building of several storeys to scenes of one, which is all that sight knows."""

import math
from collections.abc import Iterable
from typing import NamedTuple, TypeVar, cast

from msgspec.structs import replace

from viewfield.model.geometry import Box, Motion, as_points
from viewfield.model.scene.kinds import LISTS, SceneItem
from viewfield.model.scene.settings import Requirements
from viewfield.model.scene.values import Scene

T = TypeVar("T", bound=SceneItem)


def split_storeys(scene: Scene) -> dict[str, Scene]:
    """A scene for each storey by its id, in order, with that storey's objects alone.

    The scene's own `requirements` concern the whole building, so the parts have none. A scene of
    one storey, or of none, is its own only part.
    """
    if not scene.has_storeys:
        return {scene.first_storey: scene}
    first = scene.first_storey
    lists = {storey.id: {name: list[SceneItem]() for name in LISTS} for storey in scene.storeys}
    for name in LISTS:
        for item in getattr(scene, name):
            lists[item.storey or first][name].append(item)
    return {
        storey.id: replace(
            scene,
            storeys=(storey,),
            requirements=Requirements(),
            **{name: tuple(items) for name, items in lists[storey.id].items()},
        )
        for storey in scene.storeys
    }


class FlatBuilding(NamedTuple):
    """A building's storeys laid out along x as one flat `scene`, too far apart to see each other.

    It has the building's figures and verdict, so an optimiser needs to know nothing of storeys.
    Storey number n, counted from 0, has been moved by n × `pitch` metres; the first begins at `left`.
    """

    scene: Scene
    storeys: tuple[str, ...]
    left: float
    pitch: float

    def put_back(self, item: T) -> T:
        """An object of the flat scene in the building's own coordinates, on its storey."""
        if not self.pitch:
            return item
        number = math.floor((item.point.real - self.left) / self.pitch)
        number = min(max(number, 0), len(self.storeys) - 1)
        moved = item.moved(Motion(-number * self.pitch))
        return cast(T, replace(moved, storey=self.storeys[number]))


def flatten_storeys(scene: Scene, reach: float = 0.0) -> FlatBuilding:
    """Flatten a building. `reach` is the longest range, in metres, of any camera yet to be added."""
    if not scene.has_storeys or not scene.items:
        return FlatBuilding(scene, (), 0.0, 0.0)
    reach = max([reach, *(camera.fov.range for camera in scene.cameras)]) + 1
    extent = Box.union(_boxes(scene)).grown(reach)
    # A power of two moves most coordinates with no rounding.
    pitch = 2.0 ** math.ceil(math.log2(extent.width))
    ids = tuple(storey.id for storey in scene.storeys)
    offsets = {id_: Motion(number * pitch) for number, id_ in enumerate(ids)}
    lists = {
        name: tuple(
            replace(item.moved(offsets[scene.storey_of(item)]), storey="")
            for item in getattr(scene, name)
        )
        for name in LISTS
    }
    flat = replace(scene, storeys=(), layout="", alternatives=(), views=(), **lists)
    return FlatBuilding(flat, ids, extent.left, pitch)


def _boxes(scene: Scene) -> Iterable[Box]:
    yield from (item.box for item in scene.items.values())
    for target in scene.targets:
        if target.route:
            size = abs(complex(target.box.width, target.box.height))
            yield Box.around(as_points(target.route.points)).grown(size)
