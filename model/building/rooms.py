"""Dividing the floor between walls into rooms."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from viewfield.model.building import wall_rules as rules
from viewfield.model.building.doorways import SKIN, Doorway, Widths, find_doorways
from viewfield.model.building.fences import Yards
from viewfield.model.geometry import Box, as_pair
from viewfield.model.scene import Obstacle, Opening

# A room has at least this width somewhere, in metres, and this area, in square metres.
_MIN_WIDTH, _MIN_AREA = 0.68, 0.8
# In square metres: an overlap this small is rounding, and cutting it out would chip a corner.
_SLIVER = 0.005
_DOORWAYS, _LEAKS = Widths(rules.WIDEST_DOUBLE_DOOR, 1.35), Widths(8.0, rules.WIDEST_GAP)
# In square metres: anything smaller with no way in is a pillar or a shaft.
_MIN_SEALED_AREA = 2.5
# With more than this share of its outline open, a place is a recess and not a room.
_MAX_OPEN_SHARE = 0.3
# A corridor is at most this many metres wide, and at least this long and this slender.
_CORRIDOR_WIDTH, _CORRIDOR_LENGTH, _CORRIDOR_RATIO = 3.3, 4.0, 3.5


class Room(NamedTuple):
    """A room's floor. `leaks` are the gaps in its walls that are too wide for doorways."""

    floor: shapely.Polygon
    leaks: tuple[Doorway, ...] = ()

    @property
    def is_corridor(self) -> bool:
        """Whether it is long and mostly narrow, however it bends."""
        width = 2 * shapely.maximum_inscribed_circle(self.floor, 0.02).length
        length = self.floor.area / width
        if length < max(_CORRIDOR_RATIO * width, _CORRIDOR_LENGTH):
            return False
        wide = sum(piece.area for piece in _wider_than(_CORRIDOR_WIDTH, self.floor))
        return wide < self.floor.area / 2


class RoomPlan:
    """The rooms of one storey, found once so that any point can be looked up at once.

    `rooms` are closed, and run in reading order. `leaking` are open to the outside through
    gaps wider than a doorway. `doorways` holds the doors and the bare gaps.
    """

    def __init__(self, obstacles: Sequence[Obstacle], openings: Sequence[Opening]) -> None:
        self.rooms: list[Room] = []
        self.leaking: list[Room] = []
        self.yards = Yards(obstacles, openings)
        self.doorways = [_doorway_of(opening) for opening in openings if opening.is_door]
        if walls := (*filter(rules.bounds_rooms, obstacles), *openings):
            self._divide([wall.shape.geometry for wall in walls])
        self._tree = shapely.STRtree([room.floor for room in (*self.rooms, *self.leaking)])

    def _divide(self, walls: Sequence[BaseGeometry]) -> None:
        solid = shapely.union_all(
            shapely.buffer(np.array(walls), SKIN, cap_style="square", join_style="mitre")
        )
        bounds = Box(*solid.bounds).grown(2 * _LEAKS.in_line)
        far_away = shapely.Point(bounds.left + 1, bounds.bottom + 1)
        for floor in _wider_than(rules.NARROWEST_SPACE, shapely.box(*bounds).difference(solid)):
            parts, doorways = _split_at_doorways(floor, _DOORWAYS)
            self.doorways += doorways
            for part in parts:
                if part.contains(far_away):
                    self.leaking = _leaking_rooms(part, far_away)
                elif _is_roomy(part) and not self._is_shaft(part):
                    self.rooms.append(Room(_up_to_walls(part)))
        self.rooms.sort(key=lambda room: (-round(room.floor.bounds[3]), room.floor.bounds[0]))

    def _is_shaft(self, floor: shapely.Polygon) -> bool:
        return floor.area < _MIN_SEALED_AREA and not any(
            floor.dwithin(doorway.plug(0), rules.NARROWEST_SPACE / 2) for doorway in self.doorways
        )

    def room_at(self, point: complex) -> Room | None:
        """The room round a point, whether closed or leaking."""
        found = self._tree.query(shapely.Point(as_pair(point)), "intersects")
        return [*self.rooms, *self.leaking][int(found.min())] if len(found) else None

    def doorway_near(self, point: complex, reach: float) -> Doorway | None:
        """The nearest doorway, or wider gap, within `reach` metres."""

        def distance(doorway: Doorway) -> float:
            own = (point - doorway.middle) * doorway.width / (doorway.end - doorway.start)
            beyond = abs(own.real) - doorway.width / 2, abs(own.imag) - doorway.depth / 2
            return math.hypot(max(beyond[0], 0), max(beyond[1], 0))

        gaps = (gap for room in self.leaking for gap in room.leaks)
        nearest = min((*self.doorways, *gaps), key=distance, default=None)
        return nearest if nearest and distance(nearest) <= reach else None


