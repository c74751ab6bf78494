"""The probability that the requirements are met when cameras fail independently."""

import math
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from viewfield.model.geometry import Flags, Floats
from viewfield.model.progress import Progress
from viewfield.model.studies.failures.pieces import Pieces

MOST_EXACT = 12
_CELLS_AT_ONCE = 250_000
_Z = NormalDist().inv_cdf(0.975)


class Availability(NamedTuple):
    """An estimate has its number of `samples` and a 95% `interval`; an exact figure has neither."""

    probability: float
    samples: int | None = None
    interval: tuple[float, float] | None = None


def availability(
    pieces: Pieces, margins: Floats, chances: Floats, seed: int, samples: int, progress: Progress
) -> Availability:
    """`chances` has each camera's failure probability, and `margins` what each figure can lose."""
    # Failures can mend a shortfall only where a better level has a smaller weight.
    if (margins < 0).any() and (pieces.worth.values >= 0).all():
        return Availability(0.0)
    doubtful = np.flatnonzero((chances > 0) & (chances < 1))
    at_risk = pieces.watchers.transposed().total(np.flatnonzero(chances))
    pieces = pieces.where(at_risk > pieces.spare)
    watched = pieces.watchers.transposed()

    def survives(failed: Flags) -> Flags:
        cases, cameras = np.nonzero(failed)
        fallen = watched.totals(cameras, cases, len(failed)) > pieces.spare
        cases, lost = np.divmod(np.flatnonzero(fallen), max(len(pieces.spare), 1))
        return np.asarray((pieces.worth.totals(lost, cases, len(failed)) <= margins).all(axis=1))

    exact = len(doubtful) <= MOST_EXACT
    count = 2 ** len(doubtful) if exact else samples
    batch = max(_CELLS_AT_ONCE // max(len(pieces.spare), len(chances), len(margins)), 1)
    random, total = np.random.default_rng(seed), 0.0
    for start in range(0, count, batch):
        progress(start / count)
        cases = np.arange(start, min(start + batch, count))
        if exact:
            failed = np.tile(chances == 1, (len(cases), 1))
            failed[:, doubtful] = cases[:, None] >> np.arange(len(doubtful)) & 1
            odds = np.where(failed, chances, 1 - chances).prod(axis=1)
            total += float(odds @ survives(failed))
        else:
            total += int(survives(random.random((len(cases), len(chances))) < chances).sum())
    if exact:
        return Availability(min(total, 1.0))
    return Availability(total / count, count, wilson(total / count, count))


def wilson(share: float, samples: int) -> tuple[float, float]:
    """Wilson's 95% score interval, which keeps a width when every sample agrees."""
    pull = _Z**2 / samples
    middle = (share + pull / 2) / (1 + pull)
    half = math.sqrt(pull * share * (1 - share) + pull**2 / 4) / (1 + pull)
    return (middle - half if share > 0 else 0.0, middle + half if share < 1 else 1.0)
