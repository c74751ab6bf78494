"""Reducing a building of several storeys to scenes of one, which is all that sight knows."""

import math
from collections.abc import Iterable
from typing import NamedTuple, TypeVar, cast

import numpy as np
from msgspec.structs import replace

from viewfield.model.errors import SceneError
from viewfield.model.geometry import Box, Flags, Floats, Motion, Points, as_points
from viewfield.model.scene.kinds import LISTS, SceneItem
from viewfield.model.scene.kinds.camera import Camera
from viewfield.model.scene.settings import Requirements
from viewfield.model.scene.values import Alternative, Scene, Storey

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
            views=tuple(view for view in scene.views if (view.storey or first) == storey.id),
            alternatives=tuple(_layout_on(storey.id, other, scene) for other in scene.alternatives),
            **{name: tuple(items) for name, items in lists[storey.id].items()},
        )
        for storey in scene.storeys
    }


def _layout_on(storey: str, layout: Alternative, scene: Scene) -> Alternative:
    return replace(layout, cameras=tuple(c for c in layout.cameras if scene.storey_of(c) == storey))


class FlatBuilding(NamedTuple):
    """A building's storeys laid out along x as one flat `scene`, too far apart to see each other.

    It has the building's figures and verdict, so an optimiser needs to know nothing of storeys.
    Storey number n, counted from 0, has been moved by n × `pitch` metres; the first begins at `left`.
    """

    scene: Scene
    storeys: tuple[str, ...]
    left: float
    pitch: float

    def offset_of(self, storey: str) -> float:
        """How far a storey has been moved along x. An empty id stands for the first."""
        return self.storeys.index(storey) * self.pitch if self.pitch and storey else 0.0

    def are_on(self, storey: str, points: Points) -> Flags:
        """Flag the points of the flat scene that belong to a storey."""
        return np.asarray(self._offsets_at(points) == self.offset_of(storey))

    def points_back(self, points: Points) -> Points:
        """Points of the flat scene in the building's own coordinates."""
        return np.asarray(points - self._offsets_at(points))

    def _offsets_at(self, points: Points) -> Floats:
        if not self.pitch:
            return np.zeros(points.shape)
        numbers = np.floor((points.real - self.left) / self.pitch)
        return np.asarray(numbers.clip(0, len(self.storeys) - 1) * self.pitch)

    def with_aim_of(self, turned: Camera, original: Camera) -> Camera:
        """A camera of the building, aimed as its counterpart in the flat scene now is."""
        if not self.pitch:
            return turned
        # One that turns may also have stepped clear of its wall.
        stepped = turned.position != cast(Camera, self.scene.items[original.id]).position
        position = self.put_back(turned).position if stepped else original.position
        return replace(turned, position=position, storey=original.storey)

    def put_back(self, item: T) -> T:
        """An object of the flat scene in the building's own coordinates, on its storey."""
        if not self.pitch:
            return item
        number = math.floor((item.point.real - self.left) / self.pitch)
        number = min(max(number, 0), len(self.storeys) - 1)
        moved = item.moved(Motion(-number * self.pitch))
        return cast(T, replace(moved, storey=self.storeys[number]))


def find_storey(scene: Scene, name: str) -> Storey:
    """The storey with this id, or else this name in any case. Raises SceneError if there is none."""
    found = [storey for storey in scene.storeys if storey.id == name]
    found += [storey for storey in scene.storeys if storey.label.casefold() == name.casefold()]
    if not found:
        known = ", ".join(storey.label for storey in scene.storeys)
        hint = f"the storeys are {known}" if known else "the scene has no storeys"
        raise SceneError(f'no storey is named "{name}"; {hint}')
    return found[0]


def storey_around(scene: Scene, item: SceneItem) -> Scene:
    """The part of a scene that is on the same storey as an object."""
    return split_storeys(scene)[scene.storey_of(item)]


def storey_labels(scene: Scene) -> dict[str, str]:
    """The label of each object's storey, by the object's id. Empty if there is only one storey."""
    labels = {storey.id: storey.label for storey in scene.storeys}
    items = scene.items.values() if scene.has_storeys else ()
    return {item.id: labels[scene.storey_of(item)] for item in items}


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
