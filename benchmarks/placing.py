"""Placing beside plain greedy cover: `python -m benchmarks.placing [PLAN.dxf] [--only WORD]`."""

import argparse
import resource
import sys
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from time import monotonic, process_time

import shapely

from benchmarks.sites import large_site
from viewfield.model import (
    Area,
    Camera,
    Line,
    Obstacle,
    Polygon,
    Require,
    Scene,
    Sector,
    evaluate,
    replace,
)
from viewfield.model.formats.samples import load_sample
from viewfield.model.importing.drawing import default_choices, import_drawing
from viewfield.model.importing.dxf import read_dxf
from viewfield.model.planning.placing import PlaceOptions, place_cameras
from viewfield.model.planning.watch import Watch
from viewfield.model.progress import no_progress

DOME = Camera(id="dome", position=(0, 0), fov=Sector(360, 100))
BULLET = Camera(id="bullet", position=(0, 0), fov=Sector(90, 15))
Case = tuple[str, Scene, Camera, PlaceOptions]


def comb(teeth: int) -> Scene:
    """A corridor 1 m wide, with teeth 1 m wide, 10 m deep and 3 m apart."""
    points = [(0, 0), (4 * teeth - 3, 0)]
    for left in range(4 * teeth - 4, -1, -4):
        points += [(left + 1, 11), (left, 11), *([(left, 1), (left - 3, 1)] if left else [])]
    return Scene(
        obstacles=(Obstacle(id="walls", outline=Line((*points, points[0]))),),
        areas=(
            Area(id="room", outline=Polygon(tuple(points)), block=(0.25, 0.25), require=Require()),
        ),
    )


def drawn_plan(path: Path) -> Scene:
    """The drawing's walls, with 95% of the floor within their convex hull to be seen."""
    drawing = read_dxf(path, no_progress)
    scene = import_drawing(
        Scene(), drawing, default_choices(drawing, None, None, None), no_progress
    )[0]
    hull = shapely.GeometryCollection([o.shape.geometry for o in scene.obstacles]).convex_hull
    outline = Polygon(tuple(hull.exterior.coords[:-1]))
    floor = Area(id="floor", outline=outline, block=(0.25, 0.25), require=Require(share=0.95))
    return replace(scene, areas=(floor,))


def large() -> Case:
    site = large_site()
    site = replace(site, requirements=replace(site.requirements, min_coverage=0.9))
    return "Large site, to 90%", site, site.cameras[0], PlaceOptions()


def cases(plan: Path | None) -> Iterator[Case]:
    for teeth in (5, 12):
        yield f"Comb, {teeth} teeth", comb(teeth), DOME, PlaceOptions()
    warehouse = load_sample("warehouse")
    like, empty = warehouse.cameras[0], replace(warehouse, cameras=())
    kept = tuple(camera for camera in warehouse.cameras if camera.id != "side-door")
    yield "Warehouse, cameras kept", replace(warehouse, cameras=kept), like, PlaceOptions()
    yield "Warehouse, from none", empty, like, PlaceOptions()
    twice = tuple(replace(a, require=Require(cameras=2)) for a in empty.areas)
    yield "Warehouse, all seen twice", replace(empty, areas=twice), like, PlaceOptions()
    yield "Warehouse, best 4", empty, like, PlaceOptions(goal="count", count=4)
    if plan:
        yield f"Plan {plan.name}", drawn_plan(plan), BULLET, PlaceOptions()
    yield large()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("plan", nargs="?", type=Path, help="a DXF floor plan")
    parser.add_argument("--only", default="", metavar="WORD", help="run the cases with this word")
    arguments = parser.parse_args()
    print(f"{'Scene':28}Points  Greedy  Placed   Bound    Time  Met, by evaluate")
    for name, scene, like, options in cases(arguments.plan):
        if arguments.only.lower() in name.lower():
            _measure(name, scene, like, options)
    unit = 1 if sys.platform == "darwin" else 1024
    print(f"Peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6:.0f} MB")
    if arguments.only.lower() in "stopping":
        _, scene, like, options = large()
        for after in (1, 8, 24):
            at = monotonic() + after
            placed = place_cameras(
                scene, like, options, watch=Watch(stopped=lambda at=at: monotonic() > at)
            )
            late = monotonic() - at
            print(f"Stop at {after} s: {late:.2f} s to return, with {len(placed.added)} cameras")


def _measure(name: str, scene: Scene, like: Camera, options: PlaceOptions) -> None:
    asked, began = [monotonic()], process_time()
    placed = place_cameras(
        scene, like, options, watch=Watch(stopped=lambda: bool(asked.append(monotonic())))
    )
    asked.append(monotonic())
    spent = process_time() - began
    deaf = max(later - earlier for earlier, later in pairwise(asked))
    met = all(c.met for c in evaluate(placed.scene).checks if c.key in ("require", "min_coverage"))
    counts = len(placed.points), placed.greedy, len(placed.added), placed.bound
    print(f"{name:26}{''.join(f'{n:8}' for n in counts)}{asked[-1] - asked[0]:6.1f} s  {met}")
    print(
        f"    {placed.words}\n    CPU: {spent:.1f} s. Longest wait for Stop: {deaf:.2f} s",
        flush=True,
    )


if __name__ == "__main__":
    main()
