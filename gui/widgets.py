"""Small pieces that several panels use."""

import html
from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, QSize, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import (
    QApplication,
    QLabel,
    QLayout,
    QLineEdit,
    QPlainTextEdit,
    QPushButton,
    QToolButton,
    QWidget,
)

from viewfield.gui.icons import icon
from viewfield.model.wording import legible


def plain_label(text: str = "", role: str = "", wrap: bool = False) -> QLabel:
    """A label that never reads its text as markup. `role` picks a rule of the style sheet."""
    label = QLabel(text)
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setObjectName(role)
    label.setWordWrap(wrap)
    return label


def plain_tip(text: str) -> str:
    """Qt takes any tooltip that looks like HTML for HTML, so every one is escaped."""
    return "<p>" + html.escape(text).replace("\n", "<br>") + "</p>" if text else ""


def sentence(words: str) -> str:
    return f"{words[:1].upper()}{words[1:].rstrip('.')}."


def menu_text(text: str) -> str:
    """Users' text for a menu or a button, where & would mark a shortcut."""
    return " ".join(legible(text).replace("&", "&&").split())


def push_button(text: str, run: Callable[[], object], role: str = "") -> QPushButton:
    button = QPushButton(menu_text(text))
    button.setObjectName(role)
    button.setAutoDefault(False)
    # A button that had the focus and then hid would pass it on, to a field that eats shortcuts.
    button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    button.pressed.connect(finish_typing)
    button.clicked.connect(lambda: run())
    return button


def icon_button(name: str, words: str, run: Callable[[], object]) -> QToolButton:
    button = QToolButton()
    button.setIcon(icon(name))
    button.setIconSize(QSize(16, 16))
    button.setToolTip(plain_tip(words))
    button.setAccessibleName(words)
    button.clicked.connect(lambda: run())
    return button


def action_button(action: QAction, style: Qt.ToolButtonStyle) -> QToolButton:
    button = QToolButton()
    owner = action.parent()
    button.setDefaultAction(action)
    # PySide hands the action to the button, which would delete it along with itself.
    action.setParent(owner)
    button.setToolButtonStyle(style)
    button.setIconSize(QSize(16, 16))
    button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    return button


class Interceptor(QObject):
    """Offers a widget's events to `handle`, which says whether it has dealt with one.

    Overriding `event` would do the same, but then an exception in any other handler crashes PySide.
    """

    def __init__(self, widget: QWidget, handle: Callable[[QEvent], bool]) -> None:
        super().__init__(widget)
        self._handle = handle
        widget.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        return self._handle(event)


def flag_fault(widget: QWidget, fault: bool) -> None:
    if bool(widget.property("fault")) != fault:
        widget.setProperty("fault", fault)
        widget.style().polish(widget)
        widget.update()


def clear(layout: QLayout) -> None:
    while item := layout.takeAt(0):
        if widget := item.widget():
            widget.hide()
            widget.deleteLater()


def finish_typing() -> None:
    """A value that is typed but not yet entered counts, as it would on clicking elsewhere."""
    editor = QApplication.focusWidget()
    if isinstance(editor, QLineEdit | QPlainTextEdit):
        editor.clearFocus()
