"""The options of each paper's experiment. Lengths are in metres, and times in seconds."""

from typing import Annotated, ClassVar, Literal

import numpy as np
from msgspec import Meta

from viewfield.model.scene.outlines import Value
from viewfield.model.studies.generators import Seed
from viewfield.model.studies.sweep.options import PARAMETERS, Parameter
from viewfield.model.units import LENGTH, SPEED

MAX_RUNS, MAX_MARGIN = 1000, 1000

OutlineChoice = Literal["circle", "rectangle", "target"]
CrowdParameter = Literal["noise", "speed", "rate", "paths"]

CROWD_PARAMETERS: dict[CrowdParameter, Parameter] = {
    "noise": Parameter("Noise", LENGTH),
    "speed": Parameter("Speed", SPEED),
    "rate": Parameter("Arrivals", "a second on each path"),
    "paths": Parameter("Paths"),
}


def seed_of(seed: int, run: int) -> int:
    """The seed of one run. Experiments with different seeds share no run."""
    return int(np.random.SeedSequence([seed, run]).generate_state(1)[0])


class Experiment(Value, frozen=True, kw_only=True):
    """What every experiment has: the name of its preset, and the values along its x axis."""

    # Whether it can be run on a scene of the user's.
    takes_scene: ClassVar[bool] = False

    preset: str
    values: Annotated[tuple[float, ...], Meta(min_length=1)]
    runs: Annotated[int, Meta(ge=1, le=MAX_RUNS)]
    seed: Seed = 0

    @property
    def varied(self) -> Parameter:
        """What `values` are values of."""
        raise NotImplementedError

    def seed_of(self, run: int) -> int:
        return seed_of(self.seed, run)


class PerimeterExperiment(Experiment, frozen=True, kw_only=True):
    """A-EOV against segments, for the target's own outline or the smallest shape round it."""

    takes_scene: ClassVar[bool] = True

    outline: OutlineChoice = "circle"

    @property
    def varied(self) -> Parameter:
        return PARAMETERS["segments"]


class QualityExperiment(Experiment, frozen=True, kw_only=True):
    """The optimisers against the number of cameras, which stand up to `margin` outside the field."""

    margin: Annotated[float, Meta(ge=0, le=MAX_MARGIN)] = 100
    objective: Literal["aqm", "coverage", "aqm_rel"] = "aqm"

    @property
    def varied(self) -> Parameter:
        return PARAMETERS["cameras"]


class ActiveExperiment(Experiment, frozen=True, kw_only=True):
    """The share of people whom each pan-tilt policy misses, as `parameter` varies."""

    parameter: CrowdParameter

    @property
    def varied(self) -> Parameter:
        return CROWD_PARAMETERS[self.parameter]


class SolveTimeExperiment(Experiment, frozen=True, kw_only=True):
    """The time that the pan-tilt policies take for one step, against the number of paths."""

    @property
    def varied(self) -> Parameter:
        return CROWD_PARAMETERS["paths"]
