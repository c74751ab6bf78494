"""The Studies page: sweeps, the papers' experiments, and the generators."""

import dataclasses

from PySide6.QtCore import QSignalBlocker
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QVBoxLayout, QWidget

from viewfield.gui.editor import Editor
from viewfield.gui.features.studies.experiment_rows import experiment_rows
from viewfield.gui.features.studies.generate import GenerateTab
from viewfield.gui.features.studies.sweep_rows import preset_of, sweep_rows
from viewfield.gui.inspector.fields import Row
from viewfield.gui.inspector.options import OptionsForm
from viewfield.gui.panels.drawer import Tabs
from viewfield.gui.panels.progress import TaskProgress
from viewfield.gui.plots import Plot
from viewfield.gui.widgets import plain_label, push_button, sentence
from viewfield.gui.workspace.tasks import Task
from viewfield.model import Scene, Sweep, replace, sweep
from viewfield.model.charts import Chart
from viewfield.model.experiments.options import Experiment
from viewfield.model.experiments.presets import EXPERIMENTS, blank_measurements, run_experiment
from viewfield.model.experiments.result import Measurements
from viewfield.model.progress import Progress
from viewfield.model.studies.sweep import summary
from viewfield.model.studies.sweep.ground import with_ground
from viewfield.model.studies.sweep.options import suited_to
from viewfield.model.studies.sweep.presets import PRESETS
from viewfield.model.studies.sweep.result import SweepResult

# The options, and the scene if they use one.
_Inputs = tuple[Sweep | Experiment, Scene | None]


class SweepTab(QWidget):
    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self._editor, self._document, self._task = editor, editor.document, Task(self)
        self.result: SweepResult | Measurements | None = None
        self._plotted_inputs: _Inputs | None = None
        self._preset: str | None = None
        self._error = ""
        self.form = OptionsForm("Sweep", Sweep(), self._rows)
        self.plot, self.status = Plot(editor.canvas, "Sweep plot"), plain_label(wrap=True)
        self._figure = QComboBox()
        self._figure.setAccessibleName("Figure")
        self._figure.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self._run = push_button("Run", self._start, "primary")
        self._export = push_button("Export CSV…", self._export_csv, "small")
        self.form.follow_units(self._document)
        self._lay_out()
        self._figure.currentIndexChanged.connect(self._draw)
        self.form.changed.connect(self._on_options_changed)
        self._task.running_changed.connect(self._describe)
        self._task.failed.connect(self._show_error)
        self._document.settled.connect(self._on_scene_changed)
        self._document.opened.connect(self._task.cancel)
        self._on_options_changed()

    def _lay_out(self) -> None:
        top, right = QHBoxLayout(), QVBoxLayout()
        top.setContentsMargins(8, 0, 8, 0)
        top.setSpacing(8)
        for widget in (
            self._run,
            self._figure,
            self.status,
            TaskProgress(self._task),
            self._export,
        ):
            top.addWidget(widget, widget is self.status)
        right.addLayout(top)
        right.addWidget(self.plot, 1)
        self.form.beside(right, self)

    def _rows(self, options: Sweep | Experiment) -> list[Row]:
        if isinstance(options, Experiment):
            return experiment_rows(options, self._document.committed.units)
        return sweep_rows(with_ground(self._document.committed), options)

    def _inputs(self) -> _Inputs:
        options = self.form.value
        if isinstance(options, Experiment):
            # Presets that differ only in the figure that they show share their results.
            return replace(options, preset=""), None
        if options.area is None:
            return options, None
        scene = with_ground(self._document.committed)
        return options, replace(scene, cameras=(), targets=(), underlays=())

    def _start(self) -> None:
        options, inputs, self._error = self.form.value, self._inputs(), ""

        def work(progress: Progress) -> SweepResult | Measurements:
            if isinstance(options, Experiment):
                return run_experiment(options, progress=progress)
            return sweep(options, inputs[1], progress=progress)

        def done(result: SweepResult | Measurements) -> None:
            if isinstance(result, SweepResult):
                # A sweep of a plain field has no scene to take its units from.
                result = dataclasses.replace(result, units=self._document.committed.units)
            self.result, self._plotted_inputs = result, inputs
            self._draw()

        self._task.start(work, done)

    def _show_error(self, error: str) -> None:
        self._error = sentence(error)
        self._describe()

    def _on_options_changed(self) -> None:
        self._error = ""
        self._list_figures()
        preset = preset_of(self.form.value)
        if preset and (preset != self._preset):
            figure = PRESETS[preset].figure if preset in PRESETS else EXPERIMENTS[preset].shown[0]
            self._figure.setCurrentIndex(self._figure.findData(figure))
        self._preset = preset
        self._draw()

    def _shown_result(self) -> SweepResult | Measurements | None:
        """The last result, unless the form has moved on to an experiment of another kind."""
        same_kind = self.result and type(self.result.options) is type(self.form.value)
        return self.result if same_kind else None

    def _list_figures(self) -> None:
        """Offer the figures that the form's study measures, and keep the choice if it is one."""
        options, titles = self.form.value, summary.FIGURES
        if isinstance(options, Experiment):
            titles = {key: f.title for key, f in EXPERIMENTS[options.preset].figures.items()}
        chosen = self._figure.currentData()
        with QSignalBlocker(self._figure):
            self._figure.clear()
            for key, title in titles.items():
                self._figure.addItem(title, key)
            self._figure.setCurrentIndex(max(self._figure.findData(chosen), 0))

    def _on_scene_changed(self) -> None:
        if self.isVisible():
            options, areas = self.form.value, with_ground(self._document.committed).areas
            if isinstance(options, Sweep) and options.area not in (None, *(a.id for a in areas)):
                options = suited_to(options, None)
            self.form.show_value(options)
            self._describe()

    def _draw(self) -> None:
        self.plot.show_chart(self._chart(self._figure.currentData()))
        self._describe()

    def _chart(self, figure: str) -> Chart:
        options, result = self.form.value, self._shown_result()
        units = self._document.committed.units
        if isinstance(result, SweepResult):
            return summary.chart(result, figure)
        if isinstance(options, Experiment):
            return (result or blank_measurements(options)).chart(figure, units)
        return summary.blank_chart(options, figure, units)

    def _describe(self) -> None:
        running, result = self._task.running, self._shown_result()
        if running:
            text = ""
        elif result is None and isinstance(self.form.value, Experiment):
            text = "Run repeats the paper's experiment on scenes of its own."
        elif result is None:
            text = "Choose what to vary, or a preset, then Run."
        elif self._plotted_inputs != self._inputs():
            text = "This plot is out of date. Run again."
        elif isinstance(result, Measurements):
            text = result.caption
        else:
            text = summary.caption(result, self._figure.currentData())
        self.status.setText(self._error or text)
        self._run.setEnabled(not running)
        self._export.setEnabled(result is not None)

    def _export_csv(self) -> None:
        result = self._shown_result()
        if isinstance(result, Measurements):
            self._editor.export_table(result.table(units=self._document.committed.units))
        elif result:
            self._editor.export_table(summary.table(result))

    def showEvent(self, event: QShowEvent) -> None:
        self._on_scene_changed()


def tabs(editor: Editor) -> Tabs:
    return {"Sweep": SweepTab(editor), "Generate": GenerateTab(editor)}
