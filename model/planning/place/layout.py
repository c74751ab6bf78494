"""Some cameras with what they see, kept up to date as one of them changes."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from viewfield.model.building.mounts import ONE_POLE
from viewfield.model.coverage.grid import Grid
from viewfield.model.geometry import Box, Floats, direction
from viewfield.model.planning.cover.problem import Cover, Rows
from viewfield.model.planning.place.candidates import SAME_BRACKET, Candidate, Finder
from viewfield.model.planning.place.choice import rank_of
from viewfield.model.planning.place.demand import Spots
from viewfield.model.planning.place.outlook import NO_ROWS, Outlook
from viewfield.model.problems.blind_patch import LARGEST_PATCH, large_patches
from viewfield.model.problems.side_by_side import LEAST_SPACING

# A row is seen firmly if it still is with each edge drawn in by these degrees, and this share of
# the lens's angle, beyond the scene's tolerance.
_FIRM_DEGREES, _FIRM_SHARE = 1.5, 0.025
# What a fault of each kind weighs beside a goal that is wholly unmet.
_ANY_FAULT, _PER_SQUARE_METRE = 0.01, 0.002


class Unit(NamedTuple):
    """One device of a layout. `firm` are the rows that it would keep with a far worse aim.

    `centred` is 1 if what it sees lies in the middle of its picture, and 0 at the edge.
    """

    candidate: Candidate
    outlook: Outlook
    firm: Rows = NO_ROWS
    centred: float = 0.0

    @property
    def point(self) -> complex:
        return self.outlook.point


def unit_of(candidate: Candidate, outlook: Outlook, in_full: bool = False) -> Unit:
    """Work out what a candidate's cameras see from their outlook, and `in_full` how firmly."""
    seen, firm = np.zeros((2, len(outlook.rows)), bool)
    exposed, centred = False, 0.0
    for camera in candidate.cameras:
        heading, fov = np.array([camera.heading]), camera.fov
        own = outlook.table(camera, heading)[0]
        seen, exposed = seen | own, exposed or bool(outlook.exposes(camera, heading)[0])
        if in_full and own.any():
            firm |= outlook.table(camera, heading, _FIRM_DEGREES + _FIRM_SHARE * fov.angle)[0]
            offsets, drops = outlook.offsets[own] / direction(camera.heading), outlook.drops[own]
            aside = (
                abs(np.angle(offsets, deg=True).mean()) / fov.plan_angle * (fov.plan_angle < 360)
            )
            dip = np.degrees(np.arctan2(drops, np.abs(offsets)).mean())
            above = abs(dip - fov.tilt) / fov.vertical_angle if fov.can_tilt else 0
            centred += (1 - 2 * math.hypot(aside, above)) / len(candidate.cameras)
    found = candidate._replace(rows=outlook.rows[seen], exposed=exposed)
    return Unit(found, outlook, outlook.rows[firm], centred)


class _Tally:
    """How many more cameras each row needs, and the weight of the rows that are met, by goal."""

    def __init__(self, cover: Cover) -> None:
        self._cover, self.left = cover, cover.need.astype(np.int32)
        self.has = np.zeros(len(cover.target))

    def add(self, rows: Rows) -> None:
        self.left[rows] -= 1
        self.has += self._cover.by_goal(rows[self.left[rows] == 0])

    def remove(self, rows: Rows) -> None:
        self.has -= self._cover.by_goal(rows[self.left[rows] == 0])
        self.left[rows] += 1


