"""Entrances, and the flows of people between them."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Self

from msgspec import Meta
from msgspec.structs import replace

from viewfield.model.errors import SceneError
from viewfield.model.scene.fields import (
    Id,
)
from viewfield.model.scene.kinds.base import Body, Link
from viewfield.model.scene.outlines import (
    Circle,
    Value,
)


class Flow(Value, frozen=True, kw_only=True):
    """People who walk to the entrance with the id `to`. `rate` is their mean number a second."""

    to: Id
    rate: Annotated[float, Meta(ge=0, le=1000)] = 0.1


class Entrance(Body, frozen=True, kw_only=True):
    """Where people come and go, at its `position`. Its outline is only its symbol."""

    kind = "entrance"
    plural = "entrances"
    is_symbol = True

    outline: Circle = Circle(0.25)
    flows: tuple[Flow, ...] = ()

    def check(self) -> None:
        if any(flow.to == self.id for flow in self.flows):
            raise SceneError(f'"{self.id}" is not the id of another entrance', key="flows")

    def links(self) -> Iterator[Link]:
        return (Link("flows", self.kind, flow.to) for flow in self.flows)

    def relinked(self, ids: Mapping[str, str | None]) -> Self:
        flows = (replace(flow, to=to) for flow in self.flows if (to := ids.get(flow.to, flow.to)))
        return replace(self, flows=tuple(flows))
