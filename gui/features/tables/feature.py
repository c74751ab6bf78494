"""Declares the Tables page."""

from functools import partial

from viewfield.gui.editor import Editor
from viewfield.gui.features.tables import PAGE_ID
from viewfield.gui.panels.drawer import Page, Tabs


def install(editor: Editor) -> None:
    def build_page() -> Tabs:
        from viewfield.gui.features.tables.page import tabs

        return tabs(editor)

    editor.add_page(Page(PAGE_ID, "Tables", build_page), "Ctrl+T", "table")
    editor.summary.verdict.clicked.connect(partial(_show_requirements, editor))


def _show_requirements(editor: Editor) -> None:
    """Open the table of requirements or, if there are none, the inspector where they are set."""
    if editor.document.result.checks:
        editor.drawer.open(PAGE_ID, tab=0)
    else:
        editor.document.select([])
