"""Works out what a camera of one model would see from a mounting point, at each aim."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from viewfield.model.coverage.site import Site
from viewfield.model.equipment.aim_limits import tilt_span
from viewfield.model.equipment.optics import LOWER_MOUNTS
from viewfield.model.geometry import Box, Floats, Points, as_pair, direction, wrap_degrees
from viewfield.model.planning.cover.problem import Rows
from viewfield.model.planning.place.demand import Blocks, Demand
from viewfield.model.planning.place.outlines import OutlineInSight, Outlines, SeenSpans
from viewfield.model.planning.place.privacy import Privacy
from viewfield.model.scene import Camera, FieldOfView, Sector
from viewfield.model.sight.field import field_of
from viewfield.model.sight.quality import band_limits, grades, has_straight_bands
from viewfield.model.sight.view import View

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
# Estimated seconds for a target in range of a mounting point, at one tilt.
_TARGET_COST = 0.003
# Estimated seconds for each aim and further set of blocks, of which only so many are near a point.
_PART_COST, _NEAR_PARTS = 6e-5, 8
_NO_ROWS = np.zeros(0, np.int32)


class Wanted(NamedTuple):
    """What new cameras should see on a site, and what they should not."""

    site: Site
    demand: Demand
    outlines: Outlines
    privacy: Privacy


class Candidate(NamedTuple):
    """A camera that might be added, of the model with the index `model`.

    It sees the `rows` of the demand, the `spans` of targets, and the `exposed` rows of private areas.
    """

    camera: Camera
    model: int
    rows: Rows
    spans: SeenSpans
    exposed: Rows


def _fields_to_try(like: Camera, planes: list[float]) -> list[FieldOfView]:
    """The fields of view to try. Only a frustum has several, with different tilts.

    They are its own tilt, those that just reach its range on the lowest and the highest plane, the
    one that just sees straight down, and one between.
    """
    fov = like.fov
    if not fov.can_tilt:
        return [fov]
    half_angle = fov.vertical_angle / 2
    far_low, far_high = (
        math.degrees(math.atan2(like.height - plane, fov.range)) + half_angle
        for plane in (min(planes), max(planes))
    )
    down = 90 - half_angle
    tilts = np.round([fov.tilt, far_low, far_high, (far_low + down) / 2, down], 1)
    return [replace(fov, tilt=tilt) for tilt in np.unique(tilts.clip(*tilt_span(like))).tolist()]


class _VisibleBlocks(NamedTuple):
    """Blocks that need `grade`, with their offsets and bearings in radians from a mounting point."""

    grade: int
    plane: float
    rows: Rows
    offsets: Points
    bearings: Floats


class CandidateFinder:
    """Finds the candidates at a point. Walls are tested once, all round, and then each aim's field."""

    def __init__(self, wanted: Wanted, like: Camera, model: int) -> None:
        self.site, demand, self.outlines, self.privacy = wanted
        self.like, self.model, self.parts = like, model, demand.parts
        self.quality = self.site.scene.settings.quality
        self.planes = [part.limits.plane for part in self.parts]
        self.planes += map(self.site.scene.plane_of, self.outlines.targets)
        self.fields = _fields_to_try(like, self.planes)
        self.all_round = like.fov.plan_angle == 360
        heading_step = np.clip(like.fov.angle / 3, _MIN_HEADING_STEP, _MAX_HEADING_STEP)
        self.heading_count = 1 if self.all_round else math.ceil(360 / heading_step)
        self.reach = like.fov.range if self.outlines.targets else max(map(self._reach, self.parts))
        self.unobstructed_views = {
            (fov, plane): View(replace(like, position=(0, 0), heading=0, fov=fov), [], plane)
            for fov in self.fields
            for plane in {*self.planes, *(part.limits.plane for part in self.privacy.parts)}
        }
        self._angled = [part for part in self.parts if part.limits.max_down < 90]
        lower = [height for height in LOWER_MOUNTS if height < like.height and self._angled]
        self._lower = (
            CandidateFinder(wanted, replace(like, height=lower[0]), model) if lower else None
        )

    def seconds_per_point(self, site_area: float) -> float:
        """An estimate of the work at a mounting point, on a site of so many square metres."""
        blocks = sum(
            min(part.grid.whole.blocks, 4 * self._reach(part) ** 2 / part.grid.block_area)
            * float((part.rows >= 0).mean())
            for part in (*self.parts, *self.privacy.parts)
        )
        aims = len(self.fields) * (self.heading_count + _WALL_HEADINGS)
        overlap = aims * self.like.fov.angle / 360
        targets = len(self.outlines.targets) * min(math.pi * self.reach**2 / site_area, 1)
        return (
            _POINT_COST
            + aims * _PART_COST * (min(len(self.parts), _NEAR_PARTS) - 1 if self.parts else 0)
            + blocks * (_BLOCK_COST + _AIM_COST * overlap)
            + targets * len(self.fields) * _TARGET_COST
        )

    def from_point(self, point: complex, wall_bearings: Floats) -> Iterator[Candidate]:
        """Yield each useful camera at the point that privacy allows. Bearings are in degrees.

        A camera hangs lower than its model only to see blocks that are too steep from higher up.
        """
        yield from self._at_own_height(point, wall_bearings)
        if not self._lower or not self._is_too_steep_from(point):
            return
        higher, usable = self, self._rows_within_angles(point)
        while lower := higher._lower:
            from_lower = lower._rows_within_angles(point)
            if len(gained := np.setdiff1d(from_lower, usable)):
                yield from (
                    candidate
                    for candidate in lower._at_own_height(point, wall_bearings)
                    if np.isin(gained, candidate.rows).any()
                )
            higher, usable = lower, np.append(usable, from_lower)

    def _is_too_steep_from(self, point: complex) -> bool:
        """Whether a point may be so near to some blocks that it looks down on them too steeply."""
        for part in self._angled:
            rise, limit = self.like.height - part.limits.plane, math.radians(part.limits.max_down)
            radius = min(rise / max(math.tan(limit), _EDGE_MARGIN), self.reach)
            if rise > 0 and Box.about(point, radius).touches(part.grid.area.shape.box):
                return True
        return False

    def _rows_within_angles(self, point: complex) -> Rows:
        """The rows in sight from a point, and within their limits, of those that limit steepness."""
        here = replace(self.like, position=as_pair(point))
        found = self._in_sight(here, self.site, self._angled)
        return np.concatenate([_NO_ROWS, *(blocks.rows for blocks in found)])

    def _at_own_height(self, point: complex, wall_bearings: Floats) -> Iterator[Candidate]:
        here = replace(self.like, position=as_pair(point))
        eye = replace(here, heading=0, fov=Sector(360, self.reach))
        blocks = list(self._in_sight(here, self.site, self.parts))
        outlines = list(self.outlines.in_sight(eye))
        if not blocks and not outlines:
            return
        private = list(self._in_sight(here, self.privacy.site, self.privacy.parts))
        existing = [c for c in self.site.cameras_in(Box.about(point, _SAME_POSITION)) if c.enabled]
        for fov in self.fields:
            for heading in self._headings(fov, wall_bearings):
                if any(self._same_aim(other, fov, heading) for other in existing):
                    continue
                exposed = self._rows_seen(fov, heading, private)
                if len(exposed) and not self.privacy.allows([exposed]):
                    continue
                camera = replace(here, heading=heading, fov=fov)
                rows, spans = (
                    self._rows_seen(fov, heading, blocks),
                    self._spans_seen(camera, outlines),
                )
                if len(rows) or spans:
                    yield Candidate(camera, self.model, rows, spans, exposed)

    def _same_aim(self, other: Camera, fov: FieldOfView, heading: float) -> bool:
        turn = abs((other.heading - heading + 180) % 360 - 180)
        return other.fov == fov and (self.all_round or turn < _SAME_HEADING)

    def _reach(self, part: Blocks) -> float:
        """The greatest distance in metres at which the camera can give the grade that a part needs."""
        if has_straight_bands(self.like, self.quality):
            return self.like.fov.range
        limit = band_limits(self.like, self.quality, part.limits.plane)[-part.grade]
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

    def _in_sight(self, here: Camera, site: Site, parts: list[Blocks]) -> Iterator[_VisibleBlocks]:
        """Yield the blocks in range that nothing hides from a camera, and whose limits it is within."""
        reaches = list(map(self._reach, parts))
        views: dict[float, View] = {}
        for part, reach in zip(parts, reaches, strict=True):
            box, plane = Box.about(here.point, reach), part.limits.plane
            if not box.touches(part.grid.area.shape.box):
                continue
            if plane not in views:
                eye = replace(here, heading=0, fov=Sector(360, max(reaches)))
                views[plane] = site.view(eye, plane)
            window = part.grid.window(box).overlap(part.grid.window(views[plane].box))
            for strip in window.strips():
                rows = part.rows[strip.slices]
                centres, rows = part.grid.centres(strip)[rows >= 0], rows[rows >= 0]
                seen = views[plane].sees(centres)
                if part.limits.apply:
                    seen &= part.limits.allow(here, centres)
                if seen.any():
                    offsets = centres[seen] - here.point
                    yield _VisibleBlocks(part.grade, plane, rows[seen], offsets, np.angle(offsets))

    def _spans_seen(self, camera: Camera, outlines: list[OutlineInSight]) -> SeenSpans:
        """What one aim sees of the targets. Only one that the picture cuts is worked out afresh."""
        found = {}
        for target, plane, stretches, offsets in outlines:
            view = self.unobstructed_views[camera.fov, plane]
            in_picture = view.sees(offsets / direction(camera.heading))
            if in_picture.all():
                found[target.id] = stretches
            elif in_picture.any() and len(part := self.site.seen_spans(camera, target)):
                found[target.id] = part
        return found

    def _rows_seen(self, fov: FieldOfView, heading: float, parts: list[_VisibleBlocks]) -> Rows:
        return np.concatenate([_NO_ROWS, *(self._rows_of(fov, heading, part) for part in parts)])

    def _rows_of(self, fov: FieldOfView, heading: float, blocks: _VisibleBlocks) -> Rows:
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
