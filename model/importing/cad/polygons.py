"""Converting between rings of points and valid Shapely polygons."""

from collections.abc import Iterable

import shapely

from viewfield.model.geometry import Points, as_xy


def valid_polygons(rings: list[Points]) -> list[list[Points]]:
    """Valid polygons that cover what the rings enclose, both halves of a bow-tie included."""
    whole: shapely.Geometry = as_polygon(rings)
    if not shapely.is_valid(whole):
        whole = shapely.make_valid(whole, method="structure", keep_collapsed=False)
    return rings_of(whole)


def rings_of(shape: shapely.Geometry) -> list[list[Points]]:
    """The closed rings of each polygon in a shape, the outside first."""
    parts = (part for part in shapely.get_parts(shape) if part.area > 1e-9)
    return [[line_points(ring) for ring in shapely.get_rings(part)] for part in parts]


def as_polygon(rings: Iterable[Points]) -> shapely.Polygon:
    shell, *holes = map(as_xy, rings)
    return shapely.Polygon(shell, holes)


def line_points(line: shapely.Geometry) -> Points:
    return shapely.get_coordinates(line).view(complex).ravel()
