"""What is lost when cameras fail. Clicking a row shows it on the canvas."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QVBoxLayout, QWidget

from viewfield.gui.editor import Editor
from viewfield.gui.features.failures import PAGE_ID
from viewfield.gui.panels.drawer import Tabs
from viewfield.gui.panels.progress import TaskProgress
from viewfield.gui.panels.tables import TableView
from viewfield.gui.widgets import flag_fault, plain_label, plain_tip, push_button
from viewfield.gui.workspace.live_value import LiveValue
from viewfield.gui.workspace.stand_in import StandIn
from viewfield.model import SceneError, replace
from viewfield.model.evaluation.evaluator import evaluate_unchecked
from viewfield.model.progress import Progress
from viewfield.model.studies.failures import summary
from viewfield.model.studies.failures.analysis import analyse_failures
from viewfield.model.studies.failures.groups import FailureGroup
from viewfield.model.studies.failures.result import Failures, join_labels, without_cameras
from viewfield.model.tables import Table
from viewfield.model.units import METRIC
from viewfield.model.wording import seconds


class _Tab(QWidget):
    """The answer in words, over a table whose rows each stand for some cameras."""

    def __init__(
        self,
        editor: Editor,
        study: LiveValue,
        name: str,
        describe: Callable[[Any], str],
        table: Callable[[Any], Table],
    ) -> None:
        super().__init__()
        self._editor, self._document, self._study = editor, editor.document, study
        self._describe_value, self._make_table = describe, table
        self._stand_in: StandIn | None = None
        self._answer, self._table = plain_label(wrap=True), TableView(name)
        self._answer.setAccessibleName("Answer")
        self._show_all = push_button("Show all", self._restore, "small")
        self._header, layout = QHBoxLayout(), QVBoxLayout(self)
        self._header.setContentsMargins(12, 4, 8, 4)
        self._header.setSpacing(8)
        self._header.addWidget(self._answer, 1)
        self._header.addWidget(TaskProgress(study.task))
        self._header.addWidget(self._show_all)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addLayout(self._header)
        layout.addWidget(self._table, 1)
        self._show_all.setEnabled(False)
        self._show_all.setToolTip(plain_tip("Show the plan with every camera working"))
        self._table.chosen.connect(self._choose)
        self._document.stand_in_changed.connect(self._follow_stand_in)
        study.changed.connect(self._refresh)
        study.task.running_changed.connect(self._describe)

    def _choose(self, row: str) -> None:
        raise NotImplementedError

    def _show_without(self, groups: Sequence[FailureGroup]) -> None:
        document, ids = self._document, [id_ for group in groups for id_ in group.cameras]
        # A row may outlive its cameras while the next answer is on its way.
        if ids and all(id_ in document.committed.items for id_ in ids):
            self._editor.playback.pause()
            scene = without_cameras(document.committed, ids)
            result = evaluate_unchecked(scene, document.result, document.time)
            self._stand_in = StandIn(result, f"Without {join_labels(groups)}", document.result)
            document.show_instead(self._stand_in)
            self._table.selectRow(self._table.currentIndex().row())
        else:
            self._restore()

    def _restore(self) -> None:
        if self._stand_in:
            self._document.show_instead(None)

    def _follow_stand_in(self) -> None:
        if self._document.stand_in is not self._stand_in:
            self._stand_in = None
            self._table.clearSelection()
        self._show_all.setEnabled(self._stand_in is not None)

    def _refresh(self) -> None:
        if self.isVisible():
            self._describe()
            outcome = self._study.value
            self._table.show_table(self._make_table(outcome) if outcome else Table("", (), []))

    def _describe(self) -> None:
        study, playback = self._study, self._editor.playback
        at_playhead = study is not self._editor.timeline
        if study.up_to_date:
            text = self._describe_value(study.value)
            if at_playhead and playback.duration:
                text = f"At {seconds(self._document.time)}: {text}"
        elif at_playhead and playback.playing:
            text = "This follows the playhead once it rests."
        else:
            text = study.status("Working out what is lost…")
        self._answer.setText(text)

    def showEvent(self, event: QShowEvent) -> None:
        if not (self._study.up_to_date or self._study.busy):
            self._study.restart()
        self._refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        self._restore()


class _CameraTab(_Tab):
    def __init__(self, editor: Editor, study: LiveValue) -> None:
        super().__init__(editor, study, "Without each camera", str, summary.loss_table)
        tip = "Changes are in percentage points. Click a row to see what is lost."
        self._table.horizontalHeader().setToolTip(plain_tip(tip))
        self._probability = QLineEdit(placeholderText="Fails, %")
        self._probability.setFixedWidth(70)
        self._probability.textEdited.connect(lambda: flag_fault(self._probability, False))
        self._probability.returnPressed.connect(self._set_all)
        self._probability.setAccessibleName("Failure probability")
        self._probability.setToolTip(plain_tip("A failure probability, in %, to give every camera"))
        self._header.addWidget(self._probability)
        self._header.addWidget(push_button("Set on all", self._set_all, "small"))

    def _choose(self, row: str) -> None:
        self._show_without([self._study.value.groups[row]])

    def _set_all(self) -> None:
        try:
            typed = METRIC.parse(self._probability.text(), "%")
            valid = 0 <= typed <= 100
        except SceneError:
            valid = False
        flag_fault(self._probability, not valid)
        if not valid:
            self._document.refused.emit("Type a failure probability from 0 to 100%.")
            self._probability.setFocus()
            return
        probability = round(typed / 100, 12)
        cameras = (
            replace(c, failure_probability=probability) for c in self._document.committed.cameras
        )
        self._document.put("Set failure probability", cameras)


class _PairTab(_Tab):
    def __init__(self, editor: Editor, study: LiveValue) -> None:
        super().__init__(editor, study, "Pairs", summary.pair_summary, summary.pair_table)

    def _choose(self, row: str) -> None:
        study = self._study.value
        self._show_without([study.groups[id_] for id_ in study.pairs[int(row)]])


class _RouteTab(_Tab):
    def __init__(self, editor: Editor) -> None:
        describe, table = summary.fragment_camera_summary, summary.fragment_camera_table
        super().__init__(editor, editor.timeline, "Fragments along the routes", describe, table)

    def _choose(self, row: str) -> None:
        witness = summary.cameras_by_fragment(self._study.value)[int(row)]
        if witness.time is not None:
            self._editor.playback.seek(witness.time)
        self._show_without(witness.devices)


class _LiveFailures(LiveValue):
    """The failure study, computed only while the page is open and playback is paused."""

    def __init__(self, editor: Editor) -> None:
        super().__init__(editor, editor.document, self._work)
        self._editor = editor
        editor.document.time_changed.connect(self._follow_time)
        editor.playback.changed.connect(self._resume)
        editor.drawer.page_changed.connect(self._resume)

    def _work(self) -> Callable[[Progress], Failures] | None:
        editor, document = self._editor, self._editor.document
        if editor.drawer.showing != PAGE_ID or editor.playback.playing:
            return None
        return partial(analyse_failures, document.before_gesture or document.result)

    def _follow_time(self) -> None:
        was_up_to_date = self.up_to_date
        self.restart()
        if was_up_to_date:
            self.changed.emit()

    def _resume(self) -> None:
        if not self.up_to_date:
            self.restart()


def tabs(editor: Editor) -> Tabs:
    study, routes = _LiveFailures(editor), _RouteTab(editor)

    def update_routes_tab() -> None:
        if page := editor.drawer.pages.get(PAGE_ID):
            fragments = any(target.fragments for target in editor.document.committed.targets)
            page.setTabVisible(page.indexOf(routes), fragments and bool(editor.playback.duration))

    editor.playback.changed.connect(update_routes_tab)
    editor.drawer.page_changed.connect(update_routes_tab)
    return {
        "Each camera": _CameraTab(editor, study),
        "Critical pairs": _PairTab(editor, study),
        "Along the routes": routes,
    }
