"""What a camera still sees when more is asked of it than a perfect aim at one plane."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from viewfield.model.coverage.site import Site
from viewfield.model.geometry import Box, Flags, Points
from viewfield.model.scene import Camera, Line, Obstacle, Opening
from viewfield.model.sight.field import reach_box
from viewfield.model.sight.shadows import Blocker
from viewfield.model.sight.tolerances import ON_EDGE
from viewfield.model.sight.view import View, eye_of


class Conditions(NamedTuple):
    """What is asked of a camera before it counts at a point.

    It must see the point at each of `heights`, with every edge of its view drawn in by `margin`
    degrees. At night, with `no_glass`, infrared does not pass glass, and with `infrared` a camera
    that has none sees nothing. Cameras within `spacing` metres of each other count as one.
    """

    heights: tuple[float, ...]
    margin: float = 0.0
    no_glass: bool = False
    infrared: bool = False
    spacing: float = 0.0


def views_under(conditions: Conditions, camera: Camera, site: Site) -> list[View]:
    """A view for each of the heights; none if the camera does not count at all."""
    night = site.scene.settings.night
    if night and conditions.infrared and camera.night_range is None:
        return []
    narrowed = replace(camera, fov=camera.fov.widened(-conditions.margin))
    if min(camera.fov.plan_angle, camera.fov.vertical_angle or 360) <= 2 * conditions.margin:
        return []
    if conditions.margin and narrowed.fov.depth > camera.fov.depth:
        # A narrower triangle with the same sides would reach further.
        reach = camera.fov.range * camera.fov.depth / narrowed.fov.depth
        narrowed = replace(narrowed, fov=replace(narrowed.fov, range=reach))
    boxes = (reach_box(narrowed, height) for height in conditions.heights)
    box = Box.union([*boxes, Box.about(camera.point, ON_EDGE)])
    blockers = site.blockers(box)
    if night and conditions.no_glass and camera.night_range is not None:
        blockers += glass_in(site, box)
    eye = eye_of(camera, blockers)
    return [View(narrowed, blockers, height, eye, night) for height in conditions.heights]


def seen_in_all(views: list[View], points: Points) -> Flags:
    seen = np.full(points.shape, bool(views))
    for view in views:
        seen[seen] = view.sees(points[seen])
    return seen


def glass_in(site: Site, box: Box) -> list[Blocker]:
    """The windows' panes and the glass walls near a box, as bodies that block sight."""
    walls = (body for body in site.structure.near(box) if body.see_through and body.height is None)
    windows = (each for each in site.openings.near(box) if each.see_through and each.sill)
    return [*walls, *map(_pane, windows)]


@lru_cache(maxsize=4096)
def _pane(window: Opening) -> Obstacle:
    half = window.outline.size[0] / 2 + ON_EDGE
    return Obstacle(
        id=window.id,
        outline=Line(((-half, 0), (half, 0))),
        position=window.position,
        rotation=window.rotation,
        height=window.top if window.height is None else min(window.top, window.height),
    )
