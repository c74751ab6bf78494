"""The command table, from which the menus, shortcuts, command palette and help are made."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

from viewfield.gui.icons import icon
from viewfield.gui.widgets import finish_typing, menu_text
from viewfield.gui.workspace.document import Document
from viewfield.gui.workspace.tool_state import ToolState


class Menu(Enum):
    FILE = auto()
    EDIT = auto()
    DRAW = auto()
    VIEW = auto()
    ANALYSE = auto()
    PRESENT = auto()
    HELP = auto()


_MENU_TITLES = {
    Menu.FILE: "&File",
    Menu.EDIT: "&Edit",
    Menu.DRAW: "&Draw",
    Menu.VIEW: "&View",
    Menu.ANALYSE: "&Analyse",
    Menu.PRESENT: "&Present",
    Menu.HELP: "&Help",
}


@dataclass(frozen=True)
class Command:
    """Something that the user can do. Code names it by `id`; `text` is only ever shown."""

    id: str
    text: str
    run: Callable[[], object]
    # Shortcuts, separated by spaces.
    keys: str = ""
    icon: str = ""
    enabled: Callable[[], object] | None = None
    checked: Callable[[], bool] | None = None
    # A command cancels any gesture in progress, unless it keeps it.
    keeps_gesture: bool = False
    # Cancels a drag, but not an outline that is being clicked out point by point.
    keeps_outline: bool = False
    # A hidden menu bar takes the other commands' shortcuts with it.
    while_presenting: bool = False
    in_tool_strip: bool = False
    # Whether the context menu offers it. Only Edit's commands that can run are ever there.
    in_context_menu: bool | Callable[[], object] = True


@dataclass(frozen=True)
class Submenu:
    """A menu whose commands are asked for each time that it opens."""

    text: str
    commands: Callable[[], Iterable[Command]]
    enabled: Callable[[], object] | None = None


class _MenuItem(NamedTuple):
    section: int
    order: int
    action: QAction


class Commands(QObject):
    """Every command and its Qt action, by id, and the menus that show them."""

    def __init__(
        self, window: QWidget, document: Document, current_tool: Callable[[], ToolState]
    ) -> None:
        super().__init__(window)
        self._window, self._document, self._current_tool = window, document, current_tool
        self.table: dict[str, Command] = {}
        self.actions: dict[str, QAction] = {}
        self.menus = {menu: QMenu(_MENU_TITLES[menu], window) for menu in Menu}
        self._items: dict[Menu, list[_MenuItem]] = defaultdict(list)
        self._submenus: list[tuple[Submenu, QAction]] = []
        self._fixed_submenus: dict[QAction, QMenu] = {}

    def add(self, menu: Menu, section: int, *entries: Command | Submenu, order: int = 0) -> None:
        """Declare commands. A menu's sections are sorted by number, with a line between them.

        Within a section, entries are sorted by `order` and then by when they were added.
        """
        for entry in entries:
            if isinstance(entry, Submenu):
                action = self._make_submenu(self.menus[menu], entry).menuAction()
                self._submenus.append((entry, action))
            else:
                action = self._declare(self.menus[menu], entry)
            self._items[menu].append(_MenuItem(section, order, action))

    def add_submenu(self, menu: Menu, section: int, text: str, *parts: Iterable[Command]) -> None:
        """Declare commands that are kept in a submenu, with a line between its parts."""
        submenu = QMenu(text, self.menus[menu])
        for part in parts:
            submenu.addSeparator()
            submenu.addActions([self._declare(submenu, command) for command in part])
        self._fixed_submenus[submenu.menuAction()] = submenu
        self._items[menu].append(_MenuItem(section, 1, submenu.menuAction()))

    def _declare(self, parent: QMenu, command: Command) -> QAction:
        action = self._make_action(parent, command)
        self._register(command.id, action)
        self.table[command.id] = command
        if command.while_presenting:
            self._window.addAction(action)
        return action

    def fill_context_menu(self, menu: QMenu, source: QMenu | None = None) -> None:
        """Offer the commands of the Edit menu that suit the selection, or the lack of one."""
        # Qt hides a separator that comes first, last or after another.
        for action in (source or self.menus[Menu.EDIT]).actions():
            command = self.table.get(action.data())
            suits = command.in_context_menu if command else True
            if fixed := self._fixed_submenus.get(action):
                self.fill_context_menu(part := QMenu(fixed.title(), menu), fixed)
                if not all(each.isSeparator() for each in part.actions()):
                    menu.addMenu(part)
            elif action.isEnabled() and (suits() if callable(suits) else suits):
                menu.addAction(action)

    def add_action(self, menu: Menu, id_: str, action: QAction) -> None:
        """List an action that looks after its own state, such as a tool's button."""
        self._register(id_, action)
        self._items[menu].append(_MenuItem(0, 0, action))

    def fill_menus(self) -> None:
        """Put the actions in their menus, once every feature has declared its own."""
        for name, menu in self.menus.items():
            items = sorted(self._items[name], key=lambda item: (item.section, item.order))
            for number, item in enumerate(items):
                if number and item.section != items[number - 1].section:
                    menu.addSeparator()
                menu.addAction(item.action)

    def trigger(self, id_: str) -> None:
        self.actions[id_].trigger()

    def refresh(self) -> None:
        """Bring each action's enabled and checked states up to date."""
        for submenu, action in self._submenus:
            if submenu.enabled:
                action.setEnabled(bool(submenu.enabled()))
        for id_, command in self.table.items():
            if command.enabled:
                self.actions[id_].setEnabled(bool(command.enabled()))
            if command.checked:
                self.actions[id_].setChecked(command.checked())

    def _register(self, id_: str, action: QAction) -> None:
        if id_ in self.actions:
            raise ValueError(f"Two commands have the id {id_!r}")
        self.actions[id_] = action
        action.setData(id_)

    def _make_submenu(self, parent: QMenu, entry: Submenu) -> QMenu:
        submenu = QMenu(entry.text, parent)

        def refill() -> None:
            submenu.clear()
            for command in entry.commands():
                submenu.addAction(self._make_action(submenu, command))
            if submenu.isEmpty():
                submenu.addAction("Nothing yet").setEnabled(False)

        submenu.aboutToShow.connect(refill)
        return submenu

    def _make_action(self, parent: QMenu, command: Command) -> QAction:
        action = QAction(menu_text(command.text), parent)
        action.setData(command.id)
        action.setShortcuts([QKeySequence(keys) for keys in command.keys.split()])
        action.setCheckable(command.checked is not None)
        action.setChecked(bool(command.checked and command.checked()))
        if command.icon:
            action.setIcon(icon(command.icon))
            action.setIconVisibleInMenu(command.checked is None)
        if command.keys:
            keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
            action.setToolTip(f"{command.text.removesuffix('…')} ({keys})")
        action.triggered.connect(lambda: self._run(command))
        return action

    def _run(self, command: Command) -> None:
        if not command.keeps_gesture:
            finish_typing()
            if not (command.keeps_outline and self._current_tool().has_open_outline):
                self._document.interrupt()
        if command.enabled is None or command.enabled():
            command.run()
        self.refresh()
