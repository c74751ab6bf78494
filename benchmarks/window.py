"""A real editor window, and the time from an input event to the painted frame."""

import cmath
import os
import platform
import sys
import tempfile
import time
from collections.abc import Callable, Iterable
from pathlib import Path
from types import TracebackType

import numpy as np
from PySide6.QtCore import QEvent, QPoint, QPointF, QSettings, Qt
from PySide6.QtGui import QMouseEvent, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from viewfield.gui import app
from viewfield.gui.window import Window
from viewfield.gui.workspace.live_value import LiveValue
from viewfield.model import Scene

LEFT, MIDDLE, NO_BUTTON = (
    Qt.MouseButton.LeftButton,
    Qt.MouseButton.MiddleButton,
    Qt.MouseButton.NoButton,
)
NO_KEYS = Qt.KeyboardModifier.NoModifier
MOVES = 120
# On busy cores, time on the processor says more than time on the wall.
clock = time.process_time if os.environ.get("BUSY_CORES") else time.perf_counter


def peak_megabytes() -> float:
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (
        2**20 if platform.system() == "Darwin" else 2**10
    )


def circuit(start: QPointF, radius: float, moves: int = MOVES) -> list[QPointF]:
    """A loop of pointer positions that begins beside `start`."""
    turns = (radius * (cmath.rect(1, cmath.tau * n / (moves + 8)) - 1) for n in range(5, moves + 5))
    return [start + QPointF(turn.real, turn.imag) for turn in turns]


def _stop(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
    """Qt carries on after an error in a handler, and a frame that fails would look quick."""
    sys.__excepthook__(kind, error, trace)
    os._exit(1)


class Bench:
    def __init__(self) -> None:
        self.app = app.application()
        app.warm_up()
        sys.excepthook = _stop
        self._folder = tempfile.TemporaryDirectory()
        self.window = Window(
            QSettings(str(Path(self._folder.name) / "ini"), QSettings.Format.IniFormat)
        )
        self.canvas, self.document = self.window.canvas, self.window.document
        self.window.resize(1500, 950)
        self.window.show()
        if self.app.platformName() == "offscreen" or not QTest.qWaitForWindowExposed(self.window):
            raise SystemExit("This needs a display of at least 1500 × 950, such as Xvfb's.")

    def open(self, scene: Scene) -> None:
        self.document.open(scene)
        QTest.qWait(200)
        self.wait()

    def wait(self) -> None:
        values = self.window.findChildren(LiveValue)
        while any(value.busy for value in values) or self.canvas.backdrop.unfinished:
            self.app.processEvents()
            time.sleep(0.05)

    def frames(self, steps: Iterable[Callable[[], object]]) -> np.ndarray:
        """Milliseconds for each step, up to when the display server has the new picture."""
        times = []
        for step in steps:
            start = clock()
            step()
            QApplication.sync()
            times.append(clock() - start)
        return np.array(times) * 1000

    def _mouse(
        self, kind: QEvent.Type, spot: QPointF, button: Qt.MouseButton, held: Qt.MouseButton
    ) -> None:
        event = QMouseEvent(kind, spot, self.canvas.mapToGlobal(spot), button, held, NO_KEYS)
        QApplication.sendEvent(self.canvas, event)

    def _moves(self, spots: list[QPointF], held: Qt.MouseButton) -> np.ndarray:
        move = QEvent.Type.MouseMove
        return self.frames(
            lambda spot=spot: self._mouse(move, spot, NO_BUTTON, held) for spot in spots
        )

    def hover(self, point: complex, radius: float = 150) -> np.ndarray:
        return self._moves(circuit(self.canvas.viewport.to_screen(point), radius), NO_BUTTON)

    def drag(
        self, point: complex, radius: float = 40, button: Qt.MouseButton = LEFT, moves: int = MOVES
    ) -> np.ndarray:
        """Drag whatever is at a point round a loop, and put it back."""
        start, before = (
            self.canvas.viewport.to_screen(point),
            (self.document.scene, self.canvas.viewport),
        )
        self.frames([lambda: self._mouse(QEvent.Type.MouseButtonPress, start, button, button)])
        times = self._moves(circuit(start, radius, moves), button)
        if (self.document.scene, self.canvas.viewport) == before:
            raise SystemExit(f"The drag at {point} moved nothing.")
        self.document.interrupt()
        self._mouse(QEvent.Type.MouseButtonRelease, start, button, NO_BUTTON)
        self.document.select([])
        self.frames([lambda: self.canvas.show_viewport(before[1])])
        return times

    def zoom(self) -> np.ndarray:
        spot = self.canvas.viewport.rect.center()

        def wheel(notch: int) -> None:
            phase, place = Qt.ScrollPhase.NoScrollPhase, self.canvas.mapToGlobal(spot)
            event = QWheelEvent(
                spot, place, QPoint(), QPoint(0, notch), NO_BUTTON, NO_KEYS, phase, False
            )
            QApplication.sendEvent(self.canvas, event)

        return self.frames(
            lambda notch=notch: wheel(notch) for notch in ([120] * 10 + [-120] * 10) * 3
        )


def report(what: str, times: np.ndarray) -> None:
    print(
        f"  {what:<22} median {np.median(times):5.1f} ms   p95 {np.percentile(times, 95):5.1f} ms"
    )
