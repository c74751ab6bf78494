"""The menu bar, and the other places where its commands appear."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QMenu

from viewfield.gui.features.editing.commands import Editing
from viewfield.gui.features.help.commands import help_entries
from viewfield.gui.features.presenting.commands import present_entries
from viewfield.gui.features.viewing.commands import FLOOR_VIEWS, view_entries
from viewfield.gui.pages import PAGES, analyse_entries

if TYPE_CHECKING:
    from viewfield.gui.window import Window

# A hidden menu bar takes its shortcuts with it, and these are wanted while presenting.
_WHILE_PRESENTING = (
    "Present",
    "Next layout",
    "Undo",
    "Redo",
    "Save",
    "Zoom to fit",
    "Probe",
    "Camera's view",
    "Play or pause",
    "Back to the start",
    "Switch camera on or off",
    *FLOOR_VIEWS,
)


def build_menus(window: "Window") -> dict[str, QMenu]:
    menus = {}
    for title, entries in (
        ("&File", window.files.entries()),
        ("&Edit", Editing(window).entries()),
        ("&Draw", []),
        ("&View", view_entries(window)),
        ("&Analyse", analyse_entries(window)),
        ("&Present", present_entries(window)),
        ("&Help", help_entries(window)),
    ):
        menu = menus[title.replace("&", "")] = QMenu(title, window)
        window.menuBar().addMenu(menu)
        window.commands.fill(menu, entries)
    actions, toolbox, document = window.commands.actions, window.toolbox, window.document
    menus["Draw"].addActions(list(toolbox.families.values()))
    actions.update({family.name: action for family, action in toolbox.families.items()})
    window.addActions([actions[text] for text in _WHILE_PRESENTING])
    window.transport.offer(actions["Timeline"], lambda: document.result.site.routes)
    window.transport.offer(actions["Simulate"], lambda: document.scene.has_flows)
    for group in (["Undo", "Redo", "Zoom to fit"], [page.name for page in PAGES]):
        toolbox.addSeparator()
        toolbox.addActions([actions[text] for text in group])
    return menus


def show_context_menu(window: "Window", spot: QPoint) -> None:
    """What the Edit menu can do now, without Undo and Redo."""
    menu = QMenu(window)
    menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    menu.addActions([action for action in window.menus["Edit"].actions()[3:] if action.isEnabled()])
    menu.popup(spot)
