"""The Quality paper's figures."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TypedDict

from viewfield.model.coverage.floor import Floor
from viewfield.model.coverage.grid import OWN, SHARED
from viewfield.model.geometry import ratio
from viewfield.model.sight.quality import grade_weights

# The Quality paper's line between mostly low and mostly high quality: midway from 25% to 100%.
AQM_REL_MIDPOINT = 0.625


@dataclass(frozen=True, kw_only=True)
class Coverage:
    """Areas are in square metres. A figure that would divide by zero is None."""

    covered_area: float
    coverage: float | None
    aqm_abs: float
    aqm_rel: float | None
    aqm: float | None


@dataclass(frozen=True, kw_only=True)
class AreaResult(Coverage):
    """`level_blocks` runs best first. `required_share` is None for an area with no `require`."""

    blocks: int
    level_blocks: tuple[int, ...]
    required_share: float | None


class _Figures(TypedDict):
    covered_area: float
    coverage: float | None
    aqm_abs: float
    aqm_rel: float | None
    aqm: float | None


def area_result(floor: Floor) -> AreaResult:
    counted = floor.tally[SHARED:].sum(axis=0)
    blocks = int(counted.sum())
    return AreaResult(
        **_figures([floor], SHARED),
        blocks=blocks,
        level_blocks=tuple(counted.sum(axis=0)[:0:-1].tolist()),
        required_share=ratio(counted[1].sum(), blocks) if floor.grid.area.require else None,
    )


def total_coverage(floors: Iterable[Floor]) -> Coverage:
    return Coverage(**_figures(floors, OWN))


def _figures(floors: Iterable[Floor], lowest_role: int) -> _Figures:
    counted = covered = weighted = 0.0
    for floor in floors:
        by_grade = floor.tally[lowest_role:].sum(axis=(0, 1))
        counted += float(by_grade.sum()) * floor.grid.block_area
        covered += float(by_grade[1:].sum()) * floor.grid.block_area
        weighted += float(by_grade @ grade_weights(floor.quality)) * floor.grid.block_area
    return _Figures(
        covered_area=covered,
        coverage=ratio(covered, counted),
        aqm_abs=weighted,
        aqm_rel=ratio(weighted, covered),
        aqm=ratio(weighted, counted),
    )
