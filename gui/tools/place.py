"""The tool that puts down a ready-made target and turns it with the drag."""

from collections.abc import Callable

from viewfield.gui.canvas.interaction import Pointer
from viewfield.gui.canvas.widget import Canvas
from viewfield.gui.tools.base import DragTool
from viewfield.model import Target, replace
from viewfield.model.editing.handles import snap_angle
from viewfield.model.geometry import angle_of, as_pair
from viewfield.model.scene.items import with_unused_ids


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
