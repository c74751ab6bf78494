"""Placing switches."""

from viewfield.gui.canvas.interaction import Pointer
from viewfield.gui.tools.base import DragTool
from viewfield.model.editing.items import new_id
from viewfield.model.geometry import as_pair
from viewfield.model.scene import Switch


class SwitchTool(DragTool):
    @property
    def hint(self) -> str:
        return "Click where the network switch stands."

    def finish(self, start: Pointer, pointer: Pointer) -> None:
        position = as_pair(self.snap_to_grid(pointer.point, pointer))
        self.add(
            "Add switch", Switch(id=new_id(self.document.committed, "switch"), position=position)
        )
