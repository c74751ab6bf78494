"""Long work on another thread, with progress and Cancel."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal

from viewfield.model import SceneError
from viewfield.model.progress import Progress

_MAX_PAUSE_SECONDS = 0.1
_REPORT_INTERVAL_SECONDS = 0.05
# A drag is taken to go on until the pointer has been still for this long.
_DRAG_PAUSE_SECONDS = 0.15
_drag_moves = 0
_interface_idle = threading.Event()
_interface_idle.set()
# A list of the deliveries put off, for each `deliveries_held` in force.
_held: list[list[Callable[[], None]]] = []


@contextmanager
def foreground() -> Iterator[None]:
    """Make tasks wait. Sharing Python's lock with one would make a frame many times slower."""
    _interface_idle.clear()
    try:
        yield
    finally:
        _interface_idle.set()


def note_drag() -> None:
    """Make tasks wait between frames too, for as long as this keeps being called."""
    global _drag_moves
    _drag_moves += 1


@contextmanager
def deliveries_held() -> Iterator[None]:
    """Put off what tasks report until the event loop next runs outside this context."""
    _held.append([])
    try:
        yield
    finally:
        for report_again in _held.pop():
            report_again()


class _Cancelled(Exception):
    pass


class Task(QObject):
    """Runs one piece of work at a time. Starting another cancels it, and its result is dropped.

    The work gets a progress function, which raises once the work is cancelled. It must touch
    only frozen values: never a widget or the document.
    """

    progressed = Signal(float)
    running_changed = Signal(bool)
    failed = Signal(str)
    _reported = Signal(object, object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        # What the work is called beside its progress bar.
        self.label = ""
        self._cancelled: threading.Event | None = None
        self._reported.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    @property
    def running(self) -> bool:
        return self._cancelled is not None

    def start(
        self, work: Callable[[Progress], Any], done: Callable[[Any], None], label: str = ""
    ) -> None:
        """Run `work` on a thread, then give its outcome to `done` on the interface thread."""
        self.cancel()
        self.label = label
        self._cancelled = threading.Event()
        self.running_changed.emit(True)
        threading.Thread(target=self._run, args=(work, done, self._cancelled), name="task").start()

    def cancel(self) -> None:
        if self._cancelled:
            self._cancelled.set()
            self._finish()

    def _finish(self) -> None:
        self._cancelled = None
        self.running_changed.emit(False)

    def _run(
        self,
        work: Callable[[Progress], Any],
        done: Callable[[Any], None],
        cancelled: threading.Event,
    ) -> None:
        last_report, moves_seen = 0.0, _drag_moves

        def report(*calls: Callable[[], object]) -> None:
            if not cancelled.is_set():
                self._reported.emit(cancelled, calls)

        def progress(share: float) -> None:
            nonlocal last_report, moves_seen
            while moves_seen != _drag_moves and not cancelled.is_set():
                moves_seen = _drag_moves
                cancelled.wait(_DRAG_PAUSE_SECONDS)
            if not _interface_idle.is_set():
                _interface_idle.wait(_MAX_PAUSE_SECONDS)
            if cancelled.is_set():
                raise _Cancelled
            if time.monotonic() - last_report > _REPORT_INTERVAL_SECONDS:
                last_report = time.monotonic()
                report(lambda: self.progressed.emit(share))

        try:
            outcome = work(progress)
        except _Cancelled:
            pass
        except Exception as error:
            failure = error
            report(self._finish, lambda: self._fail(failure))
        else:
            report(self._finish, lambda: done(outcome))

    def _fail(self, error: Exception) -> None:
        if not isinstance(error, SceneError):
            raise error
        self.failed.emit(str(error))

    def _deliver(self, cancelled: threading.Event, calls: tuple[Callable[[], object], ...]) -> None:
        if _held:
            _held[-1].append(partial(self._reported.emit, cancelled, calls))
        elif cancelled is self._cancelled:
            for call in calls:
                call()
