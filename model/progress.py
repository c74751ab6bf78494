"""How long work reports its progress, and is cancelled."""

from collections.abc import Callable

# Called with the share of the work done. It may raise to stop the work.
Progress = Callable[[float], None]


def no_progress(_share: float) -> None:
    pass


def part_of(progress: Progress, number: int, count: int) -> Progress:
    """The progress of one of `count` equal parts of some work."""
    return lambda share: progress((number + share) / count)
