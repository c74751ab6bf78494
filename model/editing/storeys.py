"""Adding, copying, ordering and removing storeys, and putting objects on them."""

from msgspec.structs import replace

from viewfield.model.editing.items import with_items
from viewfield.model.scene import Scene, SceneItem


def placed_on(storey: str, item: SceneItem, scene: Scene) -> SceneItem:
    """An object that is about to enter a scene: on `storey` if new, else on the one it is on."""
    wanted = storey if scene.has_storeys else ""
    if old := scene.items.get(item.id):
        wanted = item.storey or old.storey
    return item if item.storey == wanted else replace(item, storey=wanted)


def with_new_items_on(storey: str, before: Scene, after: Scene) -> Scene:
    """Put on `storey` the objects that an edit added without saying where."""
    if storey == after.first_storey or before.storeys != after.storeys:
        return after
    spare = {camera.id for layout in before.alternatives for camera in layout.cameras}
    placed = [
        placed_on(storey, item, before)
        for item in after.items.values()
        if not item.storey and item.id not in spare
    ]
    placed = [item for item in placed if item.storey]
    return with_items(after, placed) if placed else after
