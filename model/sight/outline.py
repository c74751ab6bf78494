"""The stretches of a target's outline that one camera sees."""

from collections.abc import Sequence

import numpy as np

from viewfield.model.geometry import Box, Floats, Points, cross
from viewfield.model.scene import Camera, Target
from viewfield.model.scene.shape import Shape, runs_anticlockwise
from viewfield.model.sight import curves, spans
from viewfield.model.sight.curves import NO_EDGE, OPAQUE, Curves
from viewfield.model.sight.field import field_of
from viewfield.model.sight.shadows import Blocker, Eye
from viewfield.model.sight.sweep import Cells, lit_cells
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
    own = _near_side(shape, eye).unwrapped()
    field = field_of(camera, plane)
    first = max(field.first, own.first.min(initial=np.inf))
    last = min(field.last, own.last.max(initial=-np.inf))
    if last - first <= SAME_ANGLE:
        return spans.NONE
    limits = Curves.concatenate([limits_of(camera, eye, others, plane, night), own])
    cells = lit_cells(limits, first, last, camera.fov.range)
    cells = cells.select(cells.far.edge != NO_EDGE)
    return spans.union(
        _on_circle(shape, eye, cells) if shape.radius else _on_edges(shape, eye, cells)
    )


def _near_side(shape: Shape, eye: Eye) -> Curves:
    """The curves that face the eye, each with its edge's number."""
    if shape.radius:
        centre = complex(eye.to_own(np.array(shape.origin)))
        near = curves.of_circle(centre, shape.radius, True, OPAQUE)
        near.edge = 0
        return near
    ring = eye.to_own(shape.rings[0])
    starts, ends = ring[:-1], ring[1:]
    if runs_anticlockwise(shape.own_rings[0]):
        starts, ends = ends, starts
    facing = (cross(starts, ends) > 0).nonzero()[0]
    near = curves.of_edges(starts[facing], ends[facing], OPAQUE)
    near.edge = facing
    return near


def _rays(cells: Cells) -> Points:
    return np.exp(1j * np.array([cells.first, cells.last]))


def _on_edges(shape: Shape, eye: Eye, cells: Cells) -> Floats:
    ring, shares = eye.to_own(shape.rings[0]), shape.vertex_shares
    edge, rays = cells.far.edge.astype(np.intp), _rays(cells)
    from_start, from_end = np.abs(cross(rays, ring[edge])), np.abs(cross(rays, ring[edge + 1]))
    along = from_start / (from_start + from_end)
    return np.sort(shares[edge] + along * (shares[edge + 1] - shares[edge]), axis=0).T


def _on_circle(shape: Shape, eye: Eye, cells: Cells) -> Floats:
    centre, rays = complex(eye.to_own(np.array(shape.origin))), _rays(cells)
    # By the sine rule, the spoke to a seen point is turned this far from the reversed ray.
    turn = np.arcsin(np.clip(cross(rays, centre) / shape.radius, -1, 1))
    spokes = -rays * np.exp(1j * turn) * eye.facing / shape.turn
    # The near side runs clockwise as the ray turns anticlockwise.
    start = np.angle(spokes[1]) / (2 * np.pi) % 1
    length = np.maximum(turn[0] - turn[1] + cells.first - cells.last, 0) / (2 * np.pi)
    return spans.split_at_one(start, start + length)
