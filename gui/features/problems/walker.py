"""A figure that walks the least-watched way to a guarded area."""

import time

from PySide6.QtCore import QObject, QTimer, Signal

from viewfield.gui.canvas.widget import Canvas
from viewfield.model.on_site.walks import Walk

# In metres a second. A long walk is hurried, so that it takes no more than `_LONGEST` seconds.
_PACE, _LONGEST = 1.4, 10.0
_FRAME_MS = 33


class Walker(QObject):
    toggled = Signal()

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self._canvas, self._started = canvas, 0.0
        self._walk: Walk | None = None
        self._timer = QTimer(self, interval=_FRAME_MS)
        self._timer.timeout.connect(self._step)
        document = canvas.document
        for signal in (document.previewed, document.settled, document.storey_changed):
            signal.connect(self._stop)

    @property
    def walking(self) -> bool:
        return self._walk is not None

    def toggle(self) -> None:
        """Stop, or walk to a selected guarded area, or else to the one that is least watched."""
        document = self._canvas.document
        if self.walking:
            self._stop()
            return
        walks = {id_: walk for id_, walk in document.visible.walks.items() if walk}
        chosen = [walks[id_] for id_ in document.selection if id_ in walks] or walks.values()
        least = min(chosen, key=lambda walk: walk.watched, default=None)
        self._walk, self._started = self._canvas.look.shown_walk or least, time.monotonic()
        if self._walk:
            self._timer.start()
        else:
            document.announced.emit("There is no way in to walk.")
        self.toggled.emit()

    def _step(self) -> None:
        assert self._walk
        length = self._walk.length
        distance = (time.monotonic() - self._started) * max(_PACE, length / _LONGEST)
        if distance > length:
            self._stop()
        else:
            self._canvas.set_look(walker=self._walk.at(distance))

    def _stop(self) -> None:
        if self.walking:
            self._timer.stop()
            self._walk = None
            self._canvas.set_look(walker=None)
            self.toggled.emit()
