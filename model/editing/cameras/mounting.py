"""Mounting a camera from one click: where it goes, which way it looks and how far it tilts."""

import math
from typing import NamedTuple

import numpy as np
import shapely
from msgspec.structs import replace

from viewfield.model.building.mounts import BRACKET, supports_of
from viewfield.model.building.wall_rules import NARROWEST_SPACE, THICKEST_WALL, is_tall
from viewfield.model.coverage.jobs import PERSON, subject_of
from viewfield.model.coverage.site import Site
from viewfield.model.editing import snapping
from viewfield.model.editing.cameras.aim import is_on_opening
from viewfield.model.editing.cameras.serving import Job, lacking_in
from viewfield.model.equipment.optics import LOWER_MOUNTS
from viewfield.model.evaluation.result import Result
from viewfield.model.geometry import (
    Box,
    Floats,
    Points,
    angle_of,
    as_pair,
    cross,
    dot,
    nearest_on_edges,
    round_off,
)
from viewfield.model.scene import Area, Body, Camera, Obstacle, Opening, Sector

# In metres: how far round a camera the walls are looked at.
LOOK_ROUND = 40.0
# A place is a corridor if it is at most this many metres wide, and this many times as long.
_CORRIDOR_WIDTH, _CORRIDOR_RATIO = 3.0, 2.5
# In metres: a click this near to a second wall is in a corner, at any zoom.
_CORNER_REACH = 0.35
# In metres: the top of the picture takes in this height at the far end.
_HEADROOM = 2.0
# A camera serves an area if it does the job in this share of it.
_SERVED_SHARE = 0.5
# In metres: how far under a ceiling a lens hangs.
_UNDER_CEILING = 0.1
_STEPS_OUT_OF_WALL = (0.02, 0.06, 0.12, 0.2, 0.3, 0.45, 0.65, THICKEST_WALL + 0.05)
_ALL_ROUND = np.exp(2j * np.pi * np.arange(72) / 72)


class Mounted(NamedTuple):
    """A camera in its place. `serves` is the area that it was aimed at, if any."""

    camera: Camera
    serves: Area | None = None


def _rings_of(body: Body) -> list[Points]:
    """An opening is taken as its centre line, so that it never juts out of a thin wall."""
    if not isinstance(body, Opening):
        return body.shape.rings
    half = body.outline.size[0] / 2
    return [np.array([body.shape.to_scene(-half), body.shape.to_scene(half)])]


class Walls:
    """The edges of the walls round a point, with doors and windows taken as solid."""

    def __init__(self, site: Site, point: complex) -> None:
        bodies = snapping.wall_faces(site, Box.about(point, LOOK_ROUND))
        outlines = [_rings_of(body) for body in bodies]
        rings = [ring for outline in outlines for ring in outline]
        tall = [
            is_tall(body) for body, outline in zip(bodies, outlines, strict=True) for _ in outline
        ]
        self.starts = np.concatenate([np.empty(0, complex), *(ring[:-1] for ring in rings)])
        self.ends = np.concatenate([np.empty(0, complex), *(ring[1:] for ring in rings)])
        self._tall = np.repeat(np.array(tall, bool), np.array([len(r) - 1 for r in rings], int))

    def nearest(self, point: complex) -> complex:
        feet, _ = nearest_on_edges(point, self.starts, self.ends)
        return complex(feet[np.abs(feet - point).argmin()])

    def direction_at(self, point: complex) -> complex:
        """A unit vector along the edge that is nearest to a point."""
        feet, _ = nearest_on_edges(point, self.starts, self.ends)
        edge = complex((self.ends - self.starts)[np.abs(feet - point).argmin()])
        return edge / abs(edge)

    def runs(self, point: complex, directions: Points) -> Floats:
        """How far it is to a tall wall along each unit vector, up to `LOOK_ROUND`."""
        starts, edges = (self.starts - point)[self._tall], (self.ends - self.starts)[self._tall]
        rays = directions[:, None]
        with np.errstate(divide="ignore", invalid="ignore"):
            turn = cross(rays, edges)
            distance, along = cross(starts, edges) / turn, cross(starts, rays) / turn
        hit = (distance > 0) & (along >= 0) & (along <= 1)
        return np.asarray(np.where(hit, distance, np.inf).min(axis=1, initial=LOOK_ROUND))

    def run(self, point: complex, direction: complex) -> float:
        return float(self.runs(point, np.array([direction]))[0])


