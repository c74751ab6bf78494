"""A clock that moves only when told to, so that a seed settles when timers fire and tasks end."""

import threading
from types import SimpleNamespace

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QApplication
from shiboken6 import isValid

from viewfield.gui.canvas import scrolling
from viewfield.gui.canvas.cache import backdrop
from viewfield.gui.workspace import playback, waiting
from viewfield.gui.workspace import tasks as tasks
from viewfield.model import milp as highs
from viewfield.model.planning.place import clock as placing_clock

# A task gets this far in a second, counted in calls of its progress function.
REPORTS_A_SECOND = 500
HUNG_SECONDS = 120


class SteppedThread(threading.Thread):
    """A task's thread, which runs only while the interface thread waits in `take_turn`."""

    def __init__(self, clock, target, args, name):
        super().__init__(name=name, daemon=True)
        self.task, (self.work, *self.rest) = target, args
        self.resumed, self.paused = threading.Semaphore(0), threading.Semaphore(0)
        self.reports_left, self.finished = 0, False
        clock.threads.append(self)

    def run(self):
        self.resumed.acquire()
        try:
            self.task(self.stepped_work, *self.rest)
        finally:
            self.finished = True
            self.paused.release()

    def stepped_work(self, progress):
        def report(share):
            self.reports_left -= 1
            if self.reports_left <= 0:
                self.paused.release()
                self.resumed.acquire()
            progress(share)

        return self.work(report)

    def take_turn(self, reports):
        self.reports_left = reports
        self.resumed.release()
        assert self.paused.acquire(timeout=HUNG_SECONDS), "a task has stopped reporting progress"


class Clock:
    """Takes over the editor's timers, tasks and sense of time. Timers of 0 ms are left to Qt."""

    def __init__(self, monkeypatch):
        self.now, self.due, self.threads = 1000.0, {}, []
        time = SimpleNamespace(monotonic=lambda: self.now, perf_counter=lambda: self.now)
        for module in (backdrop, tasks, playback, scrolling):
            monkeypatch.setattr(module, "time", time)
        for module in (waiting, placing_clock):
            monkeypatch.setattr(module, "monotonic", time.monotonic)
        # The solver has a thread of its own, and is waited for until it ends.
        monkeypatch.setattr(highs, "_POLL_INTERVAL", None)
        threads = SimpleNamespace(
            Event=threading.Event, Thread=lambda **keys: SteppedThread(self, **keys)
        )
        monkeypatch.setattr(tasks, "threading", threads)
        monkeypatch.setattr(tasks, "_DRAG_PAUSE_SECONDS", 0)
        self.take_over_timers(monkeypatch)

    def take_over_timers(self, monkeypatch):
        real_start, real_stop, really_active = QTimer.start, QTimer.stop, QTimer.isActive

        def start(timer, interval=None):
            if interval is not None:
                timer.setInterval(interval)
            # The timer of an event loop is the test's own, as it waits for something.
            if timer.interval() and not isinstance(timer.parent(), QEventLoop):
                self.due[timer] = self.now + timer.interval() / 1000
            else:
                real_start(timer)

        def stop(timer):
            self.due.pop(timer, None)
            real_stop(timer)

        monkeypatch.setattr(QTimer, "start", start)
        monkeypatch.setattr(QTimer, "stop", stop)
        monkeypatch.setattr(QTimer, "isActive", lambda t: t in self.due or really_active(t))

    def advance(self, seconds):
        """Fire each timer that falls due, once, and give each task its turn."""
        self.now += seconds
        for timer in list(self.due):
            if not isValid(timer):
                self.due.pop(timer, None)
            elif timer in self.due and self.due[timer] <= self.now:
                (timer.stop if timer.isSingleShot() else timer.start)()
                timer.timeout.emit()
        for thread in self.threads:
            thread.take_turn(seconds * REPORTS_A_SECOND)
        self.threads = [thread for thread in self.threads if not thread.finished]
        QApplication.processEvents()

    def end_tasks(self):
        for thread in self.threads:
            *_, cancelled = thread.rest
            cancelled.set()
            thread.take_turn(float("inf"))
        self.threads = []
