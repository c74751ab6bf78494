"""Everything that one camera sees of a site: the unit that the evaluator keeps or redoes."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

import numpy as np

from viewfield.model.coverage.grid import Grid, Window
from viewfield.model.coverage.site import Site
from viewfield.model.geometry import Box, Floats
from viewfield.model.scene.values import Camera, Quality
from viewfield.model.sight.field import reach_box
from viewfield.model.sight.outline import box_between, seen_spans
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


def reach_on(camera: Camera, site: Site) -> Box:
    return Box.union(reach_box(camera, plane) for plane in site.planes)


class Since(NamedTuple):
    """A camera's earlier sighting, the ids of bodies edited since, and the blockers' boxes."""

    earlier: "Sighting"
    edited: Collection[str]
    blockers: Floats

    def spares(self, box: Box) -> bool:
        return not len(box.touching(self.blockers))


class Sighting:
    """No change outside `box` can alter it. `view` is of the scene's own plane.

    Given the same camera's sighting before some edits, it shares every part that they missed.
    """

    def __init__(
        self, camera: Camera, site: Site, grids: dict[str, Grid], since: Since | None = None
    ) -> None:
        self.camera = camera
        self.box = reach_on(camera, site)
        self._views: dict[float, View] = {}
        self.spans: dict[str, Floats] = {}
        self.patches: dict[str, Patch] = {}
        if since:
            kept = (v for v in since.earlier._views.values() if since.spares(v.sensitive_box))
            self._views = {view.plane: view for view in kept}
        self.view = self._view_of(site, site.scene.settings.view_height)
        self._look_at_targets(site, since)
        self._look_at_areas(site, grids, since)

    def _view_of(self, site: Site, plane: float) -> View:
        if plane not in self._views:
            self._views[plane] = site.view(self.camera, plane)
        return self._views[plane]

    def _look_at_targets(self, site: Site, since: Since | None) -> None:
        for target in site.targets.near(self.box):
            between = box_between(self.camera, target)
            if since and target.id not in since.edited and since.spares(between):
                found = since.earlier.spans.get(target.id)
            else:
                plane = site.scene.plane_of(target)
                found = seen_spans(self.camera, target, site.blockers(between), plane)
            if found is not None and len(found):
                self.spans[target.id] = found

    def _look_at_areas(self, site: Site, grids: dict[str, Grid], since: Since | None) -> None:
        for area in site.areas.near(self.box):
            view = self._view_of(site, site.scene.plane_of(area))
            if since and area.id not in since.edited and view in since.earlier._views.values():
                patch = since.earlier.patches.get(area.id)
            else:
                patch = patch_of(view, grids[area.id], site.scene.settings.quality)
            if patch:
                self.patches[area.id] = patch


class Difference(NamedTuple):
    """The views, the patches (with their area's id) and the targets in which two results differ."""

    views: list[View]
    patches: list[tuple[str, Patch]]
    targets: set[str]


def only_in(sightings: Mapping[str, Sighting], others: Mapping[str, Sighting]) -> Difference:
    """The parts of some sightings that the others do not share."""
    found = Difference([], [], set())
    for id_, sighting in sightings.items():
        other = others.get(id_)
        if other is sighting:
            continue
        patches, spans = (other.patches, other.spans) if other else ({}, {})
        if not other or other.view is not sighting.view:
            found.views.append(sighting.view)
        found.patches.extend((a, p) for a, p in sighting.patches.items() if patches.get(a) is not p)
        found.targets.update(t for t, own in sighting.spans.items() if spans.get(t) is not own)
    return found
