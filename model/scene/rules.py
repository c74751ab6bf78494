"""What makes a scene usable beyond its types: sound outlines, unique ids, and the limits."""

import math
from collections.abc import Iterable
from itertools import pairwise

from viewfield.model.errors import SceneError
from viewfield.model.geometry import Box
from viewfield.model.scene.kinds import LISTS, SceneItem
from viewfield.model.scene.kinds.area import Area
from viewfield.model.scene.kinds.base import first_repeat
from viewfield.model.scene.kinds.entrance import Entrance
from viewfield.model.scene.outlines import Circle, Line, Outline, Rectangle
from viewfield.model.scene.settings import Quality
from viewfield.model.scene.values import Scene

MAX_CAMERAS = 5_000
MAX_OPENINGS = 20_000
MAX_STOREYS = 200
MAX_EDGES = 500_000
MAX_BLOCKS = 25_000_000
_LEVELS = "settings.quality.levels"


def check_scene(scene: Scene) -> None:
    """Raise SceneError for the first fault."""
    check_totals(scene)
    check_parts(scene, scene.items.values())
    _check_alternatives(scene)
    for number, view in enumerate(scene.views):
        try:
            _check_storey(view.storey, scene)
        except SceneError as error:
            raise error.inside(f"views[{number}]") from None


def _check_alternatives(scene: Scene) -> None:
    if twice := first_repeat(other.name for other in scene.alternatives):
        raise SceneError(f'alternatives: two are named "{twice}"')
    if scene.alternatives and not scene.layout:
        raise SceneError("layout: with alternatives, the cameras in use need a name here")
    for other in scene.alternatives:
        try:
            if other.name == scene.layout and other.cameras:
                raise SceneError('it is the layout in use, so its cameras belong in "cameras"')
            check_scene(
                Scene(cameras=other.cameras, storeys=scene.storeys, switches=scene.switches)
            )
        except SceneError as error:
            raise error.inside(f'alternative "{other.name}"') from None


def check_totals(scene: Scene) -> None:
    """The rules that take a look at every object."""
    check_limit("cameras", len(scene.cameras), MAX_CAMERAS)
    check_limit("openings", len(scene.openings), MAX_OPENINGS)
    check_limit("storeys", len(scene.storeys), MAX_STOREYS)
    if twice := first_repeat(storey.id for storey in scene.storeys):
        raise SceneError("another storey has the same id", where=(f'storey "{twice}"',), key="id")
    bodies = [body for name in LISTS if name != "cameras" for body in getattr(scene, name)]
    check_limit("edges", sum(_edge_count(body.outline) for body in bodies), MAX_EDGES)
    if len(scene.items) < len(bodies) + len(scene.cameras):
        twice = first_repeat(item.id for item in (*scene.cameras, *bodies))
        first, second, *_ = (item for item in (*scene.cameras, *bodies) if item.id == twice)
        other = "another" if first.kind == second.kind else "the"
        raise SceneError(
            f"{other} {first.kind} has the same id", where=(f'{second.kind} "{twice}"',), key="id"
        )


def check_parts(scene: Scene, items: Iterable[SceneItem]) -> None:
    """The rules for the settings and for some of the objects: quick enough for every frame."""
    _check_blocks(scene.areas)
    _check_quality(scene.settings.quality)
    for item in items:
        try:
            item.check()
            _check_storey(item.storey, scene)
            _check_links(item, scene)
        except SceneError as error:
            raise error.inside(f'{item.kind} "{item.id}"') from None


def check_limit(what: str, count: int, limit: int) -> None:
    if count > limit:
        raise SceneError(f"{count:,} {what}, but the limit is {limit:,}")


def grid_size(area: Area) -> tuple[int, int]:
    """How many rows and columns of blocks an area is cut into."""
    box: Box = area.shape.own_box
    return (
        max(1, math.floor(box.height / area.block[1] + 1e-9)),
        max(1, math.floor(box.width / area.block[0] + 1e-9)),
    )


def _edge_count(outline: Outline) -> int:
    if isinstance(outline, Circle | Rectangle):
        return 1 if isinstance(outline, Circle) else 4
    if isinstance(outline, Line):
        return len(outline.points) - 1
    return len(outline.points) + sum(map(len, outline.holes))


def _check_blocks(areas: Iterable[Area]) -> None:
    total = 0
    for area in areas:
        total += math.prod(grid_size(area))
        if total > MAX_BLOCKS:
            raise SceneError(
                f"makes {total:,} blocks in the scene, "
                f"but the limit is {MAX_BLOCKS:,}; use larger blocks",
                where=(f'area "{area.id}"',),
                key="block",
            )


def _check_quality(quality: Quality) -> None:
    if twice := first_repeat(level.name for level in quality.levels):
        raise SceneError(f'two levels are named "{twice}"', key=_LEVELS)
    key = "reach" if quality.by == "distance" else "min"
    for level in quality.levels:
        if getattr(level, key) is None:
            raise SceneError(
                f'level "{level.name}" needs "{key}", because quality is by {quality.by}',
                key=_LEVELS,
            )
    # A point takes the first level that fits, so a list written worst first would be misread.
    outwards = 1 if quality.by == "distance" else -1
    for better, worse in pairwise(quality.levels):
        if outwards * getattr(worse, key) < outwards * getattr(better, key):
            raise SceneError(
                f'level "{worse.name}" can never apply, because its '
                f'"{key}" is stricter than that of "{better.name}"; list the best level first',
                key=_LEVELS,
            )


def _check_storey(id_: str, scene: Scene) -> None:
    if id_ and all(storey.id != id_ for storey in scene.storeys):
        raise SceneError(f'"{id_}" is not the id of any storey', key="storey")


def _check_links(item: SceneItem, scene: Scene) -> None:
    for link in item.links():
        # An area keeps its masks for the cameras of layouts that are put away.
        spare = (c for layout in scene.alternatives for c in layout.cameras if c.id == link.id)
        other = scene.items.get(link.id) or next(spare, None)
        if other is None or other.kind != link.kind:
            which = "another" if link.kind == item.kind else "any"
            raise SceneError(f'"{link.id}" is not the id of {which} {link.kind}', key=link.key)
        if isinstance(item, Entrance) and scene.storey_of(other) != scene.storey_of(item):
            raise SceneError(f'"{link.id}" is on another storey', key=link.key)
    if isinstance(item, Area) and item.require and item.require.level is not None:
        names = [level.name for level in scene.settings.quality.levels]
        if item.require.level not in names:
            cause = f'"{item.require.level}" is not one of {", ".join(names)}'
            raise SceneError(cause, key="require.level")
