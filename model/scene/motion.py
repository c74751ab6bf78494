"""Where targets with a route stand at a given time."""

from bisect import bisect_right
from functools import lru_cache

import numpy as np
from msgspec.structs import replace

from viewfield.model.geometry import Points, angle_of, as_points, distances_along, without_repeats
from viewfield.model.scene.kinds.target import Route, Target
from viewfield.model.scene.outlines import Point
from viewfield.model.scene.values import Scene


@lru_cache(maxsize=1024)
def _legs(stops: tuple[Point, ...]) -> tuple[list[complex], list[float]]:
    """The stops without repeats, and the distance to each."""
    points = without_repeats(as_points(stops))
    return points.tolist(), distances_along(points).tolist()


def pose_at(route: Route, time: float) -> tuple[complex, float]:
    """The place on the route, and the direction of the leg there."""
    points, marks = _legs(route.points)
    gone = max(route.speed * (time - route.start), 0)
    leg = min(bisect_right(marks, gone) - 1, len(points) - 2)
    step = points[leg + 1] - points[leg]
    if gone >= marks[-1]:
        return points[-1], angle_of(step)
    return points[leg] + step / (marks[leg + 1] - marks[leg]) * (gone - marks[leg]), angle_of(step)


def length_of(route: Route) -> float:
    return _legs(route.points)[1][-1]


def arrival(route: Route) -> float:
    return route.start + length_of(route) / route.speed


def last_arrival(scene: Scene) -> float:
    return max([0.0, *(arrival(target.route) for target in scene.targets if target.route)])


def travelled(route: Route, start: float, end: float) -> Points:
    """The part of a route that is covered between two times."""
    points = as_points(route.points)
    times = route.start + distances_along(points) / route.speed
    corners = points[(times > start) & (times < end)]
    return np.array([pose_at(route, start)[0], *corners, pose_at(route, end)[0]])


def target_at(target: Target, time: float) -> Target:
    return _on_route(target, time) if target.route else target


@lru_cache(maxsize=256)
def _on_route(target: Target, time: float) -> Target:
    """Cached, so that an edit finds the very same target, with its shape already worked out."""
    route = target.route
    assert route
    place, turn = pose_at(route, time)
    position, turn = (place.real, place.imag), turn * route.turn
    return replace(target, position=position, rotation=target.rotation + turn, route=None)


def scene_at(scene: Scene, time: float) -> Scene:
    """The scene frozen at one instant: every target stands still where its route has it."""
    if not any(target.route for target in scene.targets):
        return scene
    return replace(scene, targets=tuple(target_at(target, time) for target in scene.targets))
