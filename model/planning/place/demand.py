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

MAX_WANTING = 4_000_000


@dataclass(frozen=True)
class Wanting:
    """One area's blocks that fall short of one goal. `rows` numbers them, and is −1 elsewhere."""

    grid: Grid
    grade: int
    rows: NDArray[np.int32]


def has_requirement(scene: Scene) -> bool:
    return scene.requirements.min_coverage is not None or any(a.require for a in scene.areas)


class Demand:
    """A goal is an area's `require`, or the coverage of all the floor. A row is a wanting block.

    Each row has a `goal`, a `weight` in square metres, and a `need` of further cameras. Each goal
    `asks` for some square metres and `has` some already.
    """

    def __init__(self, result: Result, progress: Progress) -> None:
        self.parts: list[Wanting] = []
        self.measurable = True
        self._progress = progress
        self._needs = [np.zeros(0, np.int16)]
        self._goals, self._weights = [0], [0.0]
        self._asks: list[float] = []
        self._has: list[float] = []
        scene, floors = result.scene, list(result.floors.values())
        for floor in floors:
            if require := floor.grid.area.require:
                grade = grade_of(require.level, scene.settings.quality)
                self._add_goal([floor], SHARED, grade, require.cameras, require.share)
        coverage = scene.requirements.min_coverage if has_requirement(scene) else 1.0
        if coverage is not None:
            self._add_goal(floors, OWN, 1, 1, coverage)
        sizes = list(map(len, self._needs))
        self.need = np.concatenate(self._needs)
        self.goal, self.weight = np.repeat(self._goals, sizes), np.repeat(self._weights, sizes)
        self.asks, self.has = np.array(self._asks), np.array(self._has)

    def blocks(self, rows: Flags) -> dict[str, Flags]:
        """Some rows, as flags over the grids of the areas that have any wanting block."""
        found: dict[str, Flags] = {}
        padded = np.append(rows, False)
        for part in self.parts:
            id_ = part.grid.area.id
            found[id_] = padded[part.rows] | found.get(id_, False)
        return found

    def _add_goal(
        self, floors: list[Floor], role: int, grade: int, cameras: int, share: float
    ) -> None:
        total = has = 0.0
        for floor in floors:
            self._progress(0)
            grid, counted = floor.grid, floor.roles >= role
            watchers = floor.watchers(grid.whole, grade=grade)
            short = counted & (watchers < cameras)
            blocks, count, first = int(counted.sum()), int(short.sum()), sum(map(len, self._needs))
            total += blocks * grid.block_area
            has += (blocks - count) * grid.block_area
            if first + count > MAX_WANTING:
                raise SceneError(
                    f'area "{grid.area.id}": block: placing handles {MAX_WANTING:,} blocks that '
                    "fall short; use larger blocks"
                )
            if count:
                rows = np.full(short.shape, -1, np.int32)
                rows[short] = np.arange(first, first + count)
                self.parts.append(Wanting(grid, grade, rows))
                self._needs.append((cameras - watchers[short]).astype(np.int16))
                self._goals.append(len(self._asks))
                self._weights.append(grid.block_area)
        asks = max(share - 1e-9, 0) * total
        if len(floors) == 1:
            # Blocks come whole, and saying so tightens the bound.
            block = floors[0].grid.block_area
            asks = math.ceil(asks / block) * block
        self.measurable &= total > 0
        self._asks.append(asks)
        self._has.append(has)
