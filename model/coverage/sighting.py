"""Everything that one camera sees of a site: the unit that the evaluator keeps or redoes."""

from collections.abc import Collection, Iterator, Mapping
from functools import cached_property
from itertools import compress
from operator import is_not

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
from viewfield.model.scene import Area, Camera
from viewfield.model.sight.field import reach_box
from viewfield.model.sight.outline import box_between
from viewfield.model.sight.shadows import is_out_of_sight, shadow_box
from viewfield.model.sight.view import View


def reach_on_all_planes(camera: Camera, site: Site) -> Box:
    return Box.union(reach_box(camera, plane) for plane in site.planes)


class Edits:
    """What has changed since a camera's `earlier` sighting.

    `edited` holds the ids of the targets and areas that differ. `blockers` holds the boxes, as a
    4 × N array, within which something that blocks sight has changed.
    """

    def __init__(self, earlier: "Sighting", edited: Collection[str], blockers: Floats) -> None:
        self.earlier, self.edited = earlier, edited
        self._blockers = blockers.take(earlier.box.touching(blockers), 1)

    def miss(self, box: Box) -> bool:
        """Whether every changed blocker in the camera's reach lies outside a box."""
        return not len(box.touching(self._blockers))

    def spare(self, view: View) -> bool:
        """Whether no changed blocker can alter one of the earlier views."""
        near = filter(view.sensitive_box.touches, self._boxes)
        return all(is_out_of_sight(view.camera, view.plane, box) for box in near)

    @cached_property
    def shadows(self) -> list[Box]:
        """Boxes outside which the camera sees what it did."""
        return merge_boxes(shadow_box(self.earlier.camera, box) for box in self._boxes)

    @cached_property
    def _boxes(self) -> list[Box]:
        return list(map(Box._make, self._blockers.T.tolist()))


class Sighting:
    """What one camera sees of the targets and areas. No change outside `box` can alter it.

    `view` is of the scene's own plane, and `views` has that and the areas' planes by their heights.
    The view of any other plane is true only within the areas that are judged on it.
    `spans` has the seen stretches of each target's outline, and
    `patches` the grades of each area's blocks; both leave out what is wholly unseen. Given `edits`,
    it shares every part of the earlier sighting that they missed.
    """

    def __init__(
        self, camera: Camera, site: Site, grids: dict[str, Grid], edits: Edits | None = None
    ) -> None:
        self.camera = camera
        self.box: Box = edits.earlier.box if edits else reach_on_all_planes(camera, site)
        self.views: dict[float, View] = {}
        self.spans: dict[str, Floats] = {}
        self.patches: dict[str, Patch] = {}
        if edits:
            areas_differ = any(id_ in grids for id_ in edits.edited)
            earlier = [edits.earlier.view] if areas_differ else edits.earlier.views.values()
            self.views = {view.plane: view for view in earlier if edits.spare(view)}
        plane = site.scene.settings.view_height
        self.view: View = self.views.get(plane) or _kept(site.view(camera, plane), edits)
        self.views[plane] = self.view
        self._find_spans(site, edits)
        self._find_patches(site, grids, edits)

    def view_on(self, site: Site, plane: float) -> View:
        """A view of any plane that is true within its areas, in the site that this sighting is of."""
        return self.views.get(plane) or site.view(self.camera, plane)

    def _find_spans(self, site: Site, edits: Edits | None) -> None:
        for target in site.targets.near(self.box):
            plane = site.scene.plane_of(target)
            if is_out_of_sight(self.camera, plane, target.shape.box):
                continue
            between = box_between(self.camera, target.shape.box)
            if edits and target.id not in edits.edited and edits.miss(between):
                found = edits.earlier.spans.get(target.id)
            elif plane == self.view.plane and not self.view.box.touches(target.shape.box):
                found = None
            else:
                found = site.seen_spans(self.camera, target)
            if found is not None and len(found):
                self.spans[target.id] = found

    def _find_patches(self, site: Site, grids: dict[str, Grid], edits: Edits | None) -> None:
        on_planes: dict[float, list[Area]] = {}
        for area in site.areas.near(self.box):
            plane = site.scene.plane_of(area)
            if plane == self.view.plane or not is_out_of_sight(self.camera, plane, area.box):
                on_planes.setdefault(plane, []).append(area)
        for plane, areas in on_planes.items():
            if plane not in self.views:
                box = Box.union(grids[area.id].extent for area in areas)
                view = site.view_of_box(self.camera, self.view.eye, plane, box)
                self.views[plane] = _kept(view, edits)
            for area in areas:
                if patch := self._patch(self.views[plane], grids[area.id], site, edits):
                    self.patches[area.id] = patch

    def _patch(self, view: View, grid: Grid, site: Site, edits: Edits | None) -> Patch | None:
        id_, quality = grid.area.id, site.scene.settings.quality
        if not edits or id_ in edits.edited:
            return patch_of(view, grid, quality)
        if view in edits.earlier.views.values():
            return edits.earlier.patches.get(id_)
        old = edits.earlier.patches.get(id_, NO_PATCH)
        return updated_patch(old, edits.shadows, view, grid, quality)


def _kept(view: View, edits: Edits | None) -> View:
    """The earlier view if an edit made no difference to it, so that nothing made from it is redone."""
    earlier = edits.earlier.views.get(view.plane) if edits else None
    return earlier if earlier and earlier.can_stand_for(view) else view


SightingChange = tuple[Sighting | None, Sighting | None]


def changed_sightings(
    before: Mapping[str, Sighting], after: Mapping[str, Sighting]
) -> list[SightingChange]:
    """The old and the new sighting of each camera for which they are not the same one."""
    if list(before) == list(after):
        # The usual case, which each frame asks for several times, needs no loop in Python.
        was, now = before.values(), after.values()
        return list(compress(zip(was, now, strict=True), map(is_not, was, now)))
    pairs: list[SightingChange] = [(old, after.get(id_)) for id_, old in before.items()]
    pairs += [(None, after[id_]) for id_ in after.keys() - before.keys()]
    return [(old, new) for old, new in pairs if old is not new]


def changed_blocks(changes: list[SightingChange], area: str) -> Iterator[BlockRange]:
    for change in changes:
        old, new = (s.patches.get(area, NO_PATCH) if s else NO_PATCH for s in change)
        if old is not new:
            yield from differing_blocks(old, new)


def changed_targets(changes: list[SightingChange]) -> Iterator[str]:
    for change in changes:
        old, new = (sighting.spans if sighting else {} for sighting in change)
        yield from (id_ for id_ in old | new if old.get(id_) is not new.get(id_))
