"""Walls and solids."""

from functools import cached_property

from viewfield.model.errors import SceneError
from viewfield.model.geometry import Floats
from viewfield.model.scene.fields import Height
from viewfield.model.scene.kinds.base import Body


class Obstacle(Body, frozen=True, kw_only=True):
    """A line is a wall; any other outline is solid. It fills the heights from `base` to `height`.

    With no `height` it has no top. With a `base` above 0 it is raised, like a canopy or a beam, and
    the floor beneath it counts. An `unchecked` one was found in a picture, and nobody has confirmed it.
    """

    kind = "obstacle"
    plural = "obstacles"

    height: Height | None = None
    see_through: bool = False
    base: Height = 0.0
    unchecked: bool = False

    @cached_property
    def edge_table(self) -> Floats:
        """What casts its shadows, as `Shape.edge_table` gives it."""
        return self.shape.edge_table(self.base, self.height)

    def check(self) -> None:
        super().check()
        if self.height is not None and self.base > self.height:
            raise SceneError('it is above "height"', key="base")
