"""People on their walks (the Active paper's §3.1, §3.2 and Eq. 1)."""

from collections.abc import Sequence

import numpy as np

from viewfield.model.geometry import Floats, Indices, Points, joined_ranges
from viewfield.model.pan_tilt.paths import Walk
from viewfield.model.scene import Simulation

# Speeds are cut off so many standard deviations below the mean, or at this share of it.
_MAX_DEVIATIONS, _MIN_SPEED_SHARE = 4, 0.25
# No run's seed gives this stream, so a forecast never knows the people of a run.
_FORECAST_SEED = (0, 1, 1)


def slowest_speed(settings: Simulation) -> float:
    """The lowest walking speed in m/s. Gaussian speeds are cut off here, so that everyone leaves."""
    return max(
        settings.speed - _MAX_DEVIATIONS * settings.speed_spread, settings.speed * _MIN_SPEED_SHARE
    )


class Crowd:
    """People on their walks, with a sample of each person at every step at which they are present.

    By person: `walk` is the index of their walk, `arrival` and `departure` are in seconds, `speed`
    is in m/s, and their `count` samples start at index `first`. By sample: the `person`, the `step`
    and the position in `points`.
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
        self.speed = np.maximum(speed, slowest_speed(settings))
        self.departure = arrival + np.array([path.length for path in walks])[walk] / self.speed
        self.first_step = (arrival // settings.step).astype(np.intp) + 1
        self.count = (self.departure // settings.step).astype(np.intp) + 1 - self.first_step
        self.first = self.count.cumsum() - self.count
        self.person = np.arange(len(walk)).repeat(self.count)
        self.step = joined_ranges(self.first_step, self.count)
        # Noise adds up from nothing at the step before a person arrives to the one after they leave.
        self._first_offset = self.first + 2 * np.arange(len(walk))
        noise = random.normal(0, settings.noise, (len(self.person) + 2 * len(walk), 2))
        drift = noise.view(complex).ravel().cumsum()
        self._offsets = drift - drift[self._first_offset].repeat(self.count + 2)
        self.points = self.positions(self.person, self.step.astype(float) * settings.step)

    def __len__(self) -> int:
        return len(self.walk)

    def positions(self, people: Indices, times: Floats | float) -> Points:
        """The positions of the people with these indices, at times when they are present."""
        steps = np.clip(times / self.interval - self.first_step[people] + 1, 0, None)
        whole_steps = np.minimum(steps.astype(np.intp), self.count[people])
        before, after = (
            self._offsets[self._first_offset[people] + whole_steps + n] for n in (0, 1)
        )
        offsets = before + (after - before) * (steps - whole_steps)
        along = (times - self.arrival[people]) * self.speed[people]
        points, walk = np.empty(len(people), complex), self.walk[people]
        for number in np.unique(walk).tolist():
            on_walk = walk == number
            points[on_walk] = self.walks[number].at(along[on_walk], offsets[on_walk])
        return points


def draw_arrivals(
    walks: Sequence[Walk], settings: Simulation, random: np.random.Generator
) -> Crowd:
    """Draw the people of one run, who arrive on each walk as a Poisson process."""
    counts = random.poisson([walk.rate * settings.duration for walk in walks])
    walk = np.arange(len(walks)).repeat(counts)
    arrival = random.uniform(0, settings.duration, len(walk))
    speed = random.normal(settings.speed, settings.speed_spread, len(walk))
    return Crowd(walks, settings, walk, arrival, speed, random)


def typical_people(walks: Sequence[Walk], settings: Simulation, per_walk: int) -> Crowd:
    """The people whom a forecast follows: `per_walk` on each walk, spread over the first step."""
    random = np.random.default_rng(_FORECAST_SEED)
    walk = np.arange(len(walks)).repeat(per_walk)
    arrival = np.tile((np.arange(per_walk) + 0.5) / per_walk * settings.step, len(walks))
    speed = random.normal(settings.speed, settings.speed_spread, len(walk))
    return Crowd(walks, settings, walk, arrival, speed, random)
