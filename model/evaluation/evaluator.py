"""From a scene to its result, redoing only what differs from an earlier result."""

from collections.abc import Sequence
from functools import partial

from msgspec.structs import replace

from viewfield.model.coverage.graded_area import GradedArea
from viewfield.model.coverage.grid import BlockRange, Grid
from viewfield.model.coverage.sighting import (
    Edits,
    Sighting,
    SightingChange,
    changed_blocks,
    changed_sightings,
    changed_targets,
)
from viewfield.model.coverage.site import BuildingSite, Site
from viewfield.model.coverage.targets import TargetResult, target_result
from viewfield.model.evaluation.result import Result
from viewfield.model.geometry import MAX_MERGED, Floats, merge_boxes, stack_boxes
from viewfield.model.progress import Progress, no_progress, part_of
from viewfield.model.scene import Area, Body, Camera, Quality, Require, Scene, SceneItem
from viewfield.model.scene.index import changed_versions, touched_boxes
from viewfield.model.scene.storeys import split_storeys
from viewfield.model.sight.quality import grade_of


def evaluate_unchecked(
    scene: Scene, previous: Result | None = None, time: float = 0, progress: Progress = no_progress
) -> Result:
    """Evaluate a scene that is known to be valid. `previous` saves work and changes nothing."""
    if scene.has_storeys:
        return _of_building(scene, previous, time, progress)
    return _of_storey(scene, previous, time, progress, on_ground=True)


def with_walks_found(result: Result, progress: Progress) -> Result:
    """The same result, once the slow part of its verdict is known."""
    areas = result.scene.guarded_areas
    for number, area in enumerate(areas):
        result.walk_to(area, part_of(progress, number, len(areas)))
    return result


def _of_storey(
    scene: Scene, previous: Result | None, time: float, progress: Progress, on_ground: bool
) -> Result:
    previous = previous and previous.on(scene.first_storey)
    site = Site(scene, previous.site if previous else None, time)
    if not previous or _shared_by_all_cameras(previous.site) != _shared_by_all_cameras(site):
        previous = Result(Site(Scene(settings=scene.settings)), {}, {}, {})
    return _Update(previous, site, progress).result(on_ground)


def _shared_by_all_cameras(site: Site) -> object:
    """The settings that every camera's sighting depends on. `_Update` follows the others.

    A level's name and weight change no block's grade.
    """
    settings = site.scene.settings
    levels = [(level.reach, level.min) for level in settings.quality.levels]
    return site.planes, settings.view_height, settings.targets_occlude, settings.quality.by, levels


def _of_building(scene: Scene, previous: Result | None, time: float, progress: Progress) -> Result:
    """Evaluate each storey as a scene of its own, and gather the parts in the building's order."""
    earlier, storeys = previous.storeys if previous else {}, {}
    for number, (id_, part) in enumerate(split_storeys(scene).items()):
        before, on_ground = earlier.get(id_), id_ == scene.ground_storey
        same_ground = previous and previous.scene.ground_storey == scene.ground_storey
        is_current = before and before.walks_are_current and same_ground
        # The result of a storey where something moves is of another instant.
        if before and is_current and not before.site.routes and before.scene == part:
            storeys[id_] = before
        else:
            share = part_of(progress, number, len(scene.storeys))
            storeys[id_] = _of_storey(part, before, time, share, on_ground)

    def own(item: SceneItem) -> Result:
        return storeys[scene.storey_of(item)]

    return Result(
        BuildingSite(scene, time),
        {c.id: own(c).sightings[c.id] for c in scene.cameras if c.enabled},
        {area.id: own(area).graded_areas[area.id] for area in scene.areas},
        {target.id: own(target).targets[target.id] for target in scene.targets},
        storeys,
    )


def _required_grade(area: Area, quality: Quality) -> int:
    return grade_of((area.requirement or Require()).level, quality)


def _without_labels(body: Body) -> Body:
    return replace(body, name="", group="", hidden=False, locked=False)


def _changed(before: Sequence[Body], after: Sequence[Body]) -> list[Body]:
    """Both versions of each body that differs in more than its labels."""
    versions: dict[str, list[Body]] = {}
    for body in changed_versions(before, after):
        versions.setdefault(body.id, []).append(body)
    return [
        body
        for pair in versions.values()
        if len(pair) == 1 or _without_labels(pair[0]) != _without_labels(pair[1])
        for body in pair
    ]


def _changed_ranges(
    moved: list[BlockRange], changes: list[SightingChange], area: str
) -> list[BlockRange]:
    return [*moved, *changed_blocks(changes, area)]


