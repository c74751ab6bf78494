"""Adding many cameras or targets to a scene: at random, in rows or in a grid."""

from collections.abc import Iterable
from typing import Annotated, Any, NamedTuple

import numpy as np
import shapely
from msgspec import Meta
from msgspec.structs import replace

from viewfield.model.editing.devices import heads_of
from viewfield.model.editing.items import free_ids, reserved_ids, with_items
from viewfield.model.errors import SceneError
from viewfield.model.formats.scene_file import validated
from viewfield.model.geometry import (
    Flags,
    Floats,
    Points,
    angle_of,
    as_pair,
    round_off,
    wrap_degrees,
)
from viewfield.model.scene import Area, Body, Camera, Scene, Target
from viewfield.model.scene.motion import scene_at
from viewfield.model.scene.rules import MAX_CAMERAS, check_limit, check_totals
from viewfield.model.scene.storeys import storey_around
from viewfield.model.studies.arguments import check_argument

Count = Annotated[int, Meta(ge=1, le=MAX_CAMERAS)]
Seed = Annotated[int, Meta(ge=0, le=2**32)]

# Random points are tried in batches, until enough are free or this many have been tried.
_MAX_DRAWS = 2_000_000
_MAX_BATCH = 100_000
# A camera on the face of a solid that borders the area is mounted there, not inside it. So its
# place is tested this many metres into the area.
_INSET = 1e-6


class Poses(NamedTuple):
    """Positions in metres, and a heading in degrees for each."""

    positions: Points
    headings: Floats


class FreeSpace(NamedTuple):
    """An area to fill with objects that will stand `height` metres above its floor."""

    scene: Scene
    area: Area
    height: float = 0.0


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
        if not (watched := [area for area in scene.areas if not area.private]):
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


def random_poses(
    space: FreeSpace, count: int, random: np.random.Generator, clearance: float = 0
) -> Poses:
    """Draw poses uniformly over an area's free floor, `clearance` metres clear of every solid.

    A larger count begins with the poses of a smaller one.
    """
    shape, box = space.area.shape, space.area.shape.own_box
    positions, headings = np.empty(0, complex), np.empty(0)
    drawn = 0
    while len(positions) < count:
        if drawn > _MAX_DRAWS:
            cause = f"too little of it is free to place {count:,} in"
            raise SceneError(f'area "{space.area.id}": {cause}')
        x, y, turn = random.random((min(max(2 * count, drawn), _MAX_BATCH), 3)).T
        local = box.left + x * box.width + 1j * (box.bottom + y * box.height)
        candidates = local * shape.turn + shape.origin
        kept = shape.contains(candidates)
        kept[kept] = _is_free(space, candidates[kept], clearance)
        positions, headings = (
            np.append(positions, candidates[kept]),
            np.append(headings, turn[kept] * 360 - 180),
        )
        drawn += len(candidates)
    return Poses(positions[:count], headings[:count])


def row_poses(space: FreeSpace, per_row: int) -> Poses:
    """Place facing pairs where evenly spaced lines across the area enter and leave it."""
    shape, box = space.area.shape, space.area.shape.own_box
    along = shape.turn * (1 if box.width >= box.height else 1j)
    across, length = along * 1j, max(box.width, box.height)
    middle = shape.to_scene(complex(box.left + box.width / 2, box.bottom + box.height / 2))
    ends = []
    for station in middle + along * length * (_cell_centres(per_row) - 0.5):
        tips = station - across * length, station + across * length
        line = shapely.LineString([(tip.real, tip.imag) for tip in tips])
        crossings = shapely.get_coordinates(line.intersection(shape.geometry)) @ np.array([1, 1j])
        depths = (crossings - station) / across
        ends += [crossings[depths.real.argmin()], crossings[depths.real.argmax()]]
    positions, headings = np.array(ends), np.tile([angle_of(across), angle_of(-across)], per_row)
    inwards: Points = np.tile([across * _INSET, -across * _INSET], per_row)
    kept = _is_free(space, positions + inwards)
    return Poses(positions[kept], headings[kept])


def grid_positions(space: FreeSpace, rows: int, columns: int) -> Points:
    """The centres of a grid's cells that lie on the area's free floor."""
    shape, box = space.area.shape, space.area.shape.own_box
    x, y = (
        box.left + _cell_centres(columns) * box.width,
        box.bottom + _cell_centres(rows) * box.height,
    )
    positions = (x + 1j * y[:, None]).ravel() * shape.turn + shape.origin
    return positions[shape.contains(positions) & _is_free(space, positions)]


def copies_at(
    like: Camera | Target, poses: Poses, ids: Iterable[str], group: str = ""
) -> list[Any]:
    """Copy an object to each pose. The copies are enabled, shown and unlocked, and have no route.

    Each copy of a camera stands alone, even if the camera is one head of a device.
    """
    like = replace(like, name="", group=group, hidden=False, locked=False)
    if isinstance(like, Camera):
        like, key = replace(like, enabled=True, device=""), "heading"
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


def _cell_centres(count: int) -> Floats:
    """The centres of `count` equal cells between 0 and 1."""
    return (np.arange(count) + 0.5) / count


def _is_free(space: FreeSpace, positions: Points, clearance: float = 0) -> Flags:
    """Flag the positions that are in no solid, and over `clearance` from every solid and wall.

    Only the area's storey matters. Doors and windows count as solids, and so does a raised body
    that fills the space's height.
    """
    scene, height = storey_around(space.scene, space.area), space.height
    solids: list[Body] = [
        body
        for body in scene.obstacles
        if not body.base or (body.base < height and (body.height is None or height <= body.height))
    ]
    solids += scene.openings
    if scene.settings.targets_occlude:
        solids += scene_at(scene, 0).targets
    free = np.ones(len(positions), bool)
    if not solids:
        return free
    points = np.asarray(shapely.points(positions.real, positions.imag))
    tree = shapely.STRtree(points)
    for body in solids:
        box = body.shape.box
        near = tree.query(
            shapely.box(
                box.left - clearance,
                box.bottom - clearance,
                box.right + clearance,
                box.top + clearance,
            )
        )
        free[near] &= ~body.shape.contains(positions[near])
        if clearance and len(near):
            free[near] &= shapely.distance(body.shape.geometry, points[near]) > clearance
    return free


def _check_template(like: Any) -> Any:
    if not isinstance(like, Camera | Target):
        raise SceneError("like: expected a camera or a target")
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
