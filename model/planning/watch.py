"""How an optimiser reports its progress, and learns that it should stop."""

from collections.abc import Callable
from dataclasses import dataclass

from viewfield.model.progress import Progress, no_progress
from viewfield.model.scene import Scene


class StoppedError(Exception):
    """Unwinds an optimiser when its user has asked it to stop."""


@dataclass(frozen=True)
class Watch:
    """The callbacks of an optimiser.

    `progress` may raise to abandon the work. Once `stopped` returns true, the best so far is
    returned. `improved` is given the objective of the best layout so far, for a convergence plot,
    and `found` a function that makes the scene with that layout.
    """

    progress: Progress = no_progress
    stopped: Callable[[], bool] = bool
    improved: Callable[[float], None] = no_progress
    found: Callable[[Callable[[], Scene]], object] = id


UNWATCHED = Watch()
