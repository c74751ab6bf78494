"""A private area that a camera without a mask can see, with everything against it."""

from collections.abc import Iterator

from viewfield.model.on_site.figures import Figures
from viewfield.model.problems.base import Evidence, Problem, camera_names, judged
from viewfield.model.progress import Progress, part_of
from viewfield.model.rounding import REQUIREMENT_TOLERANCE
from viewfield.model.scene import Require


def privacy_problems(figures: Figures, progress: Progress) -> Iterator[Problem]:
    areas = figures.scene.private_areas
    for number, area in enumerate(areas):
        exposure = figures.exposure(area, part_of(progress, number, len(areas)))
        if exposure.share_unseen >= (area.require or Require()).share - REQUIREMENT_TOLERANCE:
            continue
        seeing = sorted((i for i in exposure.intrusions if not i.masked), key=lambda i: -i.size)
        first, others = seeing[0], [each.camera for each in seeing[1:]]
        title = f"{area.label}: not private"
        sees = f"{first.camera.label} sees it {first.when}".rstrip()
        also = f", and so can {camera_names(others)}" if others else ""
        message = f"{title}. {sees}{also}. Plan a privacy mask, or aim away from it."
        ids = tuple(each.camera.id for each in seeing)
        evidence = Evidence(figures.graded_areas[area.id].grid, exposure.seen, first.point)
        problem = Problem("privacy", area.id, ids, title, message, None, evidence)
        yield judged(problem, figures.scene)
