"""Adding many cameras or targets to a scene: at random, in rows or in a grid."""

from collections.abc import Iterable
from typing import Annotated, Any

import numpy as np
from msgspec import Meta
from msgspec.structs import replace

from viewfield.model.editing.cameras.devices import heads_of
from viewfield.model.errors import SceneError
from viewfield.model.formats.scene_file import validated
from viewfield.model.geometry import (
    as_pair,
    round_off,
    wrap_degrees,
)
from viewfield.model.scene import Area, Camera, Scene, Target
from viewfield.model.scene.items import free_ids, reserved_ids, with_items
from viewfield.model.scene.rules import MAX_CAMERAS, check_limit, check_totals
from viewfield.model.studies.arguments import check_argument
from viewfield.model.studies.poses import FreeSpace, Poses, grid_positions, random_poses, row_poses

Count = Annotated[int, Meta(ge=1, le=MAX_CAMERAS)]
Seed = Annotated[int, Meta(ge=0, le=2**32)]


def scatter(
    scene: Scene, like: Camera | Target, count: int, *, area: str | None = None, seed: int = 0
) -> Scene:
    """Add copies of a camera or a target, placed and turned at random in an area.

    Parameters
    ----------
    scene : Scene
    like : Camera or Target
        The object to copy. It need not be in the scene. If it is a head of a device there, each
        copy is a new device with all the heads.
    count : int
        The number of copies. None is placed inside a solid.
    area : str, optional
        The id of the area to fill. By default, the largest that is not private.
    seed : int, default 0
        The same seed gives the same scene.

    Returns
    -------
    Scene
        A new scene, with the copies in a group of their own.

    Raises
    ------
    SceneError
        If the scene or an argument is not valid, or the area has no room for the copies.

    Examples
    --------
    >>> from viewfield.model import Area, Camera, Rectangle, Scene, Triangle, scatter
    >>> scene = Scene(areas=[Area(id="yard", outline=Rectangle(size=(40, 20)))])
    >>> camera = Camera(id="model", position=(0, 0), fov=Triangle(angle=60, range=15))
    >>> len(scatter(scene, camera, 5, seed=1).cameras)
    5
    """
    scene, like = validated(scene), _check_template(like)
    count = check_argument("count", count, Count)
    random = np.random.default_rng(check_argument("seed", seed, Seed))
    clearance = _bounding_radius(like) if isinstance(like, Target) else 0
    space = FreeSpace(scene, find_area(scene, area), _lens_height(like))
    poses = random_poses(space, count, random, clearance)
    return _with_copies(scene, area, like, poses, "Scatter")


def lay_rows(scene: Scene, like: Camera, per_row: int, *, area: str | None = None) -> Scene:
    """Add copies of a camera along an area's two long sides, facing each other.

    Parameters
    ----------
    scene : Scene
    like : Camera
        The camera to copy. It need not be in the scene.
    per_row : int
        The number of places on each side. Those inside a solid are left out.
    area : str, optional
        The id of the area to fill. By default, the largest that is not private.

    Returns
    -------
    Scene
        A new scene, with the copies in a group of their own.

    Raises
    ------
    SceneError
        If the scene or an argument is not valid, or the area has no room for the copies.

    Examples
    --------
    >>> from viewfield.model import Area, Camera, Rectangle, Scene, Triangle, lay_rows
    >>> scene = Scene(areas=[Area(id="yard", outline=Rectangle(size=(40, 20)))])
    >>> camera = Camera(id="model", position=(0, 0), fov=Triangle(angle=60, range=15))
    >>> [copy.heading for copy in lay_rows(scene, camera, 2).cameras]
    [90.0, -90.0, 90.0, -90.0]
    """
    scene, like = validated(scene), _check_template(like)
    space = FreeSpace(scene, find_area(scene, area), _lens_height(like))
    poses = row_poses(space, check_argument("per_row", per_row, Count))
    return _with_copies(scene, area, like, poses, "Rows")


