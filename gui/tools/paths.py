"""Tools that collect points one click at a time."""

from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent

from viewfield.gui.canvas.frame import Frame
from viewfield.gui.canvas.interaction import KeyAction, Pointer
from viewfield.gui.canvas.overlay import paint_draft_line
from viewfield.gui.canvas.widget import Canvas
from viewfield.gui.tools.base import SNAP_REACH, Tool
from viewfield.gui.tools.readings import item_reading, span_reading
from viewfield.gui.tools.shapes import ItemFactory
from viewfield.model.editing import new_items, outlines, picking
from viewfield.model.scene import SceneItem

# The pointer means the last point while it is this near, and a press that moves this far adds two.
_SAME_POINT_PIXELS, _DRAG_PIXELS = 3, 12


class PathTool(Tool):
    """Collects `points` click by click, while `next_point` follows the pointer.

    A drag gives a point at each end. `label` names the undo step.
    """

    label = ""
    closed = False
    first_hint = "Click the first point."

    def reset(self) -> None:
        self.points: list[complex] = []
        self.next_point: complex | None = None
        self._pressed: Pointer | None = None

    def build_item(self, points: list[complex]) -> SceneItem | None:
        """What these points make, or None while they are too few."""
        raise NotImplementedError

    @property
    def busy(self) -> bool:
        return bool(self.points)

    @property
    def has_open_outline(self) -> bool:
        return self.busy

    @property
    def hint(self) -> str:
        if not self.points:
            return self.first_hint
        return (
            "Click the next point; double-click or Enter ends, and the first point closes. "
            "Backspace takes one back. Shift steps by 15°."
        )

    def _snap_next_point(self, pointer: Pointer) -> complex:
        if len(self.points) > 2 and abs(pointer.point - self.points[0]) <= self.to_metres(
            SNAP_REACH
        ):
            return self.points[0]
        if self.points and abs(pointer.point - self.points[-1]) <= self.to_metres(
            _SAME_POINT_PIXELS
        ):
            return self.points[-1]
        return self.snap(pointer, self.points[-1] if self.points else None)

    def _preview_points(self, points: list[complex]) -> None:
        item = self.build_item(self._without_repeats(points))
        self.preview([item] if item else [])
        if self.fault:
            self.document.drop_preview()

    def _without_repeats(self, points: list[complex]) -> list[complex]:
        distinct = [
            point for point, before in zip(points, [None, *points], strict=False) if point != before
        ]
        repeats = self.closed and len(distinct) > 1 and distinct[0] == distinct[-1]
        return distinct[:-1] if repeats else distinct

    def move(self, pointer: Pointer) -> None:
        self.next_point = self._snap_next_point(pointer)
        if self.points:
            self._preview_points([*self.points, self.next_point])
            self.reading = span_reading(self.points[-1], self.next_point, self.units)

    def press(self, pointer: Pointer) -> None:
        self._pressed = pointer
        self.add_point(self._snap_next_point(pointer))

    def release(self, pointer: Pointer) -> None:
        if self.points and self._is_drag(pointer):
            self.add_point(self._snap_next_point(pointer))
        self._pressed = None

    def _is_drag(self, pointer: Pointer) -> bool:
        start = self._pressed
        return start is not None and abs(pointer.point - start.point) > self.to_metres(_DRAG_PIXELS)

    def add_point(self, point: complex) -> None:
        if len(self.points) > 2 and point == self.points[0]:
            self.finish([*self.points, point])
        elif point not in self.points[-1:]:
            self.points.append(point)

    def double_click(self, pointer: Pointer) -> None:
        if self.points and self._snap_next_point(pointer) == self.points[-1]:
            self.finish(self.points)
        else:
            self.press(pointer)

    def right_click(self, pointer: Pointer) -> bool:
        if self.build_item(self._without_repeats(self.points)):
            self.finish(self.points)
        else:
            self.escape()
        return False

    def key_action(self, event: QKeyEvent) -> KeyAction:
        if self.points and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            return lambda: self.finish(self.points)
        if self.points and event.key() in (Qt.Key.Key_Backspace, Qt.Key.Key_Delete):
            return self.undo
        return super().key_action(event)

    def abandon(self) -> None:
        if self.points:
            self.document.keep_abandoned(partial(self._resume, dict(vars(self))))
        self.cancel()

    def _resume(self, state: dict[str, Any]) -> None:
        """Take up an abandoned outline again, on Undo."""
        self.canvas.use(self)
        vars(self).update(state, _pressed=None)
        self._preview_points(self.points)
        self.canvas.refresh()

    def undo(self) -> None:
        self.points.pop()
        self._preview_points(self.points)
        if not self.points:
            self.cancel()

    def finish(self, points: list[complex]) -> None:
        """Add the object. An invalid outline stays on the canvas, to be corrected."""
        self._preview_points(points)
        item = self.build_item(self._without_repeats(points))
        if item is None:
            self.fault = "More points are needed"
        elif not self.fault:
            self.add(self.label or f"Add {item.kind}", item)

    def paint(self, frame: Frame) -> None:
        points = [
            *self.points,
            *([self.next_point] if self.canvas.pointer and self.next_point is not None else []),
        ]
        ring = points + points[:1] if self.closed and len(points) > 2 else points
        paint_draft_line(frame, ring, frame.theme.bad if self.fault else frame.theme.accent)
        super().paint(frame)


