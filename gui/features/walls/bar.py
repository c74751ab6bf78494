"""The controls of a proposal of walls."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QButtonGroup,
    QCheckBox,
    QFrame,
    QHBoxLayout,
    QSizePolicy,
    QToolButton,
    QVBoxLayout,
)

from viewfield.gui.widgets import plain_label, push_button
from viewfield.model.importing.walls.pieces import Kind

_CLICKS: dict[str, Kind | None] = {
    "Keep or drop": None,
    "Make wall": "wall",
    "Make door": "door",
    "Make window": "window",
}


class ProposalBar(QFrame):
    def __init__(self, accept: Callable[[], object], discard: Callable[[], object]) -> None:
        super().__init__()
        self.setObjectName("floating")
        self.setCursor(Qt.CursorShape.ArrowCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self._summary = plain_label()
        self._clicks = QButtonGroup(self)
        self.checked = QCheckBox("I have checked them")
        self.checked.setToolTip("Otherwise the report says that the walls are unchecked")
        self.checked.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._accept = push_button("Add walls", accept, "primary")
        controls = QHBoxLayout()
        controls.setSpacing(4)
        for number, text in enumerate(_CLICKS):
            button = QToolButton()
            button.setText(text)
            button.setCheckable(True)
            button.setChecked(number == 0)
            button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            self._clicks.addButton(button, number)
            controls.addWidget(button)
        controls.addSpacing(10)
        controls.addWidget(push_button("Discard", discard))
        controls.addWidget(self._accept)
        status = QHBoxLayout()
        status.setContentsMargins(6, 0, 4, 0)
        status.addWidget(self._summary, 1)
        status.addWidget(self.checked)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(6, 6, 4, 4)
        layout.setSpacing(4)
        layout.addLayout(status)
        layout.addLayout(controls)
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)

    @property
    def kind(self) -> Kind | None:
        """What a click turns a piece into, or None if it keeps or drops it."""
        return list(_CLICKS.values())[self._clicks.checkedId()]

    def show_summary(self, summary: str, can_accept: bool) -> None:
        self._summary.setText(summary)
        self._accept.setEnabled(can_accept)
