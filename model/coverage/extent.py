"""Where a result lies on the plan, and where it differs from another."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np
import shapely

from viewfield.model.coverage.result import Result
from viewfield.model.coverage.sighting import (
    Sighting,
    SightingChange,
    changed_blocks,
    changed_sightings,
)
from viewfield.model.geometry import Box, as_points, merge_boxes
from viewfield.model.scene import Obstacle, Opening, Route, SceneItem, Target
from viewfield.model.scene.index import changed_items, changed_versions, touched_boxes
from viewfield.model.sight.shadows import shadow_box

EMPTY_SCENE = Box(0, 0, 30, 20)
# In metres.
_THIN_RIM = 0.001


def extent_of(result: Result) -> Box:
    """Every object that is shown. Views count too, unless areas say where the interest lies."""
    scene = result.scene
    boxes = [item.box for item in scene.items.values() if not item.hidden]
    boxes += map(_route_box, result.site.routes.values())
    if not scene.areas:
        boxes += [s.view.box for s in result.sightings.values() if not s.camera.hidden]
    return Box.union(boxes) if boxes else EMPTY_SCENE


def _route_box(route: Route) -> Box:
    return Box.around(as_points(route.points))


def under_floor(result: Result, box: Box) -> bool:
    """Whether one area that is shown covers the whole of a box, but for a rim too thin to see."""
    # A view that ends at a wall along the area's edge has a box that is a hair beyond it.
    box = box.grown(-min(_THIN_RIM, box.width / 4, box.height / 4))
    return any(
        not area.hidden
        and area.shape.box.holds(box)
        and area.shape.geometry.covers(shapely.box(*box))
        for area in result.site.areas.near(box)
    )


def camera_boxes(result: Result, id_: str) -> list[Box]:
    """Where a camera and its view lie. One that is not in the scene has no boxes."""
    camera, sighting = result.scene.items.get(id_), result.sightings.get(id_)
    return [sighting.view.box] if sighting else [camera.box] if camera else []


class ChangedBoxes(NamedTuple):
    """Where two results differ: in what is drawn under or over the floor, and at all."""

    drawing: list[Box]
    anything: list[Box]


def changed_boxes(
    before: Result, after: Result, undrawn: Collection[str] = ()
) -> ChangedBoxes | None:
    """Boxes outside which the two results look alike, or None if they may differ anywhere.

    `undrawn` holds the ids of cameras that show only in the colours of the floor and the targets.
    """
    if (before.scene.settings, before.scene.entrances) != (
        after.scene.settings,
        after.scene.entrances,
    ):
        return None
    # A camera's colour goes by its place in the list, so all change when an earlier one goes.
    pairs = zip(before.scene.cameras, after.scene.cameras, strict=False)
    if any(old is not new and old.id != new.id for old, new in pairs):
        return None
    changed = [item for item in changed_items(before.scene, after.scene) if item.id not in undrawn]
    built = changed_versions(before.site.structure.bodies, after.site.structure.bodies)
    boxes = touched_boxes([*built, *(item for item in changed if isinstance(item, Target))])
    blockers = merge_boxes(boxes)
    boxes += touched_boxes([item for item in changed if isinstance(item, Obstacle)])
    boxes += [_drawn_box(item) for item in changed if not isinstance(item, Obstacle | Target)]
    changes = changed_sightings(before.sightings, after.sightings)
    floor_boxes: list[Box] = []
    for old, new in changes:
        is_drawn = any(sighting and sighting.camera.id not in undrawn for sighting in (old, new))
        (boxes if is_drawn else floor_boxes).extend(_changed_view(old, new, blockers))
    # A camera that has itself changed needs no search for the blocks that differ.
    unmoved: list[SightingChange] = [
        (old, new) for old, new in changes if old and new and old.camera is new.camera
    ]
    floor_boxes += [
        view.box
        for change in changes
        if change not in unmoved
        for sighting in filter(None, change)
        for view in sighting.views.values()
    ]
    for id_, floor in after.floors.items() if unmoved else ():
        if floor.grid.area == before.site.areas.by_id.get(id_):
            floor_boxes += map(floor.grid.box, changed_blocks(unmoved, id_))
    for one, other in ((before, after), (after, before)):
        routes = one.site.routes.items()
        boxes += [_route_box(route) for id_, route in routes if _route_differs(id_, one, other)]
    for target in after.scene.targets:
        now, was = after.targets[target.id], before.targets.get(target.id)
        if now is not was and not (was and np.array_equal(now.nu, was.nu)):
            boxes.append(target.shape.box)
    # A body takes whole blocks out of the count, and they can stick out beyond it.
    grids = [floor.grid for floor in after.floors.values()]
    block = max((grid.block_width + grid.block_height for grid in grids), default=0) / 2
    return ChangedBoxes(boxes, [box.grown(block) for box in boxes + floor_boxes])


def _drawn_box(item: SceneItem) -> Box:
    """A door's symbol swings out by as much as its width."""
    return item.box.grown(item.outline.size[0]) if isinstance(item, Opening) else item.box


def _changed_view(old: Sighting | None, new: Sighting | None, blockers: list[Box]) -> list[Box]:
    boxes = [sighting.view.box for sighting in (old, new) if sighting]
    if not old or not new or old.camera != new.camera:
        return boxes
    whole, near = Box.union(boxes), filter(new.box.touches, blockers)
    shadows = () if old.view is new.view else (shadow_box(new.camera, box) for box in near)
    return [whole.overlap(shadow) for shadow in shadows if whole.touches(shadow)]


def _route_differs(id_: str, one: Result, other: Result) -> bool:
    if one.site.routes[id_] != other.site.routes.get(id_):
        return True
    return one.site.targets.by_id[id_].hidden != other.site.targets.by_id[id_].hidden
