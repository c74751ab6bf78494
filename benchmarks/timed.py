"""Times one task on the large site, and prints its figures as JSON. `side_by_side` runs it.

It imports only what the first release has too, so that it can time that release as well.
"""

import json
import resource
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtGui import QGuiApplication

from benchmarks.sites import large_site
from benchmarks.window import Bench
from viewfield.gui.report.html import write_html
from viewfield.gui.report.pdf import write_pdf
from viewfield.model import Entrance, Flow, Route, replace
from viewfield.model.geometry import as_pairs
from viewfield.model.pan_tilt.paths import walks


def timed(task: Callable[[], float]) -> dict[str, float]:
    """Run a task that returns the size of its result."""
    wall, processor = time.perf_counter(), time.process_time()
    size = task()
    unit = 1 if sys.platform == "darwin" else 1024
    return {
        "wall": time.perf_counter() - wall,
        "processor": time.process_time() - processor,
        "size": size,
        "memory": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6,
    }


def report(kind: str) -> dict[str, float]:
    _app = QGuiApplication(["report", "-platform", "offscreen"])
    site = large_site()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"large.{kind}")

        def write() -> float:
            (write_pdf if kind == "pdf" else write_html)(site, path)
            return path.stat().st_size / 1e6

        return timed(write)


def walk(*coordinates: str) -> dict[str, float]:
    start_x, start_y, end_x, end_y = map(float, coordinates)
    entrances = (
        Entrance(id="in", position=(start_x, start_y), flows=(Flow(to="out"),)),
        Entrance(id="out", position=(end_x, end_y)),
    )
    site = replace(large_site(), entrances=entrances)
    return timed(lambda: walks(site)[0].length)


def playback() -> dict[str, float]:
    """Ten targets follow their routes, in a real window. The size is the number of frames."""
    scene, bench = large_site(), Bench()
    moving = [
        replace(t, route=Route(points=as_pairs([t.point, t.point + 60 * t.shape.turn]), speed=5))
        for t in scene.targets[:10]
    ]
    bench.open(replace(scene, targets=(*moving, *scene.targets[10:])))
    bench.wait()
    steps = [partial(bench.document.seek, number / 10) for number in range(1, 120)]
    return timed(lambda: len(bench.frames(steps)))


if __name__ == "__main__":
    name, *arguments = sys.argv[1:]
    print(json.dumps({"report": report, "walk": walk, "playback": playback}[name](*arguments)))
