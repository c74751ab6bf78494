"""Marking a stretch of a target's outline."""

from viewfield.gui.canvas.frame import Frame
from viewfield.gui.canvas.interaction import Pointer
from viewfield.gui.canvas.overlay import paint_draft_line
from viewfield.gui.tools.base import DragTool
from viewfield.model import Target
from viewfield.model.editing import outlines, picking
from viewfield.model.scene.perimeter import share_at, shorter_way
from viewfield.model.wording import percent

_OUTLINE_REACH_PIXELS = 14
# A shorter stretch of the outline is taken for a click.
_MIN_SHARE = 1e-3


class FragmentTool(DragTool):
    """Marks a fragment from `start_share` for a signed `length`, both shares of the perimeter.

    The length is summed step by step, so a drag may go more than half way round.
    """

    def reset(self) -> None:
        super().reset()
        self.target: Target | None = None
        self.start_share = self.length = 0.0

    @property
    def hint(self) -> str:
        return "Drag along a target's outline to mark a part that matters, such as a number plate."

    def press(self, pointer: Pointer) -> None:
        self.target = picking.target_near(
            self.site, pointer.point, self.to_metres(_OUTLINE_REACH_PIXELS)
        )
        self.fault = None if self.target else "Start on a target's outline"
        if self.target:
            self.start_share, self.length = share_at(self.target.shape, pointer.point), 0.0
            super().press(pointer)

    def _with_fragment(self) -> Target:
        assert self.target
        return outlines.with_fragment(self.target, self.start_share, self.length)

    def drag(self, start: Pointer, pointer: Pointer) -> None:
        assert self.target
        share = share_at(self.target.shape, pointer.point)
        self.length += shorter_way(self.start_share + self.length, share)
        self.reading = f"{percent(min(abs(self.length), 1))} of the outline"
        self.preview([self._with_fragment()])

    def finish(self, start: Pointer, pointer: Pointer) -> None:
        if abs(self.length) > _MIN_SHARE:
            self.add("Mark fragment", self._with_fragment())
        else:
            self.cancel()

    def paint(self, frame: Frame) -> None:
        if pointer := self.canvas.pointer:
            near = picking.target_near(
                self.site, pointer.point, self.to_metres(_OUTLINE_REACH_PIXELS)
            )
            if target := self.target or near:
                paint_draft_line(frame, [target.shape.nearest(pointer.point)], frame.theme.accent)
        super().paint(frame)
