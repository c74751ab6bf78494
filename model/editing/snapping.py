"""Pulling a pointer's position to a vertex, the grid, a round angle or a wall."""

from collections.abc import Collection, Sequence

import numpy as np
import shapely

from viewfield.model.coverage.site import Site
from viewfield.model.geometry import Box, angle_of, as_pair, direction, dot, nearest_on_edges, tidy
from viewfield.model.scene import Body, Obstacle

WALL_GAP = 0.05
# Zoomed far out, a few pixels would pull a camera across a street.
_FARTHEST_PULL = 4.0
ANGLE_STEP = 15


def rounded(value: float, step: float) -> float:
    return tidy(round(value / step) * step)


def on_grid(point: complex, step: float) -> complex:
    return complex(rounded(point.real, step), rounded(point.imag, step))


def at_round_angle(origin: complex, point: complex, step: float = ANGLE_STEP) -> complex:
    way = direction(rounded(angle_of(point - origin), step))
    return origin + way * dot(way, point - origin)


def nearest_vertex(
    site: Site, point: complex, reach: float, skip: Collection[str] = ()
) -> complex | None:
    spot = Box.about(point, reach)
    bodies: list[Body] = [
        *site.obstacles.near(spot),
        *site.targets.near(spot),
        *site.areas.near(spot),
    ]
    shapes = [body.shape for body in bodies if not body.hidden and body.id not in skip]
    rings = [ring for s in shapes for ring in ([np.array([s.origin])] if s.radius else s.rings)]
    if not rings:
        return None
    vertices = np.concatenate(rings)
    best = complex(vertices[np.abs(vertices - point).argmin()])
    return best if abs(best - point) <= reach else None


def off_wall(site: Site, point: complex, came_from: complex, reach: float) -> complex | None:
    """The place 5 cm off the obstacles within reach of a point, on the side it came from."""
    reach = min(max(reach, WALL_GAP), _FARTHEST_PULL)
    near = [body for body in site.obstacles.near(Box.about(point, 2 * reach)) if not body.hidden]
    if not any(abs(body.shape.nearest(point) - point) <= reach for body in near):
        return None
    walls = _clipped(near, Box.about(point, 4 * reach + 2 * WALL_GAP))
    rings = shapely.get_rings(
        shapely.get_parts(walls.buffer(WALL_GAP, join_style="mitre", mitre_limit=2))
    )
    loops = [shapely.get_coordinates(ring).view(complex).ravel() for ring in rings]
    feet = np.concatenate([nearest_on_edges(point, loop[:-1], loop[1:])[0] for loop in loops])
    feet = feet[np.abs(feet - point).argsort()].tolist()
    for foot in feet:
        if abs(foot - point) > 2 * reach + WALL_GAP:
            break
        if not walls.intersects(shapely.LineString([as_pair(came_from), as_pair(foot)])):
            return foot
    return feet[0]


def _clipped(bodies: Sequence[Obstacle], box: Box) -> shapely.geometry.base.BaseGeometry:
    parts = shapely.intersection([body.shape.geometry for body in bodies], shapely.box(*box))
    return shapely.union_all(parts)
