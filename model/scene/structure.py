"""What stands on a site once its doors and windows are cut into its walls.

Openings are reduced here to plain obstacles, so that nothing which works out sight needs to know
about them.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np
import shapely

from viewfield.model.geometry import Box
from viewfield.model.scene.kinds.base import Body
from viewfield.model.scene.kinds.obstacle import Obstacle
from viewfield.model.scene.kinds.opening import Opening
from viewfield.model.scene.outlines import Line, Outline
from viewfield.model.scene.shape import outline_of
from viewfield.model.scene.values import Scene

# In metres. An opening is cut this much deeper on each side, so that the face of a wall that is
# exactly as thick as the opening goes too, however its coordinates were rounded.
_OVERCUT = 1e-7
_CACHED = 50_000


class Part(Obstacle, frozen=True, kw_only=True):
    """An obstacle that is made from the object with the id `source`, and is in no scene file."""

    source: str


class OpeningPart(Part, frozen=True, kw_only=True):
    """A jamb of an opening, or its leaf or what is left of that above or below the gap."""

    is_leaf: bool


def source_of(body: Body) -> str:
    """The id of the scene's object that a body of the structure is, or is a part of."""
    return body.source if isinstance(body, Part) else body.id


def structure_of(scene: Scene) -> Sequence[Obstacle]:
    """The obstacles less what the openings clear of them, followed by the openings' own parts.

    An obstacle that no opening cuts is passed on as it is. Parts are named after their source.
    """
    if not scene.openings:
        return scene.obstacles
    cutting = openings_in(scene.obstacles, scene.openings)
    bodies: list[Obstacle] = []
    for number, obstacle in enumerate(scene.obstacles):
        bodies += _cut(obstacle, tuple(cutting[number])) if number in cutting else [obstacle]
    for opening in scene.openings:
        bodies += _parts_of(opening, opening.is_open(scene.settings.doors_open))
    return tuple(bodies)


def openings_in(
    obstacles: Sequence[Obstacle], openings: Sequence[Opening]
) -> dict[int, list[Opening]]:
    """The openings that cut each obstacle, by the obstacle's index. Uncut ones are left out."""
    numbers = [n for n, body in enumerate(obstacles) if not body.base and not body.shape.radius]
    tree = shapely.STRtree([_cleared(opening) for opening in openings])
    geometries = np.array([obstacles[number].shape.geometry for number in numbers], object)
    found: dict[int, list[Opening]] = {}
    for wall, opening in sorted(tree.query(geometries, predicate="intersects").T.tolist()):
        found.setdefault(numbers[wall], []).append(openings[opening])
    return found


def _corners(opening: Opening) -> list[complex]:
    """Top-left, top-right, bottom-right and bottom-left, in the opening's own frame."""
    width, depth = opening.outline.size
    return Box(-width / 2, -depth / 2 - _OVERCUT, width / 2, depth / 2 + _OVERCUT).corners.tolist()


@lru_cache(maxsize=_CACHED)
def _cleared(opening: Opening) -> shapely.Polygon:
    points = map(opening.shape.to_scene, _corners(opening))
    return shapely.polygons([(point.real, point.imag) for point in points])


@lru_cache(maxsize=_CACHED)
def _cut(obstacle: Obstacle, openings: tuple[Opening, ...]) -> list[Obstacle]:
    rest = obstacle.shape.geometry.difference(shapely.union_all(list(map(_cleared, openings))))
    if not obstacle.shape.solid:
        rest = shapely.line_merge(rest, directed=True)
    return [
        Part(
            id=_part_id(obstacle, number),
            source=obstacle.id,
            name=obstacle.label,
            hidden=obstacle.hidden,
            outline=outline_of(piece),
            height=obstacle.height,
            see_through=obstacle.see_through,
        )
        for number, piece in enumerate(shapely.get_parts(rest))
        if not piece.is_empty
    ]


@lru_cache(maxsize=_CACHED)
def _parts_of(opening: Opening, is_open: bool) -> list[Obstacle]:
    return [
        OpeningPart(
            id=_part_id(opening, number),
            source=opening.id,
            name=opening.label,
            hidden=opening.hidden,
            outline=outline,
            position=opening.position,
            rotation=opening.rotation,
            base=base,
            height=height,
            is_leaf=number >= 2,
        )
        for number, (outline, base, height) in enumerate(_thin_walls(opening, is_open))
    ]


def _thin_walls(opening: Opening, is_open: bool) -> Iterator[tuple[Outline, float, float | None]]:
    """The outline, base and height of both jambs, and then of what there is of the leaf."""
    x, y = (corner := _corners(opening)[1]).real, corner.imag
    for side in (-x, x):
        yield Line(((side, -y), (side, 0), (side, y))), 0, opening.height
    leaf, height = Line(((-x, 0), (x, 0))), opening.height
    if not is_open:
        yield leaf, 0, height
        return
    if opening.sill > 0:
        yield leaf, 0, opening.sill if height is None else min(opening.sill, height)
    if height is None or height > opening.top:
        yield leaf, opening.top, height


def _part_id(source: Body, number: int) -> str:
    # The zero character keeps it apart from any id that a person would type.
    return f"{source.id}\0{number}"
