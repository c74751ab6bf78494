"""Cameras that follow a policy, against people who arrive at random."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import get_args

import numpy as np

from viewfield.model.errors import SceneError
from viewfield.model.geometry import Flags, Floats, Indices, Points, ratio
from viewfield.model.pan_tilt import policies
from viewfield.model.pan_tilt.custom import Policy, custom_schedule
from viewfield.model.pan_tilt.forecast import Forecast
from viewfield.model.pan_tilt.paths import Walk
from viewfield.model.pan_tilt.people import draw_arrivals
from viewfield.model.pan_tilt.policies import Solver
from viewfield.model.pan_tilt.setup import Setup
from viewfield.model.progress import Progress, no_progress, part_of
from viewfield.model.scene import Camera, Scene
from viewfield.model.scene.storeys import FlatBuilding

POLICIES = ("fixed", "paper", "lookahead", "oracle")
# Seconds. A detection counts at the very time of its step, in spite of rounding.
_TIME_TOLERANCE = 1e-9


@dataclass(frozen=True, eq=False)
class Moment:
    """A run at one instant, for drawing.

    `points` are the people present, and `found` flags those of them who have been detected. `cells`
    are the centres of squares `cell` metres wide, with `expected` undetected people in each.
    `detected` counts people so far, and `missed` those who have left undetected. In a building the
    places are those of `flat`, until `on` picks a storey.
    """

    cameras: tuple[Camera, ...]
    points: Points
    found: Flags
    cells: Points
    expected: Floats
    cell: float
    detected: int
    missed: int
    flat: FlatBuilding | None = None

    def on(self, storey: str) -> "Moment":
        """The people and the cells of one storey, in the scene's own coordinates."""
        if self.flat is None:
            return self
        people, cells = self.flat.are_on(storey, self.points), self.flat.are_on(storey, self.cells)
        return replace(
            self,
            points=self.flat.points_back(self.points[people]),
            found=self.found[people],
            cells=self.flat.points_back(self.cells[cells]),
            expected=self.expected[cells],
            flat=None,
        )


class Plan:
    """The part of a simulation that is the same for every seed. The oracle's `schedule` is None.

    An `informed` forecast is given the scene's noise and spread of speeds. By default only that of
    `lookahead` is, so set it to compare policies on equal knowledge.
    """

    def __init__(
        self,
        scene: Scene,
        policy: str | Policy,
        progress: Progress = no_progress,
        solver: Solver = "fast",
        paths: Sequence[Walk] = (),
        informed: bool | None = None,
    ) -> None:
        if not callable(policy):
            _check_choice(policy, POLICIES)
        _check_choice(solver, get_args(Solver))
        self.solver = solver
        self.setup = Setup(
            scene,
            lambda camera: camera.motorised and policy != "fixed",
            part_of(progress, 0, 10),
            paths,
        )
        varied = policy == "lookahead" if informed is None else informed
        self.forecast = Forecast(self.setup, varied, part_of(progress, 1, 10))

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
            self.schedule = self.setup.still_schedule()

    def _fix_idle_cameras(self, schedule: Indices, progress: Progress) -> None:
        """Leave each camera that never turns exactly as drawn, not moved clear of its wall."""
        heads = self.setup.heads
        turning = {heads[number].camera.id for number in np.flatnonzero(schedule.any(axis=0))}
        if len(turning) < sum(head.can_turn for head in heads):
            self.setup = Setup(
                self.setup.scene, lambda camera: camera.id in turning, progress, self.setup.walks
            )
            self.forecast = Forecast(self.setup, varied=False, progress=progress)


def _check_choice(choice: object, known: tuple[str, ...]) -> None:
    if choice not in known:
        raise SceneError(f'"{choice}" is not one of {", ".join(known)}')


class Run:
    """One seed's people, and what became of them. `escaped` flags those never detected."""

    def __init__(self, plan: Plan, seed: int, progress: Progress = no_progress) -> None:
        if seed < 0:
            raise SceneError("seed: expected a whole number of at least 0")
        self.setup = setup = plan.setup
        self.forecast = plan.forecast
        random = np.random.default_rng(seed)
        self.crowd = crowd = draw_arrivals(setup.walks, setup.settings, random)
        draws = random.random(len(crowd.points))
        if plan.schedule is None:
            self.schedule = policies.oracle(setup, crowd, draws, plan.solver, progress)
        else:
            self.schedule = plan.schedule
        hits = draws >= setup.miss_chances(crowd, self.schedule, lambda _: progress(1))
        self._detected_at = np.full(len(crowd), np.inf)
        np.minimum.at(self._detected_at, crowd.person[hits], crowd.step[hits] * setup.settings.step)
        self.escaped = np.isinf(self._detected_at)
        self.people = len(crowd)
        self.missed = ratio(self.escaped.sum(), self.people)
        self.duration = float(crowd.departure.max(initial=setup.settings.duration))

    @cached_property
    def expected(self) -> Floats:
        """The undetected people expected after each step, with shape (steps, cells)."""
        rows = map(self.forecast.by_cell, self.forecast.follow(self.schedule))
        return np.array([row.astype(np.float32) for row in rows])

    def at(self, time: float) -> Moment:
        """The state at a time in seconds, interpolated between steps."""
        crowd, settings = self.crowd, self.setup.settings
        time = min(max(time, 0.0), self.duration)
        step = min(int(time / settings.step), self.setup.steps - 2)
        share = time / settings.step - step
        gone, found = crowd.departure <= time, self._detected_at <= time + _TIME_TOLERANCE
        present = ((crowd.arrival <= time) & ~gone).nonzero()[0]
        # Smoothstep, so that the cameras start and stop gently.
        eased = share * share * (3 - 2 * share)
        return Moment(
            self._cameras(step, eased),
            crowd.positions(present, time),
            found[present],
            self.forecast.cells,
            self.expected[step] * (1 - share) + self.expected[step + 1] * share,
            settings.cell,
            int(found.sum()),
            int((gone & self.escaped).sum()),
            self.setup.flat if self.setup.scene.has_storeys else None,
        )

    def _cameras(self, step: int, share: float) -> tuple[Camera, ...]:
        turned = {}
        for head, poses in zip(self.setup.heads, self.schedule[step : step + 2].T, strict=True):
            if head.can_turn:
                before, after = map(head.aim_of, poses.tolist())
                turned[head.camera.id] = head.between(before, after, share)
        return self.setup.cameras_with(turned)


def simulate_run(
    scene: Scene,
    policy: str,
    seed: int = 0,
    progress: Progress = no_progress,
    solver: Solver = "fast",
    paths: Sequence[Walk] = (),
) -> Run:
    """Simulate one run of a valid scene, ready to be played.

    The seed alone settles arrivals, speeds, noise and detections, so policies meet the same people.
    `paths` are the scene's walks, if they have been found already.
    """
    plan = Plan(scene, policy, part_of(progress, 0, 2), solver, paths)
    run = Run(plan, seed, part_of(progress, 1, 2))
    # Worked out here, so that the first frame does not wait for it.
    _ = run.expected
    return run
