"""Surfaces made of coloured triangles, and the simple solids that figures are built from."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from viewfield.model.geometry import Flags, Floats, Indices

Colours = NDArray[np.uint32]
Place = tuple[float, float, float]
# A triangle of this colour darkens what lies behind it.
SHADOW = 0
# The unit vector towards the light.
SUN = np.array([-0.48, -0.36, 0.8])


class Mesh(NamedTuple):
    """`corners` is N × 3 × (x, y, z) in metres, anticlockwise from outside.

    `colours` holds one 0xRRGGBB for each triangle.
    """

    corners: Floats
    colours: Colours

    def where(self, chosen: Flags | Indices) -> "Mesh":
        return Mesh(self.corners[chosen], self.colours[chosen])

    def placed(self, origin: complex, turn: complex = 1, lift: float = 0) -> "Mesh":
        """The mesh turned about the vertical by the unit vector `turn`, and then moved."""
        matrix = np.array([[turn.real, turn.imag, 0], [-turn.imag, turn.real, 0], [0, 0, 1]])
        flat = self.corners.reshape(-1, 3) @ matrix + (origin.real, origin.imag, lift)
        return Mesh(flat.reshape(-1, 3, 3), self.colours)

    def normals(self) -> Floats:
        """The outward unit vector of each triangle, as N × 3."""
        first, second, third = self.corners.transpose(1, 0, 2)
        return unit(np.cross(second - first, third - first))

    def lit(self) -> "Mesh":
        """The mesh with each triangle darkened as it turns from the light."""
        light = (0.76 + 0.3 * (self.normals() @ SUN)).clip(0, 1)
        return Mesh(self.corners, packed(channels(self.colours) * light[:, None]))


def unit(vectors: Floats) -> Floats:
    return np.asarray(vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-30))


def view_axes(down: float, side: float) -> Floats:
    """The unit vectors to a picture's right, to its top and to the camera, as rows.

    The camera is `down` degrees above level, and `side` degrees anticlockwise from +x.
    """
    rise, turn = np.exp(1j * np.radians([down, side]))
    right = np.array([-turn.imag, turn.real, 0])
    towards = np.array([turn.real * rise.real, turn.imag * rise.real, rise.imag])
    return np.array([right, np.cross(towards, right), towards])


def channels(colours: ArrayLike) -> Floats:
    """Split 0xRRGGBB values along a new last axis, into red, green and blue from 0 to 255."""
    return (np.asarray(colours, np.int64)[..., None] >> np.array([16, 8, 0]) & 255).astype(float)


def packed(rgb: Floats) -> Colours:
    whole = (rgb + 0.5).clip(0, 255).astype(np.uint32)
    return np.asarray(whole[..., 0] << 16 | whole[..., 1] << 8 | whole[..., 2], np.uint32)


def coloured(corners: Floats, colour: int) -> Mesh:
    return Mesh(corners, np.full(len(corners), colour, np.uint32))


def joined(meshes: Iterable[Mesh]) -> Mesh:
    corners, colours = zip(coloured(np.empty((0, 3, 3)), 0), *meshes, strict=True)
    return Mesh(np.concatenate(corners), np.concatenate(colours))


def between_rings(rings: Floats) -> Floats:
    """The triangles that join each closed ring to the next. `rings` is rings × points × 3."""
    turned = np.roll(rings, -1, axis=1)
    halves = (rings[:-1], turned[:-1], turned[1:]), (rings[:-1], turned[1:], rings[1:])
    return np.concatenate([np.stack(half, axis=2).reshape(-1, 3, 3) for half in halves])


def loft(rings: ArrayLike, colour: int) -> Mesh:
    """A closed solid through convex rings, which have equal numbers of points."""
    points = np.asarray(rings, float)
    caps = [
        np.stack([np.broadcast_to(ring[0], ring[2:].shape), ring[1:-1], ring[2:]], axis=1)
        for ring in (points[0, ::-1], points[-1])
    ]
    corners = np.concatenate([between_rings(points), *caps])
    is_inside_out = np.linalg.det(corners - points[0, 0]).sum() < 0
    return coloured(corners[:, ::-1] if is_inside_out else corners, colour)


def box(xs: Sequence[float], ys: Sequence[float], zs: Sequence[float], colour: int) -> Mesh:
    """A box between two values on each axis. More values of x cut it into lengths."""
    section = (ys[0], zs[0]), (ys[1], zs[0]), (ys[1], zs[1]), (ys[0], zs[1])
    return loft([[(x, y, z) for y, z in section] for x in xs], colour)


def oval(
    back: float, front: float, half_width: float, z: float, squareness: float = 2, sides: int = 12
) -> Floats:
    """A level ring about the x axis. A `squareness` of 2 is an ellipse, and more fills its corners."""
    angles = (np.arange(sides) + 0.5) * math.tau / sides
    x, y = (np.sign(v) * np.abs(v) ** (2 / squareness) for v in (np.cos(angles), np.sin(angles)))
    x, y = x / x.max(), y / y.max()
    return np.column_stack([(front + back + x * (front - back)) / 2, y * half_width, 0 * x + z])


def rod(points: Sequence[Place], radii: Sequence[float], colour: int, sides: int = 8) -> Mesh:
    """A round, nearly straight bar through some points, with a radius at each."""
    centres = np.array(points, float)
    axis = unit(centres[-1] - centres[0])
    across = unit(np.cross(axis, np.eye(3)[np.abs(axis).argmin()]))
    angles = np.arange(sides)[:, None] * math.tau / sides
    ring = np.cos(angles) * across + np.sin(angles) * np.cross(axis, across)
    return loft(centres[:, None] + np.array(radii)[:, None, None] * ring, colour)


def ellipsoid(centre: Place, radii: Place, colour: int, sides: int = 10) -> Mesh:
    latitudes = np.linspace(-1.35, 1.35, sides // 2 + 1)
    rings = [
        oval(-r, r, r, z, 2, sides)
        for r, z in zip(np.cos(latitudes), np.sin(latitudes), strict=True)
    ]
    return loft(np.array(rings) * radii + centre, colour)


def subdivided(mesh: Mesh, longest: float, rounds: int = 5) -> Mesh:
    """Halve the triangles with an edge over `longest` metres, so that a round lens can bend them."""
    done = []
    for _ in range(rounds):
        lengths = np.linalg.norm(mesh.corners - np.roll(mesh.corners, -1, axis=1), axis=2)
        is_long = lengths.max(axis=1) > longest
        done.append(mesh.where(~is_long))
        rows, first = is_long.nonzero()[0], lengths[is_long].argmax(axis=1)
        start, end, apex = (mesh.corners[rows, (first + step) % 3] for step in range(3))
        middle = (start + end) / 2
        halves = np.stack([start, middle, apex], 1), np.stack([middle, end, apex], 1)
        mesh = Mesh(np.concatenate(halves), np.tile(mesh.colours[rows], 2))
    return joined([*done, mesh])
