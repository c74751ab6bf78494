"""The clock that moves the document through time."""

import time
from collections.abc import Callable

from PySide6.QtCore import QObject, QTimer, Signal

from viewfield.gui.workspace.document import Document
from viewfield.gui.workspace.tasks import foreground
from viewfield.gui.workspace.tool_state import ToolState
from viewfield.model.scene.motion import last_arrival

_FRAME_MS = 16


class Playback(QObject):
    """Plays in real time, so a slow scene drops frames. Times are in seconds."""

    changed = Signal()

    def __init__(
        self, parent: QObject, document: Document, current_tool: Callable[[], ToolState]
    ) -> None:
        super().__init__(parent)
        self._document, self._current_tool = document, current_tool
        self.speed, self.looping, self.duration = 1.0, True, 0.0
        self._last_tick = self._min_duration = 0.0
        # A time to go to as soon as the clock runs that long.
        self._awaited: float | None = None
        self._timer = QTimer(self, interval=_FRAME_MS)
        self._timer.timeout.connect(self._tick)
        self._document.settled.connect(self._update_duration)
        self._document.opened.connect(self._restart)

    @property
    def playing(self) -> bool:
        return self._timer.isActive()

    def toggle(self) -> None:
        if self.playing or not self.duration:
            self.pause()
            return
        if self._document.time >= self.duration:
            self.seek(0)
        self._last_tick = time.monotonic()
        self._timer.start()
        self.changed.emit()

    def pause(self) -> None:
        self._timer.stop()
        self.changed.emit()

    def seek(self, seconds: float) -> None:
        self._document.seek(min(max(seconds, 0), self.duration))

    def seek_when_ready(self, seconds: float) -> None:
        """Go to a time now, or once a simulation reaches it, unless the user has moved on."""
        self._awaited = seconds
        self._update_duration()

    def _restart(self) -> None:
        self._awaited, self._min_duration = None, 0.0
        self._update_duration()
        self.pause()

    def set_min_duration(self, duration: float) -> None:
        """Keep the clock running this many seconds, for a simulation that outlasts the routes."""
        self._min_duration = duration
        self._update_duration()

    def _update_duration(self) -> None:
        self.duration = max(last_arrival(self._document.committed), self._min_duration)
        if not self.duration:
            self._timer.stop()
        seconds = self._document.time
        if seconds or self._document.history.count():
            self._awaited = None
        elif self._awaited is not None and self._awaited <= self.duration:
            seconds, self._awaited = self._awaited, None
        self.seek(seconds)
        self.changed.emit()

    def _tick(self) -> None:
        now = time.monotonic()
        seconds = self._document.time + (now - self._last_tick) * self.speed
        self._last_tick = now
        routes = self._document.result.site.routes
        if self._current_tool().busy and any(id_ in routes for id_ in self._document.selection):
            return  # A target cannot be held while it drives off.
        if seconds >= self.duration and not self.looping:
            self.pause()
        with foreground():
            self.seek(seconds % self.duration if self.looping else seconds)
