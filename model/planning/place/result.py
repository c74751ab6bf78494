"""The outcome of placing."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from viewfield.model.geometry import Flags, Points, as_pairs
from viewfield.model.problems.base import Problem
from viewfield.model.scene import Scene


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class PlaceResult:
    """The outcome of `place`.

    Attributes
    ----------
    scene : Scene
        The scene with the new cameras, whose ids are in ``added``.
    met : bool
        Whether every requirement is met, as `evaluate` judges it. ``share`` is how much of what they
        ask to be seen is seen.
    problems : tuple of Problem
        What would still fail on site, by day or at night.
    bound : int
        No layout of the points, heights and aims that were tried does as well with fewer cameras.
        It is 0 for the other goals.
        For a count or a budget, no layout has a greater share than ``share_bound``.
    price, price_bound : float or None
        What the new cameras cost, if each has a price. When the lowest price is sought, no layout of
        the models tried on these points does as well for less than the bound.
    greedy : int
        How many cameras a greedy choice takes.
    points : ndarray of complex
        The mounting points that were tried, as x + iy in metres.
    out_of_reach : dict of str to ndarray of bool
        By area id, the blocks whose requirement no layout on these points can meet.
    words : str
        The outcome in plain sentences.
    """

    scene: Scene
    added: tuple[str, ...] = ()
    met: bool = False
    bound: int = 0
    price: float | None = None
    price_bound: float | None = None
    greedy: int = 0
    share: float | None = None
    share_bound: float = 1.0
    points: Points = field(default_factory=lambda: np.zeros(0, complex))
    words: str = ""
    stopped: bool = False
    problems: tuple[Problem, ...] = ()
    out_of_reach: dict[str, Flags]

    def __repr__(self) -> str:
        return self.words

    def to_dict(self) -> dict[str, Any]:
        """What `viewfield place --json` prints."""
        names = (
            "added",
            "met",
            "bound",
            "price",
            "price_bound",
            "greedy",
            "share",
            "share_bound",
            "stopped",
            "words",
        )
        return {name: getattr(self, name) for name in names} | {
            "problems": [problem.to_dict() for problem in self.problems],
            "points": as_pairs(self.points.tolist()),
            "out_of_reach": {id_: int(flags.sum()) for id_, flags in self.out_of_reach.items()},
        }
