"""Walls and solids."""

from viewfield.model.scene.fields import Height
from viewfield.model.scene.kinds.base import Body


class Obstacle(Body, frozen=True, kw_only=True):
    """A line is a wall; any other outline is solid. With no `height` it blocks at any height."""

    kind = "obstacle"
    plural = "obstacles"

    height: Height | None = None
    see_through: bool = False
