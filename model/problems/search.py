"""Finding every problem of a design."""

from viewfield.model.coverage.jobs import has_jobs
from viewfield.model.on_site.figures import Figures
from viewfield.model.problems.base import Problem
from viewfield.model.problems.jobs import job_problems
from viewfield.model.problems.mount import mount_problems
from viewfield.model.problems.privacy import privacy_problems
from viewfield.model.problems.unlit import unlit_walks
from viewfield.model.progress import Progress, no_progress, part_of

_SEARCHES = privacy_problems, job_problems, unlit_walks, mount_problems


def find_problems(figures: Figures, progress: Progress = no_progress) -> list[Problem]:
    """The problems of every storey, open and accepted. A scene with no jobs has none."""
    storeys = figures.storeys.values() if has_jobs(figures.scene) else ()
    steps = [(search, storey) for storey in storeys for search in _SEARCHES]
    return [
        problem
        for number, (search, storey) in enumerate(steps)
        for problem in search(storey, part_of(progress, number, len(steps)))
    ]
