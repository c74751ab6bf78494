"""From a new process to its first painted picture: `python -m benchmarks.launch`."""

import os
import statistics
import subprocess
import sys
import tempfile
import time

from benchmarks.window import against
from viewfield.gui.canvas.widget import Canvas

RUNS = 7
# Both programs leave as soon as the display server has their first picture.
_LEAVE = """
import os
from PySide6.QtWidgets import QApplication
def leave_once_painted(kind):
    from PySide6.QtCore import QTimer
    paint = kind.paintEvent
    def painted(self, event):
        paint(self, event)
        QTimer.singleShot(0, lambda: (QApplication.sync(), os._exit(0)))
    kind.paintEvent = painted
"""
BARE = """
import pyqtgraph
leave_once_painted(pyqtgraph.PlotWidget)
app = QApplication([])
window = pyqtgraph.PlotWidget()
window.resize(1440, 860)
window.show()
app.exec()
"""
EDITOR = f"""
from viewfield.cli.main import main
from {Canvas.__module__} import Canvas
leave_once_painted(Canvas)
main([])
"""


def seconds(program: str, compiled: str) -> float:
    """Each run is a first launch, which shows a sample. Byte code is kept, as an install does."""
    with tempfile.TemporaryDirectory() as home:
        places = {"XDG_CONFIG_HOME": home, "XDG_DATA_HOME": home, "PYTHONPYCACHEPREFIX": compiled}
        environment = os.environ | places | {"PYTHONDONTWRITEBYTECODE": ""}
        start = time.perf_counter()
        subprocess.run([sys.executable, "-c", _LEAVE + program], env=environment, check=True)
        return time.perf_counter() - start


def main() -> None:
    with tempfile.TemporaryDirectory() as compiled:
        runs = [(seconds(BARE, compiled), seconds(EDITOR, compiled)) for _ in range(RUNS + 1)]
    bare, editor = map(statistics.median, zip(*runs[1:], strict=True))
    print(f"Launch: {editor:.2f} s against {bare:.2f} s, {against(editor / bare, 2)}")


if __name__ == "__main__":
    main()
