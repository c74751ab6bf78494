"""What aiming and placing share: Run and Stop, a convergence plot, and Apply or Discard."""

import threading
from collections.abc import Callable
from typing import Any, NamedTuple

from PySide6.QtCore import QTimer
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QProgressBar, QVBoxLayout, QWidget

from viewfield.gui.editor import Editor
from viewfield.gui.inspector.options import OptionsForm
from viewfield.gui.panels.tables import TableView
from viewfield.gui.plots import Plot
from viewfield.gui.widgets import flag_fault, plain_label, push_button, sentence
from viewfield.gui.workspace.jobs import Job
from viewfield.gui.workspace.stand_in import Marks, StandIn
from viewfield.model import Result, Scene
from viewfield.model.charts import Chart, Series
from viewfield.model.coverage.comparison import side_by_side
from viewfield.model.coverage.evaluator import result_of
from viewfield.model.planning.watch import Watch
from viewfield.model.progress import Progress
from viewfield.model.tables import Table

_VIEWS = ("Gains and losses", "Proposal", "Present layout")


class Proposal(NamedTuple):
    scene: Scene
    result: Result
    words: str
    marks: Marks | None = None


class ProposalTab(QWidget):
    """A proposal is for the scene that it was made from, so any edit withdraws it."""

    label = advice = ""

    def __init__(self, editor: Editor, form: OptionsForm) -> None:
        super().__init__()
        self.editor, self.document, self.form = editor, editor.document, form
        self.proposal: Proposal | None = None
        self._base = self.document.committed
        self._stand_in: StandIn | None = None
        self._job, self._stop = Job(self), threading.Event()
        self._scores: list[float] = []
        self._score_axis = ("", False)
        self.words, self.table = plain_label(wrap=True), TableView("Before and after")
        self.plot = Plot(editor.canvas, "Convergence")
        self._bar, self._view = QProgressBar(textVisible=False), QComboBox()
        self._bar.setAccessibleName("Progress")
        self._view.setAccessibleName("Show on the plan")
        self._view.addItems(_VIEWS)
        self.starters = [push_button("Run", self.run, "primary")]
        self._running = [push_button("Stop", lambda: self._stop.set()), self._bar]
        apply = push_button("Apply", self._apply, "primary")
        self._deciding = [apply, push_button("Discard", self.discard), self._view]
        self._ticker = QTimer(self, interval=250)
        self._lay_out()
        self._connect()
        self.discard()

    def run(self) -> None:
        raise NotImplementedError

    def offer(self, text: str, run: Callable[[], object]) -> None:
        """Another way to start."""
        self.starters.append(push_button(text, run))
        self._buttons.insertWidget(len(self.starters) - 1, self.starters[-1])

    def _lay_out(self) -> None:
        self._buttons, figures, right = QHBoxLayout(), QHBoxLayout(), QVBoxLayout()
        for widget in (*self.starters, *self._running, *self._deciding):
            self._buttons.addWidget(widget, int(widget is self._bar))
        self._buttons.addStretch()
        figures.addWidget(self.table, 5)
        figures.addWidget(self.plot, 2)
        self.table.setMinimumWidth(460)
        right.setContentsMargins(8, 0, 8, 0)
        right.setSpacing(4)
        right.addLayout(self._buttons)
        right.addWidget(self.words)
        right.addLayout(figures, 1)
        self.form.beside(right, self)

    def _connect(self) -> None:
        self._job.running_changed.connect(self._show_state)
        self._job.progressed.connect(lambda share: self._bar.setValue(round(share * 100)))
        self._job.failed.connect(lambda fault: self.say(sentence(fault), fault=True))
        self._ticker.timeout.connect(self._draw)
        self._view.activated.connect(self._show_on_plan)
        self.document.settled.connect(self._follow_scene)
        self.document.stand_in_changed.connect(self._follow_plan)

    def start(
        self, work: Callable[[Watch], Any], done: Callable[[Any], None], axis: tuple[str, bool]
    ) -> None:
        """`axis` names what converges, and says whether it is a share."""
        self.discard()
        self._stop, self._score_axis = threading.Event(), axis
        stopped, improved = self._stop.is_set, self._scores.append

        def watched(progress: Progress) -> Any:
            return work(Watch(progress, stopped, improved))

        self._bar.setValue(0)
        self.say("Searching. Stop keeps the best layout so far.")
        self._job.start(watched, done)

    def propose(self, proposal: Proposal, table: Table | None = None) -> None:
        if proposal.scene == self._base and not (table or proposal.marks):
            self.say(proposal.words)
            return
        self.proposal = proposal
        figures = {"Now": self.document.result, "Proposed": self._at_playhead(proposal)}
        self.table.show_table(table or side_by_side(figures))
        self.say(proposal.words)
        self._view.setCurrentIndex(0)
        self._show_on_plan()
        self._show_state()
        self.plot.setVisible(table is None and len(self._scores) > 2)

    def say(self, words: str, fault: bool = False) -> None:
        self.words.setText(words)
        flag_fault(self.words, fault)

    def discard(self) -> None:
        self._job.cancel()
        self.proposal, self._scores, self._base = None, [], self.document.committed
        self._show_on_plan()
        self._show_state()
        self.say(self.advice)

    def _apply(self) -> None:
        if proposal := self.proposal:
            self.document.adopt(self.label, proposal.scene, proposal.result)
            self.discard()
            self.say(f"Applied. {proposal.words}")

    def _follow_scene(self) -> None:
        if self.document.committed is not self._base:
            lost = self.proposal or self._job.running
            self.discard()
            if lost:
                self.say("The scene has changed, so that run no longer fits it. Run again.")
        if self.isVisible():
            self.form.show_value(self.form.value)

    def _show_on_plan(self) -> None:
        ours, view = self._stand_in, self._view.currentIndex()
        self._stand_in = None
        if self.proposal and self.isVisible() and view < 2:
            result, marks = self._at_playhead(self.proposal), self.proposal.marks
            against = self.document.result
            self._stand_in = StandIn(result, "Proposal", against, view == 0, marks)
        if self._stand_in or self.document.stand_in is ours:
            self.document.show_instead(self._stand_in)

    def _at_playhead(self, proposal: Proposal) -> Result:
        """The clock may have moved since the run, and both sides must be of one instant."""
        return result_of(proposal.scene, proposal.result, self.document.time)

    def _follow_plan(self) -> None:
        if self._stand_in and self.document.stand_in is not self._stand_in:
            self._view.setCurrentIndex(2)

    def _show_state(self) -> None:
        running, deciding = self._job.running, self.proposal is not None
        for widgets, shown in (
            (self.starters, not running and not deciding),
            (self._running, running),
            (self._deciding, deciding),
        ):
            for widget in widgets:
                widget.setVisible(shown)
        self.table.setVisible(deciding)
        self.plot.setVisible(running or deciding)
        self._ticker.start() if running else self._ticker.stop()
        self._draw()

    def _draw(self) -> None:
        scores, (title, shares) = list(self._scores), self._score_axis
        line = Series("", range(len(scores)), scores, marked=len(scores) < 20)
        limits = None if shares else (0, max([3, *scores]))
        self.plot.show_chart(Chart("Convergence", "Step", title, [line], shares, limits))

    def showEvent(self, event: QShowEvent) -> None:
        self.form.show_value(self.form.value)
        self._show_on_plan()

    def hideEvent(self, event: QHideEvent) -> None:
        self._show_on_plan()
