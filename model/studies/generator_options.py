"""A generator with its options, as the editor offers it."""

import math
from typing import Literal

from viewfield.model.equipment.optics import new_camera
from viewfield.model.geometry import round_step
from viewfield.model.scene import Camera, Circle, Scene, Target
from viewfield.model.scene.outlines import Value
from viewfield.model.studies.generators import Count, Seed, find_area, lay_grid, lay_rows, scatter


class GeneratorOptions(Value, frozen=True, kw_only=True):
    """A generator and its options.

    `like` is the id of the object to copy, and `area` that of the area to fill. By default, a new
    object fills the largest area.
    """

    make: Literal["cameras", "targets", "rows", "grid"] = "cameras"
    like: str | None = None
    area: str | None = None
    count: Count = 10
    per_row: Count = 3
    grid: tuple[Count, Count] = (3, 3)
    seed: Seed = 0

    def templates(self, scene: Scene) -> tuple[Camera | Target, ...]:
        """The objects of the scene that could be copied."""
        return scene.targets if self.make == "targets" else scene.cameras

    def apply(self, scene: Scene) -> Scene:
        """The scene with the generated objects added."""
        like = self._template(scene)
        if isinstance(like, Camera) and self.make == "rows":
            return lay_rows(scene, like, self.per_row, area=self.area)
        if isinstance(like, Camera) and self.make == "grid":
            return lay_grid(scene, like, *self.grid, area=self.area)
        return scatter(scene, like, self.count, area=self.area, seed=self.seed)

    def _template(self, scene: Scene) -> Camera | Target:
        """The object to copy: the chosen one, or a new one in proportion to the area."""
        for template in self.templates(scene):
            if template.id == self.like:
                return template
        box = find_area(scene, self.area).shape.own_box
        size = math.sqrt(box.width * box.height)
        if self.make == "targets":
            return Target(id="target", outline=Circle(round_step(size / 60)))
        return new_camera(scene, "triangle", 3 * round_step(size / 11))
