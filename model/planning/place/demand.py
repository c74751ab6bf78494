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
from viewfield.model.requirements import requirements_of
from viewfield.model.requirements.base import FloorGoal, Goal
from viewfield.model.requirements.floor import MinCoverage
from viewfield.model.scene import Scene
from viewfield.model.sight.angles import Limits, area_limits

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
    return len(requirements_of(scene)) > len(scene.private_areas)


def goals_to_see(result: Result) -> list[Goal]:
    """What the requirements ask to be seen. If they ask for nothing, all the floor should be."""
    goals = [g for _, g in result.goals() if not (isinstance(g, FloorGoal) and g.unseen)]
    return goals if has_requirement(result.scene) else MinCoverage(result.scene, 1).goals(result)


class Demand:
    """The requirements that are still unmet, as the rows and goals of a covering problem.

    A row is a block that falls short of one step of one `FloorGoal`.
    The goals on targets are added later, by `Outlines`.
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
        goals = [goal for goal in goals_to_see(result) if isinstance(goal, FloorGoal)]
        for goal in sorted(goals, key=lambda goal: not goal.own_terms):
            self._add_goal(goal, [result.graded_areas[area.id] for area in goal.areas])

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

    def _add_goal(self, goal: FloorGoal, graded_areas: list[GradedArea]) -> None:
        total = covered = 0.0
        self.exact &= min(goal.steps) >= 0
        for graded in graded_areas:
            grid, plane = graded.grid, self._scene.plane_of(graded.grid.area)
            counted = graded.roles >= (SHARED if goal.own_terms else OWN)
            limits = area_limits(grid.area, plane) if goal.own_terms else Limits(plane)
            total += int(counted.sum()) * grid.block_area
            for grade, step in enumerate(goal.steps, goal.grade):
                seeing = graded.devices_at(grid.whole, 1, grade, goal.own_terms)
                need = (goal.devices - seeing.astype(np.int16)) * counted
                covered += int((counted & (need <= 0)).sum()) * grid.block_area * step
                if step > 0:
                    self._add_blocks(grid, grade, limits, need, step)
        required = max(goal.share - SHARE_TOLERANCE, 0) * total
        if len(graded_areas) == len(goal.steps) == 1 and goal.steps[0] > 0:
            # Blocks come whole, and saying so tightens the bound.
            block = graded_areas[0].grid.block_area * goal.steps[0]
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
