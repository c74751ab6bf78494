"""The stretches of a target's outline that one camera sees."""

import math
from collections.abc import Sequence

import numpy as np

from viewfield.model.compiled import compiled
from viewfield.model.geometry import Box, Floats, Points
from viewfield.model.scene import Camera, Target
from viewfield.model.sight import curves, spans
from viewfield.model.sight.angular_sweep import lit_cells
from viewfield.model.sight.cells import Cells, cell_at
from viewfield.model.sight.curves import (
    FIELDS,
    FIRST,
    LAST,
    NO_EDGE,
    OPAQUE,
    Curves,
    of_edge,
    put_curve,
    ray_at,
)
from viewfield.model.sight.field import field_of
from viewfield.model.sight.shadows import Blocker
from viewfield.model.sight.tolerances import SAME_ANGLE, SEARCH_MARGIN
from viewfield.model.sight.view import eye_of, limits_of


def box_between(camera: Camera, subject: Box) -> Box:
    """Only a body that touches this box can hide what is in `subject` from the camera."""
    return Box.union([subject, Box.about(camera.point, 0)]).grown(SEARCH_MARGIN)


def seen_spans(
    camera: Camera, target: Target, blockers: Sequence[Blocker], plane: float, night: bool = False
) -> Floats:
    """The stretches of the outline that are seen at the height `plane`, as merged N × 2 spans.

    The target's near side joins the sweep as opaque curves: it is seen where it ends a cell.
    """
    shape = target.shape
    between = box_between(camera, shape.box)
    others = [b for b in blockers if between.touches(b.shape.box) and b.id != target.id]
    eye = eye_of(camera, [*others, target])
    if shape.box.touches(Box.about(eye.point, 0)) and shape.holds(eye.point):
        return spans.NONE
    ring, centre = eye.to_own(shape.rings[0]), eye.to_own(shape.origin)
    if shape.radius:
        circles = curves.of_circle(centre, shape.radius, True, OPAQUE)
        own = curves.stacked([circle._replace(edge=0) for circle in circles])
    else:
        own = _near_edges(ring, shape.anticlockwise)
    field = field_of(camera, plane)
    first, last = _angles_spanned(own)
    first, last = max(first, field.first), min(last, field.last)
    if last - first <= SAME_ANGLE:
        return spans.NONE
    limits = np.concatenate([limits_of(camera, eye, others, plane, night), own])
    cells = lit_cells(limits, first, last, camera.fov.range)
    if not shape.radius:
        return spans.union(_on_edges(cells, ring, shape.vertex_shares))
    starts, ends = _on_circle(cells, centre, shape.radius, eye.facing / shape.turn).T
    return spans.union(spans.split_at_one(starts, ends))


@compiled("c16[::1], b1")
def _near_edges(ring: Points, anticlockwise: bool) -> Curves:
    """The edges of a ring that face the eye, each with its number."""
    near, count = np.empty((len(ring), FIELDS)), 0
    for edge in range(len(ring) - 1):
        start, end = (ring[edge + 1], ring[edge]) if anticlockwise else (ring[edge], ring[edge + 1])
        if (start.conjugate() * end).imag > 0:
            put_curve(near, count, of_edge(start, end, OPAQUE, 1.0, float(edge)))
            count += 1
    return near[:count]


@compiled("f8[:, ::1]")
def _angles_spanned(own: Curves) -> tuple[float, float]:
    first, last = math.inf, -math.inf
    for row in range(len(own)):
        first, last = min(first, own[row, FIRST]), max(last, own[row, LAST])
    return (-math.pi if last > math.pi else first), last


@compiled("f8[:, ::1], c16[::1], f8[::1]")
def _on_edges(cells: Cells, ring: Points, shares: Floats) -> Floats:
    """The spans at which cells end on a ring, whose points lie at these shares of its length."""
    found, count = np.empty((len(cells), 2)), 0
    for row in range(len(cells)):
        cell = cell_at(cells, row)
        if cell.far.edge == NO_EDGE:
            continue
        edge, low, high = int(cell.far.edge), math.inf, -math.inf
        for ray in (cell.first_ray, cell.last_ray):
            from_start = abs((ray.conjugate() * ring[edge]).imag)
            along = from_start / (from_start + abs((ray.conjugate() * ring[edge + 1]).imag))
            share = shares[edge] + along * (shares[edge + 1] - shares[edge])
            low, high = min(low, share), max(high, share)
        found[count, 0], found[count, 1] = low, high
        count += 1
    return found[:count]


@compiled("f8[:, ::1], c16, f8, c16")
def _on_circle(cells: Cells, centre: complex, radius: float, turn: complex) -> Floats:
    """The spans at which cells end on a circle. They may run past 1.

    Multiplying by `turn` takes a direction from the eye's frame to the circle's own.
    """
    found, count = np.empty((len(cells), 2)), 0
    for row in range(len(cells)):
        cell = cell_at(cells, row)
        if cell.far.edge == NO_EDGE:
            continue
        # By the sine rule, the spoke to a seen point is turned this far from the reversed ray.
        first = math.asin(min(max((cell.first_ray.conjugate() * centre).imag / radius, -1.0), 1.0))
        last = math.asin(min(max((cell.last_ray.conjugate() * centre).imag / radius, -1.0), 1.0))
        # The near side runs clockwise as the ray turns anticlockwise.
        spoke = -cell.last_ray * ray_at(last) * turn
        start = math.atan2(spoke.imag, spoke.real) / (2 * math.pi) % 1
        length = max(first - last + cell.first - cell.last, 0.0) / (2 * math.pi)
        found[count, 0], found[count, 1] = start, start + length
        count += 1
    return found[:count]
