"""What a new revision of the plan has left without its wall, its door or its room."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import shapely
from shapely.geometry.base import BaseGeometry

from viewfield.model.coverage.site import Site
from viewfield.model.editing.walls.attachment import walls_holding
from viewfield.model.editing.walls.joints import is_at_a_door, is_on_a_wall
from viewfield.model.scene import Area, SceneItem
from viewfield.model.scene.layouts import layout_name, layouts
from viewfield.model.sight.angles import facing_of

# In metres: an area's outline follows a wall that is this near, and less than this much is no change.
_BESIDE, _NOTICEABLE = 0.1, 0.5
# An area was made from a room if this share of its outline follows walls.
_WALLED = 0.7


class Adrift(NamedTuple):
    item: SceneItem
    words: str


def adrift_in(before: Site, after: Site, disputed: Sequence[str]) -> Iterator[Adrift]:
    """All that needs a look on one storey. `disputed` are ids that both user and plan changed."""
    scene = after.scene
    for layout in layouts(scene):
        where = "" if layout.name == layout_name(scene) else f" ({layout.name})"
        for camera in layout.cameras:
            if is_on_a_wall(before, camera) and not is_on_a_wall(after, camera):
                yield Adrift(camera, f"{camera.label}{where} is no longer on a wall.")
    for area in scene.areas:
        if facing_of(area) is not None and is_at_a_door(before, area):
            if not is_at_a_door(after, area):
                yield Adrift(area, f"{area.label} is no longer at a door.")
        elif _has_lost_its_room(area, before, after):
            yield Adrift(area, f"{area.label} no longer fits its room.")
    for opening in scene.openings:
        old = before.openings.by_id.get(opening.id)
        if old and walls_holding(before, old) and not walls_holding(after, opening):
            yield Adrift(opening, f"{opening.label} is no longer in a wall.")
    for item in (scene.items[id_] for id_ in disputed):
        yield Adrift(
            item, f"{item.label} is as you changed it, but the plan has changed there too."
        )


def _has_lost_its_room(area: Area, before: Site, after: Site) -> bool:
    floor = area.shape.geometry
    was, now = (_walls_near(area, site) for site in (before, after))
    bare = [floor.boundary.difference(walls.buffer(_BESIDE)).length for walls in (was, now)]
    if bare[0] > (1 - _WALLED) * floor.length:
        return False
    inside = now.intersection(floor.buffer(-_BESIDE)).difference(was.buffer(_BESIDE))
    return max(bare[1] - bare[0], inside.length) > _NOTICEABLE


def _walls_near(area: Area, site: Site) -> BaseGeometry:
    box = area.box.grown(_BESIDE)
    bodies = (*site.obstacles.near(box), *site.openings.near(box))
    return shapely.union_all([body.shape.geometry for body in bodies])
