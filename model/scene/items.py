"""Adding, removing, copying and moving whole objects."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import count
from typing import Any, TypeVar, cast

from msgspec.structs import replace

from viewfield.model.geometry import (
    Motion,
)
from viewfield.model.scene import LISTS, Accepted, Area, Camera, Scene, SceneItem, Switch
from viewfield.model.scene.devices import free_camera_names, with_unused_numbers

T = TypeVar("T", bound=SceneItem)
FieldPath = tuple[str | int, ...]


def with_items(scene: Scene, items: Iterable[SceneItem]) -> Scene:
    """Put objects into a scene. Each replaces the one with its id, or else is appended."""
    by_list: dict[str, dict[str, SceneItem]] = {}
    items = list(items)
    for item in items:
        by_list.setdefault(item.plural, {})[item.id] = item
    lists = {}
    for name, new in by_list.items():
        kept = [new.pop(old.id, old) for old in getattr(scene, name)]
        lists[name] = (*kept, *new.values())
    edited = replace(scene, **lists)
    if "items" in vars(scene) and not any(by_list.values()):
        # Nothing was added, and copying the table of ids is far quicker than making it again.
        vars(edited)["items"] = scene.items | {item.id: item for item in items}
    return edited


def without_items(scene: Scene, ids: Collection[str]) -> Scene:
    """Remove the objects with these ids, and all links to them."""
    removed = set(ids)
    lists = {name: tuple(i for i in getattr(scene, name) if i.id not in removed) for name in LISTS}
    return with_links_changed(replace(scene, **lists), dict.fromkeys(removed))


def with_links_changed(scene: Scene, ids: Mapping[str, str | None]) -> Scene:
    """Make every reference to an old id follow it to its new one, or go if that is None."""
    linked = (item for item in scene.items.values() if any(link.id in ids for link in item.links()))
    spare = {camera.id for layout in scene.alternatives for camera in layout.cameras}
    scene = with_items(scene, [_relinked(item, ids, spare) for item in linked])
    if scene.accepted:
        scene = replace(scene, accepted=tuple(_accepted_following(scene.accepted, ids)))
    if not any(camera.switch in ids for layout in scene.alternatives for camera in layout.cameras):
        return scene
    # The cameras of layouts that are put away name switches too.
    layouts = (
        replace(layout, cameras=tuple(camera.relinked(ids) for camera in layout.cameras))
        for layout in scene.alternatives
    )
    return replace(scene, alternatives=tuple(layouts))


def _accepted_following(
    accepted: Iterable[Accepted], ids: Mapping[str, str | None]
) -> Iterator[Accepted]:
    """Accepted problems with their new ids, so that no later object inherits one."""
    for each in accepted:
        if id_ := ids.get(each.id, each.id):
            cameras = tuple(new for old in each.cameras if (new := ids.get(old, old)))
            yield replace(each, id=id_, cameras=cameras)


def _relinked(item: SceneItem, ids: Mapping[str, str | None], spare: set[str]) -> SceneItem:
    """An object with new links. A mask also stays with another layout's camera of the old id."""
    new = item.relinked(ids)
    if isinstance(item, Area) and isinstance(new, Area):
        kept = (id_ for id_ in item.masked if id_ in spare)
        return replace(new, masked=tuple(dict.fromkeys((*new.masked, *kept))))
    return new


def reserved_ids(scene: Scene) -> set[str]:
    """The ids in use, and those with a mask, which a new camera must not inherit."""
    return {*scene.items, *(id_ for area in scene.areas for id_ in area.masked)}


def with_only_items(scene: Scene, ids: Collection[str]) -> Scene:
    """A scene of just these objects, with the settings that they may refer to."""
    part = without_items(scene, scene.items.keys() - set(ids))
    return Scene(
        settings=scene.settings,
        storeys=scene.storeys,
        **{name: getattr(part, name) for name in LISTS},
    )


def with_id(scene: Scene, item: SceneItem, id_: str) -> Scene:
    """Change an object's id, and make links to it follow."""
    name = item.plural
    scene = with_value(scene, (name, getattr(scene, name).index(item), "id"), id_)
    return with_links_changed(scene, {item.id: id_})


def free_ids(taken: Collection[str], stem: str) -> Iterator[str]:
    """Yield `stem` followed by 1, 2, 3 and so on, skipping those in `taken`."""
    return (id_ for number in count(1) if (id_ := f"{stem}{number}") not in taken)


def new_id(scene: Scene, stem: str) -> str:
    return next(free_ids(reserved_ids(scene), stem))


def free_names(scene: Scene, word: str) -> Iterator[str]:
    """Yield names such as "Camera 1" that no camera, unit, area or switch of the scene has.

    New objects are given one, because a report prints the id of any that has no name.
    """
    if word == "Camera":
        return free_camera_names(scene.cameras)
    items: tuple[Camera | Area | Switch, ...] = (*scene.cameras, *scene.areas, *scene.switches)
    # "Area 3" would be mistaken for an unnamed area that is shown as "area3" or "a3".
    taken = {item.name or re.sub(r"^\D*", f"{item.kind.capitalize()} ", item.id) for item in items}
    return free_ids(taken | {camera.device for camera in scene.cameras}, f"{word} ")


