"""A bar of buttons that floats over the canvas."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFrame, QHBoxLayout

from viewfield.gui.widgets import action_button, clear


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
        """Show a button for each action. The bar hides itself if there is no choice to make."""
        if actions != self._offered:
            self._offered = actions
            clear(self._layout)
            for action in actions:
                self._layout.addWidget(action_button(action, self._style))
        self.setVisible(len(actions) > 1)
