"""The cameras that might be added, and the wanting blocks that each of them would see."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
from msgspec.structs import replace
from numpy.typing import NDArray

from viewfield.model.coverage.site import Site
from viewfield.model.geometry import Box, Floats, Points, as_pair, as_points, wrapped
from viewfield.model.planning.place.clock import Clock
from viewfield.model.planning.place.demand import Demand, Wanting
from viewfield.model.planning.place.points import Spots, Tracks
from viewfield.model.scene import Camera, FieldOfView, Frustum, Sector
from viewfield.model.scene.aim_limits import tilt_span
from viewfield.model.sight.field import field_of
from viewfield.model.sight.quality import band_limits, grades, has_straight_bands
from viewfield.model.sight.view import View

Rows = NDArray[np.int32]
# Pairs of a candidate and a block. This is what bounds the memory.
MAX_SIGHTINGS = 60_000_000
# Shares of the time limit: what looking is planned to take, and where it is cut short.
_PLANNED, _LATEST = 0.3, 0.6
# So many points are tried however short the time.
_FEWEST = 20


@dataclass
class Candidates:
    """`seen` lists each camera's rows of the demand. `untried` counts points left for want of room."""

    cameras: list[Camera] = field(default_factory=list)
    seen: list[Rows] = field(default_factory=list)
    points: list[complex] = field(default_factory=list)
    untried: int = 0


def candidates(
    site: Site, like: Camera, demand: Demand, spacing: float | None, clock: Clock
) -> Candidates:
    found, looker = Candidates(), _Looker(site, like, demand)
    wanted = Box.union(part.grid.area.shape.box for part in demand.parts)
    tracks = Tracks(site.scene, wanted.grown(looker.reach + 1), clock.check)
    spots = tracks.spots(spacing) if spacing else _affordable(tracks, looker, wanted, clock)
    sightings, latest = 0, clock.after(_LATEST)
    # In a shuffled order, the points are still evenly spread if they are cut short.
    for number in np.random.default_rng(0).permutation(len(spots.points)).tolist():
        clock.check()
        if sightings > MAX_SIGHTINGS or (len(found.points) >= _FEWEST and clock.past(latest)):
            break
        point, arriving, leaving = (complex(column[number]) for column in spots)
        found.points.append(point)
        for camera, rows in looker.from_point(point, np.angle([leaving, -arriving], deg=True)):
            found.cameras.append(camera)
            found.seen.append(rows)
            sightings += len(rows)
            clock.check()
    found.untried = len(spots.points) - len(found.points)
    return found


def _affordable(tracks: Tracks, looker: "_Looker", wanted: Box, clock: Clock) -> Spots:
    """The finest spacing that fits the time. The work is estimated, not timed, so as to repeat."""
    most = max(min(clock.limit, 120) * _PLANNED / looker.seconds_a_point(), _FEWEST)
    size = math.hypot(wanted.width, wanted.height)
    spacing = max(min(looker.reach / 4, size / 40), 0.1, tracks.length / most / 4)
    spacing = max(spacing, math.sqrt(tracks.area / most))
    while len((spots := tracks.spots(spacing)).points) > most and spacing < size:
        clock.check()
        spacing *= 1.15
    return spots


def _fields(like: Camera, plane: float) -> list[FieldOfView]:
    """A frustum's own tilt, the two that just take in its range and its foot, and one between."""
    fov = like.fov
    if not isinstance(fov, Frustum):
        return [fov]
    half = fov.vertical_angle / 2
    far = math.degrees(math.atan2(like.height - plane, fov.range)) + half
    tilts = np.clip(
        np.round([fov.tilt, far, (far + 90 - half) / 2, 90 - half], 1), *tilt_span(like)
    )
    return [replace(fov, tilt=tilt) for tilt in np.unique(tilts).tolist()]


