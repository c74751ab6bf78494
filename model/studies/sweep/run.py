"""One parameter over several values, each judged on the same random deployments."""

import math
from collections.abc import Callable, Mapping
from itertools import product
from typing import Any

import numpy as np
from msgspec.structs import replace

from viewfield.model.errors import SceneError
from viewfield.model.evaluation.evaluator import evaluate_unchecked
from viewfield.model.evaluation.result import Result
from viewfield.model.formats.scene_file import validated
from viewfield.model.geometry import Floats
from viewfield.model.progress import Progress, part_of
from viewfield.model.scene import (
    Area,
    Camera,
    Circle,
    Fisheye,
    Rectangle,
    Scene,
    Sector,
    Settings,
    Target,
    Triangle,
)
from viewfield.model.scene.items import free_ids
from viewfield.model.scene.rules import check_limit, check_scene
from viewfield.model.scene.storeys import storey_around
from viewfield.model.studies.generators import copies_at, find_area
from viewfield.model.studies.poses import FreeSpace, Poses, grid_positions, random_poses, row_poses
from viewfield.model.studies.sweep.options import Sweep, cases, validated_options
from viewfield.model.studies.sweep.result import SweepResult
from viewfield.model.units import METRIC

# Changes a deployment before it is measured, given the number of its run.
Adjustment = Callable[[Scene, int, Progress], Scene]

MAX_TOTAL_CAMERAS = 10_000_000
_BLOCKS_ALONG_A_FIELD = 100
_CAMERA = Camera(id="camera", position=(0, 0), fov=Sector(90, 1))
_SHAPES: dict[str, type[Triangle | Sector | Fisheye]] = {
    "triangle": Triangle,
    "sector": Sector,
    "fisheye": Fisheye,
}


def run_sweep(
    options: Sweep,
    scene: Scene | None,
    progress: Progress,
    methods: Mapping[str, Adjustment] | None = None,
    objective: str | Callable[[Result], float | None] = "",
) -> SweepResult:
    """Evaluate each deployment, or what each of `methods` makes of it.

    `objective` is what they raise: a figure's key, or a function that gives the figure "objective".
    """
    options = validated_options(options)
    lines, base = cases(options), _base_scene(options, scene)
    all_cases = [case for line in lines for case in line]
    cameras = options.runs * sum(case.cameras for case in all_cases)
    check_limit("cameras over all the deployments", cameras, MAX_TOTAL_CAMERAS)
    samples: dict[str, Floats] = {}
    adjustments = list(methods.values()) if methods else [unadjusted]
    steps = list(product(adjustments, all_cases))
    for run in range(options.runs):
        deployment, result = _RandomDeployment(base, all_cases, run), None
        for number, (adjust, case) in enumerate(steps):
            part = part_of(progress, run * len(steps) + number, options.runs * len(steps))
            part(0)
            adjusted = adjust(deployment.scene(case), run, part_of(part, 0, 2))
            result = evaluate_unchecked(adjusted, result, progress=part_of(part, 1, 2))
            own = {"objective": objective(result)} if callable(objective) else {}
            for figure, value in (_figures(result) | own).items():
                if figure not in samples:
                    samples[figure] = np.full((len(steps), options.runs), np.nan)
                samples[figure][number, run] = np.nan if value is None else value
    shape = -1, len(options.values), options.runs
    reshaped = {figure: values.reshape(shape) for figure, values in samples.items()}
    units, raised = (
        scene.units if scene else METRIC,
        "objective" if callable(objective) else objective,
    )
    return SweepResult(options, reshaped, units, tuple(methods or ()), raised)


def unadjusted(scene: Scene, run: int, progress: Progress) -> Scene:
    return scene


