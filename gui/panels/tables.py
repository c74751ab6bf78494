"""A sortable view of any of the model's tables."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QHeaderView, QTableView

from viewfield.gui.widgets import plain_tip
from viewfield.model.tables import Table

Index = QModelIndex | QPersistentModelIndex
# In pixels. Text is cut short to fit the view, but never to less than `_MIN_TEXT_WIDTH`.
_MAX_COLUMN_WIDTH, _MIN_TEXT_WIDTH, _HEADING_PADDING = 420, 64, 18


def _on_two_lines(title: str) -> str:
    """A heading broken at the space nearest to its middle."""
    spaces = [index for index, letter in enumerate(title) if letter == " "]
    if not spaces:
        return title
    middle = min(spaces, key=lambda index: abs(2 * index - len(title)))
    return f"{title[:middle]}\n{title[middle + 1 :]}"


def _sort_key(cell: Any) -> tuple[int, Any]:
    """Sort empty cells, then numbers, then text: a column may hold all three."""
    return (0, 0) if cell is None else (1 + isinstance(cell, str), cell)


class _TableModel(QAbstractTableModel):
    table = Table("", (), [])
    wraps_headings = False

    def rowCount(self, parent: Index | None = None) -> int:
        return len(self.table.rows)

    def columnCount(self, parent: Index | None = None) -> int:
        return len(self.table.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation != Qt.Orientation.Horizontal or section >= len(self.table.columns):
            return None
        if role != Qt.ItemDataRole.DisplayRole:
            return self._alignment(section, role)
        title = self.table.columns[section].title
        return _on_two_lines(title) if self.wraps_headings else title

    def data(self, index: Index, role: int = 0) -> Any:
        if role == Qt.ItemDataRole.DisplayRole:
            column = index.column()
            return self.table.columns[column].text(self.table.rows[index.row()][1][column])
        if role == Qt.ItemDataRole.ToolTipRole and not self.table.columns[index.column()].show:
            return plain_tip(self.data(index))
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
        header.setMinimumSectionSize(24)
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
            self._fit_columns()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._fit_columns()

    def _fit_columns(self) -> None:
        """Keep every column in view: wrap the headings if need be, and then cut the longest texts."""
        # Room is left for a scroll bar, whose coming and going would otherwise change the fit.
        room = self.width() - self.verticalScrollBar().sizeHint().width() - 2
        columns, header = self.table.columns, self.horizontalHeader()
        cells = [min(self.sizeHintForColumn(n), _MAX_COLUMN_WIDTH) for n in range(len(columns))]

        def heading(title: str) -> int:
            return header.fontMetrics().size(0, title).width() + _HEADING_PADDING

        # Where there is room, a heading has some for the arrow that shows the sort order.
        widths = [max(cell, heading(c.title) + 14) for cell, c in zip(cells, columns, strict=True)]
        wraps = sum(widths) > room
        if wraps:
            least = [heading(_on_two_lines(column.title)) for column in columns]
            widths = list(map(max, cells, least))
            for limit in range(_MAX_COLUMN_WIDTH, _MIN_TEXT_WIDTH - 1, -4):
                if sum(widths) <= room:
                    break
                widths = [
                    width if column.show else max(min(width, limit), floor)
                    for width, floor, column in zip(widths, least, columns, strict=True)
                ]
        if wraps != self._model.wraps_headings:
            self._model.wraps_headings = wraps
            self._model.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(columns) - 1)
            self.updateGeometries()
        for number, width in enumerate(widths):
            header.resizeSection(number, width)

    def _choose(self, index: QModelIndex) -> None:
        if index.isValid() and self.hasFocus() and (id_ := self.table.rows[index.row()][0]):
            self.chosen.emit(id_)
