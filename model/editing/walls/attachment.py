"""Keeping doors and windows in their walls while the walls are edited.

A scene does not record which wall an opening is in. It is held by every obstacle that has an edge
along it, and goes with them if they all go the same way. A locked opening stays as it is.
"""

from collections.abc import Collection
from functools import lru_cache

import numpy as np
from msgspec.structs import replace

from viewfield.model.building.wall_rules import LINE_DEPTH
from viewfield.model.building.wall_sections import (
    TOUCHING,
    are_level,
    can_hold_opening,
    fitted,
    section_at,
)
from viewfield.model.coverage.site import Site
from viewfield.model.geometry import (
    Box,
    Floats,
    Motion,
    Points,
    angle_of,
    as_pair,
    cross,
    dot,
    nearest_on_edges,
    round_off,
)
from viewfield.model.scene import Obstacle, Opening, Scene
from viewfield.model.scene.index import Index, changed_versions, touched_boxes
from viewfield.model.scene.items import with_items
from viewfield.model.scene.shape import Shape
from viewfield.model.scene.storeys import split_storeys

# An opening grows with its gap up to this many times its width. Beyond that, a wall has been taken away.
_MOST_WIDENING = 2


def walls_holding(site: Site, opening: Opening) -> list[Obstacle]:
    nearby = filter(can_hold_opening, site.obstacles.near(opening.box.grown(TOUCHING)))
    return [wall for wall in nearby if _holding(wall.shape, opening)]


def with_held_openings(site: Site, ids: Collection[str]) -> list[str]:
    """These ids, and those of the openings that no other wall holds."""
    chosen = set(ids)
    walls = [wall for wall in site.scene.obstacles if wall.id in chosen]
    held = [
        opening.id
        for opening in _openings_near(site, [wall.box for wall in walls])
        if opening.id not in chosen
        and (holders := walls_holding(site, opening))
        and all(wall.id in chosen for wall in holders)
    ]
    return [*ids, *held]


def with_openings_carried(before: Site, scene: Scene) -> Scene:
    """Make the openings that an edit left alone follow the walls that it changed.

    `before` is the site of one storey, and only that storey's walls and openings are looked at.
    """
    storey = split_storeys(scene).get(before.scene.first_storey) if scene.openings else None
    if storey is None:
        return scene
    changed = changed_versions(before.scene.obstacles, storey.obstacles)
    left = [
        old
        for old in _openings_near(before, touched_boxes(changed))
        if scene.items.get(old.id) == old
    ]
    left = [opening for opening in left if not opening.locked]
    if not left:
        return scene
    obstacles = Index(storey.obstacles, before.obstacles)
    carried = (_carried(opening, walls_holding(before, opening), obstacles) for opening in left)
    moved = [new for old, new in zip(left, carried, strict=True) if new != old]
    return with_items(scene, moved) if moved else scene


def _openings_near(site: Site, boxes: list[Box]) -> list[Opening]:
    nearby = (opening for box in boxes for opening in site.openings.near(box.grown(TOUCHING)))
    return list({opening.id: opening for opening in nearby}.values())


def _carried(opening: Opening, walls: list[Obstacle], obstacles: Index[Obstacle]) -> Opening:
    pairs = [(wall, obstacles.by_id[wall.id]) for wall in walls if wall.id in obstacles.by_id]
    if all(old == new for old, new in pairs):
        return opening
    first, *others = (_following(opening, old, new) for old, new in pairs)
    moved = first if all(abs(o.point - first.point) <= TOUCHING for o in others) else opening
    is_rigid = moved is first and all(old.outline == new.outline for old, new in pairs)
    edges_changed = any(not _keeps_edges(opening, old, new) for old, new in pairs)
    if edges_changed and not is_rigid:
        # The wall may have become thicker or shorter, or the gap wider.
        section = section_at(obstacles, moved.point, max(opening.outline.size[1], LINE_DEPTH))
        widest = _MOST_WIDENING * opening.outline.size[0]
        if section and section.is_gap and section.end - section.start > widest:
            section = None
        if section and abs(cross(section.along, moved.shape.turn)) < 0.5:
            moved = fitted(moved, section, moved.point, opening.outline.size[0])
    heights = {new.height for old, new in pairs if old.height == opening.height}
    return replace(moved, height=heights.pop() if len(heights) == 1 else opening.height)


