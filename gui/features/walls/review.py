"""The tool that shows proposed walls over their plan, and drops, restores and accepts them."""

from collections.abc import Iterable
from functools import partial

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
from viewfield.gui.workspace.tasks import Task
from viewfield.model.geometry import Box
from viewfield.model.importing.walls import proposal
from viewfield.model.importing.walls.proposal import Key, Piece, Tracing
from viewfield.model.scene.items import with_unused_ids

_LEFT_OUT = "Columns are not found. Draw any that would block a view with the Obstacle tool."


class ReviewTool(DragTool):
    """Nothing is in the scene until the proposal is accepted. Leaving the tool discards it."""

    cursor = Qt.CursorShape.ArrowCursor

    def __init__(self, editor: Editor, tracing: Tracing, pieces: list[Piece]) -> None:
        super().__init__(editor.canvas)
        self._tracing, self._pieces = tracing, pieces
        self._dropped: set[Key] = set()
        self._bar = ProposalBar(self.accept, self.canvas.tool_done.emit)
        self._task = Task(self._bar)
        self._bar.amount.valueChanged.connect(self._choose_amount)
        editor.add_over_canvas(self._bar)
        self.document.select([])
        self.canvas.tool_changed.connect(self._close_if_left)
        self.document.changed.connect(self._leave_if_outdated)
        self._show(pieces)

    def reset(self) -> None:
        super().reset()
        self._box: Box | None = None
        self._pointed: list[Piece] = []

    @property
    def hint(self) -> str:
        return "Click a wall or a door, or drag a box, to drop or restore it. Enter adds the rest."

    def key_action(self, event: QKeyEvent) -> KeyAction:
        slider = self._bar.amount
        actions: dict[int, KeyAction] = {
            Qt.Key.Key_Return: self.accept,
            Qt.Key.Key_Enter: self.accept,
            Qt.Key.Key_Left: partial(slider.setValue, slider.value() - 1),
            Qt.Key.Key_Right: partial(slider.setValue, slider.value() + 1),
        }
        return actions.get(event.key()) or super().key_action(event)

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
        self._dropped = proposal.toggled(self._dropped, self._pointed)
        self._show(self._pieces)

    def accept(self) -> None:
        items = proposal.items_of(self._kept, self._tracing.underlay)
        if items and self.document.put(
            "Add found walls", with_unused_ids(self.document.committed, items)
        ):
            self.canvas.tool_done.emit()
            self.document.announced.emit(_LEFT_OUT)

    def _choose_amount(self, amount: int) -> None:
        self._task.start(lambda _: self._tracing.pieces(amount), self._show)

    def _show(self, pieces: list[Piece]) -> None:
        self.reset()
        self._pieces = pieces
        self._kept = [piece for piece in pieces if not piece.is_dropped(self._dropped)]
        self._wall_path = _path_of(piece for piece in self._kept if not piece.is_door)
        self._door_path = _path_of(piece for piece in self._kept if piece.is_door)
        self._dropped_path = _path_of(piece for piece in pieces if piece.is_dropped(self._dropped))
        self._bar.show_summary(proposal.summary_of(self._kept), bool(self._kept))
        self.canvas.update()

    def _leave_if_outdated(self) -> None:
        if self._tracing.underlay not in self.document.storey_result.scene.underlays:
            self.canvas.tool_done.emit()

    def _close_if_left(self) -> None:
        if self.canvas.tool is not self:
            self.canvas.tool_changed.disconnect(self._close_if_left)
            self.document.changed.disconnect(self._leave_if_outdated)
            self._task.cancel()
            self._bar.hide()
            self._bar.deleteLater()

    def paint(self, frame: Frame) -> None:
        theme = frame.theme
        # The plan steps back, so that what is proposed and what was missed are both plain to see.
        plan = polylines([self._tracing.underlay.shape.box.corners])
        frame.fill(plan, faded(theme.paper, 0.35))
        frame.stroke(_path_of(self._pointed), faded(theme.accent, 0.3), 11)
        frame.stroke(self._dropped_path, theme.bad, 1.5, DOTTED)
        frame.stroke(self._door_path, theme.hatch, 4)
        frame.stroke(self._wall_path, theme.accent, 3)
        if self._box:
            outline = polylines([np.append(self._box.corners, self._box.corners[0])])
            frame.fill(outline, faded(theme.accent, 0.08))
            frame.stroke(outline, theme.accent, 1, DASHED)


def _path_of(pieces: Iterable[Piece]) -> QPainterPath:
    return polylines([np.array(piece.points) for piece in pieces])
