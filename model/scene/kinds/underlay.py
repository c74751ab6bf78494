"""Pictures of plans, to draw on."""

from viewfield.model.errors import SceneError
from viewfield.model.scene.fields import Share
from viewfield.model.scene.kinds.base import Body
from viewfield.model.scene.outlines import Rectangle
from viewfield.model.scene.picture import picture_fault


class Underlay(Body, frozen=True, kw_only=True):
    """A PNG, JPEG or SVG picture stretched over a rectangle, to draw on. It changes no figure."""

    kind = "underlay"
    plural = "underlays"

    outline: Rectangle
    image: bytes
    opacity: Share = 0.7

    def check(self) -> None:
        if fault := picture_fault(self.image):
            raise SceneError(fault, key="image")
