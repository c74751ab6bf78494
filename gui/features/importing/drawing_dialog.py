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
from viewfield.gui.features.importing.page_scale import PageScale
from viewfield.gui.theme import Theme
from viewfield.gui.widgets import plain_label, push_button
from viewfield.model.geometry import Box
from viewfield.model.importing.cad.size import alternative_units, chosen_extent, unit_name
from viewfield.model.importing.drawing import Choices, Drawing, default_choices, size_note
from viewfield.model.parsing import METRES
from viewfield.model.units import METRIC, Units


class DrawingDialog(QDialog):
    """Asks how to import a drawing. `drawing` and `choices` always hold what is shown.

    A vector page is asked for its scale in place of a unit, and may end with `PICTURE_ONLY`.
    With the choices that are `remembered` of a plan, it asks how to replace that plan.
    """

    PICTURE_ONLY = 2

    def __init__(
        self,
        parent: QWidget | None,
        drawing: Drawing,
        theme: Theme,
        units: Units = METRIC,
        remembered: Choices | None = None,
    ) -> None:
        super().__init__(parent)
        self.drawing, self.choices = drawing, remembered or default_choices(drawing)
        self._original, self._units = drawing, units
        # A map is asked for its unit only if it makes no sense in degrees.
        self._asks_unit = drawing.origin is None or bool(alternative_units(drawing, self.choices))
        self._crop = self.choices.crop
        self.setWindowTitle(f"{'Replace the plan with' if remembered else 'Import'} {drawing.name}")
        self.preview = DrawingPreview(drawing, self.choices, theme)
        self.table = LayerTable(drawing, self.choices, theme, units)
        self.unit = self._unit_box()
        self.scale = PageScale(drawing.source_page, units) if drawing.source_page else None
        self.size_label = plain_label(wrap=True)
        # Room for a warning, so that the table does not jump when one comes.
        self.size_label.setMinimumHeight(4 * self.fontMetrics().lineSpacing())
        self.size_label.setAlignment(Qt.AlignmentFlag.AlignTop)
        self._clear_crop = push_button("Clear crop", lambda: self._set_crop(None))
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self._import_button = buttons.addButton(
            "Replace" if remembered else "Import", QDialogButtonBox.ButtonRole.AcceptRole
        )
        # Otherwise Enter would cancel once a mistyped height has disabled Import.
        buttons.button(QDialogButtonBox.StandardButton.Cancel).setAutoDefault(False)
        self._import_button.setObjectName("primary")
        self._import_button.setDefault(True)
        if self.scale and remembered:
            self.scale.show_unit(remembered.unit)
        elif self.scale:
            picture = push_button("Picture only", lambda: self.done(self.PICTURE_ONLY))
            picture.setAutoDefault(False)
            buttons.addButton(picture, QDialogButtonBox.ButtonRole.ResetRole)
        if self.scale:
            self.scale.edited.connect(self._refresh)
            self.preview.clicked.connect(self.scale.add_point)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)

        layout = QHBoxLayout(self)
        layout.setContentsMargins(14, 14, 14, 14)
        layout.setSpacing(14)
        layout.addLayout(self._preview_side(), 3)
        layout.addLayout(self._choices_side(buttons), 2)
        self.resize((self.screen().availableSize() * 0.88).boundedTo(QSize(1300, 760)))

        self.preview.cropped.connect(self._set_crop)
        self.table.highlighted.connect(self.preview.highlight)
        self.table.edited.connect(self._refresh)
        self.unit.currentIndexChanged.connect(self._change_unit)
        self._refresh()
        self._import_button.setFocus()

    @property
    def page_width(self) -> float | None:
        """The true width of a vector page in metres, if it has been given a scale."""
        unit = self.scale.unit()[0] if self.scale else None
        return (
            self.drawing.source_page.size.real * unit if self.drawing.source_page and unit else None
        )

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
        footer = QHBoxLayout()
        footer.setSpacing(6)
        footer.addWidget(
            plain_label("Drag to crop, scroll to zoom, right-drag to pan.", "muted"), 1
        )
        footer.addWidget(self._clear_crop)
        footer.addWidget(push_button("Fit", self.preview.fit))
        side = QVBoxLayout()
        side.addWidget(self.preview, 1)
        side.addLayout(footer)
        return side

    def _choices_side(self, buttons: QDialogButtonBox) -> QVBoxLayout:
        side = QVBoxLayout()
        side.setSpacing(8)
        if self.scale:
            side.addWidget(self.scale)
        elif self._asks_unit:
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
        drawing = self._original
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
        heights, problem = self.table.heights()
        unit, request = self.scale.unit() if self.scale else (self.unit.currentData(), "")
        self.choices = Choices(unit or 1.0, self.table.roles(), heights, self._crop)
        size_text, doubtful = (
            (request, False) if request else size_note(self.drawing, self.choices, self._units)
        )
        self.preview.mark(self.scale.points if self.scale else [])
        self.size_label.setText(f"{size_text}\n{problem}".strip())
        self.size_label.setObjectName("fault" if doubtful or problem else "")
        self.size_label.style().unpolish(self.size_label)
        self.size_label.style().polish(self.size_label)
        self.preview.show_choices(self.choices)
        self._clear_crop.setEnabled(self._crop is not None)
        has_content = chosen_extent(self.drawing, self.choices, self._crop) is not None
        self._import_button.setEnabled(has_content and not problem and not request)
