"""Hidden surfaces among upright prisms, for any lens.

Along each bearing, the prisms that stand on the floor form a stepped skyline: walking outwards, a
level or a face shows only where it rises above all that came before it. Raised prisms are then
drawn over that picture wherever they are nearer.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from viewfield.model.compiled import compiled
from viewfield.model.geometry import (
    Flags,
    Floats,
    Indices,
    Points,
    cross,
    joined_ranges,
    sorted_order,
)
from viewfield.model.rendering.lens import Pixels, Rays, sort_key
from viewfield.model.scene.shape import Shape, runs_anticlockwise
from viewfield.model.sight.mounting import bend_to_foot
from viewfield.model.sight.shadows import Eye

NO_BODY = -1
FAR = 1e9
# In metres: as near to the lens as anything comes.
_AT_LENS = 1e-6


class Surfaces(NamedTuple):
    """Each pixel shows the surface that `of_pixel` names, at the plan `distance`.

    The rest describe surfaces. The floor and the sky have no `body`. An `upright` one runs in
    the direction `along`, and is met at `share` of its body's perimeter.
    """

    of_pixel: NDArray[np.int32]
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

    def where(self, chosen: Flags | Indices) -> "_Crossings":
        return _Crossings._make(column[chosen] for column in self)


def cast(rays: Rays, eye: Eye, shapes: Sequence[Shape], bases: Floats, tops: Floats) -> Surfaces:
    """What each pixel shows of the prisms that fill `shapes` from `bases` up to `tops`."""
    found = _crossings(rays.bearings, eye, shapes)
    is_raised = np.append(bases > 0, False)[found.body]
    standing = _skyline(rays, eye, found.where(~is_raised), tops)
    if not is_raised.any():
        return standing
    return _with_raised(
        standing, rays, found.where(is_raised), bases - eye.height, tops - eye.height
    )


def _skyline(rays: Rays, eye: Eye, found: _Crossings, tops: Floats) -> Surfaces:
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
    drop = np.where(upright, 0, np.minimum(level[crossing], 0))
    reach = np.where(upright, found.distance[crossing], 0)
    index, distance = _fill_runs(keys[shown], reach, drop, rays.keys, rays.order, rays.slope)
    body = np.where(upright, found.body[crossing], under[crossing])
    return Surfaces(index, distance, body, upright, found.along[crossing], found.share[crossing])


@compiled("f8[::1], f8[::1], f8[::1], f8[::1], i8[:], f4[:, ::1]")
def _fill_runs(
    last_keys: Floats, reach: Floats, drop: Floats, keys: Floats, order: Indices, slope: Pixels
) -> tuple[NDArray[np.int32], Pixels]:
    """The surface and the distance at each pixel. Each surface fills a run of the sorted pixels.

    A face lies at the distance `reach`, and a level at the height `drop` from the lens.
    """
    index, distance = np.empty(slope.size, np.int32), np.empty(slope.size, np.float32)
    slopes, place = slope.ravel(), 0
    for surface in range(len(last_keys)):
        last_key, own_reach, own_drop = last_keys[surface], reach[surface], drop[surface]
        while place < len(keys) and keys[place] <= last_key:
            pixel, place = order[place], place + 1
            index[pixel] = surface
            # A ray that does not descend is taken to do so very slowly.
            distance[pixel] = own_reach + own_drop / min(slopes[pixel], -1e-12)
    return index.reshape(slope.shape), distance.reshape(slope.shape)


def _with_raised(
    behind: Surfaces, rays: Rays, found: _Crossings, bases: Floats, tops: Floats
) -> Surfaces:
    """Draw raised prisms over a picture. Their heights are measured from the lens.

    A crossing into a prism gives a face, and one out of it the underside or the top before it.
    """
    found = found.where(found.body.argsort(kind="stable"))
    base, top, far = bases[found.body], tops[found.body], found.distance
    entered = (np.diff(found.body, prepend=NO_BODY) == 0) & (
        np.diff(found.bearing, prepend=-1) == 0
    )
    near = np.where(entered, np.roll(far, 1), _AT_LENS)
    # A lens that is level with an underside hangs from it.
    level = np.where(base >= 0, np.maximum(base, _AT_LENS), np.minimum(top, -_AT_LENS))
    beside = (base < 0) & (top > 0)
    encloses = found.leaving & beside & ~entered
    slopes = np.where(found.leaving, [level / near, level / far], [base / far, top / far])
    slopes[:, ~entered & found.leaving] *= [[FAR], [1]]
    slopes[:, encloses] = [[-np.inf], [np.inf]]
    first, last = rays.keys.searchsorted(sort_key(found.bearing, np.sort(slopes, axis=0)))
    counts = np.where(found.leaving & beside & entered, 0, last - first)
    surface, pixel = np.arange(len(far)).repeat(counts), rays.order[joined_ranges(first, counts)]
    upright = ~found.leaving | encloses
    with np.errstate(divide="ignore"):
        to_level = level[surface] / rays.slope.take(pixel)
    reach = np.where(upright[surface], np.where(encloses, _AT_LENS, far)[surface], to_level)
    reach = reach.astype(behind.distance.dtype)
    distance, of_pixel = behind.distance.flatten(), behind.of_pixel.flatten()
    np.minimum.at(distance, pixel, reach)
    nearest = reach == distance[pixel]
    of_pixel[pixel[nearest]] = len(behind.body) + surface[nearest]
    return Surfaces(
        of_pixel.reshape(rays.slope.shape),
        distance.reshape(rays.slope.shape),
        np.append(behind.body, found.body),
        np.append(behind.upright, upright),
        np.append(behind.along, found.along),
        np.append(behind.share, found.share),
    )


@lru_cache(maxsize=4096)
def _sides(shape: Shape) -> Points:
    """Rows of start, end and their shares of the perimeter, with a solid's inside on the left."""
    rows = []
    for number, ring in enumerate(shape.rings):
        shares = np.zeros(len(ring)) if number else shape.vertex_shares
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
    run, ray = edges[:, 1] - edges[:, 0], np.exp(1j * bearings)
    bearing, edge, distance = _met_outwards(ray, run, turn, first, counts)
    # The horizon is one more edge and one more side, after all the others.
    side = np.append(source, len(sides))[edge]
    begins, ends, begin_share, end_share = np.vstack([sides, [0, 1, 0, 0]])[side].T
    part = np.abs(eye.to_scene(ray[bearing] * distance) - begins) / np.abs(ends - begins)
    share = (begin_share + part * (end_share - begin_share)).real
    solid = np.array([shape.solid for shape in shapes], bool)
    leaving = np.append(solid[owner[source]] & (turn > 0), False)
    body, along = np.append(owner, NO_BODY)[side], np.append(np.sign(run), 1)[edge]
    return _Crossings(bearing, distance, body, leaving[edge], along, share)


