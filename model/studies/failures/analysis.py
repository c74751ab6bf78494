"""Finding what a scene loses without each camera, and without each pair of cameras."""

import dataclasses
from collections.abc import Mapping, Sequence

import numpy as np
from scipy.sparse import csr_array

from viewfield.model.errors import SceneError
from viewfield.model.evaluation.result import Result
from viewfield.model.geometry import Flags, Floats
from viewfield.model.progress import Progress, no_progress, part_of
from viewfield.model.requirements.base import Check, Goal
from viewfield.model.rounding import REQUIREMENT_TOLERANCE
from viewfield.model.studies.failures.availability import Availability, availability
from viewfield.model.studies.failures.groups import FailureGroup, device_groups, switch_groups
from viewfield.model.studies.failures.pieces import (
    A_EOV,
    AQM,
    BLOCKS,
    COVERAGE,
    ETV,
    FIRST_TARGET,
    FRAGMENTS,
    SEGMENTS,
    Pieces,
    split_into_pieces,
)
from viewfield.model.studies.failures.result import (
    DEFAULT_SAMPLES,
    FIGURES,
    Failures,
    Loss,
)
from viewfield.model.studies.failures.searches import Remeasured, remeasured

MAX_SAMPLES = 100_000_000
MAX_LISTED_PAIRS = 1_000
# What is left of a figure after subtracting all of it, which should read as 0.
_ROUNDING = 1e-12


def analyse_failures(
    result: Result,
    progress: Progress = no_progress,
    seed: int = 0,
    samples: int = DEFAULT_SAMPLES,
    shared: Sequence[FailureGroup] = (),
) -> Failures:
    """Study the loss of cameras from an evaluated scene. `seed` and `samples` are for estimates.

    Each device can fail. So can each switch, and each of `shared`, which are other things that
    several devices depend on. Pairs are sought among the devices only.
    """
    if seed < 0:
        raise SceneError(f"seed: expected a whole number from 0, got {seed}")
    if not 1 <= samples <= MAX_SAMPLES:
        raise SceneError(f"samples: expected 1 to {MAX_SAMPLES:,}, got {samples:,}")
    devices = device_groups(sighting.camera for sighting in result.sightings.values())
    device_of = {id_: number for number, device in enumerate(devices) for id_ in device.cameras}
    groups = [*devices, *switch_groups(result.scene), *shared]
    members = _member_devices(groups, device_of, len(devices))
    goals = result.goals()
    pieces = split_into_pieces(result, [g for _, g in goals], device_of, part_of(progress, 0, 4))
    losses = _single_losses(result, goals, pieces, members, part_of(progress, 1, 4))
    others = remeasured(result, devices)
    losses = [
        _with_remeasured(loss, members[[number]].indices.tolist(), others, part_of(progress, 1, 4))
        for number, loss in enumerate(losses)
    ]

    pieces, margins = pieces.for_last_figures(len(goals)), _margins(goals)
    can_be_met = all(check.actual is not None for check in result.checks)
    non_critical = np.array(
        [bool(result.available and loss.available) for loss in losses[: len(devices)]], bool
    )
    pairs, partners = _critical_pairs(
        pieces, margins, non_critical, others, part_of(progress, 2, 4)
    )
    breakable = [*(check for check, _ in goals), *(each.check for each in others)]
    probabilities = np.array([group.probability for group in groups], float)
    chance = Availability(0.0)
    if result.checks and can_be_met:
        share = part_of(progress, 3, 4)
        chance = availability(pieces, margins, members, probabilities, seed, samples, share, others)
    return Failures(
        result.scene,
        result.available,
        {id_: losses[device_of[id_]] for id_ in result.sightings}
        | {group.id: loss for group, loss in zip(groups, losses, strict=True)},
        [(devices[first].id, devices[second].id) for first, second in pairs],
        [list(dict.fromkeys(breakable[number] for number in broken)) for broken in pairs.values()],
        {id_: partners[device_of[id_]] for id_ in result.sightings},
        chance if result.checks else None,
        {group.id: group for group in groups},
    )


def _member_devices(
    groups: Sequence[FailureGroup], device_of: Mapping[str, int], device_count: int
) -> csr_array:
    """A (groups, devices) matrix, with 1 for each device that fails with the group."""
    cells = {(n, device_of[id_]) for n, group in enumerate(groups) for id_ in group.cameras}
    places = np.array(list(cells), int).reshape(-1, 2).T
    return csr_array((np.ones(len(cells)), tuple(places)), (len(groups), device_count))


def _margins(goals: Sequence[tuple[Check, Goal]]) -> Floats:
    """How much each goal can lose and still be met."""
    return np.array([goal.actual - goal.share for _, goal in goals]) + REQUIREMENT_TOLERANCE


