"""The plots of a timeline, with a cursor at the playhead, and the table of passes."""

from collections.abc import Callable

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from viewfield.gui.editor import Editor
from viewfield.gui.panels.drawer import Tabs
from viewfield.gui.panels.progress import TaskProgress
from viewfield.gui.panels.tables import TableView
from viewfield.gui.plots import Plot
from viewfield.gui.widgets import plain_label, push_button
from viewfield.model.charts import Chart
from viewfield.model.studies.timeline import summary
from viewfield.model.studies.timeline.charts import CHARTS
from viewfield.model.studies.timeline.result import Timeline
from viewfield.model.tables import Table


class _Tab(QWidget):
    """A status line over some content. Only the visible tab is kept up to date."""

    def __init__(self, editor: Editor, content: QWidget) -> None:
        super().__init__()
        self._editor, self._timeline = editor, editor.timeline
        self._status = plain_label(wrap=True)
        self._export = push_button("Export CSV…", self._export_csv, "small")
        top, layout = QHBoxLayout(), QVBoxLayout(self)
        top.setContentsMargins(12, 3, 8, 0)
        top.addWidget(self._status, 1)
        top.addWidget(TaskProgress(self._timeline.task))
        top.addWidget(self._export)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addLayout(top)
        layout.addWidget(content, 1)
        self._timeline.changed.connect(self._refresh)
        self._timeline.task.running_changed.connect(self._describe)

    def show_timeline(self, timeline: Timeline | None) -> None:
        raise NotImplementedError

    def _refresh(self) -> None:
        if self.isVisible():
            self._describe()
            self.show_timeline(self._timeline.value)

    def _describe(self) -> None:
        timeline = self._timeline
        if timeline.up_to_date:
            text = f"{timeline.value} {summary.reading_summary(timeline.value)}".strip()
        elif not self._editor.document.result.site.routes:
            text = "No target has a route yet. Draw one with the Route tool (R)."
        else:
            text = timeline.status("Following the routes…")
        self._status.setText(text)
        self._export.setEnabled(timeline.up_to_date)

    def _export_csv(self) -> None:
        self._editor.export_table(summary.instant_table(self._timeline.value))

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()


class _ChartTab(_Tab):
    def __init__(self, editor: Editor, name: str, make_chart: Callable[[Timeline], Chart]) -> None:
        self._plot, self._make_chart = Plot(editor.canvas, name), make_chart
        super().__init__(editor, self._plot)
        self._plot.pointed.connect(editor.playback.seek)
        editor.document.time_changed.connect(self._move_cursor)

    def show_timeline(self, timeline: Timeline | None) -> None:
        self._plot.show_chart(self._make_chart(timeline) if timeline else Chart("", "", ""))
        self._move_cursor()

    def _move_cursor(self) -> None:
        if self.isVisible():
            self._plot.show_cursor(self._editor.document.time)


class _PassTab(_Tab):
    def __init__(self, editor: Editor) -> None:
        self._table = TableView("When fragments are seen")
        super().__init__(editor, self._table)
        self._table.chosen.connect(lambda time: editor.playback.seek(float(time)))

    def show_timeline(self, timeline: Timeline | None) -> None:
        self._table.show_table(summary.pass_table(timeline) if timeline else Table("", (), []))


def tabs(editor: Editor) -> Tabs:
    charts: Tabs = {
        name: _ChartTab(editor, name, make_chart) for name, make_chart in CHARTS.items()
    }
    return charts | {"Who sees what, when": _PassTab(editor)}
