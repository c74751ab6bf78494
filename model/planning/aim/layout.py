"""A pose for every camera, and what changing one of them would gain."""

from collections.abc import Sequence

import numpy as np

from viewfield.model.geometry import Floats
from viewfield.model.planning.aim.pose_table import PoseTable

# Gains closer than this are a tie: it is far above rounding, and far below one block's weight.
TIE = 1e-12


class Layout:
    """A pose for each `free` camera, with the `objective` kept up to date as they change.

    `uncovered` is the weight of each element that no camera covers, and 0 for the others. The
    `fixed` cameras stay in pose 0. A camera's `number` is its index in `free`.
    """

    # These two matter only to a layout with goals.
    guided, strictness = False, 1.0

    def __init__(
        self, weights: Floats, free: Sequence[PoseTable], fixed: Sequence[PoseTable]
    ) -> None:
        self.weights, self.free = weights, free
        self.poses = [0] * len(free)
        self._covered = [pose_table.covered(0) for pose_table in free]
        self._camera_counts = np.zeros(len(weights), np.int16)
        for elements in (*self._covered, *(pose_table.covered(0) for pose_table in fixed)):
            self._camera_counts[elements] += 1
        self.uncovered = np.where(self._camera_counts, 0.0, weights)
        self.objective = float(weights.sum() - self.uncovered.sum())

    @property
    def value(self) -> float:
        """What the methods maximise."""
        return self.objective

    def take_out(self, number: int) -> Floats:
        """Take a camera out until it is put back, and return what each of its poses would add."""
        self._remove(number)
        return self.free[number].gains(self.uncovered)

    def _remove(self, number: int) -> None:
        elements = self._covered[number]
        self._camera_counts[elements] = remaining = self._camera_counts.take(elements) - 1
        lost = elements.compress(remaining == 0)
        self.uncovered[lost] = weights = self.weights.take(lost)
        self.objective -= float(weights.sum())

    def put_back(self, number: int, pose: int) -> None:
        """Put a camera that was taken out back, in this pose."""
        if pose != self.poses[number]:
            self.poses[number], self._covered[number] = pose, self.free[number].covered(pose)
        elements = self._covered[number]
        self._camera_counts[elements] = self._camera_counts.take(elements) + 1
        self.objective += float(self.uncovered.take(elements).sum())
        self.uncovered[elements] = 0

    def move(self, number: int, pose: int) -> None:
        self._remove(number)
        self.put_back(number, pose)

    def move_all(self, poses: Sequence[int]) -> None:
        for number, pose in enumerate(poses):
            self.move(number, pose)

    def uncovered_by_fixed(self) -> Floats:
        """The weight of each element that no fixed camera covers, and 0 for the others."""
        counts = self._camera_counts.copy()
        for elements in self._covered:
            counts[elements] -= 1
        return np.where(counts, 0.0, self.weights)


def best_pose(gains: Floats, preferred: int) -> int:
    """The first pose with the most gain, unless the preferred one ties with it."""
    near_best = gains >= gains.max() - TIE
    return preferred if near_best[preferred] else int(near_best.argmax())
