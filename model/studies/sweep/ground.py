"""The ground to fill in a scene that has no area."""

from msgspec.structs import replace

from viewfield.model.geometry import Box, as_pair, round_step
from viewfield.model.scene import Area, Rectangle, Scene
from viewfield.model.scene.items import free_ids
from viewfield.model.scene.motion import scene_at
from viewfield.model.scene.storeys import split_storeys

_BLOCKS_ALONG = 100
# Metres. A scene that is narrower than this, such as one wall, encloses no ground.
_MIN_SIDE = 0.01


def with_ground(scene: Scene) -> Scene:
    """The scene, with a rectangle round its first storey's objects and routes if it has no area."""
    if scene.areas:
        return scene
    floor = split_storeys(scene)[scene.first_storey]
    points = [camera.point for camera in floor.cameras]
    for body in (*floor.obstacles, *scene_at(floor, 0).targets):
        points += Box(*body.shape.geometry.bounds).corners.tolist()
    for target in floor.targets:
        points += [complex(*point) for point in target.route.points] if target.route else []
    box = Box.around(points or [0j])
    if min(box.width, box.height) < _MIN_SIDE:
        return scene
    block = round_step(max(box.width, box.height) / _BLOCKS_ALONG)
    ground = Area(
        id=next(free_ids(scene.items, Area.kind)),
        name="The whole scene",
        outline=Rectangle((box.width, box.height)),
        position=as_pair(box.centre),
        block=(block, block),
    )
    return replace(scene, areas=(ground,))
