"""What is in sight from one place at one height, and what each aim from there takes in."""

import copy
import math
from collections.abc import Collection, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from viewfield.model.building.wall_rules import is_wall
from viewfield.model.coverage.site import Site
from viewfield.model.geometry import Box, Flags, Floats, Indices, Points, as_pair, stack_boxes
from viewfield.model.on_site.conditions import glass_in
from viewfield.model.on_site.walks import detection_reach
from viewfield.model.planning.cover.problem import Rows
from viewfield.model.planning.place.demand import DETECTION, Demand, Spots
from viewfield.model.planning.place.models import sharpest_of
from viewfield.model.planning.place.outlines import OutlineInSight, Outlines, night_reach
from viewfield.model.planning.place.privacy import Privacy, PrivateSight
from viewfield.model.scene import Camera, Sector
from viewfield.model.sight.quality import band_limits, focal_pixels, has_straight_bands
from viewfield.model.sight.shadows import Blocker, base_of
from viewfield.model.sight.tolerances import SAME_DISTANCE
from viewfield.model.sight.view import View

NO_ROWS = np.zeros(0, np.int32)
_FEWEST_SAMPLED = 60


class Wanted:
    """What new cameras like `models` should see on a site, and what they should not."""

    def __init__(
        self, site: Site, demand: Demand, outlines: Outlines, models: Sequence[Camera]
    ) -> None:
        self.site, self.demand, self.outlines = site, demand, outlines
        self.privacy, self.sharpest = Privacy(site), list(map(sharpest_of, models))
        # A camera that is level with a plane reaches furthest across it.
        self.reaches = [
            max(reach_of(replace(c, height=part.limits.plane), part, site) for c in self.sharpest)
            for part in demand.parts
        ]
        boxes = (part.box.grown(r) for part, r in zip(demand.parts, self.reaches, strict=True))
        self.boxes = stack_boxes(list(boxes))


def reach_of(camera: Camera, part: Spots, site: Site) -> float:
    """How far, in plan, a camera has the light and the pixels that some spots need."""
    quality, limits = site.scene.settings.quality, part.limits
    reach = min(camera.fov.range, night_reach(camera, site))
    if part.conditions.infrared and camera.night_range is None:
        return 0.0
    if limits.min_density:
        slant = focal_pixels(camera) / limits.min_density
        reach = min(reach, math.sqrt(max(slant**2 - (camera.height - limits.plane) ** 2, 0)))
    return (
        reach if has_straight_bands(camera, quality) else min(reach, _depth_of(camera, part, site))
    )


def _depth_of(camera: Camera, part: Spots, site: Site) -> float:
    if part.grade == DETECTION:
        return detection_reach(camera, site)
    return float(band_limits(camera, site.scene.settings.quality, part.limits.plane)[-part.grade])


class InSight(NamedTuple):
    """The `rows` of some spots that nothing hides, with their `offsets` and `distances` in plan."""

    part: Spots
    rows: Rows
    offsets: Points
    distances: Floats

    def take(self, which: Flags | Indices) -> "InSight":
        return InSight(self.part, self.rows[which], self.offsets[which], self.distances[which])


def _spread(count: int, most: int) -> Indices:
    """Some of `count` numbers, in steps of the golden ratio, which line up with no grid."""
    if count <= most:
        return np.arange(count)
    return np.unique((np.arange(most) * 0.6180339887 % 1 * count).astype(np.intp))


