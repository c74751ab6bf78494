"""Keeps a simulated run ready for the scene, and shows its moments as the clock moves."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from viewfield.gui.canvas.widget import Canvas
from viewfield.gui.workspace.live_value import LiveValue
from viewfield.gui.workspace.playback import Playback
from viewfield.gui.workspace.stand_in import StandIn
from viewfield.model import replace
from viewfield.model.evaluation.evaluator import evaluate_unchecked
from viewfield.model.pan_tilt.paths import Walk, walks
from viewfield.model.pan_tilt.simulation import Moment, Run, simulate_run
from viewfield.model.progress import Progress, part_of

POLICY_NAMES = {
    "lookahead": "Look ahead",
    "paper": "The paper's",
    "fixed": "Fixed as drawn",
    "oracle": "Oracle",
}


class Simulated(NamedTuple):
    """The walks and their run, which is None if any walk is impossible."""

    walks: tuple[Walk, ...]
    run: Run | None


class Player(QObject):
    """Shows a simulated run as stand-ins, so the scene is never altered. At time 0 it shows none."""

    changed = Signal()

    def __init__(self, canvas: Canvas, playback: Playback) -> None:
        super().__init__(canvas)
        self._canvas, self._document, self._playback = canvas, canvas.document, playback
        self.policy, self.seed = "lookahead", 0
        self.moment: Moment | None = None
        self._result = self._document.result
        self.simulation = LiveValue(self, self._document, self._work)
        self.simulation.changed.connect(self._show_run)
        self._document.time_changed.connect(self._show_moment)

    @property
    def run(self) -> Run | None:
        return self.simulation.value and self.simulation.value.run

    @property
    def faults(self) -> list[str]:
        paths = self.simulation.value.walks if self.simulation.value else ()
        return list(dict.fromkeys(filter(None, [self.simulation.error, *(w.fault for w in paths)])))

    def choose(self, policy: str, seed: int) -> None:
        if (policy, seed) != (self.policy, self.seed):
            self.policy, self.seed = policy, seed
            self.simulation.restart()

    def _work(self) -> Callable[[Progress], Simulated] | None:
        scene, policy, seed = self._document.committed, self.policy, self.seed

        def work(progress: Progress) -> Simulated:
            paths = tuple(walks(scene, part_of(progress, 0, 10)))
            if any(walk.fault for walk in paths):
                return Simulated(paths, None)
            return Simulated(paths, simulate_run(scene, policy, seed, progress, paths=paths))

        return work if scene.has_flows else None

    def _show_run(self) -> None:
        outcome = self.simulation.value
        self._canvas.set_look(walks=outcome.walks if outcome else ())
        self._playback.set_min_duration(self.run.duration if self.run else 0)
        self._show_moment()

    def _show_moment(self) -> None:
        document, run, previous = self._document, self.run, self.moment
        ready = run and document.time and self.simulation.up_to_date and not document.before_gesture
        self.moment = run.at(document.time) if run and ready else None
        if moment := self.moment:
            scene_now = replace(document.committed, cameras=tuple(moment.cameras))
            self._result = evaluate_unchecked(scene_now, self._result, document.time)
            caption = f"{POLICY_NAMES[self.policy]}: {moment.detected:,} detected, {moment.missed:,} missed"
            document.show_instead(StandIn(self._result, caption, crowd=moment))
        elif previous and document.stand_in and document.stand_in.crowd:
            document.show_instead(None)
        self.changed.emit()