class OutlineTool(PathTool):
    def __init__(self, canvas: Canvas, make: ItemFactory) -> None:
        super().__init__(canvas)
        self.make = make


class PolygonTool(OutlineTool):
    closed = True
    first_hint = "Click the first corner."

    def build_item(self, points: list[complex]) -> SceneItem | None:
        drawn = new_items.path(points, solid=True)
        return drawn and self.make(self.document.committed, drawn)


class PolygonOrRectangleTool(PolygonTool):
    """Clicks draw a polygon. A drag from the first point draws a rectangle."""

    first_hint = "Click its corners one by one, or drag a rectangle. Shift makes a square."

    def _rectangle(self, pointer: Pointer) -> SceneItem | None:
        if not (self._pressed and len(self.points) == 1 and self._is_drag(pointer)):
            return None
        drawn = new_items.rectangle(self.points[0], self.snap(pointer), pointer.constrained)
        return drawn and self.make(self.document.committed, drawn)

    @property
    def has_open_outline(self) -> bool:
        return self.busy and not (self._pressed and len(self.points) == 1)

    def move(self, pointer: Pointer) -> None:
        if rectangle := self._rectangle(pointer):
            self.next_point = None
            self.preview([rectangle])
            self.reading = item_reading(rectangle, self.units)
        else:
            super().move(pointer)

    def release(self, pointer: Pointer) -> None:
        if rectangle := self._rectangle(pointer):
            self.add(f"Add {rectangle.kind}", rectangle)
        else:
            super().release(pointer)

    def abandon(self) -> None:
        if self.has_open_outline:
            super().abandon()
        else:
            self.cancel()


class LineTool(OutlineTool):
    first_hint = "Click where it starts."

    def build_item(self, points: list[complex]) -> SceneItem | None:
        drawn = new_items.path(points, solid=False)
        return drawn and self.make(self.document.committed, drawn)


class RotatedRectangleTool(OutlineTool):
    @property
    def hint(self) -> str:
        steps = (
            "Click or drag along one side.",
            "Click the side's other end.",
            "Click to set the depth.",
        )
        return steps[len(self.points)]

    def build_item(self, points: list[complex]) -> SceneItem | None:
        drawn = new_items.rotated_rectangle(*points) if len(points) == 3 else None
        return drawn and self.make(self.document.committed, drawn)

    def add_point(self, point: complex) -> None:
        if len(self.points) == 2:
            self.finish([*self.points, point])
        else:
            super().add_point(point)


class HoleTool(PathTool):
    label = "Cut hole"
    closed = True
    first_hint = "Click the hole's first corner, inside a solid obstacle or an area."

    def add_point(self, point: complex) -> None:
        inside = self.points or picking.solid_or_area_at(self.site, point)
        self.fault = None if inside else "Start inside a solid obstacle or an area"
        if inside:
            super().add_point(point)

    def build_item(self, points: list[complex]) -> SceneItem | None:
        body = picking.solid_or_area_at(self.site, points[0]) if len(points) > 2 else None
        return body and outlines.with_hole(body, points)
