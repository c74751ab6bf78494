"""Which pages of a PDF or a TIFF to import."""

from pathlib import Path

from PySide6.QtWidgets import QCheckBox, QDialog, QDialogButtonBox, QFormLayout, QSpinBox, QWidget

from viewfield.gui.widgets import plain_label


def ask_pages(parent: QWidget, path: Path, count: int) -> range:
    """Ask for one page, or a run of them to become storeys, counted from 1. Empty if cancelled."""
    dialog = QDialog(parent)
    dialog.setWindowTitle("Choose a page")
    dialog.setMinimumWidth(320)
    page, last = QSpinBox(minimum=1, maximum=count), QSpinBox(minimum=1, maximum=count, value=count)
    for box in (page, last):
        box.setButtonSymbols(QSpinBox.ButtonSymbols.NoButtons)
    page.valueChanged.connect(last.setMinimum)
    as_storeys = QCheckBox("A &storey for each page")
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
    buttons.addButton("Import", QDialogButtonBox.ButtonRole.AcceptRole).setDefault(True)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    form = QFormLayout(dialog)
    form.addRow(plain_label(f"{path.name} has {count:,} pages.", wrap=True))
    form.addRow("&Page", page)
    form.addRow(as_storeys)
    form.addRow("&Last page", last)
    form.setRowVisible(last, False)
    as_storeys.toggled.connect(lambda ticked: form.setRowVisible(last, ticked))
    form.addRow(buttons)
    page.selectAll()
    page.setFocus()
    chosen = range(0)
    if dialog.exec():
        chosen = range(page.value(), (last if as_storeys.isChecked() else page).value() + 1)
    dialog.deleteLater()
    return chosen
