"""From a new process to its first painted picture: `python -m benchmarks.launch`.

The first start compiles the loops, and later ones load them.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time

from viewfield.gui.canvas.widget import Canvas

RUNS = 5
# The editor leaves as soon as the display server has its first picture.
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
EDITOR = f"""
from viewfield.cli.main import main
from {Canvas.__module__} import Canvas
leave_once_painted(Canvas)
main([])
"""


def seconds(cache: str) -> float:
    """Each run has no settings, and so shows a sample. Byte code and machine code stay in `cache`."""
    with tempfile.TemporaryDirectory() as home:
        places = {"XDG_CONFIG_HOME": home, "XDG_DATA_HOME": home, "NUMBA_CACHE_DIR": cache}
        kept = {"PYTHONPYCACHEPREFIX": cache, "PYTHONDONTWRITEBYTECODE": ""}
        start = time.perf_counter()
        command = [sys.executable, "-c", _LEAVE + EDITOR]
        subprocess.run(command, env=os.environ | places | kept, check=True)
        return time.perf_counter() - start


def main() -> None:
    with tempfile.TemporaryDirectory() as cache:
        first, *later = (seconds(cache) for _ in range(RUNS + 1))
    print(f"First start: {first:.0f} s. Later starts: {statistics.median(later):.1f} s")


if __name__ == "__main__":
    main()
