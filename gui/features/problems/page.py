"""The list of problems. Choosing one shows it on the plan, and offers to mend or accept it."""

from functools import partial

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QColor, QHideEvent, QIcon, QPixmap, QShowEvent
from PySide6.QtWidgets import (
    QHBoxLayout,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QVBoxLayout,
    QWidget,
)

from viewfield.gui.editor import Editor
from viewfield.gui.icons import icon
from viewfield.gui.view3d.camera_picture import camera_image, picture_rect
from viewfield.gui.widgets import clear, plain_label, plain_tip, push_button
from viewfield.gui.workspace.stand_in import Marks
from viewfield.gui.workspace.tasks import Task
from viewfield.model import Problem
from viewfield.model.coverage.jobs import has_jobs
from viewfield.model.editing import mending
from viewfield.model.evaluation.night import Review

_PICTURE = QSize(240, 135)
_NO_JOBS = "Problems are looked for once an area has a job, such as recognising faces."
_STAND_IN = "The plan shows something other than your design. Its problems return with it."
_NONE = (
    "No problems. Each job that is met also holds for a whole person or plate, with room for the "
    "fitter's aim. Light, glare and motion blur are not checked."
)


class ProblemsTab(QWidget):
    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self._editor, self._document = editor, editor.document
        self._review: Review | None = None
        self._problems: list[Problem] = []
        self._search, self._reason_for = Task(self), ("", "")
        self.list, self.message = QListWidget(), plain_label(wrap=True)
        self.list.setAccessibleName("Problems")
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.currentRowChanged.connect(self._describe)
        self.list.currentRowChanged.connect(self._go_to)
        self.list.clicked.connect(self._go_to)
        self.message.setAccessibleName("What to try")
        self.message.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.picture, self.reason = plain_label(), QLineEdit()
        self.picture.setAccessibleName("What the camera sees of the problem")
        self.picture.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.reason.setAccessibleName("Reason for accepting")
        self._button = push_button("Accept", self._accept)
        self.reason.returnPressed.connect(self._accept)
        self.reason.textChanged.connect(lambda text: self._button.setEnabled(bool(text.strip())))
        self._reopen = push_button("Open it again", partial(self._set_reason, None))
        self._mends, accepting, details = QHBoxLayout(), QHBoxLayout(), QVBoxLayout()
        for widget in (self.reason, self._button, self._reopen):
            accepting.addWidget(widget)
        details.addWidget(self.message)
        details.addLayout(self._mends)
        details.addStretch()
        details.addLayout(accepting)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(8, 8, 8, 8)
        layout.setSpacing(12)
        self._mend_all = push_button(
            "Mend the problems…", editor.commands.actions["optimise.mend"].trigger
        )
        listing = QVBoxLayout()
        listing.addWidget(self.list, 1)
        listing.addWidget(self._mend_all)
        layout.addLayout(listing, 2)
        layout.addLayout(details, 3)
        layout.addWidget(self.picture)
        editor.summary.review.changed.connect(self._refresh)
        for signal in (self._document.previewed, self._document.changed):
            signal.connect(self._follow_scene)

    @property
    def _problem(self) -> Problem | None:
        """The chosen problem, unless the scene has changed since it was found."""
        is_current = self._review and self._review.result is self._document.result
        row = self.list.currentRow()
        return self._problems[row] if is_current and 0 <= row < len(self._problems) else None

    def _follow_scene(self) -> None:
        if self.isVisible() and bool(self._problem) != self.list.isEnabled():
            self._describe()

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        row = self.list.currentRow()
        chosen = self._problems[row] if 0 <= row < len(self._problems) else None
        self._review = self._editor.summary.review.value
        found = self._review.problems if self._review else []
        self._problems = sorted(found, key=lambda problem: problem.reason is not None)
        self.list.blockSignals(True)
        self.list.clear()
        for problem in self._problems:
            self.list.addItem(self._item(problem))
        # The same problem stays chosen while it is open, and after that the next one is.
        keys = [(each.kind, each.id, each.reason) for each in self._problems]
        key = chosen and (chosen.kind, chosen.id, chosen.reason)
        self.list.setCurrentRow(keys.index(key) if key in keys else 0)
        self.list.blockSignals(False)
        self._describe()

    def _item(self, problem: Problem) -> QListWidgetItem:
        theme, is_open = self._editor.canvas.look.theme, problem.reason is None
        title = " ".join(problem.title.split()) + " (accepted)" * (not is_open)
        item = QListWidgetItem(QIcon(icon("problem" if is_open else "tick")), title)
        item.setForeground(QColor(theme.text if is_open else theme.muted))
        item.setToolTip(plain_tip(title))
        return item

    def _describe(self) -> None:
        problem = self._problem
        self._search.cancel()
        clear(self._mends)
        self.list.setEnabled(bool(problem))
        self.list.setVisible(bool(self._problems))
        self._mend_all.setVisible(any(each.reason is None for each in self._problems))
        is_open = problem is not None and problem.reason is None
        for widget in (self.reason, self._button):
            widget.setVisible(is_open)
        self._reopen.setVisible(problem is not None and not is_open)
        self._mark(problem)
        self._illustrate(problem)
        if not (problem and self._review):
            is_settled = self._review and self._review.result is self._document.result
            words = _NONE if is_settled else "Looking for problems…"
            words = _STAND_IN if self._document.stand_in else words
            self.message.setText(words if has_jobs(self._document.scene) else _NO_JOBS)
            return
        accepted = "" if is_open else f"\nAccepted: {problem.reason or 'no reason given'}"
        self.message.setText(problem.message + accepted)
        self.reason.setPlaceholderText("Or accept it, for this reason…")
        if (problem.kind, problem.id) != self._reason_for:
            self._reason_for = problem.kind, problem.id
            self.reason.setText("The place is lit all night." if problem.kind == "unlit" else "")
        self._button.setEnabled(bool(self.reason.text().strip()))
        if is_open:
            self._search.start(partial(mending.mends_for, problem, self._review), self._offer)

    def _mark(self, problem: Problem | None) -> None:
        canvas, evidence = self._editor.canvas, problem.evidence if problem else None
        marks = None
        if problem and evidence and evidence.blocks is not None:
            marks = Marks("problem", {problem.id: evidence.blocks})
        walk = evidence.walk if evidence else None
        if marks or walk or canvas.look.marks or canvas.look.shown_walk:
            canvas.set_look(marks=marks, shown_walk=walk)

    def _illustrate(self, problem: Problem | None) -> None:
        witness = problem and mending.witness_of(problem, self._document.result)
        self.picture.setVisible(bool(witness))
        if witness:
            ratio, (result, camera, people) = 2 * self.devicePixelRatioF(), witness
            size = picture_rect(QRectF(0, 0, _PICTURE.width(), _PICTURE.height()), camera).size()
            image = camera_image(
                result, camera, self._editor.canvas.look.theme, size * ratio, people
            )
            smooth = Qt.TransformationMode.SmoothTransformation
            pixmap = QPixmap.fromImage(image.scaledToWidth(image.width() // 2, smooth))
            pixmap.setDevicePixelRatio(ratio / 2)
            self.picture.setPixmap(pixmap)
            self.picture.setToolTip(plain_tip(f"The view from {camera.label}"))

    def _offer(self, mends: list[mending.Mend]) -> None:
        for label, scene in mends:
            attempt = partial(self._document.attempt, label, scene)
            self._mends.addWidget(push_button(label, attempt, "primary"))
        self._mends.addStretch()

    def _go_to(self) -> None:
        if problem := self._problem:
            self._document.select(problem.cameras or [problem.id])
            canvas, spot = self._editor.canvas, problem.evidence.spot
            if spot is not None:
                moved = canvas.viewport.showing(canvas.viewport.to_screen(spot), 80)
                if moved != canvas.viewport:
                    canvas.show_viewport(moved)

    def _accept(self) -> None:
        if reason := self.reason.text().strip():
            self._set_reason(reason)

    def _set_reason(self, reason: str | None) -> None:
        if problem := self._problem:
            label = "Open a problem again" if reason is None else "Accept a problem"
            scene = mending.with_accepted(self._document.committed, problem, reason)
            self._document.attempt(label, scene)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()
        self._go_to()

    def hideEvent(self, event: QHideEvent) -> None:
        self._search.cancel()
        self._mark(None)
