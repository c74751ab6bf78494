"""Declares the Optimise page, and the commands that place cameras and mend problems."""

from typing import TYPE_CHECKING

from viewfield.gui.editor import Editor
from viewfield.gui.features.optimise import PAGE_ID
from viewfield.gui.panels.drawer import Page, Tabs
from viewfield.gui.workspace.commands import Command, Menu
from viewfield.model.coverage.jobs import has_jobs

if TYPE_CHECKING:
    from viewfield.gui.features.optimise.place import PlaceTab


def install(editor: Editor) -> None:
    def build_page() -> Tabs:
        from viewfield.gui.features.optimise.page import tabs

        return tabs(editor)

    page = Page(PAGE_ID, "Optimise", build_page, ("Aim cameras", "Place cameras"))
    editor.add_page(page, "Ctrl+P", "optimise")

    def place_tab() -> "PlaceTab":
        from viewfield.gui.features.optimise.place import PlaceTab

        editor.drawer.open(PAGE_ID, tab=1)
        tab = editor.drawer.pages[PAGE_ID].currentWidget()
        assert isinstance(tab, PlaceTab)
        return tab

    def has_problems_to_seek() -> bool:
        return has_jobs(editor.document.committed)

    for name, text, run in (
        ("place", "Place cameras for the jobs", lambda: place_tab().run()),
        ("mend", "Mend the problems", lambda: place_tab().mend()),
    ):
        command = Command(f"optimise.{name}", text, run, enabled=has_problems_to_seek)
        editor.commands.add(Menu.ANALYSE, 1, command)
