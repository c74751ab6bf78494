"""What the canvas needs of a tool, and the pointer events that it hands to one."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QKeyEvent

from viewfield.gui.canvas.frame import Frame
from viewfield.model.scene import SceneItem

# How many pixels the pointer must travel before a press becomes a drag.
_DRAG_START = 4
KeyAction = Callable[[], object] | None


@dataclass(frozen=True)
class Pointer:
    """The pointer's position: `point` in the scene, in metres, and `spot` on the canvas, in pixels."""

    point: complex
    spot: QPointF
    keys: Qt.KeyboardModifier

    @property
    def constrained(self) -> bool:
        """Whether Shift is held."""
        return bool(self.keys & Qt.KeyboardModifier.ShiftModifier)

    @property
    def snapping_off(self) -> bool:
        """Whether Ctrl is held."""
        return bool(self.keys & Qt.KeyboardModifier.ControlModifier)

    @property
    def copying(self) -> bool:
        """Whether Alt is held."""
        return bool(self.keys & Qt.KeyboardModifier.AltModifier)

    def is_drag_from(self, start: "Pointer") -> bool:
        return (self.spot - start.spot).manhattanLength() >= _DRAG_START


@dataclass
class Snaps:
    """What the pointer snaps to."""

    grid: bool = False
    vertices: bool = True
    guides: bool = True


class CanvasTool(Protocol):
    """The tool in use, as the canvas sees it. The default of each method is to do nothing."""

    cursor: Qt.CursorShape = Qt.CursorShape.CrossCursor

    @property
    def hint(self) -> str:
        """What the status bar says that the tool expects."""
        return ""

    @property
    def busy(self) -> bool:
        """Whether a gesture is under way."""
        return False

    @property
    def has_open_outline(self) -> bool:
        """Whether an outline is unfinished. Unlike a drag, it outlasts the mouse button."""
        return False

    @property
    def hides_selection(self) -> bool:
        """Whether the selection's marks would get in the way of what the tool shows."""
        return False

    @property
    def hovered(self) -> SceneItem | None:
        """The object that a click would select."""
        return None

    def press(self, pointer: Pointer) -> None:
        return

    def move(self, pointer: Pointer) -> None:
        return

    def release(self, pointer: Pointer) -> None:
        return

    def double_click(self, pointer: Pointer) -> None:
        self.press(pointer)

    def right_click(self, pointer: Pointer) -> bool:
        """Handle a right click, and return whether to open the context menu."""
        return False

    def key_action(self, event: QKeyEvent) -> KeyAction:
        """What a key would do, or None to leave it to the menus."""
        return None

    def key_released(self, event: QKeyEvent) -> None:
        return

    def paint_on_plan(self, frame: Frame) -> None:
        """Paint what belongs with the plan, beneath its labels and legend."""
        return

    def paint(self, frame: Frame) -> None:
        return

    def handle_rects(self) -> list[QRectF]:
        """Where it shows handles, in pixels. Labels keep off them."""
        return []

    def abandon(self) -> None:
        """End the gesture before it is finished, keeping any work in it for Undo."""
        return

    def undo(self) -> None:
        """Take back the last part of the gesture in progress."""
        return


class NoTool(CanvasTool):
    """Ignores the pointer until a tool is chosen."""
