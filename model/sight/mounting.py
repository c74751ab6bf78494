"""Where a camera that stands on an edge or a corner looks from."""

import cmath
from collections.abc import Iterable

import numpy as np

from viewfield.model.geometry import Box, direction, nearest_on_edges
from viewfield.model.scene.shape import Shape
from viewfield.model.scene.values import Body, Camera

ON_EDGE = 1e-6
_STEP_OFF = 2.5e-7


def eye_point(camera: Camera, bodies: Iterable[Body]) -> complex:
    """The camera's position, or just off the edges that it is mounted on."""
    point = camera.point
    spot = Box.about(point, ON_EDGE)
    shapes = [body.shape for body in bodies if spot.touches(body.shape.box)]
    mount = mounting(point, camera.heading, shapes)
    return point if mount is None else mount[0] + _STEP_OFF * mount[1]


def mounting(point: complex, heading: float, shapes: list[Shape]) -> tuple[complex, complex] | None:
    """The place on an edge and the way off it, or None for a point that is on no edge."""
    contacts = [contact for shape in shapes for contact in _contacts(point, shape)]
    if not contacts:
        return None
    _, foot, _ = min(contacts, key=lambda contact: contact[0])
    spokes = [spoke for _, _, ways in contacts for spoke in ways]
    # Parallel to a wall, the heading is nudged to the left of the wall's direction.
    facing = direction(heading) + 1e-9j * spokes[0] / abs(spokes[0])
    angles = sorted({round(cmath.phase(spoke / facing) % cmath.tau, 11) for spoke in spokes})
    gaps = zip([angles[-1] - cmath.tau, *angles[:-1]], angles, strict=True)
    ways_off = [facing * cmath.rect(1, (a + b) / 2) for a, b in gaps if b - a > 1e-7]
    # The gap that the heading points into comes first, then the others by how nearly they do.
    ways_off[1:] = sorted(ways_off[1:], key=lambda way: -(way / facing).real)
    free = (way for way in ways_off if not any(s.holds(foot + ON_EDGE * way) for s in shapes))
    return foot, next(free, ways_off[0])


def _contacts(point: complex, shape: Shape) -> list[tuple[int, complex, list[complex]]]:
    """For each edge at the point: 0 at its end or else 1, the place, and the ways it runs."""
    if shape.radius:
        foot = shape.nearest(point)
        tangent = (foot - shape.origin) * 1j
        return [(1, foot, [tangent, -tangent])] if abs(foot - point) <= ON_EDGE else []
    feet, _ = nearest_on_edges(point, *shape.edges.T)
    touching = np.abs(feet - point) <= ON_EDGE
    contacts = []
    for (start, end), foot in zip(shape.edges[touching].tolist(), feet[touching], strict=True):
        if abs(start - point) <= ON_EDGE:
            contacts.append((0, start, [end - start]))
        elif abs(end - point) <= ON_EDGE:
            contacts.append((0, end, [start - end]))
        else:
            contacts.append((1, complex(foot), [end - start, start - end]))
    return contacts
