"""The exact regions of an area's coverage, of which its blocks are samples.

They are for pictures: every figure is measured on the blocks. Circles are flattened to 2° steps.
"""

import math
from collections.abc import Iterable
from functools import lru_cache

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from viewfield.model.evaluation.result import Result
from viewfield.model.geometry import angle_of, as_xy, direction
from viewfield.model.scene import Area, Camera, Quality, Require
from viewfield.model.sight.angles import Limits, area_limits
from viewfield.model.sight.quality import band_limits, focal_pixels, grade_of, has_straight_bands
from viewfield.model.sight.view import View

_NOWHERE = shapely.Polygon()
_STEPS_PER_QUARTER = 45


class AreaRegions:
    """The regions of one area in one storey's result. All lie within `floor`, where blocks count."""

    def __init__(self, result: Result, area: Area) -> None:
        self._area, self._quality = area, result.scene.settings.quality
        self._plane = result.scene.plane_of(area)
        views = (
            sighting.views.get(self._plane) for sighting in result.sightings_near(area.shape.box)
        )
        order = {camera.id: number for number, camera in enumerate(result.scene.cameras)}
        self._views = sorted(
            (view for view in views if view and view.box.touches(area.shape.box)),
            key=lambda view: order[view.camera.id],
        )
        solids = _union(body.shape.geometry for body in result.site.solids(area.shape.box))
        self.floor = area.shape.geometry - solids

    def graded(self, grade: int) -> BaseGeometry:
        """Where some camera gives at least this grade."""
        return self._on_floor(_union(_graded(view, self._quality, grade) for view in self._views))

    def watched(self, most: int) -> list[BaseGeometry]:
        """Where at least 1, 2 and so on up to `most` cameras give some level."""
        regions = (_graded(view, self._quality, 1) for view in self._views)
        return list(map(self._on_floor, _overlaps(regions, most)))

    def counting(self) -> BaseGeometry:
        """Where enough cameras count towards the requirement: for a private area, any unmasked."""
        area, need = self._area, self._area.requirement or Require()
        grade, limits = grade_of(need.level, self._quality), area_limits(area, self._plane)
        devices: dict[object, list[BaseGeometry]] = {}
        for view in self._views:
            if not area.is_masked_from(view.camera.id):
                region = _within_limits(_graded(view, self._quality, grade), view.camera, limits)
                devices.setdefault(view.camera.device_key, []).append(region)
        needed = 1 if area.private else need.cameras
        if needed > len(devices):
            return _NOWHERE
        return self._on_floor(_overlaps(map(_union, devices.values()), needed)[-1])

    def by_best_camera(self) -> list[tuple[Camera, BaseGeometry]]:
        """Where each camera is the best, as `best_cameras` defines it."""
        parts: list[list[BaseGeometry]] = [[] for _ in self._views]
        left = self.floor
        for grade in range(len(self._quality.levels), 0, -1):
            regions = [_polygons(_graded(v, self._quality, grade) & left) for v in self._views]
            tree = shapely.STRtree(regions)
            for number, region in enumerate(regions):
                camera = self._views[number].camera
                lost = (
                    regions[other] & _nearer(self._views[other].camera, camera, other < number)
                    for other in tree.query(region).tolist()
                    if other != number
                )
                parts[number].append(region - _union(lost))
            left = _polygons(left - _union(regions))
        return [(view.camera, _union(own)) for view, own in zip(self._views, parts, strict=True)]

    def _on_floor(self, region: BaseGeometry) -> BaseGeometry:
        return _polygons(region & self.floor)


def _polygons(geometry: BaseGeometry) -> BaseGeometry:
    """A geometry without the lines and points that are left where regions only touch."""
    if isinstance(geometry, shapely.Polygon | shapely.MultiPolygon):
        return geometry
    parts = shapely.get_parts(shapely.get_parts(geometry))
    return shapely.MultiPolygon([part for part in parts if isinstance(part, shapely.Polygon)])


def _union(regions: Iterable[BaseGeometry]) -> BaseGeometry:
    return _polygons(shapely.union_all([_polygons(region) for region in regions]))


def _overlaps(regions: Iterable[BaseGeometry], most: int) -> list[BaseGeometry]:
    """Where at least 1, 2 and so on up to `most` of the regions overlap."""
    if most == 1:
        return [_union(regions)]
    found: list[BaseGeometry] = [_NOWHERE] * most
    for region in regions:
        gains = [region, *(fewer & region for fewer in found[:-1])]
        found = [_union(pair) for pair in zip(found, gains, strict=True)]
    return found


def _disc(camera: Camera, radius: float) -> BaseGeometry:
    return shapely.Point(camera.position).buffer(radius, quad_segs=_STEPS_PER_QUARTER)


def _half_plane(edge: complex, inwards: complex, size: float) -> BaseGeometry:
    """As much of a half-plane as lies within `size` of the point `edge` on its boundary."""
    return shapely.Polygon(as_xy(edge + inwards * size * np.array([-1j, 1 - 1j, 1 + 1j, 1j])))


@lru_cache(maxsize=1024)
def _graded(view: View, quality: Quality, grade: int) -> BaseGeometry:
    """Where one camera gives at least this grade."""
    camera = view.camera
    limit = float(band_limits(camera, quality, view.plane)[-grade])
    if limit >= camera.fov.range:
        return view.region
    if has_straight_bands(camera, quality):
        axis = direction(camera.heading)
        band = _half_plane(camera.point + limit * axis, -axis, 2 * camera.fov.range)
    else:
        band = _disc(camera, limit)
    return _polygons(view.region & band)


def _within_limits(region: BaseGeometry, camera: Camera, limits: Limits) -> BaseGeometry:
    """The part of a region in which `limits.allow` holds."""
    rise, reach = abs(camera.height - limits.plane), 2 * camera.fov.range
    if limits.min_density:
        square = (focal_pixels(camera) / limits.min_density) ** 2 - rise**2
        region = _polygons(region & _disc(camera, min(math.sqrt(max(square, 0)), reach)))
    if limits.max_down < 90:
        slope = max(math.tan(math.radians(limits.max_down)), 1e-9)
        region = _polygons(region - _disc(camera, min(rise / slope, reach)))
    if limits.facing and limits.max_side < 180:
        turns = angle_of(-limits.facing) + np.linspace(-1, 1, 9) * limits.max_side
        corners = camera.point + np.append(reach * np.exp(1j * np.radians(turns)), 0)
        region = _polygons(region & shapely.make_valid(shapely.Polygon(as_xy(corners))))
    return region


def _nearer(camera: Camera, other: Camera, wins_ties: bool) -> BaseGeometry:
    """Where, within its range, a camera is nearer than another."""
    offset = camera.point - other.point
    if not offset:
        return _disc(camera, 2 * camera.fov.range) if wins_ties else _NOWHERE
    size = 2 * camera.fov.range + abs(offset)
    return _half_plane(other.point + offset / 2, offset / abs(offset), size)
