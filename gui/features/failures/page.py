"""What is lost when cameras fail. Clicking a row shows it on the canvas."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QVBoxLayout, QWidget

from viewfield.gui.editor import Editor
from viewfield.gui.features.failures import PAGE_ID
from viewfield.gui.panels.drawer import Tabs
from viewfield.gui.panels.progress import JobProgress
from viewfield.gui.panels.tables import TableView
from viewfield.gui.widgets import flag_fault, plain_label, plain_tip, push_button
from viewfield.gui.workspace.follower import Follower
from viewfield.gui.workspace.stand_in import StandIn
from viewfield.model import SceneError, replace
from viewfield.model.coverage.evaluator import result_of
from viewfield.model.parsing import parse_number
from viewfield.model.progress import Progress
from viewfield.model.studies.failures import summary as report
from viewfield.model.studies.failures.analysis import Failures, failures, without_cameras
from viewfield.model.tables import Table
from viewfield.model.wording import seconds


class _Tab(QWidget):
    """The answer in words, over a table whose rows each stand for some cameras."""

    def __init__(
        self,
        editor: Editor,
        follower: Follower,
        name: str,
        words: Callable[[Any], str],
        table: Callable[[Any], Table],
    ) -> None:
        super().__init__()
        self._editor, self._document, self._follower = editor, editor.document, follower
        self._make_words, self._make_table = words, table
        self._stand_in: StandIn | None = None
        self._words, self._table = plain_label(wrap=True), TableView(name)
        self._words.setAccessibleName("Answer")
        self._back = push_button("Show all", self._restore, "small")
        self._top, layout = QHBoxLayout(), QVBoxLayout(self)
        self._top.setContentsMargins(12, 4, 8, 4)
        self._top.setSpacing(8)
        self._top.addWidget(self._words, 1)
        self._top.addWidget(JobProgress(follower.job))
        self._top.addWidget(self._back)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addLayout(self._top)
        layout.addWidget(self._table, 1)
        self._back.setEnabled(False)
        self._back.setToolTip(plain_tip("Show the plan with every camera working"))
        self._table.chosen.connect(self._choose)
        self._document.stand_in_changed.connect(self._follow_stand_in)
        follower.changed.connect(self._refresh)
        follower.job.running_changed.connect(self._describe)

    def _choose(self, row: str) -> None:
        raise NotImplementedError

    def _show_without(self, ids: Sequence[str]) -> None:
        document = self._document
        # A row may outlive its cameras while the next answer is on its way.
        if ids and all(id_ in document.committed.items for id_ in ids):
            self._editor.playback.pause()
            scene = without_cameras(document.committed, ids)
            result = result_of(scene, document.result, document.time)
            self._stand_in = StandIn(result, f"Without {report.names(scene, ids)}", document.result)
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
        self._back.setEnabled(self._stand_in is not None)

    def _refresh(self) -> None:
        if self.isVisible():
            self._describe()
            outcome = self._follower.outcome
            self._table.show_table(self._make_table(outcome) if outcome else Table("", (), []))

    def _describe(self) -> None:
        follower, playback = self._follower, self._editor.playback
        at_playhead = follower is not self._editor.timeline
        if follower.fresh:
            words = self._make_words(follower.outcome)
            if at_playhead and playback.duration:
                words = f"At {seconds(self._document.time)}: {words}"
        elif at_playhead and playback.playing:
            words = "This follows the playhead once it rests."
        else:
            words = follower.status("Working out what is lost…")
        self._words.setText(words)

    def showEvent(self, event: QShowEvent) -> None:
        if not (self._follower.fresh or self._follower.busy):
            self._follower.renew()
        self._refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        self._restore()


class _CameraTab(_Tab):
    def __init__(self, editor: Editor, follower: Follower) -> None:
        super().__init__(editor, follower, "Without each camera", report.summary, report.loss_table)
        tip = "Changes are in percentage points. Click a row to see what is lost."
        self._table.horizontalHeader().setToolTip(plain_tip(tip))
        self._chance = QLineEdit(placeholderText="Fails, %")
        self._chance.setFixedWidth(70)
        self._chance.textEdited.connect(lambda: flag_fault(self._chance, False))
        self._chance.returnPressed.connect(self._set_all)
        self._chance.setAccessibleName("Failure probability")
        self._chance.setToolTip(plain_tip("A failure probability, in %, to give every camera"))
        self._top.addWidget(self._chance)
        self._top.addWidget(push_button("Set on all", self._set_all, "small"))

    def _choose(self, row: str) -> None:
        self._show_without([row])

    def _set_all(self) -> None:
        try:
            typed = parse_number(self._chance.text(), "%")
            valid = 0 <= typed <= 100
        except SceneError:
            valid = False
        flag_fault(self._chance, not valid)
        if not valid:
            self._document.refused.emit("Type a failure probability from 0 to 100%.")
            self._chance.setFocus()
            return
        chance = round(typed / 100, 12)
        cameras = (replace(c, failure_probability=chance) for c in self._document.committed.cameras)
        self._document.put("Set failure probability", cameras)


class _PairTab(_Tab):
    def __init__(self, editor: Editor, follower: Follower) -> None:
        super().__init__(editor, follower, "Pairs", report.pair_summary, report.pair_table)

    def _choose(self, row: str) -> None:
        self._show_without(self._follower.outcome.pairs[int(row)])


class _RouteTab(_Tab):
    def __init__(self, editor: Editor) -> None:
        words, table = report.witness_summary, report.witness_table
        super().__init__(editor, editor.timeline, "Fragments along the routes", words, table)

    def _choose(self, row: str) -> None:
        found = report.witnesses(self._follower.outcome)[int(row)]
        if found.time is not None:
            self._editor.playback.seek(found.time)
        self._show_without(found.cameras)


class _Study(Follower):
    """Works only while the page is open and the playhead is at rest."""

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
        return partial(failures, document.before_gesture or document.result)

    def _follow_time(self) -> None:
        was_fresh = self.fresh
        self.renew()
        if was_fresh:
            self.changed.emit()

    def _resume(self) -> None:
        if not self.fresh:
            self.renew()


def tabs(editor: Editor) -> Tabs:
    study, routes = _Study(editor), _RouteTab(editor)

    def offer_routes() -> None:
        if page := editor.drawer.pages.get(PAGE_ID):
            fragments = any(target.fragments for target in editor.document.committed.targets)
            page.setTabVisible(page.indexOf(routes), fragments and bool(editor.playback.duration))

    editor.playback.changed.connect(offer_routes)
    editor.drawer.page_changed.connect(offer_routes)
    return {
        "Each camera": _CameraTab(editor, study),
        "Critical pairs": _PairTab(editor, study),
        "Along the routes": routes,
    }
