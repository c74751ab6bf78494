"""The services that commands and pages share. None of them knows the canvas or a panel."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, QSettings, Signal
from PySide6.QtWidgets import QMainWindow

from viewfield.gui.workspace.commands import Commands
from viewfield.gui.workspace.document import Document
from viewfield.gui.workspace.files import Files
from viewfield.gui.workspace.live_value import LiveValue
from viewfield.gui.workspace.notice import Notice
from viewfield.gui.workspace.playback import Playback
from viewfield.gui.workspace.tasks import Task
from viewfield.gui.workspace.tool_state import ToolState
from viewfield.model import Scene
from viewfield.model.formats.csv_file import save_table
from viewfield.model.pan_tilt.simulation import Run
from viewfield.model.progress import Progress
from viewfield.model.scene.motion import last_arrival
from viewfield.model.studies.timeline.result import Timeline
from viewfield.model.studies.timeline.run import compute_timeline
from viewfield.model.tables import Table


class Workspace(QObject):
    """The document, with its commands, files, tasks, notice and clock. `window` parents dialogs."""

    # The application is about to enter its event loop.
    started = Signal()
    closing = Signal()
    files_dropped = Signal(object)
    # The path of a file that has been exported.
    exported = Signal(object)

    def __init__(
        self,
        window: QMainWindow,
        settings: QSettings,
        document: Document,
        current_tool: Callable[[], ToolState],
        prepare_scene: Callable[[Scene, Progress], object],
    ) -> None:
        super().__init__(window)
        document.setParent(self)
        self.window, self.settings, self.document = window, settings, document
        self.notice = Notice()
        self.commands = Commands(window, document, current_tool)
        # Exports have a task of their own, so that opening another scene does not end one.
        self.task, self.export_task = Task(self), Task(self)
        self.playback = Playback(self, document, current_tool)
        self.files = Files(
            window,
            settings,
            document,
            self.notice,
            self.task,
            self.playback,
            current_tool,
            prepare_scene,
        )
        self.timeline = LiveValue(self, document, self._timeline_work)
        # Gives the simulated run of the committed scene, if one is ready.
        self.simulated_run: Callable[[], Run | None] = lambda: None
        document.refused.connect(self.notice.refuse)
        for failure in (self.task.failed, self.export_task.failed):
            failure.connect(self.notice.warn)
        document.opened.connect(self.notice.hide)
        document.history.indexChanged.connect(self.notice.hide_news)

    def run_task(
        self, label: str, work: Callable[[Progress], Any], done: Callable[[Any], None]
    ) -> None:
        """Start long work, with its progress in the status bar."""
        self.task.start(work, done, label)

    def export(self, path: Path, write: Callable[[Progress], object]) -> None:
        """Write a file in the background, unless another export is still running."""
        if self.export_task.running:
            self.notice.warn(f"{path.name} was not exported: another export is still running.")
            return

        def done(_: object) -> None:
            self.notice.tell(f"Exported {path.name}")
            self.exported.emit(path)

        self.export_task.start(write, done, "Exporting")

    def export_table(self, table: Table) -> None:
        """Ask for a file name, and write the table there as CSV."""
        title = f"Export {table.title.lower()}"
        if path := self.files.ask_save(title, "CSV tables (*.csv)", ".csv"):
            self.export(path, lambda _: save_table(table, path))

    def _timeline_work(self) -> Callable[[Progress], Timeline] | None:
        scene = self.document.committed
        return partial(compute_timeline, scene, None) if last_arrival(scene) else None
