"""The Select tool's drags: moving objects, pulling a handle, and selecting by a box."""

from dataclasses import replace
from typing import NamedTuple

from PySide6.QtCore import QRectF

from viewfield.gui.canvas.frame import Frame, pen
from viewfield.gui.canvas.interaction import Pointer
from viewfield.gui.canvas.overlay import paint_handles, paint_highlight, paint_outline
from viewfield.gui.theme import faded
from viewfield.gui.tools.base import WALL_REACH, Tool
from viewfield.gui.tools.readings import item_reading
from viewfield.model import Camera
from viewfield.model.editing import joints, openings, outlines, picking, snapping
from viewfield.model.editing.handles import Handle
from viewfield.model.editing.items import anchor_of, moved
from viewfield.model.geometry import Box
from viewfield.model.scene import Body, Obstacle, Opening, SceneItem


class HandleText(NamedTuple):
    undo_label: str
    hint: str


HANDLE_TEXTS = {
    "turn": HandleText("Rotate", "Drag to rotate. Shift steps by 15°."),
    "facing": HandleText(
        "Turn facing", "Drag the way that people face. A camera must stand in the shaded sector."
    ),
    "range": HandleText("Change range", "Drag to lengthen or shorten the field of view."),
    "angle": HandleText("Change angle", "Drag to widen or narrow the field of view."),
    "tilt": HandleText("Tilt", "Drag to tilt the camera up or down."),
    "size": HandleText("Resize", "Drag to resize. Shift keeps the proportions."),
    "vertex": HandleText("Move vertex", "Drag to move the vertex. Double-click deletes it."),
    "insert": HandleText("Insert vertex", "Drag to insert a vertex."),
}


class Drag:
    hint = ""
    # Whether all the selection's handles are drawn meanwhile.
    shows_handles = True

    def __init__(self, tool: Tool, start: Pointer) -> None:
        self.tool, self.document, self.start = tool, tool.document, start

    def move(self, pointer: Pointer) -> None: ...

    def finish(self) -> None: ...

    def paint(self, frame: Frame) -> None: ...

    def _commit(self, label: str, remark: str = "") -> None:
        """Make the drag an undo step, and tell of what it has left behind."""
        document, before = self.document, self.document.before_gesture
        was = document.committed
        document.commit_preview(label)
        if before and document.committed is not was:
            sites = (result.on(document.storey).site for result in (before, document.result))
            if words := f"{remark} {joints.left_behind(*sites)}".strip():
                document.announced.emit(words)


class MoveDrag(Drag):
    hint = "Shift keeps to an axis. Ctrl turns snapping off. Esc cancels."
    shows_handles = False

    def __init__(self, tool: Tool, start: Pointer, grabbed: SceneItem) -> None:
        super().__init__(tool, start)
        self.items = self.document.movable
        self.anchor = self.last = anchor_of(grabbed, start.point)
        self.only_cameras = all(isinstance(item, Camera) for item in self.items)

    def move(self, pointer: Pointer) -> None:
        tool, point = self.tool, self.anchor + pointer.point - self.start.point
        if pointer.constrained:
            point = snapping.snap_to_angle(self.anchor, tool.snap_to_grid(point, pointer), 90)
        elif self.only_cameras:
            point = tool.snap_to_wall(point, self.last, pointer)
        else:
            point = tool.snap(replace(pointer, point=point), skip=self.document.selection)
        self.last = point
        tool.preview(moved(item, point - self.anchor) for item in self.items)

    def finish(self) -> None:
        self._commit("Move")


class SlideDrag(MoveDrag):
    """Moves one door or window, and keeps it in a wall."""

    hint = "It slides along its wall, or into another. Ctrl frees it. Esc cancels."

    def __init__(self, tool: Tool, start: Pointer, opening: Opening) -> None:
        super().__init__(tool, start, opening)
        self.opening = opening
        self.wall: Obstacle | None = None

    def move(self, pointer: Pointer) -> None:
        if pointer.snapping_off:
            super().move(pointer)
            return
        tool = self.tool
        centre = tool.snap_to_grid(self.opening.point + pointer.point - self.start.point, pointer)
        reach = tool.to_metres(WALL_REACH)
        slid = openings.slid(self.opening, tool.site.obstacles, centre, reach)
        self.wall = openings.wall_left_behind(
            self.opening, slid, tool.site, self.document.committed
        )
        tool.preview([slid, self.wall] if self.wall else [slid])

    def finish(self) -> None:
        remark = f"The gap that {self.opening.label} left is now wall."
        self._commit("Move", remark if self.wall else "")


class HandleDrag(Drag):
    def __init__(self, tool: Tool, start: Pointer, handle: Handle) -> None:
        super().__init__(tool, start)
        self.handle, self.point = handle, handle.point
        self.shows_handles = handle.role not in ("vertex", "insert")
        self.label, self.hint = HANDLE_TEXTS[handle.role]
        self.edited: list[SceneItem] = []
        is_corner = handle.role == "vertex" and not handle.on_route
        item = self.document.movable[0]
        self.joined = joints.corners_joined(tool.site, item, handle.point) if is_corner else []
        if self.joined:
            self.hint = "The walls that meet here move together. Ctrl parts them. Esc cancels."

    def move(self, pointer: Pointer) -> None:
        tool, handle = self.tool, self.handle
        point = handle.point + pointer.point - self.start.point
        joined = [] if pointer.snapping_off else self.joined
        if handle.role in ("vertex", "insert", "size"):
            skip = [*self.document.selection, *(wall.id for wall, _ in joined)]
            origin = None if handle.role == "size" else handle.point
            point = tool.snap(replace(pointer, point=point), origin, skip)
        self.point, self.edited = point, list(handle.drag(point, pointer.constrained))
        self.edited += [outlines.with_vertex_at(wall, vertex, point) for wall, vertex in joined]
        tool.preview(self.edited)
        single = len(self.edited) == 1 and handle.role not in ("vertex", "insert", "facing")
        tool.reading = item_reading(self.edited[0], tool.units) if single else ""

    def finish(self) -> None:
        if self.tool.fault:
            self.document.refused.emit(f"{self.label}: nothing was changed. {self.tool.fault}.")
        else:
            self._commit(self.label)

    def paint(self, frame: Frame) -> None:
        for item in self.edited if self.tool.fault else ():
            if isinstance(item, Body):
                paint_outline(frame, item, frame.theme.bad)
            else:
                paint_highlight(frame, item, frame.theme.bad)
        if not self.shows_handles:
            held = replace(self.handle, role="vertex", point=self.point)
            paint_handles(frame, [held], held)


class BoxSelectDrag(Drag):
    hint = "Whatever lies wholly inside is selected. Shift adds to the selection."

    def __init__(self, tool: Tool, start: Pointer) -> None:
        super().__init__(tool, start)
        self.box = Box.about(start.point, 0)

    def move(self, pointer: Pointer) -> None:
        self.box = Box.around([self.start.point, pointer.point])

    def finish(self) -> None:
        already_selected = self.document.selection if self.start.constrained else ()
        enclosed = picking.items_within(self.tool.site, self.box)
        self.document.select([*already_selected, *(item.id for item in enclosed)])

    def paint(self, frame: Frame) -> None:
        frame.painter.setPen(pen(frame.theme.accent))
        frame.painter.setBrush(faded(frame.theme.accent, 0.1))
        frame.painter.drawRect(QRectF(frame.viewport.to_rect(self.box)))
