"""Aiming and zooming one camera so that an area's job holds on site."""

import math
from collections.abc import Callable, Iterator
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
import shapely
from msgspec.structs import replace

from viewfield.model.coverage.grid import UNCOUNTED, Grid
from viewfield.model.coverage.jobs import Subject, least_density, subject_of
from viewfield.model.coverage.site import Site
from viewfield.model.equipment.aim_limits import tilt_span, within_pan_limits
from viewfield.model.equipment.optics import with_view_angle
from viewfield.model.evaluation.result import Result
from viewfield.model.geometry import (
    Box,
    Flags,
    Floats,
    Indices,
    Points,
    angle_of,
    round_off,
    wrap_degrees,
)
from viewfield.model.on_site.conditions import Conditions, seen_in_all, views_under
from viewfield.model.on_site.exposure import SPACING, TALL, worst_site
from viewfield.model.problems.blind_patch import large_patches
from viewfield.model.problems.jobs import JobTrial, full_conditions
from viewfield.model.scene import Area, Camera, Frustum, Require, Sector
from viewfield.model.sight.angles import area_limits
from viewfield.model.sight.quality import focal_pixels
from viewfield.model.sight.tolerances import ON_EDGE
from viewfield.model.sight.view import eye_of

_MAX_SAMPLES, _MAX_PRIVATE_SAMPLES = 500, 200
# A share that is judged by samples must pass by this much.
_MARGIN = 0.03
# Each zoom that is tried has this share of the last one's angle. Coarser steps miss the narrow
# span in which an area both fits the picture and has enough pixels.
_ZOOM_STEP = 0.92
# The sine of the angle beyond which more room at the picture's edge is worth nothing.
_ROOM = 0.04
# The search's grids: their steps as shares of the view's angles, and their places in steps.
_STEPS, _AROUND = (1 / 7, 1 / 28, 1 / 112), np.arange(-3, 4)


class Fit(NamedTuple):
    """An aimed camera, and the `share` of the wanted floor in which its job holds on site.

    `intrudes` says that it looks into a private area. `suffices` says that it needs no help.
    """

    camera: Camera
    share: float
    intrudes: bool
    suffices: bool

    @property
    def rank(self) -> tuple[float, bool]:
        return 1 if self.suffices else self.share, not self.intrudes


