"""Tools that draw beams, hanging signs and trees."""

from viewfield.gui.canvas.interaction import Pointer
from viewfield.gui.canvas.widget import Canvas
from viewfield.gui.tools.base import DragTool
from viewfield.gui.tools.readings import item_reading
from viewfield.gui.tools.shapes import ItemFactory, ShapeTool
from viewfield.model import Circle, Obstacle
from viewfield.model.editing import new_items
from viewfield.model.editing.new_items import PlacedOutline
from viewfield.model.editing.walls import raised


class StripTool(ShapeTool):
    """Drags out a rectangle that is `width` metres wide, from one end to the other."""

    def __init__(self, canvas: Canvas, make: ItemFactory, width: float) -> None:
        super().__init__(canvas, make)
        self.width = width

    @property
    def hint(self) -> str:
        return "Drag from one end to the other. Shift steps by 15°."

    def drawn(self, start: Pointer, pointer: Pointer) -> PlacedOutline | None:
        first = self.snap(start)
        return new_items.strip(first, self.snap(pointer, first), self.width)


class TreeTool(DragTool):
    @property
    def hint(self) -> str:
        return "Click where the trunk stands, or drag from there to the edge of the crown."

    def _tree(self, start: Pointer, pointer: Pointer) -> tuple[Obstacle, Obstacle]:
        centre = self.snap(start)
        dragged = (
            new_items.circle(centre, self.snap(pointer)) if pointer.is_drag_from(start) else None
        )
        usual = PlacedOutline(Circle(raised.CROWN_RADIUS), centre)
        return raised.tree(self.document.committed, dragged or usual)

    def drag(self, start: Pointer, pointer: Pointer) -> None:
        trunk, crown = self._tree(start, pointer)
        self.preview([trunk, crown])
        self.reading = item_reading(crown, self.units)

    def finish(self, start: Pointer, pointer: Pointer) -> None:
        self.add("Add tree", *self._tree(start, pointer))
