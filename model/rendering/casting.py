"""Hidden surfaces. Every body stands on the floor, so each bearing crosses a stepped skyline.

Walking outwards, a level or a face shows only where it rises above all that came before it.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from viewfield.model.geometry import Flags, Floats, Indices, Points, cross, joined_ranges
from viewfield.model.rendering.lens import Pixels, Rays, sort_key
from viewfield.model.scene.perimeter import vertex_shares
from viewfield.model.scene.shape import Shape, runs_anticlockwise
from viewfield.model.sight.mounting import bend_to_foot
from viewfield.model.sight.shadows import Eye

NO_BODY = -1
FAR = 1e9


class Surfaces(NamedTuple):
    """Each pixel shows the surface that `of_pixel` names, at the plan `distance`.

    The rest describe surfaces. The floor and the sky have no `body`. An `upright` one runs in
    the direction `along`, and is met at `share` of its body's perimeter.
    """

    of_pixel: Indices
    distance: Pixels
    body: Indices
    upright: Flags
    along: Points
    share: Floats


class _Crossings(NamedTuple):
    bearing: Indices
    distance: Floats
    body: Indices
    leaving: Flags
    along: Points
    share: Floats


def cast(rays: Rays, eye: Eye, shapes: Sequence[Shape], tops: Floats) -> Surfaces:
    found = _crossings(rays.bearings, eye, shapes)
    under = _bodies_underfoot(found, tops)
    heights = np.append(tops, 0) - max(eye.height, 1e-3)
    level = heights[under]
    # A level above the lens is met first only from inside its body, and then it hides everything.
    starts = np.diff(found.bearing, prepend=-1) > 0
    level_rise = np.where(starts & (level > 0), np.inf, level / found.distance)
    face_rise = np.where(found.body == NO_BODY, np.inf, heights[found.body] / found.distance)
    face_rise[found.leaving] = -np.inf
    # Surfaces alternate: the level that leads up to a crossing, then the face there.
    keys = sort_key(found.bearing.repeat(2), np.column_stack([level_rise, face_rise]).ravel())
    shown = (np.diff(np.maximum.accumulate(keys), prepend=-np.inf) > 0).nonzero()[0]
    crossing, upright = shown // 2, shown % 2 == 1
    index = keys[shown].searchsorted(rays.key)
    drop = np.where(upright, 0, np.minimum(level[crossing], 0)).astype(np.float32)
    reach = np.where(upright, found.distance[crossing], 0).astype(np.float32)
    distance = reach.take(index) + drop.take(index) / np.minimum(rays.slope, -1e-12)
    body = np.where(upright, found.body[crossing], under[crossing])
    return Surfaces(index, distance, body, upright, found.along[crossing], found.share[crossing])


@lru_cache(maxsize=4096)
def _sides(shape: Shape) -> Points:
    """Rows of start, end and their shares of the perimeter, with a solid's inside on the left."""
    rows = []
    for number, ring in enumerate(shape.rings):
        shares = np.zeros(len(ring)) if number else vertex_shares(shape)
        if shape.solid and runs_anticlockwise(ring) == (number > 0):
            ring, shares = ring[::-1], shares[::-1]
        rows.append(np.column_stack([ring[:-1], ring[1:], shares[:-1], shares[1:]]))
    return np.concatenate(rows)


def _crossings(bearings: Floats, eye: Eye, shapes: Sequence[Shape]) -> _Crossings:
    """Where each bearing crosses an edge, outwards. Each ends with one on the horizon."""
    each = [_sides(shape) for shape in shapes]
    sides = np.concatenate([np.empty((0, 4), complex), *each])
    owner = np.arange(len(each)).repeat([len(rows) for rows in each])
    edges, source = sides[:, :2], np.arange(len(sides))
    if eye.standoff:
        edges, source = bend_to_foot(edges, eye.standoff.foot)
    edges = eye.to_own(edges)
    turn = cross(edges[:, 0], edges[:, 1])
    right, left = np.angle(np.where(turn < 0, edges.T[::-1], edges.T))
    first, last = bearings.searchsorted(right), bearings.searchsorted(left)
    # An edge that passes behind the camera takes in both ends of the bearings.
    counts = (last - first + len(bearings) * (right - left > 1)).clip(0) * (turn != 0)
    edge = np.arange(len(edges)).repeat(counts)
    bearing = joined_ranges(first, counts) % len(bearings)
    run = edges[edge, 1] - edges[edge, 0]
    ray = np.exp(1j * bearings)[bearing]
    with np.errstate(divide="ignore", invalid="ignore"):
        distance = np.nan_to_num(turn[edge] / cross(ray, run)).clip(1e-9, FAR / 2)
    side = source[edge]
    begins, ends, begin_share, end_share = sides[side].T
    part = np.abs(eye.to_scene(ray * distance) - begins) / np.abs(ends - begins)
    share = (begin_share + part * (end_share - begin_share)).real
    solid = np.array([shape.solid for shape in shapes], bool)
    leaving = solid[owner[side]] & (turn[edge] > 0)
    met = bearing, distance, owner[side], leaving, run / np.abs(run), share
    horizon = np.arange(len(bearings)), FAR, NO_BODY, False, 1, 0
    columns = [
        np.append(column, np.full(len(bearings), end))
        for column, end in zip(met, horizon, strict=True)
    ]
    order = np.lexsort((columns[1], columns[0]))
    return _Crossings(*(column[order] for column in columns))


def _bodies_underfoot(found: _Crossings, tops: Floats) -> Indices:
    """The tallest solid on the stretch that leads up to each crossing."""
    by_body = found.body.argsort(kind="stable")
    places = found.leaving[by_body].nonzero()[0]
    exits, before = by_body[places], by_body[places - 1]
    bearing = found.bearing[exits]
    entered = (found.body[before] == found.body[exits]) & (found.bearing[before] == bearing)
    # A solid that is left and was never entered lies under the camera.
    first = np.where(entered & (before < exits), before + 1, found.bearing.searchsorted(bearing))
    counts = exits + 1 - first
    by_height = tops.argsort()
    rank = np.full(len(found.body), NO_BODY)
    np.maximum.at(
        rank, joined_ranges(first, counts), by_height.argsort()[found.body[exits]].repeat(counts)
    )
    return np.append(by_height, NO_BODY)[rank]
