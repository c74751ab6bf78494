"""A 10,000 × 10,000 scan, or a large SVG, under a site: `python -m benchmarks.scan [KIND]`.

KIND is grey (the default), colour or svg. Each takes a run of its own, for its peak memory.
"""

import multiprocessing
import random
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw

from benchmarks.editing import drag_cameras
from benchmarks.window import MIDDLE, Bench, peak_megabytes
from viewfield.gui.canvas.layers.underlay import prepare_underlays
from viewfield.model.formats.samples import load_sample
from viewfield.model.importing.pictures import import_picture
from viewfield.model.progress import no_progress

SIDE = 10_000
LINES = 20_000
FILES = {"grey": "scan.png", "colour": "scan.jpg", "svg": "drawing.svg"}


def write_plan(kind: str, path: Path) -> None:
    rng = random.Random(1)
    lines = []
    for _ in range(LINES):
        x, y, length = rng.randrange(SIDE), rng.randrange(SIDE), rng.randrange(20, 300)
        lines.append((x, y, *rng.choice([(x + length, y), (x, y + length), (x + 40, y + length)])))
    if kind == "svg":
        style = 'stroke="black" vector-effect="non-scaling-stroke"'
        paths = "".join('<path d="M{} {}L{} {}" {}/>'.format(*line, style) for line in lines)
        path.write_text(f'<svg viewBox="0 0 {SIDE} {SIDE}">{paths}</svg>')
        return
    scan = Image.new("L" if kind == "grey" else "RGB", (SIDE, SIDE), "ivory")
    draw = ImageDraw.Draw(scan)
    for line in lines:
        draw.line(line, rng.choice(["black", "navy", "firebrick"]), 4)
    scan.save(path)


def gestures(bench: Bench) -> dict[str, np.ndarray]:
    middle = bench.canvas.viewport.box.centre
    return {
        "drag a camera": drag_cameras(bench, 30),
        "pan": bench.drag(middle, 250, MIDDLE),
        "zoom": bench.zoom(),
    }


def main(kind: str = "grey") -> None:
    bench, site = Bench(), load_sample("warehouse")
    bench.open(site)
    viewport, bare, before = bench.canvas.viewport, gestures(bench), peak_megabytes()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / FILES[kind]
        # Another process, so that making the file adds nothing to this one's peak memory.
        writer = multiprocessing.get_context("spawn").Process(target=write_plan, args=(kind, path))
        writer.start()
        writer.join()
        start, box = time.perf_counter(), viewport.box
        scene = import_picture(site, path, no_progress, 1, 2 * box.width, box.centre).scene
        imported = time.perf_counter()
        prepare_underlays(scene, no_progress)
    print(f"{kind}: import {imported - start:.1f} s, open {time.perf_counter() - imported:.1f} s")
    bench.open(scene)
    bench.canvas.show_viewport(viewport)
    for what, times in gestures(bench).items():
        with_plan, without = (
            "median {:5.1f}  p95 {:5.1f}  worst {:5.1f} ms".format(*np.percentile(t, [50, 95, 100]))
            for t in (times, bare[what])
        )
        print(f"  {what:<14} {with_plan}   (no plan: {without})")
    print(f"Peak memory: {peak_megabytes():.0f} MB (no plan: {before:.0f} MB)")


if __name__ == "__main__":
    main(*sys.argv[1:])
