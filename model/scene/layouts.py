"""Alternative camera layouts for one site. The one in use has its cameras in `scene.cameras`."""

from msgspec.structs import replace

from viewfield.model.errors import SceneError
from viewfield.model.scene import Alternative, Scene
from viewfield.model.scene.items import free_ids, with_unused_ids
from viewfield.model.scene.masks import with_masks_following

_FIRST_NAME = "Layout 1"


def layout_name(scene: Scene) -> str:
    return scene.layout or _FIRST_NAME


def layout_caption(scene: Scene) -> str:
    """Say which layout is in use, as "Layout: Budget" or "Layout 2". Empty if there is only one."""
    if not scene.alternatives:
        return ""
    name = layout_name(scene)
    return name if name.startswith("Layout ") else f"Layout: {name}"


def layouts(scene: Scene) -> list[Alternative]:
    """Every layout with its cameras, the one in use too."""
    active = Alternative(name=layout_name(scene), cameras=scene.cameras)
    listed = [active if other.name == active.name else other for other in scene.alternatives]
    return listed if active in listed else [active, *listed]


def _with_layouts(scene: Scene, all_layouts: list[Alternative], name: str) -> Scene:
    """Store these layouts in the scene, with the one called `name` in use."""
    stored = next(layout.cameras for layout in all_layouts if layout.name == name)
    # An object drawn while this layout was put away may have taken one of its ids.
    cameras = tuple(with_unused_ids(replace(scene, cameras=()), stored))
    others = tuple(
        Alternative(name=name) if layout.name == name else layout for layout in all_layouts
    )
    renamed = {old.id: new.id for old, new in zip(stored, cameras, strict=True)}
    scene = replace(scene, cameras=cameras, layout=name, alternatives=others)
    return with_masks_following(scene, renamed)


def with_active_layout(scene: Scene, name: str) -> Scene:
    """Switch to the layout with this name. Raises SceneError if there is none."""
    all_layouts = layouts(scene)
    if name not in (names := [layout.name for layout in all_layouts]):
        raise SceneError(f'no layout is named "{name}"; the layouts are {", ".join(names)}')
    return scene if name == layout_name(scene) else _with_layouts(scene, all_layouts, name)


def with_next_layout(scene: Scene) -> Scene:
    names = [layout.name for layout in layouts(scene)]
    return with_active_layout(scene, names[(names.index(layout_name(scene)) + 1) % len(names)])


def with_layout_copied(scene: Scene) -> Scene:
    """Copy the layout in use, and switch to the copy."""
    all_layouts = layouts(scene)
    name = next(free_ids({_FIRST_NAME, *(layout.name for layout in all_layouts)}, "Layout "))
    return _with_layouts(scene, [*all_layouts, Alternative(name=name, cameras=scene.cameras)], name)


def with_layout_renamed(scene: Scene, old: str, new: str) -> Scene:
    all_layouts = layouts(scene)
    if not new or (new != old and any(layout.name == new for layout in all_layouts)):
        raise SceneError("each layout needs a name of its own")
    all_layouts = [
        replace(layout, name=new) if layout.name == old else layout for layout in all_layouts
    ]
    return _with_layouts(
        scene, all_layouts, new if old == layout_name(scene) else layout_name(scene)
    )


def without_layout(scene: Scene, name: str) -> Scene:
    rest = [layout for layout in layouts(scene) if layout.name != name]
    if not rest:
        raise SceneError("the only layout cannot be removed")
    return _with_layouts(
        scene, rest, rest[0].name if name == layout_name(scene) else layout_name(scene)
    )
