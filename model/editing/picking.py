"""Which object lies under the pointer. Hidden and locked objects are never picked."""

from collections.abc import Collection, Iterable
from typing import TypeVar

import numpy as np

from viewfield.model.coverage.site import Site
from viewfield.model.geometry import Box, as_points, direction, dot, nearest_on_edges
from viewfield.model.scene import KINDS, Area, Body, Entrance, Obstacle, SceneItem, Target, Underlay
from viewfield.model.scene.index import nearest_by_outline, smallest_containing

T = TypeVar("T", bound=SceneItem)
B = TypeVar("B", bound=Body)


def pickable(items: Iterable[T]) -> list[T]:
    return [item for item in items if not item.hidden and not item.locked]


def item_at(site: Site, point: complex, tolerance: float) -> SceneItem | None:
    """The object to select at a point, within `tolerance` metres.

    Cameras come first, then symbols, targets, openings, mounts, obstacles, areas and underlays.
    Within a kind, an outline near the point usually comes before a solid that contains it. A raised
    body is picked only by its outline, so that the floor beneath it can be reached.
    """
    nearby = (
        camera
        for camera in site.cameras_in(Box.about(point, 2 * tolerance))
        if abs(camera.point - point) <= 2 * tolerance
    )
    if cameras := pickable(nearby):
        nearest = min(reversed(cameras), key=lambda camera: abs(camera.point - point))
        # The heads of a unit share a point, so the one that looks towards the pointer is meant.
        heads = (head for head in cameras if head.device_key == nearest.device_key)
        return max(heads, key=lambda head: dot(direction(head.heading), point - head.point))
    search_box = Box.about(point, tolerance)
    targets, obstacles = (
        pickable(site.targets.near(search_box)),
        pickable(site.obstacles.near(search_box)),
    )
    openings = pickable(site.openings.near(search_box))
    symbols = pickable(
        item for kind in KINDS if kind.is_symbol for item in getattr(site.scene, kind.plural)
    )
    return (
        smallest_containing(symbols, point)
        or nearest_by_outline(symbols, point, tolerance)
        or nearest_by_outline(targets, point, tolerance)
        or smallest_containing(targets, point)
        or smallest_containing(openings, point)
        or nearest_by_outline(openings, point, tolerance)
        or nearest_by_outline(pickable(site.scene.mounts), point, tolerance)
        or nearest_by_outline(obstacles, point, tolerance)
        or _target_by_route(site, point, tolerance)
        or smallest_containing([body for body in obstacles if not body.base], point)
        or nearest_by_outline(pickable(site.areas.near(search_box)), point, tolerance)
        or nearest_by_outline(pickable(site.scene.underlays), point, tolerance)
    )


def entrance_at(site: Site, point: complex, tolerance: float) -> Entrance | None:
    entrances = pickable(site.scene.entrances)
    return smallest_containing(entrances, point) or nearest_by_outline(entrances, point, tolerance)


def _target_by_route(site: Site, point: complex, tolerance: float) -> SceneItem | None:
    for target in pickable(site.targets.by_id[id_] for id_ in site.routes):
        stops = as_points(site.routes[target.id].points)
        if np.abs(nearest_on_edges(point, stops[:-1], stops[1:])[0] - point).min() <= tolerance:
            return target
    return None


def area_at(site: Site, point: complex) -> Area | None:
    return smallest_containing(pickable(site.areas.near(Box.about(point, 0))), point)


def surface_at(
    site: Site, point: complex, selection: Collection[str]
) -> Area | Obstacle | Underlay | None:
    """The area, or else the raised body or the underlay, that holds the point.

    A raised body or an underlay that is selected comes first.
    """
    raised = [body for body in pickable(site.obstacles.near(Box.about(point, 0))) if body.base]
    overhead = smallest_containing(raised, point)
    underlay = smallest_containing(pickable(site.scene.underlays), point)
    for body in (overhead, underlay):
        if body and body.id in selection:
            return body
    return area_at(site, point) or overhead or underlay


def solid_or_area_at(site: Site, point: complex) -> Obstacle | Area | None:
    """The solid, or else the area, in which a hole at this point would be cut."""
    return smallest_containing(
        pickable(site.obstacles.near(Box.about(point, 0))), point
    ) or area_at(site, point)


def target_near(site: Site, point: complex, tolerance: float) -> Target | None:
    return nearest_by_outline(
        pickable(site.targets.near(Box.about(point, tolerance))), point, tolerance
    )


def items_within(site: Site, box: Box) -> list[SceneItem]:
    return [item for item in pickable(site.scene.items.values()) if box.holds(item.box)]
