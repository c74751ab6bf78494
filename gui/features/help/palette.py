"""A searchable list of everything that the menus and the tools can do."""

import re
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
from viewfield.gui.features.help.search_words import phrases_found, plain, typed_words
from viewfield.model.formats.samples import SAMPLES

_LIST_KEYS = (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown)


class _Choice(NamedTuple):
    group: str
    name: str
    keys: str
    enabled: bool
    run: Callable[[], object]
    # What its search words are listed under.
    id: str = ""

    @property
    def text(self) -> str:
        return f"{self.group}: {self.name}"


def _without_mnemonics(text: str) -> str:
    return "&".join(part.replace("&", "") for part in text.split("&&"))


def _begins_a_word(typed: str, text: str) -> bool:
    return bool(re.search(rf"\b{re.escape(typed)}", f"{plain(text)} {text.casefold()}"))


def _menu_choices(menu: QMenu) -> Iterator[_Choice]:
    openers = [submenu.menuAction() for submenu in menu.findChildren(QMenu)]
    for action in menu.actions():
        if action.isVisible() and not action.isSeparator() and action not in openers:
            keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
            group, name = _without_mnemonics(menu.title()), _without_mnemonics(action.text())
            yield _Choice(
                group,
                name,
                keys,
                action.isEnabled() and menu.menuAction().isEnabled(),
                action.trigger,
                action.data() or "",
            )


def _choices(editor: Editor) -> Iterator[_Choice]:
    """List the menus' commands, their submenus', the pages' tabs, tool variants and samples."""
    menus = editor.commands.menus.values()
    for menu in menus:
        yield from _menu_choices(menu)
    for menu in menus:
        for submenu in menu.findChildren(QMenu):
            submenu.aboutToShow.emit()
            yield from (choice for choice in _menu_choices(submenu) if choice.id)
    for page in editor.drawer.declared.values():
        for tab, title in enumerate(page.tasks):
            show = partial(editor.drawer.open, page.id, tab)
            yield _Choice(page.title, title, "", True, show, f"page.{page.id}.{tab}")
    for family, variants in editor.toolbox.variants.items():
        for number, action in enumerate(variants if len(variants) > 1 else ()):
            choose = partial(editor.toolbox.choose, family, number)
            id_ = f"tool.{family.id}.{family.variants[number].icon}"
            yield _Choice(family.name, action.text(), "", True, choose, id_)
    for name, title in SAMPLES.items():
        yield _Choice("Samples", title, "", True, partial(editor.files.open_sample, name))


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
        words = typed_words(text)
        # Each match, with the search words that found it where its own text did not.
        matches: list[tuple[_Choice, list[str]]] = []
        for choice in self._choices:
            others = [word for word in words if not _begins_a_word(word, choice.text)]
            if (phrases := phrases_found(choice.id, others)) is not None:
                matches.append((choice, phrases))

        def rank(match: tuple[_Choice, list[str]]) -> tuple[bool, ...]:
            choice, phrases = match
            name, typed = " ".join(typed_words(choice.name)), " ".join(words)
            is_whole = typed in map(plain, phrases)
            is_tool = choice.id.startswith("tool.")
            by_words = bool(phrases), bool(phrases) and not is_whole, bool(phrases) and not is_tool
            return name != typed, not choice.enabled, not name.startswith(typed), *by_words

        matches.sort(key=rank)
        self._shown = [choice for choice, _ in matches]
        self._list.clear()
        for choice, phrases in matches:
            found_by = f"  ({', '.join(phrases)})" if phrases else ""
            row = QTreeWidgetItem(self._list, [choice.text + found_by, choice.keys])
            row.setDisabled(not choice.enabled)
        if not self._shown:
            QTreeWidgetItem(self._list, ["No command has those words"]).setDisabled(True)
        self._list.setCurrentIndex(self._list.model().index(0, 0))

    def _run(self) -> None:
        index = self._list.currentIndex().row()
        if 0 <= index < len(self._shown) and self._shown[index].enabled:
            QTimer.singleShot(0, self._editor, self._shown[index].run)
            self.close()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._run()
        elif event.key() in _LIST_KEYS:
            self._list.keyPressEvent(event)
        else:
            super().keyPressEvent(event)
