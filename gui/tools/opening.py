"""The tool that puts a door or a window into a wall."""

from collections.abc import Callable

from viewfield.gui.canvas.frame import Frame
from viewfield.gui.canvas.interaction import Pointer
from viewfield.gui.canvas.layers.openings import paint_opening
from viewfield.gui.canvas.widget import Canvas
from viewfield.gui.tools.base import WALL_REACH, DragTool
from viewfield.gui.tools.readings import item_reading
from viewfield.model import Opening, Scene
from viewfield.model.building.wall_sections import section_at
from viewfield.model.editing.walls import openings


class OpeningTool(DragTool):
    """A click gives the usual width, or fills a gap. A drag along the wall gives any other."""

    stays_active = True

    def __init__(self, canvas: Canvas, make: Callable[[Scene], Opening]) -> None:
        super().__init__(canvas)
        self.make = make

    @property
    def hint(self) -> str:
        return "Click a wall or a gap in one, or drag along it to set the width. Esc ends."

    def _opening(self, start: Pointer, pointer: Pointer) -> Opening | None:
        section = section_at(self.site.obstacles, start.point, self.to_metres(WALL_REACH))
        if section is None:
            return None
        scene = self.document.committed
        opening = openings.suited(self.make(scene), section.wall, scene)
        opening = openings.facing(opening, section, start.point)
        first, last = (self.snap_to_grid(each.point, each) for each in (start, pointer))
        return openings.drawn(
            opening, section, first, last if pointer.is_drag_from(start) else None
        )

    def _is_taken(self, pointer: Pointer) -> bool:
        opening = self._opening(pointer, pointer)
        return opening is not None and openings.is_occupied(self.site.openings, opening.point)

    def drag(self, start: Pointer, pointer: Pointer) -> None:
        opening = None if self._is_taken(start) else self._opening(start, pointer)
        self.preview([opening] if opening else [])
        self.reading = item_reading(opening, self.units) if opening else ""

    def finish(self, start: Pointer, pointer: Pointer) -> None:
        opening = self._opening(start, pointer)
        if opening and not self._is_taken(start):
            self.add("Add door" if opening.is_door else "Add window", opening)
            return
        self.cancel()
        self.document.refused.emit(
            "There is a door or a window there already."
            if opening
            else "Doors and windows go in walls. Click a wall, or a gap between two."
        )

    def paint(self, frame: Frame) -> None:
        pointer = self.canvas.pointer
        opening = self._opening(pointer, pointer) if pointer and not self.busy else None
        if opening and not openings.is_occupied(self.site.openings, opening.point):
            paint_opening(frame, opening, frame.theme.accent)
        super().paint(frame)
