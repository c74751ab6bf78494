"""The face and the number plate at the marker, floating in a lower corner of the plan."""

from PySide6.QtCore import QRect, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPixmap
from PySide6.QtWidgets import QComboBox, QFrame, QHBoxLayout, QVBoxLayout, QWidget

from viewfield.gui.canvas.widget import Canvas
from viewfield.gui.features.camera_view.marker import Marker
from viewfield.gui.view3d.close_ups import paint_close_up
from viewfield.gui.widgets import icon_button, plain_label
from viewfield.model.coverage.jobs import FACE, PLATE
from viewfield.model.rendering.plate import PLATES
from viewfield.model.rendering.sensor import NOT_MODELLED, Specimen
from viewfield.model.rendering.shots import Shot, best_shot, usual_facing

# In pixels.
_SIDE, _LINE, _MARGIN, _ABOVE_LEGEND = 124, 15, 10, 46
_FOLLOW_DELAY_MS = 60


class _CloseUp(QWidget):
    """One picture, above its camera's name, its density and its angles. It renders only to paint."""

    def __init__(self, canvas: Canvas, name: str, width: int) -> None:
        super().__init__()
        self._canvas, self._pixmap = canvas, QPixmap()
        self._drawn: tuple[object, ...] = ()
        self.specimen: Specimen = "face"
        self.shot: Shot | None = None
        self.lines: list[str] = []
        self.setAccessibleName(name)
        self.setFixedSize(width, _SIDE + 3 * _LINE + 5)

    def show_shot(self, specimen: Specimen, shot: Shot | None) -> None:
        units = self._canvas.document.scene.units
        self.specimen, self.shot = specimen, shot
        if shot:
            name = " ".join(shot.camera.label.split())
            self.lines = [name, shot.detail(specimen, units), shot.angles]
        else:
            height = units.length((FACE if specimen == "face" else PLATE).height, trim=True)
            self.lines = ["No camera sees here", f"at a height of {height}"]
        self.setAccessibleDescription(". ".join(self.lines))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, ratio = self._canvas.look.theme, self.devicePixelRatioF()
        if (drawn := (self.specimen, self.shot, theme, ratio)) != self._drawn:
            rect = QRectF(0, 0, self.width(), _SIDE)
            self._drawn, self._pixmap = drawn, QPixmap((rect.size() * ratio).toSize())
            self._pixmap.setDevicePixelRatio(ratio)
            self._pixmap.fill(QColor(theme.panel))
            with QPainter(self._pixmap) as painter:
                paint_close_up(painter, rect, self.specimen, self.shot, theme)
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._pixmap)
            font = self.font()
            font.setPixelSize(11)
            for number, line in enumerate(self.lines):
                font.setBold(number == 0 and self.shot is not None)
                painter.setFont(font)
                painter.setPen(QColor(theme.text if self.shot else theme.muted))
                text = painter.fontMetrics().elidedText(
                    line, Qt.TextElideMode.ElideRight, self.width()
                )
                painter.drawText(0, _SIDE + (number + 1) * _LINE + 1, text)


class CloseUpPanel(QFrame):
    toggled = Signal()

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self._canvas, self._on_left = canvas, False
        self.marker = Marker(canvas)
        self.face = _CloseUp(canvas, "Face", _SIDE)
        self.plate = _CloseUp(canvas, "Number plate", 2 * _SIDE)
        self.setObjectName("floating")
        self.setCursor(Qt.CursorShape.ArrowCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self._style = QComboBox()
        self._style.setAccessibleName("Kind of plate")
        for style in PLATES:
            self._style.addItem(f"{style} plate", style)
        self._style.setCurrentIndex(int(canvas.document.scene.units.lengths != "m"))
        close = icon_button("close", "Close the face and the plate", self.toggle)
        header, pictures = QHBoxLayout(), QHBoxLayout()
        header.addWidget(plain_label("What the best camera records here"), 1)
        for control in (self._style, close):
            control.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            header.addWidget(control)
        pictures.setSpacing(8)
        pictures.addWidget(self.face)
        pictures.addWidget(self.plate)
        note = plain_label(NOT_MODELLED, "muted")
        note.setStyleSheet("font-size: 11px")
        layout = QVBoxLayout(self)
        layout.setContentsMargins(8, 4, 8, 6)
        layout.setSpacing(4)
        layout.addLayout(header)
        layout.addLayout(pictures)
        layout.addWidget(note)
        self.hide()
        document = canvas.document
        # While the scene is dragged, the plan comes first and the pictures follow a little after.
        follow = QTimer(self, singleShot=True, interval=_FOLLOW_DELAY_MS)
        follow.timeout.connect(self._refresh)
        for signal in (document.changed, document.stand_in_changed):
            signal.connect(lambda: None if follow.isActive() or self.isHidden() else follow.start())
        for signal in (self.marker.moved, self._style.currentIndexChanged):
            signal.connect(self._refresh)
        document.opened.connect(lambda: None if self.isHidden() else self.toggle())
        self.marker.dropped.connect(self._make_way)
        canvas.resized.connect(self._follow_size)

    def toggle(self) -> None:
        """Open with the marker under the pointer, or else in the middle of the plan; or close."""
        canvas, opening = self._canvas, self.isHidden()
        self.setVisible(opening)
        self.marker.setVisible(opening)
        if opening:
            self.marker.point = (
                canvas.pointer.point if canvas.pointer else canvas.viewport.box.centre
            )
            self.marker.facing, self._on_left = None, False
            self.adjustSize()
            self._refresh()
            self._make_way()
        self.toggled.emit()

    def _refresh(self) -> None:
        if self.isHidden():
            return
        result, marker = self._canvas.document.visible, self.marker
        facing = marker.facing or usual_facing(result, marker.point)
        face, plate = (best_shot(result, marker.point, each, facing) for each in (FACE, PLATE))
        self.face.show_shot("face", face)
        self.plate.show_shot(self._style.currentData(), plate)
        towards = (shot.camera.point - marker.point for shot in (face, plate) if shot)
        arrow = facing or next(towards, 0) or marker.arrow
        marker.show_arrow(arrow / abs(arrow))

    def _place(self, on_left: bool) -> QRect:
        canvas = self._canvas
        x = _MARGIN if on_left else canvas.width() - _MARGIN - self.width()
        y = canvas.height() - round(_ABOVE_LEGEND * canvas.look.enlarged) - self.height()
        return QRect(x, max(y, 0), self.width(), self.height())

    def _make_way(self) -> None:
        """Change sides if the marker has ended up underneath."""
        if self._place(self._on_left).intersects(self.marker.geometry()):
            self._on_left = self.marker.geometry().center().x() > self._canvas.width() / 2
        self.setGeometry(self._place(self._on_left))

    def _follow_size(self) -> None:
        self.setGeometry(self._place(self._on_left))