def _following(opening: Opening, old: Obstacle, new: Obstacle) -> Opening:
    """Where an opening would go if this wall alone held it."""
    if _keeps_edges(opening, old, new) or new.shape.radius:
        return opening
    if old.outline == new.outline:
        return opening.moved(Motion(new.point - old.point, new.rotation - old.rotation, old.point))
    old_edges, new_edges = _edges(old.shape), _edges(new.shape)
    number = _holding(old.shape, opening)[0]
    start, end = old_edges[number].tolist()
    along = (end - start) / abs(end - start)
    own = (opening.point - start) / along
    if len(old_edges) == len(new_edges):
        new_start, new_end = new_edges[number].tolist()
        distance = _distance_along(own.real, start, end, new_start, new_end)
    else:
        # A vertex has come or gone, so the opening takes the nearest of the edges that are new.
        known = set(_rounded_edges(old.shape))
        fresh = new_edges[[edge not in known for edge in _rounded_edges(new.shape)]]
        if not len(fresh):
            return opening
        new_start, new_end = fresh[_distances(fresh, opening.point).argmin()].tolist()
        distance = dot(new_end - new_start, opening.point - new_start) / abs(new_end - new_start)
    length = abs(new_end - new_start)
    if 0 < own.real < abs(end - start):
        margin = min(opening.outline.size[0], length) / 2
        distance = min(max(distance, margin), length - margin)
    new_along = (new_end - new_start) / length
    return replace(
        opening,
        position=as_pair(new_start + complex(distance, own.imag) * new_along),
        rotation=round_off(angle_of(opening.shape.turn * new_along / along)),
    )


def _distance_along(
    distance: float, start: complex, end: complex, new_start: complex, new_end: complex
) -> float:
    """How far along a changed edge to put what was `distance` along the old one.

    It stays level with where it was if the edge kept its direction, so that making a room longer
    does not move its doors. Otherwise it keeps its distance from the end that moved less.
    """
    step, new_step = end - start, new_end - new_start
    if abs(new_step - step) <= TOUCHING:
        return distance
    if abs(cross(step, new_step)) <= TOUCHING * abs(step) and dot(step, new_step) > 0:
        return float(distance + dot(step, start - new_start) / abs(step))
    if abs(new_start - start) <= abs(new_end - end):
        return distance
    return abs(new_step) - (abs(step) - distance)


# A drag asks the same of the walls as they were at every step.
@lru_cache(maxsize=64)
def _edges(wall: Shape) -> Points:
    """The N × 2 edges in the order of their vertices, which an edit keeps."""
    return np.concatenate([ring.repeat(2)[1:-1] for ring in wall.rings]).reshape(-1, 2)


@lru_cache(maxsize=64)
def _rounded_edges(wall: Shape) -> list[tuple[complex, ...]]:
    return list(map(tuple, _edges(wall).round(6).tolist()))


@lru_cache(maxsize=256)
def _holding(wall: Shape, opening: Opening) -> list[int]:
    """The numbers of the edges that are parallel to an opening and touch it, nearest first."""
    own = (_edges(wall) - opening.point) / opening.shape.turn
    x, y = (side / 2 + TOUCHING for side in opening.outline.size)
    feet = nearest_on_edges(0j, *own.T)[0]
    numbers = np.flatnonzero(are_level(own) & (np.abs(feet.real) <= x) & (np.abs(feet.imag) <= y))
    return numbers[np.abs(feet[numbers]).argsort(kind="stable")].tolist()


def _keeps_edges(opening: Opening, old: Obstacle, new: Obstacle) -> bool:
    """Whether the edges that hold an opening are where they were."""
    before, after = _rounded_edges(old.shape), _rounded_edges(new.shape)
    return all(before[number] in after for number in _holding(old.shape, opening))


def _distances(edges: Points, point: complex) -> Floats:
    return np.abs(nearest_on_edges(point, *edges.T)[0] - point)
