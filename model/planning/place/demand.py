"""What the requirements still ask for, point by point, given the cameras already there."""

import copy
import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from viewfield.model.coverage.graded_area import GradedArea
from viewfield.model.coverage.grid import OWN, SHARED
from viewfield.model.coverage.jobs import PERSON, subject_of
from viewfield.model.errors import SceneError
from viewfield.model.evaluation.result import Result
from viewfield.model.geometry import Box, Flags, Floats, Indices, Points
from viewfield.model.on_site.conditions import Conditions, seen_in_all, views_under
from viewfield.model.on_site.walks import detection_conditions, detection_reach
from viewfield.model.planning.cover.problem import WEIGHT_TOLERANCE
from viewfield.model.problems.jobs import JobTrial, full_conditions
from viewfield.model.progress import Progress
from viewfield.model.requirements import requirements_of
from viewfield.model.requirements.base import FloorGoal, Goal
from viewfield.model.requirements.floor import MinCoverage
from viewfield.model.scene import Area, Scene
from viewfield.model.sight.angles import Limits, area_limits

# This bounds the memory.
MAX_UNMET_BLOCKS = 4_000_000
# A share that is exactly some number of blocks must not round up to one block more.
SHARE_TOLERANCE = 1e-9
# An area with more unmet blocks than this is sampled down to about half as many, unless nearly
# all of it is wanted. A layout does better on its sample than on the rest, so more is asked.
_MOST_UNSAMPLED, _NEARLY_ALL, _SAMPLING_ALLOWANCE = 150_000, 0.99, 0.03
# The grade that stands for detecting a walker.
DETECTION = 0


@dataclass(frozen=True, eq=False)
class Spots:
    """Some points that one area needs seen, at `grade`, within `limits` and under `conditions`.

    They are the rows from `first` on, and belong to the goal with the index `goal`. If they are
    blocks, `blocks` holds their places in the area's flattened grid. A blind patch among them is a
    problem if they are `for_people`.
    """

    area: Area
    points: Points
    first: int
    goal: int
    grade: int
    limits: Limits
    conditions: Conditions
    blocks: Indices | None = None
    for_people: bool = False

    @cached_property
    def box(self) -> Box:
        return Box.around(self.points)

    @property
    def rows(self) -> slice:
        return slice(self.first, self.first + len(self.points))


def has_requirement(scene: Scene) -> bool:
    """Whether the scene asks for anything to be seen."""
    return len(requirements_of(scene)) > len(scene.private_areas)


def goals_to_see(result: Result, by_default: bool = True) -> list[Goal]:
    """What the requirements ask to be seen. If they ask for nothing, all the floor should be."""
    if by_default and not has_requirement(result.scene):
        return MinCoverage(result.scene, 1).goals(result)
    return [g for _, g in result.goals() if not (isinstance(g, FloorGoal) and g.unseen)]


