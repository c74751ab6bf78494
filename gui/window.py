"""The main window: it lays the parts out and connects them, and does nothing else."""

from pathlib import Path

from PySide6.QtCore import QPoint, QSettings, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QResizeEvent
from PySide6.QtWidgets import QMainWindow, QMenu, QSizePolicy, QSplitter, QVBoxLayout, QWidget

from viewfield.gui.editor import Editor
from viewfield.gui.features.registry import install_features
from viewfield.gui.icons import icon
from viewfield.gui.inspector.panel import Inspector
from viewfield.gui.kinds import FORMS
from viewfield.gui.panels.progress import TaskProgress
from viewfield.gui.panels.wait_screen import WaitScreen
from viewfield.gui.tools.catalogue import SELECT
from viewfield.gui.widgets import finish_typing, plain_label
from viewfield.gui.workspace.commands import Menu
from viewfield.gui.workspace.questions import Answer, ask
from viewfield.gui.workspace.tasks import Task
from viewfield.model.wording import legible

_SIDE_WIDTH = 312
_COMMANDS_WHILE_WAITING = ("zoom.in", "zoom.out", "zoom.fit")


class Window(QMainWindow):
    def __init__(self, settings: QSettings) -> None:
        super().__init__()
        self.editor = editor = Editor(self, settings)
        self.document, self.canvas, self.commands = editor.document, editor.canvas, editor.commands
        self.notice, self.drawer = editor.notice, editor.drawer
        self.toolbox, self.objects = editor.toolbox, editor.objects
        self.inspector = Inspector(self.document, FORMS)
        self.progress = TaskProgress(editor.task)
        self.export_progress = TaskProgress(editor.export_task)
        self.hint, self.coordinates = plain_label(), plain_label()
        install_features(editor)
        self._build_menus()
        self._lay_out()
        self._lay_out_status_bar()
        view_actions = [self.commands.actions[id_] for id_ in _COMMANDS_WHILE_WAITING]
        self.wait_screen = WaitScreen(self, self.canvas, view_actions)
        self._connect()
        self.toolbox.choose(SELECT)
        self._refresh()

    def _build_menus(self) -> None:
        """Fill the menu bar, and the tool strip below the tools, from the command table."""
        commands = self.commands
        for family, action in self.toolbox.families.items():
            commands.add_action(Menu.DRAW, f"tool.{family.id}", action)
        commands.fill_menus()
        for menu in commands.menus.values():
            self.menuBar().addMenu(menu)
        in_strip = [commands.actions[c.id] for c in commands.table.values() if c.in_tool_strip]
        analyses = commands.menus[Menu.ANALYSE].actions()
        for is_analysis in (False, True):
            self.toolbox.addSeparator()
            self.toolbox.addActions([a for a in in_strip if (a in analyses) == is_analysis])

    def _lay_out(self) -> None:
        # From the outside in, since a widget is styled again whenever an ancestor gets a parent.
        editor, side, central = self.editor, self.editor.side_panel, QWidget()
        self.setCentralWidget(central)
        body = QSplitter(Qt.Orientation.Horizontal, childrenCollapsible=False, handleWidth=1)
        layout = QVBoxLayout(central)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(editor.summary)
        layout.addWidget(body, 1)
        middle = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False, handleWidth=1)
        _fill_splitter(body, {middle: 1000, side: _SIDE_WIDTH})
        _fill_splitter(middle, {editor.canvas_column: 420, self.drawer: 230})
        _fill_splitter(side, {self.objects: 190, self.inspector: 450})
        side.setStretchFactor(1, 3)
        side.setMinimumWidth(_SIDE_WIDTH - 12)
        self.addToolBar(Qt.ToolBarArea.LeftToolBarArea, self.toolbox)
        self.setWindowIcon(icon("viewfield"))
        self.setAcceptDrops(True)

    def _lay_out_status_bar(self) -> None:
        self.hint.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.coordinates.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.coordinates.setFixedSize(220, 20)
        self.statusBar().setSizeGripEnabled(False)
        self.statusBar().addWidget(self.hint, 1)
        for widget in (self.progress, self.export_progress, self.coordinates):
            self.statusBar().addPermanentWidget(widget)

    def _connect(self) -> None:
        document, canvas = self.document, self.canvas
        for signal in (document.settled, document.undo_changed, canvas.open_outline_changed):
            signal.connect(self._refresh)
        for signal in (
            document.selection_changed,
            canvas.look_changed,
            self.drawer.page_changed,
            self.editor.playback.changed,
        ):
            signal.connect(self.commands.refresh)
        drawer = self.drawer
        for signal in (drawer.enlarged_changed, drawer.page_changed, drawer.needs_changed):
            signal.connect(self._make_room_for_page)
        # A tool is no use without the plan, and nor is a scene that has just been opened.
        for signal in (canvas.tool_changed, document.opened):
            signal.connect(lambda: self.drawer.set_enlarged(False))
        self.inspector.commanded.connect(self.commands.trigger)
        canvas.hint_changed.connect(self.hint.setText)
        # A label that changes has the status bar laid out, so it waits until the plan is painted.
        after_frame = QTimer(self, singleShot=True, interval=0)
        after_frame.timeout.connect(self._show_coordinates)
        canvas.pointer_moved.connect(after_frame.start)
        canvas.typing_wanted.connect(self.inspector.focus_on)
        canvas.menu_requested.connect(self._show_context_menu)
        self.objects.customContextMenuRequested.connect(
            lambda position: self._show_context_menu(self.objects.mapToGlobal(position))
        )

    def _refresh(self) -> None:
        document = self.document
        layout = f" ({document.committed.layout})" if document.committed.layout else ""
        modified = " •" if document.modified else ""
        self.setWindowTitle(legible(f"{document.title}{layout}{modified} — Viewfield"))
        self.commands.refresh()

    def _make_room_for_page(self) -> None:
        """Hide what an enlarged page replaces, and a side panel that a page has no room beside."""
        drawer, side = self.drawer, self.editor.side_panel
        room = self.width() - self.toolbox.width() - side.minimumWidth()
        crowded = drawer.showing is not None and drawer.minimumSizeHint().width() >= room
        self.editor.canvas_column.setHidden(drawer.enlarged)
        side.setHidden(drawer.enlarged or crowded or self.editor.presenting)

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self.drawer.showing:
            self._make_room_for_page()

    def _show_coordinates(self) -> None:
        pointer, units = self.canvas.pointer, self.document.scene.units
        self.coordinates.setText(units.position(pointer.point) if pointer else "")

    def _show_context_menu(self, position: QPoint) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.commands.fill_context_menu(menu)
        menu.popup(position)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(any(url.isLocalFile() for url in event.mimeData().urls()))

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        # A dialog opened during the drop would hold up the program that it came from.
        QTimer.singleShot(0, self, lambda: self.editor.files_dropped.emit(paths))

    def closeEvent(self, event: QCloseEvent) -> None:
        finish_typing()
        event.setAccepted(self._may_close())
        if not event.isAccepted():
            return
        if not self.editor.presenting:
            self.editor.settings.setValue("geometry", self.saveGeometry())
        for task in self.findChildren(Task):
            task.cancel()
        for timer in self.findChildren(QTimer):
            timer.stop()
        self.editor.closing.emit()
        # The history announces its own end, when nothing is left to refresh.
        self.document.history.blockSignals(True)

    def _may_close(self) -> bool:
        if self.editor.export_task.running:
            question = "An export is still running. Quit without it?"
            if ask(self, "Export", question, Answer.QUIT, Answer.WAIT) is Answer.WAIT:
                return False
        return self.editor.files.may_discard()


def _fill_splitter(splitter: QSplitter, sizes: dict[QWidget, int]) -> None:
    """Add widgets at these sizes in pixels. Any room to spare goes to the first."""
    for widget in sizes:
        splitter.addWidget(widget)
    splitter.setSizes(list(sizes.values()))
    splitter.setStretchFactor(0, 1)
