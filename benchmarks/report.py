"""The large site's reports: size, memory and time, beside evaluating it alone.

Run with `python -m benchmarks.report [FOLDER]`. The files are kept if a folder is given.
"""

import multiprocessing
import resource
import sys
import tempfile
import time
from pathlib import Path

from PySide6.QtGui import QGuiApplication

from benchmarks.sites import large_site
from viewfield.gui.report.html import write_html
from viewfield.gui.report.pdf import write_pdf
from viewfield.model import evaluate

MOST_FILE_MB, MOST_MEMORY_MB = 30, 1000


def measure(kind: str, folder: Path) -> None:
    _app = QGuiApplication(["report", "-platform", "offscreen"])
    scene, path, start = large_site(), folder / f"large.{kind}", time.perf_counter()
    if kind == "evaluate":
        evaluate(scene)
    else:
        (write_pdf if kind == "pdf" else write_html)(scene, path)
    took, size = time.perf_counter() - start, path.stat().st_size / 1e6 if path.exists() else 0
    unit = 1 if sys.platform == "darwin" else 1024
    memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6
    verdict = "met" if size < MOST_FILE_MB and memory < MOST_MEMORY_MB else "MISSED"
    print(f"{kind:9}{took:6.1f} s {size:6.1f} MB file {memory:6.0f} MB peak memory  {verdict}")


def main() -> None:
    print(f"Targets: a file under {MOST_FILE_MB} MB, in under {MOST_MEMORY_MB} MB of memory")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(sys.argv[1] if sys.argv[1:] else scratch)
        for kind in ("evaluate", "pdf", "html"):
            # A process each, so that each has a peak of its own.
            run = multiprocessing.get_context("spawn").Process(target=measure, args=(kind, folder))
            run.start()
            run.join()


if __name__ == "__main__":
    main()
