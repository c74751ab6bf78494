"""Places and headings on an area's free floor: at random, in rows or in a grid."""

from typing import NamedTuple

import numpy as np
import shapely

from viewfield.model.errors import SceneError
from viewfield.model.geometry import (
    Flags,
    Floats,
    Points,
    angle_of,
)
from viewfield.model.scene import Area, Body, Scene
from viewfield.model.scene.motion import scene_at
from viewfield.model.scene.storeys import storey_around

# Random points are tried in batches, until enough are free or this many have been tried.
_MAX_DRAWS = 2_000_000
_MAX_BATCH = 100_000
# A camera on the face of a solid that borders the area is mounted there, not inside it. So its
# place is tested this many metres into the area.
_INSET = 1e-6


class Poses(NamedTuple):
    """Positions in metres, and a heading in degrees for each."""

    positions: Points
    headings: Floats


class FreeSpace(NamedTuple):
    """An area to fill with objects that will stand `height` metres above its floor."""

    scene: Scene
    area: Area
    height: float = 0.0


def random_poses(
    space: FreeSpace, count: int, random: np.random.Generator, clearance: float = 0
) -> Poses:
    """Draw poses uniformly over an area's free floor, `clearance` metres clear of every solid.

    A larger count begins with the poses of a smaller one.
    """
    shape, box = space.area.shape, space.area.shape.own_box
    positions, headings = np.empty(0, complex), np.empty(0)
    drawn = 0
    while len(positions) < count:
        if drawn > _MAX_DRAWS:
            cause = f"too little of it is free to place {count:,} in"
            raise SceneError(f'area "{space.area.id}": {cause}')
        x, y, turn = random.random((min(max(2 * count, drawn), _MAX_BATCH), 3)).T
        local = box.left + x * box.width + 1j * (box.bottom + y * box.height)
        candidates = local * shape.turn + shape.origin
        kept = shape.contains(candidates)
        kept[kept] = _is_free(space, candidates[kept], clearance)
        positions, headings = (
            np.append(positions, candidates[kept]),
            np.append(headings, turn[kept] * 360 - 180),
        )
        drawn += len(candidates)
    return Poses(positions[:count], headings[:count])


def row_poses(space: FreeSpace, per_row: int) -> Poses:
    """Place facing pairs where evenly spaced lines across the area enter and leave it."""
    shape, box = space.area.shape, space.area.shape.own_box
    along = shape.turn * (1 if box.width >= box.height else 1j)
    across, length = along * 1j, max(box.width, box.height)
    middle = shape.to_scene(complex(box.left + box.width / 2, box.bottom + box.height / 2))
    ends = []
    for station in middle + along * length * (_cell_centres(per_row) - 0.5):
        tips = station - across * length, station + across * length
        line = shapely.LineString([(tip.real, tip.imag) for tip in tips])
        crossings = shapely.get_coordinates(line.intersection(shape.geometry)) @ np.array([1, 1j])
        depths = (crossings - station) / across
        ends += [crossings[depths.real.argmin()], crossings[depths.real.argmax()]]
    positions, headings = np.array(ends), np.tile([angle_of(across), angle_of(-across)], per_row)
    inwards: Points = np.tile([across * _INSET, -across * _INSET], per_row)
    kept = _is_free(space, positions + inwards)
    return Poses(positions[kept], headings[kept])


def grid_positions(space: FreeSpace, rows: int, columns: int) -> Points:
    """The centres of a grid's cells that lie on the area's free floor."""
    shape, box = space.area.shape, space.area.shape.own_box
    x, y = (
        box.left + _cell_centres(columns) * box.width,
        box.bottom + _cell_centres(rows) * box.height,
    )
    positions = (x + 1j * y[:, None]).ravel() * shape.turn + shape.origin
    return positions[shape.contains(positions) & _is_free(space, positions)]


def _cell_centres(count: int) -> Floats:
    """The centres of `count` equal cells between 0 and 1."""
    return (np.arange(count) + 0.5) / count


def _is_free(space: FreeSpace, positions: Points, clearance: float = 0) -> Flags:
    """Flag the positions that are in no solid, and over `clearance` from every solid and wall.

    Only the area's storey matters. Doors and windows count as solids, and so does a raised body
    that fills the space's height.
    """
    scene, height = storey_around(space.scene, space.area), space.height
    solids: list[Body] = [
        body
        for body in scene.obstacles
        if not body.base or (body.base < height and (body.height is None or height <= body.height))
    ]
    solids += scene.openings
    if scene.settings.targets_occlude:
        solids += scene_at(scene, 0).targets
    free = np.ones(len(positions), bool)
    if not solids:
        return free
    points = np.asarray(shapely.points(positions.real, positions.imag))
    tree = shapely.STRtree(points)
    for body in solids:
        box = body.shape.box
        near = tree.query(
            shapely.box(
                box.left - clearance,
                box.bottom - clearance,
                box.right + clearance,
                box.top + clearance,
            )
        )
        free[near] &= ~body.shape.contains(positions[near])
        if clearance and len(near):
            free[near] &= shapely.distance(body.shape.geometry, points[near]) > clearance
    return free
