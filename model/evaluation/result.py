"""All the figures of one scene at one instant."""

from collections.abc import Mapping
from dataclasses import InitVar, asdict, dataclass
from functools import cached_property
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from viewfield.model.coverage.areas import AreaResult
from viewfield.model.coverage.jobs import has_limits
from viewfield.model.coverage.shortfall import Cause, limit_causes
from viewfield.model.coverage.targets import TargetResult, cameras_seeing
from viewfield.model.display import Displayed
from viewfield.model.errors import SceneError
from viewfield.model.geometry import Flags, Floats, as_xy
from viewfield.model.on_site.figures import Figures
from viewfield.model.problems.base import Problem
from viewfield.model.problems.search import find_problems
from viewfield.model.progress import Progress, no_progress
from viewfield.model.requirements import requirements_of
from viewfield.model.requirements.base import Check, Goal, Requirement
from viewfield.model.scene import Area, Fragment, Target
from viewfield.model.scene.devices import devices_in_use
from viewfield.model.scene.perimeter import points_at, segment_bounds
from viewfield.model.sight import spans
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


class Result(Figures, Displayed):
    """The figures, keyed by id, and the verdict. A result never changes, so any thread may hold one."""

    @cached_property
    def _requirements(self) -> dict[tuple[str, str | None], Requirement]:
        return {(each.key, each.subject): each for each in requirements_of(self.scene)}

    def requirement_of(self, check: Check) -> Requirement:
        return self._requirements[check.key, check.subject]

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        return tuple(requirement.check(self) for requirement in self._requirements.values())

    @cached_property
    def available(self) -> bool | None:
        return all(check.met for check in self.checks) if self.checks else None

    def find_problems(self, progress: Progress = no_progress) -> list[Problem]:
        """Every problem, open or accepted. They are sought once, when they are first asked for."""
        if "_problems" not in vars(self):
            vars(self)["_problems"] = find_problems(self, progress)
        return list(vars(self)["_problems"])

    @property
    def problems(self) -> list[Problem]:
        """What would fail on site, leaving out what the scene accepts."""
        return [problem for problem in self.find_problems() if problem.reason is None]

    @property
    def accepted_problems(self) -> list[Problem]:
        return [problem for problem in self.find_problems() if problem.reason is not None]

    def goals(self) -> list[tuple[Check, Goal]]:
        """What the requirements ask of the blocks and the outlines, where there is any to measure."""
        measured = (check for check in self.checks if check.actual is not None)
        return [
            (check, goal) for check in measured for goal in self.requirement_of(check).goals(self)
        ]

    def __repr__(self) -> str:
        """A summary for people: the verdict, the main figures and each requirement."""
        scene, cameras = self.scene, counted(len(devices_in_use(self.scene.cameras)), "camera")
        verdict = verdict_words(self.available, len(self.problems))
        lines = [f"{scene.name or 'Scene'} with {cameras}: {verdict.lower()}"]
        if scene.areas:
            total = self.total
            lines.append(f"Floor: {percent(total.coverage)} covered, AQM {percent(total.aqm)}")
        if scene.targets:
            lines.append(f"Targets: ETV {percent(self.etv)}, A-EOV {percent(self.a_eov)}")
        lines += [*map(self.explain, self.checks), *(each.message for each in self.problems)]
        return "\n  ".join(lines)

    def reason(self, check: Check) -> str:
        """Why a requirement is not met, such as "too steep"; "" if it is met, or there is no telling."""
        return "" if check.met or check.actual is None else self.requirement_of(check).reason(self)

    def explain(self, check: Check) -> str:
        """A requirement with its figures, and the reason if it is not met."""
        reason = self.reason(check)
        return f"{check} ({reason})" if reason else str(check)

    def outcome(self, check: Check) -> str:
        """How a requirement fares, in a sentence that does not name it."""
        if check.actual is None:
            return "Not met: there is nothing to measure."
        reason = self.reason(check)
        verdict = "Met." if check.met else f"Not met: {reason}." if reason else "Not met."
        return f"{verdict} {self.requirement_of(check).outcome(self, check.actual)}"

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

    def privacy_warnings(self) -> list[str]:
        """A line for each unmasked view into a private area that its requirement does not count."""
        exposed = {problem.id for problem in self.problems if problem.kind == "privacy"}
        return [
            f"{each.camera.label} sees {each.area.label} {each.when}, and has no privacy mask"
            for each in self.intrusions
            if each.when and not each.masked and each.area.id in exposed
        ]

    def mask_note(self, camera: str) -> str:
        """Which private areas the camera with this id sees, in words, or "" if it sees none."""
        sighting = self.sightings.get(camera)
        own = self.intrusions_by(sighting.camera) if sighting else []
        return ". ".join(
            f"{start} a privacy mask over {names}"
            for start, masked in (("Needs", False), ("Is to have", True))
            if (names := ", ".join(each.area.label for each in own if each.masked == masked))
        )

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

    def segment_ends(self, target: str) -> Floats:
        """Each segment's start and end as x and y in the scene, with shape (segments, 2, 2)."""
        body = self._target(target)
        points = as_xy(points_at(body.shape, segment_bounds(body.outline, body.segments)))
        return np.stack([points[:-1], points[1:]], axis=1)

    def segment_cameras(self, target: str) -> Flags:
        """Which cameras see each segment whole: segments × `scene.cameras`. Rows sum to `nu`."""
        body = self._target(target)
        bounds = segment_bounds(body.outline, body.segments)
        matrix = np.zeros((len(bounds) - 1, len(self.scene.cameras)), bool)
        for column, camera in enumerate(self.scene.cameras):
            if (sighting := self.sightings.get(camera.id)) and target in sighting.spans:
                matrix[:, column] = spans.contain(sighting.spans[target], bounds[:-1], bounds[1:])
        return matrix

    def _target(self, id_: str) -> Target:
        if not isinstance(target := self.scene.items.get(id_), Target):
            raise SceneError(f'there is no target "{id_}"')
        return target

    def to_dict(self, detail: bool = False) -> dict[str, Any]:
        """What `viewfield evaluate --json` prints. `detail` adds each segment's ν."""
        return {
            "targets": {id_: _target_dict(found, detail) for id_, found in self.targets.items()},
            "areas": {area.id: _area_dict(area, self.areas[area.id]) for area in self.scene.areas},
            "cameras": {id_: asdict(found) for id_, found in self.cameras.items()},
            "etv": self.etv,
            "lowest_etv": self.lowest_etv,
            "total": asdict(self.total),
            "checks": [check.to_dict() | {"met": check.met} for check in self.checks],
            "available": self.available,
            "problems": [problem.to_dict() for problem in self.problems],
            "accepted": [problem.to_dict() for problem in self.accepted_problems],
        }


def _area_dict(area: Area, found: AreaResult) -> dict[str, Any]:
    watched = {} if area.guarded is None else {"watched": found.watched}
    return asdict(found) | {"level_blocks": list(found.level_blocks)} | watched


def _target_dict(target: TargetResult, detail: bool) -> dict[str, Any]:
    fragments = {
        id_: {"seen": fragment.seen, "cameras": list(fragment.cameras)}
        for id_, fragment in target.fragments.items()
    }
    figures = {"eov": target.eov, "a_eov": target.a_eov, "fragments": fragments}
    return figures | {"nu": target.nu.tolist()} if detail else figures
