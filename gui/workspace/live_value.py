"""A value that is computed in the background, and again after each edit."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from viewfield.gui.workspace.document import Document
from viewfield.gui.workspace.tasks import Task
from viewfield.model.progress import Progress

_DEBOUNCE_MS = 150


class LiveValue(QObject):
    """Recomputes a value in the background, shortly after the scene last changed.

    `prepare` returns the work for the document as it stands, or None if there is nothing to do.
    `value` is kept until the next one is ready, and `up_to_date` says whether it is current.
    """

    changed = Signal()

    def __init__(
        self,
        parent: QObject,
        document: Document,
        prepare: Callable[[], Callable[[Progress], Any] | None],
    ) -> None:
        super().__init__(parent)
        self._prepare = prepare
        self.value: Any = None
        self.up_to_date, self.error = False, ""
        self.task = Task(self)
        self.task.failed.connect(self._fail)
        self._timer = QTimer(self, singleShot=True, interval=_DEBOUNCE_MS)
        self._timer.timeout.connect(self._start)
        document.settled.connect(self.restart)
        document.opened.connect(lambda: self._publish(None, up_to_date=False))

    @property
    def busy(self) -> bool:
        return self._timer.isActive() or self.task.running

    def status(self, busy_text: str) -> str:
        """Say why the value is not up to date: it failed, is being computed, or was stopped."""
        stopped = "Stopped before it was up to date. The next edit starts it again."
        return self.error or (busy_text if self.busy else stopped)

    def restart(self) -> None:
        """Cancel any work in progress, and start again after a short delay."""
        self.task.cancel()
        self.up_to_date = False
        self._timer.start()

    def _start(self) -> None:
        if work := self._prepare():
            self.task.start(work, self._publish)
        elif self.value is not None or self.error:
            self._publish(None, up_to_date=False)

    def _publish(self, value: Any, up_to_date: bool = True, error: str = "") -> None:
        self.value, self.up_to_date, self.error = value, up_to_date, error
        self.changed.emit()

    def _fail(self, error: str) -> None:
        self._publish(None, False, error)
