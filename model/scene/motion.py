"""Where targets with a route stand at a given time."""

import numpy as np
from msgspec.structs import replace

from viewfield.model.geometry import angle_of, as_points, distances_along, without_repeats
from viewfield.model.scene.values import Route, Scene, Target


def pose_at(route: Route, time: float) -> tuple[complex, float]:
    """The place on the route, and the angle that it adds to a target's rotation."""
    points = without_repeats(as_points(route.points))
    marks = distances_along(points)
    travelled = route.speed * (time - route.start)
    leg = int(np.clip(marks.searchsorted(travelled, "right") - 1, 0, len(points) - 2))
    turn = angle_of(points[leg + 1] - points[leg]) if route.turn else 0.0
    return complex(np.interp(travelled, marks, points)), turn


def target_at(target: Target, time: float) -> Target:
    if target.route is None:
        return target
    place, turn = pose_at(target.route, time)
    position = (place.real, place.imag)
    return replace(target, position=position, rotation=target.rotation + turn, route=None)


def scene_at(scene: Scene, time: float) -> Scene:
    """The scene frozen at one instant: every target stands still where its route has it."""
    if not any(target.route for target in scene.targets):
        return scene
    return replace(scene, targets=tuple(target_at(target, time) for target in scene.targets))
