"""What the cameras see of one scene at one instant, before any requirement is applied."""

from collections.abc import Mapping
from copy import copy
from functools import cached_property, partial
from itertools import chain
from typing import Self

import numpy as np

from viewfield.model.coverage.areas import AreaResult, Coverage, area_result, total_coverage
from viewfield.model.coverage.graded_area import GradedArea
from viewfield.model.coverage.sighting import Sighting
from viewfield.model.coverage.site import Site
from viewfield.model.coverage.targets import TargetResult
from viewfield.model.geometry import Box, Floats, ratio
from viewfield.model.on_site.exposure import Exposure, Intrusion, exposure_of, worst_site
from viewfield.model.on_site.walks import Approaches, Walk
from viewfield.model.progress import Progress, no_progress, part_of
from viewfield.model.scene import Area, Camera


class Figures:
    """The figures, keyed by id. They never change, so any thread may hold them.

    `site`, `sightings` and `graded_areas` are working data, and not part of the public API.
    """

    def __init__(
        self,
        site: Site,
        sightings: dict[str, Sighting],
        floors: dict[str, GradedArea],
        targets: Mapping[str, TargetResult],
        storeys: Mapping[str, Self] | None = None,
        on_ground: bool = True,
    ) -> None:
        self._on_ground, self._has_own_walks = on_ground, True
        # By an area's id, or by that and the id of one camera.
        self._exposures: dict[str | tuple[str, str], Exposure] = {}
        self._walks: dict[str, Walk | None] = {}
        self._approaches: Approaches | None = None
        self._storeys: Mapping[str, Self] = storeys or {}
        self.site = site
        self.sightings = sightings
        self.graded_areas = floors
        self.scene = site.scene
        self.targets = targets
        eovs = [target.eov for target in targets.values()]
        self.etv = ratio(sum(eovs), len(eovs))
        self.lowest_etv = min(eovs, default=None)

    @cached_property
    def areas(self) -> dict[str, AreaResult]:
        # The figures must not refer to themselves, or each frame of a drag would await the collector.
        own = copy(self) if self.scene.guarded_areas else None
        return {
            id_: area_result(graded, partial(own._watched, graded.grid.area) if own else None)
            for id_, graded in self.graded_areas.items()
        }

    def _watched(self, area: Area) -> float | None:
        walk = None if area.guarded is None else self.walk_to(area)
        return walk.watched if walk else None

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
    def _worst_site(self) -> Site:
        return worst_site(self.site)

    def exposure(self, area: Area, progress: Progress = no_progress) -> Exposure:
        """What the cameras can see of a private area, with everything against it."""
        own = self.on(self.scene.storey_of(area))
        if area.id not in own._exposures:
            cameras = [sighting.camera for sighting in own.sightings.values()]
            found = exposure_of(area, own.site, own._worst_site, cameras, progress)
            own._exposures[area.id] = found
        return own._exposures[area.id]

    @property
    def intrusions(self) -> list[Intrusion]:
        """Every camera's view into a private area, whether it is masked or not."""
        areas = self.scene.private_areas
        return [each for area in areas for each in self.exposure(area).intrusions]

    def intrusions_by(self, camera: Camera) -> list[Intrusion]:
        """Those of one camera, without working out the others'."""
        own, found = self.on(self.scene.storey_of(camera)), []
        for area in own.scene.private_areas if camera.enabled else ():
            key = area.id if area.id in own._exposures else (area.id, camera.id)
            if key not in own._exposures:
                own._exposures[key] = exposure_of(area, own.site, own._worst_site, [camera])
            found += [each for each in own._exposures[key].intrusions if each.camera is camera]
        return found

    def approaches(self, area: Area, progress: Progress = no_progress) -> Approaches:
        """The ways across an area's storey."""
        own = self.on(self.scene.storey_of(area))
        own._approaches = own._approaches or Approaches(own.site, own._on_ground, progress)
        return own._approaches

    def walk_to(self, area: Area, progress: Progress = no_progress) -> Walk | None:
        """The least-watched walk to a guarded area, or None if there is no way to it."""
        own = self.on(self.scene.storey_of(area))
        if area.id not in own._walks:
            ways = own.approaches(area, part_of(progress, 0, 2))
            own._walks[area.id] = ways.walk_to(area, (), part_of(progress, 1, 2))
        return own._walks[area.id]

    @property
    def walks(self) -> dict[str, Walk | None]:
        """The least-watched walk to each guarded area, by its id; None where there is no way."""
        return {area.id: self.walk_to(area) for area in self.scene.guarded_areas}

    @property
    def walks_are_current(self) -> bool:
        return all(storey._has_own_walks for storey in self.storeys.values())

    def with_walks_of(self, earlier: "Figures") -> Self:
        """These figures with another result's walks, for a frame that cannot wait for its own."""
        if self._storeys and self.scene.guarded_areas:
            parts = {
                id_: part if part is earlier.on(id_) else part.with_walks_of(earlier.on(id_))
                for id_, part in self._storeys.items()
            }
            return type(self)(self.site, self.sightings, self.graded_areas, self.targets, parts)
        if not self.scene.guarded_areas:
            return self
        borrower = type(self)(
            self.site, self.sightings, self.graded_areas, self.targets, None, self._on_ground
        )
        borrower._walks, borrower._has_own_walks = dict(earlier._walks), False
        return borrower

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
