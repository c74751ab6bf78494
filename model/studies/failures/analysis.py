"""Finding what a scene loses without each camera, and without each pair of cameras."""

import dataclasses
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import lru_cache

import numpy as np
from msgspec.structs import replace

from viewfield.model.errors import SceneError
from viewfield.model.evaluation.result import Result
from viewfield.model.geometry import Flags, Floats, Indices
from viewfield.model.progress import Progress, no_progress, part_of
from viewfield.model.requirements.verdict import Check
from viewfield.model.scene import Scene
from viewfield.model.studies.failures.availability import availability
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
    checks_by_figure,
    requirement_margins,
    split_into_pieces,
    target_eovs,
)
from viewfield.model.studies.failures.result import Failures, Loss
from viewfield.model.studies.failures.sparse import SparseMatrix
from viewfield.model.summaries import headlines

DEFAULT_SAMPLES = 20_000
MAX_SAMPLES = 100_000_000
MAX_LISTED_PAIRS = 1_000
FIGURES = {
    "coverage": headlines.COVERAGE,
    "aqm": headlines.AQM,
    "aqm_rel": headlines.AQM_REL,
    "a_eov": headlines.A_EOV,
    "etv": headlines.ETV,
    "lowest_etv": headlines.LOWEST_ETV,
}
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
    pieces = split_into_pieces(result, device_of, part_of(progress, 0, 4))
    losses = _single_losses(result, pieces, members, part_of(progress, 1, 4))

    checks, margins = checks_by_figure(result), requirement_margins(result)
    required = np.flatnonzero(margins < np.inf)
    pieces, margins = pieces.for_figures(required), margins[required]
    non_critical = np.array(
        [bool(result.available and loss.available) for loss in losses[: len(devices)]], bool
    )
    pairs, partners = _critical_pairs(pieces, margins, non_critical, part_of(progress, 2, 4))
    probabilities = np.array([group.probability for group in groups], float)
    return Failures(
        result.scene,
        result.available,
        {id_: losses[device_of[id_]] for id_ in result.sightings}
        | {group.id: loss for group, loss in zip(groups, losses, strict=True)},
        [(devices[first].id, devices[second].id) for first, second in pairs],
        [list(_met_checks(checks, required[figures].tolist())) for figures in pairs.values()],
        {id_: partners[device_of[id_]] for id_ in result.sightings},
        availability(
            pieces, margins, members, probabilities, seed, samples, part_of(progress, 3, 4)
        )
        if result.checks
        else None,
        {group.id: group for group in groups},
    )


def _member_devices(
    groups: Sequence[FailureGroup], device_of: Mapping[str, int], device_count: int
) -> SparseMatrix:
    """A (groups, devices) matrix, with 1 for each device that fails with the group."""
    rows = [sorted({device_of[id_] for id_ in group.cameras}) for group in groups]
    sizes = np.array([len(row) for row in rows], int)
    columns = np.array([device for row in rows for device in row], int)
    return SparseMatrix.from_rows(sizes, columns, np.ones(len(columns)), device_count)


def _single_losses(
    result: Result, pieces: Pieces, members: SparseMatrix, progress: Progress
) -> list[Loss]:
    """What is left of the scene when each group of `members` fails alone."""
    pieces = pieces.where(pieces.redundancy < members.sizes.max(initial=0))
    pieces_by_device, eovs = pieces.devices.transposed(), target_eovs(result)
    before = {key: headline.read(result) for key, headline in FIGURES.items()}
    checks, margins = checks_by_figure(result), requirement_margins(result)

    def loss_without(devices: Indices) -> Loss:
        seen, failed = np.unique(pieces_by_device.take(devices).columns, return_counts=True)
        lost = pieces.contributions.sum_rows(seen[failed > pieces.redundancy[seen]])
        verdict = bool((lost <= margins).all()) if result.checks else None
        broken = _met_checks(checks, np.flatnonzero(lost > margins).tolist())
        remaining = [
            _check_after_loss(check, figure, eovs, lost) for check, figure in broken.items()
        ]
        return _build_loss(before, eovs, lost, verdict, remaining)

    losses = []
    for group in range(len(members.sizes)):
        progress(group / len(members.sizes))
        losses.append(loss_without(members.row(group)[0]))
    return losses


def without_cameras(scene: Scene, ids: Collection[str]) -> Scene:
    """The scene with these cameras switched off."""
    cameras = (replace(c, enabled=False) if c.id in ids else c for c in scene.cameras)
    return replace(scene, cameras=tuple(cameras))


def _met_checks(checks: dict[int, Check], figures: Iterable[int]) -> dict[Check, int]:
    """The requirements on these figures that are met at present, each with one of its figures."""
    return {checks[n]: n for n in figures if n in checks and checks[n].met}


def _check_after_loss(check: Check, figure: int, eovs: Floats, lost: Floats) -> Check:
    """The check on `figure` as it stands once each figure has fallen by its entry in `lost`."""
    if check.key == "min_target_etv":
        return dataclasses.replace(
            check, actual=_snap_to_zero((eovs - lost[FIRST_TARGET:][: len(eovs)]).min())
        )
    return dataclasses.replace(check, actual=_snap_to_zero((check.actual or 0) - lost[figure]))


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
    pieces: Pieces, margins: Floats, non_critical: Flags, progress: Progress
) -> tuple[dict[tuple[int, int], list[int]], list[int]]:
    """Find the pairs of non-critical devices whose loss together breaks a requirement.

    Returns the first pairs, each with the figures that it takes past their margins, and the number
    of pairs that each device is in.

    Two devices lose the sum of what each loses alone, plus the pieces with one backup that both
    see, less the pieces with no backup that both see, which the sum has twice. So one array
    operation tries a device with all the others.
    """
    pieces, without_backup = (
        pieces.where(pieces.redundancy <= 1),
        pieces.where(pieces.redundancy == 0),
    )
    pieces_by_device, pieces_by_figure = (
        pieces.devices.transposed(),
        without_backup.contributions.transposed(),
    )

    @lru_cache(256)
    def single_losses(figure: int) -> Floats:
        """How much of a figure is lost with each device alone."""
        return without_backup.devices.sum_rows(*pieces_by_figure.row(figure))

    pairs: dict[tuple[int, int], list[int]] = {}
    partners = np.zeros(len(non_critical), int)
    for first in np.flatnonzero(non_critical).tolist():
        progress(first / len(non_critical))
        seen_by_first = pieces.take(pieces_by_device.row(first)[0])
        by_figure, critical = (
            seen_by_first.contributions.transposed(),
            np.zeros(len(non_critical), bool),
        )
        breaks: dict[int, Flags] = {}
        for figure in np.flatnonzero(by_figure.sizes).tolist():
            rows, contributions = by_figure.row(figure)
            shared = seen_by_first.devices.sum_rows(
                rows, np.where(seen_by_first.redundancy[rows], contributions, -contributions)
            )
            breaks[figure] = (
                single_losses(figure)[first] + single_losses(figure) + shared > margins[figure]
            )
            critical |= non_critical & breaks[figure]
        seconds = np.flatnonzero(critical[first + 1 :]) + first + 1
        partners[first] += len(seconds)
        partners[seconds] += 1
        for second in seconds[: MAX_LISTED_PAIRS - len(pairs)].tolist():
            pairs[first, second] = [figure for figure, flags in breaks.items() if flags[second]]
    return pairs, partners.tolist()
