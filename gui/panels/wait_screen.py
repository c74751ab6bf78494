"""What the window shows, and which input it takes, while a slow edit is worked out."""

from collections import deque
from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QEvent, QObject, QPoint, QPointF, QRect, Qt, Signal
from PySide6.QtGui import (
    QAction,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QRegion,
    QSinglePointEvent,
)
from PySide6.QtWidgets import QApplication, QFrame, QHBoxLayout, QProgressBar, QWidget
from shiboken6 import isValid

from viewfield.gui.canvas.scrolling import Scrolling
from viewfield.gui.canvas.widget import Canvas
from viewfield.gui.theme import faded
from viewfield.gui.widgets import plain_label, push_button

_Type = QEvent.Type
_PRESSES = {_Type.MouseButtonPress, _Type.MouseButtonDblClick}
_POINTER = {*_PRESSES, _Type.MouseMove, _Type.MouseButtonRelease, _Type.Wheel, _Type.NativeGesture}
# Losing the focus would make a field commit its text again.
_REFUSED = {_Type.ContextMenu, _Type.DragEnter, _Type.Drop, _Type.FocusOut, _Type.InputMethod}
# Each step of the bar repaints the plan beneath it, so there are few.
_STEPS = 25
# Pixels from the top of the plan, clear of the bars that float there.
_MARGIN = 60


class WaitScreen(QWidget):
    """Veils all but the plan during a slow edit, because the figures are not yet the edit's.

    The plan can be panned and zoomed, and Esc or Cancel gives the edit up. Other clicks do
    nothing. Keys take effect, in order, once the edit is made; `view_actions` do so at once.
    """

    _replay_wanted = Signal()

    def __init__(self, window: QWidget, canvas: Canvas, view_actions: list[QAction]) -> None:
        super().__init__(window)
        self._canvas, self._view_actions = canvas, view_actions
        self._waiting = waiting = canvas.document.waiting
        self._scrolling = Scrolling()
        self._pan_from: QPointF | None = None
        self._pressed: set[Qt.MouseButton] = set()
        self._held_keys: list[Callable[[], object]] = []
        self._afterwards: deque[Callable[[], object]] = deque()
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.panel = QFrame(window)
        self.panel.setObjectName("notice")
        self.panel.setCursor(Qt.CursorShape.ArrowCursor)
        self.label, self._bar = plain_label(), QProgressBar(textVisible=False)
        self._bar.setAccessibleName("Progress")
        self._bar.setFixedWidth(120)
        self._cancel = push_button("Cancel", waiting.cancel, "small")
        self._cancel.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        layout = QHBoxLayout(self.panel)
        layout.setContentsMargins(12, 7, 8, 7)
        layout.setSpacing(10)
        for widget in (self.label, self._bar, self._cancel):
            layout.addWidget(widget)
        self.hide()
        self.panel.hide()
        waiting.began.connect(self._begin)
        waiting.progressed.connect(self._show_share)
        waiting.ended.connect(self._end)
        self._replay_wanted.connect(self._replay, Qt.ConnectionType.QueuedConnection)

    def _begin(self, label: str) -> None:
        self.label.setText(f"{label}…")
        self._bar.setRange(0, 0)
        self._lay_out()
        for widget in (self, self.panel):
            widget.show()
            widget.raise_()
        _application().installEventFilter(self)

    def _lay_out(self) -> None:
        window = self.window()
        plan = QRect(self._canvas.mapTo(window, QPoint()), self._canvas.size())
        self.setGeometry(window.rect())
        self.setMask(QRegion(window.rect()).subtracted(QRegion(plan)))
        self.panel.adjustSize()
        self.panel.move(plan.center().x() - self.panel.width() // 2, plan.top() + _MARGIN)

    def _show_share(self, share: float) -> None:
        if self.size() != self.window().size():
            self._lay_out()
        if share:
            self._bar.setRange(0, _STEPS)
            self._bar.setValue(max(round(share * _STEPS), self._bar.value()))

    def _end(self, cancelled: bool) -> None:
        _application().removeEventFilter(self)
        self.hide()
        self.panel.hide()
        if cancelled:
            # A drag must end before its release arrives, which would try the edit again.
            self._afterwards.appendleft(self._canvas.document.interrupt)
        else:
            self._afterwards += self._held_keys
        self._held_keys, self._pressed, self._pan_from = [], set(), None
        self._replay_wanted.emit()

    def _replay(self) -> None:
        while self._afterwards and not self._waiting.active:
            self._afterwards.popleft()()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), faded(self._canvas.look.theme.panel, 0.7))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Take every event of the application that could lead to another change of the scene."""
        kind = event.type()
        if kind == _Type.Timer:
            # A timer that is passed over fires again later.
            return not (_is_within(watched, self._canvas) or _is_within(watched, self.panel))
        if kind == _Type.Shortcut:
            if watched in self._view_actions:
                return False
            if isinstance(watched, QAction):
                self._held_keys.append(watched.trigger)
            return True
        if not isinstance(watched, QWidget):
            return False
        if kind in _POINTER and isinstance(event, QSinglePointEvent):
            return self._take_pointer(watched, event)
        if isinstance(event, QKeyEvent):
            self._take_key(event)
            return True
        if kind == _Type.Close:
            self._afterwards.append(partial(_close, watched))
            self._waiting.cancel()
        elif kind not in _REFUSED:
            return False
        event.ignore()
        return True

    def _take_key(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            event.accept()
            self._waiting.cancel()
        elif event.type() == _Type.ShortcutOverride:
            # Whatever has the focus may claim the key from the menus, as a field does letters.
            if focus := QApplication.focusWidget():
                focus.event(event)
        elif not event.isAutoRepeat():
            copy = QKeyEvent(event.type(), event.key(), event.modifiers(), event.text())
            self._held_keys.append(lambda: _send(QApplication.focusWidget(), copy))

    def _take_pointer(self, widget: QWidget, event: QSinglePointEvent) -> bool:
        canvas, kind, spot = self._canvas, event.type(), event.position()
        if kind in _PRESSES:
            self._pressed.add(event.button())
            self._pan_from = spot if widget is canvas else None
        elif kind == _Type.MouseButtonRelease:
            self._pan_from = None
            if event.button() not in self._pressed:
                # It ends a press from before the wait, such as that of a drag.
                buttons = event.button(), event.buttons(), event.modifiers()
                copy = QMouseEvent(kind, spot, event.globalPosition(), *buttons)
                self._afterwards.append(partial(_send, widget, copy))
        elif widget is canvas and (scroll := self._scrolling.read(event)):
            if scroll.zoom != 1:
                canvas.zoom(scroll.zoom, spot)
            else:
                canvas.show_viewport(canvas.viewport.panned(scroll.pan))
        elif widget is canvas and self._pan_from is not None:
            offset = (spot - self._pan_from).toPoint().toPointF()
            self._pan_from += offset
            canvas.show_viewport(canvas.viewport.panned(offset))
        event.accept()
        return widget is not self._cancel


def _application() -> QObject:
    application = QApplication.instance()
    assert application
    return application


def _is_within(part: QObject | None, whole: QObject) -> bool:
    while part is not None and part is not whole:
        part = QObject.parent(part)
    return part is whole


def _send(widget: QWidget | None, event: QEvent) -> None:
    # The edit may have replaced the widget.
    if widget is not None and isValid(widget):
        QApplication.sendEvent(widget, event)


def _close(widget: QWidget) -> None:
    if isValid(widget):
        widget.close()
