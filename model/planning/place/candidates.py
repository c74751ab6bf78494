"""Finds the cameras that might be added, and the unmet blocks that each would see."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from viewfield.model.coverage.site import Site
from viewfield.model.geometry import Box, Floats, Points, as_pair, as_points, wrap_degrees
from viewfield.model.planning.cover.problem import Rows
from viewfield.model.planning.place.clock import Clock
from viewfield.model.planning.place.demand import Demand, UnmetBlocks
from viewfield.model.planning.place.points import MountingPlaces, MountingPoints
from viewfield.model.scene import Camera, FieldOfView, Frustum, Sector
from viewfield.model.scene.aim_limits import tilt_span
from viewfield.model.sight.field import field_of
from viewfield.model.sight.quality import band_limits, grades, has_straight_bands
from viewfield.model.sight.view import View

# Pairs of a candidate and a block. This is what bounds the memory.
MAX_SIGHTINGS = 60_000_000
# Shares of the time limit: what finding candidates is planned to take, and where it is cut short.
_PLANNED_TIME_SHARE, _MAX_TIME_SHARE = 0.3, 0.6
# Seconds. A longer time limit goes to the solver, not to more mounting points.
_MAX_PLANNED_LIMIT = 120
# So many points are tried however short the time.
_MIN_POINTS = 20
# An automatic spacing starts at no less than these metres, and grows by this factor until it fits.
_MIN_SPACING, _SPACING_GROWTH = 0.1, 1.15
# It starts at a camera's reach or the site's diagonal divided by these, whichever is less.
_POINTS_PER_REACH, _POINTS_PER_DIAGONAL = 4, 40
# Estimated seconds: for a mounting point, for a block near it, and for each aim over that block.
_POINT_COST, _BLOCK_COST, _AIM_COST = 0.003, 4e-8, 2e-8
# Headings are a third of the lens's angle apart, within these limits in degrees.
_MIN_HEADING_STEP, _MAX_HEADING_STEP = 6, 30
# Two more headings for each of a point's two walls put an edge of the picture along that wall.
_WALL_HEADINGS = 4
# Degrees. Of two headings nearer than this, only the first is tried.
_MIN_HEADING_GAP = 2
# Metres and degrees. A candidate this like a camera of the scene would only repeat it.
_SAME_POSITION, _SAME_HEADING = 0.01, 1
# A reach is stretched so as to keep blocks on its very edge, and is at least a centimetre.
_REACH_MARGIN, _MIN_REACH = 1.001, 0.01
# Radians. It keeps blocks on the edge of the picture through the quick test by angle.
_EDGE_MARGIN = 1e-6


@dataclass
class Candidates:
    """The `cameras` that might be added, with the rows of the demand that each has `seen`.

    `points` are the mounting points that were tried. `untried` counts those left out for lack of
    time or memory.
    """

    cameras: list[Camera] = field(default_factory=list)
    seen: list[Rows] = field(default_factory=list)
    points: list[complex] = field(default_factory=list)
    untried: int = 0


def find_candidates(
    site: Site, like: Camera, demand: Demand, spacing: float | None, clock: Clock
) -> Candidates:
    """Try copies of `like` at every mounting point and aim. `spacing` is in metres, or None to
    choose.
    """
    found, finder = Candidates(), _CandidateFinder(site, like, demand)
    bounds = Box.union(part.grid.area.shape.box for part in demand.parts)
    places = MountingPlaces(site.scene, bounds.grown(finder.reach + 1), clock.check)
    mounting_points = (
        places.mounting_points(spacing)
        if spacing
        else _affordable_points(places, finder, bounds, clock)
    )
    sightings, deadline = 0, clock.after(_MAX_TIME_SHARE)
    # In a shuffled order, the points are still evenly spread if they are cut short.
    for number in np.random.default_rng(0).permutation(len(mounting_points.points)).tolist():
        clock.check()
        if sightings > MAX_SIGHTINGS or (len(found.points) >= _MIN_POINTS and clock.past(deadline)):
            break
        point, arriving, leaving = (complex(column[number]) for column in mounting_points)
        found.points.append(point)
        for camera, rows in finder.from_point(point, np.angle([leaving, -arriving], deg=True)):
            found.cameras.append(camera)
            found.seen.append(rows)
            sightings += len(rows)
            clock.check()
    found.untried = len(mounting_points.points) - len(found.points)
    return found


def _affordable_points(
    places: MountingPlaces, finder: "_CandidateFinder", bounds: Box, clock: Clock
) -> MountingPoints:
    """The points at the finest spacing that fits the time. It is estimated, not timed, so it
    repeats.
    """
    max_points = max(
        min(clock.limit, _MAX_PLANNED_LIMIT) * _PLANNED_TIME_SHARE / finder.seconds_per_point(),
        _MIN_POINTS,
    )
    diagonal = math.hypot(bounds.width, bounds.height)
    spacing = max(
        min(finder.reach / _POINTS_PER_REACH, diagonal / _POINTS_PER_DIAGONAL),
        _MIN_SPACING,
        places.length / max_points / 4,
    )
    spacing = max(spacing, math.sqrt(places.area / max_points))
    while (
        len((mounting_points := places.mounting_points(spacing)).points) > max_points
        and spacing < diagonal
    ):
        clock.check()
        spacing *= _SPACING_GROWTH
    return mounting_points


def _fields_to_try(like: Camera, plane: float) -> list[FieldOfView]:
    """The fields of view to try. Only a frustum has several, with different tilts.

    They are its own tilt, the one that just reaches its range, the one that just sees straight
    down, and one between those two.
    """
    fov = like.fov
    if not isinstance(fov, Frustum):
        return [fov]
    half_angle = fov.vertical_angle / 2
    far = math.degrees(math.atan2(like.height - plane, fov.range)) + half_angle
    tilts = np.clip(
        np.round([fov.tilt, far, (far + 90 - half_angle) / 2, 90 - half_angle], 1), *tilt_span(like)
    )
    return [replace(fov, tilt=tilt) for tilt in np.unique(tilts).tolist()]


class _VisibleBlocks(NamedTuple):
    """Blocks that need `grade`, with their offsets and bearings in radians from a mounting point."""

    grade: int
    plane: float
    rows: Rows
    offsets: Points
    bearings: Floats


class _CandidateFinder:
    """Finds the candidates at a point. Walls are tested once, all round, and then each aim's field."""

    def __init__(self, site: Site, like: Camera, demand: Demand) -> None:
        self.site, self.like, self.parts = site, like, demand.parts
        self.quality = site.scene.settings.quality
        self.planes = [site.scene.plane_of(part.grid.area) for part in self.parts]
        self.fields = _fields_to_try(like, self.planes[0])
        self.all_round = like.fov.angle == 360
        heading_step = np.clip(like.fov.angle / 3, _MIN_HEADING_STEP, _MAX_HEADING_STEP)
        self.heading_count = 1 if self.all_round else math.ceil(360 / heading_step)
        self.reaches = list(map(self._reach, self.parts, self.planes))
        self.reach = max(self.reaches)
        self.unobstructed_views = {
            (fov, plane): View(replace(like, position=(0, 0), heading=0, fov=fov), [], plane)
            for fov in self.fields
            for plane in set(self.planes)
        }

    def seconds_per_point(self) -> float:
        blocks = sum(
            min(part.grid.whole.blocks, 4 * reach**2 / part.grid.block_area)
            * float((part.rows >= 0).mean())
            for part, reach in zip(self.parts, self.reaches, strict=True)
        )
        overlap = (
            len(self.fields) * (self.heading_count + _WALL_HEADINGS) * self.like.fov.angle / 360
        )
        return _POINT_COST + blocks * (_BLOCK_COST + _AIM_COST * overlap)

    def from_point(self, point: complex, wall_bearings: Floats) -> Iterator[tuple[Camera, Rows]]:
        """Yield each camera at the point that sees any row, with its rows. Bearings are in degrees."""
        in_sight = list(self._in_sight(point))
        existing = [c for c in self.site.cameras_in(Box.about(point, _SAME_POSITION)) if c.enabled]
        for fov in self.fields if in_sight else ():
            for heading in self._headings(fov, wall_bearings):
                if any(self._same_aim(other, fov, heading) for other in existing):
                    continue
                rows = np.concatenate([self._rows_seen(fov, heading, part) for part in in_sight])
                if len(rows):
                    yield (
                        replace(self.like, position=as_pair(point), heading=heading, fov=fov),
                        rows,
                    )

    def _same_aim(self, other: Camera, fov: FieldOfView, heading: float) -> bool:
        turn = abs((other.heading - heading + 180) % 360 - 180)
        return other.fov == fov and (self.all_round or turn < _SAME_HEADING)

    def _reach(self, part: UnmetBlocks, plane: float) -> float:
        """The greatest distance in metres at which the camera can give the grade that a part needs."""
        if has_straight_bands(self.like, self.quality):
            return self.like.fov.range
        limit = band_limits(self.like, self.quality, plane)[-part.grade]
        return float(
            np.clip(
                limit * _REACH_MARGIN, min(_MIN_REACH, self.like.fov.range), self.like.fov.range
            )
        )

    def _headings(self, fov: FieldOfView, wall_bearings: Floats) -> list[float]:
        if self.all_round:
            return [0.0]
        half_angle = math.degrees(field_of(replace(self.like, fov=fov), self.planes[0]).last)
        even = np.arange(self.heading_count) * 360 / self.heading_count
        kept: list[float] = []
        for heading in np.concatenate(
            [wall_bearings + half_angle, wall_bearings - half_angle, even]
        ).tolist():
            if all(
                abs((heading - other + 180) % 360 - 180) >= min(_MIN_HEADING_GAP, half_angle)
                for other in kept
            ):
                kept.append(round(wrap_degrees(heading), 4))
        return kept

    def _in_sight(self, point: complex) -> Iterator[_VisibleBlocks]:
        """Yield the unmet blocks in range that nothing hides from the point."""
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
                    yield _VisibleBlocks(part.grade, plane, rows[seen], offsets, np.angle(offsets))

    def _rows_seen(self, fov: FieldOfView, heading: float, blocks: _VisibleBlocks) -> Rows:
        """The rows of those blocks that one aim sees at the grade that they need."""
        grade, plane, rows, offsets, bearings = blocks
        view = self.unobstructed_views[fov, plane]
        half_angle = field_of(view.camera, plane).last + _EDGE_MARGIN
        axis = math.radians((heading + 180) % 360 - 180)
        turns = np.abs(bearings - axis)
        ahead = (
            (turns <= half_angle) | (turns >= math.tau - half_angle) | (offsets == 0)
        ).nonzero()[0]
        if not len(ahead):
            return rows[:0]
        in_camera_frame = offsets[ahead] * np.exp(-1j * axis)
        return rows[ahead[grades(view, self.quality, in_camera_frame) >= grade]]
