"""Edits to targets that follow a route."""

from collections.abc import Sequence

from msgspec.structs import replace

from viewfield.model.geometry import as_pair, as_pairs, as_points, round_off, wrap_degrees
from viewfield.model.scene import Route, Scene, SceneItem, Target
from viewfield.model.scene.items import moved
from viewfield.model.scene.motion import target_at

# In metres per second.
_WALKING_SPEED, _DRIVING_SPEED = 1.4, 5.0
# A target at least this many metres long is taken for a vehicle.
_VEHICLE_LENGTH = 2
# In metres: a smaller offset is rounding, not a move.
_MIN_OFFSET = 1e-8


def with_stored_route(item: SceneItem, scene: Scene, time: float) -> SceneItem:
    """Turn an edit of a target's pose at `time` into an edit of the stored target.

    The route moves as far as the pose was moved. Any other object is returned unchanged.
    """
    if not isinstance(item, Target) or item.route:
        return item
    stored = next((target for target in scene.targets if target.id == item.id), None)
    if stored is None or stored.route is None:
        return item
    posed = target_at(stored, time)
    turn, offset = item.rotation - posed.rotation, item.point - posed.point
    rotation = round_off(wrap_degrees(stored.rotation + turn)) if turn else stored.rotation
    route = moved(stored, offset).route if abs(offset) > _MIN_OFFSET else stored.route
    return replace(item, position=stored.position, rotation=rotation, route=route)


def with_route(target: Target, points: Sequence[complex]) -> Target:
    """Set the points of a target's route.

    A first route gets a walking speed for a small target and a driving speed for a large one, and
    turns the target to face ahead.
    """
    if target.route:
        return replace(target, route=replace(target.route, points=as_pairs(points)))
    box = target.shape.own_box
    speed = _WALKING_SPEED if max(box.width, box.height) < _VEHICLE_LENGTH else _DRIVING_SPEED
    return replace(target, rotation=0.0, route=Route(points=as_pairs(points), speed=speed))


def without_route(target: Target) -> Target:
    """Remove a target's route, leaving it where the route began."""
    return target_at(target, target.route.start) if target.route else target


def with_stop(target: Target, number: int, point: complex | None, insert: bool = False) -> Target:
    """Move the route's point at index `number`, insert one there, or remove it for None.

    When a single point is left, the route goes and the target stands there.
    """
    assert target.route
    points = as_points(target.route.points).tolist()
    end = number if insert else number + 1
    points[number:end] = [] if point is None else [point]
    if len(set(points)) > 1 or point is not None:
        return with_route(target, points)
    return replace(without_route(target), position=as_pair(points[0]))
