"""Why an area's requirement does not hold."""

import math
from collections import Counter
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from viewfield.model.building.wall_rules import is_wall
from viewfield.model.coverage.graded_area import GradedArea
from viewfield.model.coverage.grid import UNCOUNTED
from viewfield.model.coverage.sight_lines import open_view
from viewfield.model.coverage.site import Site
from viewfield.model.geometry import Box, Flags, Points
from viewfield.model.scene import Camera, Require
from viewfield.model.scene.structure import source_of
from viewfield.model.sight.angles import Limits, area_limits
from viewfield.model.sight.field import reach_box
from viewfield.model.sight.outline import box_between
from viewfield.model.sight.quality import grade_of, grades
from viewfield.model.sight.shadows import is_out_of_sight
from viewfield.model.sight.view import View

# A large area is sampled down to about this many of the blocks that fall short.
_MAX_SAMPLES = 4000
# A cause behind less than this share of the shortfall is not mentioned.
_MINOR_SHARE = 0.15


class Cause(IntEnum):
    """Why a place is not seen well enough. A lower one is nearer to being good enough."""

    NONE = 0
    DARK = 1
    FEW_CAMERAS = 2
    BLOCKED = 3
    FEW_PIXELS = 4
    STEEP = 5
    SIDE = 6
    BEHIND = 7
    UNSEEN = 8

    @property
    def words(self) -> str:
        return _WORDS[self]


_WORDS = {
    Cause.NONE: "",
    Cause.DARK: "too dark",
    Cause.FEW_CAMERAS: "too few cameras",
    Cause.BLOCKED: "view blocked",
    Cause.FEW_PIXELS: "too few pixels",
    Cause.STEEP: "too steep",
    Cause.SIDE: "seen from the side",
    Cause.BEHIND: "seen from behind",
    Cause.UNSEEN: "unseen",
}


def limit_causes(limits: Limits, camera: Camera, points: Points) -> NDArray[np.intp]:
    """The `Cause` for which a camera is outside the limits at each point; 0 where it is within."""
    aspect = limits.aspect(camera, points)
    steep, sideways, coarse = limits.broken(aspect)
    cases = [sideways & (aspect.side > 90), steep, sideways, coarse]
    return np.select(cases, [Cause.BEHIND, Cause.STEEP, Cause.SIDE, Cause.FEW_PIXELS], Cause.NONE)


def shortfall_causes(site: Site, graded: GradedArea) -> Counter[Cause]:
    """Count the blocks that fall short by cause, taking at each the camera that comes nearest.

    A large area is sampled, so the counts are only in proportion. The area must not be private.
    """
    grid, need = graded.grid, graded.grid.area.require or Require()
    step = max(math.isqrt(int(graded.tally[UNCOUNTED + 1 :, 0].sum()) // _MAX_SAMPLES), 1)
    counting = graded.counting(grid.whole, step)
    short = (counting < need.cameras) & (graded.roles[::step, ::step] != UNCOUNTED)
    rows, columns = (indices * step for indices in short.nonzero())
    points = grid.centres_at(rows, columns)
    limits = area_limits(grid.area, site.scene.plane_of(grid.area))
    causes = np.where(counting[short] > 0, Cause.FEW_CAMERAS, Cause.UNSEEN)
    if not limits.apply:
        causes[(causes == Cause.UNSEEN) & (graded.best(grid.whole, step)[short] > 0)] = (
            Cause.FEW_PIXELS
        )
    for camera in site.scene.cameras if limits.apply else ():
        if patch := graded.patches.get(camera.id):
            seen = patch.grades_at(rows, columns) > 0
            own = np.maximum(limit_causes(limits, camera, points[seen]), Cause.FEW_PIXELS)
            causes[seen] = np.minimum(causes[seen], own)
    if (seen_badly := (causes >= Cause.FEW_PIXELS) & (causes != Cause.UNSEEN)).any():
        blocked = _lost_to_obstacles(site, graded, limits, points[seen_badly])
        causes[np.flatnonzero(seen_badly)[blocked]] = Cause.BLOCKED
    if site.scene.settings.night:
        causes[_lost_to_darkness(site, graded, limits, points)] = Cause.DARK
    return Counter({Cause(n): count for n, count in enumerate(np.bincount(causes)) if count})


def _lost_to_obstacles(site: Site, graded: GradedArea, limits: Limits, points: Points) -> Flags:
    """The points at which some camera would count if nothing but walls stood in its way.

    There, the faults of the other cameras are not what needs mending.
    """
    area, settings = graded.grid.area, site.scene.settings
    grade = grade_of((area.require or Require()).level, settings.quality)
    lost, box = np.zeros(points.shape, bool), Box.around(points)
    for camera in site.scene.cameras:
        if not camera.enabled or is_out_of_sight(camera, limits.plane, box):
            continue
        good = ~lost & (grades(open_view(camera, limits.plane), settings.quality, points) >= grade)
        if limits.apply and good.any():
            good &= limits.allow(camera, points)
        if good.any():
            near = site.blockers(box_between(camera, box))
            walls = [part for part in near if is_wall(site.scene.items.get(source_of(part), part))]
            lost[good] = View(camera, walls, limits.plane, night=settings.night).sees(points[good])
    return lost


def _lost_to_darkness(site: Site, graded: GradedArea, limits: Limits, points: Points) -> Flags:
    """The points at which some camera would count by day, but is beyond its night range."""
    area, quality = graded.grid.area, site.scene.settings.quality
    grade = grade_of((area.require or Require()).level, quality)
    lost = np.zeros(points.shape, bool)
    for camera in site.scene.cameras:
        if not camera.enabled or camera.night_range is None:
            continue
        if not (reach := reach_box(camera, limits.plane)).touches(area.box):
            continue
        distance = np.abs(points - camera.point)
        dark = ~lost & (distance > camera.night_range) & limits.allow(camera, points)
        if dark.any():
            by_day = View(camera, site.blockers(reach), limits.plane)
            lost[dark] = grades(by_day, quality, points[dark]) >= grade
    return lost


def shortfall_words(site: Site, graded: GradedArea) -> str:
    """The main causes of a shortfall, the commonest first, such as "too steep, unseen"."""
    causes = shortfall_causes(site, graded)
    by_distance = site.scene.settings.quality.by == "distance"
    graded_by_distance = by_distance and not (graded.grid.area.require or Require()).min_density
    return ", ".join(
        "too far away" if cause is Cause.FEW_PIXELS and graded_by_distance else cause.words
        for cause, count in causes.most_common(3)
        if count >= _MINOR_SHARE * causes.total()
    )
