"""What the requirements still ask for, point by point, given the cameras already there."""

import copy
import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from msgspec import structs
from numpy.typing import NDArray

from viewfield.model.coverage.graded_area import GradedArea
from viewfield.model.coverage.grid import OWN, SHARED
from viewfield.model.coverage.jobs import PERSON, has_jobs, subject_of
from viewfield.model.errors import SceneError
from viewfield.model.evaluation.result import Result
from viewfield.model.geometry import Box, Flags, Floats, Indices, Points
from viewfield.model.on_site.conditions import Conditions, seen_in_all, views_under
from viewfield.model.on_site.walks import detection_conditions, detection_reach
from viewfield.model.planning.cover.problem import WEIGHT_TOLERANCE, Rows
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
# Candidates are compared on a sample of an area that has more unmet blocks than these: for a job,
# whose layout is refined on every block afterwards, and otherwise, unless nearly all are wanted.
_MOST_FOR_A_JOB, _MOST_OTHERWISE, _NEARLY_ALL = 1500, 150_000, 0.99
# In metres: how far apart a job's samples may be.
_COARSEST = 0.6
# A layout does better on its sample than on the rest, so this share more is asked if none is refined.
_SAMPLING_ALLOWANCE = 0.02
# The grade that stands for detecting a walker.
DETECTION = 0


@dataclass(frozen=True, eq=False)
class Spots:
    """Some points that one area needs seen, at `grade`, within `limits` and under `conditions`.

    Their `rows` belong to the goal with the index `goal`. If they are
    blocks, `blocks` holds their places in the area's flattened grid. A blind patch among them is a
    problem if they are `for_people`.
    """

    area: Area
    points: Points
    rows: Rows
    goal: int
    grade: int
    limits: Limits
    conditions: Conditions
    blocks: Indices | None = None
    for_people: bool = False

    @cached_property
    def box(self) -> Box:
        return Box.around(self.points)

    def take(self, which: Indices) -> "Spots":
        blocks = None if self.blocks is None else self.blocks[which]
        return replace(self, points=self.points[which], rows=self.rows[which], blocks=blocks)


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
    requirements, so that a bound on them proves nothing. `samples` holds some of each of `parts`.
    """

    def __init__(self, result: Result, goals: list[Goal], lit: bool, progress: Progress) -> None:
        self.parts: list[Spots] = []
        self.samples: list[Spots] = []
        self.exact = True
        self._stand_ins: list[tuple[Rows, Rows]] = []
        self.row_count = 0
        self.required: list[float] = []
        self.covered: list[float] = []
        self._result, self._lit, self._progress = result, lit, progress
        self._trial, self._on_site = JobTrial(result), has_jobs(result.scene)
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

    def stand_ins(self) -> Indices:
        """For each row, the row of a sample that stands for it."""
        found = np.arange(self.row_count)
        for rows, theirs in self._stand_ins:
            found[rows] = theirs
        return found

    def _add_part(self, part: Spots, need: NDArray[np.int16], worth: float, cells: Indices) -> None:
        """Add the rows of some spots. One of those in each cell stands for them all."""
        # It is taken at random, so that the sample lines up with no wall.
        order = np.random.default_rng(0).permutation(len(cells))
        kinds, firsts = np.unique(cells[order], return_index=True)
        firsts, cell = order[firsts], kinds.searchsorted(cells)
        self.parts.append(part)
        self.samples.append(part.take(np.sort(firsts)) if len(firsts) < len(cells) else part)
        self.exact &= len(firsts) == len(cells)
        self._stand_ins.append((part.rows, part.rows[firsts[cell]]))
        self.add_rows(need, np.full(len(need), worth))

    def _next_rows(self, count: int) -> Rows:
        return np.arange(self.row_count, self.row_count + count, dtype=np.int32)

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
        if len(left := points[~seen]):
            rows, goal = self._next_rows(len(left)), len(self.required)
            part = Spots(area, left, rows, goal, DETECTION, limits, conditions)
            cells = np.arange(len(left)) if wanted else _cells(left, 2 * math.sqrt(size))
            self._add_part(part, np.ones(len(left), np.int16), size, cells)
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
            if subject and scene.accepted and self._falls_short(area, conditions, goal.share):
                # What was accepted of the cameras that are there does not cover new ones.
                lit = tuple(each for each in scene.accepted if each.kind == "unlit")
                conditions = full_conditions(area, subject, structs.replace(scene, accepted=lit))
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
                if step <= 0 or not len(blocks := np.flatnonzero(need > 0)):
                    continue
                self._check_size(area, len(blocks))
                places, stride = np.divmod(blocks, grid.whole.column_end), 1
                if self._on_site:
                    finest = max(_COARSEST // max(grid.block_width, grid.block_height), 1)
                    stride = int(min(_stride(len(blocks), _MOST_FOR_A_JOB), finest))
                if goal.share <= _NEARLY_ALL:
                    stride = max(stride, _stride(len(blocks), _MOST_OTHERWISE))
                is_sampled |= stride > 1 and not self._on_site
                rows, for_people = self._next_rows(len(blocks)), subject is PERSON and not is_spared
                points, number = grid.centres_at(*places), len(self.required)
                part = Spots(
                    area, points, rows, number, grade, limits, conditions, blocks, for_people
                )
                cells = _cells(places[1] + 1j * places[0], stride)
                self._add_part(
                    part, need.flat[blocks].astype(np.int16), grid.block_area * step, cells
                )
        required = max(goal.share - SHARE_TOLERANCE, 0) * total
        if is_sampled and required > covered:
            required += _SAMPLING_ALLOWANCE * min(required - covered, 10 * (total - required))
        elif len(graded_areas) == len(goal.steps) == 1 and goal.steps[0] > 0:
            # Blocks come whole, and saying so tightens the bound.
            block = graded_areas[0].grid.block_area * goal.steps[0]
            required = math.ceil(required / block) * block
        self.end_goal(required, covered)

    def _falls_short(self, area: Area, conditions: Conditions, share: float) -> bool:
        failing = int(self._trial.failing(area, conditions).sum())
        return failing > (1 - share + SHARE_TOLERANCE) * self._result.areas[area.id].blocks

    def _check_size(self, area: Area, more: int) -> None:
        if self.row_count + more > MAX_UNMET_BLOCKS:
            raise SceneError(
                f'area "{area.id}": block: placing handles {MAX_UNMET_BLOCKS:,} blocks that '
                "fall short; use larger blocks"
            )


def _stride(blocks: int, most: int) -> int:
    """Every how many blocks, each way, leave about half of `most`; 1 if there are no more."""
    return 1 if blocks <= most else round(math.sqrt(2 * blocks / most) + 0.2)


def _cells(points: Points, side: float) -> Indices:
    """A number for the square that each point lies in."""
    return np.asarray(points.imag // side * 2**31 + points.real // side, np.intp)
