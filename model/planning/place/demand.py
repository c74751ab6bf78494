"""What the requirements still ask for, block by block, given the cameras already there."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from viewfield.model.coverage.graded_area import GradedArea
from viewfield.model.coverage.grid import OWN, SHARED, Grid
from viewfield.model.errors import SceneError
from viewfield.model.evaluation.result import Result
from viewfield.model.geometry import Flags, Floats
from viewfield.model.planning.cover.problem import WEIGHT_TOLERANCE
from viewfield.model.progress import Progress
from viewfield.model.scene import Requirements, Scene
from viewfield.model.sight.angles import Limits, area_limits
from viewfield.model.sight.quality import grade_of, grade_weights

# This bounds the memory.
MAX_UNMET_BLOCKS = 4_000_000
# A share that is exactly some number of blocks must not round up to one block more.
SHARE_TOLERANCE = 1e-9


@dataclass(frozen=True)
class Blocks:
    """Some blocks of one area, which a camera counts for at `grade` and within `limits`.

    `rows` numbers them over the area's grid, and is −1 elsewhere.
    """

    grid: Grid
    grade: int
    limits: Limits
    rows: NDArray[np.int32]


def numbered(flags: Flags, first: int) -> NDArray[np.int32]:
    """Number the flagged blocks upwards from `first`, with −1 for the others."""
    rows = np.full(flags.shape, -1, np.int32)
    rows[flags] = np.arange(first, first + flags.sum())
    return rows


def has_requirement(scene: Scene) -> bool:
    """Whether the scene asks for anything to be seen."""
    return scene.requirements != Requirements() or any(
        area.require and not area.private for area in scene.areas
    )


class Demand:
    """The requirements that are still unmet, as the rows and goals of a covering problem.

    A goal is an area's `require`, or the coverage or the AQM of all the floor. A row is a block that
    falls short of one goal; for AQM, of one level. The goals on targets are added later, by `Outlines`.
    By row: its `goal`, its `weight` in square metres, and its `need` of further cameras. By goal: the
    weight `required` and that already `covered`. `exact` is false if the rows only approximate the
    requirements, so that a bound on them proves nothing.
    """

    def __init__(self, result: Result, progress: Progress) -> None:
        self.parts: list[Blocks] = []
        self.exact = True
        self.row_count = 0
        self.required: list[float] = []
        self.covered: list[float] = []
        self._scene, self._progress = result.scene, progress
        self._rows = [(np.zeros(0, np.int16), np.zeros(0), np.zeros(0, np.intp))]
        graded_areas = [
            graded for graded in result.graded_areas.values() if not graded.grid.area.private
        ]
        for graded in graded_areas:
            self._add_area(graded)
        needs = result.scene.requirements
        coverage = needs.min_coverage if has_requirement(result.scene) else 1.0
        if coverage is not None:
            self._add_total(graded_areas, coverage, np.ones(1))
        if needs.min_aqm is not None:
            steps = np.diff(grade_weights(result.scene.settings.quality))
            self._add_total(graded_areas, needs.min_aqm, steps)

    @property
    def target(self) -> Floats:
        """The weight that each goal still lacks."""
        required, covered = np.array(self.required), np.array(self.covered)
        return np.where(covered >= required * (1 - WEIGHT_TOLERANCE), 0, required - covered)

    def rows(self) -> tuple[NDArray[np.int16], Floats, NDArray[np.intp]]:
        """Each row's need, weight and goal."""
        need, weight, goal = map(np.concatenate, zip(*self._rows, strict=True))
        return need, weight, goal

    def add_rows(self, need: NDArray[np.int16], weight: Floats) -> None:
        """Add rows to the goal that `end_goal` will close."""
        self._rows.append((need, weight, np.full(len(need), len(self.required))))
        self.row_count += len(need)

    def end_goal(self, required: float, covered: float) -> None:
        self.required.append(required)
        self.covered.append(covered)

    def blocks(self, rows: Flags) -> dict[str, Flags]:
        """Turn flags by row into flags over the grid of each area that has any unmet block."""
        found: dict[str, Flags] = {}
        padded = np.append(rows, False)
        for part in self.parts:
            id_ = part.grid.area.id
            found[id_] = padded[part.rows] | found.get(id_, False)
        return found

    def _add_area(self, graded: GradedArea) -> None:
        grid, require = graded.grid, graded.grid.area.require
        if require is None:
            return
        counted = graded.roles >= SHARED
        need = (require.cameras - graded.counting(grid.whole).astype(np.int16)) * counted
        limits = area_limits(grid.area, self._scene.plane_of(grid.area))
        self._add_blocks(grid, grade_of(require.level, graded.quality), limits, need, 1)
        # Blocks come whole, and saying so tightens the bound.
        required = math.ceil(max(require.share - SHARE_TOLERANCE, 0) * counted.sum())
        covered = int((counted & (need <= 0)).sum())
        self.end_goal(required * grid.block_area, covered * grid.block_area)

    def _add_total(self, graded_areas: list[GradedArea], share: float, steps: Floats) -> None:
        """Require a `share` of all the floor. Each grade adds its step to the worth of a block."""
        total = covered = 0.0
        self.exact &= bool((steps >= 0).all())
        for graded in graded_areas:
            grid, counted, best = graded.grid, graded.roles == OWN, graded.best(graded.grid.whole)
            limits = Limits(self._scene.plane_of(grid.area))
            total += int(counted.sum()) * grid.block_area
            for grade, step in enumerate(steps.tolist(), 1):
                covered += int((counted & (best >= grade)).sum()) * grid.block_area * step
                if step > 0:
                    need = (counted & (best < grade)).astype(np.int16)
                    self._add_blocks(grid, grade, limits, need, step)
        required = max(share - SHARE_TOLERANCE, 0) * total
        if len(graded_areas) == len(steps) == 1 and steps[0] > 0:
            block = graded_areas[0].grid.block_area * steps[0]
            required = math.ceil(required / block) * block
        self.end_goal(required, covered)

    def _add_blocks(
        self, grid: Grid, grade: int, limits: Limits, need: NDArray[np.int16], worth: float
    ) -> None:
        """Add a row for each block with a `need` above 0. It weighs `worth` times its area."""
        self._progress(0)
        unmet = need > 0
        count = int(unmet.sum())
        if self.row_count + count > MAX_UNMET_BLOCKS:
            raise SceneError(
                f'area "{grid.area.id}": block: placing handles {MAX_UNMET_BLOCKS:,} blocks that '
                "fall short; use larger blocks"
            )
        if count:
            self.parts.append(Blocks(grid, grade, limits, numbered(unmet, self.row_count)))
            self.add_rows(need[unmet], np.full(count, grid.block_area * worth))
