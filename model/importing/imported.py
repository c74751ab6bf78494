"""The result of an import, and adding imported objects to a scene."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from msgspec.structs import replace

from viewfield.model.editing.checking import check_edit
from viewfield.model.geometry import Box
from viewfield.model.scene import Body, Scene, SceneItem
from viewfield.model.scene.items import with_items, with_unused_ids
from viewfield.model.scene.rules import check_totals

# In metres.
_FAR = 2000


class Imported(NamedTuple):
    """The scene with the new objects in it, their ids, and sentences on what was done or skipped."""

    scene: Scene
    ids: tuple[str, ...]
    notes: tuple[str, ...]


def add_imported(scene: Scene, items: Iterable[SceneItem], notes: Iterable[str] = ()) -> Imported:
    """Add imported objects to a scene, changing any ids that it already uses.

    Raises SceneError if the result is not valid.
    """
    new = with_unused_ids(scene, items)
    after = with_items(scene, new)
    check_totals(after)
    check_edit(scene, after)
    notes = dict.fromkeys([*notes, *_far_from_site(scene, new)])
    return Imported(after, tuple(item.id for item in new), tuple(notes))


def _far_from_site(scene: Scene, new: Sequence[SceneItem]) -> list[str]:
    """A warning if new objects lie nowhere near those that the scene has."""
    if not (scene.items and new):
        return []
    here, there = (
        Box.union(i.shape.box if isinstance(i, Body) else Box.about(i.point, 0) for i in items)
        for items in (scene.items.values(), new)
    )
    if here.grown(_FAR).touches(there):
        return []
    away = abs(there.centre - here.centre) / 1000
    return [f"It lies {away:,.0f} km from the rest of the scene: check its coordinate system."]


def reapply_import(scene: Scene, imported: Imported) -> Imported:
    """Repeat an import in a scene that was edited while the import ran."""
    items = [imported.scene.items[id_] for id_ in imported.ids]
    lacking = {item.storey for item in items} - {storey.id for storey in scene.storeys}
    added = (storey for storey in imported.scene.storeys if storey.id in lacking)
    scene = replace(scene, storeys=(*scene.storeys, *added))
    again = add_imported(replace(scene, reference=imported.scene.reference), items, imported.notes)
    # The record of a drawing knows its objects by their ids.
    sources = imported.scene.sources if again.ids == imported.ids else scene.sources
    return again._replace(scene=replace(again.scene, sources=sources))
