"""Adding, copying, ordering and removing storeys, and putting objects on them."""

from collections.abc import Collection, Iterable
from contextlib import suppress
from itertools import count
from typing import Any

from msgspec.structs import replace

from viewfield.model.building.wall_rules import is_tall
from viewfield.model.editing.cameras.cabling import with_cable_moved
from viewfield.model.editing.underlays import calibrated
from viewfield.model.errors import SceneError
from viewfield.model.geometry import Motion, angle_of, round_off
from viewfield.model.scene import LISTS, Camera, Scene, SceneItem, Storey, Underlay
from viewfield.model.scene.items import free_ids, with_items, with_unused_ids, without_items
from viewfield.model.scene.masks import with_masks_following
from viewfield.model.scene.storeys import find_storey, split_storeys

# Metres from one floor to the next, until a building shows its own.
STOREY_HEIGHT = 3.0
_GHOST_OPACITY = 0.16

Pair = tuple[complex, complex]


def placed_on(storey: str, item: SceneItem, scene: Scene) -> SceneItem:
    """An object that is about to enter a scene: on `storey` if new, else on the one it is on."""
    wanted = storey if scene.has_storeys else ""
    if old := scene.items.get(item.id):
        wanted = item.storey or old.storey
    return item if item.storey == wanted else replace(item, storey=wanted)


def with_new_items_on(storey: str, before: Scene, after: Scene) -> Scene:
    """Put on `storey` the objects that an edit added without saying where."""
    # The cameras that another layout brings with it are not new.
    rearranged = before.storeys != after.storeys or before.layout != after.layout
    if storey == after.first_storey or rearranged:
        return after
    placed = [placed_on(storey, item, before) for item in after.items.values() if not item.storey]
    placed = [item for item in placed if item.storey]
    return with_items(after, placed) if placed else after


def with_storey_added(scene: Scene, name: str = "") -> Scene:
    """Add an empty storey on top. A scene that lists none first gets one for what it has."""
    storeys = scene.storeys or (Storey(id="storey1", name="Storey 1"),)
    top, step = storeys[-1].elevation, STOREY_HEIGHT
    if len(storeys) > 1 and top > storeys[-2].elevation:
        step = top - storeys[-2].elevation
    labels = {storey.label for storey in storeys}
    names = (f"Storey {number}" for number in count(len(storeys) + 1))
    new = Storey(
        id=next(free_ids({storey.id for storey in storeys}, "storey")),
        name=name or next(free for free in names if free not in labels),
        elevation=round_off(top + step),
    )
    return replace(scene, storeys=(*storeys, new))


def with_storey_named(scene: Scene, name: str) -> tuple[Scene, str]:
    """Find the storey with this id or name, or else add it. Returns the scene and the storey's id.

    In a scene that lists no storeys, the name goes to the one that it has.
    """
    with suppress(SceneError):
        return scene, find_storey(scene, name).id
    if scene.storeys:
        scene = with_storey_added(scene, name)
    else:
        scene = replace(scene, storeys=(Storey(id="storey1", name=name),))
    return scene, scene.storeys[-1].id


def with_storey_at(scene: Scene, elevation: float, name: str, slack: float) -> tuple[Scene, str]:
    """Find the storey within `slack` of an elevation, or else add it there. Returns its id too."""
    if scene.items and not scene.storeys:
        scene = replace(scene, storeys=(Storey(id="storey1", name="Storey 1"),))
    for storey in scene.storeys:
        if abs(storey.elevation - elevation) <= slack:
            return scene, storey.id
    id_ = next(free_ids({storey.id for storey in scene.storeys}, "storey"))
    new = Storey(id=id_, name=name, elevation=round(elevation, 3) + 0.0)
    storeys = sorted((*scene.storeys, new), key=lambda storey: storey.elevation)
    return replace(_with_storeys_stated(scene), storeys=tuple(storeys)), id_


def with_storey_copied(scene: Scene, storey: str) -> Scene:
    """Add a storey on top, with a copy of everything that is on this one."""
    originals = split_storeys(scene)[storey].items.values()
    scene = with_storey_added(scene)
    copies = with_unused_ids(scene, originals)
    return with_items(scene, [replace(item, storey=scene.storeys[-1].id) for item in copies])


def with_storey_raised(scene: Scene, storey: str) -> Scene:
    """Swap a storey with the one above, elevations too. Every object stays on its own storey."""
    number = [each.id for each in scene.storeys].index(storey)
    if number + 1 == len(scene.storeys):
        return scene
    storeys = list(scene.storeys)
    lower, upper = storeys[number : number + 2]
    storeys[number] = replace(upper, elevation=lower.elevation)
    storeys[number + 1] = replace(lower, elevation=upper.elevation)
    return replace(_with_storeys_stated(scene), storeys=tuple(storeys))