class Layout:
    """`units` may be changed only through `put`. `cover` has the rows and the goals."""

    def __init__(self, finder: Finder, cover: Cover, required: Floats) -> None:
        self.finder, self.cover, self.required = finder, cover, np.maximum(required, 1e-9)
        self.units: dict[int, Unit] = {}
        self.seen, self._firm = _Tally(cover), _Tally(cover)
        parts, scene = finder.wanted.demand.parts, finder.wanted.site.scene
        self._for_people = {part.goal: (part, Grid(part.area)) for part in parts if part.for_people}
        self._patches: dict[int, Rows] = {}
        self._twice = np.zeros(len(cover.need), bool)
        for part in parts:
            wants_more = part.area.require is not None and part.area.require.cameras > 1
            self._twice[part.rows] = wants_more and part.conditions.spacing > 0
        self._has_cameras = any(camera.enabled for camera in scene.cameras)
        self._crowding = self.rank = self._comfort = 0.0

    def put(self, key: int, unit: Unit | None) -> Unit | None:
        """Put a unit in the place of the one with a key, or with None remove that. Returns the old."""
        if old := self.units.pop(key, None):
            self.seen.remove(old.candidate.rows)
            self._firm.remove(old.firm)
            self._count(old, -1)
        if unit:
            self.seen.add(unit.candidate.rows)
            self._firm.add(unit.firm)
            self._count(unit, 1)
            self.units[key] = unit
        for each in filter(None, (old, unit)):
            for sight in each.outlook.sights:
                self._patches.pop(sight.part.goal, None)
        return old

    def _count(self, unit: Unit, sign: int) -> None:
        """Add or take away what a unit that is not among the `units` brings to them."""
        candidate, point = unit.candidate, unit.point
        near = [
            other for other in self.units.values() if abs(other.point - point) < 1.1 * LEAST_SPACING
        ]
        points = [other.point for other in near]
        if self._has_cameras:
            cameras = self.finder.wanted.site.cameras_in(Box.about(point, 1.1 * LEAST_SPACING))
            points += [camera.point for camera in cameras if camera.enabled]
        twice = candidate.rows[self._twice[candidate.rows]] if points else NO_ROWS
        for number, other in enumerate(points):
            shares = len(twice) and (
                number >= len(near) or np.isin(twice, near[number].candidate.rows).any()
            )
            lack = 1 - abs(other - point) / (1.05 * LEAST_SPACING if shares else SAME_BRACKET)
            self._crowding += sign * (_ANY_FAULT + 0.2 * lack) * (lack > 0)
        poles = (other.point for other in near if other.candidate.fitting.holder == "pole")
        if candidate.fitting.holder == "pole" and any(
            abs(pole - point) <= ONE_POLE for pole in poles
        ):
            shared = candidate._replace(fitting=candidate.fitting._replace(holder="place"))
            self.rank += sign * rank_of(shared, self.finder.offer)
        else:
            self.rank += sign * rank_of(candidate, self.finder.offer)
        height = (
            candidate.fitting.height / self.finder.offer.models[candidate.model].height
            if candidate.fitting.height
            else 0
        )
        self._comfort += sign * (0.03 * candidate.in_a_corner + 0.02 * unit.centred + 0.1 * height)

    def _patch(self, part: Spots, grid: Grid) -> Rows:
        """The rows of some blocks that lie in a blind patch."""
        assert part.blocks is not None
        if part.goal not in self._patches:
            failing = np.zeros(grid.whole.size, bool)
            failing.flat[part.blocks] = self.seen.left[part.rows] > 0
            in_patch = large_patches(failing, grid.block_area).flat[part.blocks]
            self._patches[part.goal] = (np.flatnonzero(in_patch) + part.first).astype(np.int32)
        return self._patches[part.goal]

    def patches(self, goals: Sequence[int]) -> list[tuple[Rows, float]]:
        """The rows in blind patches, and their square metres, for each of some goals that has any."""
        own = (self._for_people[goal] for goal in goals if goal in self._for_people)
        found = ((self._patch(part, grid), grid.block_area) for part, grid in own)
        return [(rows, len(rows) * size) for rows, size in found if len(rows)]

    def fault(self, goals: Sequence[int]) -> float:
        """0 if some goals are met with no blind patch and no crowding, and more the worse it is."""
        lacking = self.cover.lacking(self.seen.has) / self.required
        short = float(lacking[goals].sum()) + _ANY_FAULT * np.count_nonzero(lacking[goals])
        blind = (
            _ANY_FAULT + _PER_SQUARE_METRE * (size - LARGEST_PATCH)
            for _, size in self.patches(goals)
        )
        return round(short + sum(blind) + self._crowding, 9)

    def urgency(self, goals: Sequence[int]) -> Floats:
        """What seeing each row once more would take off the fault, roughly."""
        cover, lacks = self.cover, np.zeros(len(self.required))
        lacks[goals] = (cover.lacking(self.seen.has)[goals] > 0) / self.required[goals]
        urgency = lacks[cover.goal] * cover.weight * (self.seen.left > 0)
        for rows, size in self.patches(goals):
            urgency[rows] += _PER_SQUARE_METRE * size / len(rows)
        return np.asarray(urgency)

    @property
    def merit(self) -> float:
        """Higher for more margin, more corners and subjects nearer to the middle of the pictures."""
        firm, target = self._firm.has, self.cover.target
        worth = (2 * np.minimum(firm, target) + firm + self.seen.has) / self.required
        return float(worth.sum()) + self._comfort
