"""Deployments made to order: at random, in rows or in a grid. The same seed gives the same one."""

from collections.abc import Iterable
from typing import Annotated, Any

import numpy as np
import shapely
from msgspec import Meta
from msgspec.structs import replace

from viewfield.model.editing.items import free_ids, with_items
from viewfield.model.errors import SceneError
from viewfield.model.formats.scene_file import validated
from viewfield.model.formats.typed import convert, plain
from viewfield.model.geometry import Flags, Floats, Points, angle_of, as_pair, tidy, wrapped
from viewfield.model.scene import Area, Body, Camera, Scene, Target
from viewfield.model.scene.motion import scene_at
from viewfield.model.scene.rules import MAX_CAMERAS, check_limit, check_totals

Count = Annotated[int, Meta(ge=1, le=MAX_CAMERAS)]
Seed = Annotated[int, Meta(ge=0, le=2**32)]
# Places, and a direction in degrees for each.
Poses = tuple[Points, Floats]

_MOST_DRAWS = 2_000_000


def scatter(
    scene: Scene, like: Camera | Target, count: int, *, area: str | None = None, seed: int = 0
) -> Scene:
    """The scene with `count` copies of `like`, placed and turned at random in an area."""
    scene, like = validated(scene), _checked(like)
    count, random = _number("count", count), np.random.default_rng(_number("seed", seed, Seed))
    room = room_for(like) if isinstance(like, Target) else 0
    poses = random_poses(scene, area_of(scene, area), count, random, room)
    return _with_copies(scene, like, poses, "Scatter")


def lay_rows(scene: Scene, like: Camera, per_row: int, *, area: str | None = None) -> Scene:
    """The scene with copies of `like` along an area's two long sides, facing each other."""
    scene, like = validated(scene), _checked(like)
    poses = row_poses(scene, area_of(scene, area), _number("per_row", per_row))
    return _with_copies(scene, like, poses, "Rows")


def lay_grid(
    scene: Scene, like: Camera, rows: int, columns: int, *, area: str | None = None
) -> Scene:
    """The scene with copies of `like` at the centres of a grid over an area, aimed as it is."""
    scene, like = validated(scene), _checked(like)
    rows, columns = _number("rows", rows), _number("columns", columns)
    check_limit("places in the grid", rows * columns, MAX_CAMERAS)
    places = grid_places(scene, area_of(scene, area), rows, columns)
    heading = like.heading if isinstance(like, Camera) else like.rotation
    return _with_copies(scene, like, (places, np.full(len(places), heading)), "Grid")


def area_of(scene: Scene, id_: str | None) -> Area:
    """The area with this id, or with None the largest."""
    if not scene.areas:
        raise SceneError("the scene has no area; draw one round the ground to fill")
    if id_ is None:
        return max(scene.areas, key=lambda area: area.shape.geometry.area)
    for area in scene.areas:
        if area.id == id_:
            return area
    raise SceneError(f'area: "{id_}" is not one of {", ".join(a.id for a in scene.areas[:20])}')


def room_for(target: Target) -> float:
    """How far a target reaches from its position, whichever way it is turned."""
    return float(np.abs(target.shape.own_rings[0]).max())


def random_poses(
    scene: Scene, area: Area, count: int, random: np.random.Generator, room: float = 0
) -> Poses:
    """Uniform over the free ground. A larger count begins with the poses of a smaller one."""
    shape, box = area.shape, area.shape.own_box
    places, turns = np.empty(0, complex), np.empty(0)
    drawn = 0
    while len(places) < count:
        if drawn > _MOST_DRAWS:
            raise SceneError(f'area "{area.id}": too little of it is free to place {count:,} in')
        x, y, turn = random.random((min(max(2 * count, drawn), 100_000), 3)).T
        own = box.left + x * box.width + 1j * (box.bottom + y * box.height)
        tried = own * shape.turn + shape.origin
        kept = shape.contains(tried)
        kept[kept] = _free(scene, tried[kept], room)
        places, turns = np.append(places, tried[kept]), np.append(turns, turn[kept] * 360 - 180)
        drawn += len(tried)
    return places[:count], turns[:count]


