"""The expected number of undetected people (the Active paper's Algorithm 1)."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
from msgspec.structs import replace

from viewfield.model.geometry import Flags, Floats, Indices
from viewfield.model.pan_tilt.heads import Reach
from viewfield.model.pan_tilt.people import typical_people
from viewfield.model.pan_tilt.setup import MAX_TABLE, Setup, check_size
from viewfield.model.pan_tilt.solvers import PoseChances
from viewfield.model.progress import Progress, no_progress

# The most typical people who stand for one walk.
_MAX_QUEUES_PER_WALK = 48
# Pairs of a pose and a segment. This bounds the memory of the cached views.
_MAX_POSE_SEGMENTS = 400_000_000


class Forecast:
    """Predicts where undetected people will be, as queues that move on one segment a step.

    Each queue follows one typical person, and a segment is where that person is at one step. A walk
    has several queues, because people arrive at any instant of a step. In the paper's forecast all
    keep to the path at the mean speed; in a `varied` one they differ as real people do.

    The queues lie end to end in one array, so `expected` always means a number of people for each
    segment. `cells` holds the centres of the square cells that contain a segment, and `cell_of`
    each segment's cell. `rates` is people a second for each queue, and `reaches` is by head.
    """

    def __init__(self, setup: Setup, varied: bool, progress: Progress = no_progress) -> None:
        self.setup = setup
        settings = setup.settings if varied else replace(setup.settings, noise=0, speed_spread=0)
        affordable = int(MAX_TABLE / setup.segments / setup.steps)
        queues_per_walk = min(_MAX_QUEUES_PER_WALK, affordable)
        self.crowd = crowd = typical_people(setup.walks, settings, queues_per_walk)
        self.rates = setup.rates[crowd.walk] / queues_per_walk
        present = crowd.count > 0
        self._first_segments, self._inflow = crowd.first[present], self.rates[present]
        self._last_segments = (crowd.first + crowd.count - 1)[present]
        points, cell_size = crowd.points, settings.cell
        corners = np.floor(points.real / cell_size) + 1j * np.floor(points.imag / cell_size)
        corners, self.cell_of = np.unique(corners, return_inverse=True)
        self.cells = (corners + 0.5 + 0.5j) * cell_size
        self.reaches: list[Reach] = []
        for head in setup.heads:
            progress(len(self.reaches) / len(setup.heads))
            self.reaches.append(head.reach(points))
        pairs = zip(setup.heads, self.reaches, strict=True)
        pair_count = sum(len(head) * len(reach.indices) for head, reach in pairs)
        check_size(
            pair_count, _MAX_POSE_SEGMENTS, "poses × segments", "narrow the pan and tilt limits"
        )
        self._in_view: dict[tuple[int, int], Flags] = {}

    def in_view(self, number: int, pose: int) -> Flags:
        """Flag the segments in head `number`'s reach that are in its picture in this pose."""
        if (number, pose) not in self._in_view:
            points = self.crowd.points[self.reaches[number].indices]
            self._in_view[number, pose] = self.setup.heads[number].in_view_of_pose(pose, points)
        return self._in_view[number, pose]

    @cached_property
    def choices(self) -> list[PoseChances]:
        """For each head, its useful poses and their chances of detection in each cell.

        A cell is represented by its segment nearest the centre, since the centre may be in a wall.
        """
        order = np.abs(self.crowd.points - self.cells[self.cell_of]).argsort(kind="stable")
        representative = np.zeros(len(order), bool)
        representative[order[np.unique(self.cell_of[order], return_index=True)[1]]] = True
        choices = []
        for (indices, chance), head in zip(self.reaches, self.setup.heads, strict=True):
            kept = representative[indices]
            cells = self.cell_of[indices[kept]]
            in_view = head.in_view_by_pose(self.crowd.points[indices[kept]])
            choices.append(PoseChances.undominated(cells, chance[kept], in_view))
        return choices

    def empty_queues(self) -> Floats:
        return np.zeros(len(self.cell_of))

    def advance(self, expected: Floats, step: int) -> Floats:
        """Move the queues on to `step`, and let new people in (lines 2 to 7)."""
        interval, duration = self.setup.settings.step, self.setup.settings.duration
        moved = np.roll(expected, 1)
        seconds_of_arrivals = min(max(duration - (step - 1) * interval, 0), interval)
        moved[self._first_segments] = self._inflow * seconds_of_arrivals
        return moved

    def by_cell(self, expected: Floats) -> Floats:
        """Sum a value for each segment over each cell, which gives the paper's W (lines 8 to 12)."""
        return np.bincount(self.cell_of, expected, len(self.cells)).astype(float)

    def miss_chances(self, poses: Indices) -> Floats:
        """The chance Q that no head detects a person in each segment (lines 13 to 20).

        `poses` is by head. Each segment is judged at its own place, as in the paper's third
        footnote.
        """
        miss = np.ones(len(self.cell_of))
        for number, (indices, chance) in enumerate(self.reaches):
            miss[indices] *= 1 - chance * self.in_view(number, int(poses[number]))
        return miss

    def follow(self, schedule: Indices) -> Iterator[Floats]:
        """Yield the undetected people in each segment after each step of a schedule."""
        yield (expected := self.empty_queues())
        for step in range(1, len(schedule)):
            expected = self.advance(expected, step) * self.miss_chances(schedule[step])
            yield expected

    def missed(self, schedule: Indices) -> float:
        """How many people are expected to leave undetected."""
        # Some people arrive and leave between two steps, and so are in no queue.
        too_quick = (self.rates.sum() - self._inflow.sum()) * self.setup.settings.duration
        return float(
            too_quick
            + sum(expected[self._last_segments].sum() for expected in self.follow(schedule))
        )

    def step_back(self, escape: Floats) -> Floats:
        """Each segment's chance of never being detected, given that chance from the next step."""
        moved = np.roll(escape, -1)
        moved[self._last_segments] = 1
        return moved
