"""The probability that the requirements are met when groups of cameras fail independently."""

import math
from collections.abc import Sequence
from statistics import NormalDist
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from viewfield.model.geometry import Flags, Floats
from viewfield.model.progress import Progress
from viewfield.model.studies.failures.searches import Remeasured

if TYPE_CHECKING:
    from scipy.sparse import csr_array

    from viewfield.model.studies.failures.pieces import Pieces

# With up to this many groups that may or may not fail, every combination is tried.
MAX_EXACT_GROUPS = 12
_CELLS_PER_BATCH = 250_000
_Z_95 = NormalDist().inv_cdf(0.975)


class Availability(NamedTuple):
    """The probability that the requirements are met.

    An estimate has its number of `samples` and a 95% `interval`. An exact figure has neither.
    """

    probability: float
    samples: int | None = None
    interval: tuple[float, float] | None = None


def availability(
    pieces: "Pieces",
    margins: Floats,
    members: "csr_array",
    failure_probabilities: Floats,
    seed: int,
    samples: int,
    progress: Progress,
    others: Sequence[Remeasured] = (),
) -> Availability:
    """Work out the probability exactly if few groups can fail, or else from random samples.

    `margins` has how much each figure can lose. `members` is (groups, devices), with 1 for each
    device that fails with the group, and `failure_probabilities` has a value for each group.
    """
    # Failures can make up a shortfall only in a private area, or where a better level weighs less.
    if (margins < 0).any() and (pieces.contributions.data >= 0).all():
        return Availability(0.0)
    uncertain = np.flatnonzero((failure_probabilities > 0) & (failure_probabilities < 1))
    fallible = (failure_probabilities @ members) > 0
    pieces = pieces.take(pieces.devices @ fallible > pieces.redundancy)

    def meets_requirements(failed: Flags) -> Flags:
        """Judge each case, given (cases, groups) flags of which groups have failed."""
        out = (failed @ members) > 0
        lost = pieces.contributions.T @ (pieces.devices @ out.T > pieces.redundancy[:, None])
        met = np.asarray((margins >= lost.T).all(axis=1))
        for case in np.flatnonzero(met) if others else ():
            progress(start / count)
            met[case] = all(each.survives(np.flatnonzero(out[case]).tolist()) for each in others)
        return met

    exact = len(uncertain) <= MAX_EXACT_GROUPS
    count = 2 ** len(uncertain) if exact else samples
    batch = max(
        _CELLS_PER_BATCH // max(len(pieces.redundancy), len(failure_probabilities), len(margins)), 1
    )
    random, total = np.random.default_rng(seed), 0.0
    for start in range(0, count, batch):
        progress(start / count)
        cases = np.arange(start, min(start + batch, count))
        if exact:
            failed = np.tile(failure_probabilities == 1, (len(cases), 1))
            failed[:, uncertain] = cases[:, None] >> np.arange(len(uncertain)) & 1
            case_probabilities = np.where(
                failed, failure_probabilities, 1 - failure_probabilities
            ).prod(axis=1)
            total += float(case_probabilities @ meets_requirements(failed))
        else:
            total += int(
                meets_requirements(
                    random.random((len(cases), len(failure_probabilities))) < failure_probabilities
                ).sum()
            )
    if exact:
        return Availability(min(total, 1.0))
    return Availability(total / count, count, wilson_interval(total / count, count))


def wilson_interval(share: float, samples: int) -> tuple[float, float]:
    """Wilson's 95% score interval, which keeps a width when every sample agrees."""
    correction = _Z_95**2 / samples
    middle = (share + correction / 2) / (1 + correction)
    half_width = math.sqrt(correction * share * (1 - share) + correction**2 / 4) / (1 + correction)
    return (middle - half_width if share > 0 else 0.0, middle + half_width if share < 1 else 1.0)
