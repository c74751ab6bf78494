"""Making a revision's changes in a scene whose user has made changes of their own."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from msgspec.structs import replace

from viewfield.model.editing.walls.openings import overlap
from viewfield.model.geometry import Points
from viewfield.model.importing.revising.changes import (
    Change,
    Piece,
    changes_between,
    noun_of,
    paired,
)
from viewfield.model.importing.revising.linework import (
    FURTHEST_MOVE,
    SAME,
    Linework,
    edges_in,
    joined,
    length_of,
)
from viewfield.model.scene import Opening, Scene
from viewfield.model.scene.items import free_ids, reserved_ids
from viewfield.model.scene.shape import outline_of

_PLACE = ("id", "storey", "outline", "position", "rotation")


class Merge(NamedTuple):
    """`plan` is the new revision as drawn, under the ids that the scene has for its objects.

    `disputed` holds the ids of what the user changed where the revision has changed too.
    """

    plan: list[Piece]
    put: list[Piece]
    removed: set[str]
    disputed: list[str]
    changes: list[Change]


def merge(scene: Scene, here: Scene, old: Sequence[Piece], new: Sequence[Piece]) -> Merge:
    """Take `here`, which is one storey of `scene`, from the plan `old` to the plan `new`."""
    same = paired(old, new, SAME)
    groups = {after.group: before.group for before, after in same}
    settled = {id(piece) for pair in same for piece in pair}
    gone = [piece for piece in old if id(piece) not in settled]
    fresh = [replace(p, group=groups.get(p.group, p.group)) for p in new if id(p) not in settled]
    merger = _Merger(scene, here, old)
    for before, after in same:
        merger.keep(before, replace(after, group=before.group))
    for step, walls in ((merger.merge_walls, True), (merger.merge_others, False)):
        step(*([p for p in side if (noun_of(p) == "wall") == walls] for side in (gone, fresh)))
    return merger.outcome._replace(changes=changes_between(gone, fresh))


def _differences(before: Piece, after: Piece) -> dict[str, Any]:
    """The new values of what differs in anything but place, such as a height or a name."""
    keys = (key for key in before.__struct_fields__ if key not in _PLACE)
    return {k: getattr(after, k) for k in keys if getattr(after, k) != getattr(before, k)}


class _Merger:
    def __init__(self, scene: Scene, here: Scene, old: Sequence[Piece]) -> None:
        self.outcome = Merge([], [], set(), [], [])
        self._here, self._old_ids = here, {piece.id for piece in old}
        self._taken = reserved_ids(scene) | {p.id for s in scene.sources for p in s.pieces}
        self._ids = {n: free_ids(self._taken, n) for n in ("w", "door", "window")}

    def _mine(self, piece: Piece) -> Any:
        """The user's version of one of the old plan's objects; None if they have deleted it."""
        mine = self._here.items.get(piece.id)
        return mine if type(mine) is type(piece) else None

    def _new_id(self, piece: Piece) -> str:
        return next(self._ids[noun_of(piece) if isinstance(piece, Opening) else "w"])

    def _inheriting(self, piece: Piece, before: Piece | None) -> Piece:
        mine = before and self._mine(before)
        return replace(piece, **_differences(before, mine)) if before and mine else piece

    def keep(self, before: Piece, after: Piece) -> None:
        """An object that is where it was stays as the user has it, but takes a new height or sort."""
        news = _differences(before, after)
        self.outcome.plan.append(replace(before, **news))
        if news and (mine := self._mine(before)):
            self.outcome.put.append(replace(mine, **(news | _differences(before, mine))))

    def merge_others(self, gone: list[Piece], fresh: list[Piece]) -> None:
        """Doors, windows and solids follow the plan, unless the user has moved them."""
        plan, put, removed, disputed, _ = self.outcome
        earlier = {id(after): before for before, after in paired(gone, fresh, FURTHEST_MOVE)}
        held = set()
        for before in gone:
            if mine := self._mine(before):
                if paired([before], [mine], SAME):
                    removed.add(before.id)
                else:
                    held.add(before.id)
        disputed += sorted(held)
        staying = [each for each in self._here.openings if each.id not in removed]
        for drawn in fresh:
            was = earlier.get(id(drawn))
            piece = replace(drawn, id=was.id if was and self._mine(was) else self._new_id(drawn))
            plan.append(piece)
            if piece.id in held:
                if paired([piece], [self._mine(piece)], SAME):
                    disputed.remove(piece.id)
            elif not (isinstance(piece, Opening) and any(overlap(piece, o) for o in staying)):
                removed.discard(piece.id)
                put.append(self._inheriting(piece, was))

    def merge_walls(self, gone: list[Piece], fresh: list[Piece]) -> None:
        """The new lines, less what the user has erased or has drawn already."""
        plan, put, removed, disputed, _ = self.outcome
        walls = [wall for wall in self._here.obstacles if not wall.shape.solid]
        was, now = Linework(edges_in(gone)), Linework(edges_in(fresh))
        standing = Linework(edges_in(walls))
        erased = {piece.id: standing.taken_from(edges_in([piece])) for piece in gone}
        own: list[Points] = []
        for wall in walls:
            edges = edges_in([wall])
            if wall.id in self._old_ids and wall.id not in erased:
                own.append(edges)
                continue
            drawn = was.taken_from(edges)
            # Erasing part of a wall leaves pieces with new ids, which are still the plan's.
            if wall.id in erased or not (len(drawn) or wall.base):
                removed.add(wall.id)
                parts = self._parts(wall, drawn, self._new_id(wall)) if len(drawn) else []
                put += parts
                if len(now.taken_from(erased.get(wall.id, edges[:0]))) and len(
                    now.taken_from(drawn)
                ):
                    disputed += [part.id for part in parts]
                own.append(drawn)
            elif not wall.base:
                own.append(edges)
        unwanted = Linework(np.concatenate([edges_in([]), *erased.values(), *own]))
        shifted = {id(after): before for before, after in paired(gone, fresh, FURTHEST_MOVE)}
        for wall_drawn in fresh:
            edges = edges_in([wall_drawn])
            before = shifted.get(id(wall_drawn))
            keeps_id = before and self._mine(before)
            piece = replace(
                wall_drawn, id=before.id if before and keeps_id else self._new_id(wall_drawn)
            )
            plan.append(piece)
            piece = self._inheriting(piece, before or _most_shared(piece, gone))
            left = unwanted.taken_from(edges)
            is_whole = length_of(left) > length_of(edges) - SAME
            put += [piece] if is_whole else self._parts(piece, left, piece.id)
        removed -= {piece.id for piece in put}

    def _parts(self, wall: Piece, edges: Points, first_id: str) -> list[Piece]:
        """Walls like this one along some edges."""
        flat = replace(wall, position=(0.0, 0.0), rotation=0.0)
        return [
            replace(flat, id=self._new_id(wall) if number else first_id, outline=outline_of(line))
            for number, line in enumerate(joined(edges))
        ]


def _most_shared(wall: Piece, others: Sequence[Piece]) -> Piece | None:
    """The wall that a new one mostly lies along, if there is one."""
    edges = edges_in([wall])
    near = [other for other in others if other.box.grown(SAME).touches(wall.box)]
    rests = [length_of(Linework(edges_in([other])).taken_from(edges)) for other in near]
    return near[int(np.argmin(rests))] if near and min(rests) < length_of(edges) / 2 else None
