"""Keeps a simulated run ready for the scene, and shows its moments as the clock moves."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from viewfield.gui.canvas.widget import Canvas
from viewfield.gui.workspace.follower import Follower
from viewfield.gui.workspace.playback import Playback
from viewfield.gui.workspace.stand_in import StandIn
from viewfield.model import replace
from viewfield.model.active.paths import Walk, walks
from viewfield.model.active.simulation import Moment, Run, simulate
from viewfield.model.coverage.evaluator import result_of
from viewfield.model.progress import Progress, part_of

POLICY_NAMES = {
    "lookahead": "Look ahead",
    "paper": "The paper's",
    "fixed": "Fixed as drawn",
    "oracle": "Oracle",
}


class Simulated(NamedTuple):
    """There is no run while a walk has a fault."""

    walks: tuple[Walk, ...]
    run: Run | None


class Player(QObject):
    """It only ever shows a stand-in, so the scene is never altered. At time 0 it shows none."""

    changed = Signal()

    def __init__(self, canvas: Canvas, playback: Playback) -> None:
        super().__init__(canvas)
        self._canvas, self._document, self._playback = canvas, canvas.document, playback
        self.policy, self.seed = "lookahead", 0
        self.moment: Moment | None = None
        self._shown = self._document.result
        self.follower = Follower(self, self._document, self._work)
        self.follower.changed.connect(self._take_outcome)
        self._document.time_changed.connect(self._show_moment)

    @property
    def run(self) -> Run | None:
        return self.follower.outcome and self.follower.outcome.run

    @property
    def faults(self) -> list[str]:
        found = self.follower.outcome.walks if self.follower.outcome else ()
        return list(dict.fromkeys(filter(None, [self.follower.fault, *(w.fault for w in found)])))

    def choose(self, policy: str, seed: int) -> None:
        if (policy, seed) != (self.policy, self.seed):
            self.policy, self.seed = policy, seed
            self.follower.renew()

    def _work(self) -> Callable[[Progress], Simulated] | None:
        scene, policy, seed = self._document.committed, self.policy, self.seed

        def work(progress: Progress) -> Simulated:
            found = tuple(walks(scene, part_of(progress, 0, 10)))
            faulty = any(walk.fault for walk in found)
            return Simulated(found, None if faulty else simulate(scene, policy, seed, progress))

        return work if scene.has_flows else None

    def _take_outcome(self) -> None:
        outcome = self.follower.outcome
        self._canvas.set_look(walks=outcome.walks if outcome else ())
        self._playback.set_min_duration(self.run.duration if self.run else 0)
        self._show_moment()

    def _show_moment(self) -> None:
        document, run, had = self._document, self.run, self.moment
        ready = run and document.time and self.follower.fresh and not document.before_gesture
        self.moment = run.at(document.time) if run and ready else None
        if moment := self.moment:
            swung = replace(document.committed, cameras=tuple(moment.cameras))
            self._shown = result_of(swung, self._shown, document.time)
            caption = f"{POLICY_NAMES[self.policy]}: {moment.detected:,} detected, {moment.missed:,} missed"
            document.show_instead(StandIn(self._shown, caption, crowd=moment))
        elif had and document.stand_in and document.stand_in.crowd:
            document.show_instead(None)
        self.changed.emit()
