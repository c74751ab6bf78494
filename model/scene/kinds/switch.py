"""Network switches, which power the cameras that are cabled to them."""

from typing import Annotated

from msgspec import Meta

from viewfield.model.scene.fields import Amount, Height, Share
from viewfield.model.scene.kinds.base import Body
from viewfield.model.scene.outlines import Circle, Point


class Switch(Body, frozen=True, kw_only=True):
    """A switch at its `position`, with `poe_watts` to share out. Its outline is only its symbol.

    The `recorder` stands beside it, or else it is linked to the nearest switch that has one.
    `uplink` is that link's route with both ends, and is ignored once either has moved.
    """

    kind = "switch"
    plural = "switches"
    is_symbol = True

    outline: Circle = Circle(0.25)
    height: Height = 2.0
    ports: Annotated[int, Meta(ge=1, le=5000)] = 8
    poe_watts: Amount = 120.0
    failure_probability: Share = 0.0
    model: str = ""
    price: Amount | None = None
    recorder: bool = False
    uplink: Annotated[tuple[Point, ...], Meta(max_length=1000)] = ()
