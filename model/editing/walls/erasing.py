"""Rubbing out part of a wall or a solid."""

from collections.abc import Iterator, Sequence

import shapely
from msgspec.structs import replace
from shapely.geometry.base import BaseGeometry

from viewfield.model.coverage.site import Site
from viewfield.model.editing.outlines import MIN_SIZE
from viewfield.model.geometry import Box, Floats, Points, as_pair, as_xy
from viewfield.model.scene import Obstacle, Scene
from viewfield.model.scene.items import free_ids, with_items, without_items
from viewfield.model.scene.shape import outline_of


def swept_area(path: Sequence[complex], radius: float) -> BaseGeometry:
    """What a square eraser covers along a path. Being square, it leaves clean ends on walls."""
    line = shapely.LineString([as_pair(point) for point in (*path, path[-1])])
    if not line.length:
        return shapely.box(*Box.about(path[0], radius))
    return line.simplify(radius / 4).buffer(
        radius, cap_style="square", join_style="mitre", mitre_limit=1.5
    )


def outline_rings(area: BaseGeometry) -> list[Points]:
    """The closed rings round a swept area and its holes."""
    rings = shapely.get_rings(shapely.get_parts(area))
    return [shapely.get_coordinates(ring).view(complex).ravel() for ring in rings]


def erased(scene: Scene, site: Site, area: BaseGeometry) -> Scene:
    """The scene without the parts of `site`'s obstacles that lie in `area`.

    Locked, hidden and raised obstacles stay whole. The pieces get new ids, since doors would follow
    a wall that kept its id and changed its shape.
    """
    shapely.prepare(area)
    ids, gone, pieces = free_ids(scene.items, "wall"), list[str](), list[Obstacle]()
    for obstacle in site.obstacles.near(Box(*area.bounds)):
        is_exempt = obstacle.locked or obstacle.hidden or obstacle.base
        if is_exempt or not area.intersects(obstacle.shape.geometry):
            continue
        gone.append(obstacle.id)
        pieces += (replace(piece, id=next(ids)) for piece in _remains(obstacle, area))
    return with_items(without_items(scene, gone), pieces) if gone else scene


def _remains(obstacle: Obstacle, area: BaseGeometry) -> Iterator[Obstacle]:
    rest = obstacle.shape.geometry - area
    if not obstacle.shape.solid:
        # Shapely also cuts a line where it closes or crosses itself.
        rest = shapely.line_merge(rest, directed=True)
    for part in shapely.get_parts(rest):
        if part.area >= MIN_SIZE**2 if obstacle.shape.solid else part.length >= MIN_SIZE:
            own = shapely.transform(part, lambda xy: _to_own(obstacle, xy))
            yield replace(obstacle, outline=outline_of(own))


def _to_own(obstacle: Obstacle, xy: Floats) -> Floats:
    return as_xy((xy[:, 0] + 1j * xy[:, 1] - obstacle.point) / obstacle.shape.turn).round(9)
