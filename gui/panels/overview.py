"""The 3D overview, which takes the plan's place and is turned with the pointer."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QImage, QKeyEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QApplication, QWidget

from viewfield.gui.canvas.night import look_in_light_of
from viewfield.gui.canvas.scrolling import Scrolling
from viewfield.gui.canvas.widget import Canvas
from viewfield.gui.kinds import APPEARANCES
from viewfield.gui.widgets import Interceptor
from viewfield.gui.workspace.tasks import Task, foreground
from viewfield.model.progress import Progress
from viewfield.model.rendering.orbit import Orbit

if TYPE_CHECKING:
    from viewfield.gui.view3d.overview_picture import OverviewPicture

_HINT = "Drag to turn, scroll to zoom, and drag with Shift to move. F fits, and Esc returns to the plan."
_DEGREES_PER_PIXEL = 0.35
_REFINE_DELAY_MS = 120


def _finished(
    picture: "OverviewPicture",
    orbit: Orbit,
    size: tuple[int, int],
    ratio: float,
    progress: Progress,
) -> QImage:
    image = QImage(round(size[0] * ratio), round(size[1] * ratio), QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(ratio)
    with QPainter(image) as painter:
        picture.paint_scene(painter, orbit, size, progress=progress)
    return image


class OverviewPanel(QWidget):
    """Covers the canvas, beneath the bars that float there. The canvas keeps the keyboard.

    It paints a draft while anything moves, and finishes the picture in the background afterwards.
    """

    toggled = Signal()

    def __init__(self, canvas: Canvas, presenting: Callable[[], bool]) -> None:
        super().__init__(canvas)
        self._canvas, self._presenting = canvas, presenting
        # While it is `_fitted`, only the orbit's direction counts, and the whole storey is shown.
        self._orbit, self._fitted = Orbit(), True
        self._picture: OverviewPicture | None = None
        self._drawn: tuple[object, ...] = ()
        self._image = QImage()
        self._dragged_from: QPointF | None = None
        self._scrolling = Scrolling()
        self.task = Task(self)
        self._refine_timer = QTimer(self, singleShot=True, interval=_REFINE_DELAY_MS)
        self._refine_timer.timeout.connect(self._refine)
        self.setAccessibleName("3D overview")
        self.setCursor(Qt.CursorShape.OpenHandCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self.hide()
        Interceptor(self, self._scroll)
        Interceptor(canvas, self._watch_canvas)
        document = canvas.document
        for signal in (document.changed, document.stand_in_changed, canvas.look_changed):
            signal.connect(self.update)
        document.selection_changed.connect(self.update)
        document.opened.connect(self._reset)
        canvas.tool_changed.connect(self.leave)

    @property
    def orbit(self) -> Orbit | None:
        """Where the overview is seen from, or None while the plan is shown."""
        return None if self.isHidden() else self._current_orbit()

    def show_from(self, orbit: Orbit | None) -> None:
        """Show the overview from somewhere, or with None return to the plan."""
        if orbit:
            self._move_to(orbit)
        self._set_shown(orbit is not None)

    def toggle(self) -> None:
        self._set_shown(self.isHidden())

    def leave(self) -> None:
        self._set_shown(False)

    def fit(self) -> None:
        self._fitted = True
        self.update()

    def zoom(self, factor: float) -> None:
        self._move_to(self._current_orbit().zoomed(factor))

    def _reset(self) -> None:
        self._orbit, self._fitted = Orbit(), True
        self.leave()

    def _set_shown(self, shown: bool) -> None:
        if shown != self.isHidden():
            return
        self.setGeometry(self._canvas.rect())
        self.setVisible(shown)
        if shown:
            QApplication.sendEvent(self._canvas, QEvent(QEvent.Type.Leave))
            self._canvas.setFocus()
            self._canvas.hint_changed.emit(_HINT)
        else:
            self._refine_timer.stop()
            self.task.cancel()
            self._picture, self._drawn, self._image = None, (), QImage()
            self._canvas.refresh()
        self.toggled.emit()

    def _move_to(self, orbit: Orbit) -> None:
        self._orbit, self._fitted = orbit, False
        self.update()

    @property
    def _size(self) -> tuple[int, int]:
        return self._canvas.width(), self._canvas.height()

    def _current_orbit(self) -> Orbit:
        if self._fitted:
            return self._current_picture().model.whole(self._size, self._orbit)
        return self._orbit

    def _current_picture(self) -> "OverviewPicture":
        from viewfield.gui.view3d.overview_picture import OverviewPicture

        document, picture = self._canvas.document, self._picture
        result = document.visible
        look = look_in_light_of(result.scene, self._canvas.look.for_stand_in(document.stand_in))
        shown = result, look, document.selection
        if picture is None or (picture.result, picture.look, picture.selected) != shown:
            picture = self._picture = OverviewPicture(result, look, APPEARANCES, document.selection)
        return picture

    def _refine(self) -> None:
        def done(image: QImage) -> None:
            self._image = image
            self.update()

        view = self._current_picture(), self._current_orbit(), self._size
        self.task.start(partial(_finished, *view, self.devicePixelRatioF()), done)

    @foreground()
    def paintEvent(self, event: QPaintEvent) -> None:
        picture, orbit, size = self._current_picture(), self._current_orbit(), self._size
        if (picture, orbit, size) != self._drawn:
            self._drawn, self._image = (picture, orbit, size), QImage()
            self.task.cancel()
            self._refine_timer.start()
        stand_in = self._canvas.document.stand_in
        floating = self._canvas.findChildren(QWidget, "floating")
        bars = [QRectF(bar.geometry()) for bar in floating if bar.isVisible()]
        with QPainter(self) as painter:
            if self._image.isNull():
                picture.paint_scene(painter, orbit, size, draft=True)
            else:
                painter.drawImage(0, 0, self._image)
            picture.paint_captions(painter, orbit, size, stand_in.caption if stand_in else "", bars)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._canvas.setFocus()
        self._canvas.hint_changed.emit(_HINT)
        self._dragged_from = event.position()
        self.setCursor(Qt.CursorShape.ClosedHandCursor)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._dragged_from is None:
            return
        step, self._dragged_from = event.position() - self._dragged_from, event.position()
        orbit, shift = self._current_orbit(), event.modifiers() & Qt.KeyboardModifier.ShiftModifier
        if event.buttons() == Qt.MouseButton.LeftButton and not shift:
            turn = step * _DEGREES_PER_PIXEL
            self._move_to(orbit.turned(-turn.x(), turn.y()))
        else:
            self._move_to(orbit.panned(step.x(), step.y(), self._size))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._dragged_from = None
        self.setCursor(Qt.CursorShape.OpenHandCursor)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.fit()

    def _scroll(self, event: QEvent) -> bool:
        if scroll := self._scrolling.read(event):
            orbit = self._current_orbit().panned(scroll.pan.x(), scroll.pan.y(), self._size)
            self._move_to(orbit.zoomed(scroll.zoom))
            event.accept()
        return scroll is not None

    def _watch_canvas(self, event: QEvent) -> bool:
        if self.isHidden():
            return False
        if event.type() == QEvent.Type.Resize:
            self.setGeometry(self._canvas.rect())
        key = event.key() if isinstance(event, QKeyEvent) else None
        is_escape = event.type() == QEvent.Type.KeyPress and key == Qt.Key.Key_Escape
        # While presenting, Esc ends the presentation.
        if is_escape and not self._presenting():
            self.leave()
            return True
        return False
