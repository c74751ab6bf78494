"""The expected number of undetected people (the Active paper's Algorithm 1)."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
from msgspec.structs import replace

from viewfield.model.active.heads import Reach
from viewfield.model.active.people import typical
from viewfield.model.active.solvers import Choices
from viewfield.model.active.stage import MAX_TABLE, Stage, check_size
from viewfield.model.geometry import Flags, Floats, Indices
from viewfield.model.progress import Progress, no_progress

_QUEUES = 48
_MAX_FRAMES = 400_000_000


class Forecast:
    """Queues of segments, end to end in one array. Each follows one typical person, step by step.

    A path has several, because people arrive at any instant of a step. In the paper's forecast
    all keep to the path at the mean speed; in a `varied` one they differ as real people do.
    """

    def __init__(self, stage: Stage, varied: bool, progress: Progress = no_progress) -> None:
        self.stage = stage
        settings = stage.settings if varied else replace(stage.settings, noise=0, speed_spread=0)
        afforded = int(MAX_TABLE / stage.segments / stage.steps)
        each = min(_QUEUES, afforded)
        self.crowd = crowd = typical(stage.walks, settings, each)
        self.rates = stage.rates[crowd.walk] / each
        present = crowd.count > 0
        self._firsts, self._inflow = crowd.first[present], self.rates[present]
        self._lasts = (crowd.first + crowd.count - 1)[present]
        points, size = crowd.points, settings.cell
        corners = np.floor(points.real / size) + 1j * np.floor(points.imag / size)
        corners, self.cell_of = np.unique(corners, return_inverse=True)
        self.cells = (corners + 0.5 + 0.5j) * size
        self.reaches: list[Reach] = []
        for head in stage.heads:
            progress(len(self.reaches) / len(stage.heads))
            self.reaches.append(head.reach(points))
        pairs = zip(stage.heads, self.reaches, strict=True)
        frames = sum(len(head) * len(reach.columns) for head, reach in pairs)
        check_size(frames, _MAX_FRAMES, "poses × segments", "narrow the pan and tilt limits")
        self._framed: dict[tuple[int, int], Flags] = {}

    def framed(self, number: int, pose: int) -> Flags:
        """Which of the segments in a head's reach are in its picture."""
        if (number, pose) not in self._framed:
            points = self.crowd.points[self.reaches[number].columns]
            self._framed[number, pose] = self.stage.heads[number].frames_in(pose, points)
        return self._framed[number, pose]

    @cached_property
    def choices(self) -> list[Choices]:
        """A cell is judged at its segment nearest the centre, which itself may be in a wall."""
        order = np.abs(self.crowd.points - self.cells[self.cell_of]).argsort(kind="stable")
        judged = np.zeros(len(order), bool)
        judged[order[np.unique(self.cell_of[order], return_index=True)[1]]] = True
        found = []
        for (columns, chance), head in zip(self.reaches, self.stage.heads, strict=True):
            kept = judged[columns]
            cells = self.cell_of[columns[kept]]
            framed = head.frames_by_pose(self.crowd.points[columns[kept]])
            found.append(Choices.undominated(cells, chance[kept], framed))
        return found

    def nobody(self) -> Floats:
        return np.zeros(len(self.cell_of))

    def advanced(self, expected: Floats, step: int) -> Floats:
        """Lines 2 to 7: the queues at a step, from those at the one before."""
        interval, duration = self.stage.settings.step, self.stage.settings.duration
        moved = np.roll(expected, 1)
        moved[self._firsts] = self._inflow * min(max(duration - (step - 1) * interval, 0), interval)
        return moved

    def by_cell(self, expected: Floats) -> Floats:
        """Lines 8 to 12: W."""
        return np.bincount(self.cell_of, expected, len(self.cells)).astype(float)

    def misses(self, poses: Indices) -> Floats:
        """Lines 13 to 20: Q for each segment, at its own place (the paper's third footnote)."""
        miss = np.ones(len(self.cell_of))
        for number, (columns, chance) in enumerate(self.reaches):
            miss[columns] *= 1 - chance * self.framed(number, int(poses[number]))
        return miss

    def follow(self, schedule: Indices) -> Iterator[Floats]:
        """The queues after each step's detections."""
        yield (expected := self.nobody())
        for step in range(1, len(schedule)):
            expected = self.advanced(expected, step) * self.misses(schedule[step])
            yield expected

    def missed(self, schedule: Indices) -> float:
        """How many people are expected to leave undetected."""
        too_quick = (self.rates.sum() - self._inflow.sum()) * self.stage.settings.duration
        return float(too_quick + sum(left[self._lasts].sum() for left in self.follow(schedule)))

    def earlier(self, escape: Floats) -> Floats:
        """Each segment's chance of never being detected, given that chance from the next step."""
        moved = np.roll(escape, -1)
        moved[self._lasts] = 1
        return moved
