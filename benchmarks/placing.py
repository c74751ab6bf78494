"""Placing, judged by the exact check: `python -m benchmarks.placing [FILE...] [--against COMMAND]`.

A file is a scene whose first camera is to be copied, or an art-gallery polygon (`.pol`). The
command is another version's `viewfield`, which is given the same jobs.
"""

import argparse
import json
import shlex
import subprocess
import tempfile
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path
from time import monotonic

import numpy as np

from benchmarks.sites import large_site
from viewfield.model import (
    Area,
    Camera,
    Frustum,
    Line,
    Obstacle,
    Polygon,
    Rectangle,
    Require,
    Requirements,
    Scene,
    Sector,
    Settings,
    evaluate,
    load,
    load_sample,
    place,
    replace,
    save,
)
from viewfield.model.building.mounts import holders_in
from viewfield.model.evaluation.night import review
from viewfield.model.planning.placing import place_cameras
from viewfield.model.planning.watch import Watch
from viewfield.model.scene.settings import QUALITY_SCALES

DOME = Camera(id="dome", position=(0, 0), fov=Sector(360, 100))
Case = tuple[str, Scene, list[Camera]]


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


def rooms(count: int) -> Case:
    """Rooms of 8 × 6 m in rows of 20, in each of which people are to be observed."""
    walls, need = (
        Line(((0, 0), (8, 0), (8, 6), (0, 6), (0, 0))),
        Require(level="observe", share=0.9),
    )
    floor = Area(
        id="floor", outline=Rectangle((8, 6)), block=(0.2, 0.2), view_height=1, require=need
    )
    corners = [(8 * (n % 20), 6 * (n // 20)) for n in range(count)]
    scene = Scene(
        obstacles=tuple(Obstacle(id=f"w{at}", outline=walls, position=at) for at in corners),
        areas=tuple(replace(floor, id=f"a{x, y}", position=(x + 4, y + 3)) for x, y in corners),
        settings=Settings(quality=QUALITY_SCALES["IEC 62676-4:2014"]),
    )
    like = replace(DOME, fov=Frustum(103, 40, 58, 30), resolution=(2560, 1440), lens="equidistant")
    return f"{count} rooms", scene, [replace(like, height=2.7)]


def emptied(name: str) -> Case:
    """A sample with no cameras, and one camera of each of its models."""
    scene = load_sample(name)
    highest_last = sorted(scene.cameras, key=lambda camera: camera.height)
    models = {c.model or c.fov: replace(c, device="", switch=None, cable=()) for c in highest_last}
    areas = tuple(replace(area, masked=()) for area in scene.areas)
    empty = replace(scene, cameras=(), alternatives=(), layout="", areas=areas)
    return f"{name.capitalize()} ({len(scene.cameras)} by hand)", empty, list(models.values())


def from_file(path: Path) -> Case:
    if path.suffix != ".pol":
        scene = load(path)
        return path.stem, replace(scene, cameras=()), [scene.cameras[0]]
    count, *numbers = path.read_text(encoding="ascii").split()
    corners = np.array([float(Fraction(n)) for n in numbers[: 2 * int(count)]]).reshape(-1, 2)
    corners -= corners.min(axis=0)
    points = tuple(map(tuple, (corners * 100 / corners.max()).tolist()))
    floor = Area(id="floor", outline=Polygon(points), block=(0.25, 0.25), require=Require())
    scene = Scene(
        obstacles=(Obstacle(id="walls", outline=Line((*points, points[0]))),), areas=(floor,)
    )
    return path.stem, scene, [replace(DOME, fov=Sector(360, 150))]


def large() -> Case:
    site = replace(large_site(), requirements=Requirements(min_coverage=0.9))
    return "Large site, to 90%", site, [site.cameras[0]]


def cases(files: list[Path]) -> Iterator[Case]:
    yield from map(from_file, files)
    yield from map(emptied, ("shop", "warehouse", "house", "hotel", "yard"))
    yield from (rooms(300), large())


def placed_by(command: str, scene: Scene, models: list[Camera]) -> Scene:
    """The scene with the cameras that another version adds. It is sent no key of version 3."""
    templates = tuple(
        replace(c, id=f"like{n}", enabled=False, mount=None) for n, c in enumerate(models)
    )
    plain = replace(
        scene,
        cameras=(*scene.cameras, *templates),
        areas=tuple(replace(area, guarded=None) for area in scene.areas),
        storeys=tuple(replace(storey, ceiling=None) for storey in scene.storeys),
        settings=replace(scene.settings, ceiling=None),
    )
    with tempfile.TemporaryDirectory() as folder:
        save(plain, path := Path(folder, "scene.json"))
        path.write_text(
            json.dumps(json.loads(path.read_bytes()) | {"version": 2}), encoding="ascii"
        )
        likes = [word for camera in templates for word in ("--like", camera.id)]
        words = [*shlex.split(command), "place", str(path), "-o", str(path), *likes]
        subprocess.run(words, check=True, capture_output=True)
        return replace(scene, cameras=(*scene.cameras, *load(path).cameras[len(plain.cameras) :]))


def describe(before: Scene, after: Scene, seconds: float) -> str:
    found, added = review(evaluate(after)), after.cameras[len(before.cameras) :]
    is_real = after.settings.quality.by == "pixel_density"
    poles = list(holders_in(after).values()).count("pole") if is_real else 0
    masks = len({id_ for area in after.areas for id_ in area.masked})
    verdict = f"{len(found.problems)} problems" if found.result.available else "not met"
    return f"{len(added):5} cameras, {poles} on poles, {masks} masked; {verdict}; {seconds:.0f} s"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path)
    parser.add_argument("--against", metavar="COMMAND")
    parser.add_argument("--only", default="", metavar="WORD", help="run the cases with this word")
    arguments = parser.parse_args()
    for name, scene, models in cases(arguments.files):
        if arguments.only.lower() not in name.lower():
            continue
        began = monotonic()
        placed = place(scene, models).scene
        print(f"{name:24}{describe(scene, placed, monotonic() - began)}", flush=True)
        if arguments.against:
            began = monotonic()
            other = placed_by(arguments.against, scene, models)
            print(
                f"{'  the other version':24}{describe(scene, other, monotonic() - began)}",
                flush=True,
            )
    for name, scene, models in (emptied("hotel"), large()) if arguments.only in "stop" else ():
        for after in (3, 12):
            at = monotonic() + after
            placed = place_cameras(
                scene, models, watch=Watch(stopped=lambda at=at: monotonic() > at)
            )
            late, count = monotonic() - at, len(placed.added)
            print(f"{name}: Stop at {after} s returns {late:.2f} s later, with {count} cameras")


if __name__ == "__main__":
    main()
