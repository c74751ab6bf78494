"""The requirements on all the floor together: its coverage, and its quality."""

import numpy as np

from viewfield.model.on_site.figures import Figures
from viewfield.model.requirements.base import FloorGoal, Goal, SceneRequirement
from viewfield.model.scene import Area
from viewfield.model.sight.quality import grade_weights
from viewfield.model.wording import share_words


class _OnAllFloor(SceneRequirement):
    @property
    def areas(self) -> tuple[Area, ...]:
        return self.scene.monitored_areas


class MinCoverage(_OnAllFloor):
    key = "min_coverage"
    label = "Floor covered"

    @property
    def request(self) -> tuple[str, str]:
        return "Whole site", f"Cover {share_words(self.required)} of the floor"

    def measure(self, figures: Figures) -> float | None:
        return figures.total.coverage

    def goals(self, figures: Figures) -> list[Goal]:
        return [FloorGoal(self.areas, self.required, figures.total.coverage or 0)]


class MinAqm(_OnAllFloor):
    key = "min_aqm"
    label = "Floor quality (AQM)"

    @property
    def request(self) -> tuple[str, str]:
        return "Whole site", f"Reach {share_words(self.required)} of the best picture quality"

    def measure(self, figures: Figures) -> float | None:
        return figures.total.aqm

    def goals(self, figures: Figures) -> list[Goal]:
        steps = tuple(np.diff(grade_weights(self.scene.settings.quality)).tolist())
        return [FloorGoal(self.areas, self.required, figures.total.aqm or 0, steps=steps)]
