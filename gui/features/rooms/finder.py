"""Keeps the current storey's rooms until its walls change."""

from PySide6.QtCore import QObject, Signal

from viewfield.gui.workspace.document import Document
from viewfield.gui.workspace.tasks import Task
from viewfield.gui.workspace.waiting import CancelledError
from viewfield.model import Obstacle, Opening
from viewfield.model.building.rooms import RoomPlan


class RoomFinder(QObject):
    """Finds rooms in the background, so that pointing at a large plan never holds the window up."""

    found = Signal()

    def __init__(self, parent: QObject, document: Document) -> None:
        super().__init__(parent)
        self._document, self._task = document, Task(self)
        self._walls: tuple[tuple[Obstacle, ...], tuple[Opening, ...]] | None = None
        self._plan: RoomPlan | None = None

    def plan(self, wait: bool) -> RoomPlan | None:
        """The rooms. Without `wait` this is None until `found` is emitted.

        With it, this raises CancelledError if the user gives up waiting.
        """
        if self._document.waiting.active:
            return None
        scene = self._document.storey_result.scene
        walls = scene.obstacles, scene.openings
        if walls != self._walls:
            self._walls, self._plan = walls, None
            if not wait:
                self._task.start(lambda _: RoomPlan(*walls), self._keep)
        if wait and self._plan is None:
            self._task.cancel()
            waiting = self._document.waiting
            try:
                self._plan = waiting.run_on_thread("Finding the rooms", lambda: RoomPlan(*walls))
            except CancelledError:
                self._walls = None
                raise
        return self._plan

    def _keep(self, plan: RoomPlan) -> None:
        self._plan = plan
        self.found.emit()
