"""The four methods for an objective that is no set cover: every layout tried is evaluated."""

from collections.abc import Sequence
from functools import cache

import numpy as np
from msgspec.structs import replace

from viewfield.model.equipment.aim_limits import tilt_span, within_pan_limits
from viewfield.model.evaluation.evaluator import evaluate_unchecked
from viewfield.model.planning.aim.custom import turned
from viewfield.model.planning.aim.layout import best_pose
from viewfield.model.planning.aim.options import AimOptions, objective_value
from viewfield.model.planning.aim.paper import GENE_HEADINGS, next_generation
from viewfield.model.planning.aim.search import Search
from viewfield.model.scene import Camera, Frustum

# Degrees: the turns and tilts by which `best` adjusts pseudo-greedy's answer.
_STEPS = (16, 8, 4, 2, 1)


def greedy(search: Search, options: AimOptions) -> None:
    """Each camera takes the sector that is best with all the others switched off."""
    off, chosen = [replace(c, enabled=False) for c in search.start.scene.cameras], []
    score = _Scorer(search, off)
    for number, camera in enumerate(search.free):
        search.tick(number / len(search.free))
        poses = _sectors(search, camera, options.sectors)
        chosen.append(poses[best_pose(np.array([score([pose]) for pose in poses]), 0)])
    search.passes = 1
    search.try_cameras(chosen, even_if_worse=True)


def pseudo_greedy(search: Search, options: AimOptions) -> None:
    poses = [pose for c in search.free for pose in _sectors(search, c, options.sectors)]
    for done in range(len(search.free)):
        with search.stage(done / (done + 2), (done + 1) / (done + 3)):
            if not _improves(search, poses):
                return


def genetic(search: Search, options: AimOptions) -> None:
    poses = [_sectors(search, camera, GENE_HEADINGS) for camera in search.free]
    counts, random = np.array([len(own) for own in poses]), np.random.default_rng(options.seed)
    score = _Scorer(search, search.start.scene.cameras)

    @cache
    def fitness(*genes: int) -> float:
        cameras = [own[gene] for own, gene in zip(poses, genes, strict=True)]
        if (value := score(cameras)) > search.figure:
            search.try_cameras(cameras)
        return value

    population = random.integers(counts, size=(options.chromosomes, len(poses)))
    population[0] = 0
    for generation in range(options.generations + 1):
        search.tick(generation / (options.generations + 1))
        scores = np.array([fitness(*genes) for genes in population.tolist()])
        search.passes = generation
        search.report_best()
        # The roulette wheel has no room for a score below zero.
        population = next_generation(
            population, scores - min(scores.min(), 0), counts, options, random
        )


def best(search: Search, options: AimOptions) -> None:
    """Pseudo-greedy, then ever smaller turns and tilts. `search` protects the requirements."""
    with search.stage(0, 0.7):
        pseudo_greedy(search, options)
    ids = {camera.id for camera in search.free}
    for number, step in enumerate(_STEPS):
        with search.stage(0.7 + 0.3 * number / len(_STEPS), 0.7 + 0.3 * (number + 1) / len(_STEPS)):
            # Enough passes to tilt from level to straight down.
            for _ in range(90 // _STEPS[0] + 1):
                free = [c for c in search.result.scene.cameras if c.id in ids]
                if not _improves(search, [p for c in free for p in _nudges(search, c, step)]):
                    break


METHODS = {"greedy": greedy, "pseudo-greedy": pseudo_greedy, "genetic": genetic, "best": best}


class _Scorer:
    """Gives the objective with some cameras put in the place of those of `base`."""

    def __init__(self, search: Search, base: Sequence[Camera]) -> None:
        self._search, self._base, self._latest = search, {c.id: c for c in base}, search.start

    def __call__(self, cameras: Sequence[Camera]) -> float:
        self._search.check()
        every = tuple((self._base | {camera.id: camera for camera in cameras}).values())
        self._latest = evaluate_unchecked(replace(self._latest.scene, cameras=every), self._latest)
        return objective_value(self._latest, self._search.objective) or 0.0


def _improves(search: Search, poses: Sequence[Camera]) -> bool:
    """Make one pass, keeping each pose that is better. Returns whether any was."""
    before = search.result
    for number, pose in enumerate(poses):
        search.tick(number / len(poses))
        search.try_cameras([pose])
    search.passes += 1
    search.report_best()
    return search.result is not before


def _sectors(search: Search, camera: Camera, count: int) -> list[Camera]:
    """The camera as it is, and then in each other sector that it can pan to."""
    headings = (camera.heading + 360 * number / count for number in range(1, count))
    return [camera, *(turned(search, camera, h) for h in headings if within_pan_limits(camera, h))]


def _nudges(search: Search, camera: Camera, step: float) -> list[Camera]:
    headings = camera.heading - step, camera.heading + step
    poses = [turned(search, camera, h) for h in headings if within_pan_limits(camera, h)]
    if isinstance(camera.fov, Frustum):
        tilts = np.clip([camera.fov.tilt - step, camera.fov.tilt + step], *tilt_span(camera))
        poses += [turned(search, camera, camera.heading, tilt) for tilt in tilts.tolist()]
    return poses
