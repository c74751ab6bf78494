"""Play, pause, scrub, speed and loop. The bar is there only while something can move."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QMouseEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QFrame, QHBoxLayout, QSlider, QStyle

from viewfield.gui.icons import icon
from viewfield.gui.widgets import action_button, icon_button, plain_label
from viewfield.gui.workspace.document import Document
from viewfield.gui.workspace.playback import Playback

_STEPS = 1000
_SPEEDS = (0.1, 0.25, 0.5, 1.0, 2.0, 4.0, 10.0, 30.0)


class _Scrubber(QSlider):
    def mousePressEvent(self, event: QMouseEvent) -> None:
        """Jump to the click, where QSlider would move one page towards it."""
        position = round(event.position().x()) - 7
        self.setValue(QStyle.sliderValueFromPosition(0, _STEPS, position, self.width() - 14))
        super().mousePressEvent(event)


class Transport(QFrame):
    def __init__(self, playback: Playback, document: Document) -> None:
        super().__init__()
        self._playback, self._document = playback, document
        self.setObjectName("transport")
        self._play = icon_button("play", "Play or pause (K)", playback.toggle)
        self._time_label = plain_label()
        self._slider = _Scrubber(Qt.Orientation.Horizontal)
        self._slider.setMaximum(_STEPS)
        self._slider.setSingleStep(5)
        self._slider.setAccessibleName("Time")
        self._slider.valueChanged.connect(lambda at: playback.seek(at / _STEPS * playback.duration))
        speed = QComboBox()
        speed.setAccessibleName("Playing speed")
        speed.addItems([f"{factor:g}×" for factor in _SPEEDS])
        speed.setCurrentIndex(_SPEEDS.index(playback.speed))
        speed.activated.connect(lambda position: setattr(playback, "speed", _SPEEDS[position]))
        loop = QCheckBox("Loop")
        loop.setChecked(playback.looping)
        loop.toggled.connect(lambda on: setattr(playback, "looping", on))
        self._layout = QHBoxLayout(self)
        self._layout.setContentsMargins(6, 3, 8, 3)
        for widget in (self._play, self._time_label, self._slider, speed, loop):
            self._layout.addWidget(widget, int(widget is self._slider))
        playback.changed.connect(self._refresh)
        document.time_changed.connect(self._show_time)
        self.hide()

    def offer(self, action: QAction, visible: Callable[[], object]) -> None:
        """Add a button for an action, which is shown while `visible()` is true."""
        button = action_button(action, Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self._layout.addWidget(button)
        self._playback.changed.connect(lambda: button.setVisible(bool(visible())))

    def _refresh(self) -> None:
        duration = self._playback.duration
        self.setVisible(duration > 0)
        self._play.setIcon(icon("pause" if self._playback.playing else "play"))
        # With a fixed size, a new time does not have the whole window laid out again.
        metrics, longest = self._time_label.fontMetrics(), f"{duration:,.1f} / {duration:,.1f} s"
        self._time_label.setFixedSize(
            max(metrics.horizontalAdvance(longest) + 8, 96), metrics.height()
        )
        self._show_time()

    def _show_time(self) -> None:
        time, duration = self._document.time, self._playback.duration
        self._time_label.setText(f"{time:,.1f} / {duration:,.1f} s")
        self._slider.blockSignals(True)
        self._slider.setValue(round(time / duration * _STEPS) if duration else 0)
        self._slider.blockSignals(False)
