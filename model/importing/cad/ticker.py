"""Reporting progress through a long run of small steps."""

from collections.abc import Callable
from itertools import count

from viewfield.model.progress import Progress

_STEPS_PER_REPORT = 200


def ticker(total: int, progress: Progress) -> Callable[[], None]:
    """Make a function to call once for each of `total` steps. It reports progress now and then."""
    ticks = count()

    def tick() -> None:
        if (done := next(ticks)) % _STEPS_PER_REPORT == 0:
            progress(min(done / max(total, 1), 1))

    return tick