class Job:
    """An area's job as a camera in one place can serve it, judged at some of its blocks.

    With `lacking`, as rows × columns, the other blocks are taken as done by other cameras.
    """

    def __init__(
        self, area: Area, subject: Subject, camera: Camera, site: Site, lacking: Flags | None = None
    ) -> None:
        scene, need, grid = site.scene, area.require or Require(), Grid(area)
        self._site, self._subject = site, subject
        self._goal = min(need.share + _MARGIN, 1) - 1e-9
        density = least_density(need, scene.settings.quality)
        self._limits = area_limits(area, scene.plane_of(area))._replace(min_density=density)
        self._conditions = Conditions(subject.extent, scene.settings.aim_tolerance, no_glass=True)
        window = grid.window(Box.about(camera.point, camera.fov.range))
        wanted = np.ones(window.size, bool) if lacking is None else lacking[window.slices]
        rows, columns = wanted.nonzero()
        # A regular lattice could miss the whole strip along a wall.
        picked = _spread(len(rows), _MAX_SAMPLES)
        points = grid.centres_at(rows[picked] + window.row, columns[picked] + window.column)
        points = points[area.shape.contains(points)]
        for solid in site.solids(grid.box(window)) if lacking is None and len(points) else ():
            points = points[~solid.shape.contains(points)]
        self.points = points

    def fitted(self, camera: Camera) -> Fit:
        """The camera's best aim and zoom at its own height. Of equal aims, the most central."""
        all_round = _all_round(camera, camera.fov.range)
        clear = seen_in_all(views_under(self._conditions, all_round, self._site), self.points)
        zooms = [(z, clear & self._limits.allow(z, self.points)) for z in _zooms(camera)]
        best = Fit(camera, 0, False, False)
        if not any(usable.any() for _, usable in zooms):
            return best
        private = _private_rays(camera, self._site)
        # The widest that has the pixels comes first. A narrower one can only help privacy.
        zooms.sort(key=lambda each: -min(each[1].mean(), self._goal))
        too_narrow = 0.0
        for zoomed, usable in zooms:
            could_win = Fit(zoomed, usable.mean(), False, usable.mean() >= self._goal)
            if zoomed.fov.angle > too_narrow and could_win.rank > best.rank:
                fit = self._aimed(zoomed, usable, private)
                best = max(best, fit, key=lambda each: each.rank)
                if fit.share < min(usable.mean(), self._goal):
                    too_narrow = zoomed.fov.angle
        return best

    def _aimed(self, camera: Camera, usable: Flags, private: Floats) -> Fit:
        points, intrudes = self.points[usable], False
        ways = (points - camera.point) / np.maximum(np.abs(points - camera.point), 1e-9)
        middle = angle_of(complex(ways.sum()))
        if isinstance(camera.fov, Frustum):
            camera, intrudes = self._searched(camera, camera.fov, middle, points, private)
        elif camera.fov.can_turn and within_pan_limits(camera, middle):
            camera = replace(camera, heading=round(middle, 1) + 0.0)
        seen = seen_in_all(views_under(self._conditions, camera, self._site), points)
        share = int(seen.sum()) / len(self.points)
        return Fit(camera, share, intrudes, share >= self._goal)

    def _searched(
        self, camera: Camera, fov: Frustum, middle: float, points: Points, private: Floats
    ) -> tuple[Camera, bool]:
        """The best heading and tilt on ever finer grids, and whether it intrudes."""
        margin, low_high = self._conditions.margin, tilt_span(camera)
        rays = np.hstack([_rays(camera, points, height) for height in self._subject.extent])
        distance = float(np.median(np.abs(points - camera.point)))
        centred = math.degrees(math.atan2(camera.height - self._limits.plane, distance))
        # A wide picture that is centred on a far subject would be half ceiling.
        usual = np.clip(max(centred, fov.vertical_angle / 2), *low_high)
        heading, tilt, intrudes = middle, usual, False
        for step in _STEPS:
            turns = [*np.round(heading + _AROUND * step * fov.angle, 1), camera.heading]
            turns = [turn for turn in turns if within_pan_limits(camera, turn)] or turns[-1:]
            dips = np.round(tilt + _AROUND * step * fov.vertical_angle, 1).clip(*low_high)
            headings, tilts = (each.ravel() for each in np.meshgrid(turns, dips))
            room = _room(fov.widened(-margin), headings, tilts, rays)
            room = room.reshape(len(tilts), 2, -1).min(axis=1)
            shares = (room > 0).sum(axis=1) / len(self.points)
            prying = _room(fov.widened(margin + 1), headings, tilts, private)
            pries = prying.max(axis=1, initial=0) > 0
            off = np.abs((headings - middle + 180) % 360 - 180) + np.abs(tilts - usual)
            ease = (room / _ROOM).clip(0, 1).mean(axis=1) - off / 1000
            # The job comes first, then privacy, then room for error.
            best = (100 * np.minimum(shares, self._goal) - 2 * pries + ease).argmax()
            heading, tilt, intrudes = float(headings[best]), float(tilts[best]), bool(pries[best])
        heading = round_off(wrap_degrees(heading))
        return replace(camera, heading=heading, fov=fov.aimed(tilt + 0.0)), intrudes


