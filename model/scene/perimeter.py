"""Places on a target's outline, as shares of its perimeter from its first vertex."""

import cmath
from functools import lru_cache
from itertools import pairwise

import numpy as np

from viewfield.model.geometry import (
    Floats,
    Indices,
    Points,
    joined_ranges,
    nearest_on_edges,
    phase,
)
from viewfield.model.scene.outlines import Outline
from viewfield.model.scene.shape import Shape

# A place within this share of the perimeter of a vertex is at the vertex.
_AT_VERTEX = 1e-9


def points_at(shape: Shape, shares: Floats) -> Points:
    if shape.radius:
        return shape.origin + shape.turn * shape.radius * np.exp(2j * np.pi * shares)
    return np.interp(shares, shape.vertex_shares, shape.rings[0])


def normal_at(shape: Shape, share: float) -> complex:
    """The outward unit normal at a place on the outline. At a vertex it bisects the corner."""
    if shape.radius:
        return shape.turn * cmath.rect(1, cmath.tau * share)
    edges = np.diff(shape.rings[0])
    around = (share + np.array([-_AT_VERTEX, _AT_VERTEX])) % 1
    either = edges[(shape.vertex_shares.searchsorted(around, "right") - 1) % len(edges)]
    along = complex((either / np.abs(either)).sum()) or complex(either[1])
    return along / abs(along) * (-1j if shape.anticlockwise else 1j)


def share_at(shape: Shape, point: complex) -> float:
    """The place on the outline that is nearest to a point."""
    if shape.radius:
        return phase(shape.to_own(point)) / cmath.tau % 1
    ring = shape.rings[0]
    feet, along = nearest_on_edges(point, ring[:-1], ring[1:])
    edge = int(np.abs(feet - point).argmin())
    return float(np.interp(edge + along[edge], np.arange(len(ring)), shape.vertex_shares))


def trace(shape: Shape, start: float, end: float) -> Points:
    """A polyline along the outline from `start` to `end`, wrapping past 1."""
    end += end < start
    vertices = shape.vertex_shares
    vertices = np.concatenate([vertices, vertices[1:] + 1])
    between = vertices[(vertices > start) & (vertices < end)]
    return points_at(shape, np.concatenate([[start], between, [end]]) % 1)


def runs_by_class(shape: Shape, bounds: Floats, classes: Indices) -> dict[int, list[Points]]:
    """The polylines along the segments of each class. `bounds` are those of `segment_bounds`."""
    starts = [0, *((classes[1:] != classes[:-1]).nonzero()[0] + 1).tolist()]
    cuts = bounds[[*starts, len(classes)]]
    shares = np.sort(np.concatenate([cuts, shape.vertex_shares]))
    points, places = points_at(shape, shares), shares.searchsorted(cuts).tolist()
    runs: dict[int, list[Points]] = {}
    for value, (first, last) in zip(classes[starts].tolist(), pairwise(places), strict=True):
        runs.setdefault(value, []).append(points[first : last + 1])
    return runs


def places_on_runs(bounds: Floats, classes: Indices, shortest: float) -> tuple[Floats, Indices]:
    """A place on each run of like segments, and its class, longest first. A run may wrap past 1.

    `bounds` are those of `segment_bounds`. Runs under the share `shortest` are left out. The place
    is a little past the run's middle, where an edge has its handle.
    """
    firsts = np.flatnonzero(classes != np.roll(classes, 1))
    firsts = firsts if len(firsts) else np.zeros(1, np.intp)
    starts = bounds[firsts]
    lengths = np.diff(starts, append=starts[0] + 1)
    order = np.argsort(-lengths, kind="stable")[: np.count_nonzero(lengths >= shortest)]
    aside = np.minimum(lengths - shortest, shortest) / 2
    return (starts + lengths / 2 + aside)[order] % 1, classes[firsts[order]]


def shorter_way(a: float, b: float) -> float:
    """The signed step from one place to another, the short way round."""
    return (b - a + 0.5) % 1 - 0.5


@lru_cache(maxsize=256)
def segment_bounds(outline: Outline, segments: int) -> Floats:
    """Where the Perimeter paper's segments begin and end: one more share than segments."""
    shape = Shape(outline)
    if shape.radius:
        return np.linspace(0, 1, segments + 1)
    vertices = shape.vertex_shares
    pieces = _pieces_per_edge(np.abs(np.diff(shape.own_rings[0])), segments)
    steps = joined_ranges(np.zeros_like(pieces), pieces) * (np.diff(vertices) / pieces).repeat(
        pieces
    )
    return np.append(vertices[:-1].repeat(pieces) + steps, 1.0)


def _pieces_per_edge(lengths: Floats, segments: int) -> np.ndarray:
    """Each further piece goes to the edge whose pieces are then longest, the first on a tie."""
    further = segments - len(lengths)
    if further <= 0:
        return np.ones(len(lengths), np.intp)
    shares = lengths / lengths.sum()
    offers = (shares * segments).astype(np.intp) + 2
    edge = np.arange(len(lengths)).repeat(offers)
    piece_length = shares[edge] / joined_ranges(np.ones_like(offers), offers)
    # Lengths that are equal on paper stay tied, even at national-grid coordinates.
    last_cut = np.sort(piece_length)[-further]
    piece_length[np.abs(piece_length / last_cut - 1) < 1e-8] = last_cut
    winners = np.argsort(-piece_length, kind="stable")[:further]
    return 1 + np.bincount(edge[winners], minlength=len(lengths))
