"""Which aims from a mounting point would see a private area: a quick test that errs on its side."""

import math
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from viewfield.model.coverage.site import Site
from viewfield.model.geometry import Flags, Floats, Points
from viewfield.model.on_site.exposure import WorstView, fine_grid, worst_site
from viewfield.model.scene import Area, Camera, Require, Sector

# Of the heights that a private area is judged at, every so many is tried here.
_HEIGHT_STEP = 5
# At most so many points of an area are looked for, and about so many of those are kept.
_MOST_POINTS, _KEPT_POINTS = 15_000, 100
# In degrees: the sectors whose nearest and farthest points are kept too, and the room that is left.
_SECTOR, _SPARE = 1.0, 0.5


class PrivateSight(NamedTuple):
    """The `offsets` from a mounting point to what is in sight of an area at one height."""

    area: Area
    height: float
    offsets: Points


class Privacy:
    def __init__(self, site: Site) -> None:
        areas = (a for a in site.scene.private_areas if (a.require or Require()).share > 0)
        self._grids = list(map(fine_grid, areas))
        self._site = worst_site(site) if self._grids else site

    def in_sight(self, sharpest: Camera) -> list[PrivateSight]:
        """What a camera could see from where it is, whichever way it looked."""
        found = []
        for grid in self._grids:
            worst = WorstView(sharpest, grid.area, self._site)
            if not (worst.box and (window := grid.window(worst.box)).blocks):
                continue
            step = math.ceil(math.sqrt(window.blocks / _MOST_POINTS))
            points = grid.centres(window, step).ravel()
            points = points[grid.area.shape.contains(points)]
            eye = replace(sharpest, fov=Sector(360, worst.reach))
            for height in {worst.heights[0], *worst.heights[1::_HEIGHT_STEP], min(worst.heights)}:
                view = self._site.view_of_box(eye, worst.eye, height, grid.area.box)
                if len(offsets := points[view.sees(points)] - eye.point):
                    found.append(PrivateSight(grid.area, height, _outline_of(offsets)))
        return found

    def exposes(self, camera: Camera, headings: Floats, sights: list[PrivateSight]) -> Flags:
        """At which headings a camera would see some of that, unless it has a mask there."""
        seen, turns = np.zeros(len(headings), bool), np.exp(-1j * np.radians(headings))[:, None]
        for area, height, offsets in sights:
            if camera.id in area.masked:
                continue
            worst = WorstView(camera, area, self._site)
            offsets = offsets[worst.has_pixels(offsets + camera.point, height)]
            fov = replace(camera.fov, range=worst.reach)
            fov = fov.widened(self._site.scene.settings.aim_tolerance + _SPARE)
            in_picture = fov.takes_in(offsets * turns, camera.height - height) | camera.motorised
            seen |= in_picture.any(axis=1)
        return seen


def _outline_of(offsets: Points) -> Points:
    """A few of some points, among them the nearest and the farthest in each direction."""
    sectors = np.angle(offsets, deg=True) // _SECTOR
    order = np.lexsort((np.abs(offsets), sectors))
    firsts = np.flatnonzero(np.diff(sectors[order], prepend=np.inf))
    ends = order[np.concatenate([firsts, firsts - 1])]
    return np.append(offsets[ends], offsets[:: len(offsets) // _KEPT_POINTS + 1])
