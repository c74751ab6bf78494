"""The Quality paper's figures."""

from collections.abc import Callable, Iterable
from dataclasses import InitVar, dataclass
from functools import cached_property
from typing import Any, TypedDict

import numpy as np

from viewfield.model.coverage.graded_area import GradedArea
from viewfield.model.coverage.grid import OWN, SHARED, UNCOUNTED
from viewfield.model.geometry import Floats, ratio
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
    """`level_blocks` runs best first. `required_share` is None for an area with no requirement."""

    blocks: int
    level_blocks: tuple[int, ...]
    required_share: float | None
    # Not a field, so that `asdict`, comparing and printing take in the figures alone.
    floor: InitVar[GradedArea | None] = None

    find_watched: InitVar[Callable[[], float | None] | None] = None

    def __post_init__(
        self, graded: GradedArea | None, find_watched: Callable[[], float | None] | None
    ) -> None:
        vars(self).update(_floor=graded, _find_watched=find_watched)

    @property
    def watched(self) -> float | None:
        """The fewest metres for which a walker to a guarded area is seen.

        It is None if the area is not guarded, or if there is no way to it.
        """
        find: Callable[[], float | None] | None = vars(self)["_find_watched"]
        return find() if find else None

    @cached_property
    def levels(self) -> "np.ma.MaskedArray[Any, np.dtype[np.int16]]":
        """Each block's level as an index into `level_blocks`, or −1 where it has none.

        The shape is rows × columns, with row 0 at the bottom of the area's own frame. Blocks that
        do not count are masked.
        """
        graded: GradedArea = vars(self)["_floor"]
        grades = graded.best(graded.grid.whole).astype(np.int16)
        levels = np.where(grades > 0, len(self.level_blocks) - grades, -1).astype(np.int16)
        return np.ma.masked_array(levels, mask=graded.roles == UNCOUNTED)

    @cached_property
    def counts(self) -> "np.ma.MaskedArray[Any, np.dtype[np.intp]]":
        """How many cameras give each block a level. It is shaped and masked like `levels`."""
        graded: GradedArea = vars(self)["_floor"]
        counts = graded.watchers(graded.grid.whole).astype(np.intp)
        return np.ma.masked_array(counts, mask=graded.roles == UNCOUNTED)

    @cached_property
    def centres(self) -> Floats:
        """The x and y of each block's centre in the scene, as a rows × columns × 2 array."""
        grid = vars(self)["_floor"].grid
        points = grid.centres(grid.whole)
        return np.stack([points.real, points.imag], axis=-1)


class _Figures(TypedDict):
    covered_area: float
    coverage: float | None
    aqm_abs: float
    aqm_rel: float | None
    aqm: float | None


def area_result(
    graded: GradedArea, find_watched: Callable[[], float | None] | None = None
) -> AreaResult:
    counted = graded.tally[SHARED:].sum(axis=0)
    blocks = int(counted.sum())
    return AreaResult(
        **_figures([graded], SHARED),
        floor=graded,
        find_watched=find_watched,
        blocks=blocks,
        level_blocks=tuple(counted.sum(axis=0)[:0:-1].tolist()),
        required_share=ratio(counted[1].sum(), blocks) if graded.grid.area.requirement else None,
    )


def total_coverage(graded_areas: Iterable[GradedArea]) -> Coverage:
    return Coverage(**_figures(graded_areas, OWN))


def _figures(graded_areas: Iterable[GradedArea], lowest_role: int) -> _Figures:
    counted = covered = weighted = 0.0
    for graded in graded_areas:
        by_grade = graded.tally[lowest_role:].sum(axis=(0, 1))
        counted += float(by_grade.sum()) * graded.grid.block_area
        covered += float(by_grade[1:].sum()) * graded.grid.block_area
        weighted += float(by_grade @ grade_weights(graded.quality)) * graded.grid.block_area
    return _Figures(
        covered_area=covered,
        coverage=ratio(covered, counted),
        aqm_abs=weighted,
        aqm_rel=ratio(weighted, covered),
        aqm=ratio(weighted, counted),
    )
