"""What makes a scene usable beyond its types: sound outlines, unique ids, and the limits."""

import math
import re
from collections import Counter
from collections.abc import Iterable
from itertools import pairwise

import shapely

from viewfield.model.errors import SceneError
from viewfield.model.geometry import Box, as_columns
from viewfield.model.scene.outlines import Circle, Line, Outline, Polygon, Rectangle
from viewfield.model.scene.picture import picture_fault
from viewfield.model.scene.shape import own_rings
from viewfield.model.scene.values import (
    LISTS,
    Area,
    Camera,
    Entrance,
    Quality,
    Scene,
    SceneItem,
    Target,
    Underlay,
)

MAX_CAMERAS = 5_000
MAX_EDGES = 500_000
MAX_SEGMENTS = 100_000
MAX_BLOCKS = 25_000_000

_OUTLINE_FAULTS = {
    "Self-intersection": "crosses itself",
    "Ring Self-intersection": "touches itself",
    "Hole lies outside shell": "has a hole outside it",
    "Holes are nested": "has a hole inside another",
    "Interior is disconnected": "is cut in two by its holes",
}


def check_scene(scene: Scene) -> None:
    """Raise SceneError for the first fault."""
    check_totals(scene)
    check_parts(scene, scene.items.values())
    _check_alternatives(scene)


def _check_alternatives(scene: Scene) -> None:
    if twice := _repeated(other.name for other in scene.alternatives):
        raise SceneError(f'alternatives: two are named "{twice}"')
    if scene.alternatives and not scene.layout:
        raise SceneError("layout: with alternatives, the cameras in use need a name here")
    for other in scene.alternatives:
        try:
            if other.name == scene.layout and other.cameras:
                raise SceneError('it is the layout in use, so its cameras belong in "cameras"')
            check_scene(Scene(cameras=other.cameras))
        except SceneError as error:
            raise SceneError(f'alternative "{other.name}": {error}') from None


def check_totals(scene: Scene) -> None:
    """The rules that take a look at every object."""
    check_limit("cameras", len(scene.cameras), MAX_CAMERAS)
    bodies = [body for name in LISTS if name != "cameras" for body in getattr(scene, name)]
    check_limit("edges", sum(_edge_count(body.outline) for body in bodies), MAX_EDGES)
    if len(scene.items) < len(bodies) + len(scene.cameras):
        twice = _repeated(item.id for item in (*scene.cameras, *bodies))
        first, second, *_ = (item for item in (*scene.cameras, *bodies) if item.id == twice)
        other = "another" if first.kind == second.kind else "the"
        raise SceneError(f'{second.kind} "{twice}": id: {other} {first.kind} has the same id')


def check_parts(scene: Scene, items: Iterable[SceneItem]) -> None:
    """The rules for the settings and for some of the objects: quick enough for every frame."""
    _check_blocks(scene.areas)
    _check_quality(scene.settings.quality)
    for item in items:
        if fault := _fault_in(item, scene):
            raise SceneError(f'{item.kind} "{item.id}": {fault}')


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


def outline_fault(outline: Outline) -> str | None:
    """Why an outline cannot be used, as words that follow its name, or None."""
    if isinstance(outline, Line):
        return None if len(set(outline.points)) > 1 else "has no length"
    if not isinstance(outline, Polygon):
        return None
    if any(len(set(ring)) < 3 for ring in (outline.points, *outline.holes)):
        return "needs three different points"
    shell, *holes = map(as_columns, own_rings(outline))
    polygon = shapely.Polygon(shell, holes)
    reason = re.fullmatch(r"(.*)\[(\S+) (\S+)\]", str(shapely.is_valid_reason(polygon)))
    if reason:
        what, x, y = reason.groups()
        return (
            f"{_OUTLINE_FAULTS.get(what, 'is not a simple shape')} at ({float(x):g}, {float(y):g})"
        )
    return None if polygon.area > 1e-12 else "has no area"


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
                f'area "{area.id}": block: makes {total:,} blocks in the scene, '
                f"but the limit is {MAX_BLOCKS:,}; use larger blocks"
            )


def _repeated(names: Iterable[str]) -> str | None:
    return next((name for name, count in Counter(names).items() if count > 1), None)


def _check_quality(quality: Quality) -> None:
    if twice := _repeated(level.name for level in quality.levels):
        raise SceneError(f'settings.quality.levels: two levels are named "{twice}"')
    key = "reach" if quality.by == "distance" else "min"
    for level in quality.levels:
        if getattr(level, key) is None:
            raise SceneError(
                f'settings.quality.levels: level "{level.name}" needs "{key}", '
                f"because quality is by {quality.by}"
            )
    # A point takes the first level that fits, so a list written worst first would be misread.
    outwards = 1 if quality.by == "distance" else -1
    for better, worse in pairwise(quality.levels):
        if outwards * getattr(worse, key) < outwards * getattr(better, key):
            raise SceneError(
                f'settings.quality.levels: level "{worse.name}" can never apply, because its '
                f'"{key}" is stricter than that of "{better.name}"; list the best level first'
            )


def _fault_in(item: SceneItem, scene: Scene) -> str | None:
    if isinstance(item, Camera):
        if item.lens == "rectilinear" and item.fov.angle >= 180:
            return "lens: a rectilinear lens must be narrower than 180°; use equidistant"
        if item.tilt_limits and item.tilt_limits[0] > item.tilt_limits[1]:
            return "tilt_limits: the smaller tilt comes first"
        return _fault_in_zones(item)
    if isinstance(item, Entrance):
        return _fault_in_flows(item, scene)
    if fault := outline_fault(item.outline):
        return f"outline: {fault}"
    if isinstance(item, Underlay) and (fault := picture_fault(item.image)):
        return f"image: {fault}"
    if isinstance(item, Target):
        return _fault_in_target(item)
    if isinstance(item, Area) and item.require and item.require.level is not None:
        names = [level.name for level in scene.settings.quality.levels]
        if item.require.level not in names:
            return f'require.level: "{item.require.level}" is not one of {", ".join(names)}'
    return None


def _fault_in_target(target: Target) -> str | None:
    if isinstance(target.outline, Polygon) and target.outline.holes:
        return "outline.holes: a target cannot have holes"
    if target.segments > MAX_SEGMENTS:
        return f"segments: {target.segments:,}, but the limit is {MAX_SEGMENTS:,}"
    if twice := _repeated(fragment.id for fragment in target.fragments):
        return f'fragments: the id "{twice}" is used more than once'
    if target.route and len(set(target.route.points)) < 2:
        return "route.points: the route has no length"
    return None


def _fault_in_zones(camera: Camera) -> str | None:
    ends = [end for zone in camera.zones for end in (zone.near, zone.far)]
    return None if ends == sorted(ends) else "zones: they must run outwards and not overlap"


def _fault_in_flows(entrance: Entrance, scene: Scene) -> str | None:
    others = {other.id for other in scene.entrances} - {entrance.id}
    lost = next((flow.to for flow in entrance.flows if flow.to not in others), None)
    return lost and f'flows: "{lost}" is not the id of another entrance'
