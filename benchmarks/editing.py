"""Whole frames of editing hard scenes, panels included: `python -m benchmarks.editing [SCENE]`."""

import sys

import numpy as np

from benchmarks.sites import large_site
from benchmarks.window import MIDDLE, Bench, peak_megabytes, report
from viewfield.model import Area, Polygon, Rectangle, Scene, Target, load, replace
from viewfield.model.formats.samples import load_sample
from viewfield.model.geometry import Box, as_pair, direction
from viewfield.model.scene.items import with_items, with_unused_ids


def central(items: list, middle: complex, count: int = 4) -> list:
    return sorted(items, key=lambda item: abs(item.point - middle))[:count]


def drag_cameras(bench: Bench, moves: int = 60) -> np.ndarray:
    cameras = central(bench.document.scene.cameras, bench.canvas.viewport.box.centre)
    return np.concatenate([bench.drag(camera.point, moves=moves) for camera in cameras])


def drag_vertex(bench: Bench) -> np.ndarray:
    """A vertex of the largest wall or building near the middle."""
    viewport = bench.canvas.viewport
    near = sorted(
        bench.document.scene.obstacles, key=lambda o: abs(o.shape.box.centre - viewport.box.centre)
    )
    shaped = [o for o in near[:200] if not o.shape.solid or isinstance(o.outline, Polygon)]
    wall = max(shaped, key=lambda o: o.shape.box.width)
    bench.document.select([wall.id])
    vertex = next(h.point for h in bench.canvas.tool.handles() if h.role == "vertex")
    return bench.drag(vertex, radius=6)


def measure(bench: Bench, title: str, scene: Scene) -> None:
    bench.open(scene)
    middle = bench.canvas.viewport.box.centre
    print(f"{title}:")
    report("drag a camera", drag_cameras(bench))
    report("drag a wall vertex", drag_vertex(bench))
    targets = central(scene.targets, middle)
    report("drag a target", np.concatenate([bench.drag(t.point, moves=60) for t in targets]))
    report("hover", bench.hover(middle))
    report("pan", bench.drag(middle, 100, MIDDLE))
    report("zoom", bench.zoom())


def furnished(scene: Scene) -> Scene:
    """A map has only buildings and cameras: add an area over it all, and cars before cameras."""
    box = Box.union(item.box for item in scene.items.values())
    outline = Rectangle((box.width, box.height))
    area = Area(id="a", outline=outline, position=as_pair(box.centre), block=(1, 1))
    spots = (c.point + 0.7 * c.fov.range * direction(c.heading) for c in scene.cameras[::10])
    cars = [Target(id="t", outline=Rectangle((4.5, 1.8)), position=as_pair(s)) for s in spots]
    return with_items(scene, with_unused_ids(scene, [area, *cars]))


def main() -> None:
    bench = Bench()
    if sys.argv[1:]:
        measure(bench, sys.argv[1], furnished(load(sys.argv[1])))
        return
    measure(bench, "Large site", large_site())
    gate = load_sample("car-at-a-gate")
    bench.open(with_items(gate, [replace(gate.targets[0], segments=10_000, route=None)]))
    print("A car of 10,000 segments among eight cameras:")
    report("drag the car", bench.drag(gate.targets[0].point))
    report("drag a camera", drag_cameras(bench))
    measure(bench, "Large site, tilted cameras and low obstacles", large_site(heights=True))
    print(f"Peak memory: {peak_megabytes():.0f} MB")


if __name__ == "__main__":
    main()
