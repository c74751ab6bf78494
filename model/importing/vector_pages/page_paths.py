"""The paths on a page of a PDF or an SVG, and cutting them to their clip paths."""

import math
from collections.abc import Iterable
from itertools import compress
from typing import NamedTuple

import numpy as np
import shapely

from viewfield.model.geometry import Points, as_xy
from viewfield.model.importing.cad.layers import Text
from viewfield.model.importing.cad.polygons import line_points

Colour = tuple[int, int, int]
Area = shapely.geometry.base.BaseGeometry
# The most that a flattened curve turns from one edge to the next.
_TURN = math.radians(6)


class Style(NamedTuple):
    """How a path is painted. `weight` is its line's width in points, and 0 if it has no line."""

    layer: str
    pen: Colour | None
    weight: float
    fill: Colour | None
    dashed: bool = False


class PagePath(NamedTuple):
    """One painted path, in points from the bottom-left corner of the page as it is shown.

    Only what lies inside `clip` is seen.
    """

    lines: list[Points]
    style: Style
    even_odd: bool = False
    clip: Area | None = None


class Page(NamedTuple):
    """A page's paths in the order of painting, its width and height in points, and its text.

    `ratios` are the scales that it holds for measuring.
    """

    paths: list[PagePath]
    size: complex
    text: str
    labels: tuple[Text, ...] = ()
    ratios: tuple[float, ...] = ()
    hidden_layers: frozenset[str] = frozenset()

    def visible_lines(self) -> list[Points]:
        """The outlines of everything that is painted, cut to their clip paths."""
        painted = (
            path for path in self.paths if path.lines and (path.style.pen or path.style.fill)
        )
        return [
            line
            for path in painted
            for line in (path.lines if path.clip is None else clipped_lines(path.lines, path.clip))
        ]


def bezier(start: complex, first: complex, second: complex, end: complex) -> list[complex]:
    """Points along a cubic Bézier curve, without its start."""
    legs = np.diff([start, first, second, end])
    legs = legs[legs != 0]
    turn = float(np.abs(np.angle(legs[1:] / legs[:-1])).sum())
    t = np.linspace(0, 1, math.ceil(turn / _TURN) + 2)[1:-1]
    s = 1 - t
    return [*(s**3 * start + 3 * s * t * (s * first + t * second) + t**3 * end).tolist(), end]


def filled_area(lines: Iterable[Points], even_odd: bool) -> Area:
    """What a path encloses, by the even-odd rule or else by the non-zero rule."""
    rings = [shapely.LinearRing(as_xy(line)) for line in lines if len(set(line.tolist())) > 2]
    if not rings:
        return shapely.Polygon()
    if len(rings) == 1 and (polygon := shapely.Polygon(rings[0])).is_valid:
        return polygon
    faces = shapely.get_parts(shapely.polygonize([shapely.union_all(rings)]))
    inside = shapely.get_coordinates(shapely.point_on_surface(faces)).view(complex).ravel()
    turns = np.zeros(len(faces))
    for ring in rings:
        spokes = line_points(ring)[:, None] - inside
        turns += np.angle(spokes[1:] * spokes[:-1].conj()).sum(axis=0) / math.tau
    winding = turns.round().astype(int)
    return shapely.union_all(faces[(winding % 2 if even_odd else winding) != 0])


def clipped_lines(lines: list[Points], clip: Area) -> list[Points]:
    """The parts of lines inside `clip`."""
    shapely.prepare(clip)
    owners = np.repeat(np.arange(len(lines)), [len(line) for line in lines])
    whole = np.asarray(shapely.linestrings(as_xy(np.concatenate(lines)), indices=owners))
    inside = shapely.covers(clip, whole)
    parts = shapely.get_parts(shapely.intersection(clip, whole[~inside]))
    return [*compress(lines, inside), *(line_points(part) for part in parts if part.length)]
