"""The page of saved views and alternatives."""

from viewfield.gui.editor import Editor
from viewfield.gui.features.presenting.alternatives import AlternativesTab
from viewfield.gui.features.presenting.views import ViewsTab
from viewfield.gui.panels.drawer import Tabs


def tabs(editor: Editor) -> Tabs:
    return {"Views": ViewsTab(editor), "Alternatives": AlternativesTab(editor)}
