"""The result of a timeline: a scene's figures at every instant."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from viewfield.model.coverage.jobs import has_limits
from viewfield.model.coverage.shortfall import Cause
from viewfield.model.display import Displayed
from viewfield.model.geometry import Flags, Floats, Indices
from viewfield.model.scene import Camera, Fragment, Scene, Target
from viewfield.model.units import METRIC, Units
from viewfield.model.wording import counted, percent, seconds


class Pass(NamedTuple):
    """A run of instants at which one camera sees a fragment, within its limits if it has any.

    `start` and `end` are the first and the last of them, in seconds. `density` is the best pixel
    density among them, in px/m.
    """

    target: Target
    fragment: Fragment
    camera: Camera
    start: float
    end: float
    density: float
    units: Units = METRIC

    def __str__(self) -> str:
        when = f"from {self.start:g} to {self.end:g} s"
        if self.start == self.end:
            when = f"at {self.start:g} s"
        verb = "can be read" if has_limits(self.fragment) else "is seen"
        return (
            f"{self.fragment.label} of {self.target.label} {verb} {when} by {self.camera.label}, "
            f"at up to {self.units.density(self.density)}."
        )

    def to_dict(self) -> dict[str, Any]:
        ids = {key: getattr(self, key).id for key in ("target", "fragment", "camera")}
        return ids | {"start": self.start, "end": self.end, "best_density": self.density}


class UnreadPass(NamedTuple):
    """A run of instants, in seconds, at which a camera sees a fragment but cannot read it."""

    camera: Camera
    start: float
    end: float
    cause: Cause


class Period(NamedTuple):
    """A stretch of time, in seconds."""

    start: float
    end: float

    @property
    def length(self) -> float:
        return self.end - self.start


@dataclass(frozen=True, eq=False)
class FragmentTrack:
    """A fragment's figures at each instant.

    `seen` is the share of it that all the cameras see together. `densities` has, for each camera
    that ever sees enough of it, the px/m on it, or 0 when that camera does not.
    A camera outside the fragment's limits has 0 there too, and its `Cause` in `faults`.
    """

    seen: Floats
    densities: dict[str, Floats]
    faults: dict[str, Indices] = field(default_factory=dict)

    @property
    def cameras_in_view(self) -> Floats:
        """The number of cameras that see it at each instant, whether or not they can read it."""
        return self.cameras + np.sign([np.zeros(len(self.seen)), *self.faults.values()]).sum(axis=0)

    @property
    def cameras(self) -> Floats:
        """The number of cameras that see it at each instant: the Perimeter paper's Table II."""
        return np.sign([np.zeros(len(self.seen)), *self.densities.values()]).sum(axis=0)


@dataclass(frozen=True, eq=False)
class TargetTrack:
    """A target's figures at each instant."""

    eov: Floats
    a_eov: Floats
    fragments: dict[str, FragmentTrack]


