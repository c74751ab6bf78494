"""Straightening a plan, and finding its walls, which also happens once it has been calibrated."""

from typing import TYPE_CHECKING

from viewfield.gui.canvas.layers.underlay import decoded_pixels
from viewfield.gui.editor import Editor
from viewfield.gui.tools.selecting.select import SelectTool
from viewfield.gui.workspace.commands import Command, Menu
from viewfield.model import Obstacle, Underlay
from viewfield.model.progress import Progress

if TYPE_CHECKING:
    from viewfield.model.importing.walls.pieces import Piece


def install(editor: Editor) -> None:
    finder = WallFinder(editor)
    editor.canvas.calibrated.connect(finder.offer)
    editor.commands.add(
        Menu.FILE,
        2,
        Command("plan.straighten", "Straighten plan", finder.straighten, enabled=finder.plan),
        Command("plan.find_walls", "Find walls in plan", finder.find, enabled=finder.plan),
    )


class WallFinder:
    """Traces a plan in the background. What does the work is loaded when it is first used."""

    def __init__(self, editor: Editor) -> None:
        self._editor, self._document = editor, editor.document

    def plan(self) -> Underlay | None:
        """The selected underlay, or else the newest that shows on this storey."""
        shown = self._document.storey_result.scene.underlays
        plans = [plan for plan in shown if not plan.hidden]
        selected = [plan for plan in plans if plan.id in self._document.selection]
        return (selected or plans)[-1] if plans else None

    def straighten(self) -> None:
        from viewfield.gui.features.walls.straighten import StraightenTool

        if plan := self.plan():
            self._editor.canvas.use(StraightenTool(self._editor, plan))

    def find(self) -> None:
        if plan := self.plan():
            self._start(plan)

    def offer(self, plan: Underlay) -> None:
        """Look for walls unasked, unless the plan has some or other work would be interrupted."""
        has_walls = any(
            isinstance(item, Obstacle) and item.box.touches(plan.box)
            for item in self._document.storey_items
        )
        if not has_walls and not self._editor.task.running:
            self._start(plan)

    def _start(self, plan: Underlay) -> None:
        pixels, tool = decoded_pixels(plan), self._editor.canvas.tool

        def work(progress: Progress) -> list["Piece"]:
            from viewfield.model.importing.walls.proposal import find_pieces

            return find_pieces(plan, progress, pixels)

        def done(pieces: list["Piece"]) -> None:
            from viewfield.gui.features.walls.review import WallReview
            from viewfield.model.importing.walls.proposal import scale_doubt

            if plan not in self._document.storey_items:
                return
            now = self._editor.canvas.tool
            if now.busy or not (now is tool or isinstance(now, SelectTool)):
                self._editor.notice.tell("Walls were found. File > Find walls in plan shows them.")
            else:
                self._editor.notice.hide()
                self._editor.canvas.use(WallReview(self._editor, plan, pieces))
                if doubt := scale_doubt(pieces, self._document.scene.units):
                    self._editor.notice.tell(doubt)

        self._editor.run_task("Finding walls", work, done)
