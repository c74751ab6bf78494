"""Ten times the large site: `python -m benchmarks.scale`. It needs a display."""

import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
from PySide6.QtCore import QEventLoop, QTimer

from benchmarks.editing import drag_cameras
from benchmarks.sites import large_site
from benchmarks.window import Bench, clock, peak_megabytes
from viewfield.model import Scene, evaluate, replace, save
from viewfield.model.scene.items import with_items, with_value

SCALE = 10


def evaluation_seconds(scale: int) -> float:
    """Of a new scene, since its objects keep their shapes once these are worked out."""
    scene = large_site(scale)
    start = time.process_time()
    evaluate(scene)
    return time.process_time() - start


def open_from_file(bench: Bench, scene: Scene) -> None:
    loop, timer = QEventLoop(), QTimer(interval=10)
    ticks, shares = [], []

    def tick() -> None:
        ticks.append(clock())
        if bench.document.path:
            bench.canvas.repaint()
            if not bench.canvas.backdrop.unfinished:
                loop.quit()

    timer.timeout.connect(tick)
    bench.window.editor.task.progressed.connect(shares.append)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "site.json"
        save(scene, path)
        tick()
        timer.start()
        bench.window.editor.files.open(path)
        loop.exec()
    timer.stop()
    print(
        f"Opening and painting: {ticks[-1] - ticks[0]:.1f} s with {len(shares)} reports of "
        f"progress; the window paused for at most {np.diff(ticks).max() * 1000:.0f} ms"
    )


def longest_stall(bench: Bench, step: Callable[[], object]) -> tuple[float, float]:
    """The seconds that a step takes, and the most for which the window took no input meanwhile."""
    # The canvas's timers run whenever events are handled, during a slow edit too.
    ticks, timer = [clock()], QTimer(bench.canvas, interval=5)
    timer.timeout.connect(lambda: ticks.append(clock()))
    timer.start()
    bench.frames([step])
    ticks.append(clock())
    while bench.canvas.backdrop.unfinished:
        bench.app.processEvents()
    timer.stop()
    return ticks[-1] - ticks[0], float(np.diff(ticks).max())


def whole_edits(bench: Bench) -> None:
    document = bench.document

    def change(key: str, value: object) -> None:
        document.edit("Settings", with_value(document.committed, ("settings", key), value))

    renamed = with_items(document.committed, [replace(document.committed.cameras[0], name="Gate")])
    for what, step in (
        ("Renaming a camera", lambda: document.edit("Rename", renamed)),
        ("Changing the view height", lambda: change("view_height", 1.2)),
        ("Switching on Night", lambda: change("night", True)),
        ("Undoing Night", document.undo),
        ("Undoing the view height", document.undo),
    ):
        took, stall = longest_stall(bench, step)
        print(f"{what}: {took:.2f} s, with no input taken for at most {stall * 1000:.0f} ms")


def main() -> None:
    before = evaluation_seconds(1)
    huge = evaluation_seconds(SCALE)
    large = (before + evaluation_seconds(1)) / 2
    print(f"Evaluation: {huge:.2f} s against {large:.2f} s, {huge / large:.1f}×")
    bench = Bench()
    bench.open(large_site())
    large, zoom = np.percentile(drag_cameras(bench), 95), bench.canvas.viewport.scale
    bench.open(Scene())
    open_from_file(bench, large_site(SCALE))
    for view in ("the whole site in view", "at the same zoom"):
        huge = np.percentile(drag_cameras(bench), 95)
        print(
            f"Dragging a camera, {view}: p95 {huge:.1f} ms against {large:.1f} ms, "
            f"{huge / large:.1f}×"
        )
        viewport = bench.canvas.viewport
        closer = viewport.zoomed(zoom / viewport.scale, viewport.rect.center())
        bench.frames([lambda closer=closer: bench.canvas.show_viewport(closer)])
        bench.wait()
    whole_edits(bench)
    print(f"Peak memory: {peak_megabytes():.0f} MB")


if __name__ == "__main__":
    main()
