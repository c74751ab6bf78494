"""Declares the Optimise page, and the command that mends problems."""

from viewfield.gui.editor import Editor
from viewfield.gui.features.optimise import PAGE_ID
from viewfield.gui.panels.drawer import Page, Tabs
from viewfield.gui.workspace.commands import Command, Menu
from viewfield.model.coverage.jobs import has_jobs


def install(editor: Editor) -> None:
    def build_page() -> Tabs:
        from viewfield.gui.features.optimise.page import tabs

        return tabs(editor)

    page = Page(PAGE_ID, "Optimise", build_page, ("Aim cameras", "Place cameras"))
    editor.add_page(page, "Ctrl+P", "optimise")

    def mend() -> None:
        from viewfield.gui.features.optimise.place import PlaceTab

        editor.drawer.open(PAGE_ID, tab=1)
        tab = editor.drawer.pages[PAGE_ID].currentWidget()
        assert isinstance(tab, PlaceTab)
        tab.mend()

    def has_problems_to_seek() -> bool:
        return has_jobs(editor.document.committed)

    command = Command("optimise.mend", "Mend the problems", mend, enabled=has_problems_to_seek)
    editor.commands.add(Menu.ANALYSE, 1, command)
