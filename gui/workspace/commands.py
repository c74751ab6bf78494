"""A command, and the menus and actions that are made from a table of them."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu

from viewfield.gui.canvas.widget import Canvas
from viewfield.gui.icons import icon
from viewfield.gui.widgets import finish_typing, menu_text


@dataclass(frozen=True)
class Command:
    """`keys` may list several shortcuts.

    A command ends any gesture unless it is `harmless`. One that `keeps_outline` ends a drag, but
    leaves an outline that is being clicked out point by point.
    """

    text: str
    run: Callable[[], object]
    keys: str = ""
    icon: str = ""
    enabled: Callable[[], object] | None = None
    checked: Callable[[], bool] | None = None
    harmless: bool = False
    keeps_outline: bool = False


@dataclass(frozen=True)
class Submenu:
    """Its commands are asked for each time that it opens."""

    text: str
    commands: Callable[[], Iterable[Command]]


# None is a separator.
Entry = Command | Submenu | None


class Commands(QObject):
    def __init__(self, parent: QObject, canvas: Canvas) -> None:
        super().__init__(parent)
        self._canvas = canvas
        self.actions: dict[str, QAction] = {}
        self._stateful: list[tuple[Command, QAction]] = []

    def fill(self, menu: QMenu, entries: Iterable[Entry]) -> None:
        for entry in entries:
            if entry is None:
                menu.addSeparator()
            elif isinstance(entry, Submenu):
                self._add_submenu(menu, entry)
            else:
                action = self.actions[entry.text] = self._add(menu, entry)
                if entry.enabled or entry.checked:
                    self._stateful.append((entry, action))

    def refresh(self) -> None:
        for command, action in self._stateful:
            if command.enabled:
                action.setEnabled(bool(command.enabled()))
            if command.checked:
                action.setChecked(command.checked())

    def _add_submenu(self, menu: QMenu, entry: Submenu) -> None:
        submenu = QMenu(entry.text, menu)
        menu.addMenu(submenu)

        def refill() -> None:
            submenu.clear()
            if not [self._add(submenu, command) for command in entry.commands()]:
                submenu.addAction("Nothing yet").setEnabled(False)

        submenu.aboutToShow.connect(refill)

    def _add(self, menu: QMenu, command: Command) -> QAction:
        action = QAction(menu_text(command.text), menu)
        menu.addAction(action)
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
        if not command.harmless:
            finish_typing()
            if not (command.keeps_outline and self._canvas.tool.drawing):
                self._canvas.document.interrupt()
        if command.enabled is None or command.enabled():
            command.run()
        self.refresh()
