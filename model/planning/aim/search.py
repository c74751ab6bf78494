"""What every method shares: the cameras to aim, the best layout so far, progress and Stop."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from msgspec.structs import replace

from viewfield.model.coverage.evaluator import result_of
from viewfield.model.coverage.result import Result
from viewfield.model.planning.aim.choices import Choices
from viewfield.model.planning.aim.ground import Ground
from viewfield.model.planning.aim.layout import TIE, Layout
from viewfield.model.planning.aim.options import Objective, figure_of
from viewfield.model.planning.aim.poses import NO_POSES, Poses
from viewfield.model.planning.watch import Watch
from viewfield.model.scene import Camera


class Stopped(Exception):
    """Unwinds a method when the watcher asks it to stop."""


class _Lead(NamedTuple):
    """A layout that the evaluator has yet to confirm."""

    free: Sequence[Choices]
    poses: list[int]
    value: float


class Search:
    """`result` is the best layout that the evaluator has confirmed, and `figure` its objective."""

    def __init__(self, start: Result, free: list[Camera], goal: Objective, watch: Watch) -> None:
        self.start = self.result = start
        self.free, self.objective, self.watch = free, goal, watch
        self.figure = self._shown = figure_of(start, goal) or 0.0
        self.passes = 0
        self._lead: _Lead | None = None
        self._span = 0.0, 1.0

    @contextmanager
    def stage(self, first: float, last: float) -> Iterator[None]:
        """Within it, progress fills only this part of the present stage."""
        begin, width = outer = self._span
        self._span = begin + first * width, (last - first) * width
        yield
        self._span = outer

    def tick(self, share: float) -> None:
        self.watch.progress(self._span[0] + share * self._span[1])
        if self.watch.stopped():
            raise Stopped

    def layout(self, ground: Ground, poses: Callable[[Camera], Poses]) -> Layout:
        """The cameras as they started, with the poses that the free ones may take."""
        ids = {camera.id for camera in self.free}
        fixed = [s.camera for id_, s in self.start.sightings.items() if id_ not in ids]
        cameras, made = [*self.free, *fixed], list[Choices]()
        for camera in cameras:
            self.tick(len(made) / len(cameras))
            offered = poses(camera) if camera.id in ids else NO_POSES
            made.append(
                Choices(camera, offered, ground, lambda: self.tick(len(made) / len(cameras)))
            )
        return Layout(ground.worth, made[: len(ids)], made[len(ids) :])

    def offer(self, free: Sequence[Choices], poses: Sequence[int], value: float) -> None:
        """Remember a layout if it is the best since the last `confirm`."""
        if not self._lead or value > self._lead.value + TIE:
            self.propose(free, poses, value)

    def propose(self, free: Sequence[Choices], poses: Sequence[int], value: float) -> None:
        self._lead = _Lead(free, list(poses), value)

    def plot(self) -> None:
        self._shown = max(self._shown, self.figure, self._lead.value if self._lead else 0)
        self.watch.improved(self._shown)

    def lead(self) -> list[Camera]:
        """The free cameras of the remembered layout."""
        lead = self._lead
        return list(map(Choices.posed, lead.free, lead.poses)) if lead else []

    def confirm(self, even_if_worse: bool = False) -> None:
        """Evaluate the remembered layout, and keep it if it is better."""
        posed = {camera.id: camera for camera in self.lead()}
        self._lead = None
        if not posed:
            return
        scene, at = self.start.scene, self._span[0] + self._span[1]
        scene = replace(scene, cameras=tuple(posed.get(c.id, c) for c in scene.cameras))
        result = result_of(scene, self.result, progress=lambda _: self.watch.progress(at))
        figure = figure_of(result, self.objective) or 0.0
        if even_if_worse or figure > self.figure + TIE:
            self.result, self.figure = result, figure
