"""What is joined to a wall or a door: other walls' corners, cameras, and areas for faces."""

from collections.abc import Sequence

import numpy as np

from viewfield.model.coverage.site import Site
from viewfield.model.editing.outlines import Vertex, vertices_of
from viewfield.model.geometry import Box
from viewfield.model.scene import Area, Camera, Obstacle, SceneItem
from viewfield.model.scene.index import nearest_by_outline
from viewfield.model.sight.angles import facing_of

# In metres. The walls that are found in a scan overlap at their corners by a few millimetres.
_SAME_CORNER = 0.01
# In metres: a camera this near to a wall hangs on it, and an area this near to a door is at it.
_ON_A_WALL, AT_A_DOOR = 0.2, 0.5


def corners_joined(site: Site, item: SceneItem, point: complex) -> list[tuple[Obstacle, Vertex]]:
    """The vertices of other walls that lie at a wall's own. Only walls that are lines are joined."""
    if not _is_line_wall(item):
        return []
    joined = []
    for wall in site.obstacles.near(Box.about(point, _SAME_CORNER)):
        if wall.id != item.id and _is_line_wall(wall) and not (wall.locked or wall.hidden):
            gaps = np.abs(vertices_of(wall)[0] - wall.shape.to_own(point))
            if gaps.min() <= _SAME_CORNER:
                joined.append((wall, (0, int(gaps.argmin()))))
    return joined


def _is_line_wall(item: SceneItem) -> bool:
    return isinstance(item, Obstacle) and not item.shape.solid and not item.base


def left_behind(before: Site, after: Site) -> str:
    """Sentences on the cameras whose wall, and the areas for faces whose door, an edit took away."""
    items = after.scene.items
    cameras = [
        camera
        for camera in before.scene.cameras
        if after.structure is not before.structure and items.get(camera.id) == camera
        if is_on_a_wall(before, camera) and not is_on_a_wall(after, camera)
    ]
    areas = [
        area
        for area in before.scene.areas
        if items.get(area.id) == area and facing_of(area) is not None
        if is_at_a_door(before, area) and not is_at_a_door(after, area)
    ]
    return " ".join(
        filter(None, (_no_longer(cameras, "on a wall"), _no_longer(areas, "at a door")))
    )


def is_on_a_wall(site: Site, camera: Camera) -> bool:
    nearby = site.structure.near(Box.about(camera.point, _ON_A_WALL))
    return nearest_by_outline(nearby, camera.point, _ON_A_WALL) is not None


def is_at_a_door(site: Site, area: Area) -> bool:
    doors = (each for each in site.openings.near(area.box.grown(AT_A_DOOR)) if each.is_door)
    return any(
        area.shape.holds(door.point) or nearest_by_outline([area], door.point, AT_A_DOOR)
        for door in doors
    )


def _no_longer(items: Sequence[SceneItem], where: str) -> str:
    if not items:
        return ""
    others = f"and {len(items) - 1} more are" if items[1:] else "is"
    return f"{items[0].label} {others} no longer {where}."
