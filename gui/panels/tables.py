"""The results as tables. Clicking a row selects what it is about."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHeaderView, QTableView

from viewfield.gui.panels.drawer import Tabs
from viewfield.gui.workspace.document import Document
from viewfield.model import Result
from viewfield.model.coverage.tables import TABLES
from viewfield.model.tables import Table

if TYPE_CHECKING:
    from viewfield.gui.window import Window

Index = QModelIndex | QPersistentModelIndex
_WIDEST_COLUMN = 420


def _order(cell: Any) -> tuple[int, Any]:
    """Empty cells, then numbers, then text: a column may hold all three."""
    return (0, 0) if cell is None else (1 + isinstance(cell, str), cell)


class _Cells(QAbstractTableModel):
    table = Table("", (), [])

    def rowCount(self, parent: Index | None = None) -> int:
        return len(self.table.rows)

    def columnCount(self, parent: Index | None = None) -> int:
        return len(self.table.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation != Qt.Orientation.Horizontal or section >= len(self.table.columns):
            return None
        return self.table.columns[section].title if role == 0 else self._alignment(section, role)

    def data(self, index: Index, role: int = 0) -> Any:
        if role == Qt.ItemDataRole.DisplayRole:
            column = index.column()
            return self.table.columns[column].text(self.table.rows[index.row()][1][column])
        return self._alignment(index.column(), role)

    def _alignment(self, column: int, role: int) -> Qt.AlignmentFlag | None:
        if role != Qt.ItemDataRole.TextAlignmentRole:
            return None
        align = Qt.AlignmentFlag
        return align.AlignVCenter | (
            align.AlignRight if self.table.columns[column].show else align.AlignLeft
        )


class TableView(QTableView):
    """Any of the model's tables. Clicking a heading sorts by it."""

    chosen = Signal(str)

    def __init__(self, name: str) -> None:
        super().__init__()
        self._cells = _Cells(self)
        self.setModel(self._cells)
        self.setAccessibleName(name)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(24)
        header = self.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.Interactive)
        header.setResizeContentsPrecision(40)
        header.setMaximumSectionSize(_WIDEST_COLUMN)
        header.setHighlightSections(False)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorShown(True)
        header.sortIndicatorChanged.connect(lambda: self.show_table(self.table))
        self.selectionModel().currentRowChanged.connect(self._choose)
        self.clicked.connect(self._choose)

    @property
    def table(self) -> Table:
        return self._cells.table

    def show_table(self, table: Table, refit: bool = True) -> None:
        header, old = self.horizontalHeader(), self.table
        if 0 <= (by := header.sortIndicatorSection()) < len(table.columns):
            down = header.sortIndicatorOrder() == Qt.SortOrder.DescendingOrder
            rows = sorted(table.rows, key=lambda row: _order(row[1][by]), reverse=down)
            table = table._replace(rows=rows)
        if (table.columns, len(table.rows)) == (old.columns, len(old.rows)):
            self._cells.table = table
            self.viewport().update()
        else:
            self._cells.beginResetModel()
            self._cells.table = table
            self._cells.endResetModel()
        if refit:
            self.resizeColumnsToContents()

    def _choose(self, index: QModelIndex) -> None:
        if index.isValid() and self.hasFocus() and (id_ := self.table.rows[index.row()][0]):
            self.chosen.emit(id_)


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


def tabs(window: "Window") -> Tabs:
    document = window.document
    return {name.capitalize(): ResultTable(document, name, make) for name, make in TABLES.items()}
