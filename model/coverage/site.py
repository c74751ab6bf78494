"""A scene at one instant, indexed by place."""

from functools import cached_property
from itertools import chain

import numpy as np

from viewfield.model.geometry import Box, Floats
from viewfield.model.scene import Area, Camera, Obstacle, Scene, Target
from viewfield.model.scene.index import Index
from viewfield.model.scene.motion import scene_at
from viewfield.model.sight.field import reach_box
from viewfield.model.sight.shadows import Blocker
from viewfield.model.sight.view import View


class Site:
    """A scene frozen at `time`, with its bodies indexed by place.

    In `scene` every target stands still, and `routes` has the routes that they are on. `planes`
    holds every height at which something is judged.
    """

    def __init__(self, scene: Scene, previous: "Site | None" = None, time: float = 0) -> None:
        self.routes = {target.id: target.route for target in scene.targets if target.route}
        self.scene = scene = scene_at(scene, time)
        self.obstacles: Index[Obstacle] = Index(
            scene.obstacles, previous.obstacles if previous else None
        )
        self.targets: Index[Target] = Index(scene.targets, previous.targets if previous else None)
        self.areas: Index[Area] = Index(scene.areas, previous.areas if previous else None)
        bodies: tuple[Target | Area, ...] = (*scene.targets, *scene.areas)
        self.planes = frozenset([scene.settings.view_height, *map(scene.plane_of, bodies)])

    @cached_property
    def _camera_boxes(self) -> Floats:
        places = chain.from_iterable([camera.position for camera in self.scene.cameras])
        return np.tile(np.fromiter(places, float).reshape(-1, 2).T, (2, 1))

    def cameras_in(self, box: Box) -> list[Camera]:
        return [self.scene.cameras[number] for number in box.touching(self._camera_boxes).tolist()]

    def blockers(self, box: Box) -> list[Blocker]:
        """The bodies that can hide something within a box."""
        opaque = [body for body in self.obstacles.near(box) if not body.see_through]
        return [*opaque, *self._occluding_targets(box)]

    def solids(self, box: Box) -> list[Blocker]:
        """The bodies that take floor out of the count within a box."""
        solid = [body for body in self.obstacles.near(box) if body.shape.solid]
        return [*solid, *self._occluding_targets(box)]

    def view(self, camera: Camera, plane: float) -> View:
        return View(camera, self.blockers(reach_box(camera, plane)), plane)

    def _occluding_targets(self, box: Box) -> list[Target]:
        return self.targets.near(box) if self.scene.settings.targets_occlude else []
