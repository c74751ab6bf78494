"""Measuring a distance. It changes nothing."""

from viewfield.gui.canvas.frame import Frame
from viewfield.gui.canvas.interaction import Pointer
from viewfield.gui.canvas.labels import paint_callout
from viewfield.gui.canvas.overlay import paint_draft_line
from viewfield.gui.tools.base import Tool
from viewfield.gui.tools.readings import span_reading


class MeasureTool(Tool):
    """Measures by two clicks or one drag. The last measurement stays until the next begins."""

    def reset(self) -> None:
        self.ends: list[complex] = []
        self._pressed: Pointer | None = None

    @property
    def busy(self) -> bool:
        return self._pressed is not None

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
            self._pressed, self.ends = pointer, [self.snap(pointer)] * 2

    def move(self, pointer: Pointer) -> None:
        if self.busy:
            self.ends[1] = self.snap(pointer, self.ends[0])

    def release(self, pointer: Pointer) -> None:
        if self._pressed and pointer.is_drag_from(self._pressed):
            self.move(pointer)
            self._pressed = None
            self.finish(*self.ends)

    def finish(self, start: complex, end: complex) -> None: ...

    def paint(self, frame: Frame) -> None:
        if self.ends:
            paint_draft_line(frame, self.ends, frame.theme.accent)
            paint_callout(frame, self.ends[1], self._measurement())
