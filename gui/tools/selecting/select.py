"""Selecting, moving and reshaping, and the probe that follows the pointer meanwhile."""

import dataclasses
from functools import partial

from PySide6.QtCore import QEvent, QRectF, Qt
from PySide6.QtGui import QKeyEvent

from viewfield.gui.canvas import overlay
from viewfield.gui.canvas.frame import Frame
from viewfield.gui.canvas.interaction import KeyAction, Pointer
from viewfield.gui.canvas.probe import paint_probe_card, paint_probe_lines
from viewfield.gui.tools.base import PICK_REACH, Tool
from viewfield.gui.tools.selecting.drags import (
    HANDLE_TEXTS,
    BoxSelectDrag,
    Drag,
    HandleDrag,
    MoveDrag,
    PushDrag,
    SlideDrag,
)
from viewfield.gui.tools.selecting.view_grips import grips_at
from viewfield.model import Camera, Target, Underlay, replace
from viewfield.model.editing import outlines, picking
from viewfield.model.editing.handles import (
    Handle,
    cable_handles,
    handles_of,
    route_handles,
)
from viewfield.model.editing.walls.stretches import has_stretch_at
from viewfield.model.evaluation.probe import Probe, probe
from viewfield.model.geometry import angle_of
from viewfield.model.scene import Obstacle, Opening, SceneItem, Switch
from viewfield.model.scene.index import nearest_by_outline
from viewfield.model.scene.items import moved, with_items

# The most targets that the probe's card keeps off.
_MAX_AVOIDED = 6
Cursor, Key = Qt.CursorShape, Qt.Key
_SIZE_CURSORS = (
    Cursor.SizeHorCursor,
    Cursor.SizeBDiagCursor,
    Cursor.SizeVerCursor,
    Cursor.SizeFDiagCursor,
)
_ARROWS: dict[int, complex] = {
    Key.Key_Left: -1,
    Key.Key_Right: 1,
    Key.Key_Up: 1j,
    Key.Key_Down: -1j,
}
_MODIFIERS: dict[int, Qt.KeyboardModifier] = {
    Key.Key_Alt: Qt.KeyboardModifier.AltModifier,
    Key.Key_Shift: Qt.KeyboardModifier.ShiftModifier,
    Key.Key_Control: Qt.KeyboardModifier.ControlModifier,
}


