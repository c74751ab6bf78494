"""What each camera sees at one instant. The page combines those that are switched on."""

from functools import partial

import numpy as np
import shapely

from viewfield.model.coverage.graded_area import GradedArea
from viewfield.model.coverage.patches import Patch
from viewfield.model.coverage.targets import target_result
from viewfield.model.evaluation.night import FAILS_AT_NIGHT, review, verdict_with_light
from viewfield.model.evaluation.result import Result
from viewfield.model.exporting.page.packing import Json, Pool, line, placement, runs
from viewfield.model.geometry import distances_along
from viewfield.model.progress import Progress
from viewfield.model.scene import Require, Target
from viewfield.model.sight.quality import grade_of
from viewfield.model.sight.view import View

# In metres. A view's outline is only drawn: no figure comes from it.
_OUTLINE_TOLERANCE = 0.01


def moment(result: Result, pool: Pool) -> Json:
    """Cameras are known by their place among those that are on, and lists are in scene order."""
    scene = result.scene
    numbers = {id_: number for number, id_ in enumerate(result.sightings)}
    return {
        "views": [pool.made_from(each.view, _outline) for each in result.sightings.values()],
        "areas": [_floor(result.graded_areas[area.id], numbers, pool) for area in scene.areas],
        "targets": [pool.add(_target(result, target)) for target in scene.targets],
    }


def _outline(view: View) -> list[list[float]]:
    rings = shapely.get_rings(shapely.get_parts(view.region.simplify(_OUTLINE_TOLERANCE)))
    return [line(shapely.get_coordinates(ring) @ np.array([1, 1j])) for ring in rings]


def _floor(graded: GradedArea, numbers: dict[str, int], pool: Pool) -> Json:
    required = grade_of((graded.grid.area.requirement or Require()).level, graded.quality)
    # The page counts a device once, which is easiest if its heads are next to each other.
    patches = sorted(graded.patches.items(), key=lambda pair: pair[1].device)
    pack = partial(_patch, required)
    return {
        "roles": pool.made_from(graded.roles, runs),
        "patches": [(numbers[id_], pool.made_from(patch, pack)) for id_, patch in patches],
    }


def _patch(required: int, patch: Patch) -> Json:
    """Each block holds twice its grade, plus 1 if it counts towards the area's requirement."""
    blocks = patch.grades.astype(np.intp) * 2 + (patch.usable >= required)
    return {"window": list(map(int, patch.window)), "runs": runs(blocks), "device": patch.device}


def _target(result: Result, target: Target) -> Json:
    shape, plane = target.shape, result.scene.plane_of(target)
    seen = [
        {
            "camera": number,
            "spans": spans.tolist(),
            "segments": runs(target_result(target, plane, [(sighting.camera, spans)]).nu),
        }
        for number, sighting in enumerate(result.sightings.values())
        if (spans := sighting.spans.get(target.id)) is not None
    ]
    return {"place": placement(shape.origin, shape.turn, shape.turn * 1j), "seen": seen}


def judgement(result: Result, progress: Progress) -> Json:
    """What cannot be combined from single cameras, and so holds only while all of them are on."""
    found = review(result, progress)
    problems = [each.message for each in found.open_problems]
    only_by_day = bool(result.available and found.night_failures)
    failed = only_by_day or result.available is False
    return {
        "words": FAILS_AT_NIGHT if only_by_day else verdict_with_light(result, len(problems)),
        "tone": "bad" if failed else "amber" if problems else "good" if result.checks else "muted",
        "lines": [
            *(result.explain(check) for check in result.checks if not check.met),
            *(f"At night: {check}" for check in found.night_failures),
            *problems,
        ],
        "walks": [
            {
                "name": f"Least-watched walk to {area.label}",
                "storey": result.scene.storey_of(area),
                "points": line(walk.points),
                "along": distances_along(walk.points).tolist(),
                "seen": walk.seen.tolist(),
                "watched": result.scene.units.length(walk.watched, 1),
            }
            for area in result.scene.guarded_areas
            if not area.hidden and (walk := result.walk_to(area, progress))
        ],
    }
