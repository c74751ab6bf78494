"""Keeping the window alive during work whose caller needs the answer before it can go on."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import ExitStack
from time import monotonic
from typing import TypeVar

from PySide6.QtCore import QCoreApplication, QObject, Signal

from viewfield.gui.workspace.tasks import deliveries_held
from viewfield.model import SceneError
from viewfield.model.progress import Progress

T = TypeVar("T")

# Work that ends sooner than this handles no events, and shows nothing.
_QUICK_SECONDS = 0.2
# Longer work handles the window's events this often.
_EVENT_INTERVAL_SECONDS = 0.02


class CancelledError(SceneError):
    """The user gave up waiting. Like any refused edit, it leaves the scene as it was."""


class Waiting(QObject):
    """Runs work to its end, and handles the window's events meanwhile if it turns out slow.

    Those events are handled inside the caller, so nothing may change the document until `ended`.
    No task delivers its outcome in that time, and `WaitScreen` holds back input and timers.
    """

    # With what the work is called.
    began = Signal(str)
    progressed = Signal(float)
    # With whether it was cancelled.
    ended = Signal(bool)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.active = self._cancelled = False

    def cancel(self) -> None:
        self._cancelled = True

    def run(self, label: str, work: Callable[[Progress], T]) -> T:
        """Return the outcome of `work`, which reports progress often. Raises CancelledError."""
        if self.active:
            raise SceneError("the last edit is still being worked out")
        self._cancelled, due = False, monotonic() + _QUICK_SECONDS

        def progress(share: float) -> None:
            nonlocal due
            if monotonic() < due:
                return
            if not self.active:
                self.active = True
                cleanup.enter_context(deliveries_held())
                cleanup.callback(self._end)
                self.began.emit(label)
            self.progressed.emit(share)
            QCoreApplication.processEvents()
            if self._cancelled:
                raise CancelledError("it was cancelled")
            due = monotonic() + _EVENT_INTERVAL_SECONDS

        with ExitStack() as cleanup:
            return work(progress)

    def run_on_thread(self, label: str, work: Callable[[], T]) -> T:
        """Like `run`, for work on frozen values that reports no progress.

        If it is cancelled, the work still runs to its end, and its outcome is dropped.
        """

        def wait_for_thread(progress: Progress) -> T:
            pool = ThreadPoolExecutor(1, "task")
            future = pool.submit(work)
            pool.shutdown(wait=False)
            while not wait([future], _EVENT_INTERVAL_SECONDS).done:
                progress(0)
            return future.result()

        return self.run(label, wait_for_thread)

    def _end(self) -> None:
        self.active = False
        self.ended.emit(self._cancelled)
