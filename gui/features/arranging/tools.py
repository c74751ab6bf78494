"""The tools of Aim at and Space along, which show their result before it is made."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent

from viewfield.gui.canvas.frame import DASHED, Frame
from viewfield.gui.canvas.interaction import KeyAction, Pointer
from viewfield.gui.canvas.overlay import paint_outline
from viewfield.gui.canvas.paths import polylines
from viewfield.gui.canvas.widget import Canvas
from viewfield.gui.tools.base import PICK_REACH, WALL_REACH, Tool
from viewfield.model import Camera, Target
from viewfield.model.editing.cameras import pointing, spacing
from viewfield.model.editing.picking import pickable
from viewfield.model.scene import Body

Key = Qt.Key
_COUNT_KEYS: dict[int, int] = {
    **dict.fromkeys((Key.Key_Up, Key.Key_Plus, Key.Key_Equal), 1),
    **dict.fromkeys((Key.Key_Down, Key.Key_Minus), -1),
}
# On the screen, the range of the cameras in a scene that has none yet.
_NEW_RANGE_PIXELS = 220


class HoverTool(Tool):
    """Previews with no button held, so Esc leaves it at once."""

    @property
    def busy(self) -> bool:
        return self.document.before_gesture is not None

    def leave(self) -> None:
        """The pointer has left the plan, perhaps for a panel, which must show the true scene."""
        self.cancel()

    def escape(self) -> None:
        self.cancel()
        self.canvas.tool_done.emit()


class AimTool(HoverTool):
    hint = "Click a place or an object to aim at. Ctrl ignores objects. Esc cancels."

    def reset(self) -> None:
        self._subject: Body | complex = 0j

    def move(self, pointer: Pointer) -> None:
        site, subject = self.site, pointer.point
        self._subject = (
            subject
            if pointer.snapping_off
            else pointing.subject_at(site, subject, self.to_metres(PICK_REACH))
        )
        chosen = [item for item in pickable(self.document.selected) if isinstance(item, Camera)]
        aimed = [pointing.aimed_at(camera, self._subject, site) for camera in chosen]
        self.preview(aimed)
        short = [camera for camera in aimed if pointing.falls_short(camera, self._subject)]
        self.reading = (
            f"Aim at {self._subject.label}" if isinstance(self._subject, Body) else "Aim here"
        )
        if short:
            who = f"{len(short)} cameras" if short[1:] else short[0].label
            self.reading += f" · beyond the range of {who}"

    def press(self, pointer: Pointer) -> None:
        self.move(pointer)
        self.document.commit_preview("Aim")
        self.escape()

    def paint(self, frame: Frame) -> None:
        if isinstance(self._subject, Body):
            paint_outline(frame, self._subject, frame.theme.accent)
        super().paint(frame)


class SpacingTool(HoverTool):
    """Previews a `row` on whatever is pointed at. Once `chosen`, it is adjusted and then added.

    `changed` is called whenever there is something new to show about the row.
    """

    def __init__(self, canvas: Canvas, changed: Callable[[], None]) -> None:
        self._changed = changed
        # The fields of a row that outlast the choice of its body.
        self.options: dict[str, Any] = {"count": 4, "one_edge": False, "along": False}
        super().__init__(canvas)

    def reset(self) -> None:
        self.row: spacing.Row | None = None
        self.laid: spacing.Laid | None = None
        self.chosen = self._dragging = False
        self._changed()

    @property
    def hint(self) -> str:
        if not (self.row and self.chosen):
            return "Click a wall, a fence or a target. Up and Down change the number. Esc cancels."
        place = (
            "Drag to size and turn the circle" if self.is_circle else "Click the side they go on"
        )
        return f"{place}. Up and Down change the number. Enter adds them. Esc cancels."

    @property
    def is_circle(self) -> bool:
        return self.row is not None and isinstance(self.row.body, Target)

    def start_from_selection(self) -> None:
        for body in self.document.editable:
            if isinstance(body, Body) and spacing.can_carry(body):
                self.chosen = True
                self._show(spacing.Row(body, spacing.usual_side(self.site, body)))
                return

    def set(self, **options: Any) -> None:
        self.options |= options
        self.options["count"] = min(max(self.options["count"], 1), spacing.MAX_COUNT)
        if self.row:
            self._show(self.row)
        self._changed()
        self.canvas.refresh()

    def add_to_count(self, step: int) -> None:
        self.set(count=self.options["count"] + step)

    def _show(self, row: spacing.Row) -> None:
        scene, self.row = self.document.committed, replace(row, **self.options)
        reach = self.to_metres(_NEW_RANGE_PIXELS)
        heads = spacing.heads_to_repeat(scene, self.document.selected, reach)
        self.laid = spacing.laid(self.row, heads, scene, self.site)
        self.preview(self.laid.cameras)
        self._changed()

    def _carrier(self, pointer: Pointer) -> Body | None:
        return spacing.carrier_at(self.site, pointer.point, self.to_metres(WALL_REACH))

    def move(self, pointer: Pointer) -> None:
        if self.row and self._dragging:
            self._show(spacing.Row(self.row.body, pointer.point, through=True))
        elif not self.chosen and (body := self._carrier(pointer)):
            self._show(spacing.Row(body, pointer.point))
        else:
            self.leave()

    def leave(self) -> None:
        if not self.chosen:
            self.cancel()

    def press(self, pointer: Pointer) -> None:
        body = self._carrier(pointer)
        if self.row and self.chosen and (body is None or body.id == self.row.body.id):
            self._dragging = True
            self.move(pointer)
        elif body:
            self.chosen = True
            self._show(spacing.Row(body, pointer.point))

    def release(self, pointer: Pointer) -> None:
        self._dragging = False

    def double_click(self, pointer: Pointer) -> None:
        self.finish()

    def finish(self) -> None:
        if self.laid:
            self.add("Space cameras along", *self.laid.cameras)

    def key_action(self, event: QKeyEvent) -> KeyAction:
        if event.key() in (Key.Key_Return, Key.Key_Enter):
            return self.finish
        # With Ctrl, + and − zoom.
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            return super().key_action(event)
        if event.key() in _COUNT_KEYS:
            return partial(self.add_to_count, _COUNT_KEYS[event.key()])
        return super().key_action(event)

    def paint_on_plan(self, frame: Frame) -> None:
        if self.laid:
            frame.stroke(polylines([self.laid.course]), frame.theme.accent, 2, DASHED)
