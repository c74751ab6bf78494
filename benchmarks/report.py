"""A report's time, size and memory: `python -m benchmarks.report SCENE [pdf|html]`.

The scene is a file, the name of a sample, or `large`.
"""

import statistics
import sys
import tempfile
import time
from pathlib import Path

from PySide6.QtGui import QGuiApplication

from benchmarks.sites import scene_named
from benchmarks.window import peak_megabytes
from viewfield.gui.app import warm_up
from viewfield.gui.report.html import write_html
from viewfield.gui.report.pdf import write_pdf

RUNS = 3


def main(name: str = "large", kind: str = "pdf") -> None:
    _app = QGuiApplication(["report", "-platform", "offscreen"])
    warm_up()
    write, times = {"pdf": write_pdf, "html": write_html}[kind], []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"report.{kind}")
        for _ in range(RUNS):
            scene, start = scene_named(name), time.perf_counter()
            write(scene, path)
            times.append(time.perf_counter() - start)
        print(
            f"{statistics.median(times):.1f} s, a file of {path.stat().st_size / 1e6:.1f} MB, "
            f"{peak_megabytes():.0f} MB of memory"
        )


if __name__ == "__main__":
    main(*sys.argv[1:])
