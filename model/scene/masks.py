"""Keeping privacy masks with their cameras through copying, pasting and changes of layout."""

from collections.abc import Iterable, Mapping

from msgspec.structs import replace

from viewfield.model.scene import Alternative, Camera, Scene
from viewfield.model.scene.items import with_items


def _all_cameras(scene: Scene) -> list[Camera]:
    return [*scene.cameras, *(camera for layout in scene.alternatives for camera in layout.cameras)]


def _with_masks_among(scene: Scene, cameras: Iterable[Camera]) -> Scene:
    known = {camera.id for camera in cameras}
    stale = (area for area in scene.areas if not known.issuperset(area.masked))
    return with_items(
        scene, [replace(a, masked=tuple(id_ for id_ in a.masked if id_ in known)) for a in stale]
    )


def with_masks_following(scene: Scene, renamed: Mapping[str, str]) -> Scene:
    """Give cameras with new ids their old masks, and drop the masks of cameras in no layout."""
    areas = [
        replace(area, masked=tuple(dict.fromkeys(renamed.get(id_, id_) for id_ in area.masked)))
        for area in scene.areas
        if area.masked
    ]
    return _with_masks_among(with_items(scene, areas), _all_cameras(scene))


def with_masks_carried(part: Scene, whole: Scene) -> Scene:
    """A copied part of a scene with its areas' masks, even for cameras that were not copied.

    Those cameras travel in a layout that is put away, so the part is still a valid scene.
    """
    areas = [area for area in whole.areas if area.masked and area.id in part.items]
    ids = {id_ for area in areas for id_ in area.masked} - part.items.keys()
    left = {camera.id: camera for camera in reversed(_all_cameras(whole)) if camera.id in ids}
    uncabled = tuple(replace(camera, switch=None, cable=()) for camera in left.values())
    spare = (Alternative(name="Masked cameras", cameras=uncabled),) if left else ()
    return replace(with_items(part, areas), alternatives=spare, layout="Copied" if spare else "")


def with_masks_for(pasted: Scene, scene: Scene) -> Scene:
    """Keep the masks of cameras that are pasted too, or that stand in `scene` already."""
    standing = {(camera.id, camera.position) for camera in _all_cameras(scene)}
    same = [camera for camera in _all_cameras(pasted) if (camera.id, camera.position) in standing]
    return _with_masks_among(pasted, [*pasted.cameras, *same])
