"""All the figures of one scene at one instant."""

from collections.abc import Mapping
from dataclasses import InitVar, asdict, dataclass
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from viewfield.model.coverage.areas import AreaResult, Coverage, area_result, total_coverage
from viewfield.model.coverage.graded_area import GradedArea
from viewfield.model.coverage.jobs import has_limits
from viewfield.model.coverage.shortfall import Cause, limit_causes, shortfall_words
from viewfield.model.coverage.sighting import Sighting
from viewfield.model.coverage.site import Site
from viewfield.model.coverage.targets import TargetResult, cameras_seeing
from viewfield.model.geometry import Box, Floats, ratio
from viewfield.model.requirements.privacy import Intrusion, intrusion_by, intrusions_into
from viewfield.model.requirements.verdict import Check, area_checks, target_checks, verdict
from viewfield.model.scene import Fragment, Target
from viewfield.model.scene.devices import devices_in_use
from viewfield.model.sight.angles import fragment_limits
from viewfield.model.sight.view import View
from viewfield.model.wording import counted, percent, verdict_words


@dataclass(frozen=True)
class CameraResult:
    """`priority` sums the priorities of the fragments that list the camera."""

    visible_area: float
    priority: float
    # Not a field, so that `asdict`, comparing and printing take in the figures alone.
    view: InitVar[View | None] = None

    def __post_init__(self, view: View | None) -> None:
        object.__setattr__(self, "_view", view)

    @property
    def region(self) -> BaseGeometry:
        """What the camera sees at the scene's view height. It is empty if the camera is off."""
        view: View | None = vars(self)["_view"]
        return view.region if view else shapely.Polygon()