def _single_losses(
    result: Result,
    goals: Sequence[tuple[Check, Goal]],
    pieces: Pieces,
    members: csr_array,
    progress: Progress,
) -> list[Loss]:
    """What is left of the scene when each group of `members` fails alone."""
    failed = (members @ pieces.devices.T).tocsr()
    failed.data = (failed.data > pieces.redundancy[failed.indices]).astype(float)
    lost_by_group = (failed @ pieces.contributions).tocsr()
    eovs = np.array([target.eov for target in result.targets.values()])
    before = {key: headline.read(result) for key, headline in FIGURES.items()}
    can_be_met, margins = all(check.actual is not None for check in result.checks), _margins(goals)
    losses = []
    for group in range(members.shape[0]):
        progress(group / members.shape[0])
        lost = lost_by_group[[group]].toarray()[0]
        lost_from_goals, left = lost[FIRST_TARGET + len(eovs) :], dict[Check, float]()
        for number in np.flatnonzero(lost_from_goals > margins).tolist():
            check, goal = goals[number]
            left[check] = min(left.get(check, np.inf), goal.actual - lost_from_goals[number])
        broken = [c.with_actual(_snap_to_zero(left[c])) for c in left if c.met]
        verdict = can_be_met and not left if result.checks else None
        losses.append(_build_loss(before, eovs, lost, verdict, broken))
    return losses


def _with_remeasured(
    loss: Loss, lost: list[int], others: Sequence[Remeasured], progress: Progress
) -> Loss:
    """A loss, with what it does to the requirements that have no goals."""
    for each in others:
        progress(1)
        if not (check := each.without(lost) if each.check.met else each.check).met:
            broken = [*loss.broken, check] if each.check.met else loss.broken
            loss = dataclasses.replace(loss, available=False, broken=broken)
        if check.actual != each.check.actual:
            loss = dataclasses.replace(loss, adds_nothing=False)
    return loss


def _build_loss(
    before: dict[str, float | None],
    eovs: Floats,
    lost: Floats,
    available: bool | None,
    broken: list[Check],
) -> Loss:
    def remaining(key: str, figure: int) -> float | None:
        return None if (was := before[key]) is None else _snap_to_zero(was - lost[figure])

    coverage, aqm = remaining("coverage", COVERAGE), remaining("aqm", AQM)
    eovs = eovs - lost[FIRST_TARGET:][: len(eovs)]
    figures = {
        "coverage": coverage,
        "aqm": aqm,
        "aqm_rel": aqm / coverage if coverage and aqm is not None else None,
        "a_eov": remaining("a_eov", A_EOV),
        "etv": remaining("etv", ETV),
        "lowest_etv": _snap_to_zero(eovs.min()) if len(eovs) else None,
    }
    changes = {
        key: None if now is None or (was := before[key]) is None else _snap_to_zero(now - was)
        for key, now in figures.items()
    }
    counts = round(lost[BLOCKS]), round(lost[SEGMENTS])
    adds_nothing = not (lost > 0).any()
    return Loss(figures, changes, *counts, available, adds_nothing, broken, round(lost[FRAGMENTS]))


def _snap_to_zero(figure: float) -> float:
    return float(figure) if abs(figure) > _ROUNDING else 0.0


def _critical_pairs(
    pieces: Pieces,
    margins: Floats,
    non_critical: Flags,
    others: Sequence[Remeasured],
    progress: Progress,
) -> tuple[dict[tuple[int, int], list[int]], list[int]]:
    """Find the pairs of non-critical devices whose loss together breaks a requirement.

    Returns the first pairs, each with the figures that it takes past their margins, and the number
    of pairs that each device is in.

    Two devices lose the sum of what each loses alone, plus the pieces with one backup that both
    see, less the pieces with no backup that both see, which the sum has twice. So one array
    operation tries a device with all the others.
    """
    pieces, alone = pieces.take(pieces.redundancy <= 1), pieces.take(pieces.redundancy == 0)
    pieces_by_device = pieces.devices.T.tocsr()
    single_losses = (alone.contributions.T @ alone.devices).tocsr()
    pairs: dict[tuple[int, int], list[int]] = {}
    partners = np.zeros(len(non_critical), int)
    spare = np.flatnonzero(non_critical).tolist()
    for first in spare:
        progress(first / len(non_critical))
        own = pieces.take(pieces_by_device[[first]].indices)
        figures = np.unique(own.contributions.indices)
        signs = np.where(own.redundancy, 1, -1)[:, None]
        shared = (own.contributions[:, figures].multiply(signs).T @ own.devices).toarray()
        singles = single_losses[figures].toarray()
        breaks = singles[:, [first]] + singles + shared > margins[figures, None]
        later = spare[spare.index(first) + 1 :]
        for number, each in enumerate(others):
            row = np.zeros(len(non_critical), bool)
            row[_fatal_partners(each, first, later, progress)] = True
            figures, breaks = np.append(figures, len(margins) + number), np.vstack([breaks, row])
        critical = non_critical & breaks.any(axis=0)
        seconds = np.flatnonzero(critical[first + 1 :]) + first + 1
        partners[first] += len(seconds)
        partners[seconds] += 1
        for second in seconds[: MAX_LISTED_PAIRS - len(pairs)].tolist():
            pairs[first, second] = figures[breaks[:, second]].tolist()
    return pairs, partners.tolist()


def _fatal_partners(each: Remeasured, first: int, some: list[int], progress: Progress) -> list[int]:
    """Those of some devices that cannot be lost with `first`. Many are cleared at a time."""
    progress(1)
    if not some or each.survives([first, *some]):
        return []
    halves = some[: len(some) // 2], some[len(some) // 2 :]
    return (
        [d for half in halves for d in _fatal_partners(each, first, half, progress)]
        if halves[0]
        else some
    )