class _Update:
    """One step from a previous result to the result of `site`."""

    def __init__(self, previous: Result, site: Site, progress: Progress) -> None:
        self.previous, self.site, self.progress = previous, site, progress
        before, self.scene = previous.scene, site.scene
        rebuilt = _changed(previous.site.structure.bodies, site.structure.bodies)
        walls = touched_boxes(rebuilt)
        # A wall that moves with its doors is dozens of parts in one place.
        self.walls = merge_boxes(walls) if len(walls) <= MAX_MERGED else walls
        self.targets = _changed(before.targets, self.scene.targets)
        self.areas = _changed(before.areas, self.scene.areas)
        # Only a solid takes blocks out of the count.
        solids = [body for body in (*rebuilt, *self.targets) if body.shape.solid]
        self.moved = merge_boxes(touched_boxes(solids))
        self.grids = {area.id: self._grid(area) for area in self.scene.areas}
        self.sightings = self._sightings()
        self.changes = changed_sightings(previous.sightings, self.sightings)

    def result(self, on_ground: bool) -> Result:
        floors = {area.id: self._floor(area, n) for n, area in enumerate(self.scene.areas)}
        return Result(self.site, self.sightings, floors, self._target_results(), None, on_ground)

    def _grid(self, area: Area) -> Grid:
        graded = self.previous.graded_areas.get(area.id)
        return graded.grid if graded and graded.grid.area is area else Grid(area)

    def _sightings(self) -> dict[str, Sighting]:
        """Keep each camera's sighting, unless the camera changed or an edit lies in its reach."""
        earlier, bodies = self.previous.sightings, (*self.targets, *self.areas)
        reached = set[str]()
        for box in (*self.walls, *(body.shape.box for body in bodies)) if earlier else ():
            reached.update(s.camera.id for s in self.previous.sightings_near(box))
        blocking = self.targets if self.scene.settings.targets_occlude else []
        edited, boxes = {b.id for b in bodies}, stack_boxes(self.walls + touched_boxes(blocking))
        light_changed = self.previous.scene.settings.night != self.scene.settings.night
        sightings = {}
        for number, camera in enumerate(self.scene.cameras):
            if not camera.enabled:
                continue
            sighting = earlier.get(camera.id)
            same = sighting and (sighting.camera is camera or sighting.camera == camera)
            if light_changed and camera.night_range is not None:
                same = False
            if not sighting or not same or camera.id in reached:
                self.progress(number / len(self.scene.cameras))
                edits = Edits(sighting, edited, boxes) if sighting and same else None
                sighting = Sighting(camera, self.site, self.grids, edits)
            sightings[camera.id] = sighting
        return sightings

    def _target_results(self) -> dict[str, TargetResult]:
        stale = {*(body.id for body in self.targets), *changed_targets(self.changes)}
        # Fragments list their cameras in scene order.
        if list(self.sightings) != list(self.previous.sightings):
            stale.update(target.id for target in self.scene.targets)
        seen: dict[str, list[tuple[Camera, Floats]]] = {id_: [] for id_ in stale}
        for sighting in self.sightings.values() if stale else ():
            for id_ in sighting.spans:
                if id_ in stale:
                    seen[id_].append((sighting.camera, sighting.spans[id_]))
        return {
            t.id: target_result(t, self.scene.plane_of(t), seen[t.id])
            if t.id in stale
            else self.previous.targets[t.id]
            for t in self.scene.targets
        }

    def _floor(self, area: Area, number: int) -> GradedArea:
        self.progress(1)
        grid, earlier = self.grids[area.id], self.scene.areas[:number]
        quality = self.scene.settings.quality
        patches = {
            id_: sighting.patches[area.id]
            for id_, sighting in self.sightings.items()
            if area.id in sighting.patches
        }
        previous = self.previous.graded_areas.get(area.id)
        shapes = [other.shape for other in earlier if not other.private]
        if (
            previous is None
            or not self._same_blocks(area, number)
            or _required_grade(previous.grid.area, previous.quality)
            != _required_grade(area, quality)
        ):
            solids = [body.shape for body in self.site.solids(grid.extent)]
            roles = grid.roles(grid.whole, shapes, solids, lambda: self.progress(1))
            return GradedArea(grid, roles, patches, quality)
        moved = [window for window in map(grid.window, self.moved) if window.blocks]
        roles = previous.roles.copy() if moved else previous.roles
        for window in moved:
            solids = [body.shape for body in self.site.solids(grid.box(window))]
            roles[window.slices] = grid.roles(window, shapes, solids)
        changed = partial(_changed_ranges, moved, self.changes, area.id)
        return GradedArea(grid, roles, patches, quality, previous, changed)

    def _same_blocks(self, area: Area, number: int) -> bool:
        """Whether the area, and the earlier ones that take blocks from its total, are unchanged."""
        if self.previous.scene.areas is self.scene.areas:
            return True
        before, now = self.previous.scene.areas[: number + 1], self.scene.areas[: number + 1]
        if [other.id for other in before] != [other.id for other in now]:
            return False
        return not any(other.shape.box.touches(area.shape.box) for other in self.areas)
