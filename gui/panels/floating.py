"""The bars of buttons that float over the canvas, and their layout."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QBoxLayout, QFrame, QGridLayout, QHBoxLayout, QWidget

from viewfield.gui.widgets import action_button, clear, plain_label

_Align = Qt.AlignmentFlag
_MARGIN, _GAP = 10, 6
_LAYOUT_EVENTS = (QEvent.Type.LayoutRequest, QEvent.Type.ShowToParent, QEvent.Type.HideToParent)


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

    They keep to one row, so as not to cover the plan: a bar on the right that has no room is put
    away until there is some. A second row is taken only by an essential bar that has no room, and
    by a tool whose own bars are too wide.
    """

    def __init__(self, canvas: QWidget, options: QWidget, notice: QWidget) -> None:
        super().__init__(canvas)
        self._canvas = canvas
        self._tool_bars = [options]
        # Each bar on the right is in a holder, so that its own visibility is left to its feature.
        self._holders: list[QWidget] = []
        self._essential: list[QWidget] = []
        self._options = QBoxLayout(QBoxLayout.Direction.LeftToRight)
        self._options.setSpacing(_GAP)
        self._options.addWidget(options, 0, _Align.AlignLeft)
        grid = QGridLayout(canvas)
        grid.setSizeConstraint(QGridLayout.SizeConstraint.SetNoConstraint)
        grid.setContentsMargins(_MARGIN, 8, _MARGIN, 8)
        grid.addLayout(self._options, 0, 0, _Align.AlignLeft | _Align.AlignTop)
        grid.addWidget(notice, 1, 0, _Align.AlignHCenter | _Align.AlignTop)
        grid.setRowStretch(2, 1)
        self._bars = QHBoxLayout()
        self._bars.setSpacing(_GAP)
        grid.addLayout(self._bars, 0, 0, _Align.AlignRight | _Align.AlignTop)
        self._second_row = QHBoxLayout()
        grid.addLayout(self._second_row, 1, 0, _Align.AlignRight | _Align.AlignTop)
        canvas.installEventFilter(self)

    def add(self, bar: QWidget, essential: bool) -> None:
        holder = QWidget()
        layout = QHBoxLayout(holder)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(bar)
        self._holders.append(holder)
        if essential:
            self._essential.append(holder)
        self._bars.addWidget(holder)
        bar.installEventFilter(self)

    def add_settings(self, bar: QWidget) -> None:
        self._tool_bars.append(bar)
        self._options.addWidget(bar, 0, _Align.AlignLeft)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        # A bar is resized while Qt walks along its row, and taking it out then would crash.
        # The canvas hears of its own new size only after the rows have been laid out.
        canvas_resized = watched is self._canvas and event.type() == QEvent.Type.Resize
        if canvas_resized or event.type() in _LAYOUT_EVENTS:
            self._place_bars()
        return False

    def _place_bars(self) -> None:
        room = self._canvas.width() - 2 * _MARGIN
        widths = [bar.sizeHint().width() + _GAP for bar in self._tool_bars if not bar.isHidden()]
        stacked, ways = sum(widths) - _GAP > room, QBoxLayout.Direction
        self._options.setDirection(ways.TopToBottom if stacked else ways.LeftToRight)
        room -= sum(widths[:1] if stacked else widths)
        for holder in self._holders:
            width = holder.sizeHint().width()
            fits = 0 < width <= room
            drops = width > 0 and not fits and holder in self._essential
            row = self._second_row if drops else self._bars
            if row.indexOf(holder) < 0:
                (self._bars if drops else self._second_row).removeWidget(holder)
                row.insertWidget(0, holder)
            holder.setVisible(fits or drops)
            room -= (width + _GAP) * fits
