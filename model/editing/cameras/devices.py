"""Edits to multi-head units, whose heads are aimed alone and are otherwise one thing."""

from collections.abc import Iterable, Sequence

from msgspec.structs import replace

from viewfield.model.coverage.site import Site
from viewfield.model.editing.cameras.aim import moved_off_wall
from viewfield.model.equipment.camera_models import (
    CameraModel,
    with_model,
    with_optical_range,
    with_scene_price,
    zoomed_like,
)
from viewfield.model.equipment.prices import with_model_price
from viewfield.model.geometry import round_off, wrap_degrees
from viewfield.model.scene import Camera, Scene, SceneItem
from viewfield.model.scene.items import (
    free_ids,
    moved,
    new_id,
    reserved_ids,
    with_items,
    without_items,
)

USUAL_HEADS = 4
# What belongs to the unit and not to a head, besides its place.
_SHARED_FIELDS = (
    *("height", "enabled", "price", "model", "failure_probability"),
    *("device", "group", "hidden", "locked"),
    *("watts", "switch", "cable", "routed"),
)


def heads_of(scene: Scene, camera: Camera) -> list[Camera]:
    """All the heads of a camera's unit, or the camera alone if it is in none."""
    if not camera.device:
        return [camera]
    return [other for other in scene.cameras if other.device == camera.device]


def whole_devices(scene: Scene, ids: Iterable[str]) -> list[str]:
    """These ids, and those of the other heads of any unit that they name a head of."""
    ids = list(ids)
    items = (scene.items.get(id_) for id_ in ids)
    names = {item.device for item in items if isinstance(item, Camera) and item.device}
    return list(dict.fromkeys([*ids, *(head.id for head in scene.cameras if head.device in names)]))


def with_other_heads(scene: Scene, edited: Iterable[SceneItem]) -> list[SceneItem]:
    """The edited versions of some of a scene's objects, and the heads that must follow them."""
    result = {item.id: item for item in edited}
    for new in list(result.values()):
        old = scene.items.get(new.id)
        if not (isinstance(new, Camera) and isinstance(old, Camera) and old.device):
            continue
        changes = {k: getattr(new, k) for k in _SHARED_FIELDS if getattr(new, k) != getattr(old, k)}
        if changes or new.position != old.position:
            for head in heads_of(scene, old):
                if head.id not in result:
                    follower = moved(head, new.point - old.point)
                    result[head.id] = replace(follower, **changes)
    return [_named_after_unit(item, scene.items.get(item.id)) for item in result.values()]


def heads_following_off_walls(site: Site, turned: Sequence[Camera]) -> list[Camera]:
    """The heads that must move off a wall because another head of their unit has.

    `turned` holds the site's cameras, in order, after some were aimed. Each head keeps its side.
    """
    pairs = list(zip(site.scene.cameras, turned, strict=True))
    left = {(old.device_key, old.position) for old, new in pairs if new.position != old.position}
    return [moved_off_wall(new, site) for _, new in pairs if (new.device_key, new.position) in left]


def _named_after_unit(new: SceneItem, old: SceneItem | None) -> SceneItem:
    """Keep a head's name, such as "Yard, head 2", in step when its unit is renamed."""
    if isinstance(new, Camera) and isinstance(old, Camera) and old.device and new.device:
        prefix = f"{old.device}, "
        if new.device != old.device and new.name.startswith(prefix):
            return replace(new, name=f"{new.device}, {new.name.removeprefix(prefix)}")
    return new


def new_heads(scene: Scene, first: Camera, count: int, spread: float = 360) -> list[Camera]:
    """A new unit of `count` heads like `first`, which share `spread` degrees equally."""
    device = first.device or _free_device_name(scene, first)
    ids = free_ids({*reserved_ids(scene), first.id}, "camera")
    return [
        replace(
            first,
            id=next(ids) if number else first.id,
            name=f"{device}, head {number + 1}",
            device=device,
            heading=round_off(wrap_degrees(first.heading + number * spread / count)),
        )
        for number in range(count)
    ]


def _free_device_name(scene: Scene, first: Camera) -> str:
    taken = {camera.device for camera in scene.cameras}
    return first.name if first.name and first.name not in taken else next(free_ids(taken, "Unit "))


def with_head_added(scene: Scene, camera: Camera) -> Scene:
    """Give a camera's unit another head, in the widest gap. A lone camera becomes a unit."""
    if not camera.device:
        return with_items(scene, new_heads(scene, camera, 2))
    heads = heads_of(scene, camera)
    headings = sorted(head.heading % 360 for head in heads)
    ends = [*headings[1:], headings[0] + 360]
    start, end = max(zip(headings, ends, strict=True), key=lambda gap: gap[1] - gap[0])
    head = replace(
        camera,
        id=new_id(scene, "camera"),
        name=next(free_ids({head.name for head in heads}, f"{camera.device}, head ")),
        heading=round_off(wrap_degrees((start + end) / 2)),
    )
    return with_items(scene, [head])


def without_head(scene: Scene, head: Camera) -> Scene:
    """Remove one head of a unit. If only one is left, it is an ordinary camera again."""
    others = [other for other in heads_of(scene, head) if other.id != head.id]
    lone = [replace(others[0], device="", name=head.device)] if len(others) == 1 else []
    return with_items(without_items(scene, [head.id]), lone)


def with_device_model(
    scene: Scene, cameras: Sequence[Camera], model: CameraModel, keep_angles: bool = False
) -> Scene:
    """Give a model to these cameras' whole devices, which gain or lose heads to match it.

    If the scene already has a price for the model, that one holds. With `keep_angles`, a varifocal
    is zoomed to each camera's own angle.
    """
    model = with_scene_price(model, scene)
    by_density = scene.settings.quality.by == "pixel_density"

    def fitted(head: Camera) -> Camera:
        own = zoomed_like(model, head) if keep_angles else model
        return with_model(head, with_optical_range(own) if by_density else own)

    for camera in {camera.device_key: camera for camera in cameras}.values():
        heads = heads_of(scene, camera)
        if len(heads) != model.heads:
            scene = without_items(scene, [head.id for head in heads if head.id != camera.id])
            lone = replace(camera, device="", name=camera.device or camera.name)
            many = model.heads > 1
            heads = new_heads(scene, lone, model.heads, model.spread) if many else [lone]
        scene = with_items(scene, map(fitted, heads))
    return with_model_price(scene, [model.name], model.price)
