"""The handles that redraw a camera's cable run."""

from functools import partial
from itertools import pairwise

from viewfield.model.editing.cameras.cabling import bends_of, with_run
from viewfield.model.editing.handles.base import MAX_VERTEX_HANDLES, MIN_INSERT_EDGE, Handle
from viewfield.model.scene import Camera, Scene, Switch

# In screen pixels: any nearer to an end of the run, a handle would cover that end's symbol.
_END_CLEARANCE = 14


def cable_handles(camera: Camera, scene: Scene, pixel: float) -> list[Handle]:
    """The handles that move, insert and remove a run's points. `scene` is the whole building."""
    switch = scene.items.get(camera.switch or "")
    if not isinstance(switch, Switch) or not camera.enabled:
        return []
    bends = bends_of(scene, camera, switch)

    def insert(number: int, point: complex, _constrain: bool) -> list[Camera]:
        return [with_run(camera, switch, [*bends[:number], point, *bends[number:]])]

    def move(number: int, point: complex, _constrain: bool) -> list[Camera]:
        # A riser is one point given twice, and must stay so.
        return [with_run(camera, switch, [point if b == bends[number] else b for b in bends])]

    def remove(number: int) -> Camera:
        return with_run(camera, switch, [bend for bend in bends if bend != bends[number]])

    handles = [
        Handle(
            "vertex",
            point,
            partial(move, number),
            remove=partial(remove, number) if camera.cable else None,
        )
        for number, point in enumerate(bends[:MAX_VERTEX_HANDLES])
        if min(abs(point - camera.point), abs(point - switch.point)) > _END_CLEARANCE * pixel
    ]
    for number, (start, end) in enumerate(pairwise([camera.point, *bends, switch.point])):
        if abs(end - start) > MIN_INSERT_EDGE * pixel:
            handles.append(Handle("insert", (start + end) / 2, partial(insert, number)))
    return handles
