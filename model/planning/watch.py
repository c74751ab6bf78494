"""How an optimiser tells of its progress, and learns that it should stop."""

from collections.abc import Callable
from dataclasses import dataclass

from viewfield.model.progress import Progress, no_progress


@dataclass(frozen=True)
class Watch:
    """`progress` may raise to abandon the work. Once `stopped`, the best so far is returned.

    `improved` gets the objective of the best layout so far, for a convergence plot.
    """

    progress: Progress = no_progress
    stopped: Callable[[], bool] = bool
    improved: Callable[[float], None] = no_progress


UNWATCHED = Watch()
