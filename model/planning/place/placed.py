"""The outcome of placing."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from viewfield.model.geometry import Flags, Points, as_pairs
from viewfield.model.scene import Scene


@dataclass(frozen=True, kw_only=True, eq=False)
class Placed:
    """`met` is about the floor's requirements, and `share` is how much of what they ask is there.

    No layout on `points` does as well with fewer cameras than `bound`. For a count or a budget
    `bound` is 0, and no such layout has a greater share than `share_bound`.
    """

    scene: Scene
    added: tuple[str, ...] = ()
    met: bool = False
    bound: int = 0
    greedy: int = 0
    share: float | None = None
    share_bound: float = 1.0
    points: Points = field(default_factory=lambda: np.zeros(0, complex))
    words: str = ""
    stopped: bool = False
    out_of_reach: dict[str, Flags]

    def to_dict(self) -> dict[str, Any]:
        names = "added", "met", "bound", "greedy", "share", "share_bound", "stopped", "words"
        return {name: getattr(self, name) for name in names} | {
            "points": as_pairs(self.points.tolist()),
            "out_of_reach": {id_: int(flags.sum()) for id_, flags in self.out_of_reach.items()},
        }
