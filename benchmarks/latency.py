"""Pointer to pixels, against a bare Qt window: `python -m benchmarks.latency [SCENE ...]`.

A scene is a file, the name of a sample, or `large`. With none, it takes all but files. It needs
an X server with no window manager, such as Xvfb, and measures at the scale in QT_SCALE_FACTOR.
"""

import multiprocessing
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
from PySide6.QtCore import QEventLoop, QMetaObject, QPointF, Qt
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent, QPixmap
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QWidget

from benchmarks import pointer
from benchmarks.sites import scene_named
from benchmarks.window import Bench, circuit
from viewfield.model import Scene
from viewfield.model.formats.samples import SAMPLES

# Each figure is the median of `RUNS` runs, since one slow spell of the machine can double it.
MOVES, RUNS = 60, 3
# In device pixels: the window, where a camera is drawn in it, and how long its view is.
SIZE, MIDDLE, AIM = (1500, 950), QPointF(600, 480), 250
GESTURES = ("Camera", "Pan", "Hover", "Target")


class Bare(QWidget):
    """The quickest that a window can be: at each move it copies a picture, and draws a dot."""

    def __init__(self) -> None:
        super().__init__()
        self._picture, self._spot = QPixmap(*SIZE), QPointF()
        self._picture.fill()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._spot = event.position()
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._picture)
            painter.drawEllipse(self._spot, 9, 9)


class Latency(Bench):
    def __init__(self) -> None:
        super().__init__()
        self.scale = self.window.devicePixelRatioF()
        self._fill_screen(self.window)
        self._previews = 0
        self.document.previewed.connect(self._count_preview)
        self._other_process = ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))

    def _fill_screen(self, window: QWidget) -> None:
        window.setGeometry(0, 0, *(round(side / self.scale) for side in SIZE))
        window.show()
        QTest.qWaitForWindowExposed(window)

    def trace(self, spots: list[QPointF], button: int) -> list[float]:
        """Handle events while the other process moves the pointer through device pixels."""
        pixels = [(round(spot.x()), round(spot.y())) for spot in spots]
        loop, times = QEventLoop(), self._other_process.submit(pointer.trace, pixels, button)
        queued = Qt.ConnectionType.QueuedConnection
        times.add_done_callback(lambda _: QMetaObject.invokeMethod(loop, "quit", queued))
        loop.exec()
        return times.result()

    def _circle(self, start: QPointF, radius: float, button: int) -> list[float]:
        return self.trace([start, *circuit(start, radius, MOVES)], button)

    def _drag(self, start: QPointF, radius: float) -> float:
        """The 95th percentile of a drag, which is then undone. It is NaN if nothing moved."""
        before, self._previews = self.document.committed, 0
        times = self._circle(start, radius, pointer.LEFT)
        if self.document.committed is not before:
            self.document.undo()
        return float(np.percentile(times, 95)) if self._previews > MOVES / 2 else np.nan

    def _count_preview(self) -> None:
        self._previews += 1

    def _on_screen(self, point: complex) -> QPointF:
        return self.canvas.mapToGlobal(self.canvas.viewport.to_screen(point)) * self.scale

    def bare(self) -> float:
        """The bare window's median, with the editor idle."""
        self.open(Scene())
        window = Bare()
        self._fill_screen(window)
        times = self._circle(MIDDLE, 60, pointer.LEFT)
        window.close()
        return float(np.median(times))

    def measure(self, scene: Scene) -> list[float]:
        """The 95th percentile of each of `GESTURES`, or NaN where there was nothing to drag."""
        # Jobs that the scene starts are left running, as they are for a user.
        self.document.open(scene)
        QTest.qWait(500)
        viewport = self.canvas.viewport
        self.window.commands.trigger("tool.camera")
        self.trace([MIDDLE + QPointF(AIM * share, 0) for share in (0, 0.5, 1)], pointer.LEFT)
        camera = self._drag(MIDDLE, 60)
        pan = np.percentile(self._circle(MIDDLE, 100, pointer.MIDDLE), 95)
        self.document.undo()
        self.canvas.show_viewport(viewport)
        self.wait()
        hover = np.percentile(self._circle(MIDDLE + QPointF(100, 0), 100, pointer.HOVER), 95)
        return [camera, float(pan), float(hover), self._drag_target()]

    def _drag_target(self) -> float:
        middle = self.canvas.viewport.box.centre
        places = [target.shape.box.centre for target in self.document.visible.scene.targets]
        if not places:
            return np.nan
        return self._drag(self._on_screen(min(places, key=lambda p: abs(p - middle))), 30)


def main() -> None:
    bench = Latency()
    print(f"At a scale of {bench.scale:g}.\n")
    print(f"| Scene | Bare | {' | '.join(GESTURES)} |\n|{'---|' * (len(GESTURES) + 2)}")
    for name in sys.argv[1:] or [*SAMPLES, "large"]:
        runs = np.array([[bench.bare(), *bench.measure(scene_named(name))] for _ in range(RUNS)])
        bare, *times = np.median(runs, axis=0)
        cells = ["" if np.isnan(time) else f"{time:.0f} ms, {time / bare:.1f}×" for time in times]
        print(f"| {Path(name).stem} | {bare:.1f} ms | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
