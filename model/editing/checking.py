"""Checking an edit, as far as it reaches."""

from collections.abc import Sequence

from msgspec.structs import replace

from viewfield.model.formats.typed import convert, to_plain_data
from viewfield.model.scene import LISTS, Scene, SceneItem
from viewfield.model.scene.rules import check_parts


def check_edit(before: Scene, after: Scene) -> None:
    """Raise SceneError if something that an edit touched could not be saved."""
    changed = {name: _changed_items(getattr(before, name), getattr(after, name)) for name in LISTS}
    if before.settings != after.settings:
        changed["areas"] = list(after.areas)
    # Layouts that are put away and sources are only ever copies of objects that were checked.
    part = convert(to_plain_data(replace(after, alternatives=(), sources=(), **changed)), Scene)
    check_parts(after, part.items.values())


def _changed_items(before: Sequence[SceneItem], after: Sequence[SceneItem]) -> list[SceneItem]:
    if before is after:
        return []
    old_identities = set(map(id, before))
    return [item for item in after if id(item) not in old_identities]
