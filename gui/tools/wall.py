"""Tracing walls by hand, and rubbing them out."""

from functools import partial

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QKeyEvent, QPolygonF

from viewfield.gui.canvas.frame import Frame, pen
from viewfield.gui.canvas.interaction import KeyAction, Pointer
from viewfield.gui.canvas.paths import polylines
from viewfield.gui.theme import faded
from viewfield.gui.tools.base import SNAP_REACH, DragTool
from viewfield.gui.tools.paths import LineTool
from viewfield.gui.tools.plan_lines import snap_to_plan
from viewfield.model import SceneError
from viewfield.model.editing.outlines import MIN_SIZE
from viewfield.model.editing.walls import erasing, tracing
from viewfield.model.geometry import Points
from viewfield.model.units import LENGTH

# What a typed length may start with, and what may follow.
_FIRST_KEYS = "0123456789."
_LATER_KEYS = _FIRST_KEYS + ",'\"/- mcftin"
# In pixels: half the side of the snap mark, and of the eraser.
_MARK_RADIUS, _ERASER_RADIUS = 7, 10


class WallTool(LineTool):
    """Draws one wall after another. It snaps to walls and to the plan, and takes typed lengths."""

    stays_active = True
    first_hint = "Click where the wall starts. Ctrl turns snapping off, and Esc leaves the tool."

    def reset(self) -> None:
        super().reset()
        self._typed = ""
        self._snap: tracing.Snap | None = None
        # Where a typed length points, and the click that the pointer has not yet left.
        self._aim: complex | None = None
        self._last_click: Pointer | None = None

    @property
    def hint(self) -> str:
        if not self.points:
            return self.first_hint
        return (
            "Click the next point, or point the way and type a length. Double-click or Enter ends. "
            "Backspace takes one back. Shift steps by 15°."
        )

    def snap(self, pointer: Pointer, origin: complex | None = None, *_: object) -> complex:
        point = super().snap(pointer, origin)
        if pointer.snapping_off or not self.canvas.snaps.vertices:
            return point
        is_on_ray = origin is not None and pointer.constrained
        if not is_on_ray and self.vertex_near(pointer.point, pointer, ()) is not None:
            self._snap = tracing.Snap(point, "corner")
            return point
        near, reach = point if is_on_ray else pointer.point, self.to_metres(SNAP_REACH)
        self._snap = tracing.snap_to_walls(self.site, near, reach) or snap_to_plan(
            self.site.scene, near, reach
        )
        if self._snap and origin is not None and is_on_ray:
            self._snap = tracing.on_ray(self._snap, origin, point)
        return self._snap.point if self._snap else point

    def _snap_next_point(self, pointer: Pointer) -> complex:
        self._snap = None
        # Snapping may have moved the last point well away from the click that made it.
        if self.points and self._last_click and not pointer.is_drag_from(self._last_click):
            return self.points[-1]
        return super()._snap_next_point(pointer)

    def press(self, pointer: Pointer) -> None:
        if self._typed:
            self._add_typed()
        else:
            super().press(pointer)
        self._last_click = pointer if self.points else None

    def move(self, pointer: Pointer) -> None:
        if self._last_click and pointer.is_drag_from(self._last_click):
            self._last_click = None
        super().move(pointer)
        if self._typed:
            self._show_typed()

    def key_action(self, event: QKeyEvent) -> KeyAction:
        key, text = event.key(), event.text()
        if self._typed:
            if key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
                return self._add_typed
            if key in (Qt.Key.Key_Backspace, Qt.Key.Key_Escape):
                return partial(self._type, self._typed[:-1] if key == Qt.Key.Key_Backspace else "")
        if self.points and text and text in (_LATER_KEYS if self._typed else _FIRST_KEYS):
            return partial(self._type, self._typed + text)
        return super().key_action(event)

    def _type(self, text: str) -> None:
        self._typed = text
        if self.canvas.pointer:
            self.move(self.canvas.pointer)

    def _typed_point(self) -> complex | None:
        """The point at the typed length towards the pointer, or None if that is no length."""
        try:
            length = self.units.parse(self._typed, LENGTH)
        except SceneError:
            return None
        towards = self.points[-1] if self._aim is None else self._aim
        return tracing.at_length(self.points[-1], towards, length) if length >= MIN_SIZE else None

    def _show_typed(self) -> None:
        self._aim, self._snap = self.next_point, None
        if (point := self._typed_point()) is not None:
            self.next_point = point
            self._preview_points([*self.points, point])
        unit = f" {self.units.symbol(LENGTH)}" if not self._typed.strip(_FIRST_KEYS) else ""
        self.reading = f"Length {self._typed}{unit} · Enter"

    def _add_typed(self) -> None:
        if (point := self._typed_point()) is None:
            self.fault = f"{self._typed} is not a length"
            return
        self.add_point(point)
        self._last_click = None
        self._type("")

    def undo(self) -> None:
        self._typed, self._last_click = "", None
        super().undo()

    def paint(self, frame: Frame) -> None:
        if self._snap and self.canvas.pointer:
            _paint_snap(frame, self._snap)
        super().paint(frame)


def _paint_snap(frame: Frame, snap: tracing.Snap) -> None:
    """Paint a square on a corner, or a diamond on a line."""
    centre = frame.viewport.to_screen(snap.point)
    tip = _MARK_RADIUS * (1 + 1j if snap.kind == "corner" else 1.3)
    corners = [tip * 1j**turn for turn in range(4)]
    mark = QPolygonF([centre + QPointF(corner.real, corner.imag) for corner in corners])
    frame.painter.setBrush(Qt.BrushStyle.NoBrush)
    for colour, width in ((frame.theme.paper, 4.5), (frame.theme.accent, 2)):
        frame.painter.setPen(pen(colour, width))
        frame.painter.drawPolygon(mark)


class EraserTool(DragTool):
    """Removes whatever part of a wall or a solid it is swept over."""

    @property
    def hint(self) -> str:
        return "Drag over walls to erase them; zoom in for finer work. Shift keeps a straight line."

    def reset(self) -> None:
        super().reset()
        self._path: list[complex] = []
        self._swept: list[Points] = []

    def drag(self, start: Pointer, pointer: Pointer) -> None:
        self._path = [*([start.point] if pointer.constrained else self._path), pointer.point]
        area = erasing.swept_area(self._path, self.to_metres(_ERASER_RADIUS))
        self._swept = erasing.outline_rings(area)
        error = self.document.preview_scene(
            erasing.erased(self.document.committed, self.site, area)
        )
        self.fault = f"Cannot erase here: {error.cause}" if error else None

    def finish(self, start: Pointer, pointer: Pointer) -> None:
        self.drag(start, pointer)
        self.document.commit_preview("Erase")
        self.cancel()

    def paint(self, frame: Frame) -> None:
        if self._swept:
            # The plan beneath still shows the wall, so the sweep is marked too.
            frame.fill(polylines(self._swept), faded(frame.theme.accent, 0.18))
        if self.canvas.pointer:
            corner = QPointF(_ERASER_RADIUS, _ERASER_RADIUS)
            centre = frame.viewport.to_screen(self.canvas.pointer.point)
            frame.painter.setPen(pen(frame.theme.accent, 1.5))
            frame.painter.setBrush(faded(frame.theme.accent, 0.15))
            frame.painter.drawRoundedRect(QRectF(centre - corner, centre + corner), 2, 2)
        super().paint(frame)
