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
from viewfield.gui.workspace.stand_in import Marks, StandIn
from viewfield.gui.workspace.tasks import Task
from viewfield.model import Result, Scene
from viewfield.model.charts import Chart, Series
from viewfield.model.evaluation.evaluator import evaluate_unchecked
from viewfield.model.planning.watch import Watch
from viewfield.model.progress import Progress
from viewfield.model.summaries.comparison import side_by_side
from viewfield.model.tables import Table

_VIEWS = ("Gains and losses", "Proposal", "Present layout")
_GAINS_VIEW, _PROPOSAL_VIEW, _CURRENT_VIEW = range(len(_VIEWS))


class Proposal(NamedTuple):
    scene: Scene
    result: Result
    summary: str
    marks: Marks | None = None
    warns: bool = False


class ProposalTab(QWidget):
    """Runs a search and offers its result. Any edit of the scene withdraws the proposal."""

    label = advice = ""

    def __init__(self, editor: Editor, form: OptionsForm) -> None:
        super().__init__()
        self.editor, self.document, self.form = editor, editor.document, form
        self.proposal: Proposal | None = None
        # A search may set this from its own thread, and it is then shown on the plan.
        self.best_so_far: Result | None = None
        self._original_scene = self.document.committed
        self._stand_in: StandIn | None = None
        self._task, self._stop = Task(self), threading.Event()
        self._scores: list[float] = []
        self._score_axis = ("", False)
        self.status, self.table = plain_label(wrap=True), TableView("Before and after")
        self.plot = Plot(editor.canvas, "Convergence")
        self._bar, self._view = QProgressBar(textVisible=False), QComboBox()
        self._bar.setAccessibleName("Progress")
        self._view.setAccessibleName("Show on the plan")
        self._view.addItems(_VIEWS)
        self._start_buttons = [push_button("Run", self.run, "primary")]
        self._running_widgets = [push_button("Stop", lambda: self._stop.set()), self._bar]
        apply = push_button("Apply", self._apply, "primary")
        self._decision_widgets = [apply, push_button("Discard", self.discard), self._view]
        self._plot_timer = QTimer(self, interval=250)
        form.follow_units(self.document)
        self._lay_out()
        self._connect()
        self.discard()

    def run(self) -> None:
        raise NotImplementedError

    def add_start_button(self, text: str, run: Callable[[], object]) -> None:
        """Add a button beside Run."""
        self._start_buttons.append(push_button(text, run))
        self._buttons.insertWidget(len(self._start_buttons) - 1, self._start_buttons[-1])

    def _lay_out(self) -> None:
        self._buttons, figures, right = QHBoxLayout(), QHBoxLayout(), QVBoxLayout()
        for widget in (*self._start_buttons, *self._running_widgets, *self._decision_widgets):
            self._buttons.addWidget(widget, int(widget is self._bar))
        self._buttons.addStretch()
        figures.addWidget(self.table, 5)
        figures.addWidget(self.plot, 2)
        self.table.setMinimumWidth(460)
        right.setContentsMargins(8, 0, 8, 0)
        right.setSpacing(4)
        right.addLayout(self._buttons)
        right.addWidget(self.status)
        right.addLayout(figures, 1)
        self.form.beside(right, self)

    def _connect(self) -> None:
        self._task.running_changed.connect(self._show_state)
        self._task.progressed.connect(lambda share: self._bar.setValue(round(share * 100)))
        self._task.failed.connect(lambda fault: self._set_status(sentence(fault), fault=True))
        self._plot_timer.timeout.connect(self._plot_scores)
        self._plot_timer.timeout.connect(self._show_best_so_far)
        self._view.activated.connect(self._show_on_plan)
        self.document.settled.connect(self._follow_scene)
        self.document.stand_in_changed.connect(self._follow_plan)

    def start(
        self, work: Callable[[Watch], Any], done: Callable[[Any], None], axis: tuple[str, bool]
    ) -> None:
        """Start a search. `axis` names the score to plot, and says whether it is a fraction."""
        self.discard()
        self._stop, self._score_axis = threading.Event(), axis
        stopped, improved = self._stop.is_set, self._scores.append

        def watched(progress: Progress) -> Any:
            return work(Watch(progress, stopped, improved))

        self._bar.setValue(0)
        self._set_status("Searching. Stop keeps the best layout so far.")
        self._task.start(watched, done)

    def propose(self, proposal: Proposal, table: Table | None = None) -> None:
        if proposal.scene == self._original_scene and not (table or proposal.marks):
            self._set_status(proposal.summary)
            self._show_on_plan()
            return
        self.proposal = proposal
        figures = {"Now": self.document.result, "Proposed": self._result_now(proposal)}
        self.table.show_table(table or side_by_side(figures))
        self._set_status(proposal.summary, proposal.warns)
        self._view.setCurrentIndex(_GAINS_VIEW)
        self._show_on_plan()
        self._show_state()
        self.plot.setVisible(table is None and len(self._scores) > 2)

    def _set_status(self, text: str, fault: bool = False) -> None:
        self.status.setText(text)
        flag_fault(self.status, fault)

    def discard(self) -> None:
        self._task.cancel()
        self.best_so_far = None
        self.proposal, self._scores, self._original_scene = None, [], self.document.committed
        self._show_on_plan()
        self._show_state()
        self._set_status(self.advice)

    def _apply(self) -> None:
        if proposal := self.proposal:
            self.document.adopt(self.label, proposal.scene, proposal.result)
            self.discard()
            self._set_status(f"Applied. {proposal.summary}", proposal.warns)

    def _follow_scene(self) -> None:
        if self.document.committed is not self._original_scene:
            withdrawn = self.proposal or self._task.running
            self.discard()
            if withdrawn:
                self._set_status("The scene has changed, so that run no longer fits it. Run again.")
        if self.isVisible():
            self.form.show_value(self.form.value)

    def _show_on_plan(self) -> None:
        previous, view = self._stand_in, self._view.currentIndex()
        self._stand_in = None
        if self.proposal and self.isVisible() and view != _CURRENT_VIEW:
            result, marks = self._result_now(self.proposal), self.proposal.marks
            against = self.document.result
            self._stand_in = StandIn(result, "Proposal", against, view == _GAINS_VIEW, marks)
        if self._stand_in or self.document.stand_in is previous:
            self.document.show_instead(self._stand_in)

    def _show_best_so_far(self) -> None:
        result, self.best_so_far = self.best_so_far, None
        if result and self._task.running and self.isVisible():
            self._stand_in = StandIn(result, "Best so far", self.document.result, False)
            self.document.show_instead(self._stand_in)

    def _result_now(self, proposal: Proposal) -> Result:
        """Evaluate a proposal at the current time, which may have moved since the search."""
        return evaluate_unchecked(proposal.scene, proposal.result, self.document.time)

    def _follow_plan(self) -> None:
        if self._stand_in and self.document.stand_in is not self._stand_in:
            self._view.setCurrentIndex(_CURRENT_VIEW)

    def _show_state(self) -> None:
        running, deciding = self._task.running, self.proposal is not None
        for widgets, shown in (
            (self._start_buttons, not running and not deciding),
            (self._running_widgets, running),
            (self._decision_widgets, deciding),
        ):
            for widget in widgets:
                widget.setVisible(shown)
        self.table.setVisible(deciding)
        self.plot.setVisible(running or deciding)
        if running:
            self._plot_timer.start()
        else:
            self._plot_timer.stop()
        self._plot_scores()

    def _plot_scores(self) -> None:
        scores, (title, is_fraction) = list(self._scores), self._score_axis
        line = Series("", range(len(scores)), scores, marked=len(scores) < 20)
        limits = None if is_fraction else (0, max([3, *scores]))
        self.plot.show_chart(Chart("Convergence", "Step", title, [line], is_fraction, limits))

    def showEvent(self, event: QShowEvent) -> None:
        self.form.show_value(self.form.value)
        self._show_on_plan()

    def hideEvent(self, event: QHideEvent) -> None:
        self._show_on_plan()
