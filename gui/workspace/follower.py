"""Keeping the outcome of some long work up to date with the scene."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from viewfield.gui.workspace.document import Document
from viewfield.gui.workspace.jobs import Job
from viewfield.model.progress import Progress

_REST_MS = 150


class Follower(QObject):
    """Works again in the background once the scene has rested after an edit.

    `prepare` gives the work for the document as it stands, or None while there is nothing to do.
    `outcome` stays on show until the next one is ready; `fresh` says whether it is up to date.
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
        self.outcome: Any = None
        self.fresh, self.fault = False, ""
        self.job = Job(self)
        self.job.failed.connect(self._fail)
        self._timer = QTimer(self, singleShot=True, interval=_REST_MS)
        self._timer.timeout.connect(self._start)
        document.settled.connect(self.renew)
        document.opened.connect(lambda: self._show(None, fresh=False))

    @property
    def busy(self) -> bool:
        return self._timer.isActive() or self.job.running

    def status(self, working: str) -> str:
        """Why there is no fresh outcome."""
        stopped = "Stopped before it was up to date. The next edit starts it again."
        return self.fault or (working if self.busy else stopped)

    def renew(self) -> None:
        self.job.cancel()
        self.fresh = False
        self._timer.start()

    def _start(self) -> None:
        if work := self._prepare():
            self.job.start(work, self._show)
        elif self.outcome is not None or self.fault:
            self._show(None, fresh=False)

    def _show(self, outcome: Any, fresh: bool = True, fault: str = "") -> None:
        self.outcome, self.fresh, self.fault = outcome, fresh, fault
        self.changed.emit()

    def _fail(self, fault: str) -> None:
        self._show(None, False, fault)
