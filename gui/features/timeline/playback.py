"""The clock that moves the document through time."""

import time

from PySide6.QtCore import QObject, QTimer, Signal

from viewfield.gui.canvas.widget import Canvas
from viewfield.gui.workspace.jobs import foreground
from viewfield.model.scene.motion import last_arrival

_FRAME_MS = 16


class Playback(QObject):
    """It keeps to the wall clock, so a slow scene drops frames and still takes its true time."""

    changed = Signal()

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self._canvas, self._document = canvas, canvas.document
        self.speed, self.looping, self.duration = 1.0, True, 0.0
        self._last_tick = self._least = 0.0
        self._timer = QTimer(self, interval=_FRAME_MS)
        self._timer.timeout.connect(self._tick)
        self._document.settled.connect(self._measure)
        self._document.opened.connect(self.pause)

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

    def seek(self, moment: float) -> None:
        self._document.seek(min(max(moment, 0), self.duration))

    def last_at_least(self, duration: float) -> None:
        """For a simulation, which may outlast the routes."""
        self._least = duration
        self._measure()

    def _measure(self) -> None:
        self.duration = max(last_arrival(self._document.committed), self._least)
        if not self.duration:
            self._timer.stop()
        self.seek(self._document.time)
        self.changed.emit()

    def _tick(self) -> None:
        now = time.monotonic()
        moment = self._document.time + (now - self._last_tick) * self.speed
        self._last_tick = now
        routes = self._document.result.site.routes
        if self._canvas.tool.busy and any(id_ in routes for id_ in self._document.selection):
            return  # A target cannot be held while it drives off.
        if moment >= self.duration and not self.looping:
            self.pause()
        with foreground():
            self.seek(moment % self.duration if self.looping else moment)
