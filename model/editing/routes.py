"""Edits to targets that follow a route."""

from msgspec.structs import replace

from viewfield.model.editing.items import moved
from viewfield.model.geometry import tidy, wrapped
from viewfield.model.scene.motion import target_at
from viewfield.model.scene.values import Scene, SceneItem, Target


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
