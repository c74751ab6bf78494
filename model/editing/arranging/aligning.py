"""Aligning, distributing and grouping objects."""

from collections.abc import Iterable, Sequence

from msgspec.structs import replace

from viewfield.model.coverage.site import Site
from viewfield.model.editing.arranging.guides import guide_box
from viewfield.model.editing.picking import pickable
from viewfield.model.editing.walls.attachment import with_held_openings
from viewfield.model.geometry import Box
from viewfield.model.scene import Camera, Obstacle, Scene, SceneItem
from viewfield.model.scene.items import free_ids, moved

# Objects that keep their places relative to each other.
Piece = list[SceneItem]
# In metres: a smaller move is rounding.
_MIN_MOVE = 1e-8


def pieces_of(site: Site, items: Sequence[SceneItem]) -> list[Piece]:
    """Sort objects into what is arranged as one: a unit's heads, or a whole group among others.

    Doors and windows whose walls are among the objects are left out, since they follow those.
    """
    walls = [item.id for item in items if isinstance(item, Obstacle)]
    held, chosen = set(with_held_openings(site, walls)) - set(walls), {item.id for item in items}
    groups = {item.group for item in items}
    left_out = (item for item in pickable(site.scene.items.values()) if item.id not in chosen)
    whole = groups - {"", *(item.group for item in left_out)} if len(groups) > 1 else set()
    pieces: dict[tuple[str, str], Piece] = {}
    for item in items:
        key = item.device_key if isinstance(item, Camera) else (item.kind, item.id)
        if item.id not in held:
            pieces.setdefault(("group", item.group) if item.group in whole else key, []).append(
                item
            )
    return list(pieces.values())


def box_round(items: Iterable[SceneItem]) -> Box:
    return Box.union(map(guide_box, items))


def aligned(pieces: Sequence[Piece], axis: int, share: float) -> list[SceneItem]:
    """Line pieces up within the box round them all. Returns the objects that move.

    `axis` is 0 for x and 1 for y. `share` is 0 for the low edges, ½ for centres and 1 for the high.
    """

    def mark(box: Box) -> float:
        return box[axis] + share * (box[axis + 2] - box[axis])

    boxes = list(map(box_round, pieces))
    line = mark(Box.union(boxes))
    return _shifted(pieces, [line - mark(box) for box in boxes], axis)


def distributed(pieces: Sequence[Piece], axis: int) -> list[SceneItem]:
    """Make the gaps between pieces equal, leaving the first and the last where they are."""
    pieces = sorted(pieces, key=lambda piece: sum(box_round(piece)[axis::2]))
    spans = [box_round(piece)[axis::2] for piece in pieces]
    filled = sum(high - low for low, high in spans)
    gap = (spans[-1][1] - spans[0][0] - filled) / max(len(spans) - 1, 1)
    place, steps = spans[0][0], []
    for low, high in spans:
        steps.append(place - low)
        place += high - low + gap
    return _shifted(pieces, steps, axis)


def _shifted(pieces: Sequence[Piece], steps: Sequence[float], axis: int) -> list[SceneItem]:
    return [
        moved(item, step * (1, 1j)[axis])
        for piece, step in zip(pieces, steps, strict=True)
        if abs(step) > _MIN_MOVE
        for item in piece
    ]


def grouped(scene: Scene, items: Sequence[SceneItem]) -> list[SceneItem]:
    """The objects in a new group, unless they are the whole of one already."""
    if items[0].group and {i.id for i in items} == set(group_members(scene, items[:1])):
        return list(items)
    name = next(free_ids({item.group for item in scene.items.values()}, "Group "))
    return [replace(item, group=name) for item in items]


def group_members(scene: Scene, items: Iterable[SceneItem]) -> list[str]:
    """The ids of everything in these objects' groups."""
    groups = {item.group for item in items} - {""}
    return [item.id for item in scene.items.values() if item.group in groups]
