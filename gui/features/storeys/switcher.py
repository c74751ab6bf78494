"""The bar over the canvas that names the current storey and leads to the others."""

from collections.abc import Mapping
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFrame, QHBoxLayout, QMenu, QToolButton

from viewfield.gui.icons import icon
from viewfield.gui.widgets import action_button, menu_text
from viewfield.gui.workspace.document import Document

_MENU_COMMANDS = ("storey.add", "storey.copy", "storey.line_up", "storey.arrange", "storey.ghost")
# In pixels.
_MAX_NAME_WIDTH, _PADDING = 130, 44


class Switcher(QFrame):
    def __init__(self, document: Document, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        self._document, self._actions = document, actions
        self.setObjectName("floating")
        self.setCursor(Qt.CursorShape.ArrowCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self._name = name = QToolButton()
        name.setAccessibleName("Storey")
        name.setToolTip("Choose, add or arrange storeys")
        name.setIcon(icon("storeys"))
        name.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        name.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        name.clicked.connect(self._show_menu)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(3, 3, 3, 3)
        layout.setSpacing(1)
        layout.addWidget(name)
        for id_ in ("storey.down", "storey.up"):
            layout.addWidget(action_button(actions[id_], Qt.ToolButtonStyle.ToolButtonIconOnly))

    def refresh(self) -> None:
        scene, metrics = self._document.committed, self._name.fontMetrics()
        self.setVisible(scene.has_storeys)
        if scene.has_storeys:
            names = {
                storey.id: metrics.elidedText(
                    storey.label, Qt.TextElideMode.ElideMiddle, _MAX_NAME_WIDTH
                )
                for storey in scene.storeys
            }
            self._name.setText(menu_text(names[self._document.storey]))
            # One width for all, so that the bar keeps still while going through the storeys.
            self._name.setFixedWidth(max(map(metrics.horizontalAdvance, names.values())) + _PADDING)

    def _show_menu(self) -> None:
        """List the storeys as they stand, with the highest on top."""
        document, menu = self._document, QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for storey in reversed(document.committed.storeys):
            action = menu.addAction(menu_text(storey.label))
            action.setCheckable(True)
            action.setChecked(storey.id == document.storey)
            action.triggered.connect(partial(self._go_to, storey.id))
        menu.addSeparator()
        menu.addActions([self._actions[id_] for id_ in _MENU_COMMANDS])
        menu.popup(self.mapToGlobal(self.rect().bottomLeft()))

    def _go_to(self, storey: str, _checked: bool = False) -> None:
        self._document.go_to(storey)