def new_name(scene: Scene, word: str) -> str:
    return next(free_names(scene, word))


def named(scene: Scene, items: Iterable[SceneItem]) -> list[SceneItem]:
    """The same objects, with a name such as "Target 1" for each that is new and has none."""
    result, names = list(items), None
    for number, item in enumerate(result):
        if not item.name and item.id not in scene.items:
            names = names or {each.name for each in scene.items.values()}
            # Its id says what it is more closely than its kind does: a wall, a door or a tree.
            word = item.id.rstrip("0123456789").capitalize() or item.kind.capitalize()
            result[number] = replace(item, name=next(free_ids(names, f"{word} ")))
            names.add(result[number].name)
    return result


def with_unused_ids(scene: Scene, items: Iterable[T]) -> list[T]:
    """Give new ids to the objects whose ids the scene uses. Links between them follow."""
    taken, reserved = set(scene.items), reserved_ids(scene)
    id_sources: dict[str, Iterator[str]] = {}
    result, renamed = [], {}
    for item in items:
        if item.id in taken:
            stem = re.sub(r"\d+$", "", item.id)
            renamed[item.id] = next(id_sources.setdefault(stem, free_ids(reserved, stem)))
            item = replace(item, id=renamed[item.id])
        taken.add(item.id)
        reserved.add(item.id)
        result.append(item)
    return _with_unused_devices(scene, [cast(T, item.relinked(renamed)) for item in result])


def _with_unused_devices(scene: Scene, items: list[T]) -> list[T]:
    """Rename the multi-head units whose names the scene uses, so that they do not join those."""
    in_scene = {camera.device for camera in scene.cameras} - {""}
    incoming = {item.device for item in items if isinstance(item, Camera)}
    taken, names = in_scene | incoming, {}
    for device in sorted(in_scene & incoming):
        stem = re.sub(r" \d+$", "", device)
        names[device] = next(free_ids(taken | {f"{stem} 1"}, f"{stem} "))
        taken.add(names[device])

    def renamed(item: T) -> T:
        if not isinstance(item, Camera) or item.device not in names:
            return item
        device = names[item.device]
        return cast(T, replace(item, device=device, name=item.name.replace(item.device, device, 1)))

    return list(map(renamed, items))


def copies(scene: Scene, items: Iterable[SceneItem], offset: complex) -> list[SceneItem]:
    """Copies that can join the scene, told apart from their originals by name.

    The copies of a whole group make a group of their own.
    """
    items = list(items)
    ids, names = {item.id for item in items}, {item.name for item in scene.items.values()}
    groups = {item.group for item in scene.items.values()}
    whole = groups - {"", *(item.group for item in scene.items.values() if item.id not in ids)}
    new_groups = {group: take_name(group, groups) for group in sorted(whole)}
    cameras = with_unused_numbers(scene.cameras, [i for i in items if isinstance(i, Camera)])
    items = [cameras.get(item.id, item) for item in items]
    return [
        replace(
            moved_with_cable(item, offset),
            name=take_name(item.name, names),
            group=new_groups.get(item.group, item.group),
            locked=False,
            hidden=False,
        )
        for item in with_unused_ids(scene, items)
    ]


def take_name(name: str, taken: set[str]) -> str:
    """The name, or "Till 2" if "Till" is taken. It is then taken too."""
    if name and name in taken:
        stem = re.sub(r" \d+$", "", name)
        name = next(new for n in count(2) if (new := f"{stem} {n}") not in taken)
        taken.add(name)
    return name


def moved_with_cable(item: SceneItem, offset: complex) -> SceneItem:
    """Move a copy. An original's cable stays where it was laid, and so does the recorder."""
    if isinstance(item, Switch):
        item = replace(item, recorder=False, uplink=())
    if isinstance(item, Camera) and item.cable:
        item = replace(item, cable=tuple(map(Motion(offset).point, item.cable)))
    return moved(item, offset)


def moved(item: T, offset: complex) -> T:
    return cast(T, item.moved(Motion(offset)))


def turned(item: T, pivot: complex, degrees: float) -> T:
    return cast(T, item.moved(Motion(degrees=degrees, pivot=pivot)))


def anchor_of(item: SceneItem, grabbed: complex) -> complex:
    """The point of an object that snaps while it is moved: the vertex nearest to the pointer."""
    if isinstance(item, Camera) or item.shape.radius:
        return item.point
    ring = item.shape.rings[0]
    return complex(ring[abs(ring - grabbed).argmin()])


def value_at(value: Any, path: FieldPath) -> Any:
    """The part of a nested value that a path of attribute names and indices leads to."""
    for step in path:
        value = value[step] if isinstance(step, int) else getattr(value, step)
    return value


def with_value(value: Any, path: FieldPath, new: Any) -> Any:
    """A copy of a frozen value with one part, however deep, replaced."""
    if not path:
        return new
    step, inner = path[0], with_value(value_at(value, path[:1]), path[1:], new)
    if isinstance(step, int):
        return (*value[:step], inner, *value[step + 1 :])
    return replace(value, **{step: inner})
