"""Targets, with the fragments of their outlines and the routes that they follow."""

from functools import cached_property
from typing import Annotated, Self

from msgspec import Meta
from msgspec.structs import replace

from viewfield.model.errors import SceneError
from viewfield.model.geometry import Floats, Motion
from viewfield.model.scene.fields import Amount, HalfTurn, Height, Id, Share, Tilt
from viewfield.model.scene.kinds.base import Body, first_repeat
from viewfield.model.scene.outlines import (
    Circle,
    Coordinate,
    Length,
    Point,
    Polygon,
    Rectangle,
    Value,
)

MAX_SEGMENTS = 100_000


class Fragment(Value, frozen=True, kw_only=True):
    """The stretch of a target's outline from `start` to `end`, as shares of its perimeter.

    A camera is listed for it only if, at its middle, it looks within `max_down` of level and within
    `max_side` of square on, and gives at least `min_density` pixels per metre.
    """

    id: Id
    start: Share
    end: Share
    name: str = ""
    group: str = ""
    share: Share = 1.0
    priority: Amount = 1.0
    max_side: HalfTurn = 180.0
    max_down: Tilt = 90.0
    min_density: Amount = 0.0

    @property
    def label(self) -> str:
        return self.name or self.id

    def contains(self, share: float) -> bool:
        """Whether a place on the outline lies within the fragment, which may wrap past 1."""
        return (share - self.start) % 1 <= self.end - self.start + (self.end < self.start)


class Route(Value, frozen=True, kw_only=True):
    """A path in scene coordinates. With `turn`, each leg's direction adds to the rotation."""

    points: Annotated[tuple[Point, ...], Meta(min_length=2)]
    speed: Length
    start: Coordinate = 0.0
    turn: bool = True


class Target(Body, frozen=True, kw_only=True):
    """Something whose outline should be seen."""

    kind = "target"
    plural = "targets"

    outline: Polygon | Circle | Rectangle
    segments: Annotated[int, Meta(ge=1)] = 200
    fragments: tuple[Fragment, ...] = ()
    height: Height | None = None
    view_height: Height | None = None
    route: Route | None = None

    @cached_property
    def edge_table(self) -> Floats:
        """What casts its shadows, as `Shape.edge_table` gives it."""
        return self.shape.edge_table(0, self.height)

    def moved(self, motion: Motion) -> Self:
        if self.route is None:
            return super().moved(motion)
        route = replace(self.route, points=tuple(map(motion.point, self.route.points)))
        rotation = self.rotation if route.turn else motion.angle(self.rotation)
        return replace(self, route=route, rotation=rotation)

    def check(self) -> None:
        super().check()
        if isinstance(self.outline, Polygon) and self.outline.holes:
            raise SceneError("a target cannot have holes", key="outline.holes")
        if self.segments > MAX_SEGMENTS:
            cause = f"{self.segments:,}, but the limit is {MAX_SEGMENTS:,}"
            raise SceneError(cause, key="segments")
        if twice := first_repeat(fragment.id for fragment in self.fragments):
            raise SceneError(f'the id "{twice}" is used more than once', key="fragments")
        if self.route and len(set(self.route.points)) < 2:
            raise SceneError("the route has no length", key="route.points")
