"""Giving an area or a fragment a job, and privacy masks to the cameras that need them."""

import math
from collections.abc import Iterable
from functools import lru_cache
from typing import Literal

from msgspec.structs import replace

from viewfield.model.coverage.jobs import FACE, PERSON, Preset, area_preset, subject_of
from viewfield.model.editing import levels
from viewfield.model.evaluation.result import Result
from viewfield.model.geometry import Box, angle_of, dot
from viewfield.model.scene import Area, Fragment, Opening, Require, Scene, Target
from viewfield.model.scene.items import with_items, with_value
from viewfield.model.scene.settings import QUALITY_SCALES
from viewfield.model.scene.storeys import storey_around

# None asks nothing of the area.
AreaJob = Preset | Literal["private", "guarded"] | None
DEFAULT_SHARE = 0.95
# One camera in a small room cannot see the floor beneath it, and a large blind patch is a problem.
PEOPLE_SHARE = 0.9
# In metres: a few steps, which a recording shows for more than a second.
DEFAULT_GUARDED = 2.0
DEFAULT_LEVELS = "IEC 62676-4:2014"
# In metres: a door further than this from an area says nothing of how people face there.
_DOOR_REACH = 3.0
# In metres: an area whose middle is nearer than this to a door's line lies on both sides of it.
_ASTRIDE = 0.1
# An area with a job gets up to this many blocks a side, none smaller than `_MIN_BLOCK` metres.
_BLOCKS_A_SIDE, _MIN_BLOCK = 50, 0.05


def with_job(scene: Scene, ids: Iterable[str], job: AreaJob) -> Scene:
    """Give areas a job. One that needs pixels moves a scene graded by distance to IEC levels."""
    if isinstance(job, Preset) and scene.settings.quality.by == "distance":
        scene = levels.with_quality(scene, QUALITY_SCALES[DEFAULT_LEVELS])
    chosen = set(ids)
    return with_items(scene, [_given(job, a, scene) for a in scene.areas if a.id in chosen])


def _given(job: AreaJob, area: Area, scene: Scene) -> Area:
    if job is None:
        return replace(area, require=None, view_height=None, private=False, masked=(), guarded=None)
    if job == "guarded":
        guarded = area.guarded or scene.units.usual_length(DEFAULT_GUARDED, 6)
        return replace(_given(None, area, scene), guarded=guarded, view_height=PERSON.height)
    finest = scene.units.round_length(
        max(math.sqrt(area.shape.geometry.area) / _BLOCKS_A_SIDE, _MIN_BLOCK)
    )
    block = min(area.block[0], finest), min(area.block[1], finest)
    # An area that was only guarded changes its job. One that has both keeps its guard.
    area = replace(area, block=block, guarded=area.guarded if area.requirement else None)
    if isinstance(job, Preset):
        return _with_preset(area, job, scene)
    if area.private:
        return area
    # People are seen over a fence that hides the ground behind it.
    return replace(area, private=True, require=None, view_height=FACE.height)


def _with_preset(area: Area, preset: Preset, scene: Scene) -> Area:
    subject = preset.subject
    need = area.must_show or Require(share=DEFAULT_SHARE)
    if need.share in (DEFAULT_SHARE, PEOPLE_SHARE) and subject_of(area, scene) is not subject:
        need = replace(need, share=PEOPLE_SHARE if subject is PERSON else DEFAULT_SHARE)
    facing = default_facing(area, scene) if need.facing is None else need.facing
    need = replace(
        need,
        facing=None if subject is PERSON else facing,
        max_side=subject.max_side,
        max_down=subject.max_down,
    )
    area = replace(area, private=False, masked=(), view_height=subject.height)
    best_first = scene.settings.quality.levels
    # The editions differ in their lower levels, and the next one up stands in for a missing one.
    enough = [level for level in best_first if (level.min or 0) >= preset.density]
    if enough and (subject is PERSON or enough[-1].min == preset.density):
        by_level = replace(area, require=replace(need, level=enough[-1].name, min_density=0.0))
        if area_preset(by_level, scene) == preset:
            return by_level
    below = best_first[min(len(enough), len(best_first) - 1)]
    return replace(area, require=replace(need, level=below.name, min_density=preset.density))


@lru_cache(maxsize=256)
def nearest_door(area: Area, scene: Scene) -> Opening | None:
    """The door through which people come into an area, if one is close by."""
    geometry, middle = area.shape.geometry, area.shape.middle
    close = [
        door
        for door in scene.openings
        if door.is_door
        and scene.storey_of(door) == scene.storey_of(area)
        and geometry.distance(door.shape.geometry) <= _DOOR_REACH
    ]
    return min(close, key=lambda door: abs(door.point - middle), default=None)


def default_facing(area: Area, scene: Scene) -> float:
    """The way that people probably face, in degrees in the area's own frame.

    They walk straight in from the nearest door, or else towards the middle of the site. It never
    depends on the cameras, which would make any design look right.
    """
    scene, middle = storey_around(scene, area), area.shape.middle
    inwards = Box.union(body.box for body in (*scene.obstacles, *scene.areas)).centre - middle
    if door := nearest_door(area, scene):
        through = door.shape.turn * 1j
        offset = dot(through, middle - door.point)
        ahead = offset if abs(offset) > _ASTRIDE else dot(through, inwards)
        return round(angle_of((through if ahead >= 0 else -through) / area.shape.turn), 1) % 360
    if abs(inwards) < _ASTRIDE:
        return 90.0
    return round(angle_of(inwards / area.shape.turn) / 90) * 90.0 % 360


def with_limits(fragment: Fragment, preset: Preset | None) -> Fragment:
    """A fragment with the limits of a job, or with none."""
    subject, density = (preset.subject, preset.density) if preset else (PERSON, 0.0)
    return replace(
        fragment, max_side=subject.max_side, max_down=subject.max_down, min_density=density
    )


def with_fragment_job(target: Target, number: int, preset: Preset | None) -> Target:
    """Give a fragment a job's limits, and its target the job's view height."""
    fragment = with_limits(target.fragments[number], preset)
    target = with_value(target, ("fragments", number), fragment)
    return replace(target, view_height=preset.subject.height) if preset else target


def with_needed_masks(area: Area, result: Result) -> Area:
    """A private area with a mask for every camera that sees it."""
    needed = (i.camera.id for i in result.intrusions if i.area.id == area.id and not i.masked)
    return replace(area, masked=(*area.masked, *needed))


def with_mask(area: Area, camera: str, masked: bool) -> Area:
    """A private area with or without a mask for the camera that has this id."""
    others = tuple(id_ for id_ in area.masked if id_ != camera)
    return replace(area, masked=(*others, camera) if masked else others)
