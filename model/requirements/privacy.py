"""A private area's requirement: that enough of it is seen by no camera without a mask."""

from collections.abc import Iterator
from typing import Self

from viewfield.model.coverage.privacy import cameras_seeing_in
from viewfield.model.on_site.figures import Figures
from viewfield.model.requirements.area import AreaSeen
from viewfield.model.requirements.base import Goal
from viewfield.model.scene import Area, Require, Scene
from viewfield.model.wording import listed, percent

WITH_A_MASK = "Yes, with a mask"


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

    @property
    def areas_to_see(self) -> tuple[Area, ...]:
        return ()

    def reason(self, figures: Figures) -> str:
        seeing = cameras_seeing_in(figures.graded_areas[self.area.id])
        names = [self.scene.items[id_].label for id_ in seeing if id_ not in self.area.masked]
        return f"{listed(names, 'camera')} {'needs' if len(names) == 1 else 'need'} a privacy mask"

    def outcome(self, figures: Figures, actual: float) -> str:
        if actual < 1:
            return f"{percent(1 - actual)} of the area is in view."
        return "No camera without a mask sees it as things are drawn."

    def answer(self, figures: Figures, actual: float) -> str:
        if any(each.masked for each in figures.exposure(self.area).intrusions):
            return WITH_A_MASK
        return super().answer(figures, actual)
