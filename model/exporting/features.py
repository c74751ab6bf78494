"""A result as shapes with properties, in metres, for drawings and maps."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from viewfield.model.coverage.floor import Floor
from viewfield.model.coverage.grid import UNCOUNTED
from viewfield.model.coverage.result import Result
from viewfield.model.editing.cameras import shape_name
from viewfield.model.geometry import Flags, Points, as_xy
from viewfield.model.progress import Progress, part_of
from viewfield.model.scene import (
    Area,
    Body,
    Entrance,
    Item,
    Mount,
    Note,
    Obstacle,
    Target,
    Underlay,
)
from viewfield.model.sight.view import View

# Wedges that share a side differ there by rounding, so each is grown by this before they join.
_OVERLAP = 1e-6


# The kinds of feature that are computed. Any other feature has the `kind` of its object.
COVERAGE, BLIND_SPOT, FIELD_OF_VIEW, SEEN = "coverage", "blind spot", "field of view", "seen"
# These help to make the design, but are no part of the site.
_NOT_EXPORTED = (Entrance, Mount, Note, Underlay)


class Feature(NamedTuple):
    """A shape in scene coordinates, the object that it belongs to, and its properties."""

    kind: str
    item: Item
    geometry: BaseGeometry
    properties: dict[str, Any]


def features_of(result: Result, progress: Progress) -> Iterator[Feature]:
    """Yield a result's features in the order of drawing: the floor first and the cameras last."""
    scene = result.scene
    level_names = [None, *(level.name for level in reversed(scene.settings.quality.levels))]
    for number, area in enumerate(scene.areas):
        area_progress = part_of(part_of(progress, 0, 2), number, len(scene.areas))
        for grade, blocks in _shapes_by_grade(result.floors[area.id], area_progress).items():
            yield Feature(
                COVERAGE if grade else BLIND_SPOT, area, blocks, {"level": level_names[grade]}
            )
        area_result = result.areas[area.id]
        yield _body_feature(area, coverage=area_result.coverage, aqm=area_result.aqm)
    for obstacle in scene.obstacles:
        progress(0.5)
        yield _body_feature(obstacle, height=obstacle.height, see_through=obstacle.see_through)
    for target in scene.targets:
        progress(0.5)
        yield _body_feature(
            target, eov=result.targets[target.id].eov, a_eov=result.targets[target.id].a_eov
        )
    for item in scene.items.values():
        # A kind with no figures of its own is exported as its outline.
        if isinstance(item, Body) and not isinstance(
            item, (Area, Obstacle, Target, *_NOT_EXPORTED)
        ):
            yield _body_feature(item)
    for number, sighting in enumerate(result.sightings.values()):
        progress((1 + number / len(result.sightings)) / 2)
        seen = sighting.view
        for kind, view in ((FIELD_OF_VIEW, View(seen.camera, [], seen.plane)), (SEEN, seen)):
            if not (region := _visible_region(view)).is_empty:
                yield Feature(kind, sighting.camera, region, {"area": view.area})
    for camera in scene.cameras:
        keys = ("heading", "height", "enabled", "model", "price", "resolution", "lens")
        properties = {key: getattr(camera, key) for key in keys}
        sizes = ("angle", "range", "tilt", "vertical_angle")
        properties |= {key: getattr(camera.fov, key, None) for key in sizes}
        properties["shape"] = shape_name(camera)
        yield Feature(camera.kind, camera, shapely.Point(camera.position), properties)
    progress(1)


def _body_feature(body: Body, **properties: Any) -> Feature:
    return Feature(body.kind, body, body.shape.geometry, properties)


def _visible_region(view: View) -> BaseGeometry:
    corners = as_xy((view.quads - view.camera.point).ravel()).reshape(-1, 4, 2)
    wedges = shapely.buffer(
        shapely.convex_hull(shapely.linestrings(corners)), _OVERLAP, quad_segs=1
    )
    region = shapely.union_all(wedges).simplify(10 * _OVERLAP)
    return shapely.transform(region, lambda points: points + view.camera.position)


def _shapes_by_grade(floor: Floor, progress: Progress) -> dict[int, BaseGeometry]:
    """The blocks of each grade as one shape. They are joined in whole numbers, which is exact."""
    grid, pieces = floor.grid, dict[int, list[BaseGeometry]]()
    for part in grid.whole.strips():
        best, counted = floor.best(part), floor.roles[part.slices] != UNCOUNTED
        for grade in np.unique(best[counted]).tolist():
            progress(part.row / grid.whole.row_end)
            rings = run_rings(counted & (best == grade)) + complex(part.column, part.row)
            blocks = shapely.union_all(shapely.polygons(np.stack([rings.real, rings.imag], -1)))
            pieces.setdefault(grade, []).append(blocks)

    def to_scene(points: Any) -> Any:
        local = (
            grid.corner + points[:, 0] * grid.block_width + 1j * points[:, 1] * grid.block_height
        )
        return as_xy(local * grid.area.shape.turn + grid.area.point)

    shapes = {}
    for grade in sorted(pieces):
        progress(1)
        shapes[grade] = shapely.transform(shapely.union_all(pieces[grade]).simplify(0), to_scene)
    return shapes


def run_rings(flags: Flags) -> Points:
    """A closed rectangle round each run of flags in a row, as column + row × j."""
    rows, columns = np.diff(flags, prepend=False, append=False).nonzero()
    starts, ends = (columns + 1j * rows).reshape(-1, 2).T
    return np.column_stack([starts, ends, ends + 1j, starts + 1j, starts])
