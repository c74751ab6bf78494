"""A scene made ready to simulate: its walks and its cameras, within limits of size."""

import math
from collections.abc import Callable

import numpy as np

from viewfield.model.active.heads import Head
from viewfield.model.active.paths import walks
from viewfield.model.active.people import Crowd, slowest
from viewfield.model.coverage.site import Site
from viewfield.model.errors import SceneError
from viewfield.model.geometry import Floats, Indices
from viewfield.model.progress import Progress, no_progress
from viewfield.model.scene import Camera, Scene

MAX_STEPS, MAX_PEOPLE, MAX_SAMPLES = 20_000, 200_000, 5_000_000
MAX_TABLE = 40_000_000


def check_size(count: float, most: int, what: str, advice: str) -> None:
    if count > most:
        raise SceneError(f"simulation: {count:,.0f} {what} is over the limit of {most:,}; {advice}")


class Stage:
    """`steps` counts the instants from time 0 until the slowest person could have left.

    A schedule is an array of poses, with a row for each step and a column for each head.
    """

    def __init__(
        self,
        scene: Scene,
        swings: Callable[[Camera], bool],
        progress: Progress = no_progress,
    ) -> None:
        self.scene, self.settings = scene, scene.simulation
        if not scene.has_flows:
            raise SceneError("there is nobody to simulate: add entrances and a flow between them")
        self.walks = walks(scene, lambda share: progress(share / 2))
        if fault := next((walk.fault for walk in self.walks if walk.fault), None):
            raise SceneError(fault)
        step, duration = self.settings.step, self.settings.duration
        stays = np.array([walk.length for walk in self.walks]) / slowest(self.settings) / step + 1
        self.rates = np.array([walk.rate for walk in self.walks])
        self.steps = math.ceil(duration / step + stays.max()) + 1
        self.segments = float(stays.sum())
        fewer = "lower the rates or the duration"
        check_size(self.steps, MAX_STEPS, "steps", "use a longer step, less time or a higher speed")
        check_size(self.rates.sum() * duration, MAX_PEOPLE, "people", fewer)
        check_size(float(self.rates @ stays) * duration, MAX_SAMPLES, "people × steps", fewer)
        check_size(self.segments * self.steps, MAX_TABLE, "segments × steps", "use a longer step")
        site, self.heads = Site(scene), []
        for number, camera in enumerate(scene.cameras):
            progress((1 + number / len(scene.cameras)) / 2)
            if camera.enabled:
                self.heads.append(Head(camera, site, swings(camera)))

    def still(self) -> Indices:
        return np.zeros((self.steps, len(self.heads)), np.int16)

    def misses(self, crowd: Crowd, schedule: Indices, progress: Progress) -> Floats:
        """∏Q at each of a crowd's samples."""
        miss = np.ones(len(crowd.points))
        for number, head in enumerate(self.heads):
            progress(number / len(self.heads))
            columns, chance = head.reach(crowd.points)
            poses = schedule[crowd.step[columns], number]
            miss[columns] *= 1 - chance * head.frames(crowd.points[columns], poses)
        return miss