def without_storey(scene: Scene, storey: str) -> Scene:
    """Remove a storey with its objects, its saved views and its cameras in every layout."""
    if not scene.has_storeys:
        raise SceneError("the only storey cannot be removed")
    scene = _with_storeys_stated(scene)
    alternatives = tuple(
        replace(layout, cameras=tuple(c for c in layout.cameras if c.storey != storey))
        for layout in scene.alternatives
    )
    scene = replace(
        scene,
        storeys=tuple(each for each in scene.storeys if each.id != storey),
        views=tuple(view for view in scene.views if view.storey != storey),
        alternatives=alternatives,
    )
    gone = [item.id for item in scene.items.values() if item.storey == storey]
    return with_masks_following(without_items(scene, gone), {})


def with_items_moved_to(scene: Scene, ids: Collection[str], storey: str) -> Scene:
    """Move objects to a storey. Flows between the entrances that move and those that stay end."""
    moving = set(ids)
    scene = with_items(scene, [replace(scene.items[id_], storey=storey) for id_ in ids])
    staying = {entrance.id for entrance in scene.entrances} - moving
    entrances = [
        entrance.relinked(dict.fromkeys(staying if entrance.id in moving else moving))
        for entrance in scene.entrances
    ]
    # A run drawn by hand goes round the walls of the storey that its camera leaves.
    rerouted = [
        replace(camera, cable=())
        for camera in scene.cameras
        if camera.cable and camera.id in moving and camera.switch not in moving
    ]
    return with_items(scene, [*entrances, *rerouted])


def neighbour_of(scene: Scene, storey: str, steps: int) -> Storey | None:
    """The storey so many above this one, or below if `steps` is negative; None if there is none."""
    ids = [each.id for each in scene.storeys]
    number = ids.index(storey) + steps if storey in ids else -1
    return scene.storeys[number] if 0 <= number < len(ids) else None


def lined_up(scene: Scene, storey: str, points: Pair, onto: Pair) -> Scene:
    """Turn and move everything on a storey so that two of its points lie on two others.

    A storey that has only pictures is scaled too. Any other keeps its size, and shares a difference
    in distance between the two points.
    """
    if points[0] == points[1] or onto[0] == onto[1]:
        raise SceneError("the two points must be apart")
    part, middle = split_storeys(scene)[storey], sum(points) / 2
    change = (onto[1] - onto[0]) / (points[1] - points[0])
    motion = Motion(sum(onto) / 2 - middle, angle_of(change), middle)
    items: Iterable[SceneItem] = part.items.values()
    if has_only_pictures(part):
        items = [calibrated(plan, middle, middle + 1, abs(change)) for plan in part.underlays]

    def carried(camera: Camera) -> Camera:
        # A run is drawn on its camera's storey, wherever its switch is.
        return with_cable_moved(camera.moved(motion), motion)

    alternatives = tuple(
        replace(
            layout,
            cameras=tuple(
                carried(c) if scene.storey_of(c) == storey else c for c in layout.cameras
            ),
        )
        for layout in scene.alternatives
    )
    scene = replace(scene, alternatives=alternatives)
    moved = (carried(item) if isinstance(item, Camera) else item.moved(motion) for item in items)
    return with_items(scene, moved)


def has_only_pictures(scene: Scene) -> bool:
    return len(scene.items) == len(scene.underlays)


def plans_scaled_with(scene: Scene, plan: Underlay) -> list[Underlay]:
    """The other pages of a picture's file, while they have its scale and nothing is drawn on them.

    They are one set of drawings, so one scale serves them all.
    """
    return [
        other
        for storey, part in split_storeys(scene).items()
        if storey != scene.storey_of(plan) and has_only_pictures(part)
        for other in part.underlays
        if _file_of(other) == _file_of(plan) and _shares_scale(other, plan)
    ]


def _shares_scale(one: Underlay, other: Underlay) -> bool:
    """Pages on different paper differ in width, but share a corner until one is scaled alone."""
    corners = [plan.point - complex(*plan.outline.size) / 2 for plan in (one, other)]
    return one.outline.size[0] == other.outline.size[0] or abs(corners[0] - corners[1]) < 1e-4


def _file_of(plan: Underlay) -> str:
    """The file that a picture came from, going by the name that it was imported with."""
    return plan.label.rsplit(", page ", 1)[0]


def ghost_of(scene: Scene, storey: str) -> Scene:
    """What shows through from the storey below: its walls or, until it has some, its pictures."""
    below = neighbour_of(scene, storey, -1)
    if below is None:
        return Scene()
    parts = split_storeys(scene)
    part, own_images = parts[below.id], {plan.image for plan in parts[storey].underlays}
    if walls := tuple(filter(is_tall, part.obstacles)):
        return Scene(obstacles=walls, openings=part.openings)
    plans = (plan for plan in part.underlays if plan.image not in own_images)
    return Scene(underlays=tuple(replace(plan, opacity=_GHOST_OPACITY) for plan in plans))


def _with_storeys_stated(scene: Scene) -> Scene:
    """Name the first storey wherever it is implied, so that another can become the first."""

    def stated(values: Iterable[Any]) -> tuple[Any, ...]:
        return tuple(v if v.storey else replace(v, storey=scene.first_storey) for v in values)

    return replace(
        scene,
        views=stated(scene.views),
        alternatives=tuple(replace(a, cameras=stated(a.cameras)) for a in scene.alternatives),
        **{name: stated(getattr(scene, name)) for name in LISTS},
    )
