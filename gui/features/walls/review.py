"""The tool that shows proposed walls over their plan, and corrects and accepts them."""

from collections.abc import Iterable

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QPainterPath

from viewfield.gui.canvas.frame import DASHED, DOTTED, Frame
from viewfield.gui.canvas.interaction import KeyAction, Pointer
from viewfield.gui.canvas.paths import polylines
from viewfield.gui.editor import Editor
from viewfield.gui.features.walls.bar import ProposalBar
from viewfield.gui.theme import faded
from viewfield.gui.tools.base import PICK_REACH, DragTool
from viewfield.gui.tools.review import ReviewTool
from viewfield.model import Underlay
from viewfield.model.geometry import Box
from viewfield.model.importing.walls import pieces as proposal
from viewfield.model.importing.walls.pieces import Piece
from viewfield.model.scene.items import with_unused_ids
from viewfield.model.wording import counted


class WallReview(ReviewTool, DragTool):
    """Nothing is in the scene until the proposal is accepted. Leaving the tool discards it."""

    def __init__(self, editor: Editor, plan: Underlay, pieces: list[Piece]) -> None:
        super().__init__(editor.canvas)
        self._plan = plan
        self._bar = ProposalBar(self.accept, self.canvas.tool_done.emit)
        editor.add_over_canvas(self._bar)
        self.begin_review(self._bar)
        self._show(pieces)

    def reset(self) -> None:
        super().reset()
        self._box: Box | None = None
        self._pointed: list[Piece] = []

    @property
    def hint(self) -> str:
        unsure = sum(piece.unsure for piece in self._pieces)
        look = f"Unsure in {counted(unsure, 'place')}, marked in amber. " if unsure else ""
        return f"{look}Click a piece, or drag a box, to change it. Enter adds the walls."

    def key_action(self, event: QKeyEvent) -> KeyAction:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            return self.accept
        return super().key_action(event)

    def right_click(self, pointer: Pointer) -> bool:
        """End only the drag, so that a stray click does not throw the review away."""
        self.cancel()
        return False

    def move(self, pointer: Pointer) -> None:
        self.drag(self.start or pointer, pointer)

    def drag(self, start: Pointer, pointer: Pointer) -> None:
        if pointer.is_drag_from(start):
            self._box = Box.around([start.point, pointer.point])
            self._pointed = proposal.pieces_in(self._pieces, self._box)
        else:
            piece = proposal.piece_near(self._pieces, pointer.point, self.to_metres(PICK_REACH))
            self._box, self._pointed = None, [piece] if piece else []

    def finish(self, start: Pointer, pointer: Pointer) -> None:
        self.drag(start, pointer)
        if kind := self._bar.kind:
            point = None if self._box else pointer.point
            self._show(proposal.turned_into(self._pieces, self._pointed, kind, point))
        else:
            self._show(proposal.toggled(self._pieces, self._pointed))

    def accept(self) -> None:
        items = proposal.items_of(self._pieces, self._plan, self._bar.checked.isChecked())
        if items and self.document.put(
            "Add found walls", with_unused_ids(self.document.committed, items)
        ):
            self.canvas.tool_done.emit()

    def _show(self, pieces: list[Piece]) -> None:
        self.reset()
        self._pieces = pieces
        kept = [piece for piece in pieces if piece.kept]
        self._solid = _path_of(piece for piece in kept if piece.kind in ("wall", "column"))
        self._doors = _path_of(piece for piece in kept if piece.kind == "door")
        self._windows = _path_of(piece for piece in kept if piece.kind == "window")
        self._dropped = _path_of(piece for piece in pieces if not piece.kept)
        self._unsure = _path_of(piece for piece in pieces if piece.unsure)
        self._bar.show_summary(proposal.summary_of(pieces), bool(kept))
        self.canvas.update()

    def is_outdated(self) -> bool:
        return self._plan not in self.document.storey_result.scene.underlays

    def paint(self, frame: Frame) -> None:
        theme = frame.theme
        # The plan steps back, so that what is proposed and what was missed are both plain to see.
        plan = polylines([self._plan.shape.box.corners])
        frame.fill(plan, faded(theme.paper, 0.35))
        frame.stroke(self._unsure, faded(theme.amber, 0.45), 13)
        frame.stroke(_path_of(self._pointed), faded(theme.accent, 0.3), 11)
        frame.stroke(self._dropped, theme.bad, 1.5, DOTTED)
        frame.stroke(self._solid, theme.accent, 3)
        frame.stroke(self._doors, theme.good, 4)
        frame.stroke(self._windows, theme.accent, 6)
        frame.stroke(self._windows, theme.paper, 3)
        if self._box:
            outline = polylines([np.append(self._box.corners, self._box.corners[0])])
            frame.fill(outline, faded(theme.accent, 0.08))
            frame.stroke(outline, theme.accent, 1, DASHED)


def _path_of(pieces: Iterable[Piece]) -> QPainterPath:
    return polylines([np.array(piece.points) for piece in pieces])