class Demand:
    """The requirements that are still unmet, as the rows and goals of a covering problem.

    A row is a block that falls short of one step of one `FloorGoal`. A job's blocks are judged under
    the conditions of a real site, where a camera with no infrared counts only if `lit`. The goals on
    the ways to guarded areas, and on targets, are added later.
    By row: its `goal`, its `weight` in square metres, and its `need` of further cameras. By goal: the
    weight `required` and that already `covered`. `exact` is false if the rows only approximate the
    requirements, so that a bound on them proves nothing.
    """

    def __init__(self, result: Result, goals: list[Goal], lit: bool, progress: Progress) -> None:
        self.parts: list[Spots] = []
        self.exact = True
        self.row_count = 0
        self.required: list[float] = []
        self.covered: list[float] = []
        self._result, self._lit, self._progress = result, lit, progress
        self._trial = JobTrial(result)
        self._rows = [(np.zeros(0, np.int16), np.zeros(0), np.zeros(0, np.intp))]
        on_floor = [goal for goal in goals if isinstance(goal, FloorGoal)]
        for goal in sorted(on_floor, key=lambda goal: not goal.own_terms):
            self._add_goal(goal, [result.graded_areas[area.id] for area in goal.areas])

    def copy(self) -> "Demand":
        """One to which goals can be added without changing this."""
        other = copy.copy(self)
        other.required, other.covered = list(self.required), list(self.covered)
        other._rows = list(self._rows)
        return other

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

    def add_way(self, area: Area, points: Points, size: float, wanted: int | None = None) -> None:
        """Ask that a walker be detected at `wanted` of some points, or at all. Each is `size` m²."""
        site = self._result.site
        conditions = detection_conditions(site)._replace(infrared=not self._lit)
        seen, box = np.zeros(len(points), bool), Box.around(points)
        for camera in (sighting.camera for sighting in self._result.sightings.values()):
            self._progress(0)
            if Box.about(camera.point, reach := detection_reach(camera, site)).touches(box):
                near = np.abs(points - camera.point) <= reach
                seen[near] |= seen_in_all(views_under(conditions, camera, site), points[near])
        self.exact, limits = False, Limits(PERSON.height)
        if count := int((~seen).sum()):
            goal = len(self.required)
            self.parts.append(
                Spots(area, points[~seen], self.row_count, goal, DETECTION, limits, conditions)
            )
            self.add_rows(np.ones(count, np.int16), np.full(count, size))
        self.end_goal(size * min(wanted or len(points), len(points)), size * int(seen.sum()))

    def blocks(self, rows: Flags) -> dict[str, Flags]:
        """Turn flags by row into flags over the grid of each area that has any unmet block."""
        found: dict[str, Flags] = {}
        for part in self.parts:
            if part.blocks is None:
                continue
            size = self._result.graded_areas[part.area.id].grid.whole.size
            own = found.setdefault(part.area.id, np.zeros(size, bool))
            own.flat[part.blocks] |= rows[part.rows]
        return found

    def _add_goal(self, goal: FloorGoal, graded_areas: list[GradedArea]) -> None:
        total = covered = 0.0
        scene, is_sampled = self._result.scene, False
        self.exact &= min(goal.steps) >= 0
        for graded in graded_areas:
            grid, area, plane = graded.grid, graded.grid.area, scene.plane_of(graded.grid.area)
            counted = graded.roles >= (SHARED if goal.own_terms else OWN)
            limits = area_limits(area, plane) if goal.own_terms else Limits(plane)
            subject = subject_of(area, scene) if goal.own_terms else None
            conditions = full_conditions(area, subject, scene) if subject else Conditions((plane,))
            conditions = conditions._replace(infrared=conditions.infrared and not self._lit)
            is_spared = any((a.kind, a.id) == ("blind_patch", area.id) for a in scene.accepted)
            total += int(counted.sum()) * grid.block_area
            for grade, step in enumerate(goal.steps, goal.grade):
                self._progress(0)
                if subject:
                    seeing = self._trial.devices(area, conditions)
                else:
                    seeing = graded.devices_at(grid.whole, 1, grade, goal.own_terms)
                need = (goal.devices - seeing.astype(np.int16)) * counted
                covered += int((counted & (need <= 0)).sum()) * grid.block_area * step
                unmet = np.flatnonzero(need > 0)
                blocks = unmet if goal.share > _NEARLY_ALL else _sample(unmet)
                if step <= 0 or not len(blocks):
                    continue
                self._check_size(area, len(blocks))
                is_sampled |= len(blocks) < len(unmet)
                for_people = subject is PERSON and not (is_spared or is_sampled)
                points = grid.centres_at(*np.divmod(blocks, grid.whole.column_end))
                number = len(self.required)
                self.parts.append(
                    Spots(
                        area,
                        points,
                        self.row_count,
                        number,
                        grade,
                        limits,
                        conditions,
                        blocks,
                        for_people,
                    )
                )
                worth = grid.block_area * step * (len(unmet) / len(blocks))
                self.add_rows(need.flat[blocks].astype(np.int16), np.full(len(blocks), worth))
        required = max(goal.share - SHARE_TOLERANCE, 0) * total
        if is_sampled and required > covered:
            self.exact = False
            required += _SAMPLING_ALLOWANCE * min(required - covered, 10 * (total - required))
        elif len(graded_areas) == len(goal.steps) == 1 and goal.steps[0] > 0:
            # Blocks come whole, and saying so tightens the bound.
            block = graded_areas[0].grid.block_area * goal.steps[0]
            required = math.ceil(required / block) * block
        self.end_goal(required, covered)

    def _check_size(self, area: Area, more: int) -> None:
        if self.row_count + more > MAX_UNMET_BLOCKS:
            raise SceneError(
                f'area "{area.id}": block: placing handles {MAX_UNMET_BLOCKS:,} blocks that '
                "fall short; use larger blocks"
            )


def _sample(blocks: Indices) -> Indices:
    if len(blocks) <= _MOST_UNSAMPLED:
        return blocks
    return np.sort(np.random.default_rng(0).choice(blocks, _MOST_UNSAMPLED // 2, replace=False))