class _Looker:
    """Walls are swept once a point, all round. Each aim then cuts its own field out of that."""

    def __init__(self, site: Site, like: Camera, demand: Demand) -> None:
        self.site, self.like, self.parts = site, like, demand.parts
        self.quality = site.scene.settings.quality
        self.planes = [site.scene.plane_of(part.grid.area) for part in self.parts]
        self.fields = _fields(like, self.planes[0])
        self.all_round = like.fov.angle == 360
        self.steps = 1 if self.all_round else math.ceil(360 / np.clip(like.fov.angle / 3, 6, 30))
        self.reaches = list(map(self._reach, self.parts, self.planes))
        self.reach = max(self.reaches)
        self.open = {
            (fov, plane): View(replace(like, position=(0, 0), heading=0, fov=fov), [], plane)
            for fov in self.fields
            for plane in set(self.planes)
        }

    def seconds_a_point(self) -> float:
        blocks = sum(
            min(part.grid.whole.blocks, 4 * reach**2 / part.grid.block_area)
            * float((part.rows >= 0).mean())
            for part, reach in zip(self.parts, self.reaches, strict=True)
        )
        overlap = len(self.fields) * (self.steps + 4) * self.like.fov.angle / 360
        return 0.003 + blocks * (4e-8 + 2e-8 * overlap)

    def from_point(self, point: complex, walls: Floats) -> Iterator[tuple[Camera, Rows]]:
        in_sight = list(self._in_sight(point))
        there = [c for c in self.site.cameras_in(Box.about(point, 0.01)) if c.enabled]
        for fov in self.fields if in_sight else ():
            for heading in self._headings(fov, walls):
                if any(self._same_aim(other, fov, heading) for other in there):
                    continue
                rows = np.concatenate([self._cut(fov, heading, *part) for part in in_sight])
                if len(rows):
                    yield (
                        replace(self.like, position=as_pair(point), heading=heading, fov=fov),
                        rows,
                    )

    def _same_aim(self, other: Camera, fov: FieldOfView, heading: float) -> bool:
        turn = abs((other.heading - heading + 180) % 360 - 180)
        return other.fov == fov and (self.all_round or turn < 1)

    def _reach(self, part: Wanting, plane: float) -> float:
        if has_straight_bands(self.like, self.quality):
            return self.like.fov.range
        limit = band_limits(self.like, self.quality, plane)[-part.grade]
        return float(np.clip(limit * 1.001, min(0.01, self.like.fov.range), self.like.fov.range))

    def _headings(self, fov: FieldOfView, walls: Floats) -> list[float]:
        if self.all_round:
            return [0.0]
        half = math.degrees(field_of(replace(self.like, fov=fov), self.planes[0]).last)
        even = np.arange(self.steps) * 360 / self.steps
        kept: list[float] = []
        for heading in np.concatenate([walls + half, walls - half, even]).tolist():
            if all(abs((heading - other + 180) % 360 - 180) >= min(2, half) for other in kept):
                kept.append(round(wrapped(heading), 4))
        return kept

    def _in_sight(self, point: complex) -> Iterator[tuple[int, float, Rows, Points, Floats]]:
        """For each part: its grade and plane, and its rows in sight with their offsets and angles."""
        eye = replace(self.like, position=as_pair(point), heading=0, fov=Sector(360, self.reach))
        views: dict[float, View] = {}
        for part, plane, reach in zip(self.parts, self.planes, self.reaches, strict=True):
            box = Box.about(point, reach)
            if not box.touches(part.grid.area.shape.box):
                continue
            if plane not in views:
                views[plane] = self.site.view(eye, plane)
            window = part.grid.window(box).overlap(part.grid.window(views[plane].box))
            for strip in window.strips():
                rows = part.rows[strip.slices]
                centres, rows = part.grid.centres(strip)[rows >= 0], rows[rows >= 0]
                seen = views[plane].sees(centres)
                if seen.any():
                    offsets = centres[seen] - as_points([eye.position])[0]
                    yield part.grade, plane, rows[seen], offsets, np.angle(offsets)

    def _cut(
        self,
        fov: FieldOfView,
        heading: float,
        grade: int,
        plane: float,
        rows: Rows,
        offsets: Points,
        angles: Floats,
    ) -> Rows:
        view = self.open[fov, plane]
        half = field_of(view.camera, plane).last + 1e-6
        axis = math.radians((heading + 180) % 360 - 180)
        turns = np.abs(angles - axis)
        ahead = ((turns <= half) | (turns >= math.tau - half) | (offsets == 0)).nonzero()[0]
        if not len(ahead):
            return rows[:0]
        own = offsets[ahead] * np.exp(-1j * axis)
        return rows[ahead[grades(view, self.quality, own) >= grade]]
