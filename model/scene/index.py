"""Finding bodies by place, and finding what an edit changed."""

from collections.abc import Sequence
from functools import cached_property
from itertools import compress, count
from operator import is_not
from typing import Generic, TypeVar

from msgspec.structs import replace

from viewfield.model.geometry import Box, Floats, stack_boxes
from viewfield.model.scene.kinds import LISTS, SceneItem
from viewfield.model.scene.kinds.base import Body, Item
from viewfield.model.scene.kinds.obstacle import Obstacle
from viewfield.model.scene.outlines import Line, Polygon
from viewfield.model.scene.values import Scene

B = TypeVar("B", bound=Body, covariant=True)
T = TypeVar("T", bound=Item)
# Up to this many boxes, a plain loop beats the fixed cost of NumPy's calls.
_FEW = 16


def changed_versions(before: Sequence[T], after: Sequence[T]) -> list[T]:
    """The old and the new version of every object that is not the same in both."""
    if before is after:
        return []
    if len(before) == len(after):
        moved = list(compress(zip(before, after, strict=True), map(is_not, before, after)))
        before, after = [old for old, _ in moved], [new for _, new in moved]
    was, now = {item.id: item for item in before}, {item.id: item for item in after}
    return [item for item in before if now.get(item.id) != item] + [
        item for item in after if was.get(item.id) != item
    ]


def touched_boxes(versions: Sequence[Body]) -> list[Box]:
    """Where the old and the new versions of some bodies differ."""
    by_id: dict[str, list[Body]] = {}
    for body in versions:
        by_id.setdefault(body.id, []).append(body)
    return [box for pair in by_id.values() for box in _touched(pair)]


def _touched(versions: list[Body]) -> list[Box]:
    """A reshaped building differs only round the edges that moved, however large it is."""
    old, new = versions[0], versions[-1]
    if (
        isinstance(old, Obstacle)
        and isinstance(old.outline, Polygon | Line)
        and type(old.outline) is type(new.outline)
        and replace(old, outline=new.outline) == new
    ):
        was, now = (set(map(tuple, body.shape.edges.tolist())) for body in (old, new))
        if was != now:
            return [Box.around([end for edge in was ^ now for end in edge])]
    return [body.shape.box for body in versions]


class Index(Generic[B]):
    """Bodies with their boxes in one array. Scanning it is quicker than rebuilding a tree."""

    def __init__(self, bodies: Sequence[B] = (), previous: "Index[B] | None" = None) -> None:
        self.bodies = bodies
        self.boxes: Floats
        if previous is None or len(previous.bodies) != len(bodies):
            self.boxes = stack_boxes([body.shape.box for body in bodies])
        elif previous.bodies is bodies:
            self.boxes = previous.boxes
        else:
            self.boxes = previous.boxes.copy()
            for place in compress(count(), map(is_not, previous.bodies, bodies)):
                self.boxes[:, place] = bodies[place].shape.box

    @cached_property
    def by_id(self) -> dict[str, B]:
        return {body.id: body for body in self.bodies}

    def near(self, box: Box) -> list[B]:
        """The bodies whose boxes touch `box`, in scene order."""
        if len(self.bodies) <= _FEW:
            return [body for body in self.bodies if box.touches(body.shape.box)]
        return [self.bodies[place] for place in box.touching(self.boxes).tolist()]


def nearest_by_outline(bodies: Sequence[B], point: complex, reach: float) -> B | None:
    gaps = [(abs(body.shape.nearest(point) - point), body) for body in reversed(bodies)]
    gap, body = min(gaps, key=lambda pair: pair[0], default=(reach, None))
    return body if gap <= reach else None


def smallest_containing(bodies: Sequence[B], point: complex) -> B | None:
    """The smallest body with the point inside."""
    around = [body for body in reversed(bodies) if body.shape.holds(point)]
    return min(around, key=lambda body: body.shape.geometry.area, default=None)


def changed_items(before: Scene, after: Scene) -> list[SceneItem]:
    """The old and the new version of every object that an edit touched."""
    return [
        i for name in LISTS for i in changed_versions(getattr(before, name), getattr(after, name))
    ]
