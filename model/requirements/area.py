"""An area's own requirement: that enough of it is seen well enough."""

from collections.abc import Iterator
from typing import Self

from viewfield.model.coverage.jobs import job_words, purpose_of
from viewfield.model.coverage.shortfall import shortfall_words
from viewfield.model.on_site.figures import Figures
from viewfield.model.requirements.base import FloorGoal, Goal, Requirement
from viewfield.model.scene import Area, Require, Scene
from viewfield.model.sight.quality import grade_of
from viewfield.model.wording import counted, percent, share_words


class OnArea(Requirement):
    """A requirement whose `subject` is an area."""

    @property
    def area(self) -> Area:
        area = self.scene.items[self.subject or ""]
        assert isinstance(area, Area)
        return area

    @property
    def areas(self) -> tuple[Area, ...]:
        return (self.area,)


class AreaSeen(OnArea):
    key = "require"

    @classmethod
    def all_in(cls, scene: Scene) -> Iterator[Self]:
        return (cls(scene, a.require.share, a.id) for a in scene.monitored_areas if a.require)

    @property
    def need(self) -> Require:
        return self.area.require or Require()

    @property
    def label(self) -> str:
        area, need, job = self.area, self.need, job_words(self.area, self.scene)
        level = f" at {need.level}" if need.level else ""
        cameras = f" by {counted(need.cameras, 'camera')}" if need.cameras > 1 else ""
        return f"{area.label}: {job}{cameras}" if job else f"{area.label} seen{level}{cameras}"

    @property
    def request(self) -> tuple[str, str]:
        count = self.need.cameras
        cameras = f" with {counted(count, 'camera')}" if count > 1 else ""
        return self.area.label, purpose_of(self.area, self.scene) + cameras + self._in_share()

    def _in_share(self) -> str:
        return f", in {share_words(self.required)} of the area" if self.required < 1 else ""

    def measure(self, figures: Figures) -> float | None:
        return figures.areas[self.area.id].required_share

    def goals(self, figures: Figures) -> list[Goal]:
        return [self._goal(figures)._replace(devices=self.need.cameras)]

    def _goal(self, figures: Figures) -> FloorGoal:
        grade, actual = (
            grade_of(self.need.level, self.scene.settings.quality),
            self.measure(figures),
        )
        return FloorGoal(self.areas, self.required, actual or 0, grade, own_terms=True)

    def reason(self, figures: Figures) -> str:
        return shortfall_words(
            figures.on(self.area.storey).site, figures.graded_areas[self.area.id]
        )

    def outcome(self, figures: Figures, actual: float) -> str:
        return f"It holds in {percent(actual)} of the area, and {percent(self.required)} is needed."
