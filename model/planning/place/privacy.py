"""How much more of the private areas new cameras may see."""

import math

import numpy as np

from viewfield.model.coverage.grid import SHARED
from viewfield.model.evaluation.result import Result
from viewfield.model.planning.cover.problem import Rows
from viewfield.model.planning.place.demand import SHARE_TOLERANCE, Blocks, numbered
from viewfield.model.planning.verdicts import in_other_light
from viewfield.model.progress import Progress
from viewfield.model.requirements.base import FloorGoal
from viewfield.model.sight.angles import Limits


class Privacy:
    """The private blocks that are still unseen, numbered as rows of their own.

    They are judged on `site`, which is always by day, when cameras see furthest. No new camera may
    see any of an area that is already seen too much.
    """

    def __init__(self, result: Result, progress: Progress) -> None:
        if result.scene.settings.night and result.scene.private_areas:
            result = in_other_light(result, progress=progress)
        self.site = result.site
        self.parts: list[Blocks] = []
        sizes: list[int] = []
        allowances: list[int] = []
        goals = (g for _, g in result.goals() if isinstance(g, FloorGoal) and g.unseen)
        for goal, area in ((g, a) for g in goals for a in g.areas):
            graded = result.graded_areas[area.id]
            grid, grade, counted = graded.grid, goal.grade, graded.roles >= SHARED
            unseen = counted & (graded.devices_at(grid.whole, 1, grade, goal.own_terms) == 0)
            spare = int(unseen.sum()) - math.ceil((goal.share - SHARE_TOLERANCE) * counted.sum())
            guarded, limits = unseen if spare >= 0 else counted, Limits(result.scene.plane_of(area))
            self.parts.append(Blocks(grid, grade, limits, numbered(guarded, sum(sizes))))
            sizes.append(int(guarded.sum()))
            allowances.append(max(spare, 0))
        self._area_of_row = np.arange(len(sizes)).repeat(sizes)
        self._allowances = np.array(allowances, np.intp)

    def allows(self, exposed: list[Rows]) -> bool:
        """Whether cameras that see these rows may all be added together."""
        rows = np.unique(np.concatenate([np.zeros(0, np.int32), *exposed]))
        counts = np.bincount(self._area_of_row[rows], minlength=len(self._allowances))
        return bool((counts <= self._allowances).all())

    def safe_together(self, exposed: list[Rows], preferred: list[int]) -> list[int]:
        """Indices of candidates, any number of which may be added. The `preferred` have first call."""
        given_up = np.zeros(len(self._area_of_row), bool)
        for index in preferred:
            if self.allows([given_up.nonzero()[0].astype(np.int32), exposed[index]]):
                given_up[exposed[index]] = True
        return [index for index, rows in enumerate(exposed) if given_up[rows].all()]