class SelectTool(Tool):
    """Selects, moves and reshapes. `handle` and `item` are what the pointer is over, or pressed on."""

    def reset(self) -> None:
        self.pressed: Pointer | None = None
        self.drag: Drag | None = None
        self.handle: Handle | None = None
        self.item: SceneItem | None = None
        self.vertex: Handle | None = None
        # The camera whose edge or wedge `handle` is on, if that is not one of the drawn handles.
        self._gripped: Camera | None = None
        self._probe: Probe | None = None
        self._handles: list[Handle] = []
        self._handles_state: object = None
        self.cursor = Cursor.ArrowCursor

    @property
    def busy(self) -> bool:
        return self.pressed is not None

    @property
    def hovered(self) -> SceneItem | None:
        return self.item if self.canvas.pointer and not self.drag and not self.handle else None

    @property
    def hint(self) -> str:
        if self.drag:
            return self.drag.hint
        if self.handle:
            return HANDLE_TEXTS[self.handle.role].hint
        if isinstance(self.item, Camera):
            return f"{self.item.label}: drag to move. Double-click switches it on or off."
        if isinstance(self.item, Opening):
            action = " Double-click opens or shuts it." if self.item.is_door else ""
            return f"{self.item.label}: drag to slide it along its wall.{action}"
        if isinstance(self.item, Switch):
            return f"{self.item.label}: drag to move. Its cables follow."
        if self.item:
            return f"{self.item.label}: drag to move. Double-click its outline to add a vertex."
        return "Click to select, or drag a box. Hover to see who sees what. Space pans; the wheel zooms."

    def handles(self) -> list[Handle]:
        """The handles of the selected objects that can be edited."""
        document = self.document
        plan = document.result, self.site, document.selection, document.stand_in is None
        state = plan, self.canvas.viewport, self.canvas.look.cables
        if state != self._handles_state:
            self._handles, self._handles_state = self._find_handles(), state
        return self._handles

    def _find_handles(self) -> list[Handle]:
        viewport = self.canvas.viewport
        movable = [] if self.document.stand_in else self.document.movable
        handles = handles_of(movable, self.site, viewport.pixel, viewport.box)
        if len(movable) == 1 and isinstance(
            stored := self.document.scene.items[movable[0].id], Target
        ):
            handles += route_handles(stored, viewport.pixel)
        if len(movable) == 1 and self.canvas.look.cables and isinstance(movable[0], Camera):
            handles += cable_handles(movable[0], self.document.scene, viewport.pixel)
        return handles

    def _update_hover(self, pointer: Pointer) -> None:
        def distance(handle: Handle) -> float:
            return abs(handle.point - pointer.point)

        self.handle = min(self.handles(), key=distance, default=None)
        if self.handle and distance(self.handle) > self.to_metres(
            9 if self.handle.role == "turn" else 7
        ):
            self.handle = None
        self.item = picking.item_at(self.site, pointer.point, self.to_metres(PICK_REACH))
        self._gripped = None
        if not (self.handle or self.item or pointer.constrained or self.document.stand_in):
            self._gripped, self.handle = next(grips_at(self.canvas, pointer.point), (None, None))
        if self.item is None and not self.handle:
            # An area's inside moves it only once it is selected, or no box could be dragged there.
            area = picking.surface_at(self.site, pointer.point, self.document.selection)
            self.item = area if area and area.id in self.document.selection else None
        if self.handle:
            self.cursor = _cursor_for(self.handle)
        else:
            self.cursor = Cursor.SizeAllCursor if self.item else Cursor.ArrowCursor

    def press(self, pointer: Pointer) -> None:
        self.cancel()
        self._update_hover(pointer)
        if self._gripped:
            self.document.select([self._gripped.id])
        self.pressed = pointer
        selection = self.document.selection
        self._was_selected = self.item is not None and self.item.id in selection
        if self.item and not self.handle and not self._was_selected:
            self.document.select(
                [*selection, self.item.id] if pointer.constrained else [self.item.id]
            )

    def move(self, pointer: Pointer) -> None:
        if self.pressed is None:
            self._update_hover(pointer)
            return
        if self.drag is None and pointer.is_drag_from(self.pressed):
            if self.handle:
                self.drag = HandleDrag(self, self.pressed, self.handle)
            elif isinstance(self.item, Opening) and len(self.document.movable) == 1:
                self.drag = SlideDrag(self, self.pressed, self.item)
            elif (
                isinstance(self.item, Obstacle)
                and self.document.movable == [self.item]
                and has_stretch_at(self.item, self.pressed.point)
            ):
                self.drag = PushDrag(self, self.pressed, self.item)
            elif self.item:
                self.drag = MoveDrag(self, self.pressed, self.item)
            else:
                self.drag = BoxSelectDrag(self, self.pressed)
        if self.drag:
            self.drag.move(pointer)

    def release(self, pointer: Pointer) -> None:
        if self.pressed is None:
            return
        vertex = self.handle if self.handle and self.handle.remove and not self.drag else None
        if self.drag:
            self.drag.finish()
        elif not self.handle:
            self._click(pointer)
        self.cancel()
        self.vertex = vertex
        self._update_hover(pointer)

    def _click(self, pointer: Pointer) -> None:
        selection = self.document.selection
        item = self.item or picking.surface_at(self.site, pointer.point, selection)
        if not pointer.constrained:
            # A second click on the floor lets go of it, since there may be nowhere else to click.
            on_floor = picking.item_at(self.site, pointer.point, self.to_metres(PICK_REACH)) is None
            self.document.select([] if not item or (on_floor and selection) else [item.id])
        elif item and self._was_selected:
            self.document.select(id_ for id_ in selection if id_ != item.id)
        elif item:
            self.document.select([*selection, item.id])

    def double_click(self, pointer: Pointer) -> None:
        self._update_hover(pointer)
        item = self.item
        if self.handle and self.handle.remove:
            self._delete_vertex(self.handle)
        elif isinstance(item, Camera):
            self.document.put("Switch camera", [replace(item, enabled=not item.enabled)])
        elif isinstance(item, Opening) and item.is_door:
            self._open_or_shut(item)
        elif (
            item
            and not isinstance(item, Underlay | Opening)
            and not item.shape.radius
            and nearest_by_outline([item], pointer.point, self.to_metres(PICK_REACH))
        ):
            self.document.put("Insert vertex", [outlines.with_vertex_added(item, pointer.point)[0]])
        else:
            self.press(pointer)

    def _open_or_shut(self, door: Opening) -> None:
        if self.document.scene.settings.doors_open:
            self.document.refused.emit("Every door is shown open. Switch off “Doors open” first.")
        else:
            label = "Shut door" if door.see_through else "Open door"
            self.document.put(label, [replace(door, see_through=not door.see_through)])

    def right_click(self, pointer: Pointer) -> bool:
        if self.busy:
            self.cancel()
            return False
        self._update_hover(pointer)
        if self.item and self.item.id not in self.document.selection:
            self.document.select([self.item.id])
        elif not (self.item or self.handle):
            self.document.select([])
        return True

    def cancel(self) -> None:
        drag = self.drag
        super().cancel()
        if drag:
            drag.ended()

    def key_released(self, event: QKeyEvent) -> None:
        self._follow_modifier(event)

    def _follow_modifier(self, event: QKeyEvent) -> None:
        """Alt, Shift and Ctrl change a drag at once, without waiting for the pointer to move."""
        pointer, key = self.canvas.pointer, _MODIFIERS.get(event.key())
        if self.drag and pointer and key:
            is_up = event.type() == QEvent.Type.KeyRelease
            keys = pointer.keys & ~key if is_up else pointer.keys | key
            self.canvas.pointer = dataclasses.replace(pointer, keys=keys)
            self.drag.move(self.canvas.pointer)
            self.canvas.refresh()

    def key_action(self, event: QKeyEvent) -> KeyAction:
        if self.drag and event.key() in _MODIFIERS:
            return partial(self._follow_modifier, event)
        if event.key() in _ARROWS and self.document.movable:
            large_step = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
            return partial(self._nudge, _ARROWS[event.key()] * (10 if large_step else 1))
        if event.key() in (Key.Key_Delete, Key.Key_Backspace) and (
            vertex := self._selected_vertex()
        ):
            return partial(self._delete_vertex, vertex)
        return super().key_action(event)

    def escape(self) -> None:
        if not self.busy:
            self.document.select([])
            self.document.show_instead(None)
        self.cancel()

    def _selected_vertex(self) -> Handle | None:
        """The vertex last clicked, while it is still one of the selection's."""
        chosen = self.vertex
        return chosen and next(
            (handle for handle in self.handles() if handle.remove and handle.point == chosen.point),
            None,
        )

    def _nudge(self, direction: complex) -> None:
        self.cancel()
        fine = self.canvas.viewport.round_length(1, self.units)
        step = self.canvas.grid_step if self.canvas.snaps.grid else fine
        self.document.put(
            "Nudge", [moved(item, direction * step) for item in self.document.movable]
        )

    def _delete_vertex(self, handle: Handle) -> None:
        body = self.document.movable[0]
        smaller = handle.remove() if handle.remove else None
        if smaller is None:
            self.document.refused.emit(f"{body.label} needs all the vertices that it has left.")
        elif handle.on_route:
            self.document.attempt("Delete vertex", with_items(self.document.committed, [smaller]))
        else:
            self.document.put("Delete vertex", [smaller])

    def paint_on_plan(self, frame: Frame) -> None:
        # The probe's lines go under the labels, and its card, in `paint`, over them.
        self._probe = self._probe_in(frame)
        if self._probe:
            paint_probe_lines(frame, self._probe)

    def paint(self, frame: Frame) -> None:
        if self.drag:
            self.drag.paint(frame)
        if not self.drag or self.drag.shows_handles:
            handles = self.handles() + (
                [self.handle] if self.handle and self._gripped and not self.drag else []
            )
            overlay.paint_handles(frame, handles, self._selected_vertex() or self.handle)
        if self._probe:
            paint_probe_card(frame, self._probe, self.canvas.floating_bars(), self._handled_rects())
        super().paint(frame)

    def handle_rects(self) -> list[QRectF]:
        spots = (self.canvas.viewport.to_screen(handle.point) for handle in self.handles())
        return [QRectF(spot.x() - 9, spot.y() - 9, 18, 18) for spot in spots]

    def _handled_rects(self) -> list[QRectF]:
        """What the probe's card should leave in view: the handles, the selected cameras and the targets."""
        viewport = self.canvas.viewport
        items = [
            *self.document.shown,
            *self.document.visible.site.targets.near(viewport.box)[:_MAX_AVOIDED],
        ]
        boxes = (item.box for item in items if isinstance(item, Camera | Target))
        return self.handle_rects() + [viewport.to_rect(b.grown(12 * viewport.pixel)) for b in boxes]

    def _probe_in(self, frame: Frame) -> Probe | None:
        pointer = self.canvas.pointer
        wanted = self.canvas.probing and not self.busy and not self.handle
        if not (pointer and wanted) or isinstance(self.item, Camera | Switch):
            return None
        reach = self.to_metres(PICK_REACH if isinstance(self.item, Target) else 3)
        found = probe(frame.result, frame.viewport.to_scene(pointer.spot), reach)
        return found if found and (found.place or found.lines) else None


def _cursor_for(handle: Handle) -> Qt.CursorShape:
    if handle.role == "turn":
        return Cursor.PointingHandCursor
    if handle.role in ("vertex", "insert"):
        return Cursor.CrossCursor
    return _SIZE_CURSORS[round(angle_of(handle.way) / 45) % 4]
