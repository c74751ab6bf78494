"""A scene made ready to simulate: its walks and its cameras, within limits of size."""

import dataclasses
import math
from collections.abc import Callable, Mapping, Sequence

import numpy as np

from viewfield.model.coverage.site import Site
from viewfield.model.errors import SceneError
from viewfield.model.geometry import Floats, Indices
from viewfield.model.pan_tilt.heads import Head
from viewfield.model.pan_tilt.paths import Walk, walks
from viewfield.model.pan_tilt.people import Crowd, slowest_speed
from viewfield.model.progress import Progress, no_progress
from viewfield.model.scene import Camera, Scene
from viewfield.model.scene.storeys import flatten_storeys

# These limits keep a simulation within memory. The table is of segments by steps.
MAX_STEPS, MAX_PEOPLE, MAX_SAMPLES = 20_000, 200_000, 5_000_000
MAX_TABLE = 40_000_000


def check_size(count: float, limit: int, what: str, advice: str) -> None:
    if count > limit:
        raise SceneError(
            f"simulation: {count:,.0f} {what} is over the limit of {limit:,}; {advice}"
        )


class Setup:
    """The walks and camera heads of a scene. `can_turn` says which cameras may turn.

    `steps` counts the instants from time 0 until the slowest person could have left. `segments` is
    the most steps that all the walks could take, end to end. `rates` is people a second for each
    walk. A schedule is an array of poses with shape (steps, heads). The people and the heads are
    in the coordinates of `flat`, which has the storeys side by side.
    """

    def __init__(
        self,
        scene: Scene,
        can_turn: Callable[[Camera], bool],
        progress: Progress = no_progress,
        paths: Sequence[Walk] = (),
    ) -> None:
        self.scene, self.settings = scene, scene.simulation
        if not scene.has_flows:
            raise SceneError("there is nobody to simulate: add entrances and a flow between them")
        self.flat = flatten_storeys(scene)
        self.walks = [
            dataclasses.replace(walk, shift=self.flat.offset_of(walk.start.storey))
            for walk in paths or walks(scene, lambda share: progress(share / 2))
        ]
        if fault := next((walk.fault for walk in self.walks if walk.fault), None):
            raise SceneError(fault)
        step, duration = self.settings.step, self.settings.duration
        steps_on_walk = (
            np.array([walk.length for walk in self.walks]) / slowest_speed(self.settings) / step + 1
        )
        self.rates = np.array([walk.rate for walk in self.walks])
        self.steps = math.ceil(duration / step + steps_on_walk.max()) + 1
        self.segments = float(steps_on_walk.sum())
        advice_on_people = "lower the rates or the duration"
        check_size(self.steps, MAX_STEPS, "steps", "use a longer step, less time or a higher speed")
        check_size(self.rates.sum() * duration, MAX_PEOPLE, "people", advice_on_people)
        check_size(
            float(self.rates @ steps_on_walk) * duration,
            MAX_SAMPLES,
            "people × steps",
            advice_on_people,
        )
        check_size(self.segments * self.steps, MAX_TABLE, "segments × steps", "use a longer step")
        site, self.heads = Site(self.flat.scene), []
        for number, camera in enumerate(self.flat.scene.cameras):
            progress((1 + number / len(scene.cameras)) / 2)
            if camera.enabled:
                self.heads.append(Head(camera, site, can_turn(camera)))

    def cameras_with(self, turned: Mapping[str, Camera]) -> tuple[Camera, ...]:
        """The scene's cameras, with the aims of these cameras of the heads, which are by id."""
        return tuple(
            self.flat.with_aim_of(turned[camera.id], camera) if camera.id in turned else camera
            for camera in self.scene.cameras
        )

    def still_schedule(self) -> Indices:
        """A schedule in which every head stays in pose 0."""
        return np.zeros((self.steps, len(self.heads)), np.int16)

    def miss_chances(self, crowd: Crowd, schedule: Indices, progress: Progress) -> Floats:
        """The chance ∏Q that no camera detects each of a crowd's samples."""
        miss = np.ones(len(crowd.points))
        for number, head in enumerate(self.heads):
            progress(number / len(self.heads))
            indices, chance = head.reach(crowd.points)
            poses = schedule[crowd.step[indices], number]
            miss[indices] *= 1 - chance * head.in_view(crowd.points[indices], poses)
        return miss
