"""What a wheel or a trackpad asks of a view: a wheel or a pinch zooms, and two fingers pan."""

import math
import sys
import time
from typing import NamedTuple

from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QInputDevice, QNativeGestureEvent, QWheelEvent

_NOTCH = 120
_ZOOM_PER_NOTCH = 1.2
# High-resolution wheels send multiples of one of these parts of a notch.
_WHEEL_STEPS = (8, 15, 20)
# After a pause of this many seconds, the next event may come from another device.
_PAUSE_SECONDS = 0.3


class Scroll(NamedTuple):
    """Move the picture by `pan`, in whole pixels, or enlarge it `zoom` times about the pointer."""

    pan: QPointF
    zoom: float = 1.0


class Scrolling:
    """Turns wheel and gesture events into pans and zooms.

    It remembers the last swipe, because one event alone may not tell a trackpad from a wheel.
    """

    def __init__(self) -> None:
        self._last_swipe = -math.inf

    def read(self, event: QEvent) -> Scroll | None:
        """Interpret an event, or return None if it is neither a scroll nor a pinch."""
        if isinstance(event, QNativeGestureEvent):
            pinch = event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture
            return Scroll(QPointF(), 1 + event.value()) if pinch else None
        if not isinstance(event, QWheelEvent):
            return None
        angle, pixels = event.angleDelta(), event.pixelDelta()
        # Windows sends a pinch as Ctrl with the wheel.
        if not event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            now = time.monotonic()
            if _is_trackpad(event) or now - self._last_swipe < _PAUSE_SECONDS:
                self._last_swipe = now
                return Scroll(QPointF(angle if pixels.isNull() else pixels))
            if not angle.y():
                return Scroll(QPointF(angle))
        return Scroll(QPointF(), _ZOOM_PER_NOTCH ** ((angle.y() or pixels.y()) / _NOTCH))


def _is_trackpad(event: QWheelEvent) -> bool:
    if event.phase() != Qt.ScrollPhase.NoScrollPhase:
        return True
    # On macOS, fingers always have a phase, and a wheel has pixels and any angle.
    if sys.platform == "darwin":
        return False
    angles = event.angleDelta().x(), event.angleDelta().y()
    if event.deviceType() == QInputDevice.DeviceType.TouchPad and not event.pixelDelta().isNull():
        return not any(angles) or any(angle % _NOTCH for angle in angles)
    # Windows does not name the device, so the size of the step has to tell.
    return any(all(angle % step for step in _WHEEL_STEPS) for angle in angles)
