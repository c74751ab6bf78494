"""The Help menu."""

from collections.abc import Iterator
from importlib import metadata

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QDialog, QMenu, QVBoxLayout

from viewfield.gui.editor import Editor
from viewfield.gui.features.help.palette import Palette
from viewfield.gui.keys import native_keys
from viewfield.gui.panels.tables import TableView
from viewfield.gui.workspace.commands import Command, Menu
from viewfield.model.tables import Column, Table

_GESTURES = (
    ("Pan", "Space + drag, middle button or two fingers"),
    ("Zoom at the pointer", "Wheel, pinch, or Ctrl + scroll"),
    ("Constrain a drag, or add to the selection", "Shift"),
    ("Drag without snapping", "Ctrl"),
    ("Drag a copy", "Alt, before or during the drag"),
    ("Nudge the selection", "Arrows; ten steps with Shift"),
    ("Add or delete a vertex", "Double-click"),
    ("Next variant of a tool", "The tool's key again"),
    ("Cancel", "Esc"),
)


def install(editor: Editor) -> None:
    about = f"Viewfield {metadata.version('viewfield')}: design camera deployments by eye and by number."
    editor.commands.add(
        Menu.HELP,
        0,
        Command("help.palette", "Find a command…", lambda: Palette(editor), "Ctrl+K Ctrl+Shift+P"),
        Command("help.shortcuts", "Shortcuts", lambda: _show_shortcuts(editor), "F1"),
        Command("help.about", "About Viewfield", lambda: editor.notice.tell(about)),
    )


def _named_actions(menu: QMenu) -> Iterator[QAction]:
    return (action for action in menu.actions() if action.text())


def _show_shortcuts(editor: Editor) -> None:
    shortcuts = [
        (action.iconText(), action.shortcut().toString(QKeySequence.SequenceFormat.NativeText))
        for menu in editor.commands.menus.values()
        for part in (menu, *menu.findChildren(QMenu))
        for action in _named_actions(part)
        if not action.shortcut().isEmpty()
    ]
    dialog = QDialog(editor.window)
    dialog.setWindowTitle("Shortcuts")
    dialog.resize(600, 560)
    table = TableView("Shortcuts")
    QVBoxLayout(dialog).addWidget(table)
    gestures = [(purpose, native_keys(gesture)) for purpose, gesture in _GESTURES]
    rows = [("", cells) for cells in (*gestures, *shortcuts)]
    table.show_table(Table("Shortcuts", (Column("To"), Column("Use")), list(rows)))
    dialog.finished.connect(dialog.deleteLater)
    dialog.show()
