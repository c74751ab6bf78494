"""Pictures of plans, to draw on."""

import math

from viewfield.model.errors import SceneError
from viewfield.model.geometry import Box
from viewfield.model.images.ink import Crop
from viewfield.model.images.picture import (
    picture_fault,
)
from viewfield.model.scene.fields import Share
from viewfield.model.scene.kinds.base import Body
from viewfield.model.scene.outlines import Rectangle, Value


class Label(Value, frozen=True):
    """Words on a picture. `at` is in shares of its width and height, from its top left."""

    text: str
    at: tuple[Share, Share]


class Underlay(Body, frozen=True, kw_only=True):
    """A PNG, JPEG or SVG picture stretched over a rectangle, to draw on. It changes no figure.

    The first of its `labels` that lies in a room names the area that is made of that room.
    """

    kind = "underlay"
    plural = "underlays"

    outline: Rectangle
    image: bytes
    opacity: Share = 0.7
    labels: tuple[Label, ...] = ()

    def place_of(self, label: Label) -> complex:
        (width, height), (across, down) = self.outline.size, label.at
        return self.shape.to_scene(complex((across - 0.5) * width, (0.5 - down) * height))

    def check(self) -> None:
        if fault := picture_fault(self.image):
            raise SceneError(fault, key="image")


def crop_of(
    underlay: Underlay, box: Box, across: float, down: float, margin: int = 2
) -> Crop | None:
    """What lies under a box of the scene, if the picture has so many pixels across and down."""
    width, height = underlay.outline.size
    own = Box.around([underlay.shape.to_own(corner) for corner in box.corners])
    crop = Crop(
        max(math.floor((0.5 + own.left / width) * across) - margin, 0),
        max(math.floor((0.5 - own.top / height) * down) - margin, 0),
        min(math.ceil((0.5 + own.right / width) * across) + margin, math.ceil(across)),
        min(math.ceil((0.5 - own.bottom / height) * down) + margin, math.ceil(down)),
    )
    return crop if crop.width > 0 and crop.height > 0 else None
