"""A camera with no known infrared that is relied on at night."""

from collections.abc import Iterator

import shapely

from viewfield.model.coverage.jobs import Subject
from viewfield.model.geometry import as_xy
from viewfield.model.on_site.conditions import Conditions
from viewfield.model.on_site.figures import Figures
from viewfield.model.problems.base import Condition, Evidence, Problem, camera_names, judged
from viewfield.model.progress import Progress
from viewfield.model.rounding import REQUIREMENT_TOLERANCE
from viewfield.model.scene import Camera, Scene


def _add(conditions: Conditions, subject: Subject, scene: Scene) -> Conditions:
    return conditions._replace(infrared=scene.settings.night)


_FAULT = "unlit at night"


def _advice(cameras: list[Camera]) -> str:
    return (
        f"No infrared range is known for {camera_names(cameras)}. "
        "Enter one, or accept this if the place is lit all night."
    )


UNLIT = Condition("unlit", _add, lambda _: _FAULT, lambda loss: _advice(loss.cameras))


def unlit_walks(figures: Figures, progress: Progress) -> Iterator[Problem]:
    """The guarded areas that only cameras with no infrared keep so at night."""
    scene = figures.scene
    for area in scene.guarded_areas if scene.settings.night else ():
        least, walk = (area.guarded or 0) - REQUIREMENT_TOLERANCE, figures.walk_to(area, progress)
        regions = figures.approaches(area).regions
        unlit = [c for c in scene.cameras if c.id in regions and c.night_range is None]
        if not (walk and walk.watched >= least and unlit):
            continue
        walk = figures.approaches(area).walk_to(area, {c.id for c in unlit}, progress)
        if walk and walk.watched < least:
            # Another walk may pass other cameras, so all that matter anywhere are involved.
            line = shapely.linestrings(as_xy(walk.points))
            unlit.sort(key=lambda camera: not regions[camera.id].intersects(line))
            title = f"{area.label}: {_FAULT}"
            seen = f"someone can come here and be seen for {scene.units.length(walk.watched, 1)}"
            message = f"{title}, so {seen}. {_advice(unlit)}"
            ids, evidence = tuple(camera.id for camera in unlit), Evidence(walk=walk)
            yield judged(Problem("unlit", area.id, ids, title, message, None, evidence), scene)
