"""Putting notes and dimension lines on the plan."""

from viewfield.gui.canvas.interaction import Pointer
from viewfield.gui.tools.base import DragTool
from viewfield.gui.tools.measure import MeasureTool
from viewfield.model.editing import new_items


class NoteTool(DragTool):
    @property
    def hint(self) -> str:
        return "Click the place that the note is about, then type it."

    def finish(self, start: Pointer, pointer: Pointer) -> None:
        self.add("Add note", new_items.note(self.document.committed, self.snap(pointer)))
        self.canvas.typing_wanted.emit("text")


class DimensionTool(MeasureTool):
    def finish(self, start: complex, end: complex) -> None:
        if drawn := new_items.path([start, end], solid=False):
            self.add("Add dimension", new_items.dimension(self.document.committed, drawn))
