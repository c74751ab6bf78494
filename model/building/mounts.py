"""What holds each camera: a wall, a ceiling, a drawn mounting place or a pole."""

from collections.abc import Iterable, Sequence
from functools import cached_property, lru_cache
from typing import Literal

import shapely

from viewfield.model.building.rooms import RoomPlan
from viewfield.model.building.wall_rules import bounds_rooms
from viewfield.model.geometry import Box, as_pair
from viewfield.model.scene import Camera, Mount, Obstacle, Opening, Scene
from viewfield.model.scene.index import Index
from viewfield.model.scene.kinds.base import Body
from viewfield.model.sight.mounting import standoff_of

Holder = Literal["wall", "ceiling", "place", "pole"]
HOLDER_WORDS = {"wall": "wall", "ceiling": "ceiling", "place": "mounting place", "pole": "pole"}
# In metres.
POLE_RADIUS = 0.06
# In metres: how far a bracket reaches from a wall, and down from a canopy or a beam.
BRACKET, DROP = 0.3, 0.5
# In metres: cameras this near to each other are on one pole.
ONE_POLE = 0.5
# In metres: how far below a ceiling a lens hangs.
BELOW_CEILING = 0.1
# In metres: a camera this near to a drawn mounting place stands on it.
_ON_PLACE = 0.1
# In metres: how far from its wall a camera's room is looked for.
_INTO_ROOM = 0.05


class Supports:
    """All that can hold a camera on one storey, whose `ceiling` is a height if it is known."""

    def __init__(
        self,
        obstacles: Sequence[Obstacle],
        openings: Sequence[Opening],
        places: Sequence[Mount],
        ceiling: float | None,
    ) -> None:
        self._obstacles, self._openings = Index(obstacles), Index(openings)
        self._places, self.ceiling = Index(places), ceiling

    @cached_property
    def rooms(self) -> RoomPlan:
        """The rooms whose walls all have no height, or reach the ceiling."""

        def is_full_height(body: Obstacle | Opening) -> bool:
            return body.height is None or body.height >= (self.ceiling or float("inf"))

        return RoomPlan(
            list(filter(is_full_height, self._obstacles.bodies)),
            list(filter(is_full_height, self._openings.bodies)),
        )

    def is_indoors(self, camera: Camera) -> bool:
        near = self._obstacles.near(Box.about(camera.point, _INTO_ROOM))
        standoff, point = standoff_of(camera, near), camera.point
        if standoff:
            point += standoff.step / abs(standoff.step) * _INTO_ROOM
        room = self.rooms.room_at(point)
        return room is not None and not room.leaks

    def heights_at(self, point: complex) -> list[float]:
        """The heights at which a low wall, a fence or a canopy could hold a camera at a point."""
        spot, found = shapely.Point(as_pair(point)), []
        for body in self._obstacles.near(Box.about(point, BRACKET)):
            distance = body.shape.geometry.distance(spot)
            if body.base and distance == 0:
                found.append(body.base - BELOW_CEILING)
            elif not body.base and body.height and distance <= BRACKET and bounds_rooms(body):
                found.append(body.height)
        return found

    def holder_of(self, camera: Camera) -> Holder:
        if camera.mount:
            return camera.mount
        around, spot = Box.about(camera.point, BRACKET), shapely.Point(as_pair(camera.point))

        def is_within(body: Body, distance: float) -> bool:
            return bool(body.shape.geometry.distance(spot) <= distance + 1e-9)

        obstacles = self._obstacles.near(around)
        standing: list[Obstacle | Opening] = [body for body in obstacles if not body.base]
        standing += self._openings.near(around)
        tall = (body for body in standing if body.height is None or body.height >= camera.height)
        if any(is_within(body, BRACKET) for body in tall):
            return "wall"
        above = (body for body in obstacles if body.base and 0 <= body.base - camera.height <= DROP)
        if any(is_within(body, 0 if body.shape.solid else BRACKET) for body in above):
            return "ceiling"
        if self.is_indoors(camera):
            return "ceiling"
        on_place = any(is_within(place, _ON_PLACE) for place in self._places.near(around))
        return "place" if on_place else "pole"


def supports_of(scene: Scene, storey: str = "") -> Supports:
    """Those of the storey with this id, or else of the first."""
    storey = storey or scene.first_storey
    obstacles, openings, places = (
        tuple(body for body in bodies if scene.storey_of(body) == storey)
        if scene.has_storeys
        else bodies
        for bodies in (scene.obstacles, scene.openings, scene.mounts)
    )
    return _kept_supports(obstacles, openings, places, scene.ceiling_of(storey))


# Finding rooms is slow, and most edits leave the walls as they were.
_kept_supports = lru_cache(maxsize=32)(Supports)


def holders_in(scene: Scene) -> dict[str, Holder]:
    """What holds each camera, by its id."""
    storeys = {scene.storey_of(camera) for camera in scene.cameras}
    supports = {storey: supports_of(scene, storey) for storey in storeys}
    return {c.id: supports[scene.storey_of(c)].holder_of(c) for c in scene.cameras}


def pole_places(cameras: Iterable[Camera]) -> list[Camera]:
    """One of some cameras on poles for each pole that they need. Neighbours share one."""
    firsts: list[Camera] = []
    for camera in cameras:
        near = (first for first in firsts if abs(first.point - camera.point) <= ONE_POLE)
        if not any(first.storey == camera.storey for first in near):
            firsts.append(camera)
    return firsts
