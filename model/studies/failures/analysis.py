"""What a deployment loses when cameras fail."""

from collections.abc import Collection, Iterable
from dataclasses import asdict, dataclass
from dataclasses import replace as changed
from functools import lru_cache
from typing import Any

import numpy as np
from msgspec.structs import replace

from viewfield.model.coverage import headlines
from viewfield.model.coverage.result import Result
from viewfield.model.coverage.verdict import Check
from viewfield.model.errors import SceneError
from viewfield.model.geometry import Flags, Floats
from viewfield.model.progress import Progress, no_progress, part_of
from viewfield.model.scene import Scene
from viewfield.model.studies.failures import pieces as cut
from viewfield.model.studies.failures.availability import Availability, availability

SAMPLES, MAX_SAMPLES = 20_000, 100_000_000
MOST_PAIRS = 1_000
FIGURES = {
    "coverage": headlines.COVERAGE,
    "aqm": headlines.AQM,
    "aqm_rel": headlines.AQM_REL,
    "a_eov": headlines.A_EOV,
    "etv": headlines.ETV,
    "lowest_etv": headlines.LOWEST_ETV,
}
_ROUNDING = 1e-12


@dataclass(frozen=True)
class Loss:
    """The scene without one camera. `blocks` and `segments` count those that only it sees.

    `broken` has the requirements that are met with the camera and not without it, each with the
    figure that is left.
    """

    figures: dict[str, float | None]
    changes: dict[str, float | None]
    blocks: int
    segments: int
    available: bool | None
    adds_nothing: bool
    broken: list[Check]


@dataclass(frozen=True, eq=False)
class Failures:
    """`losses` has the enabled cameras, and `partners` how many critical pairs each one is in.

    `pairs` lists only the first MOST_PAIRS of them, and `pair_breaks` the requirements that each
    of those breaks, as they stand with every camera working. Everything is in scene order.
    """

    scene: Scene
    available: bool | None
    losses: dict[str, Loss]
    pairs: list[tuple[str, str]]
    pair_breaks: list[list[Check]]
    partners: dict[str, int]
    availability: Availability | None

    @property
    def critical(self) -> list[str]:
        return [id_ for id_, loss in self.losses.items() if self.available and not loss.available]

    @property
    def adding_nothing(self) -> list[str]:
        return [id_ for id_, loss in self.losses.items() if loss.adds_nothing]

    @property
    def pair_count(self) -> int:
        return sum(self.partners.values()) // 2

    def to_dict(self) -> dict[str, Any]:
        """What `viewfield failures --json` prints."""
        probability, samples, interval = self.availability or (None, None, None)
        return {
            "available": self.available,
            "critical": self.critical,
            "critical_pairs": [list(pair) for pair in self.pairs],
            "critical_pair_count": self.pair_count,
            "adding_nothing": self.adding_nothing,
            "availability": probability,
            "samples": samples,
            "interval": interval and list(interval),
            "cameras": {id_: asdict(loss) for id_, loss in self.losses.items()},
        }


def failures(
    result: Result, progress: Progress = no_progress, seed: int = 0, samples: int = SAMPLES
) -> Failures:
    if seed < 0:
        raise SceneError(f"seed: expected a whole number from 0, got {seed}")
    if not 1 <= samples <= MAX_SAMPLES:
        raise SceneError(f"samples: expected 1 to {MAX_SAMPLES:,}, got {samples:,}")
    ids, margins = list(result.sightings), cut.margins(result)
    pieces = cut.pieces_of(result, part_of(progress, 0, 3))
    frail = pieces.where(pieces.spare == 0)
    watched, eovs = frail.watchers.transposed(), cut.eovs(result)
    before = {key: headline.read(result) for key, headline in FIGURES.items()}
    checks, losses = cut.checks_by_figure(result), {}
    for number, id_ in enumerate(ids):
        progress(1 / 3)
        lost = frail.worth.total(watched.row(number)[0])
        verdict = bool((lost <= margins).all()) if result.checks else None
        broken = _met_checks(checks, np.flatnonzero(lost > margins).tolist())
        left = [_after_loss(check, figure, eovs, lost) for check, figure in broken.items()]
        losses[id_] = _loss(before, eovs, lost, verdict, left)
    judged = np.flatnonzero(margins < np.inf)
    pieces, margins = pieces.about(judged), margins[judged]
    sound = np.array([bool(result.available and loss.available) for loss in losses.values()], bool)
    pairs, partners = _pairs(pieces, margins, sound, part_of(progress, 1, 3))
    chances = np.array([c.failure_probability for c in result.scene.cameras if c.enabled], float)
    return Failures(
        result.scene,
        result.available,
        losses,
        [(ids[first], ids[second]) for first, second in pairs],
        [list(_met_checks(checks, judged[figures].tolist())) for figures in pairs.values()],
        dict(zip(ids, partners, strict=True)),
        availability(pieces, margins, chances, seed, samples, part_of(progress, 2, 3))
        if result.checks
        else None,
    )


