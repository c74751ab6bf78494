"""The posts of a fence, and the yards that fences close. Lengths are in metres."""

from collections.abc import Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from viewfield.model.building.wall_rules import NARROWEST_SPACE, bounds_rooms, is_fence
from viewfield.model.geometry import Points, as_pair
from viewfield.model.scene import Obstacle, Opening
from viewfield.model.scene.shape import Shape

POST_SPACING = 2.5
_MOST_PANELS = 400
# Each barrier is grown by this much, which closes the cracks that nobody gets through.
_GROWTH = NARROWEST_SPACE / 2
# A place with less of its outline fenced is a room that a fence happens to touch.
_LEAST_FENCED = 0.2


def posts_of(fence: Shape, spacing: float = POST_SPACING) -> tuple[Points, Points]:
    """Posts about `spacing` apart with one at each corner, and the fence's direction at each."""
    starts, ends = fence.edges.T
    steps = ends - starts
    panels = np.clip(np.rint(abs(steps) / spacing), 1, _MOST_PANELS).astype(int)
    edge = np.arange(len(steps)).repeat(panels)
    shares = (np.arange(len(edge)) - (panels.cumsum() - panels)[edge]) / panels[edge]
    posts = np.append(starts[edge] + shares * steps[edge], ends[-1])
    return posts, np.exp(1j * np.angle(steps[np.append(edge, -1)]))


class Yards:
    """The ground that one storey's fences close in, by themselves or with the help of walls."""

    def __init__(self, obstacles: Sequence[Obstacle], openings: Sequence[Opening]) -> None:
        fences = [body.shape.geometry for body in obstacles if is_fence(body)]
        self._fences = _grown(fences, 2 * _GROWTH)
        self._yards: list[shapely.Polygon] = []
        if fences:
            gates = [_centre_line(opening) for opening in openings]
            walls = [o.shape.geometry for o in obstacles if bounds_rooms(o) and not is_fence(o)]
            # A shed that backs onto a fence is closed by its own wall, and is no yard.
            self._fences -= _grown(walls, _GROWTH / 2)
            # Fences alone come first, so that a shed against one takes nothing from its yard.
            for barriers in (fences + gates, fences + gates + walls):
                self._yards += filter(self.is_fenced, _enclosures(barriers))

    def is_fenced(self, ground: shapely.Polygon) -> bool:
        """Whether fences make a fair part of its outline, closed or not."""
        outline = ground.exterior
        return bool(outline.intersection(self._fences).length >= _LEAST_FENCED * outline.length)

    def yard_at(self, point: complex) -> shapely.Polygon | None:
        """The yard round a point, up to its fence and with the ground under its buildings."""
        spot = shapely.Point(as_pair(point))
        return next((yard for yard in self._yards if yard.intersects(spot)), None)


def _centre_line(opening: Opening) -> BaseGeometry:
    half = opening.outline.size[0] / 2
    return shapely.LineString([as_pair(opening.shape.to_scene(x)) for x in (-half, half)])


def _grown(shapes: Sequence[BaseGeometry], by: float) -> BaseGeometry:
    grown = shapely.buffer(np.array(shapes, object), by, cap_style="square", join_style="mitre")
    return shapely.union_all(grown)


def _enclosures(barriers: Sequence[BaseGeometry]) -> list[shapely.Polygon]:
    """All that the barriers close round, the smallest first."""
    parts = shapely.get_parts(_grown(barriers, _GROWTH))
    holes = [shapely.Polygon(ring) for part in parts for ring in part.interiors]
    grown = (hole.buffer(_GROWTH, join_style="mitre") for hole in holes)
    return sorted((shapely.Polygon(each.exterior) for each in grown), key=lambda each: each.area)
