"""The results as tables. Clicking a row selects the object that it is about."""

from collections.abc import Callable

from PySide6.QtGui import QShowEvent

from viewfield.gui.panels.drawer import STARTS_EMPTY, Tabs
from viewfield.gui.panels.tables import TableView
from viewfield.gui.workspace.document import Document
from viewfield.gui.workspace.workspace import Workspace
from viewfield.model import Result
from viewfield.model.summaries.tables import TABLES
from viewfield.model.tables import Table


class ResultTable(TableView):
    """Follows the document, but only while it can be seen."""

    def __init__(self, document: Document, name: str, make: Callable[[Result], Table]) -> None:
        super().__init__(name)
        self._document, self._make = document, make
        self.chosen.connect(lambda id_: document.select([id_]))
        document.changed.connect(self._refresh)

    def _refresh(self) -> None:
        if self.isVisible():
            self.show_table(self._make(self._document.result), not self._document.before_gesture)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()


def tabs(workspace: Workspace) -> Tabs:
    document = workspace.document
    found: Tabs = {}
    for name, make in TABLES.items():
        table = found[name.capitalize()] = ResultTable(document, name, make)
        table.setProperty(STARTS_EMPTY, not make(document.result).rows)
    return found
