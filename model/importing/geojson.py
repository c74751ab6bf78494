"""Reading a GeoJSON or KML map into layers of buildings, walls, cameras and background."""

import dataclasses
from collections import Counter
from collections.abc import Iterator
from functools import cache
from pathlib import Path

import numpy as np
from msgspec.structs import replace

from viewfield.model.errors import SceneError
from viewfield.model.formats.files import decode, errors_in_file, read_bytes
from viewfield.model.formats.json_text import parse_json
from viewfield.model.formats.projection import north_at
from viewfield.model.geometry import Points
from viewfield.model.importing.cad.layers import Drawing, Layer, LonLat, Role, Solid, Stroke
from viewfield.model.importing.cad.polygons import as_polygon, valid_polygons
from viewfield.model.importing.cad.size import WIDEST_MAP
from viewfield.model.importing.maps.geojson_coordinates import in_metres
from viewfield.model.importing.maps.geojson_layers import (
    BUILDINGS,
    OPENINGS,
    MapLayer,
    has_osm_tags,
    point_layer,
    shape_layer,
)
from viewfield.model.importing.maps.geojson_parts import (
    MapPart,
    features_in,
    parts_of,
    with_points,
    without_duplicate_outlines,
)
from viewfield.model.importing.maps.geojson_tags import (
    DEFAULT_ANGLE,
    DEFAULT_RANGE,
    STOREY_HEIGHT,
    Problem,
    Tags,
    base_and_height,
    cameras_of,
    opening_of,
    tags_of,
)
from viewfield.model.importing.maps.indoor import as_indoors
from viewfield.model.importing.maps.kml import kml_as_geojson
from viewfield.model.progress import Progress, no_progress
from viewfield.model.scene import Camera, Scene
from viewfield.model.units import Units
from viewfield.model.wording import counted

# For each kind of problem, the noun that is counted and the note that reports it.
_PROBLEM_NOTES = {
    Problem.BAD_GEOMETRY: ("feature", "Skipped {} with missing or damaged geometry."),
    Problem.NO_AREA: ("polygon", "Skipped {} with no area."),
    Problem.SELF_CROSSING: ("polygon", "Repaired {} whose outline crossed itself."),
    Problem.HEIGHT_FROM_STOREYS: (
        "height",
        "Took {} from the number of storeys, at {storey} each.",
    ),
    Problem.BAD_NUMBER: ("value", "Could not read {} of height or range."),
    Problem.BAD_DIRECTION: ("direction", "Could not read {}."),
    Problem.NO_DIRECTION: ("camera", "With no direction, and so shown looking all round: {}."),
    Problem.ONLY_WIDTH: ("camera", "With a width but no direction, and so facing north: {}."),
    Problem.BAD_ANGLE: ("angle", "Could not use {}: a tilt is at most 90°, and a width 360°."),
    Problem.UNUSED_TILT: ("tilt", "Left out {}, since a view of 180° or more cannot have one."),
}


def read_geojson(path: Path, scene: Scene, progress: Progress = no_progress) -> Drawing:
    """Read a map into layers, in metres.

    The map is laid about the scene's origin if it has one, so that two maps line up.
    """
    problems: Counter[Problem] = Counter()
    with errors_in_file(path):
        progress(0)
        is_kml = path.suffix.lower() in (".kml", ".kmz")
        raw = read_bytes(path)
        data, left_out = kml_as_geojson(raw) if is_kml else (parse_json(decode(raw)), [])
        features, parts = features_in(data), list[MapPart]()
        for number, feature in enumerate(features):
            progress(0.5 * number / len(features))
            try:
                tags = tags_of(feature.get("properties"))
                if isinstance(feature.get("id"), str):
                    tags = {"id": feature["id"], **tags}
                parts += list(parts_of(feature.get("geometry", feature), tags))
            except (AttributeError, LookupError, TypeError, ValueError, RecursionError):
                problems[Problem.BAD_GEOMETRY] += 1
        if not parts:
            raise SceneError("the map has no polygons, lines or points that can be read")
        points = np.concatenate([run for part in parts for run in part.runs])
        local, origin, notes = in_metres(points, data, scene.reference.origin)
        notes += left_out
        drawing = _build_drawing(
            path.stem, with_points(parts, local), origin, notes, problems, progress, scene.units
        )
    progress(1)
    if origin is None or is_kml or data.get("crs"):
        return drawing
    as_lengths = cache(
        lambda: _build_drawing(path.stem, parts, None, [], problems, no_progress, scene.units)
    )
    return dataclasses.replace(drawing, as_lengths=as_lengths)


