"""What floats over the canvas: button bars, and the notice."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFrame, QGridLayout, QHBoxLayout, QWidget

from viewfield.gui.widgets import action_button, clear, flag_fault, icon_button, plain_label
from viewfield.model.wording import legible

_NOTICE_MS = 6000


class ButtonBar(QFrame):
    def __init__(self, style: Qt.ToolButtonStyle) -> None:
        super().__init__()
        self._style = style
        self._offered: Sequence[QAction] = ()
        self.setObjectName("floating")
        self.setCursor(Qt.CursorShape.ArrowCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self._layout = QHBoxLayout(self)
        self._layout.setContentsMargins(3, 3, 3, 3)
        self._layout.setSpacing(1)

    def offer(self, actions: Sequence[QAction]) -> None:
        if actions != self._offered:
            self._offered = actions
            clear(self._layout)
            for action in actions:
                self._layout.addWidget(action_button(action, self._style))
        self.setVisible(len(actions) > 1)


class Notice(QFrame):
    """Advice in place of a modal box. News fades by itself; a fault stays until it is closed."""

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
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self.hide)
        self.hide()

    def tell(self, text: str, lasting: bool = False) -> None:
        self._show(text, fault=False)
        self._timer.start(_NOTICE_MS * (4 if lasting else 1))

    def warn(self, text: str) -> None:
        self._show(text, fault=True)
        self._timer.stop()

    def outdate(self) -> None:
        """News is about the last thing done, so it goes with the next."""
        if self._timer.isActive():
            self.hide()

    def _show(self, text: str, fault: bool) -> None:
        self.label.setText(legible(text))
        width = min(self.label.fontMetrics().size(0, text).width() + 8, 560)
        self.label.setFixedSize(width, self.label.heightForWidth(width))
        flag_fault(self, fault)
        self.show()


def float_over(canvas: QWidget, left: QWidget, right: QWidget, notice: QWidget) -> None:
    align = Qt.AlignmentFlag
    grid = QGridLayout(canvas)
    grid.setSizeConstraint(QGridLayout.SizeConstraint.SetNoConstraint)
    grid.setContentsMargins(10, 8, 10, 8)
    grid.addWidget(left, 0, 0, align.AlignLeft | align.AlignTop)
    grid.addWidget(right, 0, 1, align.AlignRight | align.AlignTop)
    grid.addWidget(notice, 1, 0, 1, 2, align.AlignHCenter | align.AlignTop)
    grid.setRowStretch(2, 1)
