"""The dialog in which the models that placing may use are ticked."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialog,
    QHBoxLayout,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QVBoxLayout,
    QWidget,
)

from viewfield.gui.widgets import plain_label, push_button
from viewfield.model.equipment.camera_models import CameraModel
from viewfield.model.planning.place.models import MAX_MODELS


class ShortlistDialog(QDialog):
    def __init__(
        self, parent: QWidget, models: Sequence[CameraModel], ticked: Sequence[CameraModel]
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Models to place")
        names = {model.name for model in ticked}
        self._models = sorted(models, key=lambda model: model.name not in names)
        self._list, search = QListWidget(), QLineEdit(placeholderText="Search")
        self._list.setAccessibleName("Models")
        search.setAccessibleName("Search the models")
        for model in self._models:
            narrowest = f"{model.narrowest:g}–" if model.zoom_limits else ""
            item = QListWidgetItem(f"{model.name}  ·  {narrowest}{model.angle:g}°", self._list)
            item.setCheckState(
                Qt.CheckState.Checked if model.name in names else Qt.CheckState.Unchecked
            )
        self._use = push_button("Use these", self.accept, "primary")
        self._list.itemChanged.connect(lambda: self._use.setEnabled(bool(self.ticked)))
        search.textChanged.connect(self._filter)
        buttons, layout = QHBoxLayout(), QVBoxLayout(self)
        buttons.addWidget(plain_label(f"Up to {MAX_MODELS} are tried.", "muted"), 1)
        buttons.addWidget(push_button("Cancel", self.reject))
        buttons.addWidget(self._use)
        layout.addWidget(search)
        layout.addWidget(self._list, 1)
        layout.addLayout(buttons)
        self.resize(420, 440)

    @property
    def ticked(self) -> list[CameraModel]:
        states = (self._list.item(row).checkState() for row in range(self._list.count()))
        pairs = zip(self._models, states, strict=True)
        return [model for model, state in pairs if state == Qt.CheckState.Checked]

    def _filter(self, text: str) -> None:
        words = text.casefold().split()
        for item in map(self._list.item, range(self._list.count())):
            item.setHidden(not all(word in item.text().casefold() for word in words))
