"""What the cameras see of one scene at one instant, before any requirement is applied."""

from collections.abc import Mapping
from functools import cached_property
from itertools import chain
from typing import Self

import numpy as np

from viewfield.model.coverage.areas import AreaResult, Coverage, area_result, total_coverage
from viewfield.model.coverage.graded_area import GradedArea
from viewfield.model.coverage.privacy import Intrusion, intrusion_by
from viewfield.model.coverage.sighting import Sighting
from viewfield.model.coverage.site import Site
from viewfield.model.coverage.targets import TargetResult
from viewfield.model.geometry import Box, Floats, ratio


class Figures:
    """The figures, keyed by id. They never change, so any thread may hold them.

    `site`, `sightings` and `graded_areas` are working data, and not part of the public API.
    """

    def __init__(
        self,
        site: Site,
        sightings: dict[str, Sighting],
        graded_areas: dict[str, GradedArea],
        targets: Mapping[str, TargetResult],
        storeys: Mapping[str, Self] | None = None,
    ) -> None:
        self._storeys: Mapping[str, Self] = storeys or {}
        self.site = site
        self.sightings = sightings
        self.graded_areas = graded_areas
        self.scene = site.scene
        self.targets = targets
        eovs = [target.eov for target in targets.values()]
        self.etv = ratio(sum(eovs), len(eovs))
        self.lowest_etv = min(eovs, default=None)

    @cached_property
    def areas(self) -> dict[str, AreaResult]:
        return {id_: area_result(graded) for id_, graded in self.graded_areas.items()}

    @cached_property
    def total(self) -> Coverage:
        return total_coverage(self.graded_areas.values())

    @property
    def a_eov(self) -> float | None:
        """The mean of the targets' A-EOV."""
        return ratio(sum(target.a_eov for target in self.targets.values()), len(self.targets))

    @property
    def storeys(self) -> Mapping[str, Self]:
        """The result of each storey alone, by its id. With one storey, that is this result."""
        return self._storeys or {self.scene.first_storey: self}

    def on(self, storey: str) -> Self:
        """The result of one storey alone: of the first, if there is none with this id."""
        storeys = self.storeys
        return storeys.get(storey) or storeys[self.scene.first_storey]

    @cached_property
    def intrusions(self) -> list[Intrusion]:
        """Every camera's view into a private area, whether it is masked or not."""
        return self._intrusions_by([camera.id for camera in self.scene.cameras])

    def _intrusions_by(self, cameras: list[str]) -> list[Intrusion]:
        found = []
        for area in self.scene.private_areas:
            storey = self.on(self.scene.storey_of(area))
            graded, sightings = storey.graded_areas[area.id], storey.sightings
            own = (sightings[id_].camera for id_ in cameras if id_ in sightings)
            found += [each for camera in own if (each := intrusion_by(camera, graded, storey.site))]
        return found

    @cached_property
    def reach_boxes(self) -> Floats:
        """The box of each sighting, as a 4 × N array."""
        sides = chain.from_iterable([sighting.box for sighting in self._listed])
        return np.fromiter(sides, float).reshape(-1, 4).T.copy()

    @cached_property
    def _listed(self) -> list[Sighting]:
        return list(self.sightings.values())

    def sightings_near(self, box: Box) -> list[Sighting]:
        """The sightings of the cameras whose reach touches a box."""
        return [self._listed[number] for number in box.touching(self.reach_boxes).tolist()]
