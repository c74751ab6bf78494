"""Tools that put down something ready-made and aim it with the drag."""

from collections.abc import Callable

from viewfield.gui.canvas.interaction import Pointer
from viewfield.gui.canvas.widget import Canvas
from viewfield.gui.tools.base import PICK_REACH, DragTool
from viewfield.gui.tools.readings import item_reading
from viewfield.model import Camera, Fisheye, Target, replace
from viewfield.model.editing import cameras, devices, picking
from viewfield.model.editing.handles import snap_angle
from viewfield.model.editing.items import with_unused_ids
from viewfield.model.geometry import angle_of, as_pair

# A camera that is placed with a click sees about this far on the screen.
_NEW_RANGE_PIXELS = 220


class CameraTool(DragTool):
    stays_active = True

    def __init__(self, canvas: Canvas, shape: str, heads: int = 1) -> None:
        super().__init__(canvas)
        self.shape, self.heads = shape, heads

    @property
    def hint(self) -> str:
        if self.shape == "fisheye":
            return "Press where it hangs from the ceiling, and drag to set its range. Esc ends."
        return (
            "Press where a camera goes, and drag to aim it. Near a wall it mounts there. Esc ends."
        )

    def press(self, pointer: Pointer) -> None:
        # The tool stays on for the next camera, but one that is already there can be grabbed.
        if isinstance(
            picking.item_at(self.site, pointer.point, self.to_metres(PICK_REACH)), Camera
        ):
            self.canvas.tool_done.emit()
            self.canvas.tool.press(pointer)
        else:
            super().press(pointer)

    def _camera(self, start: Pointer, pointer: Pointer) -> Camera:
        camera = cameras.new_camera(
            self.document.committed, self.shape, self.to_metres(_NEW_RANGE_PIXELS)
        )
        # On a wall, it goes on the side that it is aimed into.
        point = self.snap_to_wall(start.point, pointer.point, pointer)
        camera = replace(camera, position=as_pair(point))
        if not pointer.is_drag_from(start):
            return camera
        heading = snap_angle(angle_of(pointer.point - point), pointer.constrained)
        heading = 0.0 if isinstance(camera.fov, Fisheye) else heading
        return cameras.with_depth_and_tilt(
            replace(camera, heading=heading), abs(pointer.point - point)
        )

    def _heads(self, camera: Camera) -> list[Camera]:
        if self.heads == 1:
            return [camera]
        return devices.new_heads(self.document.committed, camera, self.heads)

    def drag(self, start: Pointer, pointer: Pointer) -> None:
        camera = self._camera(start, pointer)
        self.preview(self._heads(camera))
        self.document.select([camera.id])
        self.reading = item_reading(camera, self.units)

    def finish(self, start: Pointer, pointer: Pointer) -> None:
        first, *others = self._heads(self._camera(start, pointer))
        if not others:
            self.add("Add camera", first)
        elif self.document.put("Add multi-head camera", [first, *others]):
            self.document.select([first.id])


class FigureTool(DragTool):
    """Places a ready-made target, such as a person or a car."""

    def __init__(self, canvas: Canvas, figure: Callable[[], Target]) -> None:
        super().__init__(canvas)
        self.figure = figure()

    @property
    def hint(self) -> str:
        return "Click to place it, or drag to choose which way it faces."

    def _target(self, start: Pointer, pointer: Pointer) -> Target:
        rotation = angle_of(pointer.point - start.point) if pointer.is_drag_from(start) else 0
        [target] = with_unused_ids(self.document.committed, [self.figure])
        position = as_pair(self.snap_to_grid(start.point, pointer))
        return replace(
            target, position=position, rotation=snap_angle(rotation, pointer.constrained)
        )

    def drag(self, start: Pointer, pointer: Pointer) -> None:
        self.preview([self._target(start, pointer)])

    def finish(self, start: Pointer, pointer: Pointer) -> None:
        self.add("Add target", self._target(start, pointer))
