"""What the drawing says of a design on site: its mounts and its problems."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple

from viewfield.model.building.mounts import Holder
from viewfield.model.coverage.jobs import has_jobs
from viewfield.model.evaluation.evaluator import evaluate_unchecked
from viewfield.model.evaluation.night import night_result
from viewfield.model.evaluation.result import Result
from viewfield.model.on_site.holders import holders_shown
from viewfield.model.problems.base import Problem
from viewfield.model.progress import Progress, no_progress, part_of
from viewfield.model.reporting.problems import open_problems, problem_lines
from viewfield.model.scene import Scene
from viewfield.model.wording import counted


class SiteFacts(NamedTuple):
    """`problems` are the open ones, and `open` has a paragraph for each of them."""

    holders: Mapping[str, Holder] = MappingProxyType({})
    problems: Sequence[Problem] = ()
    open: Sequence[str] = ()
    accepted: Sequence[str] = ()

    @property
    def notes(self) -> list[str]:
        if not (self.open or self.accepted):
            return []
        return [
            f"This design has {counted(len(self.open), 'open problem')} and {len(self.accepted)} "
            "accepted, listed at the end. The views drawn do not allow for them."
        ]

    def rows(self, wrap: Callable[[str], list[str]]) -> Iterator[tuple[str, str]]:
        """A row of a table for each line into which `wrap` breaks the paragraphs."""
        numbered = [(f"{number}. Open", text) for number, text in enumerate(self.open, 1)]
        for state, text in numbered + [("Accepted", text) for text in self.accepted]:
            yield from (("" if n else state, line) for n, line in enumerate(wrap(text)))


def site_facts(
    scene: Scene, previous: Result | None = None, progress: Progress = no_progress
) -> SiteFacts:
    """They are of the whole scene, since a pole may stand on a route that the sheets leave out."""
    if not has_jobs(scene):
        return SiteFacts()
    day = evaluate_unchecked(scene, previous, 0.0, part_of(progress, 0, 4))
    night = night_result(scene, day, 0.0, part_of(progress, 1, 4))
    for number, result in enumerate(filter(None, (day, night)), 2):
        result.find_problems(part_of(progress, number, 4))
    return SiteFacts(holders_shown(scene), open_problems(day, night), *problem_lines(day, night))
