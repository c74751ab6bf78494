"""A guarded area's requirement: that nobody can walk to it unseen."""

import math
from collections.abc import Collection, Iterator
from dataclasses import InitVar, dataclass
from typing import Any, Self

from viewfield.model.on_site.figures import Figures
from viewfield.model.on_site.walks import Walk
from viewfield.model.requirements.area import OnArea
from viewfield.model.requirements.base import Check, Goal
from viewfield.model.scene import Area, Scene
from viewfield.model.units import Units

GUARDED_JOB = "Nobody gets here unseen"
_METRIC = Units()


@dataclass(frozen=True)
class WalkCheck(Check):
    """Its figures are metres. `actual` is infinite when there is no way to the area."""

    units: InitVar[Units] = _METRIC

    def __post_init__(self, units: Units) -> None:
        vars(self)["units"] = units

    def written(self, figure: float | None) -> str:
        units: Units = vars(self)["units"]
        return "no way in" if figure == math.inf else units.length(figure, 1)

    @property
    def cells(self) -> tuple[str, str]:
        return self.written(self.required), self.written(self.actual)

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | ({"actual": None} if self.actual == math.inf else {})

    @property
    def shortfall(self) -> str:
        return f"{self.written(max(self.required - (self.actual or 0), 0.1))} short"

    def __str__(self) -> str:
        if self.actual == math.inf:
            return f"{self.label} · there is no way in"
        needs = f"{'meets' if self.met else 'needs'} {self.written(self.required)}"
        return f"{self.label} · seen for {self.written(self.actual)}, {needs}"


class Guarded(OnArea):
    key = "guarded"

    @classmethod
    def all_in(cls, scene: Scene) -> Iterator[Self]:
        return (cls(scene, area.guarded or 0.0, area.id) for area in scene.guarded_areas)

    @property
    def label(self) -> str:
        return f"{self.area.label}: nobody gets here unseen"

    @property
    def request(self) -> tuple[str, str]:
        return self.area.label, f"See anyone who comes, for {self._length(self.required)} or more"

    @property
    def areas_to_see(self) -> tuple[Area, ...]:
        return ()

    def _length(self, metres: float) -> str:
        return self.scene.units.length(metres, 1, trim=True)

    def measure(self, figures: Figures) -> float:
        return _watched(figures.walk_to(self.area))

    def measure_without(self, figures: Figures, cameras: Collection[str]) -> float:
        ways = figures.approaches(self.area)
        if ways.regions.keys().isdisjoint(cameras):
            return self.measure(figures)
        return _watched(ways.walk_to(self.area, cameras))

    def goals(self, figures: Figures) -> list[Goal]:
        return []

    def check(self, figures: Figures) -> Check:
        actual, units = self.measure(figures), self.scene.units
        return WalkCheck(self.key, self.label, self.required, actual, self.subject, units)

    def outcome(self, figures: Figures, actual: float) -> str:
        if actual < math.inf:
            needed = f"{self._length(self.required)} is needed"
            return f"The least-watched walk is seen for {self._length(actual)}, and {needed}."
        if self.scene.storey_of(self.area) == self.scene.ground_storey:
            return "There is no way in. Check that its doors and windows are drawn."
        return "There is no way in. Put an entrance where each stair and lift arrives."

    def answer(self, figures: Figures, actual: float) -> str:
        return "No way in is drawn" if actual == math.inf else f"Yes, for {self._length(actual)}"

    def refusal(self, figures: Figures, actual: float) -> str:
        return f"No, only for {self._length(actual)}" if actual >= 0.05 else "No: one way is unseen"


def _watched(walk: Walk | None) -> float:
    return walk.watched if walk else math.inf