def mounted(camera: Camera, result: Result, point: complex, reach: float | None) -> Mounted:
    """Mount a camera for a click at `point`, on the storey that `result` is of.

    It goes on a wall within `reach` metres; with None it stays at the point. It looks at an area
    whose job it can supply, or else into the room.
    """
    site, walls = result.site, Walls(result.site, point)
    if not camera.fov.can_turn:
        return Mounted(under_ceiling(replace(camera, position=as_pair(point), heading=0.0), site))
    place = None if reach is None else _place_on_wall(site, walls, point, reach)
    if place is None or reach is None:
        place, ahead = point, _towards_open_floor(walls, point)
    else:
        place, ahead = _into_room(walls, place, max(reach, _CORNER_REACH))
    camera = replace(camera, position=as_pair(place), heading=round(angle_of(ahead), 1) + 0.0)
    camera = held(camera, site)
    camera = tilted_for(camera, min(walls.run(place, ahead), camera.fov.range), site)
    return _serving(camera, result) or Mounted(camera)


def under_ceiling(camera: Camera, site: Site) -> Camera:
    """Lower a camera that would be above the ceiling of its room."""
    supports = supports_of(site.scene)
    highest = max((supports.ceiling or math.inf) - _UNDER_CEILING, 0)
    if camera.height > highest and camera.mount != "pole" and supports.is_indoors(camera):
        return replace(camera, height=round_off(highest))
    return camera


def held(camera: Camera, site: Site) -> Camera:
    """Lower a camera to the ceiling, and to the top of a tall wall that it is on.

    Beside a lower wall, or on a gate, it stays as high as it is, on a pole.
    """
    near = snapping.wall_faces(site, Box.about(camera.point, BRACKET))
    walls = (b for b in near if isinstance(b, Obstacle | Opening) and is_tall(b))
    tops = [
        wall.height or math.inf
        for wall in walls
        if abs(wall.shape.nearest(camera.point) - camera.point) <= BRACKET
    ]
    top = max(tops, default=math.inf)
    if top < camera.height and not is_on_opening(site, camera.point, top):
        camera = replace(camera, height=top)
    return under_ceiling(camera, site)


def facing_subject(camera: Camera, site: Site) -> Camera:
    """Turn a camera to the nearest target, or with none, to the middle of the nearest area."""
    scene = site.scene
    areas = scene.monitored_areas
    ways = [body.box.centre - camera.point for body in scene.targets or areas if not body.hidden]
    if not camera.fov.can_turn or not ways:
        return camera
    return replace(camera, heading=round(angle_of(min(ways, key=abs)), 1) + 0.0)


def tilted_for(camera: Camera, distance: float, site: Site) -> Camera:
    """Tilt a camera as far down as still shows a whole person `distance` metres away."""
    if not camera.fov.can_tilt:
        return camera
    # Close to a wall that would point it at the floor, so it always looks some way ahead.
    above, head = (
        math.degrees(math.atan2(camera.height - height, max(distance, 4.0)))
        for height in (_HEADROOM, PERSON.extent[1])
    )
    dip = min(above, head - site.scene.settings.aim_tolerance)
    tilt = min(max(math.floor(camera.fov.vertical_angle / 2 + dip), 0), 90)
    return replace(camera, fov=camera.fov.aimed(float(tilt)))


def _place_on_wall(site: Site, walls: Walls, point: complex, reach: float) -> complex | None:
    """Just off the wall on the side clicked. A click on or in the wall takes the indoor side."""
    place = snapping.snap_to_wall(site, point, point, reach)
    if place is None:
        return None
    bodies = snapping.wall_faces(site, Box.about(point, 1))
    outwards = place - walls.nearest(place)
    outwards = outwards / abs(outwards) if outwards else 1

    def is_clear(spot: complex, ahead: complex) -> bool:
        if abs(walls.nearest(spot) - spot) < 0.01 or any(b.shape.holds(spot) for b in bodies):
            return False
        is_wide = walls.runs(spot, np.array([ahead, -ahead])).sum() > NARROWEST_SPACE
        # A sharp corner is narrow too, but unlike a cavity it opens out.
        return bool(is_wide or (walls.runs(spot, _ALL_ROUND) > 2).mean() > 0.11)

    if abs(walls.nearest(point) - point) > reach / 4 and is_clear(point, outwards):
        return place
    sides = []
    for ahead in (outwards, -outwards):
        steps = (point + ahead * depth for depth in _STEPS_OUT_OF_WALL)
        if (spot := next((each for each in steps if is_clear(each, ahead)), None)) is not None:
            sides.append(spot)
    # Between two rooms the nearer side wins.
    best = max(sides, key=lambda s: _indoors(site, walls, s) - abs(s - point) / 2, default=place)
    moved = snapping.snap_to_wall(site, best, best, NARROWEST_SPACE)
    return place if moved is None else moved


