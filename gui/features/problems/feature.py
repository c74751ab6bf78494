"""Declares the Problems page, and the command that plays the least-watched walk."""

from PySide6.QtCore import Qt

from viewfield.gui.editor import Editor
from viewfield.gui.features.problems import PAGE_ID
from viewfield.gui.features.problems.walker import Walker
from viewfield.gui.panels.drawer import Page, Tabs
from viewfield.gui.panels.floating import ButtonBar
from viewfield.gui.workspace.commands import Command, Menu


def install(editor: Editor) -> None:
    def build_page() -> Tabs:
        from viewfield.gui.features.problems.page import ProblemsTab

        return {"Problems": ProblemsTab(editor)}

    editor.add_page(Page(PAGE_ID, "Problems", build_page), "F8", "problem", in_tool_strip=False)
    editor.summary.verdict.problems_clicked.connect(lambda: editor.drawer.open(PAGE_ID))

    walker, document = Walker(editor.canvas), editor.document
    play = Command(
        "walk.play",
        "Play the walk",
        walker.toggle,
        icon="person",
        enabled=lambda: bool(document.storey_result.scene.guarded_areas),
        checked=lambda: walker.walking,
        while_presenting=True,
    )
    editor.commands.add(Menu.PRESENT, 0, play, order=2)
    walker.toggled.connect(editor.commands.refresh)
    bar = ButtonBar(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    bar.offer([editor.commands.actions[play.id]])
    editor.add_over_canvas(bar)
    for signal in (document.settled, document.storey_changed):
        signal.connect(lambda: bar.setVisible(bool(document.storey_result.scene.guarded_areas)))
