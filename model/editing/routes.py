"""Edits to targets that follow a route."""

from collections.abc import Sequence

from msgspec.structs import replace

from viewfield.model.editing.items import moved
from viewfield.model.geometry import as_pair, as_pairs, as_points, tidy, wrapped
from viewfield.model.scene import Route, Scene, SceneItem, Target
from viewfield.model.scene.motion import target_at

_WALKING, _DRIVING = 1.4, 5.0


def on_its_route(item: SceneItem, scene: Scene, time: float) -> SceneItem:
    """A target edited where it stands at `time`, with its route given back and moved alike."""
    if not isinstance(item, Target) or item.route:
        return item
    stored = next((target for target in scene.targets if target.id == item.id), None)
    if stored is None or stored.route is None:
        return item
    posed = target_at(stored, time)
    turn, offset = item.rotation - posed.rotation, item.point - posed.point
    rotation = tidy(wrapped(stored.rotation + turn)) if turn else stored.rotation
    route = moved(stored, offset).route if abs(offset) > 1e-8 else stored.route
    return replace(item, position=stored.position, rotation=rotation, route=route)


def with_route(target: Target, points: Sequence[complex]) -> Target:
    """A first route is walked by something small and driven by something large, facing ahead."""
    if target.route:
        return replace(target, route=replace(target.route, points=as_pairs(points)))
    box = target.shape.own_box
    speed = _WALKING if max(box.width, box.height) < 2 else _DRIVING
    return replace(target, rotation=0.0, route=Route(points=as_pairs(points), speed=speed))


def without_route(target: Target) -> Target:
    """It stays where its route began."""
    return target_at(target, target.route.start) if target.route else target


def with_stop(target: Target, number: int, point: complex | None, insert: bool = False) -> Target:
    """With one point of the route moved, inserted or, for None, taken out.

    When a single point is left, the route goes and the target stands there.
    """
    assert target.route
    points = as_points(target.route.points).tolist()
    points[number : number + (not insert)] = [] if point is None else [point]
    if len(set(points)) > 1 or point is not None:
        return with_route(target, points)
    return replace(without_route(target), position=as_pair(points[0]))
