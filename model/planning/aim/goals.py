"""Expresses a scene's requirements as goals over sample points, so that aiming can pursue them."""

from collections.abc import Callable, Collection, Iterator, Sequence
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from viewfield.model.coverage.jobs import PERSON, subject_of
from viewfield.model.evaluation.result import Result
from viewfield.model.geometry import Flags, Points, distances_along
from viewfield.model.on_site.exposure import worst_site
from viewfield.model.on_site.walks import Walk, detection_conditions, detection_reach
from viewfield.model.planning.aim.objective import (
    OUTLINE_POINTS,
    SampledObjective,
    VisiblePoints,
    sample_goal,
)
from viewfield.model.planning.aim.on_site import (
    PrivateLines,
    Spots,
    UnderConditions,
    private_points,
)
from viewfield.model.planning.verdicts import Verdicts, in_other_light
from viewfield.model.problems.base import Evidence
from viewfield.model.problems.blind_patch import LARGEST_PATCH
from viewfield.model.problems.jobs import full_conditions
from viewfield.model.requirements.base import Check, FloorGoal, Goal
from viewfield.model.scene import Area, Camera, Require
from viewfield.model.sight.angles import area_limits
from viewfield.model.sight.quality import grade_of

# A sampled outline can flatter a view by a point at each end, so its goal asks for that much more.
_OUTLINE_MARGIN = 2 / OUTLINE_POINTS
# More than any objective, which is at most 1, can gain.
_LOWEST_PRIORITY = 2.0
# In metres: how often a walk is sampled, and how much more of it is asked for than is required,
# since the next walk will lie close beside it.
_WALK_STEP, _WALK_SPARE = 0.1, 0.5
# A blind patch is to shrink by half, or to this share of the largest that is allowed.
_PATCH_LEFT = 0.7
_MAX_PATCH_POINTS = 2000
# A job that must stay unmet may reach this much of its share, which allows for the sampling.
_NEARLY = 0.98


class Rank(IntEnum):
    """A goal outweighs all those of lower ranks together."""

    MEND, MEET_IN_OTHER_LIGHT, MEET, KEEP = range(4)


class SampledGoal(NamedTuple):
    """The elements of `sampled` that `need` devices cover must weigh at least `required`.

    The weights of what must stay unseen are negative, so that the same rule limits how much of it is
    seen. If `spaced`, cameras side by side count as one. `area` is the id of an area on site.
    """

    sampled: SampledObjective
    required: float
    rank: Rank
    need: int = 1
    spaced: bool = False
    area: str = ""


class Goals(SampledObjective):
    """The sample points of some goals, whose elements are numbered from `first`.

    By element: its `goal`, its weight, its `need` of devices, and whether they are `spaced`. By
    goal: the weight `required`, whether it must stay `unseen`, whether it `was_met` at the start,
    and its `priority`.
    """

    def __init__(self, start: Result, goals: Sequence[SampledGoal], first: int = 0) -> None:
        super().__init__(start)
        self.listed, sizes = goals, [len(goal.sampled.weights) for goal in goals]
        self._firsts = np.cumsum([first, *sizes]).tolist()
        self.weights = np.concatenate([np.zeros(0), *(goal.sampled.weights for goal in goals)])
        self.goal = np.arange(len(goals)).repeat(sizes)
        self.need = np.array([goal.need for goal in goals], np.int16)[self.goal]
        self.spaced = np.array([goal.spaced for goal in goals], bool)[self.goal]
        self.required = np.array([goal.required for goal in goals])
        self.unseen = np.bincount(self.goal, self.weights, len(goals)) < 0
        ranks = np.array([goal.rank for goal in goals])
        self.was_met = ranks == Rank.KEEP
        self.priority = np.full(len(goals), _LOWEST_PRIORITY)
        for rank in Rank:
            self.priority[ranks == rank] += self.priority[ranks < rank].sum()

    def visible_points(self, camera: Camera) -> Iterator[VisiblePoints]:
        for goal, first in zip(self.listed, self._firsts, strict=False):
            for visible in goal.sampled.visible_points(camera):
                yield visible._replace(elements=visible.elements + first)


