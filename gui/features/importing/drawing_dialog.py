"""The preview in which a drawing's unit, layers and crop are chosen."""

import math

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QPlainTextEdit,
    QVBoxLayout,
    QWidget,
)

from viewfield.gui.features.importing.drawing_preview import DrawingPreview
from viewfield.gui.features.importing.drawing_table import LayerTable
from viewfield.gui.theme import Theme
from viewfield.gui.widgets import plain_label, push_button
from viewfield.model.geometry import Box
from viewfield.model.importing.drawing import Choices, Drawing, default_choices, size_note
from viewfield.model.importing.drawings.size import extent, other_units, unit_name
from viewfield.model.parsing import METRES


class DrawingDialog(QDialog):
    """`drawing` and `choices` always hold what is shown."""

    def __init__(self, parent: QWidget | None, drawing: Drawing, theme: Theme) -> None:
        super().__init__(parent)
        self.drawing, self.choices = drawing, default_choices(drawing)
        self._as_read = drawing
        # A map is asked for its unit only if it makes no sense in degrees.
        self._asks_unit = drawing.origin is None or bool(other_units(drawing, self.choices))
        self._crop: Box | None = None
        self.setWindowTitle(f"Import {drawing.name}")
        self.preview = DrawingPreview(drawing, self.choices, theme)
        self.table = LayerTable(drawing, self.choices, theme)
        self.unit = self._unit_box()
        self.size_label = plain_label(wrap=True)
        # Room for a warning, so that the table does not jump when one comes.
        self.size_label.setMinimumHeight(4 * self.fontMetrics().lineSpacing())
        self.size_label.setAlignment(Qt.AlignmentFlag.AlignTop)
        self._uncrop = push_button("Clear crop", lambda: self._set_crop(None))
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self._import = buttons.addButton("Import", QDialogButtonBox.ButtonRole.AcceptRole)
        # Otherwise Enter would cancel once a mistyped height has disabled Import.
        buttons.button(QDialogButtonBox.StandardButton.Cancel).setAutoDefault(False)
        self._import.setObjectName("primary")
        self._import.setDefault(True)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)

        whole = QHBoxLayout(self)
        whole.setContentsMargins(14, 14, 14, 14)
        whole.setSpacing(14)
        whole.addLayout(self._preview_side(), 3)
        whole.addLayout(self._choices_side(buttons), 2)
        self.resize((self.screen().availableSize() * 0.88).boundedTo(QSize(1300, 760)))

        self.preview.cropped.connect(self._set_crop)
        self.table.marked.connect(self.preview.mark)
        self.table.edited.connect(self._refresh)
        self.unit.currentIndexChanged.connect(self._change_unit)
        self._refresh()
        self._import.setFocus()

    def _unit_box(self) -> QComboBox:
        box = QComboBox()
        box.setAccessibleName("Unit")
        if self.drawing.origin:
            box.addItem("Degrees of longitude and latitude", None)
        for unit in sorted({*METRES.values(), self.choices.unit}):
            declared = not self.drawing.is_map and math.isclose(unit, self.drawing.unit or 0)
            name = unit_name(unit)
            box.addItem(name[0].upper() + name[1:] + " (as the file says)" * declared, unit)
            if unit == self.choices.unit and not self.drawing.origin:
                box.setCurrentIndex(box.count() - 1)
        return box

    def _preview_side(self) -> QVBoxLayout:
        under = QHBoxLayout()
        under.setSpacing(6)
        under.addWidget(plain_label("Drag to crop, scroll to zoom, right-drag to pan.", "muted"), 1)
        under.addWidget(self._uncrop)
        under.addWidget(push_button("Fit", self.preview.fit))
        side = QVBoxLayout()
        side.addWidget(self.preview, 1)
        side.addLayout(under)
        return side

    def _choices_side(self, buttons: QDialogButtonBox) -> QVBoxLayout:
        side = QVBoxLayout()
        side.setSpacing(8)
        if self._asks_unit:
            row = QHBoxLayout()
            row.addWidget(plain_label("Drawn in"))
            row.addWidget(self.unit, 1)
            side.addLayout(row)
        side.addWidget(self.size_label)
        side.addWidget(self.table, 1)
        if self.drawing.notes:
            notes = QPlainTextEdit("\n".join(self.drawing.notes))
            notes.setAccessibleName("Notes")
            notes.setObjectName("muted")
            notes.setReadOnly(True)
            notes.setFixedHeight(4 * self.fontMetrics().lineSpacing() + 18)
            side.addWidget(notes)
        side.addWidget(buttons)
        return side

    def _change_unit(self) -> None:
        drawing = self._as_read
        if drawing.as_lengths and self.unit.currentData():
            drawing = drawing.as_lengths()
        if drawing is not self.drawing:
            self.drawing, self._crop = drawing, None
            self.preview.show_drawing(drawing)
        self._refresh()

    def _set_crop(self, crop: Box | None) -> None:
        self._crop = crop
        self._refresh()

    def _refresh(self) -> None:
        heights, fault = self.table.heights()
        unit = self.unit.currentData() or 1.0
        self.choices = Choices(unit, self.table.roles(), heights, self._crop)
        words, doubtful = size_note(self.drawing, self.choices)
        self.size_label.setText(f"{words}\n{fault}".strip())
        self.size_label.setObjectName("fault" if doubtful or fault else "")
        self.size_label.style().unpolish(self.size_label)
        self.size_label.style().polish(self.size_label)
        self.preview.show_choices(self.choices)
        self._uncrop.setEnabled(self._crop is not None)
        something = extent(self.drawing, self.choices, self._crop) is not None
        self._import.setEnabled(something and not fault)
