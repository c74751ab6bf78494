"""The selected camera's own view, floating in an upper corner of the plan."""

from PySide6.QtCore import QEvent, QObject, QRectF, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QImage, QPainter, QPaintEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QSizePolicy, QVBoxLayout, QWidget

from viewfield.gui.canvas.camera_picture import eye_image, fitted
from viewfield.gui.canvas.widget import Canvas
from viewfield.gui.widgets import icon_button, plain_label
from viewfield.model import Camera

_TITLE = "Camera's view"
_WIDTH, _LEAST_WIDTH, _PAD, _HEADER = 320, 170, 6, 26
_MARGIN, _BELOW_BUTTONS, _ABOVE_LEGEND = 10, 48, 62
_SETTLE_MS = 200
_MOST_LIVE_DOTS = 40_000


class _Picture(QWidget):
    """Quick while things move, and finer once they rest. It works only when it is painted."""

    def __init__(self, canvas: Canvas) -> None:
        super().__init__()
        self._canvas = canvas
        self.camera: Camera | None = None
        self._image, self._fine = QImage(), False
        self._drawn_from: tuple[object, ...] = ()
        self._settling = QTimer(self, singleShot=True, interval=_SETTLE_MS)
        self._settling.timeout.connect(self._refine)
        self.setAccessibleName("What the camera sees")

    def _refine(self) -> None:
        self._image, self._fine = QImage(), True
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        document, theme = self._canvas.document, self._canvas.look.theme
        painter = QPainter(self)
        if self.camera is None:
            painter.setPen(QColor(theme.muted))
            flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
            painter.drawText(self.rect(), flags, "Select a camera to look through it.")
            return
        crowd = document.stand_in.crowd if document.stand_in else None
        people = crowd.points.tolist() if crowd else []
        place = fitted(QRectF(self.rect()), self.camera)
        source = (document.visible, self.camera, theme, people, place)
        if source != self._drawn_from:
            self._drawn_from, self._image, self._fine = source, QImage(), False
            self._settling.start()
        if self._image.isNull():
            live = min(1, (_MOST_LIVE_DOTS / max(place.width() * place.height(), 1)) ** 0.5)
            size = place.size() * (2 * self.devicePixelRatioF() if self._fine else live)
            self._image = eye_image(document.visible, self.camera, theme, size, people)
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        painter.drawImage(place, self._image)


class EyePanel(QFrame):
    toggled = Signal()

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self._canvas = canvas
        self._camera_id, self._on_left = "", False
        self.setObjectName("floating")
        self.setCursor(Qt.CursorShape.ArrowCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self.title, self.picture = plain_label(), _Picture(canvas)
        self.title.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        close = icon_button("close", "Close the camera's view", self.toggle)
        close.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        close.setFixedHeight(_HEADER - 2)
        header = QHBoxLayout()
        header.setContentsMargins(3, 0, 0, 2)
        header.addWidget(self.title, 1)
        header.addWidget(close)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(_PAD - 1, 2, _PAD - 1, _PAD - 1)
        layout.setSpacing(0)
        layout.addLayout(header)
        layout.addWidget(self.picture, 1)
        self.hide()
        document = canvas.document
        document.opened.connect(self._forget)
        for signal in (document.changed, document.stand_in_changed, document.selection_changed):
            signal.connect(self._follow)
        canvas.look_changed.connect(self._follow)
        canvas.installEventFilter(self)

    def toggle(self) -> None:
        self.setVisible(self.isHidden())
        self._forget()
        self.toggled.emit()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._follow()
        return False

    def _forget(self) -> None:
        self._camera_id = ""
        self._follow()

    def _camera(self) -> Camera | None:
        """The last one selected stays, so that other things can be dragged through its view."""
        document = self._canvas.document
        chosen = (item.id for item in document.shown if isinstance(item, Camera))
        self._camera_id = next(chosen, self._camera_id)
        cameras = document.visible.scene.cameras
        return next((camera for camera in cameras if camera.id == self._camera_id), None)

    def _follow(self) -> None:
        if self.isHidden():
            return
        before = self._camera_id
        self.picture.camera = camera = self._camera()
        off = " (switched off)" if camera and not camera.enabled else ""
        words = " ".join(f"View from {camera.label}{off}".split()) if camera else _TITLE
        inner = self._picture_size(camera)
        self.resize(inner + QSize(2 * _PAD, _HEADER + _PAD + 3))
        right = QRectF(self._canvas.width() - _MARGIN - self.width(), 0, self.width(), 0)
        right.adjust(0, 0, _MARGIN, _BELOW_BUTTONS + self.height())
        # It makes way for a newly chosen camera, but never jumps about during a drag.
        if camera is None or camera.id != before:
            self._on_left = camera is not None and self._in_the_way(right, camera)
        self.move(_MARGIN if self._on_left else round(right.x()), _BELOW_BUTTONS)
        metrics = self.title.fontMetrics()
        self.title.setText(
            metrics.elidedText(words, Qt.TextElideMode.ElideMiddle, inner.width() - 32)
        )
        self.picture.update()

    def _in_the_way(self, place: QRectF, camera: Camera) -> bool:
        """Whether it would cover the camera, or the middle of what the camera sees."""
        sighting = self._canvas.document.visible.sightings.get(camera.id)
        points = [camera.point, *([sighting.view.box.centre] if sighting else [])]
        return any(place.contains(self._canvas.viewport.to_screen(point)) for point in points)

    def _picture_size(self, camera: Camera | None) -> QSize:
        canvas, enlarged = self._canvas, self._canvas.look.enlarged
        width = min(_WIDTH * enlarged, canvas.width() * 0.45)
        spare = canvas.height() - _BELOW_BUTTONS - _ABOVE_LEGEND * enlarged - _HEADER - 2 * _PAD
        room = QRectF(0, 0, width, max(min(spare, width * 0.75 if camera else 56), 20))
        size = (fitted(room, camera) if camera else room).size().toSize()
        return size.expandedTo(QSize(_LEAST_WIDTH, 20))
