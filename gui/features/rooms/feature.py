"""The bar beside the Area tool, and the command that makes an area of every room."""

from PySide6.QtWidgets import QComboBox

from viewfield.gui.editor import Editor
from viewfield.gui.features.rooms.finder import RoomFinder
from viewfield.gui.inspector.job_rows import AREA_JOBS
from viewfield.gui.panels.floating import ToolSettings
from viewfield.gui.tools.areas import AreaTool, RoomTool, put_areas
from viewfield.gui.widgets import push_button
from viewfield.gui.workspace.commands import Command, Menu
from viewfield.gui.workspace.waiting import CancelledError
from viewfield.model.editing.jobs import AreaJob
from viewfield.model.editing.room_areas import existing_area, named_as_private, room_areas
from viewfield.model.wording import counted, listed


def install(editor: Editor) -> None:
    bar = AreaBar(editor)
    editor.add_tool_settings(bar)
    every_room = Command("area.every_room", "Make every room an area", bar.add_every_room)
    editor.commands.add(Menu.DRAW, 1, every_room)


class AreaBar(ToolSettings):
    """Chooses the job that new areas get."""

    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self._document, self._canvas = editor.document, editor.canvas
        self._finder = RoomFinder(self, editor.document)
        self._jobs = QComboBox()
        self._jobs.addItems([words for words, _ in AREA_JOBS])
        self._jobs.setMaxVisibleItems(len(AREA_JOBS))
        self._jobs.setAccessibleName("Job of new areas")
        self.add(self._jobs, "Job")
        self.add(push_button("Every room", self.add_every_room))
        self._finder.found.connect(self._canvas.update)
        self._jobs.activated.connect(self._job_chosen)
        self._canvas.tool_changed.connect(self._equip_tool)
        self._document.opened.connect(lambda: self._jobs.setCurrentIndex(0))

    @property
    def _job(self) -> AreaJob:
        return AREA_JOBS[self._jobs.currentIndex()][1]

    def _equip_tool(self) -> None:
        tool = self._canvas.tool
        self.setVisible(isinstance(tool, AreaTool))
        if isinstance(tool, AreaTool):
            tool.job = self._job
        if isinstance(tool, RoomTool):
            tool.find_rooms = self._finder.plan

    def _job_chosen(self) -> None:
        self._equip_tool()
        self._canvas.setFocus()
        self._canvas.refresh()

    def add_every_room(self) -> None:
        document = self._document
        document.interrupt()
        try:
            plan, site = self._finder.plan(wait=True), document.storey_result.site
        except CancelledError:
            return
        assert plan
        rooms = [room for room in plan.rooms if not existing_area(site, room.floor)]
        open_rooms = [room for room in plan.leaking if not existing_area(site, room.floor)]
        left_out = (
            f" Left out: {counted(len(open_rooms), 'room')} open to the outside."
            " Point at one with the Area tool to see where, and click to take it anyway."
            if open_rooms
            else ""
        )
        job = self._job if self.isVisible() else None
        if not rooms:
            cause = (
                "Every closed room is an area already." if plan.rooms else "No walls close a room."
            )
            document.refused.emit(cause + left_out)
            return
        areas = room_areas(document.committed, rooms, document.storey)
        private = named_as_private(areas)
        if put_areas(document, "Add every room", areas, job, private):
            names = listed([area.name for area in private], "room")
            kept = f" Kept private: {names}." if private else ""
            document.announced.emit(f"Added {counted(len(rooms), 'area')}.{kept}{left_out}")
