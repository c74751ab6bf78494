"""Areas of floor, and what is required of them."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Self

from msgspec import Meta
from msgspec.structs import replace

from viewfield.model.scene.fields import Amount, Degrees, HalfTurn, Height, Id, Share, Tilt
from viewfield.model.scene.kinds.base import Body, Link
from viewfield.model.scene.outlines import Circle, Length, Polygon, Rectangle, Value


class Require(Value, frozen=True, kw_only=True):
    """`share` of the blocks must be seen by `cameras` cameras, each at `level` or better.

    A camera counts at a block only if it looks within `max_down` of level, within `max_side` of
    `facing` (the way that people face, in the area's own frame), and gives `min_density` px/m.
    The heads of one device count as one camera.
    """

    level: str | None = None
    cameras: Annotated[int, Meta(ge=1, le=5000)] = 1
    share: Share = 1.0
    facing: Degrees | None = None
    max_side: HalfTurn = 180.0
    max_down: Tilt = 90.0
    min_density: Amount = 0.0


class Area(Body, frozen=True, kw_only=True):
    """Floor that should be seen, cut into blocks of about `block`.

    A `private` area must not be seen, except by the cameras in `masked`, which are to have a mask.
    Anyone who walks to a `guarded` area must be seen for at least that many metres of the way.
    """

    kind = "area"
    plural = "areas"

    outline: Polygon | Circle | Rectangle
    block: tuple[Length, Length] = (0.5, 0.5)
    require: Require | None = None
    view_height: Height | None = None
    private: bool = False
    masked: tuple[Id, ...] = ()
    guarded: Height | None = None

    @property
    def requirement(self) -> Require | None:
        """What the area is judged by. A private area always has a requirement."""
        return self.require or (Require() if self.private else None)

    @property
    def must_show(self) -> Require | None:
        """What cameras must see of it, which for a private area is nothing."""
        return None if self.private else self.require

    def is_masked_from(self, camera: str) -> bool:
        return self.private and camera in self.masked

    def links(self) -> Iterator[Link]:
        return (Link("masked", "camera", id_) for id_ in self.masked)

    def relinked(self, ids: Mapping[str, str | None]) -> Self:
        return replace(self, masked=tuple(new for id_ in self.masked if (new := ids.get(id_, id_))))
