"""What every kind of object has in common, and what each may say for itself."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from typing import ClassVar, NamedTuple, Self

from msgspec import Struct
from msgspec.structs import replace

from viewfield.model.geometry import Box, Motion
from viewfield.model.scene.fields import (
    Degrees,
    Id,
)
from viewfield.model.scene.outlines import (
    Circle,
    Line,
    Point,
    Polygon,
    Rectangle,
)
from viewfield.model.scene.shape import Shape
from viewfield.model.scene.validity import check_outline


class Link(NamedTuple):
    """A reference, held in `key`, to the object of the kind `kind` that has the id `id`."""

    key: str
    kind: str
    id: str


class Item(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True, omit_defaults=True):
    """An object in a scene. `hidden` and `locked` matter to the editor and change no figure."""

    # The word for one such object, and the name of its list in a scene and in the file.
    kind: ClassVar[str]
    plural: ClassVar[str]
    # A symbol is picked before what lies under it, and has no handles to resize or turn it.
    is_symbol: ClassVar[bool] = False

    id: Id
    name: str = ""
    group: str = ""
    hidden: bool = False
    locked: bool = False
    # The id of the storey that it is on; the first, if empty.
    storey: str = ""

    @property
    def label(self) -> str:
        return self.name or self.id

    @property
    def box(self) -> Box:
        """The box round the object on the plan."""
        raise NotImplementedError

    def moved(self, motion: Motion) -> Self:
        """The object after a rigid motion, with everything that belongs to it."""
        raise NotImplementedError

    def check(self) -> None:
        """Raise SceneError if the object breaks a rule that its fields' types do not express."""

    def links(self) -> Iterator[Link]:
        """The other objects that this one refers to. They must be in its scene."""
        return iter(())

    def relinked(self, ids: Mapping[str, str | None]) -> Self:
        """The object with its links following `ids` from old to new. None drops a link."""
        return self


class Body(Item, frozen=True, kw_only=True, dict=True):
    """An outline drawn in its own frame, turned by `rotation`, then moved to `position`."""

    outline: Polygon | Circle | Rectangle | Line
    position: Point = (0.0, 0.0)
    rotation: Degrees = 0.0

    @property
    def point(self) -> complex:
        return complex(*self.position)

    @cached_property
    def shape(self) -> Shape:
        return Shape(self.outline, self.point, self.rotation)

    @property
    def box(self) -> Box:
        return self.shape.box

    def moved(self, motion: Motion) -> Self:
        return replace(
            self, position=motion.point(self.position), rotation=motion.angle(self.rotation)
        )

    def check(self) -> None:
        check_outline(self.outline)


def first_repeat(names: Iterable[str]) -> str | None:
    return next((name for name, count in Counter(names).items() if count > 1), None)