class Brief:
    """What aiming must keep and should meet, by day and by night.

    `start` has the storeys side by side, and `verdicts` are those of the building itself. There are
    too many walks and patches to list, so each becomes a goal only once a layout has left it
    unseen. Those goals are the `lessons`.
    """

    def __init__(self, start: Result, verdicts: Verdicts, check: Callable[[], None]) -> None:
        self.verdicts, self._check = verdicts, check
        self._lights = [start, *verdicts.results[1:]]
        if len(self._lights) > 1 and start is not verdicts.results[0]:
            self._lights[1] = in_other_light(start, progress=lambda _: check())
        self._faults = verdicts.faults(lambda _: check())
        self._privacy = list(self._privacy_goals())
        self.lessons: list[SampledGoal] = []

    def goals(self, max_pairs: int) -> Goals:
        own = (each for asked in self._asked() for each in self._sampled(*asked, max_pairs))
        return Goals(self._lights[0], [*own, *self._privacy, *self.lessons])

    def _asked(self) -> Iterator[tuple[int, Check, Goal]]:
        for light, flat in enumerate(self._lights):
            for check in self.verdicts.results[light].checks:
                if check.actual is not None:
                    yield from ((light, check, g) for g in flat.requirement_of(check).goals(flat))

    def _sampled(self, light: int, check: Check, goal: Goal, pairs: int) -> Iterator[SampledGoal]:
        self._check()
        flat = self._lights[light]
        sampled, rank = sample_goal(flat, goal, pairs), _rank(check.met, light)
        if not isinstance(goal, FloorGoal):
            share = min(goal.share + _OUTLINE_MARGIN, 1) if goal.share else 0
            yield SampledGoal(sampled, share * len(goal.targets) / len(flat.targets), rank)
            return
        plain = SampledGoal(sampled, goal.share - goal.unseen, rank, goal.devices)
        area = goal.areas[0]
        subject = subject_of(area, flat.scene) if goal.own_terms else None
        # To meet a job on paper alone would make a problem.
        if check.met or not subject:
            yield plain
        if subject:
            conditions = full_conditions(area, subject, flat.scene)
            yield plain._replace(
                sampled=UnderConditions(sampled, conditions),
                rank=self._rank_on_site(light, area.id, check.key),
                spaced=goal.devices > 1 and conditions.spacing > 0,
                area=area.id,
            )

    def _rank_on_site(self, light: int, area: str, key: str) -> Rank:
        met = self._is_met(self.verdicts, light, area, key)
        is_faulty = any((fault.light, fault.id) == (light, area) for fault in self._faults)
        return Rank.MEND if met and is_faulty else _rank(met, light)

    @staticmethod
    def _is_met(verdicts: Verdicts, light: int, area: str, key: str) -> bool:
        checks = verdicts.results[light].checks
        return all(check.met for check in checks if (check.key, check.subject) == (key, area))

    def _privacy_goals(self) -> Iterator[SampledGoal]:
        """One for each camera, so that one which cannot look away excuses no other."""
        flat, building = self._lights[0], self.verdicts.results[0]
        worst = worst_site(flat.site) if flat.scene.private_areas else flat.site
        for area in flat.scene.private_areas:
            points = private_points(area, worst)
            storey = building.on(building.scene.storey_of(building.scene.items[area.id]))
            at_fault = {fault.camera for fault in self._faults if fault.id == area.id}
            for camera in (flat.sightings[id_].camera for id_ in storey.sightings):
                self._check()
                # Where a motorised camera might look does not depend on its aim.
                if camera.id not in area.masked and not camera.motorised:
                    lines = PrivateLines(worst, area, camera, points)
                    if len(lines.weights):
                        yield SampledGoal(
                            lines, 0, Rank.MEND if camera.id in at_fault else Rank.KEEP
                        )

    def learn(self, tried: Verdicts, hopeless: Collection[str]) -> list[SampledGoal]:
        """New lessons from the walks and patches that a layout leaves, except in some areas."""
        new: list[SampledGoal] = []
        for light, result in enumerate(tried.results):
            for id_, walk in result.walks.items():
                if walk and not self._is_met(tried, light, id_, "guarded"):
                    new.append(self._walk_goal(light, id_, walk, is_open=True))
            for problem in result.find_problems(lambda _: self._check()):
                if problem.reason is None and problem.evidence.walk:
                    new.append(self._walk_goal(light, problem.id, problem.evidence.walk))
                elif problem.reason is None and problem.kind == "blind_patch":
                    new += self._patch_goals(light, problem.id, problem.evidence)
        new = [goal for goal in new if goal.area not in hopeless]
        self.lessons += new
        return new

    def give_up(self, tried: Verdicts, max_pairs: int) -> list[SampledGoal]:
        """New lessons that leave unmet the jobs which a layout meets only with a new problem."""
        spoilt = {(f.light, f.id) for f in tried.faults().keys() - self._faults.keys()}
        new = []
        for light, check, goal in self._asked():
            is_spoilt = not check.met and (light, check.subject) in spoilt
            if is_spoilt and isinstance(goal, FloorGoal) and not goal.unseen:
                sampled = sample_goal(self._lights[light], goal._replace(unseen=True), max_pairs)
                new.append(SampledGoal(sampled, -_NEARLY * goal.share, Rank.KEEP, goal.devices))
        self.lessons += new
        return new

    def _on_flat(self, id_: str, points: Points) -> tuple[Area, Points]:
        area = self._lights[0].graded_areas[id_].grid.area
        return area, points + area.point - self.verdicts.results[0].scene.items[id_].point

    def _walk_goal(self, light: int, id_: str, walk: Walk, is_open: bool = False) -> SampledGoal:
        flat, along = self._lights[light], distances_along(walk.points)
        steps = np.arange(0, along[-1] + _WALK_STEP / 2, _WALK_STEP)
        area, points = self._on_flat(id_, np.interp(steps, along, walk.points))
        is_lit = any((each.kind, each.id) == ("unlit", id_) for each in flat.scene.accepted)
        rank = self._rank_on_site(light, id_, "guarded")
        # What only a camera with no infrared guards must still stay guarded.
        if is_open and rank is Rank.MEND:
            is_lit, rank = True, Rank.KEEP

        def has_pixels(camera: Camera, points: Points) -> Flags:
            return np.abs(points - camera.point) <= detection_reach(camera, flat.site)

        conditions = detection_conditions(flat.site)._replace(infrared=not is_lit)
        sampled = UnderConditions(Spots(flat, points, PERSON.height, has_pixels), conditions)
        share = ((area.guarded or 0) + _WALK_SPARE) / _WALK_STEP / len(points)
        return SampledGoal(sampled, share, rank, area=id_)

    def _patch_goals(self, light: int, id_: str, evidence: Evidence) -> Iterator[SampledGoal]:
        from scipy import ndimage

        assert evidence.grid and evidence.blocks is not None
        flat, (labels, count) = self._lights[light], ndimage.label(evidence.blocks)
        for label in range(1, count + 1):
            area, points = self._on_flat(
                id_, evidence.grid.centres_at(*(labels == label).nonzero())
            )
            need, plane = area.require or Require(), flat.scene.plane_of(area)
            share = 1 - _PATCH_LEFT * LARGEST_PATCH / (len(points) * evidence.grid.block_area)
            points = points[:: 1 + len(points) // _MAX_PATCH_POINTS]
            grade = grade_of(need.level, flat.scene.settings.quality)
            spots = Spots(flat, points, plane, area_limits(area, plane).allow, grade)
            sampled = UnderConditions(spots, full_conditions(area, PERSON, flat.scene))
            rank = self._rank_on_site(light, id_, "require")
            yield SampledGoal(sampled, min(share, 0.5), rank, need.cameras, need.cameras > 1, id_)


def _rank(was_met: bool, light: int) -> Rank:
    return Rank.KEEP if was_met else Rank.MEET_IN_OTHER_LIGHT if light else Rank.MEET
