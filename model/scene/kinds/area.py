"""Areas of floor, and what is required of them."""

from typing import Annotated

from msgspec import Meta

from viewfield.model.scene.fields import Height, Share
from viewfield.model.scene.kinds.base import Body
from viewfield.model.scene.outlines import Circle, Length, Polygon, Rectangle, Value


class Require(Value, frozen=True, kw_only=True):
    """`share` of the blocks must be seen by `cameras` cameras, each at `level` or better."""

    level: str | None = None
    cameras: Annotated[int, Meta(ge=1, le=5000)] = 1
    share: Share = 1.0


class Area(Body, frozen=True, kw_only=True):
    """Floor that should be seen, cut into blocks of about `block`."""

    kind = "area"
    plural = "areas"

    outline: Polygon | Circle | Rectangle
    block: tuple[Length, Length] = (0.5, 0.5)
    require: Require | None = None
    view_height: Height | None = None
