"""Pulling a pointer's position to a vertex, the grid, a round angle or a wall."""

from collections.abc import Collection, Sequence

import numpy as np
import shapely

from viewfield.model.coverage.site import Site
from viewfield.model.geometry import (
    Box,
    angle_of,
    as_lines,
    direction,
    dot,
    nearest_on_edges,
    polygon_edges,
    round_off,
)
from viewfield.model.scene import Body
from viewfield.model.scene.structure import OpeningPart

# How far a camera stands off the wall that it is mounted on, in metres.
WALL_GAP = 0.05
# Zoomed far out, a few pixels would pull a camera across a street.
_MAX_SNAP_DISTANCE = 4.0
# The degrees that a constrained angle is a multiple of.
ANGLE_STEP = 15


def round_to_multiple(value: float, step: float) -> float:
    return round_off(round(value / step) * step)


def snap_to_grid(point: complex, step: float) -> complex:
    return complex(round_to_multiple(point.real, step), round_to_multiple(point.imag, step))


def snap_to_angle(origin: complex, point: complex, step: float = ANGLE_STEP) -> complex:
    """Project a point onto the nearest ray from `origin` at a multiple of `step` degrees."""
    heading = direction(round_to_multiple(angle_of(point - origin), step))
    return origin + heading * dot(heading, point - origin)


def nearest_vertex(
    site: Site, point: complex, reach: float, skip: Collection[str] = ()
) -> complex | None:
    """The nearest vertex or circle's centre within `reach` metres, ignoring the ids in `skip`."""
    search_box = Box.about(point, reach)
    bodies: list[Body] = [
        *site.obstacles.near(search_box),
        *site.targets.near(search_box),
        *site.areas.near(search_box),
    ]
    shapes = [body.shape for body in bodies if not body.hidden and body.id not in skip]
    rings = [
        ring
        for shape in shapes
        for ring in ([np.array([shape.origin])] if shape.radius else shape.rings)
    ]
    if not rings:
        return None
    vertices = np.concatenate(rings)
    nearest = complex(vertices[np.abs(vertices - point).argmin()])
    return nearest if abs(nearest - point) <= reach else None


def snap_to_wall(site: Site, point: complex, came_from: complex, reach: float) -> complex | None:
    """Snap a point to `WALL_GAP` off the obstacles, on the side of `came_from`.

    Returns None if no obstacle is within `reach` metres. Raised bodies are ignored.
    """
    reach = min(max(reach, WALL_GAP), _MAX_SNAP_DISTANCE)
    near = wall_faces(site, Box.about(point, 2 * reach))
    if not any(abs(body.shape.nearest(point) - point) <= reach for body in near):
        return None
    walls = _clipped(near, Box.about(point, 4 * reach + 2 * WALL_GAP))
    offset = shapely.buffer(walls, WALL_GAP, join_style="mitre", mitre_limit=2)
    feet = nearest_on_edges(point, *polygon_edges(offset))[0]
    distances = np.abs(feet - point)
    order = distances.argsort()
    candidates = feet[order[distances[order] <= 2 * reach + WALL_GAP]]
    paths = np.column_stack([np.full(len(candidates), came_from), candidates]).round(9)
    shapely.prepare(walls)
    clear = candidates[~shapely.intersects(walls, as_lines(paths))]
    return complex(clear[0] if len(clear) else feet[order[0]])


def wall_faces(site: Site, box: Box) -> list[Body]:
    """What stands on the floor in a box. An opening counts as solid, for the wall above it."""
    walls = [body for body in site.structure.near(box) if not isinstance(body, OpeningPart)]
    bodies: list[Body] = [*(wall for wall in walls if not wall.base), *site.openings.near(box)]
    return [body for body in bodies if not body.hidden]


def _clipped(bodies: Sequence[Body], box: Box) -> shapely.geometry.base.BaseGeometry:
    """The bodies as one geometry, cut to a box so that a large building costs little."""
    parts = [
        body.shape.geometry if box.holds(body.box) else body.shape.geometry & shapely.box(*box)
        for body in bodies
    ]
    return parts[0] if len(parts) == 1 else shapely.union_all(parts)
