"""The tool that shows what a new revision of the plan has changed, and what is now adrift."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QListWidget, QSizePolicy, QVBoxLayout

from viewfield.gui.canvas.frame import DASHED, Frame
from viewfield.gui.canvas.interaction import KeyAction
from viewfield.gui.canvas.overlay import paint_highlight
from viewfield.gui.canvas.paths import polylines
from viewfield.gui.editor import Editor
from viewfield.gui.theme import Theme, faded
from viewfield.gui.tools.review import ReviewTool
from viewfield.gui.widgets import plain_label, push_button
from viewfield.model.importing.revising.changes import VERBS, change_words
from viewfield.model.importing.revising.replacing import Revision

_MOST_ROWS = 5


def _colours(theme: Theme) -> dict[str, str]:
    return dict(zip(VERBS, (theme.good, theme.amber, theme.bad), strict=True))


class RevisionReview(ReviewTool):
    """The plan has been replaced already, so leaving the tool keeps it."""

    def __init__(self, editor: Editor, revision: Revision) -> None:
        super().__init__(editor.canvas)
        self._revision, self._scene = revision, self.document.committed
        self._storey = self.document.storey
        self._paths = {
            verb: [
                polylines([e for c in revision.changes if c.verb == verb for e in getattr(c, side)])
                for side in ("was", "now")
            ]
            for verb in VERBS
        }
        self._bar = self._make_bar()
        editor.add_below_canvas(self._bar)
        # Once the bar has taken its room.
        QTimer.singleShot(0, self._bar, self.canvas.fit)
        self.begin_review(self._bar)

    def _make_bar(self) -> QFrame:
        bar, revision = QFrame(), self._revision
        bar.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        changes, adrift, buttons = QVBoxLayout(), QVBoxLayout(), QVBoxLayout()
        for verb, colour in _colours(self.canvas.look.theme).items():
            label = plain_label(change_words(revision.changes, verb), wrap=True)
            label.setStyleSheet(f"color: {colour}; font-weight: 600;")
            changes.addWidget(label)
        for note in revision.notes:
            changes.addWidget(plain_label(note, wrap=True))
        count = len(revision.adrift)
        adrift.addWidget(plain_label(f"Now adrift: {count:,}" if count else "Nothing is adrift."))
        if count:
            rows = QListWidget()
            rows.setAccessibleName("Adrift")
            rows.addItems([each.words for each in revision.adrift])
            rows.setFixedHeight(min(count + 1, _MOST_ROWS) * rows.sizeHintForRow(0))
            rows.currentRowChanged.connect(
                lambda n: self.document.select([revision.adrift[n].item.id])
            )
            adrift.addWidget(rows)
        buttons.addWidget(push_button("Keep", self._keep, "primary"))
        buttons.addWidget(push_button("Undo", self.document.undo))
        row = QHBoxLayout(bar)
        row.setSpacing(14)
        for column, share in ((changes, 1), (adrift, 1), (buttons, 0)):
            column.setSpacing(4)
            column.addStretch()
            row.addLayout(column, share)
        return bar

    @property
    def hint(self) -> str:
        return (
            "Dashes show where things were. Enter keeps the new plan, and selects what is adrift."
        )

    def key_action(self, event: QKeyEvent) -> KeyAction:
        is_enter = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        return self._keep if is_enter else super().key_action(event)

    def _keep(self) -> None:
        self.canvas.tool_done.emit()
        adrift = self._revision.adrift
        self.document.select(
            a.item.id for a in adrift if self._scene.items.get(a.item.id) == a.item
        )

    def is_outdated(self) -> bool:
        return self.document.committed is not self._scene or self.document.storey != self._storey

    def paint(self, frame: Frame) -> None:
        # The design steps back, so that the changes are plain to see.
        frame.painter.fillRect(frame.viewport.rect, faded(frame.theme.paper, 0.45))
        for each in self._revision.adrift:
            paint_highlight(frame, each.item, frame.theme.accent)
        for verb, colour in _colours(frame.theme).items():
            was, now = self._paths[verb]
            frame.stroke(was, colour, 2, DASHED)
            frame.stroke(now, colour, 4)
