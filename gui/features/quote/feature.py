"""Declares the Quote page."""

from viewfield.gui.editor import Editor
from viewfield.gui.panels.drawer import Page, Tabs


def install(editor: Editor) -> None:
    def build_page() -> Tabs:
        from viewfield.gui.features.quote.cabling import CablingTab
        from viewfield.gui.features.quote.parts import PartsTab
        from viewfield.gui.features.quote.recording import RecordingTab

        return {
            "Parts and prices": PartsTab(editor),
            "Recording": RecordingTab(editor),
            "Power and cable": CablingTab(editor),
        }

    page = Page("quote", "Quote", build_page, ("Parts and prices", "Recording", "Power and cable"))
    editor.add_page(page, "", "", in_tool_strip=False)
