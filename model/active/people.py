"""People on their walks (the Active paper's §3.1, §3.2 and Eq. 1)."""

from collections.abc import Sequence

import numpy as np

from viewfield.model.active.paths import Walk
from viewfield.model.geometry import Floats, Indices, Points, runs
from viewfield.model.scene import Simulation


def slowest(settings: Simulation) -> float:
    """Gaussian speeds are cut off here, so that everyone leaves."""
    return max(settings.speed - 4 * settings.speed_spread, settings.speed / 4)


class Crowd:
    """Each person has a sample for every step at which they are present, in order.

    `walk`, `arrival`, `speed`, `departure`, `first` and `count` are by person;
    `person`, `step` and `points` are by sample.
    """

    def __init__(
        self,
        walks: Sequence[Walk],
        settings: Simulation,
        walk: Indices,
        arrival: Floats,
        speed: Floats,
        random: np.random.Generator,
    ) -> None:
        self.walks, self.interval = walks, settings.step
        self.walk, self.arrival = walk, arrival
        self.speed = np.maximum(speed, slowest(settings))
        self.departure = arrival + np.array([one.length for one in walks])[walk] / self.speed
        self.first_step = (arrival // settings.step).astype(np.intp) + 1
        self.count = (self.departure // settings.step).astype(np.intp) + 1 - self.first_step
        self.first = self.count.cumsum() - self.count
        self.person = np.arange(len(walk)).repeat(self.count)
        self.step = runs(self.first_step, self.count)
        # Noise adds up from nothing at the step before a person arrives to the one after they leave.
        self._origin = self.first + 2 * np.arange(len(walk))
        kicks = random.normal(0, settings.noise, (len(self.person) + 2 * len(walk), 2))
        drift = kicks.view(complex).ravel().cumsum()
        self._strays = drift - drift[self._origin].repeat(self.count + 2)
        self.points = self.places(self.person, self.step.astype(float) * settings.step)

    def __len__(self) -> int:
        return len(self.walk)

    def places(self, people: Indices, times: Floats | float) -> Points:
        """Where some people are at times when they are present."""
        steps = np.clip(times / self.interval - self.first_step[people] + 1, 0, None)
        whole = np.minimum(steps.astype(np.intp), self.count[people])
        before, after = (self._strays[self._origin[people] + whole + n] for n in (0, 1))
        strays = before + (after - before) * (steps - whole)
        along = (times - self.arrival[people]) * self.speed[people]
        points, walk = np.empty(len(people), complex), self.walk[people]
        for number in np.unique(walk).tolist():
            on = walk == number
            points[on] = self.walks[number].at(along[on], strays[on])
        return points


def arrivals(walks: Sequence[Walk], settings: Simulation, random: np.random.Generator) -> Crowd:
    counts = random.poisson([walk.rate * settings.duration for walk in walks])
    walk = np.arange(len(walks)).repeat(counts)
    arrival = random.uniform(0, settings.duration, len(walk))
    speed = random.normal(settings.speed, settings.speed_spread, len(walk))
    return Crowd(walks, settings, walk, arrival, speed, random)


def typical(walks: Sequence[Walk], settings: Simulation, each: int) -> Crowd:
    """So many people on each walk, arriving evenly through the first step. They are no run's."""
    random = np.random.default_rng([0, 1, 1])
    walk = np.arange(len(walks)).repeat(each)
    arrival = np.tile((np.arange(each) + 0.5) / each * settings.step, len(walks))
    speed = random.normal(settings.speed, settings.speed_spread, len(walk))
    return Crowd(walks, settings, walk, arrival, speed, random)
