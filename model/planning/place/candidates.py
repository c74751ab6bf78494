"""Finds the cameras that might be added, round by round, and what each would see."""

import math
from collections.abc import Collection, Iterator
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from viewfield.model.geometry import Box, Floats, as_pair
from viewfield.model.planning.cover.problem import Rows
from viewfield.model.planning.place.aims import best_aims, together
from viewfield.model.planning.place.clock import Clock
from viewfield.model.planning.place.fitting import LOWEST, Fitter, Fitting
from viewfield.model.planning.place.models import Offer
from viewfield.model.planning.place.outlines import SeenSpans
from viewfield.model.planning.place.outlook import Outlook, Wanted
from viewfield.model.planning.place.points import MountingPlaces, MountingPoints
from viewfield.model.scene import Camera, Sector
from viewfield.model.sight.shadows import base_of
from viewfield.model.sight.view import View

# Pairs of a candidate and a block. This is what bounds the memory.
MAX_SIGHTINGS = 25_000_000
# So many points are tried however short the time.
_MIN_POINTS = 20
# In metres: the finest spacing. The first is a camera's reach or the site's diagonal over these.
_MIN_SPACING, _POINTS_PER_REACH, _POINTS_PER_DIAGONAL = 0.3, 3, 8
# A round has no more points than this.
_MAX_POINTS = 40_000
# For an area that limits the angles: the spacing in metres of the points that are considered, and
# how many of them are tried along walls, and in the open.
_VANTAGE_SPACING, _VANTAGES_ON_LINES, _VANTAGES_IN_THE_OPEN = 0.5, 24, 16
# So many sets of aims are made for the heads of a unit, and for two cameras on one pole.
_UNIT_SETS, _POLE_SETS = 6, 3
# In metres: two cameras that are nearer than this cannot both be fitted.
SAME_BRACKET = 0.2


class Candidate(NamedTuple):
    """Cameras of the model with the index `model` that might be added at one point.

    They are one camera, the heads of one unit, or several `devices` on one pole. Together they see the
    `rows` of the demand and the `spans` of targets. `exposed` says that they see a private area.
    """

    cameras: tuple[Camera, ...]
    model: int
    fitting: Fitting
    rows: Rows
    spans: SeenSpans
    exposed: bool
    in_the_open: bool
    in_a_corner: bool
    devices: int = 1


