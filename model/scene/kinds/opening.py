"""Doors, gates and windows."""

from typing import Literal

from viewfield.model.errors import SceneError
from viewfield.model.scene.fields import Height
from viewfield.model.scene.kinds.base import Body
from viewfield.model.scene.outlines import Rectangle

Swing = Literal["left", "right", "double", "none"]


class Opening(Body, frozen=True, kw_only=True):
    """A door, gate or window. Its outline is its width along its own x, then its depth.

    It clears its rectangle of walls, and stands there up to `height` (None: endlessly tall). With
    `see_through`, which is an open door or glass, sight passes between `sill` and `top`.

    `swing` only shapes a door's symbol: its hinge is at its own −x ("left"), +x ("right") or both,
    and it opens towards its own +y. "none" is a sliding or overhead door. None chooses by the width.
    """

    kind = "opening"
    plural = "openings"

    outline: Rectangle
    sill: Height = 0.0
    top: Height = 2.1
    height: Height | None = None
    see_through: bool = False
    swing: Swing | None = None

    @property
    def is_door(self) -> bool:
        """Whether people walk through it, open or shut."""
        return self.sill == 0

    def is_open(self, doors_open: bool) -> bool:
        """Whether sight passes through it, given the scene's `doors_open` setting."""
        return self.see_through or (self.is_door and doors_open)

    def check(self) -> None:
        if self.sill > self.top:
            raise SceneError('it is above "top"', key="sill")
