"""Places and obstacles in the words of someone who stands on the site. North is up on the plan."""

from viewfield.model.building.wall_rules import THICKEST_WALL
from viewfield.model.geometry import Box
from viewfield.model.scene import Scene
from viewfield.model.scene.index import nearest_by_outline, smallest_containing

# In metres: a camera this near to a room is on its wall, and a place this near is beside it.
_ON_THE_WALL, _BESIDE = THICKEST_WALL / 2, 5.0


def place_name(scene: Scene, point: complex) -> str:
    """Name a place on one storey by the smallest named area that holds it, and the part of that.

    An example is "Sales floor, north-west corner".
    """
    around = Box.about(point, _BESIDE)
    rooms = [area for area in scene.areas if area.name and area.box.touches(around)]
    # A camera on the fence must not be said to stand in the neighbour's garden.
    own = [area for area in rooms if not area.private]
    if room := smallest_containing(rooms, point) or nearest_by_outline(own, point, _ON_THE_WALL):
        return f"{room.name}, {_part_of(room.box, point)}"
    if room := nearest_by_outline(rooms, point, _BESIDE):
        return f"Near {room.name}"
    if not scene.areas:
        return "The site"
    site = Box.union([body.box for body in (*scene.obstacles, *scene.areas)])
    return f"The site, {_part_of(site, point)}"


def _part_of(box: Box, point: complex) -> str:
    """Which of its nine parts a point is in. A long, narrow box has only two ends and a middle."""
    across = _third(point.real - box.left, box.width, "west", "east")
    up = _third(point.imag - box.bottom, box.height, "south", "north")
    if max(box.width, box.height) > 4 * min(box.width, box.height):
        end = across if box.width > box.height else up
        return f"{end} end" if end else "middle"
    if across and up:
        return f"{up}-{across} corner"
    return f"{up or across} side" if up or across else "middle"


def _third(offset: float, length: float, first: str, last: str) -> str:
    return first if offset < length / 3 else last if offset > 2 * length / 3 else ""