def _doorway_of(door: Opening) -> Doorway:
    width, depth = door.outline.size
    return Doorway(door.shape.to_scene(-width / 2), door.shape.to_scene(width / 2), depth)


def _polygons(geometry: BaseGeometry) -> list[shapely.Polygon]:
    parts = shapely.get_parts(geometry)
    return [part for part in parts if isinstance(part, shapely.Polygon) and not part.is_empty]


def _valid(shapes: Any) -> Any:
    """One polygon or an array of them, mended. A mitred buffer sometimes crosses itself."""
    return shapely.make_valid(shapes, method="structure", keep_collapsed=False)


def _wider_than(width: float, floor: BaseGeometry) -> list[shapely.Polygon]:
    """The pieces of a floor that are left when all that is narrower than `width` is taken away."""
    # Growing back exactly as far would leave hairlines where the edges coincide.
    pieces, back = [], width / 2 - 1e-5
    for whole in _polygons(floor):
        shrunk = whole.buffer(-width / 2, join_style="mitre", mitre_limit=2)
        cores = np.array(_polygons(_valid(shrunk)), object)
        # A sharp corner can grow back through a crack, into floor that is another piece's.
        claimed = shapely.STRtree(_valid(shapely.buffer(cores, back, join_style="bevel")))
        for number, grown in enumerate(_valid(shapely.buffer(cores, back, join_style="mitre"))):
            others = [other for other in claimed.query(grown, "intersects") if other != number]
            grown = grown.intersection(whole)
            for other in claimed.geometries[others]:
                if grown.intersection(other).area > _SLIVER:
                    grown = grown.difference(other)
            pieces += sorted(_polygons(grown), key=lambda piece: piece.area)[-1:]
    return pieces


def _split_at_doorways(
    floor: shapely.Polygon, widest: Widths
) -> tuple[list[shapely.Polygon], list[Doorway]]:
    """The parts of a floor, and the doorways between them. One that parts nothing is left open."""
    doorways = find_doorways(floor, widest)
    if not doorways:
        return [floor], []
    plugs = np.array([doorway.plug(3 * SKIN) for doorway in doorways])
    parts = _polygons(floor.difference(shapely.union_all(plugs)))
    tree = shapely.STRtree([part for part in parts if _is_roomy(part)])
    divides = np.bincount(tree.query(plugs, "dwithin", SKIN / 10)[0], minlength=len(plugs)) > 1
    kept = [doorway for doorway, keep in zip(doorways, divides, strict=True) if keep]
    return _polygons(floor.difference(shapely.union_all(plugs[divides]))) if kept else [floor], kept


def _is_roomy(floor: shapely.Polygon) -> bool:
    return floor.area >= _MIN_AREA and not floor.buffer(-_MIN_WIDTH / 2, quad_segs=2).is_empty


def _up_to_walls(floor: shapely.Polygon) -> shapely.Polygon:
    """Give back what the walls' skin took, and drop the vertices that mark no corner."""
    # The little extra closes the slit that a free-standing line leaves.
    grown = floor.buffer(1.2 * SKIN, join_style="mitre").buffer(-0.2 * SKIN, join_style="mitre")
    tidy = shapely.set_precision(_valid(grown.simplify(SKIN / 2)), 1e-4)
    return max(_polygons(tidy), key=lambda part: part.area, default=floor)


def _leaking_rooms(outside: shapely.Polygon, far_away: shapely.Point) -> list[Room]:
    """The rooms that there would be if the gaps too wide for doorways were closed as well."""
    parts, gaps = _split_at_doorways(outside, _LEAKS)
    open_air = shapely.union_all([part for part in parts if part.contains(far_away)])
    rooms = []
    for part in parts:
        if not part.contains(far_away) and _is_roomy(part):
            leaks = tuple(gap for gap in gaps if part.dwithin(gap.plug(0), SKIN))
            if sum(gap.width for gap in leaks) <= _MAX_OPEN_SHARE * part.length:
                # The gaps that lead straight outside are the ones to mend.
                outer = tuple(gap for gap in leaks if open_air.dwithin(gap.plug(0), SKIN))
                rooms.append(Room(_up_to_walls(part), outer or leaks))
    return rooms
