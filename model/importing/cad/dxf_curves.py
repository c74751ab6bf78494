"""DXF entities as curves that can be flattened to any tolerance, once the unit is known.

ezdxf's own paths stand in Béziers for arcs, which are 1 cm out at a radius of 40 m.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from itertools import groupby, pairwise
from typing import Any, NamedTuple

import numpy as np
import shapely
from ezdxf.math import OCS, Vec3, arc_angle_span_deg

from viewfield.model.geometry import Floats, Points, as_xy, distances_along, without_repeats
from viewfield.model.importing.cad.polygons import rings_of, valid_polygons
from viewfield.model.scene.rules import MAX_EDGES, check_limit


class Curve(NamedTuple):
    """A curve as rows of x, y, z: `rough` at once, or from `flatten` within a tolerance.

    A whole ellipse also has `axes`: its centre and two half-axes.

    What is drawn filled has a `width`, and `filled` gives its polygons' rings within a tolerance.
    """

    rough: Floats
    flatten: Callable[[float], Floats] | None = None
    axes: Floats | None = None
    width: float = 0.0
    filled: Callable[[float], list[list[Floats]]] | None = None


def curves_of(entity: Any) -> list[Curve] | None:
    """An entity's curves, or None for a kind of entity that has no outline on a plan."""
    dxf = entity.dxf
    match entity.dxftype():
        case "LINE":
            return [_straight([dxf.start, dxf.end])]
        case "CIRCLE":
            return [_arc(entity.ocs(), dxf.center, dxf.radius, 0, 360)]
        case "ARC":
            return [_arc(entity.ocs(), dxf.center, dxf.radius, dxf.start_angle, dxf.end_angle)]
        case "ELLIPSE":
            geometry = entity.construction_tool()
            axes = _as_xyz([geometry.center, geometry.major_axis, geometry.minor_axis])
            return [_ellipse(axes, geometry.start_param, geometry.param_span)]
        case "SPLINE":
            return [_spline(entity.construction_tool(), OCS(), 0)]
        case "LWPOLYLINE":
            vertices = entity.get_points("xybse")
            widths = dxf.const_width, dxf.const_width
            return _with_widths(vertices, widths, entity.closed, entity.ocs(), dxf.elevation)
        case "POLYLINE":
            return _polyline(entity)
        case "SOLID" | "TRACE":
            return [_solid(entity)]
        case "3DFACE":
            return [_straight(entity.wcs_vertices(close=True))]
        case "HATCH" | "MPOLYGON":
            return list(_hatch_boundary(entity))
        case "MLINE":
            return _curves_of_all(
                part for part in entity.virtual_entities() if part.dxftype() != "HATCH"
            )
        case "ACAD_PROXY_ENTITY":
            return _curves_of_all(entity.virtual_entities()) or None
    return None


def _curves_of_all(entities: Iterable[Any]) -> list[Curve]:
    return [curve for entity in entities for curve in curves_of(entity) or ()]


def _as_xyz(points: Iterable[Any]) -> Floats:
    return np.array([Vec3(point).xyz for point in points], float).reshape(-1, 3)


def _straight(points: Iterable[Any]) -> Curve:
    return Curve(_as_xyz(points))


def _to_world(points: Points, ocs: OCS, elevation: float) -> Floats:
    """Map points from an entity's own plane, which may be mirrored, to world coordinates."""
    local = np.column_stack([points.real, points.imag, np.full(len(points), elevation)])
    return local @ _as_xyz([ocs.ux, ocs.uy, ocs.uz]) if ocs.transform else local


def _arc_fractions(radius: float, span: float, tolerance: float) -> Floats:
    """Places from 0 to 1 along an arc. A chord over an angle a is within r a² / 8 of it."""
    steps = math.ceil(abs(span) * max(math.sqrt(radius / 8 / tolerance), 8 / math.pi))
    check_limit("edges in one curve in this unit", steps, MAX_EDGES)
    return np.linspace(0, 1, max(steps, 1) + 1)


def _arc(ocs: OCS, centre: Any, radius: float, start: float, end: float) -> Curve:
    axes = _as_xyz([ocs.to_wcs(centre), ocs.ux * abs(radius), ocs.uy * abs(radius)])
    return _ellipse(axes, math.radians(start), math.radians(arc_angle_span_deg(start, end)))


def _ellipse(axes: Floats, start: float, span: float) -> Curve:
    radius = max(math.hypot(*axes[1]), math.hypot(*axes[2]))

    def flatten(tolerance: float) -> Floats:
        angles = start + span * _arc_fractions(radius, span, tolerance)
        return axes[0] + np.column_stack([np.cos(angles), np.sin(angles)]) @ axes[1:]

    return Curve(flatten(radius / 500 or 1), flatten, axes if span > math.tau - 1e-9 else None)


def _spline(geometry: Any, ocs: OCS, elevation: float) -> Curve:
    def flatten(tolerance: float) -> Floats:
        # The count of edges grows with this root, and ezdxf cannot be stopped once it has begun.
        check_limit("edges in one curve in this unit", int(math.sqrt(size / tolerance)), 20_000)
        points = geometry.flattening(tolerance, segments=8)
        return _as_xyz(ocs.to_wcs(point + Vec3(0, 0, elevation)) for point in points)

    size = float(np.ptp(_as_xyz(geometry.control_points), axis=0).max())
    return Curve(flatten(size / 500 or 1), flatten)


