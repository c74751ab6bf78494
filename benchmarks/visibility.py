"""What cameras see of the large site, against a union of shadow polygons in shapely.

Run it with `python -m benchmarks.visibility`.
"""

import math
import tracemalloc
from collections.abc import Callable
from functools import partial
from itertools import product
from statistics import median
from time import perf_counter

import numpy as np
import shapely

from benchmarks.sites import large_site
from viewfield.model import Camera, Scene, Sector, replace
from viewfield.model.coverage.site import Site
from viewfield.model.evaluation.evaluator import evaluate_unchecked
from viewfield.model.geometry import Points, as_xy, cross, direction

# Enough sides to keep a circle's area within 0.1%.
CIRCLE_SIDES = 128


class ShadowUnion:
    """The baseline, indexed and vectorised. It gives a shadow to each edge in the field's box.

    When `tuned`, it skips the edges that face away or lie outside the field itself.
    """

    def __init__(self, scene: Scene, tuned: bool) -> None:
        self.tuned = tuned
        shapes = [body.shape for body in (*scene.obstacles, *scene.targets)]
        polygons = [shape for shape in shapes if not shape.radius]
        self.edges = np.concatenate([shape.edges for shape in polygons])
        self.solid = np.concatenate([[shape.solid] * len(shape.edges) for shape in polygons])
        self.edge_tree = shapely.STRtree(shapely.linestrings(_coordinates(self.edges)))
        self.circles = [shape for shape in shapes if shape.radius]
        self.circle_tree = shapely.STRtree([shape.geometry for shape in self.circles])

    def region(self, camera: Camera) -> shapely.Geometry:
        eye, fov = camera.point, camera.fov
        turns = np.linspace(-0.5, 0.5, round(CIRCLE_SIDES * fov.angle / 360) + 1) * fov.angle
        rim = eye + fov.range * direction(camera.heading) * np.exp(1j * np.radians(turns))
        field = shapely.Polygon(as_xy(np.append(rim, eye) if fov.angle < 360 else rim[1:]))
        near = self.edge_tree.query(field, "intersects" if self.tuned else None)
        a, b = (self.edges[near] - eye).T
        facing = np.where(self.solid[near] & self.tuned, cross(a, b) < 0, cross(a, b) != 0)
        a, b = a[facing], b[facing]
        far_a, far_b = a / abs(a), b / abs(b)
        middle = (far_a + far_b) / abs(far_a + far_b)
        far = 2 * np.maximum(fov.range, np.maximum(abs(a), abs(b)))[:, None]
        far = far * np.column_stack([far_b, middle, far_a])
        shadows = list(shapely.polygons(_coordinates(eye + np.column_stack([a, b, far]))))
        for number in self.circle_tree.query(field, "intersects"):
            circle = self.circles[number]
            away = circle.origin - eye
            half = math.asin(circle.radius / abs(away))
            far = (
                (2 * fov.range + abs(away)) * away / abs(away) * np.exp([-1j * half, 0, 1j * half])
            )
            corners = as_xy(np.append(circle.rings[0], eye + far))
            shadows.append(shapely.convex_hull(shapely.linestrings(corners)))
        return field.difference(shapely.union_all(shadows))


def _coordinates(rows: Points) -> np.ndarray:
    return np.stack([rows.real, rows.imag], axis=-1)


def milliseconds(work: Callable[[], object], repeats: int = 3) -> float:
    """The quickest of a few runs."""
    times = []
    for _ in range(repeats):
        start = perf_counter()
        work()
        times.append(perf_counter() - start)
    return min(times) * 1000


def compare_regions(scene: Scene, fov: Sector, tuned: bool) -> None:
    site, baseline = Site(scene), ShadowUnion(scene, tuned)
    ours, theirs, errors = [], [], []
    for camera in (replace(camera, fov=fov) for camera in scene.cameras):
        ours.append(milliseconds(partial(site.view, camera, 0)))
        theirs.append(milliseconds(partial(baseline.region, camera)))
        errors.append(abs(baseline.region(camera).area / site.view(camera, 0).area - 1))
    if max(errors) > 1e-3:
        raise SystemExit(f"The areas differ by up to {max(errors):.2%}")
    ratio = median(theirs) / median(ours)
    print(
        f"Visible region, {fov.angle}° and {fov.range} m: {median(ours):.2f} ms, "
        f"{'tuned' if tuned else 'plain'} shapely {median(theirs):.2f} ms, {ratio:.1f}×; "
        f"areas within {max(errors):.3%}"
    )


def compare_moves(scene: Scene) -> None:
    before = evaluate_unchecked(scene)
    print(f"  whole evaluation: {milliseconds(partial(evaluate_unchecked, scene), 1):.0f} ms")
    for kind in ("cameras", "targets"):
        items, times = getattr(scene, kind), []
        for number, item in enumerate(items):
            moved = replace(item, position=(item.position[0] + 0.3, item.position[1]))
            edited = replace(scene, **{kind: (*items[:number], moved, *items[number + 1 :])})
            times.append(milliseconds(partial(evaluate_unchecked, edited, before)))
        middle, slow = np.quantile(times, (0.5, 0.95))
        print(f"  one {item.kind} moved: {middle:.1f} ms, p95 {slow:.1f} ms")


def unlimited_range(scene: Scene) -> None:
    site = Site(scene)
    camera = replace(scene.cameras[0], fov=Sector(360, 1e6))
    time = milliseconds(partial(site.view, camera, 0), 2)
    tracemalloc.start()
    site.view(camera, 0)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    print(f"  all round with no range limit, on ten times the site: {time:.0f} ms, {peak >> 20} MB")


def main() -> None:
    for fov, tuned in product((Sector(90, 40), Sector(360, 40)), (False, True)):
        compare_regions(large_site(), fov, tuned)
    for heights in (False, True):
        print("With heights:" if heights else "Flat:")
        compare_moves(large_site(heights=heights))
        unlimited_range(large_site(10, heights))


if __name__ == "__main__":
    main()
