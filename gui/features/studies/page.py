"""The Studies page: a parameter swept over random deployments, and the generators."""

import dataclasses

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QVBoxLayout, QWidget

from viewfield.gui.editor import Editor
from viewfield.gui.features.studies.generate import GenerateTab
from viewfield.gui.features.studies.sweep_rows import preset_of, sweep_rows
from viewfield.gui.inspector.options import OptionsForm
from viewfield.gui.panels.drawer import Tabs
from viewfield.gui.panels.progress import JobProgress
from viewfield.gui.plots import Plot
from viewfield.gui.widgets import plain_label, push_button, sentence
from viewfield.gui.workspace.jobs import Job
from viewfield.model import Scene, Sweep, replace, sweep
from viewfield.model.studies.sweep import summary
from viewfield.model.studies.sweep.options import suited_to
from viewfield.model.studies.sweep.presets import PRESETS
from viewfield.model.studies.sweep.run import SweepResult


class SweepTab(QWidget):
    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self._editor, self._document, self._job = editor, editor.document, Job(self)
        self.result: SweepResult | None = None
        self._plotted_inputs: tuple[Sweep, Scene | None] | None = None
        self._error = ""
        self.form = OptionsForm("Sweep", Sweep(), lambda o: sweep_rows(self._document.committed, o))
        self.plot, self.status = Plot(editor.canvas, "Sweep plot"), plain_label(wrap=True)
        self._figure = QComboBox()
        self._figure.setAccessibleName("Figure")
        for key, title in summary.FIGURES.items():
            self._figure.addItem(title, key)
        self._run = push_button("Run", self._start, "primary")
        self._export = push_button("Export CSV…", self._export_csv, "small")
        self.form.follow_units(self._document)
        self._lay_out()
        self._figure.currentIndexChanged.connect(self._draw)
        self.form.changed.connect(self._on_options_changed)
        self._job.running_changed.connect(self._describe)
        self._job.failed.connect(self._show_error)
        self._document.settled.connect(self._on_scene_changed)
        self._document.opened.connect(self._job.cancel)
        self._draw()

    def _lay_out(self) -> None:
        top, right = QHBoxLayout(), QVBoxLayout()
        top.setContentsMargins(8, 0, 8, 0)
        top.setSpacing(8)
        for widget in (self._run, self._figure, self.status, JobProgress(self._job), self._export):
            top.addWidget(widget, widget is self.status)
        right.addLayout(top)
        right.addWidget(self.plot, 1)
        self.form.beside(right, self)

    def _inputs(self) -> tuple[Sweep, Scene | None]:
        options = self.form.value
        site = replace(self._document.committed, cameras=(), targets=(), underlays=())
        return options, None if options.area is None else site

    def _start(self) -> None:
        inputs, self._error = self._inputs(), ""

        def done(result: SweepResult) -> None:
            # A sweep of a plain field has no scene to take its units from.
            self.result = dataclasses.replace(result, units=self._document.committed.units)
            self._plotted_inputs = inputs
            self._draw()

        self._job.start(lambda progress: sweep(*inputs, progress=progress), done)

    def _show_error(self, error: str) -> None:
        self._error = sentence(error)
        self._describe()

    def _on_options_changed(self) -> None:
        self._error = ""
        if preset := preset_of(self.form.value):
            self._figure.setCurrentIndex(self._figure.findData(PRESETS[preset].figure))
        self._draw()

    def _on_scene_changed(self) -> None:
        if self.isVisible():
            options, areas = self.form.value, self._document.committed.areas
            if options.area not in (None, *(area.id for area in areas)):
                options = suited_to(options, None)
            self.form.show_value(options)
            self._describe()

    def _draw(self) -> None:
        figure = self._figure.currentData()
        blank = summary.blank_chart(self.form.value, figure, self._document.committed.units)
        self.plot.show_chart(summary.chart(self.result, figure) if self.result else blank)
        self._describe()

    def _describe(self) -> None:
        running = self._job.running
        if running:
            text = ""
        elif self.result is None:
            text = "Choose what to vary, or a preset, then Run."
        elif self._plotted_inputs != self._inputs():
            text = "This plot is out of date. Run again."
        else:
            text = summary.caption(self.result, self._figure.currentData())
        self.status.setText(self._error or text)
        self._run.setEnabled(not running)
        self._export.setEnabled(self.result is not None)

    def _export_csv(self) -> None:
        if self.result:
            self._editor.export_table(summary.table(self.result))

    def showEvent(self, event: QShowEvent) -> None:
        self._on_scene_changed()


def tabs(editor: Editor) -> Tabs:
    return {"Sweep": SweepTab(editor), "Generate": GenerateTab(editor)}
