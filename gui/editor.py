"""What a feature is handed: the workspace, the canvas and the panels that features share."""

from functools import partial

from PySide6.QtCore import QSettings, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QMainWindow, QSplitter, QVBoxLayout, QWidget

from viewfield.gui.canvas.layers.underlay import prepare_underlays
from viewfield.gui.canvas.widget import Canvas
from viewfield.gui.kinds import APPEARANCES
from viewfield.gui.panels.drawer import Drawer, Page
from viewfield.gui.panels.floating import Overlay
from viewfield.gui.panels.objects import ObjectList
from viewfield.gui.panels.overview import OverviewPanel
from viewfield.gui.panels.summary import Summary
from viewfield.gui.panels.toolbox import Toolbox
from viewfield.gui.panels.transport import Transport
from viewfield.gui.theme import DARK, LIGHT, THEMES, Theme, apply_theme
from viewfield.gui.workspace.commands import Command, Menu
from viewfield.gui.workspace.document import Document
from viewfield.gui.workspace.workspace import Workspace


class Editor(Workspace):
    """Code that needs neither the canvas nor a panel should ask for a `Workspace` instead."""

    def __init__(self, window: QMainWindow, settings: QSettings) -> None:
        document = Document()
        canvas = Canvas(document, APPEARANCES)
        super().__init__(window, settings, document, lambda: canvas.tool, prepare_underlays)
        self.canvas = canvas
        system_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
        self._show_theme(THEMES.get(str(settings.value("theme")), DARK if system_dark else LIGHT))
        self.overview = OverviewPanel(canvas, lambda: self.presenting)
        self.toolbox = Toolbox(canvas)
        self.summary = Summary(canvas)
        self.objects = ObjectList(document)
        self.objects.hovered.connect(canvas.hover_row)
        self.drawer = Drawer()
        self.transport = Transport(self.playback, document)
        self.side_panel = QSplitter(
            Qt.Orientation.Vertical, childrenCollapsible=False, handleWidth=1
        )
        self.presenting = False

        # The canvas, and the bars below it.
        self.canvas_column = QWidget()
        self._column = QVBoxLayout(self.canvas_column)
        self._column.setContentsMargins(0, 0, 0, 0)
        self._column.setSpacing(0)
        self._column.addWidget(canvas, 1)
        self._column.addWidget(self.transport)

        self._overlay = Overlay(canvas, self.toolbox.options, self.notice)

    def add_page(self, page: Page, keys: str, icon: str, in_tool_strip: bool = True) -> None:
        """Add a page to the drawer, and the command `page.ID` that opens and closes it."""
        self.drawer.add(page)
        toggle = Command(
            f"page.{page.id}",
            page.title,
            partial(self.drawer.toggle, page.id),
            keys,
            icon,
            checked=lambda: self.drawer.showing == page.id,
            keeps_gesture=True,
            in_tool_strip=in_tool_strip,
        )
        self.commands.add(Menu.ANALYSE, 0, toggle)

    def add_over_canvas(self, widget: QWidget, essential: bool = False) -> None:
        """Float a widget at the top right of the canvas, to the right of any that is there.

        It is put away while a tool's bars need the room, unless it is `essential`.
        """
        self._overlay.add(widget, essential)

    def add_tool_settings(self, bar: QWidget) -> None:
        """Float a bar at the top left of the canvas, below the tool's variants."""
        self._overlay.add_settings(bar)

    def add_below_canvas(self, widget: QWidget) -> None:
        self._column.addWidget(widget)

    def use_theme(self, theme: Theme) -> None:
        """Switch to a theme, and remember it for the next start."""
        self.settings.setValue("theme", theme.name)
        self._show_theme(theme)

    def _show_theme(self, theme: Theme) -> None:
        apply_theme(theme)
        self.canvas.set_look(theme=theme)
