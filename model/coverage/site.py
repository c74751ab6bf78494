"""A scene at one instant, indexed by place."""

from collections.abc import Sequence
from functools import cached_property
from itertools import chain

import numpy as np

from viewfield.model.geometry import Box, Floats
from viewfield.model.scene import Area, Camera, Obstacle, Opening, Scene, Target
from viewfield.model.scene.index import B, Index
from viewfield.model.scene.motion import scene_at
from viewfield.model.scene.structure import structure_of
from viewfield.model.sight.field import reach_box
from viewfield.model.sight.outline import box_between, seen_spans
from viewfield.model.sight.shadows import Blocker, Eye
from viewfield.model.sight.tolerances import ON_EDGE
from viewfield.model.sight.view import View, eye_of


class Site:
    """A scene frozen at `time`, with its bodies indexed by place.

    In `scene` every target stands still, and `routes` has the routes that they are on.
    `source` is the scene as it was given. `planes`
    holds every height at which something is judged. `obstacles` and `openings` are the objects as
    they were drawn; `structure` is what stands there, with the openings cut in and built.
    """

    def __init__(self, scene: Scene, previous: "Site | None" = None, time: float = 0) -> None:
        self.source, self.time = scene, time
        self.routes = {target.id: target.route for target in scene.targets if target.route}
        self.scene = scene = scene_at(scene, time)
        self.obstacles: Index[Obstacle] = Index(
            scene.obstacles, previous.obstacles if previous else None
        )
        self.openings: Index[Opening] = Index(
            scene.openings, previous.openings if previous else None
        )
        self.structure: Index[Obstacle] = self._structure(previous)
        self.targets: Index[Target] = Index(scene.targets, previous.targets if previous else None)
        self.areas: Index[Area] = Index(scene.areas, previous.areas if previous else None)
        bodies: tuple[Target | Area, ...] = (*scene.targets, *scene.areas)
        self.planes = frozenset([scene.settings.view_height, *map(scene.plane_of, bodies)])

    def _structure(self, previous: "Site | None") -> Index[Obstacle]:
        scene, before = self.scene, previous.scene if previous else None
        if not scene.openings:
            return self.obstacles
        if (
            previous
            and before
            and before.obstacles == scene.obstacles
            and before.openings == scene.openings
            and before.settings.doors_open == scene.settings.doors_open
        ):
            return previous.structure
        return Index(structure_of(scene), previous.structure if previous else None)

    @cached_property
    def _camera_boxes(self) -> Floats:
        places = chain.from_iterable([camera.position for camera in self.scene.cameras])
        return np.tile(np.fromiter(places, float).reshape(-1, 2).T, (2, 1))

    def cameras_in(self, box: Box) -> list[Camera]:
        return [self.scene.cameras[number] for number in box.touching(self._camera_boxes).tolist()]

    def blockers(self, box: Box) -> list[Blocker]:
        """The bodies that can hide something within a box."""
        opaque = [body for body in self.structure.near(box) if not body.see_through]
        return [*opaque, *self._occluding_targets(box)]

    def solids(self, box: Box) -> list[Blocker]:
        """The bodies that take floor out of the count within a box."""
        solid = [body for body in self.structure.near(box) if body.shape.solid and not body.base]
        return [*solid, *self._occluding_targets(box)]

    def view(self, camera: Camera, plane: float) -> View:
        """What a camera sees of the plane at a height."""
        blockers = self.blockers(reach_box(camera, plane))
        eye = eye_of(camera, self.blockers(Box.about(camera.point, ON_EDGE)))
        return View(camera, blockers, plane, eye, self.scene.settings.night)

    def view_of_box(self, camera: Camera, eye: Eye, plane: float, box: Box) -> View:
        """The same, but quicker, and true only within a box."""
        blockers = self.blockers(box_between(camera, box).overlap(reach_box(camera, plane)))
        return View(camera, blockers, plane, eye, self.scene.settings.night, box)

    def open_view(self, camera: Camera, plane: float, eye: Eye | None = None) -> View:
        """What a camera would see of the plane with nothing in the way, at this time of day."""
        return View(camera, [], plane, eye, self.scene.settings.night)

    def seen_spans(self, camera: Camera, target: Target) -> Floats:
        """The stretches of a target's outline that a camera sees, as N × 2 shares of it."""
        blockers = self.blockers(box_between(camera, target.shape.box))
        plane = self.scene.plane_of(target)
        return seen_spans(camera, target, blockers, plane, self.scene.settings.night)

    def _occluding_targets(self, box: Box) -> list[Target]:
        return self.targets.near(box) if self.scene.settings.targets_occlude else []


class _AcrossStoreys(Index[B]):
    def __init__(self, bodies: Sequence[B]) -> None:
        self.bodies = bodies

    def near(self, box: Box) -> list[B]:
        raise TypeError("a place belongs to one storey: take its site from Result.on(storey)")


class BuildingSite(Site):
    """All the storeys at one instant. It finds bodies by id, and refuses to find them by place."""

    def __init__(self, scene: Scene, time: float) -> None:
        self.source, self.time = scene, time
        self.routes = {target.id: target.route for target in scene.targets if target.route}
        self.scene = scene = scene_at(scene, time)
        self.obstacles = self.structure = _AcrossStoreys(scene.obstacles)
        self.openings = _AcrossStoreys(scene.openings)
        self.targets, self.areas = _AcrossStoreys(scene.targets), _AcrossStoreys(scene.areas)