class Result:
    """The figures, keyed by id. A result never changes, so any thread may hold one.

    `site`, `sightings` and `graded_areas` are working data for the editor, not part of the public API.
    """

    def __init__(
        self,
        site: Site,
        sightings: dict[str, Sighting],
        graded_areas: dict[str, GradedArea],
        targets: Mapping[str, TargetResult],
        storeys: Mapping[str, "Result"] | None = None,
    ) -> None:
        self._storeys = storeys or {}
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

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        return (
            *target_checks(self.scene.requirements, self.etv, self.lowest_etv),
            *area_checks(self.scene, self.areas, self.total),
        )

    @cached_property
    def available(self) -> bool | None:
        return verdict(self.checks)

    @property
    def storeys(self) -> Mapping[str, "Result"]:
        """The result of each storey alone, by its id. With one storey, that is this result."""
        return self._storeys or {self.scene.first_storey: self}

    def on(self, storey: str) -> "Result":
        """The result of one storey alone: of the first, if there is none with this id."""
        storeys = self.storeys
        return storeys.get(storey) or storeys[self.scene.first_storey]

    def __repr__(self) -> str:
        """A summary for people: the verdict, the main figures and each requirement."""
        scene, cameras = self.scene, counted(len(devices_in_use(self.scene.cameras)), "camera")
        lines = [f"{scene.name or 'Scene'} with {cameras}: {verdict_words(self.available).lower()}"]
        if scene.areas:
            total = self.total
            lines.append(f"Floor: {percent(total.coverage)} covered, AQM {percent(total.aqm)}")
        if scene.targets:
            lines.append(f"Targets: ETV {percent(self.etv)}, A-EOV {percent(self.a_eov)}")
        return "\n  ".join([*lines, *map(self.explain, self.checks), *self.privacy_warnings()])

    def reason(self, check: Check) -> str:
        """Why an area's requirement is not met, such as "too steep"; otherwise ""."""
        if check.met or check.actual is None or check.subject not in self.graded_areas:
            return ""
        graded = self.graded_areas[check.subject]
        if not graded.grid.area.private:
            return shortfall_words(self.on(graded.grid.area.storey).site, graded)
        names = [i.camera.label for i in intrusions_into(graded, self.scene) if not i.masked]
        listed = ", ".join(names) if len(names) <= 3 else counted(len(names), "camera")
        return f"{listed} {'needs' if len(names) == 1 else 'need'} a privacy mask"

    def explain(self, check: Check) -> str:
        """A requirement with its figures, and the reason if it is not met."""
        reason = self.reason(check)
        return f"{check} ({reason})" if reason else str(check)

    def outcome(self, check: Check) -> str:
        """How a requirement fares, in a sentence that does not name it."""
        if check.actual is None:
            return "Not met: there is nothing to measure."
        reason, graded = self.reason(check), self.graded_areas.get(check.subject or "")
        verdict = "Met." if check.met else f"Not met: {reason}." if reason else "Not met."
        if not (graded and graded.grid.area.private):
            share, needed = percent(check.actual), percent(check.required)
            return f"{verdict} It holds in {share} of the area, and {needed} is needed."
        if check.actual < 1:
            return f"{verdict} {percent(1 - check.actual)} of the area is in view."
        lacking = (i for i in self.intrusions if i.area.id == check.subject and not i.masked)
        if first := next(lacking, None):
            return f"Met, but {first.camera.label} sees it {first.when} and needs a mask."
        return f"{verdict} No camera without a mask sees it."

    def reading_faults(self, target: Target, fragment: Fragment) -> dict[str, Cause]:
        """Why each camera that sees a fragment but cannot read it falls short, by camera id."""
        if not has_limits(fragment):
            return {}
        seen = [(s.camera, s.spans[target.id]) for s in self._listed if target.id in s.spans]
        limits, middle = fragment_limits(target, fragment, self.scene.plane_of(target))
        return {
            camera.id: Cause(cause)
            for camera in cameras_seeing(fragment, seen)
            if (cause := limit_causes(limits, camera, middle)[0])
        }

    @cached_property
    def intrusions(self) -> list[Intrusion]:
        """Every camera's view into a private area, whether it is masked or not."""
        return self._intrusions_by([camera.id for camera in self.scene.cameras])

    def _intrusions_by(self, cameras: list[str]) -> list[Intrusion]:
        found = []
        for area in (area for area in self.scene.areas if area.private):
            storey = self.on(self.scene.storey_of(area))
            graded, sightings = storey.graded_areas[area.id], storey.sightings
            own = (sightings[id_].camera for id_ in cameras if id_ in sightings)
            found += [each for camera in own if (each := intrusion_by(camera, graded, storey.site))]
        return found

    def privacy_warnings(self) -> list[str]:
        """A line for each unmasked view into a private area that its requirement does not count."""
        return [
            f"{each.camera.label} sees {each.area.label} {each.when}, and has no privacy mask"
            for each in self.intrusions
            if each.when and not each.masked
        ]

    def mask_note(self, camera: str) -> str:
        """Which private areas the camera with this id sees, in words, or "" if it sees none."""
        own = self._intrusions_by([camera])
        return ". ".join(
            f"{start} a privacy mask over {names}"
            for start, masked in (("Needs", False), ("Is to have", True))
            if (names := ", ".join(each.area.label for each in own if each.masked == masked))
        )

    @property
    def a_eov(self) -> float | None:
        """The mean of the targets' A-EOV."""
        return ratio(sum(target.a_eov for target in self.targets.values()), len(self.targets))

    @cached_property
    def cameras(self) -> Mapping[str, CameraResult]:
        priority = dict.fromkeys((camera.id for camera in self.scene.cameras), 0.0)
        for target in self.scene.targets:
            for fragment in target.fragments:
                for id_ in self.targets[target.id].fragments[fragment.id].cameras:
                    priority[id_] += fragment.priority
        views = {id_: sighting.view for id_, sighting in self.sightings.items()}
        return {
            id_: CameraResult(views[id_].area if id_ in views else 0.0, total, views.get(id_))
            for id_, total in priority.items()
        }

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

    def to_dict(self, detail: bool = False) -> dict[str, Any]:
        """What `viewfield evaluate --json` prints. `detail` adds each segment's ν."""
        return {
            "targets": {id_: _target_dict(found, detail) for id_, found in self.targets.items()},
            "areas": {
                id_: asdict(found) | {"level_blocks": list(found.level_blocks)}
                for id_, found in self.areas.items()
            },
            "cameras": {id_: asdict(found) for id_, found in self.cameras.items()},
            "etv": self.etv,
            "lowest_etv": self.lowest_etv,
            "total": asdict(self.total),
            "checks": [asdict(check) | {"met": check.met} for check in self.checks],
            "available": self.available,
        }


def _target_dict(target: TargetResult, detail: bool) -> dict[str, Any]:
    fragments = {
        id_: {"seen": fragment.seen, "cameras": list(fragment.cameras)}
        for id_, fragment in target.fragments.items()
    }
    figures = {"eov": target.eov, "a_eov": target.a_eov, "fragments": fragments}
    return figures | {"nu": target.nu.tolist()} if detail else figures
