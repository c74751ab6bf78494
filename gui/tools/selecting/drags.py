"""The Select tool's drags: moving objects, pulling a handle, and selecting by a box."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, cached_property, partial
from typing import NamedTuple, cast

from PySide6.QtCore import QPointF, QRectF

from viewfield.gui.canvas.frame import Frame, pen
from viewfield.gui.canvas.interaction import Pointer
from viewfield.gui.canvas.overlay import paint_handles, paint_highlight, paint_outline
from viewfield.gui.canvas.paths import polylines
from viewfield.gui.theme import faded
from viewfield.gui.tools.base import WALL_REACH, Tool
from viewfield.gui.tools.readings import item_reading
from viewfield.model import Camera
from viewfield.model.editing import outlines, picking, snapping
from viewfield.model.editing.arranging import copying, guides
from viewfield.model.editing.arranging.aligning import box_round
from viewfield.model.editing.handles import Handle
from viewfield.model.editing.walls import joints, openings
from viewfield.model.editing.walls.pushing import Push
from viewfield.model.geometry import Box, Points
from viewfield.model.scene import Body, Obstacle, Opening, SceneItem
from viewfield.model.scene.items import anchor_of, moved, moved_with_cable

# In pixels. It is less than the reach of a wall or a vertex, which come first.
_GUIDE_REACH = 5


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

    def ended(self) -> None:
        """Called last, whether the drag was finished or cancelled."""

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
    """Moves the selection, or copies of it for as long as Alt is held. `lines` are its guides."""

    hint = "Alt copies. Shift keeps to an axis. Ctrl turns snapping off. Esc cancels."
    shows_handles = False

    def __init__(self, tool: Tool, start: Pointer, grabbed: SceneItem) -> None:
        super().__init__(tool, start)
        self.items, self.selection = self.document.movable, self.document.selection
        self.anchor = self.last = anchor_of(grabbed, start.point)
        self.only_cameras = all(isinstance(item, Camera) for item in self.items)
        self.copying = False
        self.lines: list[Points] = []
        self._guides: dict[bool, guides.Guides] = {}

    @cached_property
    def copies(self) -> list[SceneItem]:
        """They lie on their originals."""
        scene, ids = self.document.committed, [item.id for item in self.items]
        return copying.copies_of_part(copying.copied_part(scene, self.tool.site, ids), scene)

    @property
    def guides(self) -> guides.Guides:
        if self.copying not in self._guides:
            site, ids = self.tool.site, [item.id for item in self.items]
            # A copy lines up with its original too.
            moving = set() if self.copying else set(copying.with_attached(site, ids))
            others = (item for item in site.scene.items.values() if item.id not in moving)
            box = Box.about(self.anchor, 0) if self.only_cameras else box_round(self.items)
            self._guides[self.copying] = guides.Guides(others, box)
        return self._guides[self.copying]

    def move(self, pointer: Pointer) -> None:
        self.copying = pointer.copying
        offset = self._offset(pointer)
        if self.copying:
            self._show([moved_with_cable(copy, offset) for copy in self.copies])
        else:
            self._show([moved(item, offset) for item in self.items])

    def _offset(self, pointer: Pointer) -> complex:
        """How far the selection goes. It also finds the guides to draw."""
        guided = self.items and self.tool.canvas.snaps.guides and not pointer.snapping_off
        self.last = self._place(pointer, self._pull if guided else lambda _: 0j)
        offset = self.last - self.anchor
        self.lines = self.guides.lines(offset, self.tool.canvas.viewport.box) if guided else []
        return offset

    def _place(self, pointer: Pointer, pull: Callable[[complex], complex]) -> complex:
        """Where the anchor goes. An axis, a wall and a vertex each come before a guide's `pull`."""
        tool, point = self.tool, self.anchor + pointer.point - self.start.point
        if pointer.constrained:
            point = snapping.snap_to_angle(self.anchor, tool.snap_to_grid(point, pointer), 90)
            return point + guides.along_axis(point - self.anchor, pull(point))
        if self.only_cameras:
            point = tool.snap_to_wall(point, self.last, pointer)
            return point + guides.along_wall(tool.site, point, pull(point))
        vertex = tool.vertex_near(point, pointer, () if self.copying else self.selection)
        point = tool.snap_to_grid(point, pointer)
        return point + pull(point) if vertex is None else vertex

    def _pull(self, point: complex) -> complex:
        canvas, reach = self.tool.canvas, self.tool.to_metres(_GUIDE_REACH)
        # Someone who has asked for the grid wants to stay on it.
        if canvas.snaps.grid:
            return 0j
        return self.guides.pull(point - self.anchor, canvas.viewport.box, reach)

    def _show(self, items: list[SceneItem]) -> None:
        if not self.copying:
            self.document.select(self.selection)
        self.tool.preview(items)
        if self.copying and not self.tool.fault:
            self.document.select(item.id for item in items)

    def finish(self) -> None:
        # A copy that lay on its original would never be noticed.
        if not (self.copying and self.last == self.anchor):
            self._commit("Copy" if self.copying else "Move")

    def ended(self) -> None:
        if self.copying and not self.document.selection:
            self.document.select(self.selection)

    def paint(self, frame: Frame) -> None:
        if not self.lines:
            return
        frame.stroke(polylines(self.lines), frame.theme.accent, frame.hairline)
        frame.painter.setPen(pen(frame.theme.accent, 1.5))
        for point in (point for line in self.lines for point in line.tolist()):
            spot = frame.viewport.to_screen(point)
            for arm in (QPointF(3, 3), QPointF(3, -3)):
                frame.painter.drawLine(spot - arm, spot + arm)


