"""A pose for every camera, and what changing one of them would gain."""

from collections.abc import Sequence

import numpy as np

from viewfield.model.geometry import Floats
from viewfield.model.planning.aim.choices import Choices

# Gains closer than this are a tie: it is far above rounding, and far below one block's worth.
TIE = 1e-12


class Layout:
    """`value` is the objective. `open` is the worth of each mark that no camera earns, else 0."""

    def __init__(self, worth: Floats, free: Sequence[Choices], fixed: Sequence[Choices]) -> None:
        self.worth, self.free = worth, free
        self.poses = [0] * len(free)
        self._earned = [choices.earned(0) for choices in free]
        self._earners = np.zeros(len(worth), np.int16)
        for marks in (*self._earned, *(choices.earned(0) for choices in fixed)):
            self._earners[marks] += 1
        self.open = np.where(self._earners, 0.0, worth)
        self.value = float(worth.sum() - self.open.sum())

    def lift(self, number: int) -> Floats:
        """Take a camera out until it is `put` back, and tell what each of its poses would add."""
        self._take_out(number)
        return self.free[number].gains(self.open)

    def _take_out(self, number: int) -> None:
        marks = self._earned[number]
        self._earners[marks] = left = self._earners[marks] - 1
        lost = marks[left == 0]
        self.open[lost] = worth = self.worth[lost]
        self.value -= float(worth.sum())

    def put(self, number: int, pose: int) -> None:
        if pose != self.poses[number]:
            self.poses[number], self._earned[number] = pose, self.free[number].earned(pose)
        marks = self._earned[number]
        self._earners[marks] += 1
        self.value += float(self.open[marks].sum())
        self.open[marks] = 0

    def move(self, number: int, pose: int) -> None:
        self._take_out(number)
        self.put(number, pose)

    def move_all(self, poses: Sequence[int]) -> None:
        for number, pose in enumerate(poses):
            self.move(number, pose)

    def left_by_fixed(self) -> Floats:
        """The worth of each mark that no fixed camera earns, else 0."""
        earners = self._earners.copy()
        for marks in self._earned:
            earners[marks] -= 1
        return np.where(earners, 0.0, self.worth)


def best_pose(gains: Floats, preferred: int) -> int:
    """The first pose with the most gain, unless the preferred one ties with it."""
    top = gains >= gains.max() - TIE
    return preferred if top[preferred] else int(top.argmax())
