"""The controls of a proposal of walls."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QHBoxLayout, QSizePolicy, QSlider

from viewfield.gui.widgets import plain_label, push_button
from viewfield.model.importing.walls.proposal import AMOUNT_STEPS


class ProposalBar(QFrame):
    def __init__(self, accept: Callable[[], object], discard: Callable[[], object]) -> None:
        super().__init__()
        self.setObjectName("floating")
        self.setCursor(Qt.CursorShape.ArrowCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self._summary = plain_label()
        # Wide enough for any count, so that the slider stays under the pointer as it changes.
        self._summary.setMinimumWidth(
            self.fontMetrics().horizontalAdvance("888 walls and 888 doors")
        )
        self.amount = QSlider(Qt.Orientation.Horizontal)
        self.amount.setRange(-AMOUNT_STEPS, AMOUNT_STEPS)
        self.amount.setPageStep(1)
        self.amount.setAccessibleName("Fewer or more walls")
        self.amount.setFixedWidth(120)
        self.amount.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._accept = push_button("Add walls", accept, "primary")
        layout = QHBoxLayout(self)
        layout.setContentsMargins(12, 4, 4, 4)
        layout.addWidget(self._summary)
        for widget in (plain_label("Fewer", "muted"), self.amount, plain_label("More", "muted")):
            layout.addWidget(widget)
        layout.addSpacing(10)
        layout.addWidget(push_button("Discard", discard))
        layout.addWidget(self._accept)
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)

    def show_summary(self, summary: str, can_accept: bool) -> None:
        self._summary.setText(summary)
        self._accept.setEnabled(can_accept)