def row_poses(scene: Scene, area: Area, per_row: int) -> Poses:
    """Facing pairs, where evenly spaced lines across the area enter and leave its outline."""
    shape, box = area.shape, area.shape.own_box
    along = shape.turn * (1 if box.width >= box.height else 1j)
    across, length = along * 1j, max(box.width, box.height)
    middle = shape.to_scene(complex(box.left + box.width / 2, box.bottom + box.height / 2))
    ends: list[complex] = []
    for station in middle + along * length * (_centres(per_row) - 0.5):
        tips = station - across * length, station + across * length
        line = shapely.LineString([(tip.real, tip.imag) for tip in tips])
        cuts = shapely.get_coordinates(line.intersection(shape.geometry)) @ np.array([1, 1j])
        depths = (cuts - station) / across
        ends += [cuts[depths.real.argmin()], cuts[depths.real.argmax()]]
    places, headings = np.array(ends), np.tile([angle_of(across), angle_of(-across)], per_row)
    # A camera on the face of a solid that borders the area is mounted there, not inside it.
    inwards: Points = np.tile([across * 1e-6, -across * 1e-6], per_row)
    kept = _free(scene, places + inwards)
    return places[kept], headings[kept]


def grid_places(scene: Scene, area: Area, rows: int, columns: int) -> Points:
    shape, box = area.shape, area.shape.own_box
    x, y = box.left + _centres(columns) * box.width, box.bottom + _centres(rows) * box.height
    places = (x + 1j * y[:, None]).ravel() * shape.turn + shape.origin
    return places[shape.contains(places) & _free(scene, places)]


def copies_at(
    like: Camera | Target, poses: Poses, ids: Iterable[str], group: str = ""
) -> list[Any]:
    """Copies that are switched on, in plain view, and standing still."""
    like = replace(like, name="", group=group, hidden=False, locked=False)
    if isinstance(like, Camera):
        like, key = replace(like, enabled=True), "heading"
    else:
        like, key = replace(like, route=None), "rotation"
    return [
        replace(
            _limits_turned(like, turn),
            id=id_,
            position=as_pair(place),
            **{key: tidy(wrapped(turn))},
        )
        for place, turn, id_ in zip(poses[0].tolist(), poses[1].tolist(), ids, strict=False)
    ]


def _limits_turned(like: Camera | Target, heading: float) -> Camera | Target:
    """Turn a camera's pan limits along with it, so that its copy starts inside them."""
    if not isinstance(like, Camera) or like.pan_limits is None:
        return like
    first, last = (tidy(limit + wrapped(heading - like.heading)) for limit in like.pan_limits)
    return replace(like, pan_limits=(first, last))


def _centres(count: int) -> Floats:
    return (np.arange(count) + 0.5) / count


def _free(scene: Scene, places: Points, room: float = 0) -> Flags:
    """Which places lie in no solid, and more than `room` from every solid and wall."""
    solids: list[Body] = list(scene.obstacles)
    if scene.settings.targets_occlude:
        solids += scene_at(scene, 0).targets
    free = np.ones(len(places), bool)
    if not solids:
        return free
    points = np.asarray(shapely.points(places.real, places.imag))
    tree = shapely.STRtree(points)
    for body in solids:
        box = body.shape.box
        near = tree.query(
            shapely.box(box.left - room, box.bottom - room, box.right + room, box.top + room)
        )
        free[near] &= ~body.shape.contains(places[near])
        if room and len(near):
            free[near] &= shapely.distance(body.shape.geometry, points[near]) > room
    return free


def _number(name: str, value: int, kind: Any = Count) -> int:
    try:
        return convert(plain(value), kind)
    except SceneError as error:
        raise error.inside(name) from None


def _checked(like: Any) -> Any:
    if not isinstance(like, Camera | Target):
        raise SceneError("like: expected a camera or a target")
    return validated(with_items(Scene(), [like])).items[like.id]


def _with_copies(scene: Scene, like: Camera | Target, poses: Poses, stem: str) -> Scene:
    if not len(poses[0]):
        raise SceneError("every place falls in a solid or outside the area; try other numbers")
    group = next(free_ids({item.group for item in scene.items.values()}, f"{stem} "))
    filled = with_items(scene, copies_at(like, poses, free_ids(scene.items, like.kind[0]), group))
    check_totals(filled)
    return filled
