"""The upright prisms that a site's bodies are drawn as, and what they are made of."""

from collections.abc import Iterator
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from viewfield.model.scene import Fragment, Line, Obstacle, Scene, Target
from viewfield.model.scene.kinds.opening import Opening
from viewfield.model.scene.shape import Shape
from viewfield.model.scene.structure import OpeningPart

# In metres: the least that is drawn of a raised body with no top.
_MIN_RISE = 0.3


class Material(IntEnum):
    """Floor within range is `GRADED` plus its grade. `BLANK` is outside a fisheye's circle."""

    SKY = 0
    FLOOR = 1
    WALL = 2
    SOLID = 3
    GLASS = 4
    TARGET = 5
    FRAGMENT = 6
    DOOR = 7
    BLANK = 8
    GRADED = 9


class Prism(NamedTuple):
    """A shape on the plan that fills the heights from `base` to `top`, in metres."""

    shape: Shape
    base: float
    top: float
    material: Material
    fragments: tuple[Fragment, ...] = ()


def prisms_of(body: Obstacle | Target, scene: Scene, usual_height: float) -> Iterator[Prism]:
    """The prisms of a target, or of a body of the scene's structure.

    One with no height is drawn up to `usual_height`.
    """
    if body.height == 0:
        # It is a mark on the floor, which hides none of it.
        return
    top = usual_height if body.height is None else body.height
    if isinstance(body, Target):
        yield Prism(body.shape, 0, top, Material.TARGET, body.fragments)
        return
    if body.base and body.height is None:
        top = max(top, body.base + _MIN_RISE)
    material = Material.SOLID if body.shape.solid else Material.WALL
    whole = Prism(body.shape, body.base, top, Material.GLASS if body.see_through else material)
    opening = scene.items[body.source] if isinstance(body, OpeningPart) and body.is_leaf else None
    if isinstance(opening, Opening) and body.base <= opening.sill < min(top, opening.top):
        # A shut leaf is one body to the figures, but shows as a door with wall round it.
        parts = (
            whole._replace(top=opening.sill),
            whole._replace(base=opening.sill, top=min(top, opening.top), material=Material.DOOR),
            whole._replace(base=opening.top),
        )
        yield from (part for part in parts if part.base < part.top)
    else:
        yield whole


@lru_cache(maxsize=4096)
def pane_of(window: Opening) -> Prism:
    """The glass of a window."""
    half = window.outline.size[0] / 2
    line = Line(((-half, 0), (half, 0)))
    pane = Obstacle(id=window.id, outline=line, position=window.position, rotation=window.rotation)
    top = window.top if window.height is None else min(window.top, window.height)
    return Prism(pane.shape, min(window.sill, top), top, Material.GLASS)
