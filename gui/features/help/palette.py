"""A searchable list of everything that the menus and the tools can do."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QFrame,
    QHeaderView,
    QLineEdit,
    QMenu,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
)

from viewfield.gui.editor import Editor

_MOVES = (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown)


class _Choice(NamedTuple):
    words: str
    keys: str
    enabled: bool
    run: Callable[[], object]


def _plain(text: str) -> str:
    return "&".join(part.replace("&", "") for part in text.split("&&"))


def _in_menu(menu: QMenu) -> Iterator[_Choice]:
    for action in menu.actions():
        if action.text() and not action.isSeparator():
            keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
            words = f"{_plain(menu.title())}: {_plain(action.text())}"
            yield _Choice(words, keys, action.isEnabled(), action.trigger)


def _choices(editor: Editor) -> Iterator[_Choice]:
    submenus = [sub for menu in editor.commands.menus.values() for sub in menu.findChildren(QMenu)]
    openers = {_plain(submenu.title()) for submenu in submenus}
    for menu in editor.commands.menus.values():
        yield from (c for c in _in_menu(menu) if c.words.partition(": ")[2] not in openers)
    for submenu in submenus:
        submenu.aboutToShow.emit()
        yield from (choice for choice in _in_menu(submenu) if choice.enabled)
    for family, variants in editor.toolbox.variants.items():
        for number, action in enumerate(variants if len(variants) > 1 else ()):
            choose = partial(editor.toolbox.choose, family, number)
            yield _Choice(f"{family.name}: {action.text()}", "", True, choose)


class Palette(QFrame):
    def __init__(self, editor: Editor) -> None:
        super().__init__(editor.window, Qt.WindowType.Popup)
        self.setObjectName("palette")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._editor, self._choices = editor, list(_choices(editor))
        self._shown: list[_Choice] = []
        self._search = QLineEdit(placeholderText="Type a command")
        self._search.setAccessibleName("Search commands")
        self._list = QTreeWidget(columnCount=2)
        self._list.setHeaderHidden(True)
        self._list.setRootIsDecorated(False)
        self._list.setAccessibleName("Commands")
        self._list.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._list.header().setStretchLastSection(False)
        self._list.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        layout = QVBoxLayout(self)
        layout.addWidget(self._search)
        layout.addWidget(self._list)
        self._search.textChanged.connect(self._filter)
        self._list.itemClicked.connect(self._run)
        self._filter("")
        self.resize(520, 380)
        self.move(
            editor.window.mapToGlobal(QPoint((editor.window.width() - self.width()) // 2, 90))
        )
        self.show()
        self._search.setFocus()

    def _filter(self, text: str) -> None:
        words = text.casefold().split()
        found = [c for c in self._choices if all(word in c.words.casefold() for word in words)]

        def rank(choice: _Choice) -> tuple[bool, bool]:
            name = choice.words.partition(": ")[2].casefold()
            return not choice.enabled, not name.startswith(" ".join(words))

        self._shown = sorted(found, key=rank)
        self._list.clear()
        for choice in self._shown:
            row = QTreeWidgetItem(self._list, [choice.words, choice.keys])
            row.setDisabled(not choice.enabled)
        self._list.setCurrentIndex(self._list.model().index(0, 0))

    def _run(self) -> None:
        place = self._list.currentIndex().row()
        if place >= 0 and self._shown[place].enabled:
            QTimer.singleShot(0, self._editor, self._shown[place].run)
            self.close()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._run()
        elif event.key() in _MOVES:
            self._list.keyPressEvent(event)
        else:
            super().keyPressEvent(event)
