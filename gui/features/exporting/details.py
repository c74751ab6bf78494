"""Editing a project's details, and choosing a report's sections."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QPixmap
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QGridLayout,
    QHBoxLayout,
    QLineEdit,
    QVBoxLayout,
    QWidget,
)

from viewfield.gui.widgets import plain_label, push_button
from viewfield.model import Project, Scene, SceneError, replace
from viewfield.model.importing.logo import read_logo
from viewfield.model.reporting.contents import SECTIONS, USUAL_CONTENTS, Contents

_FIELDS = {
    "client": "Client",
    "address": "Site address",
    "date": "Date",
    "revision": "Revision",
    "installer": "Installer",
    "contact": "Contact",
}
_LOGO_SIZE = QSize(110, 32)


class DetailsDialog(QDialog):
    """Edits a copy of the scene's name and project, and the report's `contents` if given.

    `ask_file` lets the user pick a logo's file.
    """

    def __init__(
        self,
        parent: QWidget,
        scene: Scene,
        contents: Contents | None,
        ask_file: Callable[[str, str], Path | None],
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Title block" if contents is None else "Cover and sections")
        self._scene, self._ask_file = scene, ask_file
        self._name = QLineEdit(scene.name)
        self._fields = {key: QLineEdit(getattr(scene.project, key)) for key in _FIELDS}
        self._preview = plain_label(role="muted")
        self._preview.setMinimumSize(_LOGO_SIZE)
        self._message = plain_label(wrap=True)
        self._message.setAccessibleName("Logo message")
        self._remove = push_button("Remove", lambda: self._set_logo(b""))
        self._sections: dict[str, QCheckBox] = {}
        self._margin = QCheckBox("Show the margin as a line of the quote", self)
        self._margin.hide()
        columns = QHBoxLayout()
        columns.setSpacing(28)
        columns.addLayout(self._project_form(), 1)
        if contents is not None:
            columns.addLayout(self._section_choices(contents))
        standard = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(standard.Ok | standard.Cancel)
        buttons.button(standard.Ok).setObjectName("primary")
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(16, 16, 16, 14)
        layout.setSpacing(10)
        layout.addLayout(columns, 1)
        layout.addWidget(self._message)
        layout.addWidget(buttons)
        self._set_logo(scene.project.logo)
        self._fields["client"].setFocus()

    @property
    def scene(self) -> Scene:
        texts = {key: field.text().strip() for key, field in self._fields.items()}
        project = Project(**texts, logo=self._logo)
        return replace(self._scene, name=self._name.text(), project=project)

    @property
    def contents(self) -> Contents:
        """The choices. Sections that are left as usual go on following the scene."""
        ticked = frozenset(name for name, box in self._sections.items() if box.isChecked())
        usual = ticked == USUAL_CONTENTS.sections_for(self._scene)
        return Contents(None if usual else ticked, self._margin.isChecked())

    def _project_form(self) -> QFormLayout:
        form = QFormLayout()
        form.setSpacing(8)
        titled = {"Project": self._name} | {_FIELDS[key]: f for key, f in self._fields.items()}
        for title, field in titled.items():
            field.setAccessibleName(title)
            field.setMinimumWidth(280)
            form.addRow(title, field)
        self._fields["date"].setPlaceholderText("The day of printing")
        self._fields["contact"].setPlaceholderText("Telephone, email or website")
        logo = QHBoxLayout()
        logo.addWidget(self._preview, 1)
        logo.addWidget(push_button("Choose…", self._choose_logo))
        logo.addWidget(self._remove)
        form.addRow("Logo", logo)
        note = "The installer, contact and logo are kept for your next scene."
        form.addRow(plain_label(note, "muted"))
        return form

    def _section_choices(self, contents: Contents) -> QVBoxLayout:
        grid, chosen, rows = QGridLayout(), contents.sections_for(self._scene), len(SECTIONS) // 2
        for index, (name, title) in enumerate(SECTIONS.items()):
            self._sections[name] = box = QCheckBox(title)
            box.setChecked(name in chosen)
            grid.addWidget(box, index % rows, index // rows)
        self._margin.setChecked(contents.show_margin)
        self._margin.setToolTip("Otherwise it is folded into the prices. The total is the same.")
        grid.setHorizontalSpacing(20)
        grid.setVerticalSpacing(8)
        column = QVBoxLayout()
        column.setSpacing(8)
        column.addWidget(plain_label("Sections. One with nothing to say is left out.", "muted"))
        column.addLayout(grid)
        column.addSpacing(10)
        if self._scene.pricing.margin:
            column.addWidget(self._margin)
            self._margin.show()
        column.addStretch()
        return column

    def _choose_logo(self) -> None:
        if path := self._ask_file("Choose a logo", "Pictures (*.png *.jpg *.jpeg)"):
            try:
                self._set_logo(read_logo(path))
            except SceneError as error:
                self._message.setText(f"The logo was not changed. {error}.")
                self._message.show()

    def _set_logo(self, logo: bytes) -> None:
        self._logo, picture = logo, QPixmap()
        if logo and picture.loadFromData(logo):
            ratio, smooth = self.devicePixelRatio(), Qt.TransformationMode.SmoothTransformation
            picture = picture.scaled(_LOGO_SIZE * ratio, Qt.AspectRatioMode.KeepAspectRatio, smooth)
            picture.setDevicePixelRatio(ratio)
            self._preview.setPixmap(picture)
        else:
            self._preview.setText("Unreadable" if logo else "None")
        self._remove.setEnabled(bool(logo))
        self._message.hide()
