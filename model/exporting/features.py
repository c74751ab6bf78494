"""A result as shapes with properties, in metres, for drawings and maps."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from viewfield.model.coverage.graded_area import GradedArea
from viewfield.model.coverage.grid import UNCOUNTED, BlockRange
from viewfield.model.coverage.jobs import job_words
from viewfield.model.coverage.privacy import EXPOSURES, exposure
from viewfield.model.coverage.site import Site
from viewfield.model.evaluation.result import Result
from viewfield.model.formats.feature_kinds import (
    BLIND_SPOT,
    CABLE,
    COVERAGE,
    FACING,
    FIELD_OF_VIEW,
    PRIVATE_MASKED,
    PRIVATE_SEEN,
    SEEN,
    SHORTFALL,
)
from viewfield.model.geometry import Flags, Points, angle_of, as_xy, direction
from viewfield.model.installation.cabling import Load, loads_of
from viewfield.model.progress import Progress, part_of
from viewfield.model.requirements.guarded import Guarded
from viewfield.model.scene import (
    Area,
    Body,
    Entrance,
    Item,
    Mount,
    Note,
    Obstacle,
    Opening,
    Scene,
    Switch,
    Target,
    Underlay,
)
from viewfield.model.scene.structure import OpeningPart, source_of
from viewfield.model.sight.angles import facing_of
from viewfield.model.sight.view import View

# Wedges that share a side differ there by rounding, so each is grown by this before they join.
_OVERLAP = 1e-6


# In metres.
_ARROW_LENGTH = 0.8
# These help to make the design, but are no part of the site.
_NOT_EXPORTED = (Entrance, Mount, Note, Underlay)


class Feature(NamedTuple):
    """A shape in scene coordinates, the object that it belongs to, and its properties."""

    kind: str
    item: Item
    geometry: BaseGeometry
    properties: dict[str, Any]


def features_of(result: Result, progress: Progress) -> Iterator[Feature]:
    """Yield a result's features in the order of drawing: the floor first and the cameras last.

    Those of a building come storey by storey, and say in their properties which they are on.
    """
    loads = loads_of(result.scene)
    if not result.scene.has_storeys:
        yield from _storey_features(result, loads, progress)
        return
    for number, storey in enumerate(storeys := result.scene.storeys):
        place = {"storey": storey.id, "storey_name": storey.label, "elevation": storey.elevation}
        share = part_of(progress, number, len(storeys))
        for feature in _storey_features(result.on(storey.id), loads, share):
            yield feature._replace(properties=feature.properties | place)


def _storey_features(
    result: Result, loads: Mapping[str, Load], progress: Progress
) -> Iterator[Feature]:
    scene = result.scene
    for number, area in enumerate(scene.areas):
        area_progress = part_of(part_of(progress, 0, 2), number, len(scene.areas))
        yield from _floor_features(result.graded_areas[area.id], area_progress)
        figures = result.areas[area.id]
        job = _job_properties(result, area) | _guard_properties(result, area)
        yield _body_feature(area, coverage=figures.coverage, aqm=figures.aqm, **job)
        if way := facing_of(area):
            yield Feature(FACING, area, _arrow(area.shape.middle, way), {})
    for feature in _building_features(result.site):
        progress(0.5)
        yield feature
    for target in scene.targets:
        progress(0.5)
        yield _body_feature(
            target, eov=result.targets[target.id].eov, a_eov=result.targets[target.id].a_eov
        )
    for item in scene.items.values():
        # A kind with no figures of its own is exported as its outline.
        if isinstance(item, Body) and not isinstance(
            item, (Area, Obstacle, Opening, Switch, Target, *_NOT_EXPORTED)
        ):
            yield _body_feature(item)
    for number, sighting in enumerate(result.sightings.values()):
        progress((1 + number / len(result.sightings)) / 2)
        seen = sighting.view
        for kind, view in (
            (FIELD_OF_VIEW, View(seen.camera, [], seen.plane, night=scene.settings.night)),
            (SEEN, seen),
        ):
            if not (region := _visible_region(view)).is_empty:
                yield Feature(kind, sighting.camera, region, {"area": view.area})
    yield from _network_features(scene, loads)
    for camera in scene.cameras:
        keys = ("heading", "height", "enabled", "model", "price", "resolution", "lens")
        properties = {key: getattr(camera, key) for key in keys}
        sizes = ("angle", "range", "tilt", "vertical_angle")
        properties |= {key: getattr(camera.fov, key) for key in sizes}
        properties["shape"] = camera.fov.name
        extras = {
            "device": camera.device or None,
            "night_range": camera.night_range,
            "zoom_limits": camera.zoom_limits,
            "switch": camera.switch,
            "bitrate": camera.bitrate,
        }
        properties |= {key: value for key, value in extras.items() if value is not None}
        yield Feature(camera.kind, camera, shapely.Point(camera.position), properties)
    progress(1)


def _network_features(scene: Scene, loads: Mapping[str, Load]) -> Iterator[Feature]:
    """The runs of one storey's cameras, and then its switches. `loads` are the whole building's."""
    for run in (run for load in loads.values() for run in load.runs):
        if run.camera.id in scene.items:
            properties = {"switch": run.switch.id, "port": run.port, "length": run.length}
            properties |= {"watts": run.watts, "too_long": run.too_long}
            line = shapely.remove_repeated_points(shapely.LineString(as_xy(run.points)))
            yield Feature(CABLE, run.camera, line, properties)
    for switch in scene.switches:
        load, keys = loads[switch.id], ("height", "ports", "poe_watts", "model", "price")
        properties = {key: getattr(switch, key) for key in keys}
        properties |= {"ports_used": len(load.runs), "watts": load.watts}
        if link := load.uplink:
            route = {"switch": link.switch.id, "length": link.length, "too_long": link.too_long}
            yield Feature(CABLE, switch, shapely.LineString(as_xy(link.points)), route)
        yield Feature(switch.kind, switch, shapely.Point(switch.position), properties)


def _building_features(site: Site) -> Iterator[Feature]:
    """Each piece of obstacle that the openings leave standing, and then the openings."""
    for piece in site.structure.bodies:
        if not isinstance(piece, OpeningPart):
            properties = {key: getattr(piece, key) for key in ("height", "see_through", "base")}
            obstacle = site.obstacles.by_id[source_of(piece)]
            yield Feature(obstacle.kind, obstacle, piece.shape.geometry, properties)
    for opening in site.scene.openings:
        keys = ("rotation", "sill", "top", "height", "see_through", "swing")
        is_open = opening.is_open(site.scene.settings.doors_open)
        yield _body_feature(opening, **{key: getattr(opening, key) for key in keys}, open=is_open)


def _floor_features(graded: GradedArea, progress: Progress) -> Iterator[Feature]:
    """An area's blocks by level, and those that fall short. A private area has no blind spots."""
    area = graded.grid.area
    if area.private:
        kinds = {"masked": PRIVATE_MASKED, "seen": PRIVATE_SEEN}
        for state, blocks in _shapes_by_class(
            graded, lambda w: exposure(graded, w), progress
        ).items():
            if kind := kinds.get(EXPOSURES[state]):
                yield Feature(kind, area, blocks, {})
        return
    level_names = [None, *(level.name for level in reversed(graded.quality.levels))]
    for grade, blocks in _shapes_by_class(graded, graded.best, progress).items():
        yield Feature(
            COVERAGE if grade else BLIND_SPOT, area, blocks, {"level": level_names[grade]}
        )
    if graded.has_shortfall:

        def short(window: BlockRange) -> Flags:
            return ~graded.meets(window) & (graded.best(window) > 0)

        yield Feature(
            SHORTFALL, area, _shapes_by_class(graded, short, lambda _: progress(1))[1], {}
        )


