"""What every tool shares: previewing, adding, snapping and one way to cancel."""

from collections.abc import Collection, Iterable

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QKeySequence

from viewfield.gui.canvas.frame import Frame
from viewfield.gui.canvas.interaction import CanvasTool, KeyAction, Pointer
from viewfield.gui.canvas.labels import paint_callout
from viewfield.gui.canvas.widget import Canvas
from viewfield.model.coverage.site import Site
from viewfield.model.editing import snapping
from viewfield.model.errors import SceneError
from viewfield.model.scene import SceneItem
from viewfield.model.scene.items import named
from viewfield.model.units import Units

# Distances on screen, in pixels.
PICK_REACH, SNAP_REACH = 6, 9
# For doors and windows. It is generous, because the side that is clicked chooses the swing.
WALL_REACH = 14


class Tool(CanvasTool):
    """The base of every tool.

    `reading` is shown beside the pointer, unless there is a `fault` to show. Once it has added an
    object, the tool gives way to Select, unless it `stays_active`.
    """

    stays_active = False

    def __init__(self, canvas: Canvas) -> None:
        self.canvas = canvas
        self.document = canvas.document
        self.reading = ""
        self.fault: str | None = None
        self.reset()

    @property
    def units(self) -> Units:
        return self.document.scene.units

    def reset(self) -> None:
        """Set up, or forget, the state of a gesture."""

    def right_click(self, pointer: Pointer) -> bool:
        self.escape()
        return False

    def key_action(self, event: QKeyEvent) -> KeyAction:
        if self.busy and event.matches(QKeySequence.StandardKey.Undo):
            return self.undo
        return self.escape if event.key() == Qt.Key.Key_Escape else None

    def paint(self, frame: Frame) -> None:
        if self.canvas.pointer and (text := self.fault or self.reading):
            paint_callout(frame, self.canvas.pointer.point, text, fault=bool(self.fault))

    def cancel(self) -> None:
        """Drop the gesture in progress and its preview."""
        self.reading, self.fault = "", None
        self.reset()
        self.document.drop_preview()

    def abandon(self) -> None:
        self.cancel()

    def undo(self) -> None:
        self.cancel()

    def escape(self) -> None:
        """Abandon the gesture, or leave the tool if there is none."""
        if self.busy:
            self.abandon()
        else:
            self.canvas.tool_done.emit()

    def preview(self, items: Iterable[SceneItem]) -> None:
        """Show the scene with these objects in it, or set `fault` if they are not valid."""
        self.show_fault(self.document.preview(named(self.document.committed, items)))

    def show_fault(self, error: SceneError | None) -> None:
        # The object's name and the coordinates say nothing to someone who is pointing at it.
        self.fault = f"{error.key} {error.cause}".strip().capitalize() if error else None

    def add(self, label: str, *items: SceneItem) -> None:
        """End the gesture with these objects in the scene and selected, if they are valid."""
        self.preview(items)
        if fault := self.fault:
            self.cancel()
            self.document.refused.emit(f"{label}: nothing was changed. {fault}.")
            return
        self.document.commit_preview(label)
        self.document.select(item.id for item in items if item.id in self.document.committed.items)
        self.cancel()
        if not self.stays_active:
            self.canvas.tool_done.emit()

    @property
    def site(self) -> Site:
        """The current storey as it was before the gesture."""
        return (self.document.before_gesture or self.document.result).on(self.document.storey).site

    def to_metres(self, pixels: float) -> float:
        return pixels * self.canvas.viewport.pixel

    def snap(
        self, pointer: Pointer, origin: complex | None = None, skip: Collection[str] = ()
    ) -> complex:
        """Snap the pointer to a round angle from `origin` (with Shift), to a vertex, or to the
        grid.

        The vertices of the objects whose ids are in `skip` are ignored.
        """
        if origin is not None and pointer.constrained:
            return snapping.snap_to_angle(origin, self.snap_to_grid(pointer.point, pointer))
        vertex = self.vertex_near(pointer.point, pointer, skip)
        return self.snap_to_grid(pointer.point, pointer) if vertex is None else vertex

    def vertex_near(
        self, point: complex, pointer: Pointer, skip: Collection[str]
    ) -> complex | None:
        if pointer.snapping_off or not self.canvas.snaps.vertices:
            return None
        return snapping.nearest_vertex(self.site, point, self.to_metres(SNAP_REACH), skip)

    def snap_to_grid(self, point: complex, pointer: Pointer) -> complex:
        """Snap to the grid. With the grid off, this only drops digits finer than a pixel."""
        use_grid = self.canvas.snaps.grid and not pointer.snapping_off
        step = (
            self.canvas.grid_step
            if use_grid
            else self.canvas.viewport.round_length(0.2, self.units)
        )
        return snapping.snap_to_grid(point, step)

    def snap_to_wall(self, point: complex, came_from: complex, pointer: Pointer) -> complex:
        """Snap a camera to just off a wall within reach, on the side of `came_from`, or else to the
        grid.
        """
        point, reach = self.snap_to_grid(point, pointer), self.to_metres(SNAP_REACH)
        place = (
            None
            if pointer.snapping_off
            else snapping.snap_to_wall(self.site, point, came_from, reach)
        )
        return point if place is None else place


class DragTool(Tool):
    """A tool whose gesture is one press, a drag and a release."""

    start: Pointer | None

    def reset(self) -> None:
        self.start = None

    @property
    def busy(self) -> bool:
        return self.start is not None

    def press(self, pointer: Pointer) -> None:
        self.start = pointer
        self.drag(pointer, pointer)

    def move(self, pointer: Pointer) -> None:
        if self.start:
            self.drag(self.start, pointer)

    def release(self, pointer: Pointer) -> None:
        if start := self.start:
            self.start = None
            self.finish(start, pointer)

    def drag(self, start: Pointer, pointer: Pointer) -> None: ...

    def finish(self, start: Pointer, pointer: Pointer) -> None: ...
