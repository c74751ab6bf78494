"""A table in which some cells are fields that edit the scene."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QKeyEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from viewfield.gui.inspector.editors import LineEditor, NumberEditor, Show, editor_for
from viewfield.gui.inspector.fields import Button, Field, Number
from viewfield.gui.panels.tables import TableView
from viewfield.gui.widgets import Interceptor, sentence
from viewfield.gui.workspace.document import Document
from viewfield.model import SceneError
from viewfield.model.installation.tables import price_decimals
from viewfield.model.tables import Table

_ROW_HEIGHT = 26
_ROW_STEPS = {Qt.Key.Key_Up.value: -1, Qt.Key.Key_Down.value: 1}


class _PriceEditor(NumberEditor):
    def to_text(self, value: float) -> str:
        return f"{value:.{price_decimals(value)}f}"


@dataclass
class _Cell:
    field: Field
    widget: QWidget
    show: Show | None


class FieldTable(TableView):
    """Each edit is one undo step. `refused` gives the cause of a refusal, or "" once it is over.

    `widths` gives the columns that hold fields their widths in pixels. Widgets are made only for
    rows that come into view, since there may be thousands.
    """

    refused = Signal(str)

    def __init__(self, name: str, document: Document, widths: Mapping[int, int]) -> None:
        self._document, self._widths = document, widths
        self._cells: dict[tuple[int, int], _Cell] = {}
        self._fields_of: Callable[[int], Mapping[int, Field]] = lambda row: {}
        self._units = document.committed.units
        super().__init__(name)
        self.setShowGrid(False)
        self.verticalHeader().setDefaultSectionSize(_ROW_HEIGHT)
        # Fields belong to rows by their number, so the rows keep their order.
        self.horizontalHeader().setSectionsClickable(False)
        self.horizontalHeader().setSortIndicatorShown(False)
        self.verticalScrollBar().valueChanged.connect(self._fill_view)

    def show_fields(self, table: Table, fields_of: Callable[[int], Mapping[int, Field]]) -> None:
        """Show a table. `fields_of` gives the fields of a row, by column."""
        units, old, scrolled = self._document.committed.units, self.table, self.rowAt(0)
        # Scrolling and resizing must make no widgets until the new rows are in place.
        self._fields_of = lambda row: {}
        if units == self._units and len(table.rows) == len(old.rows) and old.columns:
            # The same columns spare the widgets, and so the focus.
            table = table._replace(columns=old.columns)
        else:
            self._drop(*self._cells)
        self.show_table(table)
        self._units, self._fields_of = units, fields_of
        self.updateGeometries()
        self.verticalScrollBar().setValue(scrolled)
        for row in {row for row, _ in self._cells}:
            self._fill_row(row)
        self._fill_view()

    def start_typing(self, row: int, column: int) -> None:
        self.scrollTo(self.model().index(row, column))
        self._fill_row(row)
        editor = self._cells[row, column].widget
        editor.setFocus()
        if isinstance(editor, LineEditor):
            editor.selectAll()

    def sizeHintForColumn(self, column: int) -> int:
        return self._widths.get(column) or super().sizeHintForColumn(column)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fill_view()

    def _fill_view(self) -> None:
        first, made = max(self.rowAt(0), 0), {row for row, _ in self._cells}
        # A row to spare lets Tab reach the next one, which then scrolls into view.
        end = min(first + self.viewport().height() // _ROW_HEIGHT + 2, len(self.table.rows))
        for row in range(first, end):
            if row not in made:
                self._fill_row(row)

    def _fill_row(self, row: int) -> None:
        fields = self._fields_of(row)
        for column in range(len(self.table.columns)):
            place, field = (row, column), fields.get(column)
            if place in self._cells and self._cells[place].field != field:
                self._drop(place)
            if field:
                cell = self._cells.get(place) or self._add(place, field)
                cell.field = field
                cell.widget.setAccessibleName(
                    field.words if isinstance(field, Button) else field.name
                )
                if cell.show:
                    cell.show(field.get(self._document.committed))

    def _add(self, place: tuple[int, int], field: Field) -> _Cell:
        def commit(compute_value: Callable[[], Any]) -> bool:
            # A widget that is on its way out must not edit the row that took its place.
            return self._cells.get(place) is not cell or self._commit(cell.field, compute_value)

        if isinstance(field, Number) and field.money:
            editor = _PriceEditor(field, self._units, commit)
            cell = _Cell(field, editor, editor.show_value)
        else:
            cell = _Cell(field, *editor_for(field, self._units, commit))
        if isinstance(cell.widget, NumberEditor):
            cell.widget.setAlignment(Qt.AlignmentFlag.AlignRight)
            cell.widget.setTextMargins(0, 0, cell.widget.textMargins().right() + 4, 0)
        if isinstance(cell.widget, LineEditor):
            Interceptor(cell.widget, partial(self._move_by_arrow, *place))
            cell.widget.editingFinished.connect(partial(self._end_refusal, cell.widget))
        self._cells[place] = cell
        self.setIndexWidget(self.model().index(*place), cell.widget)
        return cell

    def _move_by_arrow(self, row: int, column: int, event: QEvent) -> bool:
        """Up and Down go to the next row, as in a spreadsheet, instead of stepping a price."""
        if not isinstance(event, QKeyEvent) or event.type() != QEvent.Type.KeyPress:
            return False
        if step := _ROW_STEPS.get(event.key(), 0):
            # Entering what is typed may change the rows.
            self.setFocus()
            for target in (row + step, row):
                if 0 <= target < len(self.table.rows) and column in self._fields_of(target):
                    self.start_typing(target, column)
                    break
        return bool(step)

    def _drop(self, *places: tuple[int, int]) -> None:
        for place in places:
            self._cells.pop(place).widget.hide()
            self.setIndexWidget(self.model().index(*place), None)  # type: ignore[arg-type]

    def _commit(self, field: Field, compute_value: Callable[[], Any]) -> bool:
        label = "Remove line" if isinstance(field, Button) else "Change the quote"
        try:
            self._document.edit(label, field.set(self._document.committed, compute_value()))
        except SceneError as error:
            self.refused.emit(sentence(f"{field.name}: {error.cause}"))
            return False
        return True

    def _end_refusal(self, editor: QWidget) -> None:
        if not editor.property("fault"):
            self.refused.emit("")
