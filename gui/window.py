"""The main window: it lays the parts out and connects them, and does nothing else."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSettings, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QGuiApplication
from PySide6.QtWidgets import QMainWindow, QSizePolicy, QSplitter, QVBoxLayout, QWidget

from viewfield.gui.canvas.widget import Canvas
from viewfield.gui.features.camera_view.panel import EyePanel
from viewfield.gui.features.files.commands import Files
from viewfield.gui.features.importing.commands import Imports
from viewfield.gui.features.presenting.presentation import Presentation
from viewfield.gui.features.recovery.autosave import Autosave
from viewfield.gui.features.recovery.errors import ErrorGuard
from viewfield.gui.features.simulate.player import Player
from viewfield.gui.features.timeline.playback import Playback
from viewfield.gui.features.timeline.transport import Transport
from viewfield.gui.features.viewing.commands import FLOOR_VIEWS
from viewfield.gui.icons import icon
from viewfield.gui.inspector.panel import Inspector
from viewfield.gui.menus import build_menus, show_context_menu
from viewfield.gui.pages import page_builders
from viewfield.gui.panels.drawer import Drawer
from viewfield.gui.panels.floating import ButtonBar, Notice, float_over
from viewfield.gui.panels.objects import ObjectList
from viewfield.gui.panels.progress import JobProgress
from viewfield.gui.panels.summary import Summary
from viewfield.gui.panels.toolbox import Toolbox
from viewfield.gui.theme import DARK, LIGHT, THEMES, Theme, apply_theme
from viewfield.gui.tools.catalogue import SELECT
from viewfield.gui.widgets import ask, finish_typing, menu_text, plain_label, sentence
from viewfield.gui.workspace.commands import Commands
from viewfield.gui.workspace.document import Document
from viewfield.gui.workspace.folders import own_folder
from viewfield.gui.workspace.follower import Follower
from viewfield.gui.workspace.jobs import Job
from viewfield.model.progress import Progress
from viewfield.model.scene.motion import last_arrival
from viewfield.model.studies.timeline.run import Timeline, timeline
from viewfield.model.wording import legible

_SIDE_WIDTH = 312


class Window(QMainWindow):
    def __init__(self, settings: QSettings) -> None:
        super().__init__()
        self.settings = settings
        self.document = document = Document()
        self.job, self.export_job = Job(self), Job(self)
        self.canvas = Canvas(document)
        system_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
        self._show_theme(THEMES.get(str(settings.value("theme")), DARK if system_dark else LIGHT))
        self.toolbox = Toolbox(self.canvas)
        self.summary = Summary(self.canvas)
        self.objects = ObjectList(document)
        self.inspector = Inspector(document)
        self.drawer = Drawer(page_builders(self))
        self.playback = Playback(self.canvas)
        self.transport = Transport(self.playback, document)
        self.timeline = Follower(self, document, self._timeline_work)
        self.player = Player(self.canvas, self.playback)
        self.notice = Notice()
        self.floor_bar = ButtonBar(Qt.ToolButtonStyle.ToolButtonTextOnly)
        self.eye = EyePanel(self.canvas)
        self.progress, self.export_progress = JobProgress(self.job), JobProgress(self.export_job)
        self.hint, self.place = plain_label(), plain_label()
        self.presentation = Presentation(self)
        self.autosave = Autosave(self, document, own_folder(settings) / "recovery")
        self.guard = ErrorGuard(self, document, own_folder(settings) / "errors.log")
        self.files = Files(self)
        self.imports = Imports(self)
        self.commands = Commands(self, self.canvas)
        self.menus = build_menus(self)
        self._lay_out()
        self._connect()
        self.toolbox.choose(SELECT)
        self._refresh()

    def run(self, label: str, work: Callable[[Progress], Any], done: Callable[[Any], None]) -> None:
        """Start long work, with its progress in the status bar."""
        self.progress.label.setText(f"{label}…")
        self.job.start(work, done)

    def export(self, path: Path, write: Callable[[Progress], object]) -> None:
        """Exports have a job of their own, so that opening another scene does not end one."""
        if self.export_job.running:
            self.notice.warn(f"{path.name} was not exported: another export is still running.")
            return
        self.export_progress.label.setText("Exporting…")
        self.export_job.start(write, lambda _: self.notice.tell(f"Exported {path.name}"))

    def use_theme(self, theme: Theme) -> None:
        self.settings.setValue("theme", theme.name)
        self._show_theme(theme)

    def _timeline_work(self) -> Callable[[Progress], Timeline] | None:
        scene = self.document.committed
        return partial(timeline, scene, None) if last_arrival(scene) else None

    def _show_theme(self, theme: Theme) -> None:
        apply_theme(theme)
        self.canvas.set_look(theme=theme)

    def _lay_out(self) -> None:
        float_over(self.canvas, self.toolbox.options, self.floor_bar, self.notice)
        middle = _split(
            Qt.Orientation.Vertical,
            (_stack(self.canvas, self.transport, self.presentation), 420),
            (self.drawer, 230),
        )
        self.side = side = _split(
            Qt.Orientation.Vertical, (self.objects, 190), (self.inspector, 450)
        )
        side.setStretchFactor(1, 3)
        side.setMinimumWidth(_SIDE_WIDTH - 12)
        body = _split(Qt.Orientation.Horizontal, (middle, 1000), (side, _SIDE_WIDTH))
        self.setCentralWidget(_stack(self.summary, body, stretching=1))
        self.addToolBar(Qt.ToolBarArea.LeftToolBarArea, self.toolbox)
        self.hint.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.place.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.place.setFixedSize(220, 20)
        self.statusBar().setSizeGripEnabled(False)
        self.statusBar().addWidget(self.hint, 1)
        self.statusBar().addPermanentWidget(self.progress)
        self.statusBar().addPermanentWidget(self.export_progress)
        self.statusBar().addPermanentWidget(self.place)
        self.setWindowIcon(icon("viewfield"))
        self.setAcceptDrops(True)

    def _connect(self) -> None:
        document, canvas = self.document, self.canvas
        document.settled.connect(self._refresh)
        document.stand_in_changed.connect(self._offer_views)
        document.undo_changed.connect(self._refresh)
        canvas.drawing_changed.connect(self._refresh)
        document.refused.connect(self.notice.warn)
        document.opened.connect(self.notice.hide)
        document.history.indexChanged.connect(self.notice.outdate)
        for signal in (document.selection_changed, canvas.look_changed, self.drawer.page_changed):
            signal.connect(self.commands.refresh)
        self.inspector.commanded.connect(lambda text: self.commands.actions[text].trigger())
        self.timeline.changed.connect(lambda: canvas.set_look(timeline=self.timeline.outcome))
        self.playback.changed.connect(self.commands.refresh)
        self.eye.toggled.connect(self.commands.refresh)
        self.player.follower.changed.connect(self._warn_of_flows)
        self.job.failed.connect(self.notice.warn)
        self.export_job.failed.connect(self.notice.warn)
        for fault in (self.autosave.failed, self.guard.caught):
            fault.connect(self.notice.warn, Qt.ConnectionType.QueuedConnection)
        canvas.hint_changed.connect(self.hint.setText)
        canvas.pointer_moved.connect(
            lambda at: self.place.setText("" if at is None else f"{at.real:,.2f}, {at.imag:,.2f} m")
        )
        canvas.typing_wanted.connect(self.inspector.focus_on)
        canvas.menu_requested.connect(partial(show_context_menu, self))
        self.objects.customContextMenuRequested.connect(
            lambda spot: show_context_menu(self, self.objects.mapToGlobal(spot))
        )
        self.summary.verdict.clicked.connect(self._show_requirements)

    def _refresh(self) -> None:
        document, actions = self.document, self.commands.actions
        layout = f" ({document.committed.layout})" if document.committed.layout else ""
        self.setWindowTitle(
            legible(f"{document.title}{layout}{' •' if document.modified else ''} — Viewfield")
        )
        for name, step in (
            ("Undo", "Last point" if self.canvas.tool.drawing else document.undo_text),
            ("Redo", document.history.redoText()),
        ):
            actions[name].setText(menu_text(f"{name} {step[:1].lower()}{step[1:]}"))
        self._offer_views()
        self.commands.refresh()

    def _offer_views(self) -> None:
        document, actions = self.document, self.commands.actions
        stand_in = document.stand_in
        comparing = stand_in and stand_in.dressed(self.canvas.look).against
        views = [text for text in FLOOR_VIEWS if text != "Detection" or document.scene.entrances]
        self.floor_bar.offer([actions[text] for text in views])
        self.floor_bar.setVisible(bool(document.scene.areas) and not comparing)

    def _warn_of_flows(self) -> None:
        if self.player.faults and self.drawer.showing != "Simulate":
            self.notice.tell(sentence(self.player.faults[0]), lasting=True)

    def _show_requirements(self) -> None:
        if self.document.result.checks:
            self.drawer.open("Tables")
            self.drawer.pages["Tables"].setCurrentIndex(0)
        else:
            self.document.select([])

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(any(url.isLocalFile() for url in event.mimeData().urls()))

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        # A dialog opened during the drop would hold up the program that it came from.
        QTimer.singleShot(0, self, partial(self.imports.bring, paths))

    def closeEvent(self, event: QCloseEvent) -> None:
        finish_typing()
        question = "An export is still running. Quit without it?"
        wait = self.export_job.running and ask(self, "Export", question, "Quit", "Wait") == "Wait"
        event.setAccepted(not wait and self.files.may_discard())
        if event.isAccepted():
            if not self.presentation.on:
                self.settings.setValue("geometry", self.saveGeometry())
            for job in self.findChildren(Job):
                job.cancel()
            for timer in self.findChildren(QTimer):
                timer.stop()
            self.autosave.close()
            # The history announces its own end, when nothing is left to refresh.
            self.document.history.blockSignals(True)


def _split(orientation: Qt.Orientation, *parts: tuple[QWidget, int]) -> QSplitter:
    """Any room to spare goes to the first part."""
    splitter = QSplitter(orientation, childrenCollapsible=False, handleWidth=1)
    for widget, _ in parts:
        splitter.addWidget(widget)
    splitter.setSizes([size for _, size in parts])
    splitter.setStretchFactor(0, 1)
    return splitter


def _stack(*widgets: QWidget, stretching: int = 0) -> QWidget:
    stack = QWidget()
    layout = QVBoxLayout(stack)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(0)
    for number, widget in enumerate(widgets):
        layout.addWidget(widget, int(number == stretching))
    return stack
