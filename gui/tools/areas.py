"""The tools that make areas. Each gives its area the job that it carries."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from viewfield.gui.canvas.frame import DASHED, Frame
from viewfield.gui.canvas.interaction import Pointer
from viewfield.gui.canvas.layers.facing import paint_arrow
from viewfield.gui.canvas.paths import cached_weakly, polylines, shape_path
from viewfield.gui.theme import faded
from viewfield.gui.tools.base import WALL_REACH, Tool
from viewfield.gui.tools.paths import PolygonTool, RotatedRectangleTool
from viewfield.gui.tools.shapes import CircleTool, RectangleTool
from viewfield.gui.workspace.document import Document
from viewfield.gui.workspace.waiting import CancelledError
from viewfield.model import Area, Obstacle, SceneError
from viewfield.model.building.doorways import Doorway
from viewfield.model.building.rooms import RoomPlan
from viewfield.model.building.wall_rules import is_fence
from viewfield.model.editing import jobs
from viewfield.model.editing.jobs import AreaJob
from viewfield.model.editing.room_areas import (
    door_area,
    existing_area,
    guards_yards,
    is_done_at_doors,
    room_areas,
    yard_area,
)
from viewfield.model.editing.storeys import placed_on
from viewfield.model.scene import SceneItem
from viewfield.model.scene.index import Index
from viewfield.model.scene.items import with_items


def put_areas(
    document: Document,
    label: str,
    areas: Sequence[Area],
    job: AreaJob,
    private: Sequence[Area] = (),
) -> bool:
    """Put areas into the scene with a job, as one undo step. Return whether it was accepted.

    Those that are among `private` are kept so instead.
    """
    before = document.committed
    scene = with_items(before, [placed_on(document.storey, area, before) for area in areas])
    if job:
        scene = jobs.with_job(scene, [area.id for area in areas], job)
    scene = jobs.with_job(scene, [area.id for area in private], "private")
    if not document.attempt(label, scene):
        return False
    if scene.settings.quality != before.settings.quality:
        document.announced.emit(
            f"The scene is now graded by pixel density ({jobs.DEFAULT_LEVELS})."
        )
    return True


class AreaTool(Tool):
    """The base of the tools that carry a job. The bar beside the canvas sets it."""

    job: AreaJob = None

    def add(self, label: str, *items: SceneItem) -> None:
        if self.job is None:
            super().add(label, *items)
            return
        self.cancel()
        areas = [item for item in items if isinstance(item, Area)]
        if put_areas(self.document, label, areas, self.job):
            self.document.select(area.id for area in areas)
            self.canvas.tool_done.emit()


class AreaPolygonTool(AreaTool, PolygonTool):
    pass


class AreaCircleTool(AreaTool, CircleTool):
    pass


class RotatedAreaTool(AreaTool, RotatedRectangleTool):
    pass


class _Offer(NamedTuple):
    """What a click would give: a new area, or one that the scene has there already."""

    area: Area
    is_new: bool
    leaks: Sequence[Doorway]
    is_yard: bool = False


class RoomTool(AreaTool, RectangleTool):
    """A click takes the room, yard or door under the pointer, and a drag draws a rectangle.

    `find_rooms` gives the current storey's rooms. Unless told to wait, it may give None meanwhile.
    """

    find_rooms: Callable[[bool], RoomPlan | None] | None = None

    @property
    def hint(self) -> str:
        place = "a door or a room" if is_done_at_doors(self.job) else "inside a room"
        if guards_yards(self.job) and _has_fences(self.site.obstacles):
            place += ", or inside a fence to guard its yard"
        return f"Click {place}, or drag a rectangle from corner to corner. Esc ends."

    def _offer(self, pointer: Pointer, wait: bool) -> _Offer | None:
        """Raises SceneError in a yard that cannot be guarded."""
        plan = self.find_rooms(wait) if self.find_rooms else None
        if plan is None:
            return None
        scene, point = self.document.committed, pointer.point
        leaks: Sequence[Doorway] = ()
        yard = None
        reach = self.to_metres(WALL_REACH)
        if is_done_at_doors(self.job) and (door := plan.doorway_near(point, reach)):
            area = door_area(scene, plan, door, point, self.job)
        elif guards_yards(self.job) and (yard := yard_area(scene, plan, point)):
            area = yard
        elif room := plan.room_at(point):
            [area], leaks = room_areas(scene, [room], self.document.storey), room.leaks
        else:
            return None
        existing = existing_area(self.site, area.shape.geometry)
        return _Offer(existing or area, existing is None, leaks, yard is not None)

    def finish(self, start: Pointer, pointer: Pointer) -> None:
        if pointer.is_drag_from(start):
            super().finish(start, pointer)
            return
        self.cancel()
        try:
            offer = self._offer(start, wait=True)
        except CancelledError:
            return
        except SceneError as error:
            self.document.refused.emit(f"{error}.")
            return
        if offer is None:
            what = "walls or fences" if _has_fences(self.site.obstacles) else "walls"
            self.document.refused.emit(
                f"No {what} close round that point. Drag a rectangle, or draw what is missing."
            )
            return
        area, label = offer.area, "Add area" if offer.is_new else "Change job"
        # An area that is there already keeps its job, unless another has been chosen.
        job: AreaJob = "guarded" if offer.is_yard and not area.requirement else self.job
        if put_areas(self.document, label, [area], None if area.locked else job):
            self.document.select([area.id])

    def paint(self, frame: Frame) -> None:
        pointer = self.canvas.pointer
        if not self.busy:
            try:
                offer = self._offer(pointer, wait=False) if pointer else None
                self.reading = self._describe(offer) if offer else ""
            except SceneError as error:
                offer, self.reading = None, str(error).partition(". ")[0]
            if offer:
                _paint_offer(frame, offer)
        super().paint(frame)

    def _describe(self, offer: _Offer) -> str:
        if not offer.is_new:
            return offer.area.label
        if offer.is_yard:
            return "Guard this yard: nobody gets here unseen"
        words = f"{offer.area.label}, {self.units.area(offer.area.shape.geometry.area)}"
        widths = " and ".join(self.units.length(gap.width, 1) for gap in offer.leaks[:3])
        if len(offer.leaks) > 3:
            return f"{words}. It leaks through {len(offer.leaks)} gaps"
        return f"{words}. It leaks through {widths}" if offer.leaks else words


@cached_weakly
def _has_fences(obstacles: Index[Obstacle]) -> bool:
    return any(map(is_fence, obstacles.bodies))


def _paint_offer(frame: Frame, offer: _Offer) -> None:
    theme, path = frame.theme, shape_path(offer.area.shape)
    if offer.is_new:
        frame.fill(path, faded(theme.accent, 0.18))
        paint_arrow(frame, offer.area)
    frame.stroke(path, theme.accent, 2)
    leaks = polylines([np.array([gap.start, gap.end]) for gap in offer.leaks])
    frame.stroke(leaks, theme.paper, 6)
    frame.stroke(leaks, theme.bad, 4, DASHED)
