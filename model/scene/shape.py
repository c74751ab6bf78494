"""An outline put in its place, as the arrays that the maths works on."""

import threading
from collections.abc import Callable
from functools import cached_property, lru_cache
from typing import Any, TypeVar, cast

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from viewfield.model.errors import SceneError
from viewfield.model.geometry import (
    Box,
    Flags,
    Floats,
    Points,
    as_points,
    as_xy,
    cross,
    direction,
    distances_along,
    nearest_on_edges,
    without_repeats,
)
from viewfield.model.scene.outlines import Circle, Line, Outline, Polygon, Rectangle

CIRCLE_STEPS = 128
T = TypeVar("T")


def cached_by_outline(compute: Callable[[Outline], T]) -> Callable[[Outline], T]:
    """Remember the answers for the latest outlines. A script's may hold lists, and then has no hash."""
    cached = lru_cache(maxsize=256)(compute)

    def lookup(outline: Outline) -> T:
        try:
            return cached(outline)
        except TypeError:
            return compute(outline)

    return lookup


def own_rings(outline: Outline) -> list[Points]:
    """The outline's point runs in its own frame. All but a wall end on their first point.

    A circle's ring is an approximation, for drawing and export: no figure comes from it.
    """
    match outline:
        case Line():
            return [without_repeats(as_points(outline.points))]
        case Polygon():
            rings = (outline.points, *outline.holes)
            return [without_repeats(as_points([*ring, ring[0]])) for ring in rings]
        case Rectangle(size=(width, height)):
            return [Box(-width / 2, -height / 2, width / 2, height / 2).corners[[0, 1, 2, 3, 0]]]
        case _:
            assert isinstance(outline, Circle)
            steps = np.arange(CIRCLE_STEPS + 1) % CIRCLE_STEPS
            return [np.asarray(outline.radius * np.exp(2j * np.pi * steps / CIRCLE_STEPS), complex)]


def outline_of(geometry: BaseGeometry) -> Polygon | Line:
    """A Shapely polygon or line as an outline with the same coordinates. Any z is dropped."""

    def points(line: BaseGeometry) -> tuple[tuple[float, float], ...]:
        return tuple(map(tuple, shapely.get_coordinates(line).tolist()))

    parts = shapely.get_parts(geometry)
    part = parts[0] if len(parts) == 1 and not geometry.is_empty else None
    if isinstance(part, shapely.Polygon):
        shell, *holes = (points(ring)[:-1] for ring in shapely.get_rings(part))
        return Polygon(shell, tuple(holes))
    if isinstance(part, shapely.LineString):
        return Line(points(part))
    found = "an empty geometry" if geometry.is_empty else f"a {geometry.geom_type}"
    advice = "use a Circle" if isinstance(part, shapely.Point) else "make an object of each part"
    raise SceneError(f"expected one polygon or line, got {found}; {advice}", key="outline")


def runs_anticlockwise(ring: Points) -> bool:
    offsets = ring - ring[0]
    return bool(cross(offsets[:-1], offsets[1:]).sum() > 0)


class _OwnShape:
    """What is known of an outline wherever it is put, and so is kept while it moves."""

    def __init__(self, outline: Outline) -> None:
        self.rings = own_rings(outline)

    @cached_property
    def box(self) -> Box:
        return Box.around(self.rings[0])

    @cached_property
    def anticlockwise(self) -> list[bool]:
        return list(map(runs_anticlockwise, self.rings))

    @cached_property
    def vertex_shares(self) -> Floats:
        lengths = distances_along(self.rings[0])
        return lengths / lengths[-1]


_own_shape = cached_by_outline(_OwnShape)


