"""Pointing a camera at a place or at an object."""

import math

import numpy as np
from msgspec.structs import replace

from viewfield.model.building.wall_rules import is_wall
from viewfield.model.coverage.jobs import subject_of
from viewfield.model.coverage.site import Site
from viewfield.model.editing import picking
from viewfield.model.editing.cameras.aim import moved_off_wall
from viewfield.model.editing.cameras.serving import Job
from viewfield.model.equipment.aim_limits import pan_span, tilt_span, within_pan_limits
from viewfield.model.geometry import angle_of, direction, round_off, wrap_degrees
from viewfield.model.scene import Area, Body, Camera, Obstacle, Target, Underlay


def can_be_aimed(item: object) -> bool:
    return isinstance(item, Camera) and item.fov.can_turn


def subject_at(site: Site, point: complex, tolerance: float) -> Body | complex:
    """The object at a point, or else the point. On a wall, it is the place that is meant."""
    item = picking.item_at(site, point, tolerance)
    if isinstance(item, Camera):
        return item.point
    is_place = isinstance(item, Underlay) or (isinstance(item, Obstacle) and is_wall(item))
    return point if item is None or is_place else item


def aimed_at(camera: Camera, subject: Body | complex, site: Site) -> Camera:
    """Turn a camera, and tilt a tilted one, to have a subject in the middle of its picture.

    An area with a job gets the aim and the zoom at which the most of it holds on site.
    It goes no further than its limits allow, and stays on its own side of a wall.
    """
    if not can_be_aimed(camera):
        return camera
    aimed = moved_off_wall(camera, site)
    offset = _middle(subject, aimed.point) - aimed.point
    if not offset:
        return camera
    heading = round(angle_of(offset), 1)
    if not within_pan_limits(camera, heading):
        first, span = pan_span(camera)
        heading = min(first, first + span, key=lambda end: abs(wrap_degrees(end - heading)))
    aimed = replace(aimed, heading=round_off(wrap_degrees(heading)))
    if not camera.fov.can_tilt:
        return aimed
    scene, (low, high) = site.scene, tilt_span(camera)
    plane = scene.settings.view_height
    if isinstance(subject, Target | Area):
        plane = scene.plane_of(subject)
    tilt = round(math.degrees(math.atan2(camera.height - plane, abs(offset))), 1)
    aimed = replace(aimed, fov=camera.fov.aimed(round_off(min(max(tilt, low), high))))
    if isinstance(subject, Area) and (wanted := subject_of(subject, scene)):
        return Job(subject, wanted, aimed, site).fitted(aimed).camera
    return aimed


def _middle(subject: Body | complex, eye: complex) -> complex:
    """A point half way between a subject's two sides as they appear, and as far off as its centre."""
    if not isinstance(subject, Body):
        return subject
    ahead = subject.box.centre - eye
    if not ahead or subject.shape.radius:
        return subject.box.centre
    angles = np.angle((subject.shape.rings[0] - eye) / ahead, deg=True)
    is_in_front = angles.max() - angles.min() < 180
    return eye + ahead * direction(float(angles.max() + angles.min()) / 2 if is_in_front else 0)


def falls_short(camera: Camera, subject: Body | complex) -> bool:
    """Whether all of a subject is beyond a camera's range."""
    if isinstance(subject, Body):
        inside = subject.shape.holds(camera.point)
        subject = camera.point if inside else subject.shape.nearest(camera.point)
    return abs(subject - camera.point) > camera.fov.range
