"""What goes with objects that are copied, and what the copies keep in the scene that they join."""

from collections.abc import Collection

from viewfield.model.coverage.site import Site
from viewfield.model.editing import levels
from viewfield.model.editing.cameras.devices import whole_devices
from viewfield.model.editing.walls.attachment import with_held_openings
from viewfield.model.scene import Scene, SceneItem, items, masks


def with_attached(site: Site, ids: Collection[str]) -> list[str]:
    """These ids, and those of what goes wherever they go: their walls' doors and their other heads."""
    return whole_devices(site.scene, with_held_openings(site, ids))


def copied_part(scene: Scene, site: Site, ids: Collection[str]) -> Scene:
    """A scene of these objects of the storey `site`, and of all that is attached to them."""
    return masks.with_masks_carried(items.with_only_items(scene, with_attached(site, ids)), scene)


def copies_of_part(part: Scene, scene: Scene, offset: complex = 0j) -> list[SceneItem]:
    """Copies of all of `part`, in its order, that can join `scene`."""
    part = masks.with_masks_for(levels.with_quality(part, scene.settings.quality), scene)
    return items.copies(scene, part.items.values(), offset)
