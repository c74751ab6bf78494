"""The bars of buttons that float over the canvas, and their layout."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFrame, QGridLayout, QHBoxLayout, QVBoxLayout, QWidget

from viewfield.gui.widgets import action_button, clear, plain_label

_Align = Qt.AlignmentFlag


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


class ToolSettings(QFrame):
    """A bar of labelled controls that belongs to one tool. It starts hidden."""

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("floating")
        self.setCursor(Qt.CursorShape.ArrowCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self._layout = QHBoxLayout(self)
        self._layout.setContentsMargins(6, 4, 4, 4)
        self._layout.setSpacing(6)
        self.hide()

    def add(self, control: QWidget, label: str = "") -> None:
        if label:
            self._layout.addSpacing(3)
            self._layout.addWidget(plain_label(label, "muted"))
        self._layout.addWidget(control)

    def swap(self, old: QWidget, new: QWidget) -> None:
        self._layout.replaceWidget(old, new)
        old.hide()
        old.deleteLater()


class Overlay(QObject):
    """Lays out the tool's options at the top left of the canvas, and other bars at the top right.

    Where there is no room for both, the bars on the right drop to a second line.
    """

    def __init__(self, canvas: QWidget, options: QWidget, notice: QWidget) -> None:
        super().__init__(canvas)
        self._canvas, self._line = canvas, 0
        self._options = QVBoxLayout()
        self._options.addWidget(options, 0, _Align.AlignLeft)
        self._grid = grid = QGridLayout(canvas)
        grid.setSizeConstraint(QGridLayout.SizeConstraint.SetNoConstraint)
        grid.setContentsMargins(10, 8, 10, 8)
        grid.addLayout(self._options, 0, 0, _Align.AlignLeft | _Align.AlignTop)
        grid.addWidget(notice, 2, 0, _Align.AlignHCenter | _Align.AlignTop)
        grid.setRowStretch(3, 1)
        self._bars = QHBoxLayout()
        grid.addLayout(self._bars, 0, 0, _Align.AlignRight | _Align.AlignTop)
        canvas.installEventFilter(self)

    def add(self, bar: QWidget) -> None:
        self._bars.addWidget(bar)

    def add_settings(self, bar: QWidget) -> None:
        self._options.addWidget(bar, 0, _Align.AlignLeft)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Resize, QEvent.Type.LayoutRequest):
            self._place_bars()
        return False

    def _place_bars(self) -> None:
        taken = self._options.sizeHint().width()
        margins = self._grid.contentsMargins()
        room = self._canvas.width() - margins.left() - margins.right() - taken
        line = int(self._bars.sizeHint().width() > room)
        if line != self._line:
            self._line = line
            self._grid.removeItem(self._bars)
            self._grid.addLayout(self._bars, line, 0, _Align.AlignRight | _Align.AlignTop)