def _build_drawing(
    name: str,
    parts: list[MapPart],
    origin: LonLat | None,
    notes: list[str],
    problems: Counter[Problem],
    progress: Progress,
    units: Units,
) -> Drawing:
    problems = problems.copy()
    indoors, remarks = as_indoors(parts)
    notes += remarks
    layers = _build_layers(indoors, origin, problems, progress)
    if not layers:
        raise SceneError("the map's polygons have no area")
    for key, (noun, template) in _PROBLEM_NOTES.items():
        if problems[key]:
            storey = units.length(STOREY_HEIGHT, trim=True)
            notes.append(template.format(counted(problems[key], noun), storey=storey))
    if (storeys := len({part.tags.get("storey") for part in parts} - {None})) > 1:
        notes.append(f"The map has {storeys} storeys, which are all put on one.")
    if any(layer.role == "cameras" for layer in layers):
        reach = units.length(DEFAULT_RANGE, trim=True)
        notes.append(
            f"Where the map gives none, a camera has {DEFAULT_ANGLE:g}° and a range of {reach}."
        )
    elif any(layer.cameras for layer in layers):
        notes.append("No point is tagged as a camera (man_made=surveillance).")
    return Drawing(name, _without_far_background(layers), 1.0, tuple(notes), origin, is_map=True)


def _without_far_background(layers: tuple[Layer, ...]) -> tuple[Layer, ...]:
    """Leave out background layers that are wider than any site.

    An extract holds the whole of each border or bus route that touches it, dwarfing the site.
    """
    wide = [layer for layer in layers if max(layer.box.width, layer.box.height) > WIDEST_MAP]
    if len(wide) == len(layers) or any(layer.role != "background" for layer in wide):
        return layers
    return tuple(
        dataclasses.replace(layer, role="nothing") if layer in wide else layer for layer in layers
    )


def _build_layers(
    parts: list[MapPart], origin: LonLat | None, problems: Counter[Problem], progress: Progress
) -> tuple[Layer, ...]:
    # Points and shapes are judged apart, as people add bare points to a map of tagged buildings.
    tagged_kinds = {part.kind for part in parts if has_osm_tags(part.tags)}
    contents: dict[tuple[str, Role], tuple[list[Stroke], list[Solid], list[Camera]]] = {}
    for number, (kind, runs, tags) in enumerate(without_duplicate_outlines(parts)):
        progress(0.5 + 0.5 * number / len(parts))
        if kind == "Point":
            layer = point_layer(tags, "Point" in tagged_kinds)
        else:
            layer = shape_layer(tags, kind == "Polygon", bool(tagged_kinds - {"Point"}))
        strokes, solids, cameras = contents.setdefault((layer.name, layer.role), ([], [], []))
        # A tree's height or a bench's direction is not worth a note.
        noted = Counter[Problem]() if layer.role in ("background", "nothing") else problems
        if kind == "Point":
            cameras += _cameras_at(complex(runs[0][0]), tags, origin, noted)
            continue
        name, (base, height) = tags.get("name", ""), base_and_height(tags, noted)
        if layer == OPENINGS:
            is_rectangle = len(ring := _closed(runs[0])) == 5 and as_polygon([ring]).area > 0
            noted[Problem.BAD_GEOMETRY] += not is_rectangle
            solids += [Solid((ring,), opening=opening_of(tags, noted))] if is_rectangle else []
        elif not _is_solid(kind, runs[0], layer):
            lines = runs if kind == "LineString" else map(_closed, runs)
            strokes += (Stroke(line, height=height, name=name, base=base) for line in lines)
        else:
            pieces = valid_polygons(runs)
            noted[Problem.NO_AREA] += not pieces
            noted[Problem.SELF_CROSSING] += len(pieces) > 1
            solids += (Solid(tuple(rings), height, name, base) for rings in pieces)
    layers = (
        Layer(name, role, tuple(strokes), tuple(solids), tuple(cameras), is_map=True)
        for (name, role), (strokes, solids, cameras) in contents.items()
    )
    return tuple(sorted((layer for layer in layers if layer.count), key=_table_order))


def _table_order(layer: Layer) -> tuple[bool, str]:
    return layer.role in ("background", "nothing"), layer.name


def _is_solid(kind: str, run: Points, layer: MapLayer) -> bool:
    if kind == "Polygon":
        return not layer.hollow
    return layer == BUILDINGS and len(run) > 3 and run[0] == run[-1]


def _closed(ring: Points) -> Points:
    return ring if ring[0] == ring[-1] else np.append(ring, ring[0])


def _cameras_at(
    point: complex, tags: Tags, origin: LonLat | None, problems: Counter[Problem]
) -> Iterator[Camera]:
    north = float(north_at(np.array([point]), origin)[0]) if origin else 90.0
    for camera in cameras_of(tags, problems):
        yield replace(camera, position=(point.real, point.imag), heading=camera.heading + north)
