"""One parameter over several values, each judged on the same random deployments."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from msgspec.structs import replace

from viewfield.model.coverage.evaluator import result_of
from viewfield.model.coverage.result import Result
from viewfield.model.editing.items import free_ids
from viewfield.model.errors import SceneError
from viewfield.model.formats.scene_file import validated
from viewfield.model.geometry import Floats
from viewfield.model.progress import Progress, no_progress, part_of
from viewfield.model.scene import (
    Area,
    Camera,
    Circle,
    Rectangle,
    Scene,
    Sector,
    Settings,
    Target,
    Triangle,
)
from viewfield.model.scene.rules import check_limit, check_scene
from viewfield.model.studies import generators
from viewfield.model.studies.generators import Poses
from viewfield.model.studies.sweep.options import Sweep, cases, checked

MAX_SIGHTINGS = 10_000_000
_BLOCKS_ALONG_A_FIELD = 100


@dataclass(frozen=True)
class SweepResult:
    """`samples[figure]` is indexed by line, value and run. NaN marks nothing to measure."""

    options: Sweep
    samples: dict[str, Floats]

    def mean(self, figure: str) -> Floats:
        """By line and value, over the runs that have the figure."""
        return np.ma.masked_invalid(self.samples[figure]).mean(axis=2).filled(np.nan)

    def deviation(self, figure: str) -> Floats:
        """The sample standard deviation of those runs, or NaN with fewer than two."""
        samples = self.samples[figure]
        squares = np.nansum((samples - self.mean(figure)[..., None]) ** 2, axis=2)
        freedom = np.isfinite(samples).sum(axis=2) - 1
        return np.where(freedom > 0, np.sqrt(squares / np.maximum(freedom, 1)), np.nan)


def sweep(
    options: Sweep, scene: Scene | None = None, *, progress: Progress = no_progress
) -> SweepResult:
    """Runs on the area of `scene` that the options name, or else on their plain field."""
    options = checked(options)
    lines, ground = cases(options), ground_of(options, scene)
    flat = [case for line in lines for case in line]
    cameras = options.runs * sum(case.cameras for case in flat)
    check_limit("cameras over all the deployments", cameras, MAX_SIGHTINGS)
    found: dict[str, Floats] = {}
    for run in range(options.runs):
        draw, result = Draw(ground, flat, run), None
        for number, case in enumerate(flat):
            part = part_of(progress, run * len(flat) + number, options.runs * len(flat))
            part(0)
            result = result_of(draw.scene(case), result, progress=part)
            for figure, value in _figures(result).items():
                if figure not in found:
                    found[figure] = np.full((len(flat), options.runs), np.nan)
                found[figure][number, run] = np.nan if value is None else value
    shape = len(lines), len(options.values), options.runs
    return SweepResult(options, {figure: own.reshape(shape) for figure, own in found.items()})


def ground_of(options: Sweep, scene: Scene | None) -> Scene:
    """One area with the obstacles, settings and requirements that every deployment shares."""
    if options.area is None:
        block = options.block or max(max(options.field) / _BLOCKS_ALONG_A_FIELD, 1e-6)
        field = Area(id="field", outline=Rectangle(options.field), block=(block, block))
        ground = Scene(areas=(field,), settings=Settings(targets_occlude=False))
    elif scene is None:
        raise SceneError(f'area: "{options.area}" needs the scene that it is in')
    else:
        scene = validated(replace(scene, cameras=(), targets=(), underlays=()))
        area = generators.area_of(scene, options.area)
        area = replace(area, block=(options.block,) * 2) if options.block else area
        ground = replace(scene, areas=(area,))
    check_scene(ground)
    keys = ("min_etv", "min_target_etv", "min_coverage")
    needs = {key: least for key in keys if (least := getattr(options, key)) is not None}
    return replace(ground, requirements=replace(ground.requirements, **needs))


class Draw:
    """The random part of one run, drawn once with room for the largest of the cases."""

    def __init__(self, ground: Scene, all_cases: list[Sweep], run: int) -> None:
        self._ground, self._area = ground, ground.areas[0]
        most = {
            key: max(getattr(case, key) for case in all_cases)
            for key in ("cameras", "targets", "radius")
        }
        largest = replace(all_cases[0], **most)
        # Streams of their own, so that more targets do not move the cameras.
        first, second = (np.random.default_rng([largest.seed, run, n]) for n in range(2))
        self._targets = generators.random_poses(
            ground, self._area, largest.targets, first, largest.radius
        )
        crowded = replace(ground, targets=self._targets_of(largest))
        self._cameras = generators.random_poses(crowded, self._area, largest.cameras, second)

    def scene(self, case: Sweep) -> Scene:
        fov = (Triangle if case.shape == "triangle" else Sector)(case.angle, case.range)
        like = Camera(id="camera", position=(0, 0), fov=fov)
        cameras = self._copies(like, self._camera_poses(case), case.cameras)
        return replace(self._ground, cameras=cameras, targets=self._targets_of(case))

    def _targets_of(self, case: Sweep) -> tuple[Target, ...]:
        like = Target(id="target", outline=Circle(case.radius), segments=case.segments)
        return self._copies(like, self._targets, case.targets)

    def _copies(self, like: Camera | Target, poses: Poses, count: int) -> tuple[Any, ...]:
        ids = free_ids(self._ground.items, like.kind)
        return tuple(generators.copies_at(like, (poses[0][:count], poses[1][:count]), ids))

    def _camera_poses(self, case: Sweep) -> Poses:
        if case.layout == "scatter" or not case.cameras:
            return self._cameras
        ground, area, headings = self._ground, self._area, self._cameras[1]
        if case.layout == "grid":
            box = area.shape.own_box
            rows = round(math.sqrt(case.cameras * box.height / box.width))
            rows = min(max(rows, 1), case.cameras)
            columns = math.ceil(case.cameras / rows)
            return generators.grid_places(ground, area, rows, columns), headings
        places, facing = generators.row_poses(ground, area, math.ceil(case.cameras / 2))
        return places, facing if case.layout == "facing" else headings


def _figures(result: Result) -> dict[str, float | None]:
    total, (area,) = result.total, result.areas.values()
    block = total.covered_area / max(sum(area.level_blocks), 1)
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
    } | {f"area_{level.name}": blocks * block for level, blocks in levels}
