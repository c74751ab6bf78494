"""Placing switches, and drawing cable runs by hand."""

from viewfield.gui.canvas.interaction import Pointer
from viewfield.gui.tools.base import PICK_REACH, DragTool
from viewfield.gui.tools.paths import PathTool
from viewfield.model import Camera
from viewfield.model.editing import picking
from viewfield.model.editing.cameras import cabling
from viewfield.model.geometry import as_pair
from viewfield.model.scene import SceneItem, Switch
from viewfield.model.scene.items import new_id, new_name


class SwitchTool(DragTool):
    @property
    def hint(self) -> str:
        return "Click where the network switch stands."

    def finish(self, start: Pointer, pointer: Pointer) -> None:
        scene = self.document.committed
        id_, name = new_id(scene, "switch"), new_name(scene, "Switch")
        position = as_pair(self.snap_to_grid(pointer.point, pointer))
        self.add("Add switch", Switch(id=id_, name=name, position=position))


class CableTool(PathTool):
    """Draws the run of the camera that is clicked, or of the selected one, to a switch."""

    label = "Draw cable"
    first_hint = "Click the camera whose cable you want to draw."

    def reset(self) -> None:
        super().reset()
        self._camera: Camera | None = None

    @property
    def hint(self) -> str:
        if not self.points:
            return self.first_hint
        return (
            "Click each bend, then the switch; Enter ends at the switch shown. "
            "Backspace takes one back. Shift steps by 15°."
        )

    def start_from(self, camera: Camera) -> None:
        if not self.document.committed.switches:
            self.document.refused.emit("A cable needs a switch to run to. Place one first (S).")
            return
        self._camera, self.points = camera, [camera.point]
        self.canvas.set_look(cables=True)

    def _item_at(self, pointer: Pointer) -> SceneItem | None:
        return picking.item_at(self.site, pointer.point, self.to_metres(PICK_REACH))

    def press(self, pointer: Pointer) -> None:
        if self.points:
            super().press(pointer)
        elif isinstance(camera := self._item_at(pointer), Camera):
            self.start_from(camera)
        else:
            self.document.refused.emit("A cable starts at a camera. Click one.")

    def _snap_next_point(self, pointer: Pointer) -> complex:
        if self.points and isinstance(switch := self._item_at(pointer), Switch):
            return switch.point
        return super()._snap_next_point(pointer)

    def add_point(self, point: complex) -> None:
        if self._switch_at(point):
            self.finish([*self.points, point])
        elif point not in self.points[-1:]:
            self.points.append(point)

    def _switch_at(self, point: complex) -> Switch | None:
        return next((each for each in self.site.scene.switches if each.point == point), None)

    def build_item(self, points: list[complex]) -> Camera | None:
        if self._camera is None or not points:
            return None
        if switch := self._switch_at(points[-1]):
            return cabling.with_run(self._camera, switch, points[1:-1])
        scene = self.document.committed
        own = next((each for each in scene.switches if each.id == self._camera.switch), None)
        switch = own or cabling.nearest_switch(scene, self._camera)
        return cabling.with_run(self._camera, switch, points[1:])
