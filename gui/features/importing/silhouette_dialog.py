"""Tracing a target from a picture: the contour is shown, and its length asked."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QImage, QPainter, QPaintEvent, QPolygonF, QTransform
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QVBoxLayout,
    QWidget,
)

from viewfield.gui.canvas.frame import pen
from viewfield.gui.editor import Editor
from viewfield.gui.theme import LIGHT, faded
from viewfield.gui.widgets import flag_fault, plain_label
from viewfield.model import Polygon, SceneError, Target
from viewfield.model.geometry import Box, as_pair, as_points
from viewfield.model.importing.silhouette import Silhouette, read_silhouette
from viewfield.model.scene.items import new_id
from viewfield.model.units import LENGTH, METRIC, Units

_CAR_LENGTH = 4.5


def import_silhouette(editor: Editor, path: Path) -> None:
    def add(outline: Polygon) -> None:
        target = Target(
            id=new_id(editor.document.committed, "target"),
            name=path.stem,
            outline=outline,
            position=as_pair(editor.canvas.viewport.box.centre),
        )
        if editor.document.put("Trace a silhouette", [target]):
            editor.document.select([target.id])

    def show_dialog(silhouette: Silhouette) -> None:
        dialog = SilhouetteDialog(editor.window, silhouette, editor.document.committed.units)
        dialog.accepted.connect(lambda: add(dialog.outline()))
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    editor.run_task(f"Tracing {path.name}", partial(read_silhouette, path), show_dialog)


class SilhouetteDialog(QDialog):
    def __init__(self, parent: QWidget, silhouette: Silhouette, units: Units = METRIC) -> None:
        super().__init__(parent)
        self.setWindowTitle("Trace a silhouette")
        self._silhouette, self._units = silhouette, units
        self.length = QLineEdit(units.number(_CAR_LENGTH, LENGTH, trim=True))
        self.reading = plain_label(role="muted")
        self._problem = plain_label(role="fault")
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.add = buttons.addButton("Add target", QDialogButtonBox.ButtonRole.AcceptRole)
        self.add.setDefault(True)
        form = QFormLayout()
        form.addRow(f"&Longer side ({units.symbol(LENGTH)})", self.length)
        layout = QVBoxLayout(self)
        layout.addWidget(_Preview(silhouette), 1)
        layout.addLayout(form)
        for widget in (self.reading, self._problem, buttons):
            layout.addWidget(widget)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.length.textChanged.connect(self._refresh)
        self.length.selectAll()
        self.length.setFocus()
        self._refresh()

    def outline(self) -> Polygon:
        return self._silhouette.outline(self._units.parse(self.length.text(), LENGTH), self._units)

    def _refresh(self) -> None:
        problem = ""
        try:
            points = self.outline().points
        except SceneError as error:
            problem = str(error)
        else:
            box = Box.around(as_points(points))
            width = self._units.number(box.width, LENGTH, trim=True)
            size = f"{width} × {self._units.length(box.height, trim=True)}"
            self.reading.setText(f"{size}, {len(points):,} points")
        self._problem.setText(problem[:1].upper() + problem[1:])
        self.reading.setHidden(bool(problem))
        self._problem.setVisible(bool(problem))
        self.add.setEnabled(not problem)
        flag_fault(self.length, bool(problem))


class _Preview(QWidget):
    def __init__(self, silhouette: Silhouette) -> None:
        super().__init__()
        picture, rgb = silhouette.picture, QImage.Format.Format_RGB888
        self._image = QImage(picture.tobytes(), *picture.size, 3 * picture.width, rgb).copy()
        self._contour = QPolygonF([QPointF(at.real, at.imag) for at in silhouette.contour])
        self.setAccessibleName("The picture with its contour")
        self.setMinimumSize(480, 320)

    def paintEvent(self, event: QPaintEvent) -> None:
        available, image_rect = (
            QRectF(self.rect()).adjusted(2, 2, -2, -2),
            QRectF(self._image.rect()),
        )
        target_rect = QRectF(
            QPointF(),
            image_rect.size().scaled(available.size(), Qt.AspectRatioMode.KeepAspectRatio),
        )
        target_rect.moveCenter(available.center())
        scale = target_rect.width() / image_rect.width()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
            painter.drawImage(target_rect, self._image)
            # The picture is the same in both themes, and so is the colour that stands out on it.
            painter.setPen(pen(LIGHT.unseen, 2))
            painter.setBrush(faded(LIGHT.unseen, 0.15))
            painter.drawPolygon(
                QTransform(scale, 0, 0, scale, target_rect.x(), target_rect.y()).map(self._contour)
            )
