"""A private area's requirement: that enough of it is seen by no camera without a mask."""

from collections.abc import Iterator
from typing import Self

from viewfield.model.coverage.figures import Figures
from viewfield.model.coverage.privacy import Intrusion, intrusions_into
from viewfield.model.requirements.area import AreaSeen
from viewfield.model.requirements.base import Goal
from viewfield.model.scene import Require, Scene
from viewfield.model.wording import counted, percent

WITH_A_MASK, LACKS_A_MASK = "Yes, with a mask", "Needs a privacy mask"


class KeptPrivate(AreaSeen):
    @classmethod
    def all_in(cls, scene: Scene) -> Iterator[Self]:
        return (cls(scene, (a.require or Require()).share, a.id) for a in scene.private_areas)

    @property
    def label(self) -> str:
        return f"{self.area.label}: kept private"

    @property
    def request(self) -> tuple[str, str]:
        return self.area.label, f"Keep private{self._in_share()}"

    def goals(self, figures: Figures) -> list[Goal]:
        return [self._goal(figures)._replace(unseen=True)]

    def reason(self, figures: Figures) -> str:
        seeing = intrusions_into(figures.graded_areas[self.area.id], self.scene)
        names = [each.camera.label for each in seeing if not each.masked]
        listed = ", ".join(names) if len(names) <= 3 else counted(len(names), "camera")
        return f"{listed} {'needs' if len(names) == 1 else 'need'} a privacy mask"

    def _intrusions(self, figures: Figures) -> list[Intrusion]:
        return [each for each in figures.intrusions if each.area.id == self.subject]

    def outcome(self, figures: Figures, actual: float) -> str:
        if actual < 1:
            return f"{percent(1 - actual)} of the area is in view."
        if first := next((each for each in self._intrusions(figures) if not each.masked), None):
            return f"But {first.camera.label} sees it {first.when} and needs a mask."
        return "No camera without a mask sees it."

    def answer(self, figures: Figures, actual: float) -> str:
        seeing = self._intrusions(figures)
        if any(each.when and not each.masked for each in seeing):
            return LACKS_A_MASK
        return (
            WITH_A_MASK if any(each.masked for each in seeing) else super().answer(figures, actual)
        )