def lay_grid(
    scene: Scene, like: Camera, rows: int, columns: int, *, area: str | None = None
) -> Scene:
    """Add copies of a camera at the centres of a grid's cells, all with its heading.

    Parameters
    ----------
    scene : Scene
    like : Camera
        The camera to copy. It need not be in the scene.
    rows, columns : int
        The size of the grid. Places outside the area or inside a solid are left out.
    area : str, optional
        The id of the area to fill. By default, the largest that is not private.

    Returns
    -------
    Scene
        A new scene, with the copies in a group of their own.

    Raises
    ------
    SceneError
        If the scene or an argument is not valid, or the area has no room for the copies.

    Examples
    --------
    >>> from viewfield.model import Area, Camera, Rectangle, Scene, Triangle, lay_grid
    >>> scene = Scene(areas=[Area(id="yard", outline=Rectangle(size=(40, 20)))])
    >>> camera = Camera(id="model", position=(0, 0), fov=Triangle(angle=60, range=15))
    >>> [copy.position for copy in lay_grid(scene, camera, 1, 2).cameras]
    [(-10.0, 0.0), (10.0, 0.0)]
    """
    scene, like = validated(scene), _check_template(like)
    rows, columns = check_argument("rows", rows, Count), check_argument("columns", columns, Count)
    check_limit("places in the grid", rows * columns, MAX_CAMERAS)
    space = FreeSpace(scene, find_area(scene, area), _lens_height(like))
    positions = grid_positions(space, rows, columns)
    heading = like.heading if isinstance(like, Camera) else like.rotation
    return _with_copies(
        scene, area, like, Poses(positions, np.full(len(positions), heading)), "Grid"
    )


def find_area(scene: Scene, id_: str | None) -> Area:
    """Find the area with this id, or with None the largest that is not private."""
    if not scene.areas:
        raise SceneError("the scene has no area; draw one round the ground to fill")
    if id_ is None:
        if not (watched := scene.monitored_areas):
            raise SceneError("every area is private; draw one round the ground to fill")
        return max(watched, key=lambda area: area.shape.geometry.area)
    for area in scene.areas:
        if area.id == id_:
            return area
    raise SceneError(f'area: "{id_}" is not one of {", ".join(a.id for a in scene.areas[:20])}')


def _lens_height(like: Camera | Target) -> float:
    return like.height if isinstance(like, Camera) else 0.0


def _bounding_radius(target: Target) -> float:
    """How far a target reaches from its position, whichever way it is turned."""
    return float(np.abs(target.shape.own_rings[0]).max())


def copies_at(
    like: Camera | Target, poses: Poses, ids: Iterable[str], group: str = ""
) -> list[Any]:
    """Copy an object to each pose. The copies are enabled, shown and unlocked, and have no route.

    Each copy of a camera stands alone, even if the camera is one head of a device.
    """
    like = replace(like, name="", group=group, hidden=False, locked=False)
    if isinstance(like, Camera):
        like, key = replace(like, enabled=True, device="", switch=None, cable=()), "heading"
    else:
        like, key = replace(like, route=None), "rotation"
    return [
        replace(
            _with_turned_pan_limits(like, heading),
            id=id_,
            position=as_pair(position),
            **{key: round_off(wrap_degrees(heading))},
        )
        for position, heading, id_ in zip(
            poses.positions.tolist(), poses.headings.tolist(), ids, strict=False
        )
    ]


def _with_turned_pan_limits(like: Camera | Target, heading: float) -> Camera | Target:
    """Turn a camera's pan limits along with it, so that its copy starts inside them."""
    if not isinstance(like, Camera) or like.pan_limits is None:
        return like
    first, last = (
        round_off(limit + wrap_degrees(heading - like.heading)) for limit in like.pan_limits
    )
    return replace(like, pan_limits=(first, last))


def _check_template(like: Any) -> Any:
    if not isinstance(like, Camera | Target):
        raise SceneError("like: expected a camera or a target")
    if isinstance(like, Camera):
        like = replace(like, switch=None, cable=())
    return validated(with_items(Scene(), [replace(like, storey="")])).items[like.id]


def _with_copies(
    scene: Scene, area: str | None, like: Camera | Target, poses: Poses, group_prefix: str
) -> Scene:
    if not len(poses.positions):
        raise SceneError("every place falls in a solid or outside the area; try other numbers")
    group = next(free_ids({item.group for item in scene.items.values()}, f"{group_prefix} "))
    ids, copies = free_ids(reserved_ids(scene), like.kind[0]), []
    if isinstance(like, Camera) and (
        others := [head for head in heads_of(scene, like) if head.id != like.id]
    ):
        names = free_ids({camera.device for camera in scene.cameras}, f"{like.device} ")
        devices = [next(names) for _ in poses.positions]
        for head in (like, *others):
            turned = Poses(poses.positions, poses.headings + head.heading - like.heading)
            heads = zip(copies_at(head, turned, ids, group), devices, strict=True)
            copies += [replace(copy, device=device) for copy, device in heads]
    else:
        copies = copies_at(like, poses, ids, group)
    storey = scene.storey_of(find_area(scene, area)) if scene.has_storeys else ""
    filled = with_items(scene, [replace(copy, storey=storey) for copy in copies])
    check_totals(filled)
    return filled
