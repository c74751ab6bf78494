"""Declares the Optimise page."""

from viewfield.gui.editor import Editor
from viewfield.gui.features.optimise import PAGE_ID
from viewfield.gui.panels.drawer import Page, Tabs


def install(editor: Editor) -> None:
    def build_page() -> Tabs:
        from viewfield.gui.features.optimise.page import tabs

        return tabs(editor)

    page = Page(PAGE_ID, "Optimise", build_page, ("Aim cameras", "Place cameras"))
    editor.add_page(page, "Ctrl+P", "optimise")
