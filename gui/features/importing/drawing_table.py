"""A drawing's layers, each with what it becomes and how high it is."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QIcon, QPixmap, QWheelEvent
from PySide6.QtWidgets import QComboBox, QHeaderView, QLineEdit, QTableWidget, QTableWidgetItem

from viewfield.gui.features.importing.drawing_preview import role_colour
from viewfield.gui.theme import Theme
from viewfield.gui.widgets import flag_fault, plain_tip
from viewfield.model.errors import SceneError
from viewfield.model.importing.cad.dxf_roles import layer_labels
from viewfield.model.importing.cad.size import parse_wall_height
from viewfield.model.importing.drawing import Choices, Drawing, Layer, Role
from viewfield.model.units import LENGTH, Units

# In pixels, with the scroll bar.
_NAME_ROOM = 130


class _RoleBox(QComboBox):
    def wheelEvent(self, event: QWheelEvent) -> None:
        # Scrolling the table must not change the rows that pass under the pointer.
        event.ignore()


class LayerTable(QTableWidget):
    """One row for each layer. A role chosen in one of several selected rows goes to them all."""

    edited = Signal()
    highlighted = Signal(object)

    def __init__(self, drawing: Drawing, choices: Choices, theme: Theme, units: Units) -> None:
        super().__init__(len(drawing.layers), 4)
        self._layers, self._units = drawing.layers, units
        self._height_title = f"Height, {units.symbol(LENGTH)}"
        self._roles: list[QComboBox] = []
        self._heights: list[QLineEdit] = []
        self.setAccessibleName("Layers")
        self.setHorizontalHeaderLabels(["Layer", "Items", "Becomes", self._height_title])
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        # The layers of an external reference differ only at the end.
        self.setTextElideMode(Qt.TextElideMode.ElideLeft)
        self.setEditTriggers(self.EditTrigger.NoEditTriggers)
        self.setSelectionBehavior(self.SelectionBehavior.SelectRows)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 13)
        self._labels = layer_labels(layer.name for layer in drawing.layers)
        for row, layer in enumerate(drawing.layers):
            self._add_row(row, layer, choices.role_of(layer), theme)
            if height := choices.heights.get(layer.name):
                self._heights[row].setText(units.number(height, LENGTH, 4, trim=True))
        header = self.horizontalHeader()
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        header.setHighlightSections(False)
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        # Sizing to contents overlooks the style source_page's padding around a cell's widget.
        header.setSectionResizeMode(2, QHeaderView.ResizeMode.Fixed)
        header.resizeSection(2, max(box.sizeHint().width() for box in self._roles) + 20)
        # The names take what is left, which on a small screen would be nothing.
        self.setMinimumWidth(sum(map(header.sectionSize, (1, 2, 3))) + _NAME_ROOM)
        self.itemSelectionChanged.connect(self._highlight_selection)

    def roles(self) -> dict[str, Role]:
        boxes = zip(self._layers, self._roles, strict=True)
        return {layer.name: layer.roles[box.currentIndex()] for layer, box in boxes}

    def heights(self) -> tuple[dict[str, float | None], str]:
        """Return the typed heights in metres by layer, and a message if one cannot be read."""
        heights, problem = dict[str, float | None](), ""
        for layer, editor in zip(self._layers, self._heights, strict=True):
            try:
                if editor.isEnabled() and editor.text().strip():
                    heights[layer.name] = parse_wall_height(editor.text(), self._units)
                flag_fault(editor, False)
            except SceneError as error:
                problem = f"Height of {layer.name}: {error}."
                flag_fault(editor, True)
        return heights, problem

    def _add_row(self, row: int, layer: Layer, role: Role, theme: Theme) -> None:
        name = QTableWidgetItem(self._labels[layer.name])
        count = QTableWidgetItem(f"{layer.count:,}")
        name.setToolTip(plain_tip(layer.name))
        count.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        box, editor = _RoleBox(), QLineEdit()
        for each in layer.roles:
            swatch = QPixmap(10, 10)
            swatch.fill(role_colour(each, theme))
            box.addItem(QIcon(swatch), each.capitalize())
        box.setAccessibleName(f"{layer.name} becomes")
        box.setCurrentIndex(layer.roles.index(role))
        box.currentIndexChanged.connect(lambda index: self._set_role(row, layer.roles[index]))
        editor.setAccessibleName(f"{layer.name} height")
        editor.setToolTip(plain_tip("For walls with no height of their own. Empty: full height."))
        editor.setMaximumWidth(self.fontMetrics().horizontalAdvance(self._height_title) + 16)
        editor.setStyleSheet(":disabled { background: transparent; border-color: transparent; }")
        editor.textChanged.connect(lambda: self.edited.emit())
        self._roles.append(box)
        self._heights.append(editor)
        self.setItem(row, 0, name)
        self.setItem(row, 1, count)
        self.setCellWidget(row, 2, box)
        self.setCellWidget(row, 3, editor)
        self._enable_height(row)

    def _enable_height(self, row: int) -> None:
        has_height = self._layers[row].roles[self._roles[row].currentIndex()] in ("walls", "glass")
        self._heights[row].setEnabled(has_height)
        self._heights[row].setPlaceholderText("Full" if has_height else "")

    def _set_role(self, row: int, role: Role) -> None:
        selected = self._selected_rows()
        for each in selected if row in selected else [row]:
            box = self._roles[each]
            box.blockSignals(True)
            if role in (roles := self._layers[each].roles):
                box.setCurrentIndex(roles.index(role))
            box.blockSignals(False)
            self._enable_height(each)
        self.edited.emit()
        # The mark would hide the layer's new colour.
        self.clearSelection()

    def _selected_rows(self) -> list[int]:
        return [index.row() for index in self.selectionModel().selectedRows()]

    def _highlight_selection(self) -> None:
        self.highlighted.emit([self._layers[row] for row in self._selected_rows()])