class Finder:
    """Keeps the `candidates` and the `points` tried. `untried` counts those that did not fit."""

    def __init__(self, wanted: Wanted, offer: Offer, fitter: Fitter, clock: Clock) -> None:
        self.wanted, self.offer, self.fitter, self._clock = wanted, offer, fitter, clock
        self.candidates: list[Candidate] = []
        self.points: dict[complex, None] = {}
        self.untried = self._sightings = 0
        parts, targets = wanted.demand.parts, wanted.outlines.targets
        self._bounds = Box.union([*(part.box for part in parts), *(each.box for each in targets)])
        self._reach = max([*wanted.reaches, *(c.fov.range for c in offer.models if targets)])
        self._angled = [
            (p, r) for p, r in zip(parts, wanted.reaches, strict=True) if p.limits.apply
        ]
        zones = [area.shape.geometry for area in {p.area.id: p.area for p in parts}.values()]
        zones += [part.area.shape.geometry.buffer(reach, 4) for part, reach in self._angled]
        within, height = self._bounds.grown(self._reach + 1), max(c.height for c in offer.models)
        self.places = MountingPlaces(
            wanted.site, within, height, zones * fitter.on_site, clock.check
        )
        _, weight, goal = wanted.demand.rows()
        weight = np.bincount(wanted.demand.stand_ins(), weight, len(weight)).astype(float)
        self._worth = weight / np.maximum(wanted.demand.required, 1e-9)[goal]

    @property
    def is_full(self) -> bool:
        return self._sightings > MAX_SIGHTINGS

    def rounds(self, spacing: float | None) -> Iterator[MountingPoints]:
        """Ever more points, the most promising first, or else those at a `spacing` in metres."""
        if spacing:
            yield self.places.mounting_points(spacing)
            return
        corners, places = self.places.corners(), self.places
        yield MountingPoints.joined([corners.take(corners.in_corners), *self._vantages()])
        diagonal = math.hypot(self._bounds.width, self._bounds.height)
        spacing = max(min(self._reach / _POINTS_PER_REACH, diagonal / _POINTS_PER_DIAGONAL), 1)
        spacing = max(spacing, places.length / _MAX_POINTS, math.sqrt(places.area / _MAX_POINTS))
        yield MountingPoints.joined([corners, places.mounting_points(spacing, 2 * spacing)])
        while (spacing := spacing / 2) >= max(_MIN_SPACING, places.length / _MAX_POINTS):
            yield places.mounting_points(
                spacing, max(3 * spacing, math.sqrt(places.area / _MAX_POINTS))
            )

    def _vantages(self) -> Iterator[MountingPoints]:
        """Points for faces and number plates, which only a short stretch of wall may see well."""
        if not self._angled:
            return
        places, site = self.places, self.wanted.site
        spacing = max(_VANTAGE_SPACING, places.length / _MAX_POINTS)
        fine = places.mounting_points(
            spacing, max(2 * spacing, math.sqrt(places.area / _MAX_POINTS))
        )
        for part, reach in self._angled:
            self._clock.check()
            middle = complex(part.points[np.abs(part.points - part.box.centre).argmin()])
            eye = Camera(id="", position=as_pair(middle), fov=Sector(360, max(reach, 0.01)))
            walls = site.blockers(Box.about(middle, reach))
            view = View(eye, [b for b in walls if b.height is None and not base_of(b)], 0)
            near = fine.take(view.sees(fine.points))
            # Angles are the same seen from either end, so each point stands in for the area.
            limits = part.limits._replace(min_density=0)
            lowest = replace(eye, height=LOWEST)
            near = near.take(limits.allow(lowest, 2 * middle - near.points))
            for own, count in (
                (near.leaving != 0, _VANTAGES_ON_LINES),
                (near.leaving == 0, _VANTAGES_IN_THE_OPEN),
            ):
                numbers = np.flatnonzero(own)[np.abs(near.points[own] - middle).argsort()]
                places_in_order = np.linspace(0, 1, count) ** 2 * (len(numbers) - 1)
                yield near.take(
                    numbers[np.unique(places_in_order.astype(int))] if len(numbers) else numbers
                )

    def try_points(self, points: MountingPoints, settled: Collection[int], until: float) -> None:
        """Add the candidates at some points, until a share of the time limit is used."""
        # In a shuffled order, the points are still evenly spread if they are cut short.
        points = points.take(np.random.default_rng(0).permutation(len(points.points)))
        rows = zip(*(column.tolist() for column in (*points, points.in_corners)), strict=True)
        for point, arriving, leaving, in_a_corner in rows:
            if point in self.points:
                continue
            is_late = len(self.points) >= _MIN_POINTS and self._clock.past(until)
            if is_late or self.is_full or self._clock.past():
                self.untried += 1
                continue
            self.points[point] = None
            walls = np.angle([leaving, -arriving] if leaving else [], deg=True)
            for candidate in self._at(point, np.asarray(walls, float), in_a_corner, settled):
                self.candidates.append(candidate)
                self._sightings += len(candidate.rows)

    def _at(
        self, point: complex, walls: Floats, in_a_corner: bool, settled: Collection[int]
    ) -> Iterator[Candidate]:
        site, outlooks = self.wanted.site, dict[float, Outlook]()
        if any(camera.enabled for camera in site.cameras_in(Box.about(point, SAME_BRACKET))):
            return
        for number, model in enumerate(self.offer.models):
            like = replace(model, position=as_pair(point))
            for fitting in self.fitter.fittings(like, not len(walls), self.is_too_steep(like)):
                if (height := fitting.height) not in outlooks:
                    outlooks[height] = Outlook(self.wanted, point, height, settled)
                outlook = outlooks[height]
                if self.may_stand(outlook):
                    empty = Candidate(
                        (), number, fitting, outlook.rows, {}, False, not len(walls), in_a_corner
                    )
                    yield from self._aimed(empty, outlook, replace(like, height=height), walls)

    def is_too_steep(self, camera: Camera) -> bool:
        """Whether a camera may be so near to some spots that it looks down on them too steeply."""
        for part, _ in self._angled:
            rise, limit = camera.height - part.limits.plane, math.radians(part.limits.max_down)
            if rise > 0 and Box.about(camera.point, rise / max(math.tan(limit), 1e-6)).touches(
                part.box
            ):
                return True
        return False

    def may_stand(self, outlook: Outlook) -> bool:
        """Whether a place has a view of something, and is not beyond a wall or a fence from it."""
        if not outlook.sights:
            return bool(outlook.outlines)
        is_free = not self.fitter.on_site or bool(self.wanted.site.scene.mounts)
        return is_free or outlook.is_on_own_side

    def _aimed(
        self, empty: Candidate, outlook: Outlook, like: Camera, walls: Floats
    ) -> Iterator[Candidate]:
        aims, heads = best_aims(outlook, like, walls, self._worth), self.offer.heads[empty.model]
        sets, worth = [[number] for number in range(len(aims.cameras))], self._worth[outlook.rows]
        if heads > 1:
            sets = list(together(aims, worth, heads, _UNIT_SETS))
        elif empty.fitting.holder == "pole" and len(sets) > 1:
            sets += [pair for pair in together(aims, worth, 2, _POLE_SETS) if pair[0] != pair[1]]
        for chosen in sets:
            cameras = tuple(aims.cameras[number] for number in chosen)
            seen = aims.seen[chosen[0]] if len(chosen) == 1 else aims.seen[chosen].any(axis=0)
            spans = self.wanted.outlines.spans_seen(cameras, outlook.outlines)
            if seen.any() or spans:
                exposed, count = bool(aims.exposed[chosen].any()), len(chosen) // heads
                yield empty._replace(
                    cameras=cameras,
                    rows=outlook.rows[seen],
                    spans=spans,
                    exposed=exposed,
                    devices=count,
                )
