"""Marking a stretch of a target's outline."""

from viewfield.gui.canvas.frame import Frame
from viewfield.gui.canvas.interaction import Pointer
from viewfield.gui.canvas.overlay import paint_path
from viewfield.gui.tools.base import DragTool
from viewfield.model import Target
from viewfield.model.editing import outlines, picking
from viewfield.model.scene.perimeter import share_at, shorter_way
from viewfield.model.wording import percent

_REACH = 14


class FragmentTool(DragTool):
    """The length is summed step by step, so a drag may go more than half way round."""

    def reset(self) -> None:
        super().reset()
        self.target: Target | None = None
        self.first = self.length = 0.0

    @property
    def hint(self) -> str:
        return "Drag along a target's outline to mark a part that matters, such as a number plate."

    def press(self, pointer: Pointer) -> None:
        self.target = picking.target_near(self.site, pointer.point, self.pixels(_REACH))
        self.fault = None if self.target else "Start on a target's outline"
        if self.target:
            self.first, self.length = share_at(self.target.shape, pointer.point), 0.0
            super().press(pointer)

    def _marked(self) -> Target:
        assert self.target
        return outlines.with_fragment(self.target, self.first, self.length)

    def drag(self, start: Pointer, pointer: Pointer) -> None:
        assert self.target
        place = share_at(self.target.shape, pointer.point)
        self.length += shorter_way(self.first + self.length, place)
        self.reading = f"{percent(min(abs(self.length), 1))} of the outline"
        self.preview([self._marked()])

    def finish(self, start: Pointer, pointer: Pointer) -> None:
        if abs(self.length) > 1e-3:
            self.add("Mark fragment", self._marked())
        else:
            self.cancel()

    def paint(self, frame: Frame) -> None:
        if pointer := self.canvas.pointer:
            near = picking.target_near(self.site, pointer.point, self.pixels(_REACH))
            if target := self.target or near:
                paint_path(frame, [target.shape.nearest(pointer.point)], frame.theme.accent)
        super().paint(frame)
