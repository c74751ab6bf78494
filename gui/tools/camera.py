"""The tool that places cameras."""

from viewfield.gui.canvas.frame import Frame, saved
from viewfield.gui.canvas.interaction import Pointer
from viewfield.gui.canvas.layers.sight import paint_camera, stroke_bold
from viewfield.gui.canvas.paths import border_path, region_path, shape_path
from viewfield.gui.canvas.widget import Canvas
from viewfield.gui.theme import faded, mixed
from viewfield.gui.tools.base import PICK_REACH, WALL_REACH, DragTool
from viewfield.gui.tools.readings import item_reading
from viewfield.model import Camera, replace
from viewfield.model.editing import picking
from viewfield.model.editing.cameras import devices, mounting
from viewfield.model.editing.cameras.mounting import Mounted
from viewfield.model.editing.handles import snap_angle
from viewfield.model.equipment import optics
from viewfield.model.equipment.camera_models import CameraModel, camera_to_mount
from viewfield.model.geometry import angle_of, as_pair

# A camera with no model that is placed with a click sees about this far on the screen.
_NEW_RANGE_PIXELS = 220


class CameraTool(DragTool):
    """Places cameras of its `model`, which a click mounts and aims.

    With no model, as in the papers' terms, it draws a `shape` whose range is the drag's length.
    """

    stays_active = True
    model: CameraModel | None = None

    def __init__(self, canvas: Canvas, shape: str, heads: int = 1) -> None:
        super().__init__(canvas)
        self.shape, self.heads = shape, heads

    @property
    def hint(self) -> str:
        if self.model and self.model.shape == "fisheye":
            return "Click where it hangs from the ceiling. Esc ends."
        if self.model:
            return "Click a wall or a corner to mount a camera, or drag to aim it. Esc ends."
        if self.shape == "fisheye":
            return "Press where it hangs from the ceiling, and drag to set its range. Esc ends."
        return "Click to place a camera, or press and drag to aim it. Near a wall it mounts there. Esc ends."

    @property
    def hides_selection(self) -> bool:
        # The last camera's hatching would muddle the ghost of the next.
        return bool(self.model and self.canvas.pointer and not self.busy)

    def _is_on_camera(self, pointer: Pointer) -> bool:
        item = picking.item_at(self.site, pointer.point, self.to_metres(PICK_REACH))
        return isinstance(item, Camera)

    def press(self, pointer: Pointer) -> None:
        # The tool stays on for the next camera, but one that is already there can be grabbed.
        if self._is_on_camera(pointer):
            self.canvas.tool_done.emit()
            self.canvas.tool.press(pointer)
        else:
            super().press(pointer)

    def _mounted(self, model: CameraModel, pointer: Pointer) -> Mounted:
        document = self.document
        result = (document.before_gesture or document.result).on(document.storey)
        reach = None if pointer.snapping_off else self.to_metres(WALL_REACH)
        point = self.snap_to_grid(pointer.point, pointer)
        return mounting.mounted(camera_to_mount(model, document.committed), result, point, reach)

    def _camera(self, start: Pointer, pointer: Pointer) -> Camera:
        dragged = pointer.is_drag_from(start)
        if self.model and (not dragged or self.model.shape == "fisheye"):
            return self._mounted(self.model, start).camera
        scene = self.document.committed
        if self.model:
            camera = camera_to_mount(self.model, scene)
        else:
            camera = optics.new_camera(scene, self.shape, self.to_metres(_NEW_RANGE_PIXELS))
        # On a wall, it goes on the side that it is aimed into.
        point = self.snap_to_wall(start.point, pointer.point, pointer)
        camera = replace(camera, position=as_pair(point))
        if not dragged:
            return mounting.facing_subject(camera, self.site)
        heading = snap_angle(angle_of(pointer.point - point), pointer.constrained)
        camera = replace(camera, heading=heading if camera.fov.can_turn else 0.0)
        distance = abs(pointer.point - point)
        if not self.model:
            return optics.with_depth_and_tilt(camera, distance)
        return mounting.tilted_for(mounting.held(camera, self.site), distance, self.site)

    def _heads(self, camera: Camera) -> list[Camera]:
        count, spread = (self.model.heads, self.model.spread) if self.model else (self.heads, 360.0)
        if count == 1:
            return [camera]
        return devices.new_heads(self.document.committed, camera, count, spread)

    def drag(self, start: Pointer, pointer: Pointer) -> None:
        camera = self._camera(start, pointer)
        self.preview(self._heads(camera))
        self.document.select([camera.id])
        self.reading = item_reading(camera, self.units)

    def finish(self, start: Pointer, pointer: Pointer) -> None:
        first, *others = self._heads(self._camera(start, pointer))
        if not others:
            self.add("Add camera", first)
        elif self.document.put("Add multi-head camera", [first, *others]):
            self.document.select([first.id])

    def paint_on_plan(self, frame: Frame) -> None:
        pointer = self.canvas.pointer
        if self.model and not self.busy:
            self.reading = ""
            if pointer and not self._is_on_camera(pointer):
                self._paint_ghost(frame, self._mounted(self.model, pointer))

    def _paint_ghost(self, frame: Frame, mounted: Mounted) -> None:
        """Show the camera that a click would add, and what it would see."""
        site, accent, area = self.site, frame.theme.accent, mounted.serves
        plane = site.scene.plane_of(area) if area else site.scene.settings.view_height
        # The accent alone would be muddy over an unseen floor.
        tint = faded(mixed(frame.theme.panel, accent, 0.25), 0.7)
        for head in self._heads(mounted.camera):
            view = site.view(head, plane)
            with saved(frame.painter) as painter:
                # Qt is slow to smooth a large fill, and the outline hides its edge.
                painter.setRenderHint(painter.RenderHint.Antialiasing, False)
                frame.fill(region_path(view), tint)
            stroke_bold(frame, border_path(view), accent)
            paint_camera(frame, head, accent)
        if area:
            frame.stroke(shape_path(area.shape), frame.theme.good, 3)
            self.reading = f"Aimed at {area.label}"
