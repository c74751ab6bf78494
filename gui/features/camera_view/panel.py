"""The selected camera's own view, floating in an upper corner of the plan."""

from PySide6.QtCore import QRectF, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QImage, QPainter, QPaintEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QSizePolicy, QVBoxLayout, QWidget

from viewfield.gui.canvas.widget import Canvas
from viewfield.gui.view3d.camera_picture import camera_image, picture_rect
from viewfield.gui.widgets import icon_button, plain_label
from viewfield.model import Camera

_TITLE = "Camera's view"
_WIDTH, _MIN_WIDTH, _PAD, _HEADER = 320, 170, 6, 26
_MARGIN, _BELOW_BUTTONS, _ABOVE_LEGEND = 10, 48, 62
_REFINE_DELAY_MS = 200
_MAX_DRAFT_PIXELS = 40_000


class _Picture(QWidget):
    """The image: coarse while things move and finer once they stop. It renders only to paint."""

    def __init__(self, canvas: Canvas) -> None:
        super().__init__()
        self._canvas = canvas
        self.camera: Camera | None = None
        self._image, self._fine = QImage(), False
        self._cache_key: tuple[object, ...] = ()
        self._refine_timer = QTimer(self, singleShot=True, interval=_REFINE_DELAY_MS)
        self._refine_timer.timeout.connect(self._refine)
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
        people = crowd.on(document.storey).points.tolist() if crowd else []
        people += [walker[0]] if (walker := self._canvas.look.walker) else []
        rect = picture_rect(QRectF(self.rect()), self.camera)
        cache_key = (document.visible, self.camera, theme, people, rect)
        if cache_key != self._cache_key:
            self._cache_key, self._image, self._fine = cache_key, QImage(), False
            self._refine_timer.start()
        if self._image.isNull():
            draft_scale = min(1, (_MAX_DRAFT_PIXELS / max(rect.width() * rect.height(), 1)) ** 0.5)
            size = rect.size() * (2 * self.devicePixelRatioF() if self._fine else draft_scale)
            self._image = camera_image(document.visible, self.camera, theme, size, people)
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        painter.drawImage(rect, self._image)


class CameraViewPanel(QFrame):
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
        document.opened.connect(self._reset_camera)
        for signal in (document.changed, document.stand_in_changed, document.selection_changed):
            signal.connect(self._refresh)
        canvas.look_changed.connect(self._refresh)
        canvas.resized.connect(self._refresh)

    def toggle(self) -> None:
        self.setVisible(self.isHidden())
        self._reset_camera()
        self.toggled.emit()

    def _reset_camera(self) -> None:
        self._camera_id = ""
        self._refresh()

    def _camera(self) -> Camera | None:
        """Return the camera last selected, so that other things can be dragged through its view."""
        document = self._canvas.document
        chosen = (item.id for item in document.shown if isinstance(item, Camera))
        self._camera_id = next(chosen, self._camera_id)
        cameras = document.visible.scene.cameras
        return next((camera for camera in cameras if camera.id == self._camera_id), None)

    def _refresh(self) -> None:
        if self.isHidden():
            return
        before = self._camera_id
        self.picture.camera = camera = self._camera()
        off = " (switched off)" if camera and not camera.enabled else ""
        title = " ".join(f"View from {camera.label}{off}".split()) if camera else _TITLE
        inner = self._picture_size(camera)
        self.resize(inner + QSize(2 * _PAD, _HEADER + _PAD + 3))
        right = QRectF(self._canvas.width() - _MARGIN - self.width(), 0, self.width(), 0)
        right.adjust(0, 0, _MARGIN, _BELOW_BUTTONS + self.height())
        # It makes way for a newly chosen camera, but never jumps about during a drag.
        if camera is None or camera.id != before:
            self._on_left = camera is not None and self._would_cover(right, camera)
        self.move(_MARGIN if self._on_left else round(right.x()), _BELOW_BUTTONS)
        metrics = self.title.fontMetrics()
        self.title.setText(
            metrics.elidedText(title, Qt.TextElideMode.ElideMiddle, inner.width() - 32)
        )
        self.picture.update()

    def _would_cover(self, rect: QRectF, camera: Camera) -> bool:
        """Whether it would cover the camera, or the middle of what the camera sees."""
        sighting = self._canvas.document.visible.sightings.get(camera.id)
        points = [camera.point, *([sighting.view.box.centre] if sighting else [])]
        return any(rect.contains(self._canvas.viewport.to_screen(point)) for point in points)

    def _picture_size(self, camera: Camera | None) -> QSize:
        canvas, enlarged = self._canvas, self._canvas.look.enlarged
        width = min(_WIDTH * enlarged, canvas.width() * 0.45)
        spare = canvas.height() - _BELOW_BUTTONS - _ABOVE_LEGEND * enlarged - _HEADER - 2 * _PAD
        available = QRectF(0, 0, width, max(min(spare, width * 0.75 if camera else 56), 20))
        size = (picture_rect(available, camera) if camera else available).size().toSize()
        return size.expandedTo(QSize(_MIN_WIDTH, 20))
