"""Tracks the time that placing has left, and whether its user has stopped it."""

from collections.abc import Iterator
from contextlib import contextmanager
from time import monotonic

from viewfield.model.planning.watch import StoppedError, Watch

# Seconds between reports of progress.
_REPORT_INTERVAL = 0.05


class Clock:
    """A time limit in seconds. Deadlines are given as shares of it, from 0 to 1."""

    def __init__(self, limit: float, watch: Watch) -> None:
        self.limit = self._whole_limit = limit
        self.watch = watch
        self.stopped = False
        self._start = monotonic()
        self._last_report = -1.0

    @property
    def left(self) -> float:
        return self.limit - (monotonic() - self._start)

    def after(self, part: float) -> float:
        """The deadline by which this part of the remaining time will have gone."""
        return 1 - (1 - part) * self.left / self.limit

    @contextmanager
    def part(self, share: float) -> Iterator[None]:
        """Within this context, the limit leaves only this share of the remaining time."""
        before = self.limit
        self.limit -= (1 - share) * max(self.left, 0)
        try:
            yield
        finally:
            self.limit = before

    def past(self, share: float = float("inf")) -> bool:
        """Whether the work is stopped, or this share of the time is used. Reports progress."""
        used = monotonic() - self._start
        if used - self._last_report > _REPORT_INTERVAL:
            self._last_report = used
            self.watch.progress(min(used / self._whole_limit, 1.0))
        self.stopped = self.stopped or self.watch.stopped()
        return self.stopped or used >= share * self.limit

    def check(self, _share: float = 0.0) -> None:
        """Raise StoppedError if the user has stopped. It serves as a `Progress`, and ignores the
        limit.
        """
        if self.past():
            raise StoppedError
