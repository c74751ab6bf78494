"""The tab that runs every policy on the same arrivals."""

from functools import partial

from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from viewfield.gui.editor import Editor
from viewfield.gui.inspector.fields import Choice, Number, Row, row
from viewfield.gui.inspector.options import OptionsForm
from viewfield.gui.panels.progress import TaskProgress
from viewfield.gui.plots import Plot
from viewfield.gui.widgets import clear, flag_fault, plain_label, push_button, sentence
from viewfield.gui.workspace.tasks import Task
from viewfield.model.pan_tilt.comparison import ComparisonOptions, PolicyComparison, run_comparison

# In pixels. The page grows to give it, as the better policies differ by little.
_HEIGHT_WITH_PLOT = 275
_SWEEPS = (
    ("Nothing", None),
    ("Motion noise", "noise"),
    ("Speed", "speed"),
    ("Arrival rate", "rate"),
    ("Path count", "paths"),
)


def _rows(_options: ComparisonOptions) -> list[Row]:
    return [
        row("Vary", Choice(("sweep",), _SWEEPS), tip="Path count also plots the time to solve."),
        row("Runs", Number(("runs",), whole=True), tip="More runs narrow the intervals."),
        row("Seed", Number(("seed",), whole=True)),
    ]


class CompareTab(QWidget):
    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self._editor, self._task = editor, Task(self)
        self.result: PolicyComparison | None = None
        self._scene = editor.document.committed
        self.form = OptionsForm("Comparison", ComparisonOptions(), _rows)
        self.status = plain_label("Runs every policy on the same arrivals.", wrap=True)
        self._export = push_button("Export CSV…", self._export_csv, "small")
        self._export.setEnabled(False)
        top, right, self._plots = QHBoxLayout(), QVBoxLayout(), QHBoxLayout()
        run = push_button("Run", self._start, "primary")
        for widget in (run, self.status, TaskProgress(self._task), self._export):
            top.addWidget(widget, widget is self.status)
        top.setSpacing(8)
        right.setContentsMargins(8, 0, 8, 0)
        right.addLayout(top)
        right.addLayout(self._plots, 1)
        self._plots.addWidget(QWidget())
        self.form.beside(right, self)
        self._task.running_changed.connect(run.setDisabled)
        self._task.failed.connect(lambda fault: self._set_status(sentence(fault), fault=True))
        editor.document.settled.connect(self._on_scene_changed)

    def _start(self) -> None:
        self._scene = self._editor.document.committed
        self._set_status("")
        self._task.start(partial(run_comparison, self._scene, self.form.value), self._show)

    def _show(self, result: PolicyComparison) -> None:
        self.result = result
        self.setMinimumHeight(_HEIGHT_WITH_PLOT)
        clear(self._plots)
        for name, chart in result.charts.items():
            plot = Plot(self._editor.canvas, name)
            self._plots.addWidget(plot)
            plot.show_chart(chart)
        self._export.setEnabled(True)
        self._set_status(result.words)

    def _on_scene_changed(self) -> None:
        if self._scene is not self._editor.document.committed and (
            self.result or self._task.running
        ):
            self._task.cancel()
            self._set_status("The scene has changed. Run again.")

    def _set_status(self, text: str, fault: bool = False) -> None:
        self.status.setText(text)
        flag_fault(self.status, fault)

    def _export_csv(self) -> None:
        if self.result:
            self._editor.export_table(self.result.table)
