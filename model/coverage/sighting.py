"""Everything that one camera sees of a site: the unit that the evaluator keeps or redoes."""

from typing import NamedTuple

import numpy as np

from viewfield.model.coverage.grid import Grid, Window
from viewfield.model.coverage.site import Site
from viewfield.model.geometry import Box, Floats
from viewfield.model.scene.values import Camera, Quality
from viewfield.model.sight.field import reach_box
from viewfield.model.sight.outline import seen_spans
from viewfield.model.sight.quality import Grades, grades
from viewfield.model.sight.view import View


class Patch(NamedTuple):
    """The grades that one camera gives the blocks of one area."""

    window: Window
    grades: Grades


def patch_of(view: View, grid: Grid, quality: Quality) -> Patch | None:
    window = grid.window(view.box)
    found = np.zeros(window.size, np.uint8)
    for part in window.strips():
        found[part.within(window)] = grades(view, quality, grid.centres(part))
    return Patch(window, found) if found.any() else None


def outline_spans(camera: Camera, site: Site, box: Box) -> dict[str, Floats]:
    """What the camera sees of each target that it sees at all. `box` holds its reach."""
    targets = site.targets.near(box)
    blockers = site.blockers(box) if targets else []
    found = ((t.id, seen_spans(camera, t, blockers, site.scene.plane_of(t))) for t in targets)
    return {id_: spans for id_, spans in found if len(spans)}


def reach_on(camera: Camera, site: Site) -> Box:
    return Box.union(reach_box(camera, plane) for plane in site.planes)


class Sighting:
    """No change outside `box` can alter it. `view` is of the scene's own plane."""

    def __init__(self, camera: Camera, site: Site, grids: dict[str, Grid]) -> None:
        scene = site.scene
        self.camera = camera
        self.box = reach_on(camera, site)
        self.view = site.view(camera, scene.settings.view_height)
        self.spans = outline_spans(camera, site, self.box)
        self.patches: dict[str, Patch] = {}
        views = {self.view.plane: self.view}
        for area in site.areas.near(self.box):
            plane = scene.plane_of(area)
            if plane not in views:
                views[plane] = site.view(camera, plane)
            if patch := patch_of(views[plane], grids[area.id], scene.settings.quality):
                self.patches[area.id] = patch
