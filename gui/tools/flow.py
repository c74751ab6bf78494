"""Placing entrances, and dragging flows between them."""

from viewfield.gui.canvas.frame import Frame
from viewfield.gui.canvas.interaction import Pointer
from viewfield.gui.canvas.overlay import paint_draft_line
from viewfield.gui.tools.base import SNAP_REACH, DragTool
from viewfield.model import Entrance
from viewfield.model.editing import flows, picking
from viewfield.model.scene.items import with_items


class FlowTool(DragTool):
    """A click places an entrance. A drag adds a flow, and an entrance at either end that has none."""

    @property
    def hint(self) -> str:
        return (
            "Click to place an entrance. Drag from one to another for a flow of people. Esc ends."
        )

    def _entrance_at(self, pointer: Pointer) -> Entrance | None:
        return picking.entrance_at(self.site, pointer.point, self.to_metres(SNAP_REACH))

    def finish(self, start: Pointer, pointer: Pointer) -> None:
        scene = self.document.committed
        first = self._entrance_at(start) or flows.new_entrance(
            scene, self.snap_to_grid(start.point, start)
        )
        if pointer.is_drag_from(start):
            point = self.snap_to_grid(pointer.point, pointer)
            last = self._entrance_at(pointer) or flows.new_entrance(
                with_items(scene, [first]), point
            )
            ends = [first, last, flows.with_flow(scene, first, last)]
            self.document.put("Add flow", ends)
        else:
            self.document.put("Add entrance", [first])
        self.document.select({first.id} & self.document.committed.items.keys())

    def paint(self, frame: Frame) -> None:
        if self.start and self.canvas.pointer:
            paint_draft_line(
                frame, [self.start.point, self.canvas.pointer.point], frame.theme.accent
            )
