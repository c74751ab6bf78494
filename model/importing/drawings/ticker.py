"""Reporting progress through a long run of small steps."""

from collections.abc import Callable
from itertools import count

from viewfield.model.progress import Progress


def ticker(total: int, progress: Progress) -> Callable[[], None]:
    ticks = count()

    def tick() -> None:
        if (done := next(ticks)) % 200 == 0:
            progress(min(done / max(total, 1), 1))

    return tick
