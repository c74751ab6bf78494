"""Every kind of object is described in full, and takes part in the edits that all kinds share."""

from pathlib import Path
from typing import get_args, get_type_hints

import pytest

from viewfield.model import Scene, load
from viewfield.model.formats.scene_file import VERSION, validated
from viewfield.model.scene import KINDS, Item
from viewfield.model.scene.items import (
    moved,
    turned,
    with_id,
    with_items,
    with_only_items,
    without_items,
)

EVERYTHING = load(Path(__file__).parents[1] / f"formats/fixtures/version-{VERSION}.json")


def test_the_scenes_lists_are_those_of_the_kinds():
    lists = {
        name: inner[0]
        for name, hint in get_type_hints(Scene).items()
        if (inner := get_args(hint)) and isinstance(inner[0], type) and issubclass(inner[0], Item)
    }
    assert lists == {kind.plural: kind for kind in KINDS}
    assert len({kind.kind for kind in KINDS}) == len(KINDS)


@pytest.mark.parametrize("kind", KINDS, ids=lambda kind: kind.kind)
def test_each_kind_can_be_moved_renamed_copied_and_removed(kind):
    item = getattr(EVERYTHING, kind.plural)[0]
    shifted = turned(moved(item, 3 + 4j), 1j, 30)
    assert shifted != item and item.box.width >= 0
    assert validated(with_items(EVERYTHING, [shifted])).items[item.id] == shifted
    assert "renamed" in validated(with_id(EVERYTHING, item, "renamed")).items
    assert list(validated(with_only_items(EVERYTHING, [item.id])).items) == [item.id]
    assert item.id not in validated(without_items(EVERYTHING, [item.id])).items
