"""A sortable view of any of the model's tables."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtWidgets import QHeaderView, QTableView

from viewfield.model.tables import Table

Index = QModelIndex | QPersistentModelIndex
_MAX_COLUMN_WIDTH = 420


def _sort_key(cell: Any) -> tuple[int, Any]:
    """Sort empty cells, then numbers, then text: a column may hold all three."""
    return (0, 0) if cell is None else (1 + isinstance(cell, str), cell)


class _TableModel(QAbstractTableModel):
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
    """Shows a table, sorted by clicking a heading. `chosen` gives the id of a clicked row."""

    chosen = Signal(str)

    def __init__(self, name: str) -> None:
        super().__init__()
        self._model = _TableModel(self)
        self.setModel(self._model)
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
        header.setMaximumSectionSize(_MAX_COLUMN_WIDTH)
        header.setHighlightSections(False)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorShown(True)
        header.sortIndicatorChanged.connect(lambda: self.show_table(self.table))
        self.selectionModel().currentRowChanged.connect(self._choose)
        self.clicked.connect(self._choose)

    @property
    def table(self) -> Table:
        return self._model.table

    def show_table(self, table: Table, refit: bool = True) -> None:
        header, old = self.horizontalHeader(), self.table
        if 0 <= (sort_column := header.sortIndicatorSection()) < len(table.columns):
            descending = header.sortIndicatorOrder() == Qt.SortOrder.DescendingOrder
            rows = sorted(
                table.rows, key=lambda row: _sort_key(row[1][sort_column]), reverse=descending
            )
            table = table._replace(rows=rows)
        if (table.columns, len(table.rows)) == (old.columns, len(old.rows)):
            self._model.table = table
            self.viewport().update()
        else:
            self._model.beginResetModel()
            self._model.table = table
            self._model.endResetModel()
        if refit:
            self.resizeColumnsToContents()

    def _choose(self, index: QModelIndex) -> None:
        if index.isValid() and self.hasFocus() and (id_ := self.table.rows[index.row()][0]):
            self.chosen.emit(id_)