@compiled("c16[::1], c16[::1], f8[:], i8[::1], i8[::1]")
def _met_outwards(
    rays: Points, runs: Points, turns: Floats, first: Indices, counts: Indices
) -> tuple[Indices, Indices, Floats]:
    """The ray, the edge and the distance of each crossing, in order of ray and then of distance.

    An edge is crossed by `counts` rays from its `first`. `turns` are the cross products of its ends.
    Each ray ends with one more crossing, on the horizon, whose edge is numbered after the last.
    """
    starts = np.zeros(len(rays) + 1, np.intp)
    for edge in range(len(runs)):
        for ray in range(first[edge], first[edge] + counts[edge]):
            starts[ray % len(rays) + 1] += 1
    for ray in range(len(rays)):
        starts[ray + 1] += starts[ray] + 1
    free, bearing = starts.copy(), np.empty(starts[-1], np.intp)
    met, distance = np.full(starts[-1], len(runs)), np.full(starts[-1], FAR)
    for edge in range(len(runs)):
        for unwrapped in range(first[edge], first[edge] + counts[edge]):
            ray = unwrapped % len(rays)
            far = turns[edge] / (rays[ray].conjugate() * runs[edge]).imag
            met[free[ray]], distance[free[ray]] = edge, min(max(far, 1e-9), FAR / 2)
            free[ray] += 1
    order = np.empty(starts[-1], np.intp)
    for ray in range(len(rays)):
        start, end = starts[ray], starts[ray + 1]
        for place, source in enumerate(sorted_order(distance[start:end])):
            bearing[start + place], order[start + place] = ray, start + source
    return bearing, met[order], distance[order]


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
