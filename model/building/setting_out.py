"""Setting out: the two measurements with a tape that find a point in a building."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np
import shapely

from viewfield.model.building.mounts import BRACKET
from viewfield.model.building.wall_rules import bounds_rooms, is_fence
from viewfield.model.geometry import as_pair, cross, nearest_on_edges, polygon_edges
from viewfield.model.scene import Obstacle, Opening, Scene

# In metres. Walls are thickened by this, so that a line has two faces and hairline gaps close.
_SKIN = 0.004
# In metres: a shorter face is a jamb or a pillar's, and a smaller step in one is no corner.
_SHORTEST_FACE, _STEP = 0.5, 0.02
# In metres: the length of a long tape.
_TAPE = 50.0
# Two measurements fix a point only if they cross at an angle with at least this sine.
_LEAST_CROSSING = 0.3
_MAX_TRIED = 60


class Tie(NamedTuple):
    """A measurement from `start`, which is on or at the `origin`, to `end`. One that is `square`
    leaves a wall at a right angle.
    """

    start: complex
    end: complex
    origin: str
    square: bool = False

    @property
    def length(self) -> float:
        return abs(self.end - self.start)


class WallFaces:
    """The faces of one storey's walls and fences, with their doors and windows shut."""

    def __init__(self, scene: Scene) -> None:
        walls = (each for each in scene.obstacles if bounds_rooms(each) or is_fence(each))
        bodies: list[Obstacle | Opening] = [*scene.openings, *walls]
        self._bodies = [each for each in bodies if not each.hidden]
        shapes = [each.shape.geometry for each in self._bodies]
        self._tree = shapely.STRtree(shapes)
        grown = shapely.buffer(
            np.array(shapes, object), _SKIN, cap_style="square", join_style="mitre"
        )
        self._solid = shapely.union_all(grown)
        # Thin walls would collapse if the polygons were simplified as a whole.
        rings = shapely.get_rings(shapely.get_parts(self._solid))
        faces = polygon_edges(
            shapely.GeometryCollection(
                [shapely.Polygon(ring.simplify(_SKIN / 2)) for ring in rings]
            )
        )
        self._faces = faces[:, abs(faces[1] - faces[0]) >= _SHORTEST_FACE]

    def ties(self, point: complex, ahead: complex) -> list[Tie]:
        """Up to two, nearest first. A point on a wall is on the face that the unit `ahead` leaves."""
        spot = point + _STEP * ahead
        square = self._square(point, spot)
        first = next(square, None)
        if first and first.length <= BRACKET:
            return [first, self._along_wall(first.start, spot)]
        found = [first] if first else []
        for tie in (*square, *self._corners(point, spot)):
            if not found or _crosses(found[0], tie):
                found.append(tie)
            if len(found) == 2:
                break
        return found

    def _name(self, point: complex, is_end: bool) -> str:
        """What a fitter would call a point on a face, or at the end of one."""
        near = self._tree.query(shapely.Point(as_pair(point)), "dwithin", _STEP)
        body = self._bodies[near.min()] if len(near) else None
        if isinstance(body, Opening):
            return ("door" if body.is_door else "window") + "'s edge" * is_end
        return "corner" if is_end else "fence" if body and is_fence(body) else "wall"

    def _in_reach(self, start: complex, spot: complex) -> bool:
        """Whether a tape can be stretched there, through no wall."""
        line = shapely.LineString([as_pair(start), as_pair(spot)])
        return bool(line.length <= _TAPE and line.intersection(self._solid).length < _SKIN)

    def _square(self, point: complex, spot: complex) -> Iterator[Tie]:
        feet, shares = nearest_on_edges(point, *self._faces)
        near, _ = nearest_on_edges(spot, *self._faces)
        order = abs(near - spot).argsort()
        for face in islice((n for n in order if 0 < shares[n] < 1 or n == order[0]), _MAX_TRIED):
            on_it = face == order[0] and abs(feet[face] - point) <= BRACKET
            if on_it or (0 < shares[face] < 1 and self._in_reach(feet[face], spot)):
                yield Tie(complex(feet[face]), point, self._name(feet[face], False), square=True)

    def _along_wall(self, foot: complex, spot: complex) -> Tie:
        near, _ = nearest_on_edges(spot, *self._faces)
        ends = self._faces[:, abs(near - spot).argmin()]
        end = complex(ends[abs(ends - foot).argmin()])
        return Tie(end, foot, self._name(end, True))

    def _corners(self, point: complex, spot: complex) -> Iterator[Tie]:
        corners = np.unique(self._faces)
        for corner in corners[abs(corners - point).argsort()[:_MAX_TRIED]].tolist():
            if self._in_reach(corner, spot):
                yield Tie(corner, point, self._name(corner, True))


def _crosses(one: Tie, other: Tie) -> bool:
    spread = abs(cross(one.end - one.start, other.end - other.start))
    return bool(spread > _LEAST_CROSSING * one.length * other.length)
