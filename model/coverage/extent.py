"""Where a result lies on the plan, and where it differs from another."""

import shapely

from viewfield.model.coverage.result import Result
from viewfield.model.coverage.sighting import only_in
from viewfield.model.editing.items import box_of, changed_items
from viewfield.model.geometry import Box, as_points
from viewfield.model.scene.values import Route

EMPTY_SCENE = Box(0, 0, 30, 20)


def extent_of(result: Result) -> Box:
    """Every object that is shown. Views count too, unless areas say where the interest lies."""
    scene = result.scene
    boxes = [box_of(item) for item in scene.items.values() if not item.hidden]
    boxes += map(_route_box, result.site.routes.values())
    if not scene.areas:
        boxes += [s.view.box for s in result.sightings.values() if not s.camera.hidden]
    return Box.union(boxes) if boxes else EMPTY_SCENE


def _route_box(route: Route) -> Box:
    return Box.around(as_points(route.points))


def under_floor(result: Result, box: Box) -> bool:
    """Whether one area that is shown covers the whole of a box."""
    return any(
        not area.hidden
        and area.shape.box.holds(box)
        and area.shape.geometry.covers(shapely.box(*box))
        for area in result.site.areas.near(box)
    )


def changed_boxes(before: Result, after: Result) -> list[Box] | None:
    """Boxes outside which the two results look alike, or None if they may differ anywhere."""
    if before.scene.settings != after.scene.settings:
        return None
    boxes = [box_of(item) for item in changed_items(before.scene, after.scene)]
    for one, other in ((before, after), (after, before)):
        boxes += [
            _route_box(r) for id_, r in one.site.routes.items() if _route_differs(id_, one, other)
        ]
        own = only_in(one.sightings, other.sightings)
        boxes += [view.box for view in own.views]
        boxes += [one.floors[area].grid.box(patch.window) for area, patch in own.patches]
    for target in after.scene.targets:
        if after.targets[target.id] is not before.targets.get(target.id):
            boxes.append(target.shape.box)
    # A body takes whole blocks out of the count, and they can stick out beyond it.
    grids = [floor.grid for floor in after.floors.values()]
    block = max((grid.block_width + grid.block_height for grid in grids), default=0) / 2
    return [box.grown(block) for box in boxes]


def _route_differs(id_: str, one: Result, other: Result) -> bool:
    if one.site.routes[id_] != other.site.routes.get(id_):
        return True
    return one.scene.items[id_].hidden != other.scene.items[id_].hidden
