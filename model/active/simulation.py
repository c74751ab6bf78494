"""Cameras that follow a policy, against people who arrive at random."""

from dataclasses import dataclass
from functools import cached_property
from typing import get_args

import numpy as np

from viewfield.model.active import policies
from viewfield.model.active.custom import Policy, custom_schedule
from viewfield.model.active.forecast import Forecast
from viewfield.model.active.people import arrivals
from viewfield.model.active.policies import Solver
from viewfield.model.active.stage import Stage
from viewfield.model.errors import SceneError
from viewfield.model.geometry import Flags, Floats, Indices, Points, ratio
from viewfield.model.progress import Progress, no_progress, part_of
from viewfield.model.scene import Camera, Scene

POLICIES = ("fixed", "paper", "lookahead", "oracle")


@dataclass(frozen=True, eq=False)
class Moment:
    """`found` is beside `points`, the people present. `expected` is beside `cells`, their centres.

    `detected` counts people so far, and `missed` those who have left undetected.
    """

    cameras: tuple[Camera, ...]
    points: Points
    found: Flags
    cells: Points
    expected: Floats
    cell: float
    detected: int
    missed: int


class Plan:
    """All of a simulation that is the same for every seed. The oracle has no `schedule`."""

    def __init__(
        self,
        scene: Scene,
        policy: str | Policy,
        progress: Progress = no_progress,
        solver: Solver = "fast",
    ) -> None:
        if not callable(policy):
            _check_choice(policy, POLICIES)
        _check_choice(solver, get_args(Solver))
        self.solver = solver
        self.stage = Stage(
            scene, lambda camera: camera.motorised and policy != "fixed", part_of(progress, 0, 10)
        )
        self.forecast = Forecast(self.stage, policy == "lookahead", part_of(progress, 1, 10))

        def scheduling(share: float) -> None:
            progress(0.2 + 0.8 * share)

        self.schedule: Indices | None = None
        if callable(policy):
            self.schedule = custom_schedule(self.forecast, policy, scheduling)
            self._fix_idle_cameras(self.schedule, lambda _: progress(1))
        elif policy == "paper":
            self.schedule = policies.paper(self.forecast, solver, scheduling)
        elif policy == "lookahead":
            self.schedule = policies.lookahead(self.forecast, solver, scheduling)
        elif policy == "fixed":
            self.schedule = self.stage.still()

    def _fix_idle_cameras(self, schedule: Indices, progress: Progress) -> None:
        """Leave each camera that never turns exactly as drawn, not moved clear of its wall."""
        heads = self.stage.heads
        turning = {heads[number].camera.id for number in schedule.any(axis=0).nonzero()[0]}
        if len(turning) < sum(head.swings for head in heads):
            self.stage = Stage(self.stage.scene, lambda camera: camera.id in turning, progress)
            self.forecast = Forecast(self.stage, False, progress)


def _check_choice(choice: object, known: tuple[str, ...]) -> None:
    if choice not in known:
        raise SceneError(f'"{choice}" is not one of {", ".join(known)}')


class Run:
    """One seed's people, and what became of them. `escaped` flags those never detected."""

    def __init__(self, plan: Plan, seed: int, progress: Progress = no_progress) -> None:
        if seed < 0:
            raise SceneError("seed: expected a whole number of at least 0")
        self.stage, self.forecast = stage, _ = plan.stage, plan.forecast
        random = np.random.default_rng(seed)
        self.crowd = crowd = arrivals(stage.walks, stage.settings, random)
        dice = random.random(len(crowd.points))
        if plan.schedule is None:
            self.schedule = policies.oracle(stage, crowd, dice, plan.solver, progress)
        else:
            self.schedule = plan.schedule
        hits = dice >= stage.misses(crowd, self.schedule, lambda _: progress(1))
        self._found_at = np.full(len(crowd), np.inf)
        np.minimum.at(self._found_at, crowd.person[hits], crowd.step[hits] * stage.settings.step)
        self.escaped = np.isinf(self._found_at)
        self.people = len(crowd)
        self.missed = ratio(self.escaped.sum(), self.people)
        self.duration = float(crowd.departure.max(initial=stage.settings.duration))

    @cached_property
    def expected(self) -> Floats:
        """The undetected people expected after each step, in each cell."""
        rows = map(self.forecast.by_cell, self.forecast.follow(self.schedule))
        return np.array([row.astype(np.float32) for row in rows])

    def at(self, time: float) -> Moment:
        crowd, settings = self.crowd, self.stage.settings
        time = min(max(time, 0.0), self.duration)
        step = min(int(time / settings.step), self.stage.steps - 2)
        share = time / settings.step - step
        gone, found = crowd.departure <= time, self._found_at <= time + 1e-9
        present = ((crowd.arrival <= time) & ~gone).nonzero()[0]
        return Moment(
            self._cameras(step, share * share * (3 - 2 * share)),
            crowd.places(present, time),
            found[present],
            self.forecast.cells,
            self.expected[step] * (1 - share) + self.expected[step + 1] * share,
            settings.cell,
            int(found.sum()),
            int((gone & self.escaped).sum()),
        )

    def _cameras(self, step: int, share: float) -> tuple[Camera, ...]:
        swung = {}
        for head, poses in zip(self.stage.heads, self.schedule[step : step + 2].T, strict=True):
            if head.swings:
                before, after = map(head.aim_of, poses.tolist())
                swung[head.camera.id] = head.swung(before, after, share)
        return tuple(swung.get(camera.id, camera) for camera in self.stage.scene.cameras)


def simulate_run(
    scene: Scene,
    policy: str,
    seed: int = 0,
    progress: Progress = no_progress,
    solver: Solver = "fast",
) -> Run:
    """The seed alone settles arrivals, speeds, noise and dice, so policies meet the same people."""
    plan = Plan(scene, policy, part_of(progress, 0, 2), solver)
    run = Run(plan, seed, part_of(progress, 1, 2))
    # Worked out here, so that the first frame does not wait for it.
    _ = run.expected
    return run


simulate = simulate_run
