"""The Quality paper's Figures 9 to 11: the optimisers against the number of cameras."""

import math
from itertools import product
from time import process_time

import numpy as np

from viewfield.model.coverage.areas import Coverage
from viewfield.model.experiments.entrants import START, Entrants
from viewfield.model.experiments.options import QualityExperiment
from viewfield.model.experiments.result import CPU_TIME, Figure, Measurements
from viewfield.model.progress import Progress, part_of
from viewfield.model.scene import Area, Camera, Rectangle, Scene, Triangle
from viewfield.model.scene.rules import MAX_CAMERAS, check_limit

SIDE, BLOCK, RANGE, ANGLE = 500, 8.5, 150, 60
FIGURES = {
    "area_gain": Figure("Gain in covered area", limits=(-1, math.inf)),
    "aqm_gain": Figure("Gain in AQM", limits=(-1, math.inf)),
    "aqm_rel": Figure("AQM_rel", limits=(0, 1)),
    "aqm": Figure("AQM", limits=(0, 1)),
    "coverage": Figure("Coverage", limits=(0, 1)),
    "passes": Figure("Passes", ".1f"),
    "time": CPU_TIME,
}
_OWN_OBJECTIVE = Figure("Objective", ".6g", (-math.inf, math.inf))


def paper_field(count: int, seed: int, margin: float = 0) -> Scene:
    """The paper's field, with cameras at random in it or up to `margin` beyond its sides.

    A larger count begins with the cameras of a smaller one.
    """
    low, high = (-margin, -margin, -180), (SIDE + margin, SIDE + margin, 180)
    poses = np.random.default_rng(seed).uniform(low, high, (count, 3)).tolist()
    cameras = tuple(
        Camera(id=f"c{number}", position=(x, y), heading=heading, fov=Triangle(ANGLE, RANGE))
        for number, (x, y, heading) in enumerate(poses)
    )
    outline, centre = Rectangle((SIDE, SIDE)), (SIDE / 2, SIDE / 2)
    field = Area(id="field", outline=outline, position=centre, block=(BLOCK, BLOCK))
    return Scene(cameras=cameras, areas=(field,))


def run_quality(options: QualityExperiment, progress: Progress, entrants: Entrants) -> Measurements:
    """Run each method from the same random starts. The last line is the start itself.

    A run's gain is its rise over the mean start of all the runs. Its own start would not do, since
    that can be 0 when a few cameras all face away from the field.
    """
    check_limit("cameras", int(max(options.values)), MAX_CAMERAS)
    methods, has_own = entrants.names, callable(entrants.objective)
    figures = FIGURES | ({"objective": _OWN_OBJECTIVE} if has_own else {})
    found = Measurements.blank(options, "Method", [*methods, START], figures)
    cases = list(product(range(options.runs), enumerate(options.values), enumerate(methods)))
    for number, (run, (value, count), (line, method)) in enumerate(cases):
        seed = options.seed_of(run)
        scene, start = paper_field(int(count), seed, options.margin), process_time()
        aimed = entrants.aim(method, scene, seed, part_of(progress, number, len(cases)))
        time = (process_time() - start) * 1000
        found.record(line, value, run, **_shares(aimed.total_after), passes=aimed.passes, time=time)
        found.record(-1, value, run, **_shares(aimed.total_before))
        if has_own:
            found.record(line, value, run, objective=aimed.after)
            found.record(-1, value, run, objective=aimed.before)
    for gain, figure in (("area_gain", "coverage"), ("aqm_gain", "aqm")):
        after, before = found.samples[figure][:-1], found.samples[figure][-1]
        mean_start = before.mean(axis=1, keepdims=True)
        np.divide(after - before, mean_start, out=found.samples[gain][:-1], where=mean_start > 0)
    return found


def _shares(total: Coverage) -> dict[str, float | None]:
    return {"aqm": total.aqm, "aqm_rel": total.aqm_rel, "coverage": total.coverage}