@lru_cache(maxsize=1)
def lacking_in(result: Result) -> Callable[[Area], Flags | None]:
    """For an area of one storey, the blocks where its job fails on site; None if it holds."""
    trial = JobTrial(result)

    @cache
    def lacking(area: Area) -> Flags | None:
        subject, graded = subject_of(area, result.scene), result.graded_areas[area.id]
        if not (subject and area.require):
            return None
        failing = trial.failing(area, full_conditions(area, subject, result.scene))
        allowed = (1 - area.require.share) * (graded.roles != UNCOUNTED).sum()
        is_short = failing.sum() > allowed or large_patches(failing, graded.grid.block_area).any()
        return failing if is_short else None

    return lacking


def _spread(count: int, most: int) -> Indices:
    """Up to `most` numbers below `count`, one from each equal stretch, in step with no grid."""
    if count <= most:
        return np.arange(count)
    steps = np.arange(most)
    return ((steps + steps * 0.618034 % 1) * count / most).astype(int)


def _zooms(camera: Camera) -> Iterator[Camera]:
    """The camera at each step of its zoom, from the widest."""
    narrowest, widest = camera.zoom_limits or (camera.fov.angle, camera.fov.angle)
    yield (camera := with_view_angle(camera, widest))
    # No lens is zoomed to less than a degree.
    while camera.fov.angle > max(narrowest, 1):
        camera = with_view_angle(camera, math.floor(camera.fov.angle * _ZOOM_STEP * 10) / 10)
        yield camera


def _all_round(camera: Camera, reach: float) -> Camera:
    return replace(camera, fov=Sector(360, reach))


def _rays(camera: Camera, points: Points, height: float) -> Floats:
    """Unit vectors from the lens to points at a height, as 3 × N."""
    offsets = points - camera.point
    rays = np.array([offsets.real, offsets.imag, np.full(len(points), height - camera.height)])
    return np.asarray(rays / np.maximum(np.linalg.norm(rays, axis=0), 1e-9))


def _room(fov: Frustum, headings: Floats, tilts: Floats, rays: Floats) -> Floats:
    """The sine of each ray's angle inside the picture's nearest edge, as aims × rays."""
    turn, dip = np.radians(headings), np.radians(tilts)
    level = np.array([np.cos(turn), np.sin(turn), 0 * turn])
    left, zenith = np.array([-level[1], level[0], level[2]]), np.array([[0], [0], [1]])
    ahead, up = (
        level * np.cos(dip) - zenith * np.sin(dip),
        level * np.sin(dip) + zenith * np.cos(dip),
    )
    halves = np.radians([fov.angle, fov.vertical_angle]) / 2
    normals = [
        ahead * math.sin(half) + axis * (side * math.cos(half))
        for half, axis in zip(halves, (left, up), strict=True)
        for side in (1, -1)
    ]
    sines = np.array(normals, np.float32).transpose(0, 2, 1) @ rays.astype(np.float32)
    return np.asarray(sines.min(axis=0))


_worst_site = lru_cache(maxsize=1)(worst_site)


def _private_rays(camera: Camera, site: Site) -> Floats:
    """Some of the ways in which a camera could look into a private area that has no mask for it."""
    sharpest = with_view_angle(camera, min(camera.zoom_limits or [camera.fov.angle]))
    reach = focal_pixels(sharpest) / (site.scene.settings.quality.levels[-1].min or 12.5)
    found = [np.empty((3, 0))]
    for area in site.scene.private_areas:
        if camera.id in area.masked or not area.box.touches(Box.about(camera.point, reach)):
            continue
        # A view of the area takes in a part of its outline, unless it is from overhead.
        rim = area.shape.geometry.buffer(-SPACING / 2).boundary.segmentize(SPACING)
        points = shapely.get_coordinates(rim) @ np.array([1, 1j])
        worst, all_round = _worst_site(site), _all_round(camera, reach)
        eye = eye_of(camera, worst.blockers(Box.about(camera.point, ON_EDGE)))
        for height in (TALL, TALL / 2, 0):
            seen = points[worst.view_of_box(all_round, eye, height, area.box).sees(points)]
            found.append(_rays(camera, seen[_spread(len(seen), _MAX_PRIVATE_SAMPLES)], height))
    return np.hstack(found)
