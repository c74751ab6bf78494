"""Adding, removing, copying and moving whole objects."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import count
from typing import Any, TypeVar

from msgspec.structs import replace

from viewfield.model.formats.typed import convert, plain
from viewfield.model.geometry import Box, as_pair, as_pairs, as_points, direction, tidy, wrapped
from viewfield.model.scene.index import differing
from viewfield.model.scene.rules import check_parts
from viewfield.model.scene.values import LISTS, Camera, Entrance, Scene, SceneItem, Target

T = TypeVar("T", bound=SceneItem)
Path = tuple[str | int, ...]


def with_items(scene: Scene, items: Iterable[SceneItem]) -> Scene:
    """Each item takes the place of the one with its id, or joins the end of its list."""
    by_list: dict[str, dict[str, SceneItem]] = {}
    items = list(items)
    for item in items:
        by_list.setdefault(f"{item.kind}s", {})[item.id] = item
    lists = {}
    for name, new in by_list.items():
        kept = [new.pop(old.id, old) for old in getattr(scene, name)]
        lists[name] = (*kept, *new.values())
    edited = replace(scene, **lists)
    if "items" in vars(scene) and not any(by_list.values()):
        # Nothing was added, and copying the table of ids is far quicker than making it again.
        vars(edited)["items"] = scene.items | {item.id: item for item in items}
    return edited


def without(scene: Scene, ids: Collection[str]) -> Scene:
    gone = set(ids)
    lists = {name: tuple(i for i in getattr(scene, name) if i.id not in gone) for name in LISTS}
    lists["entrances"] = tuple(_redirected(e, dict.fromkeys(gone)) for e in lists["entrances"])
    return replace(scene, **lists)


def _redirected(item: T, ids: Mapping[str, str | None]) -> T:
    """An entrance's flows follow their destinations to new ids, or go with them."""
    if not isinstance(item, Entrance) or not any(flow.to in ids for flow in item.flows):
        return item
    flows = (replace(flow, to=to) for flow in item.flows if (to := ids.get(flow.to, flow.to)))
    return replace(item, flows=tuple(flows))


def only(scene: Scene, ids: Collection[str]) -> Scene:
    """A scene of just these objects, with the settings that they may refer to."""
    part = without(scene, scene.items.keys() - set(ids))
    return Scene(settings=scene.settings, **{name: getattr(part, name) for name in LISTS})


def with_id(scene: Scene, item: SceneItem, id_: str) -> Scene:
    name = f"{item.kind}s"
    scene = with_value(scene, (name, getattr(scene, name).index(item), "id"), id_)
    return replace(scene, entrances=tuple(_redirected(e, {item.id: id_}) for e in scene.entrances))


def free_ids(taken: Collection[str], stem: str) -> Iterator[str]:
    return (id_ for number in count(1) if (id_ := f"{stem}{number}") not in taken)


def new_id(scene: Scene, stem: str) -> str:
    return next(free_ids(scene.items, stem))


def as_new(scene: Scene, items: Iterable[T]) -> list[T]:
    """The items with ids that the scene does not use yet."""
    taken = set(scene.items)
    supplies: dict[str, Iterator[str]] = {}
    found, renamed = [], {}
    for item in items:
        if item.id in taken:
            stem = re.sub(r"\d+$", "", item.id)
            renamed[item.id] = next(supplies.setdefault(stem, free_ids(taken, stem)))
            item = replace(item, id=renamed[item.id])
        taken.add(item.id)
        found.append(item)
    return [_redirected(item, renamed) for item in found]


def copies(scene: Scene, items: Iterable[SceneItem], offset: complex) -> list[SceneItem]:
    """Copies that can join the scene, told apart from their originals by name."""
    names = {item.name for item in scene.items.values()}
    found = []
    for item in as_new(scene, items):
        name = item.name
        if name and name in names:
            stem = re.sub(r" \d+$", "", name)
            name = next(free_ids(names | {f"{stem} 1"}, f"{stem} "))
            names.add(name)
        found.append(replace(moved(item, offset), name=name, locked=False, hidden=False))
    return found


def moved(item: T, offset: complex) -> T:
    return _carried(item, 0j, 0, offset)


def turned(item: T, pivot: complex, degrees: float) -> T:
    return _carried(item, pivot, degrees, 0j)


def _carried(item: T, pivot: complex, degrees: float, offset: complex) -> T:
    def carry(points: Any) -> Any:
        return (points - pivot) * direction(degrees) + pivot + offset

    changes: dict[str, Any] = {"position": as_pair(carry(item.point))}
    if isinstance(item, Target) and item.route:
        changes = {
            "route": replace(item.route, points=as_pairs(carry(as_points(item.route.points))))
        }
        degrees = 0 if item.route.turn else degrees
    if degrees:
        key = "heading" if isinstance(item, Camera) else "rotation"
        changes[key] = tidy(wrapped(getattr(item, key) + degrees))
    if degrees and isinstance(item, Camera) and item.pan_limits:
        changes["pan_limits"] = tuple(tidy(limit + degrees) for limit in item.pan_limits)
    return replace(item, **changes)


def box_of(item: SceneItem) -> Box:
    return Box.about(item.point, 0) if isinstance(item, Camera) else item.shape.box


def anchor_of(item: SceneItem, grabbed: complex) -> complex:
    """The point of an object that snaps while it is moved: the vertex nearest to the pointer."""
    if isinstance(item, Camera) or item.shape.radius:
        return item.point
    ring = item.shape.rings[0]
    return complex(ring[abs(ring - grabbed).argmin()])


def value_at(value: Any, path: Path) -> Any:
    for step in path:
        value = value[step] if isinstance(step, int) else getattr(value, step)
    return value


def with_value(value: Any, path: Path, new: Any) -> Any:
    """A copy of a frozen value with one part, however deep, replaced."""
    if not path:
        return new
    step, inner = path[0], with_value(value_at(value, path[:1]), path[1:], new)
    if isinstance(step, int):
        return (*value[:step], inner, *value[step + 1 :])
    return replace(value, **{step: inner})


def changed_items(before: Scene, after: Scene) -> list[SceneItem]:
    """The old and the new version of every object that an edit touched."""
    return [i for name in LISTS for i in differing(getattr(before, name), getattr(after, name))]


def check_edit(before: Scene, after: Scene) -> None:
    """Raise SceneError if something that an edit touched could not be saved."""
    fresh = {name: _fresh(getattr(before, name), getattr(after, name)) for name in LISTS}
    if before.settings != after.settings:
        fresh["areas"] = list(after.areas)
    # Layouts that are put away are only ever copies of cameras that were checked.
    part = convert(plain(replace(after, alternatives=(), **fresh)), Scene)
    check_parts(after, part.items.values())


def _fresh(before: Sequence[T], after: Sequence[T]) -> list[T]:
    if before is after:
        return []
    old = set(map(id, before))
    return [item for item in after if id(item) not in old]
