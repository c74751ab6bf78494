"""Where a result lies on the plan, and where it differs from another."""

from collections.abc import Callable, Collection
from typing import NamedTuple

import numpy as np
import shapely

from viewfield.model.coverage.sighting import (
    Sighting,
    SightingChange,
    changed_blocks,
    changed_sightings,
)
from viewfield.model.evaluation.result import Result
from viewfield.model.geometry import Box, as_points, merge_boxes
from viewfield.model.scene import (
    Area,
    Camera,
    Obstacle,
    Opening,
    Rectangle,
    Route,
    Scene,
    SceneItem,
    Target,
)
from viewfield.model.scene.index import changed_items, changed_versions, touched_boxes
from viewfield.model.scene.structure import source_of
from viewfield.model.sight.shadows import shadow_box

EMPTY_SCENE = Box(0, 0, 30, 20)
# A camera stands by some floor if it is within this share of the floor's length of it.
_BESIDE_FLOOR = 0.3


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


def watches_floor(result: Result, sighting: Sighting) -> bool:
    """Whether a camera stands on or by floor that is shown, and whose colours tell what it sees."""
    areas = [result.graded_areas[id_].grid.area for id_ in sighting.patches]
    boxes = [area.box for area in areas if not area.hidden and not area.private]
    if not boxes:
        return False
    floor = Box.union(boxes)
    return floor.grown(_BESIDE_FLOOR * max(floor.width, floor.height)).holds(sighting.camera.box)


def fills_box(area: Area, box: Box) -> bool:
    """Whether the whole of a box lies in an area."""
    is_its_box = isinstance(area.outline, Rectangle) and not area.rotation % 90
    return area.box.holds(box) and (is_its_box or area.shape.geometry.covers(shapely.box(*box)))


def drawn_boxes(result: Result, id_: str) -> list[Box]:
    """Where an object lies, with its view if it is a camera. One that is not there has no boxes."""
    item, sighting = result.scene.items.get(id_), result.sightings.get(id_)
    return [sighting.view.box] if sighting else [symbol_box(item)] if item else []


def redone_ids(before: Result, after: Result) -> set[str]:
    """The cameras whose views differ in two results, and the walls, openings and targets that do."""
    changes = changed_sightings(before.sightings, after.sightings)
    cameras = {new.camera.id for old, new in changes if old and new and old.view is not new.view}
    moved = changed_versions(before.scene.targets, after.scene.targets)
    rebuilt = changed_versions(before.site.structure.bodies, after.site.structure.bodies)
    # A solid would hide whatever stands on it, if it were drawn last.
    lines = (body for body in rebuilt if not body.shape.solid)
    return cameras | set(map(source_of, (*lines, *moved, *_recoloured(before, after))))


class ChangedBoxes(NamedTuple):
    """Where two results differ: under the floor, over it, and in its blocks.

    `floor` covers `under` and `over`. `views` is where any view differs, drawn or not.
    """

    under: list[Box]
    over: list[Box]
    floor: list[Box]
    views: list[Box]


def changed_boxes(
    before: Result,
    after: Result,
    *,
    undrawn: Collection[str] = (),
    moving: Collection[str] = (),
    is_filled: Callable[[Result, Sighting], bool] = lambda _result, _sighting: True,
) -> ChangedBoxes | None:
    """Boxes outside which the two results look alike, or None if they may differ anywhere.

    `undrawn` holds the ids of cameras that show only in the colours of the floor and the targets.
    `moving` holds those of bodies, and of cameras' views, that are not drawn over the floor.
    `is_filled` says whether a camera's view is drawn under it.
    """
    if _shown_everywhere(before.scene) != _shown_everywhere(after.scene):
        return None
    changed = [item for item in changed_items(before.scene, after.scene) if item.id not in undrawn]
    rebuilt = changed_versions(before.site.structure.bodies, after.site.structure.bodies)
    blockers = merge_boxes(
        touched_boxes([*rebuilt, *(t for t in changed if isinstance(t, Target))])
    )
    changes = changed_sightings(before.sightings, after.sightings)
    under: list[Box] = []
    over = merge_boxes(touched_boxes([body for body in rebuilt if source_of(body) not in moving]))
    over += _changed_objects(before, after, changed, moving)
    floor = blockers + _changed_grades(before, after, changes)
    floor += [symbol_box(item) for item in changed if isinstance(item, Opening)]
    views: list[Box] = []
    for old, new in changes:
        boxes, versions = _changed_view(old, new, blockers), [each for each in (old, new) if each]
        views += boxes
        if not (old and new and old.camera is new.camera):
            views += [view.box for each in versions for view in each.views.values()]
        if (id_ := versions[0].camera.id) not in undrawn:
            over += () if id_ in moving else boxes
            filled = bool(old and is_filled(before, old)), bool(new and is_filled(after, new))
            if filled[0] != filled[1]:
                under += [each.view.box for each in versions]
            elif filled[0]:
                under += boxes
    # A body takes whole blocks out of the count, and they can stick out beyond it.
    grids = [each.grid for each in after.graded_areas.values()]
    block = max((grid.block_width + grid.block_height for grid in grids), default=0) / 2
    return ChangedBoxes(under, over, [box.grown(block) for box in under + over + floor], views)


def _changed_objects(
    before: Result, after: Result, changed: list[SceneItem], moving: Collection[str]
) -> list[Box]:
    """Where objects and routes look different, given both versions of each `changed` object."""
    targets = [item for item in changed if isinstance(item, Target)] + _recoloured(before, after)
    still = [item for item in changed if item.id not in moving or isinstance(item, Camera)]
    return [
        *(target.box for target in targets if target.id not in moving),
        *touched_boxes([item for item in still if isinstance(item, Obstacle)]),
        *(symbol_box(item) for item in still if not isinstance(item, Obstacle | Target)),
        *_changed_routes(before, after),
        *_changed_routes(after, before),
    ]


def _shown_everywhere(scene: Scene) -> object:
    """The parts of a scene that can show anywhere on the plan. The units space the grid."""
    return scene.settings, scene.requirements, scene.entrances, scene.units


def _changed_routes(one: Result, other: Result) -> list[Box]:
    routes = one.site.routes.items()
    return [_route_box(route) for id_, route in routes if _route_differs(id_, one, other)]


def _recoloured(before: Result, after: Result) -> list[Target]:
    """The targets that have a segment with another ν."""
    pairs = ((t, before.targets.get(t.id), after.targets[t.id]) for t in after.scene.targets)
    return [
        target
        for target, was, now in pairs
        if now is not was and not (was and np.array_equal(now.nu, was.nu))
    ]


def _changed_grades(before: Result, after: Result, changes: list[SightingChange]) -> list[Box]:
    """Where some camera gives a block another grade."""
    boxes: list[Box] = []
    unmoved: list[SightingChange] = []
    for old, new in changes:
        if old and new and old.camera is new.camera:
            unmoved.append((old, new))
        else:
            # When the camera itself changes, so do most of its blocks, and a search saves nothing.
            for sighting, result in ((old, before), (new, after)):
                patches = sighting.patches.items() if sighting else ()
                boxes += [result.graded_areas[id_].grid.box(patch.window) for id_, patch in patches]
    for id_, graded in after.graded_areas.items() if unmoved else ():
        if graded.grid.area == before.site.areas.by_id.get(id_):
            boxes += map(graded.grid.box, changed_blocks(unmoved, id_))
    return boxes


def symbol_box(item: SceneItem) -> Box:
    """An object's box, with room for a door to swing out by as much as its width."""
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
