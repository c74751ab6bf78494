"""Tools that drag out a rectangle or a circle."""

from collections.abc import Callable

from viewfield.gui.canvas.interaction import Pointer
from viewfield.gui.canvas.widget import Canvas
from viewfield.gui.tools.base import DragTool
from viewfield.gui.tools.readings import item_reading
from viewfield.model import Scene
from viewfield.model.editing import new_items
from viewfield.model.editing.new_items import PlacedOutline
from viewfield.model.scene import SceneItem

# Makes a new object for a scene out of the outline that was drawn.
ItemFactory = Callable[[Scene, PlacedOutline], SceneItem]


class ShapeTool(DragTool):
    def __init__(self, canvas: Canvas, make: ItemFactory) -> None:
        super().__init__(canvas)
        self.make = make

    def drawn(self, start: Pointer, pointer: Pointer) -> PlacedOutline | None:
        raise NotImplementedError

    def _item(self, start: Pointer, pointer: Pointer) -> SceneItem | None:
        drawn = self.drawn(start, pointer) if pointer.is_drag_from(start) else None
        return drawn and self.make(self.document.committed, drawn)

    def drag(self, start: Pointer, pointer: Pointer) -> None:
        item = self._item(start, pointer)
        self.preview([item] if item else [])
        self.reading = item_reading(item, self.units) if item else ""

    def finish(self, start: Pointer, pointer: Pointer) -> None:
        if item := self._item(start, pointer):
            self.add(f"Add {item.kind}", item)
        else:
            self.cancel()


class RectangleTool(ShapeTool):
    @property
    def hint(self) -> str:
        return "Drag from one corner to the opposite one. Shift makes a square."

    def drawn(self, start: Pointer, pointer: Pointer) -> PlacedOutline | None:
        return new_items.rectangle(self.snap(start), self.snap(pointer), pointer.constrained)


class CircleTool(ShapeTool):
    @property
    def hint(self) -> str:
        return "Drag from the centre outwards."

    def drawn(self, start: Pointer, pointer: Pointer) -> PlacedOutline | None:
        return new_items.circle(self.snap(start), self.snap(pointer))
