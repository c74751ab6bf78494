"""The Perimeter paper's Figures 3 to 6: A-EOV and its cost, against the number of segments."""

from itertools import product
from time import process_time

import numpy as np
import shapely
from msgspec.structs import replace

from viewfield.model.errors import SceneError
from viewfield.model.evaluation.evaluator import evaluate_unchecked
from viewfield.model.experiments.entrants import Entrants
from viewfield.model.experiments.options import OutlineChoice, PerimeterExperiment
from viewfield.model.experiments.result import CPU_TIME, Figure, Measurements
from viewfield.model.formats.samples import load_sample
from viewfield.model.formats.scene_file import validated
from viewfield.model.progress import Progress, part_of
from viewfield.model.scene import MAX_SEGMENTS, Camera, Circle, Polygon, Scene, Target
from viewfield.model.scene.motion import arrival, scene_at
from viewfield.model.scene.rules import check_limit
from viewfield.model.scene.storeys import storey_around

FIGURES = {
    "a_eov": Figure("A-EOV", ".2%", (0, 1)),
    "eov": Figure("Exact EOV", ".2%", (0, 1)),
    "error": Figure("Error of A-EOV", ".4%"),
    "time": CPU_TIME,
}
# The paper's Table I: the cameras that each scenario switches on.
_SCENARIOS = {
    f"S{first + count}": slice(first, first + count) for first in (0, 4) for count in (1, 2, 3, 4)
}
_PAPER_CAMERAS = 8


def run_perimeter(
    options: PerimeterExperiment, scene: Scene | None, progress: Progress, entrants: Entrants
) -> Measurements:
    """Measure a scene's first target, halfway along its route. With no scene it is the car's.

    Each run turns the circle at random, since the error depends on where its segments end. For
    any other outline the runs differ only in time. Each of `entrants` aims each scenario once.
    """
    check_limit("segments", int(max(options.values)), MAX_SEGMENTS)
    scene = _halfway(validated(scene) if scene else load_sample("car-at-a-gate"))
    original, *others = scene.targets
    target, scenarios = _stand_in(original, options.outline), _scenarios(scene)
    drawn, stood_in = list(scenarios.items()), replace(scene, targets=(target, *others))
    for (method, aimed), (name, cameras) in product(
        entrants.adjustments(options.seed).items(), drawn
    ):
        case = aimed(replace(stood_in, cameras=cameras), 0, lambda _: progress(0))
        scenarios[f"{name}, {method}"] = case.cameras
    found = Measurements.blank(options, "Scenario", list(scenarios), FIGURES)
    # Each of the other targets is only something in the way, which one segment describes as well.
    others = [replace(other, segments=1, fragments=()) for other in others]
    cases = list(
        product(range(options.runs), enumerate(options.values), enumerate(scenarios.values()))
    )
    for number, (run, (value, segments), (line, cameras)) in enumerate(cases):
        part = part_of(progress, number, len(cases))
        part(0)
        if options.outline == "circle":
            turn = np.random.default_rng(options.seed_of(run)).uniform(0, 360)
            target = replace(target, rotation=turn)
        targets = (replace(target, segments=int(segments)), *others)
        case, start = replace(scene, cameras=cameras, targets=targets), process_time()
        seen = evaluate_unchecked(case, progress=part).targets[target.id]
        a_eov, eov, time = seen.a_eov, seen.eov, (process_time() - start) * 1000
        found.record(line, value, run, a_eov=a_eov, eov=eov, error=eov - a_eov, time=time)
    return found


def _halfway(scene: Scene) -> Scene:
    """The first target's storey, without its areas, when that target is halfway along its route."""
    if not scene.targets:
        raise SceneError("this experiment needs a target; draw one, or use the paper's car")
    target = scene.targets[0]
    time = (target.route.start + arrival(target.route)) / 2 if target.route else 0
    still = scene_at(storey_around(scene, target), time)
    return replace(still, areas=(), targets=tuple(replace(t, route=None) for t in still.targets))


def _scenarios(scene: Scene) -> dict[str, tuple[Camera, ...]]:
    """The cameras of each line: Table I for a scene of eight, and otherwise those switched on."""
    if len(scene.cameras) != _PAPER_CAMERAS:
        return {"As drawn": scene.cameras}
    cameras = tuple(replace(camera, enabled=True) for camera in scene.cameras)
    return {name: cameras[chosen] for name, chosen in _SCENARIOS.items()}


def _stand_in(target: Target, outline: OutlineChoice) -> Target:
    """The target without fragments, with the smallest circle or rectangle round it if asked."""
    target, body = replace(target, fragments=()), target.shape.geometry
    if outline == "rectangle":
        ring = shapely.get_coordinates(shapely.oriented_envelope(body)).tolist()
        corners = tuple((x, y) for x, y in ring[:-1])
        return replace(target, outline=Polygon(corners), position=(0, 0), rotation=0)
    if outline == "circle" and not isinstance(target.outline, Circle):
        centre = shapely.minimum_bounding_circle(body).centroid
        circle = Circle(float(shapely.minimum_bounding_radius(body)))
        return replace(target, outline=circle, position=(centre.x, centre.y))
    return target