def _base_scene(options: Sweep, scene: Scene | None) -> Scene:
    """The scene that every deployment starts from: an area, obstacles, settings and requirements."""
    if options.area is None:
        block = options.block or max(max(options.field) / _BLOCKS_ALONG_A_FIELD, 1e-6)
        field = Area(id="field", outline=Rectangle(options.field), block=(block, block))
        base = Scene(areas=(field,), settings=Settings(targets_occlude=False))
    elif scene is None:
        raise SceneError(f'area: "{options.area}" needs the scene that it is in')
    else:
        # The masks go with the cameras that they name.
        areas = tuple(replace(area, masked=()) for area in scene.areas)
        scene = validated(replace(scene, areas=areas, cameras=(), targets=(), underlays=()))
        area = find_area(scene, options.area)
        if area.private:
            raise SceneError(f'area: "{area.id}" is private; choose one that is to be seen')
        area = replace(area, block=(options.block,) * 2) if options.block else area
        base = replace(storey_around(scene, area), areas=(area,), requirements=scene.requirements)
    check_scene(base)
    keys = ("min_etv", "min_target_etv", "min_coverage")
    minima = {key: minimum for key in keys if (minimum := getattr(options, key)) is not None}
    return replace(base, requirements=replace(base.requirements, **minima))


class _RandomDeployment:
    """The random poses of one run, drawn once for the largest case so that all cases share them."""

    def __init__(self, base: Scene, all_cases: list[Sweep], run: int) -> None:
        self._base, self._area = base, base.areas[0]
        maxima = {
            key: max(getattr(case, key) for case in all_cases)
            for key in ("cameras", "targets", "radius")
        }
        largest = replace(all_cases[0], **maxima)
        # Streams of their own, so that more targets do not move the cameras.
        target_random, camera_random, angle_random = (
            np.random.default_rng([largest.seed, run, n]) for n in range(3)
        )
        self._angle_draws = angle_random.uniform(-1, 1, largest.cameras).tolist()
        self._targets = random_poses(
            FreeSpace(base, self._area), largest.targets, target_random, largest.radius
        )
        with_targets = replace(base, targets=self._targets_of(largest))
        self._cameras = random_poses(
            FreeSpace(with_targets, self._area, _CAMERA.height), largest.cameras, camera_random
        )

    def scene(self, case: Sweep) -> Scene:
        fov = _SHAPES[case.shape](case.angle, case.range)
        like = replace(_CAMERA, fov=fov)
        cameras = self._copies(like, self._camera_poses(case), case.cameras)
        if case.angle_spread:
            cameras = tuple(
                replace(camera, fov=replace(fov, angle=case.angle + draw * case.angle_spread))
                for camera, draw in zip(cameras, self._angle_draws, strict=False)
            )
        return replace(self._base, cameras=cameras, targets=self._targets_of(case))

    def _targets_of(self, case: Sweep) -> tuple[Target, ...]:
        like = Target(id="target", outline=Circle(case.radius), segments=case.segments)
        return self._copies(like, self._targets, case.targets)

    def _copies(self, like: Camera | Target, poses: Poses, count: int) -> tuple[Any, ...]:
        ids = free_ids(self._base.items, like.kind)
        first = Poses(poses.positions[:count], poses.headings[:count])
        return tuple(copies_at(like, first, ids))

    def _camera_poses(self, case: Sweep) -> Poses:
        if case.layout == "scatter" or not case.cameras:
            return self._cameras
        space, headings = FreeSpace(self._base, self._area, _CAMERA.height), self._cameras.headings
        if case.layout == "grid":
            box = self._area.shape.own_box
            rows = round(math.sqrt(case.cameras * box.height / box.width))
            rows = min(max(rows, 1), case.cameras)
            columns = math.ceil(case.cameras / rows)
            return Poses(grid_positions(space, rows, columns), headings)
        positions, facing = row_poses(space, math.ceil(case.cameras / 2))
        return Poses(positions, facing if case.layout == "facing" else headings)


def _figures(result: Result) -> dict[str, float | None]:
    total, (area,) = result.total, result.areas.values()
    block_area = total.covered_area / max(sum(area.level_blocks), 1)
    levels = zip(result.scene.settings.quality.levels, area.level_blocks, strict=True)
    return {
        "etv": result.etv,
        "lowest_etv": result.lowest_etv,
        "a_eov": result.a_eov,
        "coverage": total.coverage,
        "aqm": total.aqm,
        "aqm_rel": total.aqm_rel,
        "available": result.available,
        "covered_area": total.covered_area,
    } | {f"area_{level.name}": blocks * block_area for level, blocks in levels}
