"""A design in each of its layouts, lights and moments.

Values are picked one by one, and never copied from the scene whole, so no price can slip in.
"""

import math
from collections.abc import Callable
from itertools import product

import numpy as np

from viewfield.model.coverage.grid import Grid
from viewfield.model.evaluation.evaluator import evaluate_unchecked
from viewfield.model.evaluation.night import has_night_ranges, with_night
from viewfield.model.evaluation.result import Result
from viewfield.model.exporting.page.moments import judgement, moment
from viewfield.model.exporting.page.packing import Json, Pool, line, placement
from viewfield.model.progress import Progress, part_of
from viewfield.model.requirements import areas_to_see
from viewfield.model.scene import Area, Camera, Require, Scene, Target
from viewfield.model.scene.layouts import layout_name, layouts, with_active_layout
from viewfield.model.scene.motion import last_arrival
from viewfield.model.scene.perimeter import runs_by_class, segment_bounds, trace
from viewfield.model.scene.shape import Shape
from viewfield.model.sight.quality import grade_of, grade_weights
from viewfield.model.summaries.headlines import headlines_for
from viewfield.model.units import LENGTH

# Routes are cut into this many steps, or fewer where that would take more views than `_MAX_VIEWS`.
_MAX_STEPS, _MAX_VIEWS = 60, 3000
# More blocks than this are slow to colour on a phone.
_MAX_DRAWN_BLOCKS = 1_000_000

Describe = Callable[[Result, Camera], Json]


def design_data(scene: Scene, time: float, describe: Describe, progress: Progress) -> Json:
    """The page's data, opening at `time`. `describe` adds how a camera looks."""
    names, night = [layout.name for layout in layouts(scene)], scene.settings.night
    designs = [with_active_layout(scene, name) for name in names]
    lights = [False, True] if any(map(has_night_ranges, designs)) else [night]
    variants = list(product(designs, lights))
    cameras = sum(len(design.cameras) for design, _ in variants)
    steps = min(max(_MAX_VIEWS // max(cameras, 1), 2), _MAX_STEPS)
    end = last_arrival(scene)
    # A verdict is slow, so only the moments that the page goes to by itself have one.
    stops = [min(max(each, 0.0), end) for each in (time, *(view.time for view in scene.views))]
    times = sorted({*stops, *np.linspace(0, end, steps + 1).tolist()})
    blocks = sum(Grid(area).whole.blocks for area in scene.areas)
    stride = max(math.ceil(math.sqrt(blocks / _MAX_DRAWN_BLOCKS)), 1)
    pool, quality, to_see = Pool(), scene.settings.quality, areas_to_see(scene)
    return {
        "layouts": names,
        "times": times,
        "start": {
            "layout": layout_name(scene),
            "night": night,
            "step": times.index(stops[0]),
        },
        "variants": [
            _variant(
                with_night(*variant),
                times,
                stops,
                pool,
                describe,
                part_of(progress, n, len(variants)),
            )
            for n, variant in enumerate(variants)
        ],
        "pool": pool.values,
        "weights": grade_weights(quality).tolist(),
        "headlines": [
            {"words": each.words, "symbol": each.symbol, "meaning": each.meaning}
            for each in headlines_for(scene)
        ],
        "areas": [_area(scene, area) | {"required": area.id in to_see} for area in scene.areas],
        "targets": [_target(scene, target) for target in scene.targets],
        "tour": [
            {
                "caption": view.caption,
                "box": view.frame,
                "floor": view.floor,
                "storey": view.storey or scene.first_storey,
                "step": times.index(stop),
            }
            for view, stop in zip(scene.views, stops[1:], strict=True)
        ],
        "unit": {"name": scene.units.lengths, "metres": scene.units.held(1, LENGTH)},
        "stride": stride,
        "remarks": [
            words
            for words, applies in (
                (f"The floor is drawn {stride} times coarser than it is measured.", stride > 1),
                (
                    f"This site is large, so routes play in {steps} steps.",
                    end and steps < _MAX_STEPS,
                ),
                ("Pan-tilt cameras are shown at rest.", scene.has_flows),
            )
            if applies
        ],
    }


def _variant(
    scene: Scene,
    times: list[float],
    stops: list[float],
    pool: Pool,
    describe: Describe,
    progress: Progress,
) -> Json:
    """One layout in one light."""
    cameras, moments, result = [], [], None
    for number, time in enumerate(times):
        part = part_of(progress, number, len(times))
        result = evaluate_unchecked(scene, result, time, part_of(part, 0, 3))
        verdict = judgement(result, part_of(part, 1, 3)) if time in stops else None
        moments.append(moment(result, pool) | {"verdict": verdict})
        for done, sighting in enumerate(result.sightings.values() if time == stops[0] else ()):
            part_of(part, 2, 3)(done / len(result.sightings))
            camera = sighting.camera
            looks = pool.add(describe(result.on(scene.storey_of(camera)), camera))
            aim = {"at": camera.position, "heading": camera.heading, "looks": looks}
            cameras.append(_item(scene, camera) | aim)
    pool.forget_sources()
    night = scene.settings.night
    return {"layout": layout_name(scene), "night": night, "cameras": cameras, "moments": moments}


def _item(scene: Scene, item: Area | Camera | Target) -> Json:
    storey = scene.storey_of(item)
    return {"id": item.id, "name": item.label, "hidden": item.hidden, "storey": storey}


def _area(scene: Scene, area: Area) -> Json:
    grid, shape, need = Grid(area), area.shape, area.require or Require()
    across, up = grid.block_width * shape.turn, grid.block_height * shape.turn * 1j
    return _item(scene, area) | {
        "rows": grid.whole.row_end,
        "columns": grid.whole.column_end,
        "blockArea": grid.block_area,
        "size": shape.size,
        "place": placement(shape.to_scene(grid.corner), across, up),
        "rings": [line(ring) for ring in shape.rings],
        "private": area.private,
        "need": {"cameras": need.cameras, "grade": grade_of(need.level, scene.settings.quality)},
    }


def _target(scene: Scene, target: Target) -> Json:
    """Lines are in the target's own frame."""
    shape, bounds = Shape(target.outline), segment_bounds(target.outline, target.segments)
    segments = runs_by_class(shape, bounds, np.arange(len(bounds) - 1))
    return _item(scene, target) | {
        "ring": line(shape.rings[0]),
        "breadth": min(shape.box.width, shape.box.height),
        "shares": np.diff(bounds).tolist(),
        "segments": [line(segments[number][0]) for number in range(len(bounds) - 1)],
        "fragments": [line(trace(shape, each.start, each.end)) for each in target.fragments],
    }
