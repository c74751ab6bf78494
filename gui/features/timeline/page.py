"""The plots of a timeline, with a cursor at the playhead, and the table of passes."""

from collections.abc import Callable

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from viewfield.gui.editor import Editor
from viewfield.gui.panels.drawer import Tabs
from viewfield.gui.panels.progress import JobProgress
from viewfield.gui.panels.tables import TableView
from viewfield.gui.plots import Plot
from viewfield.gui.widgets import plain_label, push_button
from viewfield.model.charts import Chart
from viewfield.model.studies.timeline import summary as report
from viewfield.model.studies.timeline.charts import CHARTS
from viewfield.model.studies.timeline.run import Timeline
from viewfield.model.tables import Table


class _Tab(QWidget):
    """A line of words over the content. Only the tab that is on show is kept up to date."""

    def __init__(self, editor: Editor, content: QWidget) -> None:
        super().__init__()
        self._editor, self._follower = editor, editor.timeline
        self._words = plain_label(wrap=True)
        self._export = push_button("Export CSV…", self._save, "small")
        top, layout = QHBoxLayout(), QVBoxLayout(self)
        top.setContentsMargins(12, 3, 8, 0)
        top.addWidget(self._words, 1)
        top.addWidget(JobProgress(self._follower.job))
        top.addWidget(self._export)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addLayout(top)
        layout.addWidget(content, 1)
        self._follower.changed.connect(self._refresh)
        self._follower.job.running_changed.connect(self._describe)

    def show_timeline(self, timeline: Timeline | None) -> None:
        raise NotImplementedError

    def _refresh(self) -> None:
        if self.isVisible():
            self._describe()
            self.show_timeline(self._follower.outcome)

    def _describe(self) -> None:
        follower = self._follower
        if follower.fresh:
            words = report.summary(follower.outcome)
        elif not self._editor.document.result.site.routes:
            words = "No target has a route yet. Draw one with the Route tool (R)."
        else:
            words = follower.status("Following the routes…")
        self._words.setText(words)
        self._export.setEnabled(follower.fresh)

    def _save(self) -> None:
        self._editor.export_table(report.instant_table(self._follower.outcome))

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()


class _ChartTab(_Tab):
    def __init__(self, editor: Editor, name: str, make: Callable[[Timeline], Chart]) -> None:
        self._plot, self._make = Plot(editor.canvas, name), make
        super().__init__(editor, self._plot)
        self._plot.pointed.connect(editor.playback.seek)
        editor.document.time_changed.connect(self._follow_time)

    def show_timeline(self, timeline: Timeline | None) -> None:
        self._plot.show_chart(self._make(timeline) if timeline else Chart("", "", ""))
        self._follow_time()

    def _follow_time(self) -> None:
        if self.isVisible():
            self._plot.show_cursor(self._editor.document.time)


class _PassTab(_Tab):
    def __init__(self, editor: Editor) -> None:
        self._table = TableView("When fragments are seen")
        super().__init__(editor, self._table)
        self._table.chosen.connect(lambda time: editor.playback.seek(float(time)))

    def show_timeline(self, timeline: Timeline | None) -> None:
        self._table.show_table(report.pass_table(timeline) if timeline else Table("", (), []))


def tabs(editor: Editor) -> Tabs:
    charts: Tabs = {name: _ChartTab(editor, name, make) for name, make in CHARTS.items()}
    return charts | {"Who sees what, when": _PassTab(editor)}
