"""Laying cameras evenly along a wall or a fence, or round a target."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely
from msgspec.structs import replace

from viewfield.model.building.wall_rules import is_slender
from viewfield.model.coverage.site import Site
from viewfield.model.editing import picking
from viewfield.model.editing.cameras import devices
from viewfield.model.editing.cameras.mounting import LOOK_ROUND, Walls, tilted_for, under_ceiling
from viewfield.model.editing.cameras.pointing import aimed_at, can_be_aimed
from viewfield.model.editing.snapping import WALL_GAP, snap_to_wall
from viewfield.model.equipment import camera_models
from viewfield.model.equipment import optics as cameras
from viewfield.model.geometry import (
    Box,
    Points,
    angle_of,
    as_pair,
    as_xy,
    cross,
    direction,
    distances_along,
    nearest_on_edges,
    round_off,
    wrap_degrees,
)
from viewfield.model.scene import Area, Body, Camera, Mount, Obstacle, Scene, Target
from viewfield.model.scene.index import nearest_by_outline
from viewfield.model.scene.items import free_ids, free_names, reserved_ids
from viewfield.model.scene.shape import runs_anticlockwise

MAX_COUNT = 200
# In degrees: how far a view along a wall overlaps it, so that the wall itself is seen.
_OVERLAP = 5


@dataclass(frozen=True)
class Row:
    """`count` cameras on a body's outline, or round it if it is a target.

    `near` chooses the side of a wall, and with `one_edge` the edge. Round a target it gives the
    direction of the first camera, and with `through` the circle passes through it too.
    With `along`, each camera looks along the wall towards the next, and not straight out.
    """

    body: Body
    near: complex
    count: int = 4
    one_edge: bool = False
    along: bool = False
    through: bool = False


class Laid(NamedTuple):
    """The cameras, the line that they stand on, and the metres along it from one to the next."""

    cameras: list[Camera]
    course: Points
    step: float


def can_carry(item: object) -> bool:
    return isinstance(item, Obstacle | Target | Area | Mount)


def carrier_at(site: Site, point: complex, reach: float) -> Body | None:
    """The target at a point, or else the wall, mounting place or area whose outline is near."""
    if isinstance(item := picking.item_at(site, point, reach / 2), Target):
        return item
    box = Box.about(point, reach)
    kinds: list[Sequence[Body]] = [
        site.obstacles.near(box),
        site.scene.mounts,
        site.areas.near(box),
    ]
    # A locked wall carries cameras as well as any other.
    found = (nearest_by_outline([b for b in kind if not b.hidden], point, reach) for kind in kinds)
    return next(filter(None, found), None)


def usual_side(site: Site, body: Body) -> complex:
    """A point on the side that is likeliest to be meant: indoors, or where the nearest subject is."""
    ring = body.shape.rings[-1]
    if isinstance(body, Target):
        return body.box.centre + body.shape.turn
    if ring[0] == ring[-1] and len(ring) > 3 and (body.shape.rings[1:] or not body.shape.solid):
        inside = shapely.Polygon(as_xy(ring)).representative_point()
        return complex(inside.x, inside.y)
    subjects: list[Body] = [*site.scene.targets, *site.scene.areas] or [*site.scene.obstacles]
    centres = (other.box.centre for other in subjects if other.id != body.id)
    return min(centres, key=lambda c: abs(c - body.box.centre), default=body.box.centre - 1j)


def heads_to_repeat(scene: Scene, selected: Sequence[object], reach: float) -> list[Camera]:
    """The heads of the selected camera, or else of the scene's last usual one, or a new one.

    `reach` is the range in metres of a new camera with no model.
    """
    usual = (camera for camera in reversed(scene.cameras) if not cameras.was_lowered(camera))
    if like := next((item for item in selected if isinstance(item, Camera)), next(usual, None)):
        return sorted(devices.heads_of(scene, like), key=lambda head: head.id != like.id)
    if scene.settings.quality.by == "pixel_density":
        return [camera_models.camera_to_mount(camera_models.GENERIC_MODELS[0], scene)]
    return [cameras.new_camera(scene, "sector", reach)]


def laid(row: Row, heads: Sequence[Camera], scene: Scene, site: Site) -> Laid:
    """New cameras for `scene`, each like `heads`, on the storey `site`."""
    heads = [replace(cameras.as_template(head), group="", storey="") for head in heads]
    if isinstance(row.body, Target):
        course = _circle(row, heads[0])
        placed = _round_target(row, complex(course[0]), heads[0], site)
    else:
        course = _course(row)
        placed = _along_course(row, course, heads[0], site)
    ids, names, new = free_ids(reserved_ids(scene), "camera"), free_names(scene, "Camera"), []
    for camera in placed:
        camera = replace(camera, id=next(ids), name=next(names))
        if len(heads) == 1:
            new.append(camera)
            continue
        turn = camera.heading - heads[0].heading
        for head, like in zip(devices.new_heads(scene, camera, len(heads)), heads, strict=True):
            heading = round_off(wrap_degrees(like.heading + turn))
            id_ = head.id if head.id == camera.id else next(ids)
            new.append(replace(head, id=id_, heading=heading, fov=like.fov))
    return Laid(new, course, float(distances_along(course)[-1]) / row.count)


def _circle(row: Row, camera: Camera) -> Points:
    """A circle round a target, from the first camera. As a rule, the target just fits each view."""
    centre = row.body.box.centre
    size, start = float(np.abs(row.body.shape.rings[0] - centre).max()), row.near - centre
    fitting = 1.15 * size / math.sin(math.radians(min(camera.fov.angle, 120) / 2))
    # Any nearer than it is high, a camera would see only the top of a small target.
    usual = min(max(fitting, size + camera.height), camera.fov.range - size)
    radius = max(abs(start) if row.through else usual, 1.1 * size)
    return centre + radius * direction(angle_of(start)) * np.exp(
        2j * np.pi * np.linspace(0, 1, 361)
    )


def _round_target(row: Row, first: complex, camera: Camera, site: Site) -> Iterator[Camera]:
    centre = row.body.box.centre
    walls, radius = Walls(site, centre), abs(first - centre)
    for number in range(row.count):
        way = (first - centre) / radius * direction(360 * number / row.count)
        place, run = centre + way * radius, walls.run(centre, way)
        # From behind a wall it would see nothing, so it goes on the near side.
        if run < min(radius + WALL_GAP, LOOK_ROUND):
            before = centre + way * (run - WALL_GAP)
            place = place if row.body.shape.holds(before) else _off_walls(site, before)
        placed = under_ceiling(replace(camera, position=as_pair(place)), site)
        yield aimed_at(placed, row.body, site)


def _course(row: Row) -> Points:
    """The line that the cameras stand on, running so that their side is on its left."""
    shape, near = row.body.shape, row.near
    gaps = [np.abs(nearest_on_edges(near, ring[:-1], ring[1:])[0] - near) for ring in shape.rings]
    number = min(range(len(gaps)), key=lambda each: gaps[each].min())
    ring, edge = shape.rings[number], int(gaps[number].argmin())
    if shape.solid:
        inside_on_left = runs_anticlockwise(ring) == (number == 0)
        on_left = inside_on_left != isinstance(row.body, Obstacle)
    elif ring[0] == ring[-1] and len(ring) > 3:
        is_inside = shapely.contains_xy(shapely.Polygon(as_xy(ring)), near.real, near.imag)
        on_left = runs_anticlockwise(ring) == is_inside
    else:
        on_left = cross(ring[edge + 1] - ring[edge], near - ring[edge]) >= 0
    if shape.solid and is_slender(shape) and len(ring) == 5 and len(gaps) == 1:
        # A wall with a thickness: its nearer long face, and not all the way round it.
        edge = min(np.abs(np.diff(ring)).argsort()[2:].tolist(), key=lambda each: gaps[0][each])
        ring = ring[edge : edge + 2]
    elif row.one_edge and not shape.radius:
        ring = ring[edge : edge + 2]
    return ring if on_left else ring[::-1]


def _along_course(row: Row, course: Points, camera: Camera, site: Site) -> Iterator[Camera]:
    marks, edges = distances_along(course), np.diff(course)
    step = marks[-1] / row.count
    # Looking out, each has an equal stretch before it. Looking along, the stretch lies ahead.
    first = min(WALL_GAP, step / 2) if row.along else step / 2
    for mark in first + step * np.arange(row.count):
        # At a corner, the edges before and after it both count.
        either = edges[(marks.searchsorted([mark - 1e-6, mark + 1e-6]) - 1).clip(0, len(edges) - 1)]
        onwards = direction(angle_of(complex((either / np.abs(either)).sum())))
        place = complex(np.interp(mark, marks, course))
        place = _off_walls(site, place + WALL_GAP * onwards * 1j)
        turn = min(max(camera.fov.angle / 2 - _OVERLAP, 0), 90) if row.along else 90
        ahead = onwards * direction(turn)
        heading = round(angle_of(ahead), 1) + 0.0 if can_be_aimed(camera) else 0.0
        placed = under_ceiling(replace(camera, position=as_pair(place), heading=heading), site)
        if camera.fov.can_tilt:
            run = Walls(site, place).run(place, ahead)
            placed = tilted_for(placed, min(run, camera.fov.range), site)
        yield placed


def _off_walls(site: Site, point: complex) -> complex:
    """A point kept clear of every wall, as at a corner or where a partition joins."""
    place = snap_to_wall(site, point, point, WALL_GAP)
    return point if place is None else place