def _indoors(site: Site, walls: Walls, point: complex) -> float:
    """How much a point is indoors: the share of directions that end at a wall, and a little more
    within an area that is to be seen.
    """
    areas = site.areas.near(Box.about(point, 0))
    wanted = any(area.shape.holds(point) and not area.private for area in areas)
    return wanted / 10 + float((walls.runs(point, _ALL_ROUND) < LOOK_ROUND).mean())


def _into_room(walls: Walls, place: complex, corner_reach: float) -> tuple[complex, complex]:
    """The place, moved into a corner if one is near, and the unit vector to look along."""
    normal = place - walls.nearest(place)
    normal = normal / abs(normal) if normal else 1
    (near, backwards), (far, along) = sorted(
        ((walls.run(place, side), side) for side in (normal * 1j, normal * -1j)),
        key=lambda pair: pair[0],
    )
    # The way that the second wall runs from a corner, and otherwise straight out from the first.
    out, in_corner = normal, near <= corner_reach
    if in_corner:
        out = walls.direction_at(place + backwards * near)
        out = out if dot(out, normal) > 0 else -out
        place += backwards * max(near - snapping.WALL_GAP, 0)
    across = walls.run(place, out)
    for width, length, way in ((across, far, along), (near + far, across, out)):
        if width <= _CORRIDOR_WIDTH and length >= _CORRIDOR_RATIO * width:
            return place, way
    return place, (along + out) / (abs(along + out) or 1) if in_corner else normal


def _towards_open_floor(walls: Walls, point: complex) -> complex:
    """The direction in which most of the floor round a point lies."""
    pull = complex((walls.runs(point, _ALL_ROUND) ** 2 * _ALL_ROUND).sum())
    return pull / abs(pull) if abs(pull) > 1e-6 else 1


def _serving(camera: Camera, result: Result) -> Mounted | None:
    """The camera aimed at the nearest area whose job it can supply. Faces and plates come first."""
    site, all_round = result.site, replace(camera, fov=Sector(360, camera.fov.range))
    in_sight = site.view(all_round, PERSON.extent[1]).box
    jobs = [(a, s) for a in site.areas.near(in_sight) if (s := subject_of(a, site.scene))]
    spot = shapely.Point(camera.position)
    jobs.sort(key=lambda job: (job[1] is PERSON, job[0].shape.geometry.distance(spot)))
    for area, subject in jobs:
        if (lacking := lacking_in(result)(area)) is None:
            continue
        job, fits = Job(area, subject, camera, site, lacking), []
        for height in _heights_to_try(camera, site) if len(job.points) else ():
            fits.append(job.fitted(replace(camera, height=height)))
            if fits[-1].suffices or (subject is PERSON and fits[-1].share < _SERVED_SHARE):
                break
        # Within reach of a hand, a camera must gain more than a sliver.
        best = max(fits, key=lambda f: f.share + f.suffices + f.camera.height / 20, default=None)
        if best and best.share > _SERVED_SHARE:
            # The flag also stops the next camera from copying a lowered one's height.
            keep_aim = subject is not PERSON or best.camera.height < camera.height
            return Mounted(replace(best.camera, keep_aim=keep_aim), area)
        is_in_it = subject is PERSON and area.shape.geometry.distance(spot) <= BRACKET
        if is_in_it and fits and fits[0].share:
            return Mounted(fits[0].camera)
    return None


def _heights_to_try(camera: Camera, site: Site) -> list[float]:
    """The camera's own height, and then the lower ones at which there is wall to fix it to."""
    lower = (height for height in LOWER_MOUNTS if height < camera.height)
    return [camera.height, *(low for low in lower if not is_on_opening(site, camera.point, low))]
