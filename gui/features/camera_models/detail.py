"""One camera model: its zoom, and how far it sees."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QFormLayout,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QSlider,
    QVBoxLayout,
    QWidget,
)

from viewfield.gui.widgets import flag_fault, plain_label
from viewfield.model import Camera, SceneError
from viewfield.model.equipment.camera_models import (
    DENSITIES,
    CameraModel,
    distance_for,
    zoomed,
    zoomed_like,
)
from viewfield.model.equipment.lenses import SENSORS, is_estimate
from viewfield.model.parsing import format_number
from viewfield.model.units import METRIC, Units


def heading(text: str) -> QLabel:
    label = plain_label(text, "heading", wrap=True)
    label.setIndent(0)
    return label


def _describe_optics(model: CameraModel, units: Units) -> str:
    estimated = is_estimate(model.angle, model.focal_length, model.sensor_width)
    angle = f"an estimated {model.angle:.0f}" if estimated else format_number(model.angle, 1)
    lens = [f"{model.focal_length:g} mm lens"] if model.focal_length else []
    if width := model.sensor_width:
        names = (name for name, usual in SENSORS.items() if usual == width)
        lens.append(f"{next(names, f'{width:g} mm')} sensor")
    heads = f"{model.heads} heads, each " if model.heads > 1 else ""
    picture = "{}{} × {} px over {}°".format(heads, *model.resolution, angle)
    return "\n".join(filter(None, (picture, ", ".join(lens), _describe_night(model, units))))


def _describe_night(model: CameraModel, units: Units) -> str:
    if model.night_range is None:
        return "No night range is given"
    if not model.night_range:
        return "No night vision"
    return f"Sees {units.length(model.night_range, 1, trim=True)} at night"


class ModelDetail(QWidget):
    """Describes a model. `model` is it at the chosen zoom, or None while the zoom is invalid.

    The zoom starts at the angle of the `camera` that the model is for.
    """

    changed = Signal()

    def __init__(self, units: Units, camera: Camera | None = None) -> None:
        super().__init__()
        self._units, self._camera, self._offered_angle = units, camera, ""
        self.model: CameraModel | None = None
        self._unzoomed: CameraModel | None = None
        self._name = heading("")
        self._about = plain_label(role="muted", wrap=True)
        self._problem = plain_label(role="fault", wrap=True)
        self._angle = QLineEdit()
        self._angle.setAccessibleName("Zoom angle")
        self._angle.setMaximumWidth(58)
        self._slider = QSlider(Qt.Orientation.Horizontal)
        self._slider.setAccessibleName("Zoom")
        self._angle.textChanged.connect(self._apply_zoom)
        self._slider.valueChanged.connect(self._take_slider_angle)
        self._zoom_row = QWidget()
        zoom = QHBoxLayout(self._zoom_row)
        zoom.setContentsMargins(0, 6, 0, 0)
        for widget in (plain_label("Angle"), self._slider, self._angle):
            zoom.addWidget(widget)
        self._distances_box = QWidget()
        form = QFormLayout(self._distances_box)
        form.setContentsMargins(0, 0, 0, 0)
        form.addRow(heading("Distance from the lens"))
        self.distances = {level: plain_label() for level in DENSITIES}
        for level, label in self.distances.items():
            label.setAlignment(Qt.AlignmentFlag.AlignRight)
            label.setAccessibleName(f"{level.title()} distance")
            form.addRow(
                plain_label(f"{level.title()}, {units.density(DENSITIES[level], 1)}", "muted"),
                label,
            )
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for part in (self._name, self._about, self._zoom_row, self._problem, self._distances_box):
            layout.addWidget(part)
        self._show(None)

    @property
    def zoom_is_untouched(self) -> bool:
        return self._angle.text() == self._offered_angle

    def show_model(self, model: CameraModel | None) -> None:
        if model != self._unzoomed:
            self._show(model)

    def _show(self, model: CameraModel | None) -> None:
        self._unzoomed = model
        self._name.setText(model.name if model else "No model matches")
        self._about.setText("Try fewer words, or load a catalogue.")
        self._distances_box.setVisible(model is not None)
        self._zoom_row.setVisible(bool(model and model.narrowest))
        if model:
            self._slider.blockSignals(True)
            self._slider.setRange(int(model.narrowest or 0), int(model.widest or model.angle) + 1)
            self._slider.blockSignals(False)
            offered = zoomed_like(model, self._camera) if self._camera else model
            self._offered_angle = f"{offered.angle:g}°"
            self._angle.setText(self._offered_angle)
        self._apply_zoom()

    def _take_slider_angle(self, angle: int) -> None:
        if model := self._unzoomed:
            self._angle.setText(
                f"{min(max(angle, model.narrowest or 0), model.widest or model.angle):g}°"
            )

    def _apply_zoom(self) -> None:
        self.model, problem = self._unzoomed, ""
        if self.model and self.model.narrowest:
            try:
                self.model = zoomed(self.model, METRIC.parse(self._angle.text(), "°"))
            except SceneError as error:
                self.model, problem = None, f"Angle: {error}."
        self._problem.setText(problem)
        self._problem.setVisible(bool(problem))
        flag_fault(self._angle, bool(problem))
        if model := self.model:
            self._slider.blockSignals(True)
            self._slider.setValue(round(model.angle))
            self._slider.blockSignals(False)
            self._about.setText(_describe_optics(model, self._units))
            for level, label in self.distances.items():
                label.setText(self._units.length(distance_for(model, level), 1))
        self.changed.emit()
