"""Where a camera that stands on an edge or a corner looks from."""

import cmath
from collections.abc import Container, Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from viewfield.model.compiled import compiled
from viewfield.model.geometry import (
    Box,
    Indices,
    Points,
    direction,
    nearest_on_edge,
    nearest_on_edges,
    phase,
)
from viewfield.model.scene import Body, Camera
from viewfield.model.scene.shape import Shape
from viewfield.model.sight.tolerances import ON_EDGE, PARALLEL, STEP_OFF

# Directions that agree with the heading to this many digits are tied, and keep their order.
_TIE_DIGITS = 6


class Standoff(NamedTuple):
    """The place on an edge where a camera is mounted, and the tiny step from there to its eye.

    They are kept apart because, far from the origin, their sum would round the step's direction.
    """

    foot: complex
    step: complex

    @property
    def point(self) -> complex:
        return self.foot + self.step


class _Contact(NamedTuple):
    """An edge at the camera: the place on it, its direction, and the ways that it leads from there."""

    foot: complex
    along: complex
    spokes: list[complex]


def standoff_of(
    camera: Camera, bodies: Iterable[Body], overhead: Iterable[Body] = ()
) -> Standoff | None:
    """None for a camera on no edge. It may step under those of the bodies that are `overhead`."""
    point = camera.point
    spot = Box.about(point, ON_EDGE)
    shapes = tuple(body.shape for body in bodies if spot.touches(body.shape.box))
    return _standoff(point, camera.heading, shapes, tuple(body.shape for body in overhead))


@lru_cache(maxsize=256)
def _standoff(
    point: complex, heading: float, shapes: tuple[Shape, ...], overhead: tuple[Shape, ...]
) -> Standoff | None:
    found = edge_contact(point, heading, shapes, overhead)
    return found and Standoff(found[0], STEP_OFF * found[1])


def edge_contact(
    point: complex, heading: float, shapes: Sequence[Shape], overhead: Container[Shape] = ()
) -> tuple[complex, complex] | None:
    """The place on an edge and the unit vector off it, or None for a point that is on no edge."""
    contacts = [contact for shape in shapes for contact in _contacts(point, shape)]
    if not contacts:
        return None
    # A corner is preferred to the middle of an edge.
    foot = min(contacts, key=lambda contact: (len(contact.spokes), abs(contact.foot - point))).foot
    facing = _side_faced(direction(heading), contacts)
    spokes = [spoke for contact in contacts for spoke in contact.spokes]
    angles = sorted(phase(spoke / facing) % cmath.tau for spoke in spokes)
    gaps = zip([angles[-1] - cmath.tau, *angles[:-1]], angles, strict=True)
    exits = [facing * cmath.rect(1, (a + b) / 2) for a, b in gaps if b - a > PARALLEL]
    # The gap that the heading points into comes first, then the others by how nearly they do.
    exits[1:] = sorted(exits[1:], key=lambda way: -round((way / facing).real, _TIE_DIGITS))
    solids = [shape for shape in shapes if shape not in overhead]
    return foot, min(exits, key=lambda way: sum(s.holds(foot + ON_EDGE * way) for s in solids))


def _side_faced(facing: complex, contacts: list[_Contact]) -> complex:
    """The heading, nudged to the left of an edge that it runs along."""
    ahead = [
        (contact.along / facing).real
        for contact in contacts
        if any(abs(phase(spoke / facing)) < PARALLEL for spoke in contact.spokes)
    ]
    return facing * cmath.rect(1, 2 * PARALLEL * np.sign(max(ahead, default=0)))


def _contacts(point: complex, shape: Shape) -> list[_Contact]:
    if shape.radius:
        foot = shape.nearest(point)
        along = (foot - shape.origin) * 1j
        return [_Contact(foot, along, [along, -along])] if abs(foot - point) <= ON_EDGE else []
    feet, _ = nearest_on_edges(point, *shape.edges.T)
    touching = (np.abs(feet - point) <= ON_EDGE).nonzero()[0]
    if not len(touching):
        return []
    contacts = []
    for (start, end), foot in zip(shape.edges[touching].tolist(), feet[touching], strict=True):
        along = end - start
        if abs(start - point) <= ON_EDGE:
            contacts.append(_Contact(start, along, [along]))
        elif abs(end - point) <= ON_EDGE:
            contacts.append(_Contact(end, along, [-along]))
        elif along:
            contacts.append(_Contact(complex(foot), along, [along, -along]))
    return contacts


@compiled("c16[:, :], c16")
def bend_to_foot(edges: Points, foot: complex) -> tuple[Points, Indices]:
    """The edges, with those at the foot bent to meet exactly there, and the row each came from.

    `edges` is N × 2, start and end. From so close, a joint that is open by a rounding error would be
    a wide window.
    """
    bent, count = np.empty((2 * len(edges), 2), np.complex128), 0
    source = np.empty(2 * len(edges), np.intp)
    for row in range(len(edges)):
        start, end = edges[row, 0], edges[row, 1]
        middle = end
        if abs(nearest_on_edge(foot, start, end)[0] - foot) <= ON_EDGE:
            start = foot if abs(start - foot) <= ON_EDGE else start
            middle, end = foot, foot if abs(end - foot) <= ON_EDGE else end
        for leg_start, leg_end in ((start, middle), (middle, end)):
            if leg_start != leg_end:
                bent[count, 0], bent[count, 1], source[count] = leg_start, leg_end, row
                count += 1
    return bent[:count], source[:count]
