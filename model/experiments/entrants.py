"""The aiming methods that take part in a sweep or an experiment: built-in ones and the user's."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial

from msgspec.structs import replace

from viewfield.model.experiments.options import seed_of
from viewfield.model.planning.aim.custom import AimingMethod
from viewfield.model.planning.aim.options import AimOptions, Method, Objective, OwnObjective
from viewfield.model.planning.aiming import AimResult, aim_cameras
from viewfield.model.planning.watch import Watch
from viewfield.model.progress import Progress
from viewfield.model.scene import Scene
from viewfield.model.studies.sweep.run import Adjustment

PAPER_METHODS: tuple[Method, ...] = ("greedy", "pseudo-greedy", "genetic")
# The line of the cameras as they stood before any method.
START = "Start"


@dataclass(frozen=True)
class Entrants:
    """Each method has a line, under its name. All raise the same `objective`."""

    built_in: Sequence[Method]
    own: Mapping[str, AimingMethod] = field(default_factory=dict)
    objective: Objective | OwnObjective = "aqm"

    @property
    def names(self) -> list[str]:
        return [*(method.capitalize() for method in self.built_in), *self.own]

    def aim(self, name: str, scene: Scene, seed: int, progress: Progress) -> AimResult:
        options, objective = AimOptions(seed=seed), self.objective
        if name not in self.own:
            options = replace(options, method=name.lower())
        return aim_cameras(
            scene,
            options if callable(objective) else replace(options, objective=objective),
            watch=Watch(progress),
            custom=self.own.get(name),
            name=name,
            own_objective=objective if callable(objective) else None,
        )

    def adjustments(self, seed: int) -> dict[str, Adjustment]:
        def aimed(name: str, scene: Scene, run: int, progress: Progress) -> Scene:
            # A sweep may well begin at no cameras or no targets.
            if not scene.cameras or (self.objective == "etv" and not scene.targets):
                return scene
            return self.aim(name, scene, seed_of(seed, run), progress).scene

        return {name: partial(aimed, name) for name in self.names}