def without_cameras(scene: Scene, ids: Collection[str]) -> Scene:
    cameras = (replace(c, enabled=False) if c.id in ids else c for c in scene.cameras)
    return replace(scene, cameras=tuple(cameras))


def _met_checks(checks: dict[int, Check], figures: Iterable[int]) -> dict[Check, int]:
    """The requirements on these figures that are met at present, each with one of its figures."""
    return {checks[n]: n for n in figures if n in checks and checks[n].met}


def _after_loss(check: Check, figure: int, eovs: Floats, lost: Floats) -> Check:
    """A requirement on `figure`, once each figure has fallen by its entry in `lost`."""
    if check.key == "min_target_etv":
        return changed(check, actual=_tidy((eovs - lost[cut.FIRST_TARGET :][: len(eovs)]).min()))
    return changed(check, actual=_tidy((check.actual or 0) - lost[figure]))


def _loss(
    before: dict[str, float | None],
    eovs: Floats,
    lost: Floats,
    available: bool | None,
    broken: list[Check],
) -> Loss:
    def left(key: str, figure: int) -> float | None:
        return None if (was := before[key]) is None else _tidy(was - lost[figure])

    coverage, aqm = left("coverage", cut.COVERAGE), left("aqm", cut.AQM)
    eovs = eovs - lost[cut.FIRST_TARGET :][: len(eovs)]
    figures = {
        "coverage": coverage,
        "aqm": aqm,
        "aqm_rel": aqm / coverage if coverage and aqm is not None else None,
        "a_eov": left("a_eov", cut.A_EOV),
        "etv": left("etv", cut.ETV),
        "lowest_etv": _tidy(eovs.min()) if len(eovs) else None,
    }
    changes = {
        key: None if now is None or (was := before[key]) is None else _tidy(now - was)
        for key, now in figures.items()
    }
    counts = round(lost[cut.BLOCKS]), round(lost[cut.SEGMENTS])
    return Loss(figures, changes, *counts, available, not lost.any(), broken)


def _tidy(figure: float) -> float:
    return float(figure) if abs(figure) > _ROUNDING else 0.0


def _pairs(
    pieces: cut.Pieces, margins: Floats, sound: Flags, progress: Progress
) -> tuple[dict[tuple[int, int], list[int]], list[int]]:
    """The first critical pairs among the `sound` cameras, and how many pairs each camera is in.

    Each pair comes with the figures that it takes past their margins.

    Two cameras lose the sum of what each loses, plus the pieces with one spare that both watch,
    less those with none, which the sum has twice. So one step tries a camera with all the others.
    """
    pieces, frail = pieces.where(pieces.spare <= 1), pieces.where(pieces.spare == 0)
    watched, frail_worth = pieces.watchers.transposed(), frail.worth.transposed()

    @lru_cache(256)
    def alone(figure: int) -> Floats:
        return frail.watchers.total(*frail_worth.row(figure))

    pairs: dict[tuple[int, int], list[int]] = {}
    partners = np.zeros(len(sound), int)
    for first in np.flatnonzero(sound).tolist():
        progress(first / len(sound))
        own = pieces.take(watched.row(first)[0])
        by_figure, fatal = own.worth.transposed(), np.zeros(len(sound), bool)
        breaks: dict[int, Flags] = {}
        for figure in np.flatnonzero(by_figure.sizes).tolist():
            rows, worth = by_figure.row(figure)
            shared = own.watchers.total(rows, np.where(own.spare[rows], worth, -worth))
            breaks[figure] = alone(figure)[first] + alone(figure) + shared > margins[figure]
            fatal |= sound & breaks[figure]
        seconds = np.flatnonzero(fatal[first + 1 :]) + first + 1
        partners[first] += len(seconds)
        partners[seconds] += 1
        for second in seconds[: MOST_PAIRS - len(pairs)].tolist():
            pairs[first, second] = [figure for figure, flags in breaks.items() if flags[second]]
    return pairs, partners.tolist()
