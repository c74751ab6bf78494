"""The Quality paper's experiment: `python -m benchmarks.aiming [--seeds N] [--large]`.

It adds two things to `viewfield sweep --preset quality-10`: the method `best`, and how often aiming
at covered area gives as much AQM as aiming at AQM.
"""

import resource
from argparse import ArgumentParser
from time import perf_counter, process_time

import numpy as np

from benchmarks.sites import large_site
from viewfield.cli.output import print_table
from viewfield.model import Scene, replace
from viewfield.model.coverage.grid import Grid
from viewfield.model.experiments.entrants import PAPER_METHODS, Entrants
from viewfield.model.experiments.presets import EXPERIMENTS
from viewfield.model.experiments.quality import (
    ANGLE,
    RANGE,
    paper_field,
    run_quality,
)
from viewfield.model.planning.aiming import AimOptions, aim_cameras
from viewfield.model.planning.watch import Watch
from viewfield.model.progress import no_progress

PRESET = EXPERIMENTS["quality-10"].options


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


def compare_with_best(options) -> None:
    found = run_quality(
        options, no_progress, Entrants((*PAPER_METHODS, "best"), objective=options.objective)
    )
    print_table(found.table(["aqm", "aqm_gain", "area_gain", "passes", "time"]))
    aqm = dict(zip(found.lines, found.samples["aqm"], strict=True))
    leads = aqm["Best"] / aqm["Pseudo-greedy"] - 1
    for count, lead in zip(options.values, leads, strict=True):
        plain = plain_genetic_seconds(paper_field(count, 0, options.margin))
        print(
            f"{count} cameras: best {lead.mean():+.1%} ± {lead.std(ddof=1):.1%} over pseudo-greedy "
            f"(least {lead.min():+.1%}); plain NumPy genetic {plain:.1f} s",
            flush=True,
        )


def compare_objectives(options) -> None:
    """Count the runs in which aiming at covered area gives at least the AQM of aiming at AQM."""
    for_aqm, for_area = (
        run_quality(options, no_progress, Entrants(PAPER_METHODS, objective=objective)).samples[
            "aqm"
        ][:-1]
        for objective in ("aqm", "coverage")
    )
    agree = for_area >= for_aqm - 1e-12
    cases = dict(zip(PAPER_METHODS, agree, strict=True))
    cases |= {"the three pooled": agree, "any of the three": agree.any(axis=0)}
    for name, flags in cases.items():
        # The fields of one seed share cameras, so the error comes from the spread between seeds.
        by_seed = flags.reshape(-1, options.runs).mean(axis=0)
        error = by_seed.std(ddof=1) / np.sqrt(options.runs)
        print(
            f"{name:<18}{flags.sum():4} of {flags.size}: {flags.mean():.0%}, standard error {error:.0%}"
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
        began = process_time()
        found = aim_cameras(scene)
        between = process_time()
        floor = aim_cameras(scene, AimOptions(method="pseudo-greedy"))
        best_time, floor_time = between - began, process_time() - between
        # During the first evaluation, during set-up, and with a new layout to evaluate.
        delays = (stop_delay(scene, share) for share in (0, 0.05, 0.13))
        print(
            f"heights {heights}: AQM {found.before:.1%}, pseudo-greedy {floor.after:.1%} in "
            f"{floor_time:.1f} s, best {found.after:.1%} in {best_time:.1f} s of CPU; stops take "
            f"{', '.join(f'{delay:.2f}' for delay in delays)} s",
            flush=True,
        )
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"peak memory {peak:.0f} MB")


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=PRESET.runs, help="at least 2")
    parser.add_argument("--cameras", type=int, nargs="+", default=PRESET.values)
    parser.add_argument("--margins", type=int, nargs="+", default=(0, 100))
    parser.add_argument("--large", action="store_true", help="the large site instead")
    parser.add_argument("--objectives", action="store_true", help="area against AQM instead")
    arguments = parser.parse_args()
    if arguments.large:
        large()
        return
    for margin in arguments.margins:
        print(f"\nMargin {margin}, {arguments.seeds} seeds")
        options = replace(
            PRESET, values=tuple(arguments.cameras), runs=arguments.seeds, margin=margin
        )
        (compare_objectives if arguments.objectives else compare_with_best)(options)


if __name__ == "__main__":
    main()
