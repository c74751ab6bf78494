"""Samples of what a real site asks: whole subjects, watched walks, and privacy at its worst."""

import math
from collections.abc import Callable, Iterator

import numpy as np
from msgspec.structs import replace

from viewfield.model.coverage.grid import UNCOUNTED, Grid
from viewfield.model.coverage.site import Site
from viewfield.model.editing.cameras.aim import moved_off_wall
from viewfield.model.evaluation.result import Result
from viewfield.model.geometry import Flags, Floats, Indices, Points
from viewfield.model.on_site.conditions import Conditions, seen_in_all, views_under
from viewfield.model.on_site.exposure import WorstView, fine_grid
from viewfield.model.planning.aim.objective import SampledObjective, VisiblePoints, all_round
from viewfield.model.planning.aim.poses import zoomed
from viewfield.model.scene import Area, Camera, Sector
from viewfield.model.sight.outline import box_between
from viewfield.model.sight.tolerances import ON_EDGE
from viewfield.model.sight.view import View

# A private area is tried at no more points than this.
_MAX_PRIVATE_POINTS = 200_000
# Degrees: the cells of bearing and of dip in which only the highest and lowest sight line is kept.
_BEARING_CELL, _DIP_CELL = 0.5, 10.0


class Spots(SampledObjective):
    """Some points on a plane, which weigh 1 together. `usable` says at which a camera may count."""

    def __init__(
        self,
        start: Result,
        points: Points,
        plane: float,
        usable: Callable[[Camera, Points], Flags],
        grade: int = 0,
    ) -> None:
        super().__init__(start)
        self.points, self.plane, self.usable, self.grade = points, plane, usable, grade
        self.weights = np.full(len(points), 1 / len(points))

    def visible_points(self, camera: Camera) -> Iterator[VisiblePoints]:
        near = np.abs(self.points - camera.point) <= camera.fov.range
        if (seen := near & self.usable(camera, self.points)).any():
            seen &= self.site.view(all_round(camera), self.plane).sees(self.points)
            offsets = self.points[seen] - camera.point
            yield VisiblePoints(self.plane, offsets, seen.nonzero()[0], self.grade)


class UnderConditions(SampledObjective):
    """Another sample, at which a camera counts only under some conditions."""

    def __init__(self, plain: SampledObjective, conditions: Conditions) -> None:
        self.site, self.weights = plain.site, plain.weights
        self.plain, self.conditions = plain, conditions

    def visible_points(self, camera: Camera) -> Iterator[VisiblePoints]:
        asked = self.conditions
        for visible in self.plain.visible_points(camera):
            views = views_under(asked._replace(margin=0), all_round(camera), self.site)
            clear = visible.only(seen_in_all(views, visible.offsets + camera.point))
            yield clear._replace(heights=asked.heights, margin=asked.margin)


class PrivateLines(SampledObjective):
    """The sight lines from one camera into a private area of a `worst_site`. They weigh −1."""

    def __init__(self, worst: Site, area: Area, camera: Camera, points: Points) -> None:
        self.site, self.area, self.camera = worst, area, camera
        longest = zoomed(camera, min(camera.fov.angle, *camera.zoom_limits or [360]))
        worst_view = WorstView(moved_off_wall(longest, worst), area, worst)
        lines = [(np.zeros(0, complex), np.zeros(0))]
        if worst_view.box:
            eye = replace(worst_view.camera, fov=Sector(360, worst_view.reach))
            blockers = worst.blockers(box_between(eye, area.box).grown(ON_EDGE))
            for height in worst_view.heights:
                seen = points[View(eye, blockers, height, towards=area.box).sees(points)]
                seen = seen[_outermost(seen - camera.point, camera.height - height)]
                lines.append((seen, np.full(len(seen), height)))
        points, heights = map(np.concatenate, zip(*lines, strict=True))
        kept = _outermost(points - camera.point, camera.height - heights)
        self.points, self.heights = points[kept], heights[kept]
        self.weights = np.full(len(kept), -1 / max(len(kept), 1))

    def visible_points(self, camera: Camera) -> Iterator[VisiblePoints]:
        if camera.id != self.camera.id:
            return
        offsets, reach = self.points - camera.point, WorstView(camera, self.area, self.site).reach
        # A turned camera keeps clear of the lines that were left out, too.
        slack = 0 if camera is self.camera else _BEARING_CELL
        margin = -self.site.scene.settings.aim_tolerance - slack
        for height in np.unique(self.heights).tolist():
            own = (self.heights == height).nonzero()[0]
            yield VisiblePoints(height, offsets[own], own, margin=margin, reach=reach)


def private_points(area: Area, worst: Site) -> Points:
    """The points at which a private area is judged, or fewer if it is vast."""
    box = area.shape.own_box
    grid, side = fine_grid(area), math.sqrt(box.width * box.height / _MAX_PRIVATE_POINTS)
    if grid.whole.blocks > _MAX_PRIVATE_POINTS:
        grid = Grid(replace(area, block=(side, side)))
    solids = [body.shape for body in worst.solids(grid.extent)]
    return grid.centres_at(*(grid.roles(grid.whole, [], solids) != UNCOUNTED).nonzero())


def _outermost(offsets: Points, drops: Floats | float) -> Indices:
    dips = np.degrees(np.arctan2(drops, np.abs(offsets)))
    cells = np.angle(offsets, deg=True) // _BEARING_CELL * 360 + dips // _DIP_CELL
    order = np.lexsort((dips, cells))
    changes = np.diff(cells[order], prepend=np.nan, append=np.nan) != 0
    return order[changes[:-1] | changes[1:]]
