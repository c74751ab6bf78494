"""Making areas of rooms, of fenced yards, and of the floor just inside a door."""

import re
from collections.abc import Iterable

import shapely
from msgspec.structs import replace
from shapely.geometry.base import BaseGeometry

from viewfield.model.building.doorways import Doorway
from viewfield.model.building.rooms import Room, RoomPlan
from viewfield.model.coverage.jobs import PERSON, PLATE, Preset
from viewfield.model.coverage.site import Site
from viewfield.model.editing import new_items
from viewfield.model.editing.jobs import DEFAULT_SHARE, AreaJob
from viewfield.model.editing.new_items import PlacedOutline
from viewfield.model.errors import SceneError
from viewfield.model.geometry import Box, angle_of, as_pair, as_pairs, dot, round_off
from viewfield.model.scene import Area, Polygon, Rectangle, Require, Scene
from viewfield.model.scene.items import take_name, with_items

# In metres: how far the area at a door reaches in, for people and for vehicles.
_DEPTH_FOR_FACES, _DEPTH_FOR_PLATES = 0.6, 3.0
# In metres: the area starts this far in, and stops this short of each jamb, where no head can be.
_CLEARANCE = 0.1
# Two outlines that share this much of their union are the same place.
_SAME_PLACE = 0.9
# In metres: how far inside its fence a yard is guarded from, which leaves room to see who comes.
_YARD_MARGIN = 3.0
# In square metres.
_SMALLEST_YARD = 0.25
_PRIVATE_ROOM = re.compile(
    r"\b(w\.? ?c|toilet\w*|lavator\w+|(rest|wash|bath) ?rooms?|bath|showers?|changing|locker rooms?)\b",
    re.IGNORECASE,
)


def room_areas(scene: Scene, rooms: Iterable[Room], storey: str = "") -> list[Area]:
    """A new area for each room of a storey, named as on its plan, or else such as "Room 3"."""
    plans = [p for p in scene.underlays if scene.storey_of(p) == (storey or scene.first_storey)]
    labels = [(label.text, plan.place_of(label)) for plan in plans for label in plan.labels]
    spots = shapely.STRtree([shapely.Point(as_pair(point)) for _, point in labels])
    areas = []
    for room in rooms:
        area = _area_of(scene, room.floor, "Corridor" if room.is_corridor else "Room")
        if len(inside := spots.query(room.floor, "contains")):
            name = take_name(labels[inside.min()][0], {each.name for each in scene.areas})
            area = replace(area, name=name)
        areas.append(area)
        scene = with_items(scene, areas[-1:])
    return areas


def named_as_private(areas: Iterable[Area]) -> list[Area]:
    """The toilets, showers and changing rooms, in which no camera belongs."""
    return [area for area in areas if _PRIVATE_ROOM.search(area.name)]


def _area_of(scene: Scene, floor: shapely.Polygon, word: str) -> Area:
    centre = Box(*floor.bounds).centre
    shell, *holes = (
        as_pairs(shapely.get_coordinates(ring).view(complex).ravel()[:-1] - centre)
        for ring in shapely.get_rings(floor)
    )
    return new_items.area(scene, PlacedOutline(Polygon(shell, tuple(holes)), centre), word)


def guards_yards(job: AreaJob) -> bool:
    """Whether a click inside a fence guards the yard. The other jobs are about all of its floor."""
    return job in (None, "guarded")


def yard_area(scene: Scene, plan: RoomPlan, point: complex) -> Area | None:
    """A new area at which to guard the yard round a point. It is None indoors, and where no fence is.

    Raises SceneError if the fence is open, or the yard is too small.
    """
    room, yard = plan.room_at(point), plan.yards.yard_at(point)
    if not (plan.yards.is_fenced(room.floor) if room else yard):
        return None
    if yard is None:
        raise SceneError("The fence is open. Close each gap with a gate (the Door tool)")
    inside = yard.buffer(-_YARD_MARGIN, join_style="mitre").simplify(0.001)
    parts = [part for part in shapely.get_parts(inside) if part.area >= _SMALLEST_YARD]
    if not parts:
        margin = scene.units.length(_YARD_MARGIN, 1, trim=True)
        raise SceneError(
            f"The yard is too small to guard from {margin} inside its fence. "
            "Drag a rectangle round what matters"
        )
    # A narrow neck parts a yard in two, and each part then takes a click.
    nearest = min(parts, key=shapely.Point(as_pair(point)).distance)
    return _area_of(scene, nearest, "Yard")


def is_done_at_doors(job: AreaJob) -> bool:
    """Whether a job depends on the way that people or vehicles face, which a door settles."""
    return isinstance(job, Preset) and job.subject is not PERSON


def door_area(scene: Scene, plan: RoomPlan, door: Doorway, point: complex, job: AreaJob) -> Area:
    """A new area just inside a door, in which people face away from the door.

    Inside is the side that has a room. If both or neither have, it is the side that `point` is on.
    """
    inwards = 1j * (door.end - door.start) / door.width
    if dot(inwards, point - door.middle) < 0:
        inwards = -inwards
    step = inwards * (door.depth / 2 + 0.3)
    if plan.room_at(door.middle - step) and not plan.room_at(door.middle + step):
        inwards = -inwards
    for_plates = isinstance(job, Preset) and job.subject is PLATE
    depth = _DEPTH_FOR_PLATES if for_plates else _DEPTH_FOR_FACES
    width = round(max(door.width - 2 * _CLEARANCE, door.width / 2), 3)
    centre = door.middle + inwards * (door.depth / 2 + _CLEARANCE + depth / 2)
    placed = PlacedOutline(Rectangle((width, depth)), centre, round_off(angle_of(inwards / 1j)))
    area = new_items.area(scene, placed, "Gate" if for_plates else "Doorway")
    return replace(area, require=Require(share=DEFAULT_SHARE, facing=90.0))


def existing_area(site: Site, floor: BaseGeometry) -> Area | None:
    """The area that already has about this outline, if there is one."""
    for area in site.areas.near(Box(*floor.bounds)):
        shared = area.shape.geometry.intersection(floor).area
        if shared >= _SAME_PLACE * (area.shape.geometry.area + floor.area - shared):
            return area
    return None
