"""Measuring a distance. It changes nothing."""

from viewfield.gui.canvas.frame import Frame
from viewfield.gui.canvas.interaction import Pointer
from viewfield.gui.canvas.labels import paint_callout
from viewfield.gui.canvas.overlay import paint_path
from viewfield.gui.tools.base import Tool
from viewfield.gui.tools.readings import span_reading


class MeasureTool(Tool):
    """Two clicks or one drag. The last measurement stays until the next begins."""

    def reset(self) -> None:
        self.ends: list[complex] = []
        self._began: Pointer | None = None

    @property
    def busy(self) -> bool:
        return self._began is not None

    @property
    def hint(self) -> str:
        if self.ends and not self.busy:
            return f"Measured {self._measurement()}. Click to measure again."
        return "Click two points, or drag between them. Shift steps by 15°."

    def _measurement(self) -> str:
        start, end = self.ends
        return span_reading(start, end, self.units)

    def press(self, pointer: Pointer) -> None:
        if not self.busy:
            self._began, self.ends = pointer, [self.snapped(pointer)] * 2

    def move(self, pointer: Pointer) -> None:
        if self.busy:
            self.ends[1] = self.snapped(pointer, self.ends[0])

    def release(self, pointer: Pointer) -> None:
        if self._began and pointer.dragged_from(self._began):
            self.move(pointer)
            self._began = None
            self.measured(*self.ends)

    def measured(self, start: complex, end: complex) -> None: ...

    def paint(self, frame: Frame) -> None:
        if self.ends:
            paint_path(frame, self.ends, frame.theme.accent)
            paint_callout(frame, self.ends[1], self._measurement())