class Shape:
    """An outline turned by `rotation` degrees and moved to `origin`.

    `rings` holds its points in the scene, outer ring first, and `own_rings` the same points in its
    own frame. `turn` is the rotation as a unit vector. `radius` is 0 unless it is a circle.
    """

    def __init__(self, outline: Outline, origin: complex = 0j, rotation: float = 0) -> None:
        self.origin = origin
        self.turn = direction(rotation)
        self.solid = not isinstance(outline, Line)
        self.radius = outline.radius if isinstance(outline, Circle) else 0.0
        self._own = _own_shape(outline)
        self._geometries: dict[int, shapely.Polygon | shapely.LineString] = {}
        self.own_rings = self._own.rings
        self.rings = [ring * self.turn + origin for ring in self.own_rings]
        self.box = Box.about(origin, self.radius) if self.radius else Box.around(self.rings[0])

    @property
    def own_box(self) -> Box:
        return self._own.box

    @property
    def anticlockwise(self) -> bool:
        """Whether the outer ring runs that way."""
        return self._own.anticlockwise[0]

    @property
    def vertex_shares(self) -> Floats:
        """The share of the outer ring's length that lies before each of its points."""
        return self._own.vertex_shares

    @cached_property
    def edges(self) -> Points:
        """The N × 2 starts and ends, with a solid's inside on the left. A circle has none."""
        rows = [np.empty((0, 2), complex)]
        for number, ring in enumerate([] if self.radius else self.rings):
            if self.solid and self._own.anticlockwise[number] == (number > 0):
                ring = ring[::-1]
            rows.append(ring.repeat(2)[1:-1].reshape(-1, 2))
        return np.concatenate(rows)

    def edge_table(self, base: float, height: float | None) -> Floats:
        """The edges as N × 7: x and y of the start and of the end, base, top, and 1 for a solid's."""
        table = np.empty((len(self.edges), 7))
        table[:, :4] = self.edges.view(float)
        table[:, 4:] = base, np.inf if height is None else height, self.solid
        return table

    @property
    def geometry(self) -> shapely.Polygon | shapely.LineString:
        """The calling thread's own. GEOS crashes if two threads test one prepared geometry at once."""
        thread = threading.get_ident()
        if thread not in self._geometries:
            self._geometries[thread] = self._prepared_geometry()
        return self._geometries[thread]

    def _prepared_geometry(self) -> shapely.Polygon | shapely.LineString:
        shell, *holes = map(as_xy, self.rings)
        # These skip the checks of the classes' constructors, which take longer than the work.
        inner: Any = [shapely.linearrings(hole) for hole in holes] or None
        geometry: Any = shapely.polygons(shell, inner) if self.solid else shapely.linestrings(shell)
        shapely.prepare(geometry)
        return geometry

    @cached_property
    def size(self) -> float:
        """Its area, in square metres."""
        return self.geometry.area

    @cached_property
    def middle(self) -> complex:
        """A point in the middle of a solid, and inside it: for a hollow one, where it is widest."""
        centre = self.geometry.centroid
        if not self.radius and self.size < 0.9 * self.geometry.convex_hull.area:
            precision = max(self.box.width, self.box.height) / 100
            radius = shapely.maximum_inscribed_circle(
                cast(shapely.Polygon, self.geometry), precision
            )
            return complex(*radius.coords[0])
        if not self.geometry.contains(centre):
            centre = self.geometry.point_on_surface()
        return complex(centre.x, centre.y)

    def meets(self, box: Box, only_outline: bool = False) -> bool:
        """Whether a box touches the shape, or with `only_outline`, touches it but is not inside."""
        rectangle = shapely.box(*box)
        is_inside = only_outline and self.geometry.contains(rectangle)
        return not is_inside and self.geometry.intersects(rectangle)

    def to_own(self, point: complex) -> complex:
        return (point - self.origin) / self.turn

    def to_scene(self, point: complex) -> complex:
        return point * self.turn + self.origin

    def contains(self, points: Points) -> Flags:
        """Which points lie strictly inside. A wall has no inside."""
        if self.radius:
            return np.abs(points - self.origin) < self.radius
        if not self.solid:
            return np.zeros(points.shape, bool)
        return shapely.contains_xy(self.geometry, points.real, points.imag)

    def holds(self, point: complex) -> bool:
        left, bottom, right, top = self.box
        in_box = left <= point.real <= right and bottom <= point.imag <= top
        return bool(in_box and self.solid and self.contains(np.array([point]))[0])

    def nearest(self, point: complex) -> complex:
        """The nearest point of the outline."""
        if self.radius:
            away = (point - self.origin) or 1
            return self.origin + away / abs(away) * self.radius
        feet, _ = nearest_on_edges(point, *self.edges.T)
        return complex(feet[np.abs(feet - point).argmin()])
