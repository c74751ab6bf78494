"""The tool that straightens a photographed plan by four of its corners."""

from functools import partial

from viewfield.gui.canvas.interaction import Pointer
from viewfield.gui.editor import Editor
from viewfield.gui.tools.paths import PathTool
from viewfield.model import SceneError, Underlay
from viewfield.model.editing.straightening import in_order, straightened


class StraightenTool(PathTool):
    closed = True

    def __init__(self, editor: Editor, plan: Underlay) -> None:
        super().__init__(editor.canvas)
        self._editor, self._plan = editor, plan

    @property
    def hint(self) -> str:
        return (
            f"Click corner {len(self.points) + 1} of 4 of a true rectangle round the plan, "
            "such as the sheet. Backspace takes one back."
        )

    def snap(self, pointer: Pointer, *_: object, **__: object) -> complex:
        return pointer.point

    def build_item(self, points: list[complex]) -> None:
        return None

    def move(self, pointer: Pointer) -> None:
        super().move(pointer)
        # A photograph's lengths mean nothing yet.
        self.reading = ""

    def add_point(self, point: complex) -> None:
        if point not in self.points:
            self.points.append(point)
        if len(self.points) < 4:
            return
        try:
            corners = in_order(self._plan, self.points)
        except SceneError as error:
            self.undo()
            self.document.refused.emit(error.cause)
            return
        self.cancel()
        self.canvas.tool_done.emit()
        self._editor.run_task(
            "Straightening", partial(straightened, self._plan, corners), self._put
        )

    def _put(self, plan: Underlay) -> None:
        if self._plan in self.document.storey_items and self.document.put(
            "Straighten plan", [plan]
        ):
            self.canvas.fit(plan.box)
            self._editor.commands.trigger("plan.calibrate")
            self._editor.notice.tell("The plan is straight. Now calibrate it on a known length.")