class Outlook:
    """Walls are tested once, all round, and then each aim's picture. `settled` goals are left out."""

    def __init__(
        self, wanted: Wanted, point: complex, height: float, settled: Collection[int] = ()
    ) -> None:
        self.wanted, self.point, self.height, self._site = wanted, point, height, wanted.site
        parts = wanted.demand.parts
        near = Box.about(point, 0).touching(wanted.boxes).tolist()
        near = [number for number in near if parts[number].goal not in settled]
        reach = max((wanted.reaches[number] for number in near), default=0) * (1 + SAME_DISTANCE)
        self._eye = Camera(id="", position=as_pair(point), height=height, fov=Sector(360, reach))
        self._box, self._views = Box.about(point, reach), dict[tuple[float, bool], View]()
        found = (self._in_sight(parts[n], wanted.reaches[n]) for n in near if reach > 0)
        self.sights = [sight for sight in found if sight]
        self.rows = np.concatenate([NO_ROWS, *(sight.rows for sight in self.sights)])

    @cached_property
    def _blockers(self) -> tuple[list[Blocker], bool]:
        """Those near, and whether every plane has the same shadows."""
        blockers = self._site.blockers(self._box)
        return blockers, all(body.height is None and not base_of(body) for body in blockers)

    def _view(self, plane: float, no_glass: bool) -> View:
        (blockers, is_upright), is_dark = self._blockers, self._site.scene.settings.night
        glass = glass_in(self._site, self._box) if no_glass and is_dark else []
        key = 0.0 if is_upright and not glass else plane, bool(glass)
        if key not in self._views:
            self._views[key] = View(self._eye, blockers + glass, key[0])
        return self._views[key]

    def _in_sight(self, part: Spots, reach: float) -> InSight | None:
        has_infrared = any(camera.night_range is not None for camera in self.wanted.sharpest)
        no_glass, planes = part.conditions.no_glass and has_infrared, part.conditions.heights
        views = list(
            dict.fromkeys(self._view(plane, no_glass) for plane in (*planes, part.limits.plane))
        )
        box = Box.about(self.point, reach * (1 + SAME_DISTANCE))
        if not all(view.box.touches(part.box) for view in views):
            return None
        left, bottom, right, top = box.overlap(views[0].box)
        x, y = part.points.real, part.points.imag
        own = np.flatnonzero((x >= left) & (x <= right) & (y >= bottom) & (y <= top))
        for view in views:
            own = own[view.sees(part.points[own])]
        if part.limits.apply:
            own = own[part.limits._replace(min_density=0).allow(self._eye, part.points[own])]
        offsets, rows = part.points[own] - self.point, (own + part.first).astype(np.int32)
        return InSight(part, rows, offsets, np.abs(offsets)) if len(own) else None

    def sampled(self, most: int) -> "Outlook":
        """The same outlook with only about `most` rows, shared among its spots."""
        each = max(most // max(len(self.sights), 1), _FEWEST_SAMPLED)
        if all(len(sight.rows) <= each for sight in self.sights):
            return self
        self._private, self.outlines  # noqa: B018 (found once, for both)
        other = copy.copy(self)
        other.sights = [sight.take(_spread(len(sight.rows), each)) for sight in self.sights]
        other.rows = np.concatenate([sight.rows for sight in other.sights])
        return other

    @cached_property
    def offsets(self) -> Points:
        """From here to each of `rows`, in plan."""
        return np.concatenate([np.zeros(0, complex), *(sight.offsets for sight in self.sights)])

    @cached_property
    def drops(self) -> Floats:
        """How far below here the middle of what must be seen at each of `rows` is."""
        drops = [self.height - np.mean(sight.part.conditions.heights) for sight in self.sights]
        return np.repeat(drops, [len(sight.rows) for sight in self.sights])

    @cached_property
    def outlines(self) -> list[OutlineInSight]:
        reach = max(camera.fov.range for camera in self.wanted.sharpest)
        return list(self.wanted.outlines.in_sight(replace(self._eye, fov=Sector(360, reach))))

    @cached_property
    def _private(self) -> list[PrivateSight]:
        sharpest = max(self.wanted.sharpest, key=focal_pixels)
        here = replace(sharpest, position=self._eye.position, height=self.height)
        return self.wanted.privacy.in_sight(here)

    @cached_property
    def is_on_own_side(self) -> bool:
        """Whether some spot in sight could be walked to in a straight line, through no wall or fence."""
        standing = (body for body in self._site.structure.near(self._box) if not body.base)
        walls = [body for body in standing if body.height is not None or body.see_through]
        if not (walls := [replace(body, height=None) for body in walls if is_wall(body)]):
            return True
        view = View(self._eye, walls, 0)
        return any(view.sees(sight.offsets + self.point).any() for sight in self.sights)

    def exposes(self, camera: Camera, headings: Floats) -> Flags:
        """At which headings a camera from here would see a private area."""
        return self.wanted.privacy.exposes(camera, headings, self._private)

    def table(self, camera: Camera, headings: Floats, spare: float = 0) -> Flags:
        """Which of `rows` a camera from here counts for at each heading, as headings × rows.

        Each edge of its picture is drawn in by `spare` degrees more than the conditions ask.
        """
        turns, fov = np.exp(-1j * np.radians(headings))[:, None], camera.fov
        found, start = np.zeros((len(headings), len(self.rows)), bool), 0
        for part, _, offsets, distances in self.sights:
            near = distances <= reach_of(camera, part, self._site) * (1 + SAME_DISTANCE)
            own, start = found[:, start : start + len(near)], start + len(near)
            if not near.any():
                continue
            points, (heights, margin, *_) = offsets[near] * turns, part.conditions
            narrowed, plane = (
                fov.widened(-margin - spare) if margin + spare else fov,
                part.limits.plane,
            )
            seen = narrowed.takes_in(points, self.height - heights[0])
            for height in heights[1:]:
                seen &= narrowed.takes_in(points, self.height - height)
            if not heights[0] <= plane <= heights[-1]:
                seen &= fov.takes_in(points, self.height - plane)
            if fov.has_straight_end:
                by_depth = has_straight_bands(camera, self._site.scene.settings.quality)
                depth = min(
                    fov.depth, _depth_of(camera, part, self._site) if by_depth else math.inf
                )
                seen &= points.real <= depth * (1 + SAME_DISTANCE)
            own[:, near] = seen
        return found
