"""Which page of a PDF or a TIFF to import."""

from pathlib import Path

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QSpinBox, QWidget

from viewfield.gui.widgets import plain_label


def ask_page(parent: QWidget, path: Path, count: int) -> int | None:
    """Ask for a page number, counted from 1. Return None if the user cancels."""
    dialog = QDialog(parent)
    dialog.setWindowTitle("Choose a page")
    dialog.setMinimumWidth(320)
    page = QSpinBox(minimum=1, maximum=count)
    page.setButtonSymbols(QSpinBox.ButtonSymbols.NoButtons)
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
    buttons.addButton("Import", QDialogButtonBox.ButtonRole.AcceptRole).setDefault(True)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    form = QFormLayout(dialog)
    form.addRow(plain_label(f"{path.name} has {count:,} pages.", wrap=True))
    form.addRow("&Page", page)
    form.addRow(buttons)
    page.selectAll()
    page.setFocus()
    chosen = page.value() if dialog.exec() else None
    dialog.deleteLater()
    return chosen
