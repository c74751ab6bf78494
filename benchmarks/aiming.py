"""The Quality paper's experiment: `python -m benchmarks.aiming [--seeds N] [--large]`."""

import random
import resource
from argparse import ArgumentParser
from collections import defaultdict
from statistics import mean
from time import perf_counter, process_time

import numpy as np

from benchmarks.sites import large_site
from viewfield.model import Area, Camera, Rectangle, Scene, Triangle
from viewfield.model.coverage.grid import Grid
from viewfield.model.planning.aiming import AimOptions, AimResult, aim_cameras
from viewfield.model.planning.comparison import compare_methods
from viewfield.model.planning.watch import Watch

SIDE, BLOCK, RANGE, ANGLE = 500, 8.5, 150, 60
COUNTS, MARGINS = (5, 10, 20, 30, 40, 50), (0, 100)
PAPER_METHODS = ("greedy", "pseudo-greedy", "genetic")
Runs = dict[str, AimResult]


def paper_field(count: int, seed: int, margin: float = 0) -> Scene:
    rng = random.Random(f"{count} {seed}")
    cameras = tuple(
        Camera(
            id=f"c{number}",
            position=(rng.uniform(-margin, SIDE + margin), rng.uniform(-margin, SIDE + margin)),
            heading=rng.uniform(-180, 180),
            fov=Triangle(ANGLE, RANGE),
        )
        for number in range(count)
    )
    outline, centre = Rectangle((SIDE, SIDE)), (SIDE / 2, SIDE / 2)
    field = Area(id="field", outline=outline, position=centre, block=(BLOCK, BLOCK))
    return Scene(cameras=cameras, areas=(field,))


def plain_genetic_seconds(scene: Scene) -> float:
    """The baseline: 50 × 100 fitness calls in straightforward NumPy, scaled up from 50."""
    grid = Grid(scene.areas[0])
    offsets = grid.centres(grid.whole).ravel() - np.array([[c.point] for c in scene.cameras])
    half, began = np.radians(ANGLE / 2), process_time()
    for headings in np.random.default_rng(0).uniform(0, 2 * np.pi, (50, len(offsets), 1)):
        own = offsets * np.exp(-1j * headings)
        depth = own.real / (RANGE * np.cos(half))
        weights = np.select([depth <= 0.5, depth <= 0.75, depth <= 1], [1, 0.5, 0.25])
        (weights * (np.abs(own.imag) <= own.real * np.tan(half))).max(axis=0).mean()
    return (process_time() - began) * 100


def one_field(scene: Scene, seed: int) -> Runs:
    runs = dict(compare_methods(scene, AimOptions(seed=seed)))
    for method in PAPER_METHODS:
        runs[f"{method} area"] = aim_cameras(
            scene, AimOptions(method=method, objective="coverage", seed=seed)
        )
    return runs


def report(margin: int, count: int, fields: list[Runs]) -> None:
    start = mean(runs["best"].before for runs in fields)
    lead = mean(runs["best"].after / runs["pseudo-greedy"].after - 1 for runs in fields)
    print(f"\nmargin {margin}, {count} cameras, {len(fields)} seeds: start AQM {start:.1%},")
    baseline = plain_genetic_seconds(paper_field(count, 0, margin))
    print(f"best {lead:+.2%} over pseudo-greedy; plain NumPy genetic {baseline:.1f} s")
    print("method           AQM  AQM gain  area gain  AQM_rel  passes  seconds  area gives AQM")
    for method in (*PAPER_METHODS, "best"):
        found = [runs[method] for runs in fields]
        after, area = mean(a.after for a in found), mean(a.total_after.covered_area for a in found)
        area /= mean(a.total_before.covered_area for a in found)
        agree = [
            (runs[f"{method} area"].total_after.aqm or 0) >= runs[method].after - 1e-12
            for runs in fields
            if method in PAPER_METHODS
        ]
        print(
            f"{method:<14}{after:6.1%}{after / start - 1:+10.1%}{area - 1:+11.1%}"
            f"{mean(a.total_after.aqm_rel or 0 for a in found):9.1%}"
            f"{mean(a.passes for a in found):8.1f}{mean(a.seconds for a in found):9.2f}"
            f"{f'{sum(agree)} of {len(agree)}' if agree else '':>16}",
            flush=True,
        )


def experiment(seeds: int, counts: list[int], margins: list[int], minutes: float) -> None:
    """Seed by seed, so that a run that is cut short still has every row."""
    fields: dict[tuple[int, int], list[Runs]] = defaultdict(list)
    began = perf_counter()
    for seed in range(seeds):
        for margin in margins:
            for count in counts:
                fields[margin, count].append(one_field(paper_field(count, seed, margin), seed))
        if perf_counter() - began > minutes * 60:
            break
    for (margin, count), found in fields.items():
        report(margin, count, found)


def lead_of_best(seeds: int) -> None:
    """Processor time is given, which other programs disturb less."""
    for count in (20, 50):
        leads, spent = [], 0.0
        for seed in range(seeds):
            scene, began = paper_field(count, seed), process_time()
            found = aim_cameras(scene, AimOptions(seed=seed))
            spent += process_time() - began
            leads.append(
                found.after / aim_cameras(scene, AimOptions(method="pseudo-greedy")).after - 1
            )
        print(
            f"{count} cameras, {seeds} seeds: best {mean(leads):+.1%} over pseudo-greedy (target "
            f"+3%, least {min(leads):+.1%}) in {spent / seeds:.1f} s (aim 2 s); plain NumPy "
            f"genetic {plain_genetic_seconds(scene):.1f} s",
            flush=True,
        )


def stop_delay(scene: Scene, share: float) -> float:
    """From the moment that progress reaches a share, to the answer."""
    asked: list[float] = []

    def progress(done: float) -> None:
        if done >= share and not asked:
            asked.append(perf_counter())

    aim_cameras(scene, watch=Watch(progress, lambda: bool(asked)))
    return perf_counter() - asked[0]


def large() -> None:
    for heights in (False, True):
        scene = large_site(heights=heights)
        found = aim_cameras(scene)
        floor = aim_cameras(scene, AimOptions(method="pseudo-greedy"))
        # During the first evaluation, during set-up, and with a new layout to evaluate.
        delays = (stop_delay(scene, share) for share in (0, 0.05, 0.13))
        print(
            f"heights {heights}: AQM {found.before:.1%}, pseudo-greedy {floor.after:.1%} in "
            f"{floor.seconds:.1f} s, best {found.after:.1%} in {found.seconds:.1f} s; stops take "
            f"{', '.join(f'{delay:.2f}' for delay in delays)} s (target 1 s)",
            flush=True,
        )
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"peak memory {peak:.0f} MB (target 1,500 MB)")


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=100)
    parser.add_argument("--cameras", type=int, nargs="+", default=COUNTS)
    parser.add_argument("--margins", type=int, nargs="+", default=MARGINS)
    parser.add_argument("--minutes", type=float, default=np.inf, help="start no seed after this")
    parser.add_argument("--large", action="store_true", help="the large site instead")
    parser.add_argument("--lead", action="store_true", help="only best against pseudo-greedy")
    arguments = parser.parse_args()
    if arguments.large:
        large()
    elif arguments.lead:
        lead_of_best(arguments.seeds)
    else:
        experiment(arguments.seeds, arguments.cameras, arguments.margins, arguments.minutes)


if __name__ == "__main__":
    main()
