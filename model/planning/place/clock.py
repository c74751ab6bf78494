"""The time that placing has left, and its user's wish to stop."""

from time import monotonic

from viewfield.model.planning.watch import Watch


class StoppedError(Exception):
    """The user stopped the work before there was any layout to keep."""


class Clock:
    def __init__(self, limit: float, watch: Watch) -> None:
        self.limit, self.watch = limit, watch
        self.stopped = False
        self._start = monotonic()
        self._told = -1.0

    @property
    def left(self) -> float:
        return self.limit - (monotonic() - self._start)

    def after(self, part: float) -> float:
        """The share of the time that will be used once this part of what is left has gone."""
        return 1 - (1 - part) * self.left / self.limit

    def past(self, share: float = float("inf")) -> bool:
        """Whether the work is stopped, or this share of the time is used. Reports progress."""
        used = monotonic() - self._start
        if used - self._told > 0.05:
            self._told = used
            self.watch.progress(min(used / self.limit, 1.0))
        self.stopped = self.stopped or self.watch.stopped()
        return self.stopped or used >= share * self.limit

    def check(self, _share: float = 0.0) -> None:
        """A `Progress` for work that is of no use unless it is finished."""
        if self.past():
            raise StoppedError
