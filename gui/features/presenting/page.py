"""The page of saved views and alternatives."""

from typing import TYPE_CHECKING

from viewfield.gui.features.presenting.alternatives import AlternativesTab
from viewfield.gui.features.presenting.views import ViewsTab
from viewfield.gui.panels.drawer import Tabs

if TYPE_CHECKING:
    from viewfield.gui.window import Window


def tabs(window: "Window") -> Tabs:
    return {"Views": ViewsTab(window), "Alternatives": AlternativesTab(window)}
