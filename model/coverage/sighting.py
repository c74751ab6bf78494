"""Everything that one camera sees of a site: the unit that the evaluator keeps or redoes."""

from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

from viewfield.model.coverage.grid import BlockRange, Grid
from viewfield.model.coverage.patches import (
    NO_PATCH,
    Patch,
    differing_blocks,
    patch_of,
    updated_patch,
)
from viewfield.model.coverage.site import Site
from viewfield.model.geometry import Box, Floats, merge_boxes
from viewfield.model.scene import Camera
from viewfield.model.sight.field import reach_box
from viewfield.model.sight.outline import box_between, seen_spans
from viewfield.model.sight.shadows import shadow_box
from viewfield.model.sight.view import View


def reach_on(camera: Camera, site: Site) -> Box:
    return Box.union(reach_box(camera, plane) for plane in site.planes)


class Since(NamedTuple):
    """A camera's earlier sighting, the ids of bodies edited since, and the blockers' boxes."""

    earlier: "Sighting"
    edited: Collection[str]
    blockers: Floats

    def spares(self, box: Box) -> bool:
        return not len(box.touching(self.blockers))

    def shadows(self) -> list[Box]:
        """Boxes outside which the camera sees what it did."""
        near = self.blockers[:, self.earlier.box.touching(self.blockers)].T.tolist()
        return merge_boxes(shadow_box(self.earlier.camera, Box(*box)) for box in near)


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
            between, plane = box_between(self.camera, target), site.scene.plane_of(target)
            if since and target.id not in since.edited and since.spares(between):
                found = since.earlier.spans.get(target.id)
            elif plane == self.view.plane and not self.view.box.touches(target.shape.box):
                found = None
            else:
                found = seen_spans(self.camera, target, site.blockers(between), plane)
            if found is not None and len(found):
                self.spans[target.id] = found

    def _look_at_areas(self, site: Site, grids: dict[str, Grid], since: Since | None) -> None:
        for area in site.areas.near(self.box):
            view = self._view_of(site, site.scene.plane_of(area))
            grid, quality = grids[area.id], site.scene.settings.quality
            if not since or area.id in since.edited:
                patch = patch_of(view, grid, quality)
            elif view in since.earlier._views.values():
                patch = since.earlier.patches.get(area.id)
            else:
                old = since.earlier.patches.get(area.id, NO_PATCH)
                patch = updated_patch(old, since.shadows(), view, grid, quality)
            if patch:
                self.patches[area.id] = patch


Swap = tuple[Sighting | None, Sighting | None]


def swaps(before: Mapping[str, Sighting], after: Mapping[str, Sighting]) -> list[Swap]:
    """The old and the new sighting of each camera for which they are not the same one."""
    pairs: list[Swap] = [(old, after.get(id_)) for id_, old in before.items()]
    pairs += [(None, after[id_]) for id_ in after.keys() - before.keys()]
    return [(old, new) for old, new in pairs if old is not new]


def changed_windows(swapped: list[Swap], area: str) -> Iterator[BlockRange]:
    for swap in swapped:
        old, new = (s.patches.get(area, NO_PATCH) if s else NO_PATCH for s in swap)
        if old is not new:
            yield from differing_blocks(old, new)


def changed_targets(swapped: list[Swap]) -> Iterator[str]:
    for swap in swapped:
        old, new = (sighting.spans if sighting else {} for sighting in swap)
        yield from (id_ for id_ in old | new if old.get(id_) is not new.get(id_))
