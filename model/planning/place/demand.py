"""What the requirements still ask for, block by block, given the cameras already there."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from viewfield.model.coverage.floor import Floor
from viewfield.model.coverage.grid import OWN, SHARED, Grid
from viewfield.model.coverage.result import Result
from viewfield.model.errors import SceneError
from viewfield.model.geometry import Flags
from viewfield.model.progress import Progress
from viewfield.model.scene import Scene
from viewfield.model.sight.quality import grade_of

# This bounds the memory.
MAX_UNMET_BLOCKS = 4_000_000
# A share that is exactly some number of blocks must not round up to one block more.
_SHARE_TOLERANCE = 1e-9


@dataclass(frozen=True)
class UnmetBlocks:
    """One area's blocks that fall short of one goal. `rows` numbers them, and is −1 elsewhere."""

    grid: Grid
    grade: int
    rows: NDArray[np.int32]


def has_requirement(scene: Scene) -> bool:
    return scene.requirements.min_coverage is not None or any(a.require for a in scene.areas)


class Demand:
    """The requirements that are still unmet, as the rows and goals of a covering problem.

    A goal is an area's `require`, or the coverage of all the floor. A row is a block that falls
    short of one goal. By row: its `goal`, its `weight` in square metres, and its `need` of further
    cameras. By goal: the square metres `required` and those already `covered`. `measurable` is false if
    a goal has no floor.
    """

    def __init__(self, result: Result, progress: Progress) -> None:
        self.parts: list[UnmetBlocks] = []
        self.measurable = True
        self._progress = progress
        self._needs = [np.zeros(0, np.int16)]
        self._goals, self._weights = [0], [0.0]
        self._required: list[float] = []
        self._covered: list[float] = []
        scene, floors = result.scene, list(result.floors.values())
        for floor in floors:
            if require := floor.grid.area.require:
                grade = grade_of(require.level, scene.settings.quality)
                self._add_goal([floor], SHARED, grade, cameras=require.cameras, share=require.share)
        coverage = scene.requirements.min_coverage if has_requirement(scene) else 1.0
        if coverage is not None:
            self._add_goal(floors, OWN, grade=1, cameras=1, share=coverage)
        sizes = list(map(len, self._needs))
        self.need = np.concatenate(self._needs)
        self.goal, self.weight = np.repeat(self._goals, sizes), np.repeat(self._weights, sizes)
        self.required, self.covered = np.array(self._required), np.array(self._covered)

    def blocks(self, rows: Flags) -> dict[str, Flags]:
        """Turn flags by row into flags over each area's grid, for the areas that have any unmet
        block.
        """
        found: dict[str, Flags] = {}
        padded = np.append(rows, False)
        for part in self.parts:
            id_ = part.grid.area.id
            found[id_] = padded[part.rows] | found.get(id_, False)
        return found

    def _add_goal(
        self, floors: list[Floor], role: int, grade: int, cameras: int, share: float
    ) -> None:
        """Require that so many cameras see, at `grade`, a `share` of the blocks with at least
        `role`.
        """
        total = covered = 0.0
        for floor in floors:
            self._progress(0)
            grid, counted = floor.grid, floor.roles >= role
            watchers = floor.watchers(grid.whole, grade=grade)
            unmet = counted & (watchers < cameras)
            blocks, count = int(counted.sum()), int(unmet.sum())
            first = sum(map(len, self._needs))
            total += blocks * grid.block_area
            covered += (blocks - count) * grid.block_area
            if first + count > MAX_UNMET_BLOCKS:
                raise SceneError(
                    f'area "{grid.area.id}": block: placing handles {MAX_UNMET_BLOCKS:,} blocks that '
                    "fall short; use larger blocks"
                )
            if count:
                rows = np.full(unmet.shape, -1, np.int32)
                rows[unmet] = np.arange(first, first + count)
                self.parts.append(UnmetBlocks(grid, grade, rows))
                self._needs.append((cameras - watchers[unmet]).astype(np.int16))
                self._goals.append(len(self._required))
                self._weights.append(grid.block_area)
        required = max(share - _SHARE_TOLERANCE, 0) * total
        if len(floors) == 1:
            # Blocks come whole, and saying so tightens the bound.
            block = floors[0].grid.block_area
            required = math.ceil(required / block) * block
        self.measurable &= total > 0
        self._required.append(required)
        self._covered.append(covered)
