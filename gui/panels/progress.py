"""A task's progress, with a button to stop it. It shows only while the task runs."""

from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QWidget

from viewfield.gui.widgets import plain_label, push_button
from viewfield.gui.workspace.tasks import Task

_STEPS = 1000


class TaskProgress(QWidget):
    def __init__(self, task: Task) -> None:
        super().__init__()
        self._task = task
        self.label = plain_label(role="muted")
        self._bar = QProgressBar(textVisible=False)
        self._bar.setAccessibleName("Progress")
        self._bar.setFixedWidth(140)
        cancel = push_button("Cancel", task.cancel, "small")
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for widget in (self.label, self._bar, cancel):
            layout.addWidget(widget)
        task.running_changed.connect(self._show_running)
        task.progressed.connect(self._show_share)
        self._show_running(task.running)

    def _show_running(self, running: bool) -> None:
        self.label.setText(f"{self._task.label}…" if self._task.label else "")
        self._bar.setRange(0, 0)
        if self.parent() or not running:
            self.setVisible(running)

    def _show_share(self, share: float) -> None:
        self._bar.setRange(0, _STEPS)
        self._bar.setValue(round(share * _STEPS))
