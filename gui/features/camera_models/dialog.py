"""Choosing a camera model: a generic one, one of the user's own, or one from their catalogue."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QSettings, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QDialog,
    QFileDialog,
    QFormLayout,
    QHBoxLayout,
    QLineEdit,
    QVBoxLayout,
    QWidget,
)

from viewfield.gui.features.camera_models.detail import ModelDetail, heading
from viewfield.gui.features.camera_models.list import (
    ModelList,
    Rows,
    Source,
    rows_of,
)
from viewfield.gui.panels.progress import TaskProgress
from viewfield.gui.widgets import plain_label, plain_tip, push_button
from viewfield.gui.workspace.folders import models_path
from viewfield.gui.workspace.questions import Answer, ask
from viewfield.gui.workspace.tasks import Task
from viewfield.model import Camera, SceneError, replace
from viewfield.model.equipment.camera_models import GENERIC_MODELS, CameraModel, model_from_camera
from viewfield.model.importing.catalogue import Catalogue, read_catalogue
from viewfield.model.importing.models_file import delete_model, load_models, save_model
from viewfield.model.progress import Progress
from viewfield.model.units import METRIC, Units

_LIST_KEYS = (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown)
_TABLE_FILTER = "Tables (*.csv *.tsv *.txt *.xlsx);;All files (*)"


class ModelsDialog(QDialog):
    """Asks for a camera model. After `exec`, `chosen` is the model at its zoom, or None."""

    def __init__(
        self,
        parent: QWidget | None,
        settings: QSettings,
        camera: Camera | None,
        units: Units = METRIC,
    ) -> None:
        super().__init__(parent)
        self.chosen: CameraModel | None = None
        self._settings, self._camera, self._path = settings, camera, models_path(settings)
        self._own_rows: Rows = []
        self._catalogue_rows: Rows = []
        self.task = Task(self)
        self.list, self.detail = ModelList(units), ModelDetail(units, camera)
        self._search = QLineEdit(clearButtonEnabled=True)
        self._search.setPlaceholderText(
            "Search by name, type, resolution or lens, such as dome 4mp 2.8mm"
        )
        self._name = QLineEdit(camera.model if camera else "")
        price = f"{camera.price:.2f}" if camera and camera.price is not None else ""
        self._price = QLineEdit(price, placeholderText="optional")
        self._search.setAccessibleName("Search")
        self._name.setAccessibleName("Model name")
        self._price.setAccessibleName("Price")
        self._count = plain_label(role="muted")
        self.status = plain_label("Load a CSV or XLSX catalogue to search it here.", "muted", True)
        self.fault = plain_label(role="fault", wrap=True)
        self.use_button = push_button("Use this model", self.accept, "primary")
        self._delete_button = push_button("Delete this model", self._delete_current)
        self._lay_out()
        self._search.textChanged.connect(self.list.search)
        self.list.current_changed.connect(self._show_current)
        self.list.doubleClicked.connect(lambda: self.accept())
        self.detail.changed.connect(
            lambda: self.use_button.setEnabled(self.detail.model is not None)
        )
        self.task.failed.connect(self._show_error)
        self.finished.connect(lambda: self.task.cancel())
        self._edit_own_models(lambda: None, camera.model if camera else None)
        if remembered := settings.value("catalogue"):
            self._load(Path(str(remembered)))
        self._search.setFocus()

    def _lay_out(self) -> None:
        self.setWindowTitle("Camera models")
        self.resize(1180, 600)
        top = QHBoxLayout()
        top.addWidget(self._search, 1)
        top.addWidget(self._count)
        top.addWidget(push_button("Load catalogue…", self._ask_catalogue))
        left = QVBoxLayout()
        left.addLayout(top)
        left.addWidget(self.list)
        side = QWidget()
        side.setFixedWidth(250)
        right = QVBoxLayout(side)
        right.setContentsMargins(0, 0, 0, 0)
        right.addWidget(self.detail)
        right.addSpacing(6)
        right.addWidget(self._delete_button)
        right.addStretch()
        own_model = QWidget()
        form = QFormLayout(own_model)
        form.setContentsMargins(0, 0, 0, 0)
        form.addRow(heading("The selected camera"))
        form.addRow("Name", self._name)
        form.addRow("Price", self._price)
        form.addRow(push_button("Save this camera as a model", self._save_camera))
        right.addWidget(own_model)
        own_model.setVisible(self._camera is not None)
        middle = QHBoxLayout()
        middle.addLayout(left, 1)
        middle.addSpacing(14)
        middle.addWidget(side)
        bottom = QHBoxLayout()
        bottom.addWidget(self.status, 1)
        for widget in (TaskProgress(self.task), push_button("Close", self.reject), self.use_button):
            bottom.addWidget(widget)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(14, 14, 14, 12)
        layout.addLayout(middle, 1)
        layout.addWidget(self.fault)
        layout.addSpacing(6)
        layout.addLayout(bottom)

    def accept(self) -> None:
        if self.detail.model:
            self.chosen = self.detail.model
            super().accept()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            saving = self.focusWidget() in (self._name, self._price)
            (self._save_camera if saving else self.accept)()
        elif event.key() in _LIST_KEYS and self._search.hasFocus():
            self.list.keyPressEvent(event)
        else:
            super().keyPressEvent(event)

    def _show_models(self, current_name: str | None) -> None:
        self.list.show_rows(
            self._own_rows + rows_of(Source.GENERIC, GENERIC_MODELS) + self._catalogue_rows,
            current_name,
        )

    def _show_current(self) -> None:
        source, model = self.list.current or (None, None)
        self.detail.show_model(model)
        self._delete_button.setVisible(source is Source.OWN)
        self._count.setText(f" {len(self.list.table.rows):,} of {len(self.list.rows):,} ")

    def _show_error(self, message: str) -> None:
        self.fault.setText(message)
        self.fault.setVisible(bool(message))

    def _edit_own_models(self, change: Callable[[], None], current_name: str | None = None) -> None:
        try:
            change()
            self._own_rows = rows_of(Source.OWN, load_models(self._path))
        except SceneError as error:
            self._show_error(str(error))
            self._show_models(None)
        else:
            self._show_error("")
            self._show_models(current_name)

    def _save_camera(self) -> None:
        name, price = self._name.text().strip(), self._price.text().strip()

        def save() -> None:
            assert self._camera
            if not name:
                raise SceneError("Give the model a name.")
            cost = METRIC.parse(price) if price else None
            taken = any(model.name == name for model in load_models(self._path))
            if not taken or self._confirm(f'Replace your model "{name}"?'):
                save_model(
                    self._path, replace(model_from_camera(self._camera), name=name, price=cost)
                )
                self._search.clear()

        self._edit_own_models(save, name)

    def _delete_current(self) -> None:
        assert self.list.current
        name = self.list.current.model.name
        if self._confirm(f'Delete your model "{name}"? Cameras in scenes stay as they are.'):
            self._edit_own_models(lambda: delete_model(self._path, name))

    def _confirm(self, question: str) -> bool:
        return ask(self, "Camera models", question, Answer.YES, Answer.NO) is Answer.YES

    def _ask_catalogue(self) -> None:
        folder = Path(str(self._settings.value("catalogue", ""))).parent
        dialog = QFileDialog(self, "Load catalogue", str(folder), _TABLE_FILTER)
        dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
        if dialog.exec():
            self._show_error("")
            self._load(Path(dialog.selectedFiles()[0]), asked=True)

    def _load(self, path: Path, asked: bool = False) -> None:
        def read(progress: Progress) -> tuple[Catalogue, Rows]:
            catalogue = read_catalogue(path, progress)
            return catalogue, rows_of(Source.CATALOGUE, catalogue.models)

        def show(loaded: tuple[Catalogue, Rows]) -> None:
            catalogue, self._catalogue_rows = loaded
            self._settings.setValue("catalogue", str(path))
            self.status.setText(" ".join((f"{path.name}:", catalogue.summary, *catalogue.notes)))
            self.status.setToolTip(plain_tip(catalogue.details))
            untouched = not asked and self.list.currentIndex().row() == 0
            self._show_models(self._camera.model if self._camera and untouched else None)

        self.task.start(read, show)
