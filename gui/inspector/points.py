"""A table of points, which stays quick with thousands of them."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QEvent, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QHeaderView, QTableView

from viewfield.gui.widgets import Interceptor
from viewfield.model.parsing import format_number
from viewfield.model.scene.items import with_value
from viewfield.model.scene.outlines import Point
from viewfield.model.units import LENGTH, Units

Index = QModelIndex | QPersistentModelIndex
_MAX_VISIBLE_ROWS, _ROW_HEIGHT = 6, 22


class _PointsModel(QAbstractTableModel):
    def __init__(
        self, parent: QTableView, units: Units, commit: Callable[[Callable[[], Any]], bool]
    ) -> None:
        super().__init__(parent)
        self.points: tuple[Point, ...] = ()
        self._units, self._commit = units, commit

    def rowCount(self, parent: Index | None = None) -> int:
        return len(self.points)

    def columnCount(self, parent: Index | None = None) -> int:
        return 2

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if role == Qt.ItemDataRole.DisplayRole:
            return (
                f"{'xy'[section]} ({self._units.symbol(LENGTH)})"
                if orientation == Qt.Orientation.Horizontal
                else section + 1
            )
        return None

    def data(self, index: Index, role: int = 0) -> Any:
        if role in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.EditRole):
            return format_number(
                self._units.shown(self.points[index.row()][index.column()], LENGTH)
            )
        return None

    def setData(self, index: Index, value: Any, role: int = 0) -> bool:
        cell = (index.row(), index.column())
        if value.strip() == self.data(index):
            return False
        return self._commit(lambda: with_value(self.points, cell, self._units.parse(value, LENGTH)))


class PointTable(QTableView):
    def __init__(self, units: Units, commit: Callable[[Callable[[], Any]], bool]) -> None:
        super().__init__()
        self._points = _PointsModel(self, units, commit)
        self.setModel(self._points)
        self.setTabKeyNavigation(False)
        Interceptor(self, self._intercept)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.verticalHeader().setDefaultSectionSize(_ROW_HEIGHT)

    def _intercept(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride:
            assert isinstance(event, QKeyEvent)
            # Digits start an edit here, and must not reach the menus' one-key shortcuts.
            event.setAccepted(not event.modifiers() & Qt.KeyboardModifier.ControlModifier)
            return True
        return False

    def show_value(self, points: tuple[Point, ...]) -> None:
        if len(points) == len(self._points.points):
            self._points.points = points
            self.viewport().update()
            return
        self._points.beginResetModel()
        self._points.points = points
        self._points.endResetModel()
        header = self.horizontalHeader().sizeHint().height()
        self.setFixedHeight(header + min(len(points), _MAX_VISIBLE_ROWS) * _ROW_HEIGHT + 2)
