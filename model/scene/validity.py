"""Whether an outline can be used."""

import re

import shapely

from viewfield.model.errors import SceneError
from viewfield.model.geometry import as_xy
from viewfield.model.scene.outlines import Line, Outline, Polygon
from viewfield.model.scene.shape import cached_by_outline, own_rings

# In square metres: a square of the shortest length allowed.
_SMALLEST_AREA = 1e-12
_OUTLINE_FAULTS = {
    "Self-intersection": "crosses itself",
    "Ring Self-intersection": "touches itself",
    "Hole lies outside shell": "has a hole outside it",
    "Holes are nested": "has a hole inside another",
    "Interior is disconnected": "is cut in two by its holes",
}


@cached_by_outline
def check_outline(outline: Outline) -> None:
    """Raise SceneError, with the point at fault if there is one, unless the outline is simple."""
    if isinstance(outline, Line) and len(set(outline.points)) < 2:
        raise SceneError("has no length", key="outline")
    if not isinstance(outline, Polygon):
        return
    if any(len(set(ring)) < 3 for ring in (outline.points, *outline.holes)):
        raise SceneError("needs three different points", key="outline")
    shell, *holes = map(as_xy, own_rings(outline))
    polygon = shapely.Polygon(shell, holes)
    # GEOS gives the reason and its place only as text, such as "Self-intersection[1 2]".
    if reason := re.fullmatch(r"(.*)\[(\S+) (\S+)\]", str(shapely.is_valid_reason(polygon))):
        what, x, y = reason.groups()
        cause = _OUTLINE_FAULTS.get(what, "is not a simple shape")
        raise SceneError(cause, key="outline", point=(float(x), float(y)))
    if polygon.area <= _SMALLEST_AREA:
        raise SceneError("has no area", key="outline")
