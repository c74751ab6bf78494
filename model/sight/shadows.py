"""The shadows that bodies cast on a horizontal plane, as curves about the eye."""

import math
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from viewfield.model.geometry import Floats, Points
from viewfield.model.scene.shape import Shape
from viewfield.model.scene.values import Obstacle, Target
from viewfield.model.sight import curves
from viewfield.model.sight.curves import BEGINS, ENDS, OPAQUE

Blocker = Obstacle | Target


class Eye(NamedTuple):
    """A camera's own frame: the origin at the lens, and +x along the heading."""

    point: complex
    facing: complex
    height: float

    def to_own(self, points: Points) -> Points:
        return (points - self.point) * self.facing.conjugate()

    def to_scene(self, points: Points) -> Points:
        return points * self.facing + self.point


def shadow_extent(height: float | None, eye_height: float, plane: float) -> tuple[float, float]:
    """Where an edge's shadow begins and ends, as multiples of the edge's own distance."""
    top = math.inf if height is None else height
    if top >= eye_height and top >= plane:
        return 1.0, math.inf
    if plane < top < eye_height:
        return 1.0, (eye_height - plane) / (eye_height - top)
    if eye_height < top < plane:
        return (plane - eye_height) / (top - eye_height), math.inf
    return math.inf, math.inf


def shadow_curves(blockers: Iterable[Blocker], eye: Eye, plane: float) -> tuple[list[Floats], int]:
    """The curves of all the shadows, and how many shadows the eye's own foot lies in."""
    alike: dict[tuple[float | None, bool], list[Shape]] = defaultdict(list)
    for blocker in blockers:
        alike[blocker.height, blocker.shape.solid].append(blocker.shape)
    found, around_eye = [], 0
    # Bodies of any height are gathered into few batches, because each batch has a fixed cost.
    batches: dict[tuple[bool, bool], list[tuple[Shape, float]]] = defaultdict(list)
    for (height, solid), shapes in alike.items():
        begins, ends = shadow_extent(height, eye.height, plane)
        if begins == math.inf:
            continue
        filled = solid and (height is None or height > plane)
        finite = ends < math.inf
        scale = ends if finite else begins
        for shape in shapes:
            around_eye += filled and _holds(shape, eye.point)
            if shape.radius:
                found += _of_circle(shape, eye, filled, finite, scale)
            else:
                batches[filled, finite].append((shape, scale))
    for (filled, finite), batch in batches.items():
        found += _of_edges(batch, eye, filled, finite)
    return found, around_eye


def _holds(shape: Shape, point: complex) -> bool:
    left, bottom, right, top = shape.box
    return left < point.real < right and bottom < point.imag < top and shape.holds(point)


def _of_edges(
    batch: list[tuple[Shape, float]], eye: Eye, filled: bool, finite: bool
) -> list[Floats]:
    """A filled body is dark from its near edges to its far edges' shadows; a wall is both."""
    edges = [shape.edges for shape, _ in batch]
    starts, ends = eye.to_own(np.concatenate(edges)).T
    scale = np.array([scale for _, scale in batch]).repeat([len(rows) for rows in edges])
    turn = (starts.conj() * ends).imag
    clockwise = turn < 0
    starts, ends = np.where(clockwise, ends, starts), np.where(clockwise, starts, ends)
    near = clockwise if filled else turn != 0
    if not finite:
        return [curves.of_edges(starts[near], ends[near], OPAQUE, scale[near])]
    far = turn > 0 if filled else near
    return [
        curves.of_edges(starts[near], ends[near], BEGINS),
        curves.of_edges(starts[far], ends[far], ENDS, scale[far]),
    ]


def _of_circle(shape: Shape, eye: Eye, filled: bool, finite: bool, scale: float) -> list[Floats]:
    centre = (shape.origin - eye.point) * eye.facing.conjugate()
    if finite:
        return [
            curves.of_circle(centre, shape.radius, True, BEGINS),
            curves.of_circle(centre * scale, shape.radius * scale, False, ENDS),
        ]
    near_side = filled or abs(centre) > shape.radius
    return [curves.of_circle(centre * scale, shape.radius * scale, near_side, OPAQUE)]