def _bulged_polyline(vertices: Iterable[Any], closed: bool, ocs: OCS, elevation: float) -> Curve:
    """A polyline from vertices of x, y and bulge: the tangent of a quarter of the arc's angle."""
    corners = [(complex(x, y), float(bulge)) for x, y, bulge in vertices]
    corners += corners[:1] if closed else []
    if not any(bulge for _, bulge in corners):
        return Curve(_to_world(np.array([point for point, _ in corners], complex), ocs, elevation))

    def flatten(tolerance: float | None) -> Floats:
        points = [corners[0][0]]
        for (start, bulge), (end, _) in pairwise(corners):
            if abs(bulge) > 1e-12 and start != end:
                span = 4 * math.atan(bulge)
                radius = abs((end - start) / 2 / math.sin(span / 2))
                turns = span * _arc_fractions(radius, span, tolerance or radius / 500)[1:-1]
                points.extend(start + (end - start) * np.expm1(1j * turns) / np.expm1(1j * span))
            points.append(end)
        return _to_world(np.array(points), ocs, elevation)

    return Curve(flatten(None), flatten)


def _polyline(entity: Any) -> list[Curve]:
    if entity.is_poly_face_mesh or entity.is_polygon_mesh:
        return _curves_of_all(entity.virtual_entities())
    # A smoothed polyline also lists the frame that shaped it, which is not drawn.
    drawn = [
        vertex.dxf
        for vertex in entity.vertices
        if not vertex.dxf.flags & vertex.SPLINE_FRAME_CONTROL_POINT
    ]
    if entity.is_3d_polyline:
        return [
            _straight(vertex.location for vertex in drawn + (drawn[:1] if entity.is_closed else []))
        ]
    vertices = [
        (vertex.location.x, vertex.location.y, vertex.bulge, vertex.start_width, vertex.end_width)
        for vertex in drawn
    ]
    widths = entity.dxf.default_start_width, entity.dxf.default_end_width
    elevation = Vec3(entity.dxf.elevation).z
    return _with_widths(vertices, widths, entity.is_closed, entity.ocs(), elevation)


def _solid(entity: Any) -> Curve:
    corners = _as_xyz(entity.vertices(close=True))
    ring, ocs = corners[:, 0] + 1j * corners[:, 1], entity.ocs()

    def filled(tolerance: float) -> list[list[Floats]]:
        parts = valid_polygons([ring]) if len(ring) > 3 else []
        return [[_to_world(each, ocs, corners[0, 2]) for each in rings] for rings in parts]

    width = float(abs(np.diff(ring)).max(initial=0))
    return Curve(_to_world(ring, ocs, corners[0, 2]), width=width, filled=filled)


def _with_widths(
    vertices: list[Any], default: tuple[float, float], closed: bool, ocs: OCS, elevation: float
) -> list[Curve]:
    """A polyline as one curve for each stretch of one width, and for each edge that tapers.

    A vertex is x, y, bulge, and the widths at the start and the end of the edge that leaves it.
    """
    corners = [vertex[:3] for vertex in vertices]
    widths = [(abs(start), abs(end)) if start or end else default for *_, start, end in vertices]
    if not any(map(any, widths)) or len(corners) < 2:
        return [_bulged_polyline(corners, closed, ocs, elevation)]
    corners += corners[:1] if closed else []
    curves = []
    for (start, end), group in groupby(range(len(corners) - 1), key=widths.__getitem__):
        edges = list(group)
        for run in [edges] if start == end else [[edge] for edge in edges]:
            curves.append(_wide_polyline(corners[run[0] : run[-1] + 2], start, end, ocs, elevation))
    return curves


def _wide_polyline(
    corners: list[Any], start: float, end: float, ocs: OCS, elevation: float
) -> Curve:
    """A stretch of polyline from the width `start` to `end`, with square ends and mitred corners."""
    curve, width = _bulged_polyline(corners, False, ocs, elevation), max(start, end)
    if not 0 < width < 1e15:
        return curve
    local = _bulged_polyline(corners, False, OCS(), 0)

    def filled(tolerance: float) -> list[list[Floats]]:
        # The outer side of a bend strays further than its middle does.
        rows = local.flatten(tolerance / 4) if local.flatten else local.rough
        line = without_repeats(rows[:, 0] + 1j * rows[:, 1])
        if len(line) < 2:
            return []
        if start == end:
            is_ring = len(line) > 3 and line[0] == line[-1]
            middle = (shapely.LinearRing if is_ring else shapely.LineString)(as_xy(line))
            parts = rings_of(middle.buffer(width / 2, cap_style="flat", join_style="mitre"))
        else:
            along, ahead = distances_along(line), np.gradient(line)
            side = 0.5j * ahead / abs(ahead) * np.interp(along, along[[0, -1]], [start, end])
            parts = valid_polygons([np.concatenate([line + side, (line - side)[::-1]])])
        return [[_to_world(ring, ocs, elevation) for ring in rings] for rings in parts]

    return curve._replace(width=width, filled=filled)


def _hatch_boundary(hatch: Any) -> Iterator[Curve]:
    ocs, z = hatch.ocs(), Vec3(hatch.dxf.elevation).z
    for path in hatch.paths:
        if hasattr(path, "vertices"):
            yield _bulged_polyline(path.vertices, True, ocs, z)
            continue
        for edge in path.edges:
            match edge.type.name:
                case "LINE":
                    yield _bulged_polyline([(*edge.start, 0), (*edge.end, 0)], False, ocs, z)
                case "ARC":
                    centre = Vec3(edge.center).replace(z=z)
                    yield _arc(ocs, centre, edge.radius, edge.start_angle, edge.end_angle)
                case "ELLIPSE":
                    geometry = edge.construction_tool()
                    local = geometry.center.replace(z=z), geometry.major_axis, geometry.minor_axis
                    yield _ellipse(
                        _as_xyz(map(ocs.to_wcs, local)), geometry.start_param, geometry.param_span
                    )
                case "SPLINE":
                    yield _spline(edge.construction_tool(), ocs, z)