@dataclass(frozen=True, eq=False, repr=False)
class Timeline(Displayed):
    """A scene's figures over time, as `timeline` returns them.

    Every list and array has a value for each instant, which stands for the time nearest to it.

    Attributes
    ----------
    times : ndarray
        The instants, in seconds.
    etv, lowest_etv : list of float or None
        The mean and the least of the targets' EOV, or None with no targets.
    available : list of bool or None
        The verdict, or None with no requirements.
    targets : dict of str to TargetTrack
        Each target's `eov`, `a_eov` and `fragments`.
    """

    scene: Scene
    times: Floats
    etv: list[float | None]
    lowest_etv: list[float | None]
    available: list[bool | None]
    targets: dict[str, TargetTrack]

    @property
    def priorities(self) -> dict[str, Floats]:
        """Each camera's priority at each instant, for the cameras that ever see a fragment."""
        totals: dict[str, Floats] = {}
        for target in self.scene.targets:
            for fragment in target.fragments:
                for id_, values in self.targets[target.id].fragments[fragment.id].densities.items():
                    totals[id_] = totals.get(id_, 0) + fragment.priority * np.sign(values)
        return {
            camera.id: totals[camera.id] for camera in self.scene.cameras if camera.id in totals
        }

    @cached_property
    def edges(self) -> Floats:
        """The bounds of the time that each instant stands for: one more than there are instants."""
        times = self.times
        return np.concatenate([times[:1], (times[1:] + times[:-1]) / 2, times[-1:]])

    def period(self, first: int, end: int) -> Period:
        """The time that the instants from `first` up to, but not including, `end` stand for."""
        return Period(float(self.edges[first]), float(self.edges[end]))

    @property
    def gaps(self) -> list[Period]:
        """The periods in which a requirement is unmet."""
        unmet = _true_runs([verdict is False for verdict in self.available])
        return [self.period(*run) for run in unmet]

    @property
    def longest_gap(self) -> Period | None:
        return max(self.gaps, key=lambda gap: gap.length, default=None)

    @property
    def available_share(self) -> float | None:
        """The share of the time in which the requirements are met, or None if there are none."""
        verdict, duration = self.available[0], float(self.times[-1])
        if verdict is None or not duration:
            return None if verdict is None else float(verdict)
        return max(1 - sum(gap.length for gap in self.gaps) / duration, 0.0)

    @property
    def fragments(self) -> list[tuple[Target, Fragment]]:
        return [(target, part) for target in self.scene.targets for part in target.fragments]

    @property
    def passes(self) -> list[Pass]:
        """When each fragment is seen and by which camera, by fragment and then by time."""
        return [pass_ for pair in self.fragments for pass_ in self.passes_of(*pair)]

    def passes_of(self, target: Target, fragment: Fragment) -> list[Pass]:
        by_camera = self.targets[target.id].fragments[fragment.id].densities
        times, units = self.times.round(3).tolist(), self.scene.units
        passes = []
        for camera in self.scene.cameras:
            if (densities := by_camera.get(camera.id)) is None:
                continue
            for first, end in _true_runs(densities > 0):
                best = float(densities[first:end].max())
                passes.append(
                    Pass(target, fragment, camera, times[first], times[end - 1], best, units)
                )
        return sorted(passes, key=lambda pass_: pass_.start)

    def unread_passes_of(self, target: Target, fragment: Fragment) -> list[UnreadPass]:
        """When a fragment is seen but cannot be read, by time. Each has a single cause."""
        faults, times = self.targets[target.id].fragments[fragment.id].faults, self.times.round(3)
        passes = [
            UnreadPass(camera, float(times[first]), float(times[end - 1]), Cause(cause))
            for camera in self.scene.cameras
            for cause in set(faults.get(camera.id, ())) - {Cause.NONE}
            for first, end in _true_runs(faults[camera.id] == cause)
        ]
        return sorted(passes, key=lambda pass_: pass_.start)

    def readable(self, target: Target) -> Flags:
        """At each instant, whether some camera can read one of a target's fragments with limits."""
        tracks = self.targets[target.id].fragments
        counts = [tracks[part.id].cameras for part in target.fragments if has_limits(part)]
        return np.asarray(np.any([np.zeros(len(self.times)), *counts], axis=0))

    def duration_of(self, flags: ArrayLike) -> float:
        """The seconds that the flagged instants stand for."""
        return float(np.diff(self.edges) @ np.asarray(flags, float))

    def __str__(self) -> str:
        share, gap = self.available_share, self.longest_gap
        if share is None:
            return "Set a requirement to learn when it is met."
        if gap is None:
            return "Available all the time."
        return (
            f"Available {percent(share)} of the time. The longest gap is {seconds(gap.length)}, "
            f"from {gap.start:,.1f} to {seconds(gap.end)}."
        )

    def __repr__(self) -> str:
        extent = f"{counted(len(self.times), 'instant')} over {seconds(self.times[-1])}"
        return f"<Timeline of {extent}: {self}>"

    def to_dict(self) -> dict[str, Any]:
        """What `viewfield timeline --json` prints."""
        gap = self.longest_gap
        return {
            "times": self.times.tolist(),
            "etv": self.etv,
            "lowest_etv": self.lowest_etv,
            "available": self.available,
            "available_share": self.available_share,
            "longest_gap": gap and gap._asdict(),
            "targets": {id_: _track_dict(track) for id_, track in self.targets.items()},
            "priority": {id_: values.tolist() for id_, values in self.priorities.items()},
            "passes": [pass_.to_dict() for pass_ in self.passes],
        }


def _track_dict(track: TargetTrack) -> dict[str, Any]:
    fragments = {
        id_: {"seen": part.seen.tolist(), "cameras": part.cameras.astype(int).tolist()}
        for id_, part in track.fragments.items()
    }
    return {"eov": track.eov.tolist(), "a_eov": track.a_eov.tolist(), "fragments": fragments}


def _true_runs(flags: ArrayLike) -> list[tuple[int, int]]:
    """The first index of each run of true flags, and the index after its last."""
    changes = np.flatnonzero(np.diff(np.asarray(flags, int), prepend=0, append=0)).tolist()
    return list(zip(changes[::2], changes[1::2], strict=True))
