"""Declares the Studies page."""

from viewfield.gui.editor import Editor
from viewfield.gui.features.studies import PAGE_ID
from viewfield.gui.panels.drawer import Page, Tabs


def install(editor: Editor) -> None:
    def build_page() -> Tabs:
        from viewfield.gui.features.studies.page import tabs

        return tabs(editor)

    editor.add_page(
        Page(PAGE_ID, "Studies", build_page, ("Sweep", "Generate")), "Ctrl+U", "studies"
    )