def _job_properties(result: Result, area: Area) -> dict[str, Any]:
    """What is required of an area and how that fares; nothing if it has no requirement."""
    need = area.requirement
    if need is None:
        return {}
    check = next(c for c in result.checks if c.subject == area.id and c.key != Guarded.key)
    way = facing_of(area)
    properties = {
        "job": job_words(area, result.scene) or None,
        "view_height": result.scene.plane_of(area),
        "required_level": need.level,
        "required_share": check.actual,
        "met": check.met,
        "why": result.reason(check) or None,
    }
    if area.private:
        return properties | {"private": True, "masked": list(area.masked)}
    limits = {key: getattr(need, key) for key in ("max_side", "max_down", "min_density")}
    return properties | limits | {"facing": None if way is None else round(angle_of(way), 3) % 360}


def _guard_properties(result: Result, area: Area) -> dict[str, Any]:
    """Metres needed and metres watched, which is None with no way in. JSON has no infinity."""
    for check in result.checks:
        if (check.key, check.subject) == (Guarded.key, area.id):
            watched = check.to_dict()["actual"]
            return {"guarded": area.guarded, "watched": watched, "guarded_met": check.met}
    return {}


def _arrow(middle: complex, way: complex) -> BaseGeometry:
    half = way * _ARROW_LENGTH / 2
    tip, barb = middle + half, half * 0.6
    head = [tip + barb * direction(150), tip, tip + barb * direction(-150)]
    return shapely.MultiLineString([as_xy(np.array(line)) for line in ([middle - half, tip], head)])


def _body_feature(body: Body, **properties: Any) -> Feature:
    return Feature(body.kind, body, body.shape.geometry, properties)


def _visible_region(view: View) -> BaseGeometry:
    corners = as_xy((view.quads - view.camera.point).ravel()).reshape(-1, 4, 2)
    wedges = shapely.buffer(
        shapely.convex_hull(shapely.linestrings(corners)), _OVERLAP, quad_segs=1
    )
    region = shapely.union_all(wedges).simplify(10 * _OVERLAP)
    return shapely.transform(region, lambda points: points + view.camera.position)


def _shapes_by_class(
    graded: GradedArea, classify: Callable[[BlockRange], NDArray[Any]], progress: Progress
) -> dict[int, BaseGeometry]:
    """The blocks of each class as one shape. They are joined in whole numbers, which is exact."""
    grid, pieces = graded.grid, dict[int, list[BaseGeometry]]()
    for part in grid.whole.strips():
        classes, counted = classify(part), graded.roles[part.slices] != UNCOUNTED
        for class_ in np.unique(classes[counted]).tolist():
            progress(part.row / grid.whole.row_end)
            rings = run_rings(counted & (classes == class_)) + complex(part.column, part.row)
            blocks = shapely.union_all(shapely.polygons(np.stack([rings.real, rings.imag], -1)))
            pieces.setdefault(class_, []).append(blocks)

    def to_scene(points: Any) -> Any:
        local = (
            grid.corner + points[:, 0] * grid.block_width + 1j * points[:, 1] * grid.block_height
        )
        return as_xy(local * grid.area.shape.turn + grid.area.point)

    shapes = {}
    for class_ in sorted(pieces):
        progress(1)
        shapes[class_] = shapely.transform(shapely.union_all(pieces[class_]).simplify(0), to_scene)
    return shapes


def run_rings(flags: Flags) -> Points:
    """A closed rectangle round each run of flags in a row, as column + row × j."""
    rows, columns = np.diff(flags, prepend=False, append=False).nonzero()
    starts, ends = (columns + 1j * rows).reshape(-1, 2).T
    return np.column_stack([starts, ends, ends + 1j, starts + 1j, starts])