class PushDrag(MoveDrag):
    """Moves one stretch of a wall, and what belongs to it."""

    hint = (
        "Walls, doors, cameras and areas follow. Ctrl moves the wall alone. "
        "Shift moves its whole outline. Alt copies."
    )

    def __init__(self, tool: Tool, start: Pointer, wall: Obstacle) -> None:
        super().__init__(tool, start, wall)
        self._push = cache(partial(Push, tool.site, wall, start.point))

    def move(self, pointer: Pointer) -> None:
        tool = self.tool
        tool.reading = ""
        if pointer.copying or pointer.constrained:
            super().move(pointer)
            return
        push = self._push(pointer.snapping_off)
        self.copying = False
        if push.is_free:
            offset = self._offset(pointer)
        else:
            self.lines, point = [], push.anchor + pointer.point - self.start.point
            offset = tool.snap_to_grid(point, pointer) - push.anchor
            distance = push.distance(offset)
            stop = ": a wall that meets it ends here" if distance in push.limits else ""
            tool.reading = tool.units.length(abs(distance)) + stop
        self.document.select(self.selection)
        tool.show_fault(self.document.preview_scene(push.applied(self.document.committed, offset)))


class SlideDrag(MoveDrag):
    """Moves one door or window, and keeps it in a wall."""

    hint = "It slides along its wall, or into another. Alt copies. Ctrl frees it. Esc cancels."

    def __init__(self, tool: Tool, start: Pointer, opening: Opening) -> None:
        super().__init__(tool, start, opening)
        self.opening = opening
        self.wall: Obstacle | None = None

    def move(self, pointer: Pointer) -> None:
        self.wall = None
        if pointer.snapping_off:
            super().move(pointer)
            return
        tool, self.copying = self.tool, pointer.copying
        opening = cast(Opening, self.copies[0]) if self.copying else self.opening
        centre = tool.snap_to_grid(opening.point + pointer.point - self.start.point, pointer)
        slid = openings.slid(opening, tool.site.obstacles, centre, tool.to_metres(WALL_REACH))
        self.last = self.anchor + (slid.point - opening.point)
        if not self.copying:
            self.wall = openings.wall_left_behind(opening, slid, tool.site, self.document.committed)
        self._show([slid, self.wall] if self.wall else [slid])

    def finish(self) -> None:
        if self.wall:
            self._commit("Move", f"The gap that {self.opening.label} left is now wall.")
        else:
            super().finish()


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
            self._commit(self.label, self._changed_lens())

    def _changed_lens(self) -> str:
        """A warning if the drag has given a model with a fixed lens an angle that it does not have."""
        camera = self.edited[0] if self.edited and self.handle.role == "angle" else None
        if not isinstance(camera, Camera) or not camera.model or camera.zoom_limits:
            return ""
        return (
            f"{camera.model} has a fixed lens, so this angle needs another lens or another model."
        )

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
