"""The state that every aiming method shares: the cameras, the best layout so far, and progress."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from msgspec.structs import replace

from viewfield.model.coverage.jobs import has_jobs
from viewfield.model.evaluation.evaluator import evaluate_unchecked
from viewfield.model.evaluation.result import Result
from viewfield.model.planning.aim.goal_layout import GoalLayout
from viewfield.model.planning.aim.goals import Goals
from viewfield.model.planning.aim.layout import TIE, Layout
from viewfield.model.planning.aim.objective import SampledObjective
from viewfield.model.planning.aim.options import Objective, OwnObjective, objective_value
from viewfield.model.planning.aim.pose_table import PoseTable
from viewfield.model.planning.aim.poses import NO_POSES, Poses
from viewfield.model.planning.verdicts import Verdicts
from viewfield.model.planning.watch import StoppedError, Watch
from viewfield.model.scene import Camera, Scene


class _Candidate(NamedTuple):
    """A layout that the evaluator has yet to confirm."""

    free: Sequence[PoseTable]
    poses: list[int]
    value: float


class Search:
    """The state of one run of an aiming method. `free` lists the cameras that it may turn.

    Methods work on a sampled objective, and `offer` their layouts as candidates. `confirm` checks
    the best with the exact evaluator. `result` is the best so confirmed, and `figure` its
    objective. Given the start's verdicts as `protected`, requirements come before the objective,
    and so do problems if it is `on_site`. Those are judged in the scene that `building` makes of the
    storeys laid side by side. `verdicts` are those of `result`, and `tried` of the last layout.
    """

    def __init__(
        self,
        start: Result,
        free: list[Camera],
        objective: Objective | OwnObjective,
        watch: Watch,
        protected: Verdicts | None = None,
        building: Callable[[Scene], Scene] | None = None,
    ) -> None:
        self.protected = self.verdicts = self.tried = protected
        self.on_site, self._building = bool(protected) and has_jobs(start.scene), building
        self.start = self.result = start
        self.free, self.objective, self.watch = free, objective, watch
        self.figure = self._best_reported = objective_value(start, objective) or 0.0
        self.passes, self.held_back = 0, tuple[str, ...]()
        self._candidate: _Candidate | None = None
        # Where the present stage begins in the whole of the progress, and its width.
        self._span, self._shown = (0.0, 1.0), 0.0

    @contextmanager
    def stage(self, first: float, last: float) -> Iterator[None]:
        """Within this context, progress fills only the given part of the present stage."""
        begin, width = outer = self._span
        self._span = begin + first * width, (last - first) * width
        yield
        self._span = outer

    def tick(self, share: float) -> None:
        """Report the share of the stage that is done. Raise StoppedError if the user has stopped."""
        begin, width = self._span
        self._shown = max(self._shown, begin + share * width)
        self.check()

    def check(self) -> None:
        """`tick`, for work that cannot tell how far it has come."""
        self.watch.progress(self._shown)
        if self.watch.stopped():
            raise StoppedError

    def layout(
        self,
        sampled: SampledObjective,
        poses: Callable[[Camera], Poses],
        goals: Goals | None = None,
    ) -> Layout:
        """The cameras as they started, with the poses that the free ones may take."""
        count = len(self.free)
        with self.stage(0, 0.5 if goals else 1):
            tables = self._pose_tables(sampled, poses)
        if goals is None:
            return Layout(sampled.weights, tables[:count], tables[count:])
        with self.stage(0.5, 1):
            goal_tables = self._pose_tables(goals, poses)
        return GoalLayout(sampled.weights, tables[:count], tables[count:], goals, goal_tables)

    def _pose_tables(
        self, sampled: SampledObjective, poses: Callable[[Camera], Poses]
    ) -> list[PoseTable]:
        """A table for each enabled camera, the free ones first."""
        ids = {camera.id for camera in self.free}
        fixed = [c for c in self.start.scene.cameras if c.enabled and c.id not in ids]
        cameras, tables = [*self.free, *fixed], list[PoseTable]()
        for camera in cameras:
            self.tick(len(tables) / len(cameras))
            offered = poses(camera) if camera.id in ids else NO_POSES
            tables.append(
                PoseTable(camera, offered, sampled, lambda: self.tick(len(tables) / len(cameras)))
            )
        return tables

    def offer(self, free: Sequence[PoseTable], poses: Sequence[int], value: float) -> None:
        """Make a layout the candidate if it is the best since the last `confirm`."""
        if not self._candidate or value > self._candidate.value + TIE:
            self.propose(free, poses, value)

    def propose(self, free: Sequence[PoseTable], poses: Sequence[int], value: float) -> None:
        """Make a layout the candidate, whatever its value."""
        self._candidate = _Candidate(free, list(poses), value)

    def report_best(self) -> None:
        """Report the best objective so far, for the convergence plot."""
        # A candidate's value says nothing of the objective while it misses a requirement.
        offered = self._candidate.value if self._candidate else 0
        earlier = 0 if self.protected else self._best_reported
        self._best_reported = max(earlier, self.figure, offered)
        self.watch.improved(self._best_reported)

    @property
    def candidate_poses(self) -> list[int]:
        return self._candidate.poses if self._candidate else []

    def candidate_cameras(self) -> list[Camera]:
        """The free cameras as the candidate aims them, or none if there is no candidate."""
        candidate = self._candidate
        return list(map(PoseTable.posed, candidate.free, candidate.poses)) if candidate else []

    def confirm(self, even_if_worse: bool = False) -> None:
        """Evaluate the candidate exactly, and keep it if it is better than `result`."""
        if cameras := self.candidate_cameras():
            self.try_cameras(cameras, even_if_worse)
        self._candidate = None

    def try_cameras(
        self, cameras: list[Camera], even_if_worse: bool = False, even_if_equal: bool = False
    ) -> bool:
        """Put these cameras into `result` if that is better.

        Return False if it breaks a requirement or makes a problem.
        """
        posed = {camera.id: camera for camera in cameras}
        scene = self.result.scene
        scene = replace(scene, cameras=tuple(posed.get(c.id, c) for c in scene.cameras))

        def progress(_share: float) -> None:
            # Only the search for problems is slow enough to be worth abandoning.
            self.check() if self.on_site else self.watch.progress(self._shown)

        result = evaluate_unchecked(scene, self.result, progress=progress)
        figure = objective_value(result, self.objective) or 0.0
        better, verdicts = figure > self.figure + (-TIE if even_if_equal else TIE), None
        if self.protected and self.verdicts:
            whole = result
            if self._building:
                earlier = self.verdicts.results[0]
                whole = evaluate_unchecked(
                    self._building(scene), earlier, earlier.site.time, progress
                )
            self.tried = verdicts = Verdicts(whole, self.verdicts, progress)
            if self.protected.met_beyond(verdicts):
                return False
            if verdicts.faults(progress).keys() - self.protected.faults(progress).keys():
                return False
            ours, theirs = ((v.met_counts, -len(v.faults())) for v in (verdicts, self.verdicts))
            better = better if ours == theirs else ours > theirs
        if better or even_if_worse:
            self.result, self.figure, self.verdicts = result, figure, verdicts
        return True
