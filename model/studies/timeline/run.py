"""A scene's figures at every instant while its targets follow their routes."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from msgspec.structs import replace

from viewfield.model.coverage.evaluator import result_of
from viewfield.model.coverage.result import Result
from viewfield.model.errors import SceneError
from viewfield.model.geometry import Floats, round_step
from viewfield.model.progress import Progress, no_progress, part_of
from viewfield.model.scene import Fragment, Scene, Target
from viewfield.model.scene.motion import last_arrival
from viewfield.model.scene.perimeter import points_at
from viewfield.model.scene.rules import check_limit
from viewfield.model.sight.quality import pixel_density

MAX_INSTANTS = 100_000
MAX_READINGS = 20_000_000
_USUAL_INSTANTS = 300


class Period(NamedTuple):
    start: float
    end: float

    @property
    def length(self) -> float:
        return self.end - self.start


@dataclass(frozen=True, eq=False)
class FragmentTrack:
    """`densities` holds, for each camera ever listed, its px/m at each instant: 0 when unlisted."""

    seen: Floats
    densities: dict[str, Floats]

    @property
    def cameras(self) -> Floats:
        """How many cameras are listed at each instant: the Perimeter paper's Table II."""
        return np.sign([np.zeros(len(self.seen)), *self.densities.values()]).sum(axis=0)


@dataclass(frozen=True, eq=False)
class TargetTrack:
    eov: Floats
    a_eov: Floats
    fragments: dict[str, FragmentTrack]


@dataclass(frozen=True, eq=False)
class Timeline:
    """Every list and array runs beside `times`. Each instant stands for the time nearest to it."""

    scene: Scene
    times: Floats
    etv: list[float | None]
    lowest_etv: list[float | None]
    available: list[bool | None]
    targets: dict[str, TargetTrack]

    @property
    def priorities(self) -> dict[str, Floats]:
        """Each camera's priority, for the cameras that some fragment lists at some time."""
        found: dict[str, Floats] = {}
        for target in self.scene.targets:
            for fragment in target.fragments:
                for id_, own in self.targets[target.id].fragments[fragment.id].densities.items():
                    found[id_] = found.get(id_, 0) + fragment.priority * np.sign(own)
        return {camera.id: found[camera.id] for camera in self.scene.cameras if camera.id in found}

    @cached_property
    def edges(self) -> Floats:
        """Where each instant's time begins, and where the last one's ends."""
        times = self.times
        return np.concatenate([times[:1], (times[1:] + times[:-1]) / 2, times[-1:]])

    def period(self, first: int, end: int) -> Period:
        return Period(float(self.edges[first]), float(self.edges[end]))

    @property
    def gaps(self) -> list[Period]:
        """The periods in which a requirement is unmet."""
        unmet = runs_of([verdict is False for verdict in self.available])
        return [self.period(*run) for run in unmet]

    @property
    def longest_gap(self) -> Period | None:
        return max(self.gaps, key=lambda gap: gap.length, default=None)

    @property
    def available_share(self) -> float | None:
        verdict, duration = self.available[0], float(self.times[-1])
        if verdict is None or not duration:
            return None if verdict is None else float(verdict)
        return max(1 - sum(gap.length for gap in self.gaps) / duration, 0.0)

    def to_dict(self) -> dict[str, Any]:
        """What `viewfield timeline --json` prints, but for the passes."""
        gap = self.longest_gap
        return {
            "times": self.times.tolist(),
            "etv": self.etv,
            "lowest_etv": self.lowest_etv,
            "available": self.available,
            "available_share": self.available_share,
            "longest_gap": gap and gap._asdict(),
            "targets": {id_: _track_dict(track) for id_, track in self.targets.items()},
            "priority": {id_: own.tolist() for id_, own in self.priorities.items()},
        }


def _track_dict(track: TargetTrack) -> dict[str, Any]:
    fragments = {
        id_: {"seen": part.seen.tolist(), "cameras": part.cameras.astype(int).tolist()}
        for id_, part in track.fragments.items()
    }
    return {"eov": track.eov.tolist(), "a_eov": track.a_eov.tolist(), "fragments": fragments}


def runs_of(flags: Any) -> list[tuple[int, int]]:
    """The first index of each run of true flags, and the index after its last."""
    turns = np.flatnonzero(np.diff(np.asarray(flags, int), prepend=0, append=0)).tolist()
    return list(zip(turns[::2], turns[1::2], strict=True))


def usual_step(scene: Scene) -> float:
    """A round step that gives a few hundred instants at most."""
    return round_step(max(last_arrival(scene) / _USUAL_INSTANTS, 0.01))


def instants(scene: Scene, step: float) -> Floats:
    """Multiples of `step` from 0, and the last arrival itself."""
    if not (math.isfinite(step) and step > 0):
        raise SceneError(f"step: expected a number of seconds above 0, got {step:g}")
    end = last_arrival(scene)
    if end / step > MAX_INSTANTS:
        raise SceneError(
            f"step: {step:g} s over {end:,.1f} s makes {end / step:,.0f} instants, but the limit "
            f"is {MAX_INSTANTS:,}; use a step of {round_step(end / MAX_INSTANTS):g} s or more"
        )
    steps = math.ceil(end / step - 1e-9)
    return np.append((np.arange(steps) * step).round(12), end)


def timeline(scene: Scene, step: float | None = None, progress: Progress = no_progress) -> Timeline:
    times = instants(scene, usual_step(scene) if step is None else step)
    series = sum(2 + len(target.fragments) for target in scene.targets)
    check_limit("readings, one for each instant and figure", series * len(times), MAX_READINGS)
    found = Timeline(scene, times, [], [], [], {t.id: _blank(t, len(times)) for t in scene.targets})
    judged, result = _without_idle_areas(scene), None
    for number, time in enumerate(times.tolist()):
        progress(number / len(times))
        result = result_of(judged, result, time, part_of(progress, number, len(times)))
        _record(found, number, result)
    return found


def _without_idle_areas(scene: Scene) -> Scene:
    """Floor that no requirement is about cannot change anything that a timeline holds."""
    if scene.requirements.min_coverage is None and scene.requirements.min_aqm is None:
        return replace(scene, areas=tuple(area for area in scene.areas if area.require))
    return scene


def _blank(target: Target, count: int) -> TargetTrack:
    fragments = {part.id: FragmentTrack(np.zeros(count), {}) for part in target.fragments}
    return TargetTrack(np.zeros(count), np.zeros(count), fragments)


def _record(found: Timeline, number: int, result: Result) -> None:
    found.etv.append(result.etv)
    found.lowest_etv.append(result.lowest_etv)
    found.available.append(result.available)
    for target in result.scene.targets:
        now, track = result.targets[target.id], found.targets[target.id]
        track.eov[number], track.a_eov[number] = now.eov, now.a_eov
        for fragment in target.fragments:
            part, seen = track.fragments[fragment.id], now.fragments[fragment.id]
            part.seen[number] = seen.seen
            for id_ in seen.cameras:
                own = part.densities.setdefault(id_, np.zeros(len(found.times)))
                camera, plane = result.sightings[id_].camera, result.scene.plane_of(target)
                own[number] = pixel_density(camera, _middle(target, fragment), plane)


def _middle(target: Target, fragment: Fragment) -> complex:
    end = fragment.end + (fragment.end < fragment.start)
    return complex(points_at(target.shape, np.array([(fragment.start + end) / 2 % 1]))[0])
