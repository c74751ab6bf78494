"""The message that floats over the canvas."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QFrame, QHBoxLayout

from viewfield.gui.widgets import flag_fault, icon_button, plain_label
from viewfield.model.wording import legible

_NOTICE_MS, _LASTING_NOTICE_MS = 6000, 24_000
_MAX_WIDTH = 560


class Notice(QFrame):
    """A message in place of a modal box. `tell` fades by itself; `warn` stays until closed."""

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("notice")
        self.setCursor(Qt.CursorShape.ArrowCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self.label = plain_label(wrap=True)
        self.label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(12, 7, 6, 7)
        layout.addWidget(self.label, 1)
        layout.addWidget(icon_button("close", "Dismiss", self.hide), 0, Qt.AlignmentFlag.AlignTop)
        self._outlives_edits = False
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self.hide)
        self.hide()

    def tell(self, text: str, lasting: bool = False) -> None:
        self._show(text, fault=False)
        self._timer.start(_LASTING_NOTICE_MS if lasting else _NOTICE_MS)

    def warn(self, text: str) -> None:
        self._show(text, fault=True)
        self._timer.stop()

    def refuse(self, text: str) -> None:
        """Say why an edit was not made, until the next one is."""
        self.warn(text)
        self._outlives_edits = False

    def hide_news(self) -> None:
        """Hide a message about the last thing done or refused. A warning stays."""
        if not self._outlives_edits:
            self.hide()

    def _show(self, text: str, fault: bool) -> None:
        self.label.setText(legible(text))
        width = min(self.label.fontMetrics().size(0, text).width() + 8, _MAX_WIDTH)
        # A label's height for a width is never below its minimum, which the last message set.
        self.label.setMinimumSize(0, 0)
        self.label.setFixedSize(width, self.label.heightForWidth(width))
        flag_fault(self, fault)
        self._outlives_edits = fault
        self.show()
