"""Reading a GeoJSON map into layers of buildings, walls, cameras and background."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace as with_fields
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from msgspec.structs import replace

from viewfield.model.errors import SceneError
from viewfield.model.formats.files import decode, naming, read_bytes
from viewfield.model.formats.json_text import parse_json
from viewfield.model.geometry import Points
from viewfield.model.importing.drawings.geojson_coordinates import in_metres
from viewfield.model.importing.drawings.geojson_layers import (
    BUILDINGS,
    MapLayer,
    point_layer,
    says_what_it_is,
    shape_layer,
)
from viewfield.model.importing.drawings.geojson_tags import (
    ANGLE,
    RANGE,
    STOREY,
    Tags,
    cameras_of,
    height_of,
    tags_of,
)
from viewfield.model.importing.drawings.items import sound_polygons
from viewfield.model.importing.drawings.layers import Drawing, Layer, LonLat, Role, Solid, Stroke
from viewfield.model.importing.drawings.size import WIDEST_MAP
from viewfield.model.importing.projection import north_at
from viewfield.model.progress import Progress, no_progress
from viewfield.model.scene import Camera, Scene
from viewfield.model.wording import counted

_FEWEST_POINTS = {"Point": 1, "LineString": 2, "Polygon": 3}
_DOUBTS = {
    "geometry": ("feature", "Skipped {} with missing or damaged geometry."),
    "no area": ("polygon", "Skipped {} with no area."),
    "split": ("polygon", "Repaired {} whose outline crossed itself."),
    "levels": ("height", f"Took {{}} from the number of storeys, at {STOREY:g} m each."),
    "number": ("value", "Could not read {} of height or range."),
    "direction": ("direction", "Could not read {}."),
    "all round": ("camera", "With no direction, and so shown looking all round: {}."),
    "facing north": ("camera", "With a width but no direction, and so facing north: {}."),
    "angle": ("angle", "Could not use {}: a tilt is at most 90°, and a width 360°."),
    "tilt": ("tilt", "Left out {}, since a view of 180° or more cannot have one."),
}


class _Part(NamedTuple):
    kind: str
    runs: list[Points]
    tags: Tags


def read_geojson(path: Path, scene: Scene, progress: Progress = no_progress) -> Drawing:
    """The map is laid about the scene's origin if it has one, so that two maps line up."""
    doubts: Counter[str] = Counter()
    with naming(path):
        progress(0)
        data = parse_json(decode(read_bytes(path)))
        features, parts = _features(data), list[_Part]()
        for number, feature in enumerate(features):
            progress(0.5 * number / len(features))
            try:
                tags = tags_of(feature.get("properties"))
                if isinstance(feature.get("id"), str):
                    tags = {"id": feature["id"], **tags}
                parts += list(_parts(feature.get("geometry", feature), tags))
            except (AttributeError, LookupError, TypeError, ValueError, RecursionError):
                doubts["geometry"] += 1
        if not parts:
            raise SceneError("the map has no polygons, lines or points that can be read")
        points = np.concatenate([run for part in parts for run in part.runs])
        local, origin, notes = in_metres(points, data, scene.reference.origin)
        drawing = _drawing(path.stem, _moved(parts, local), origin, notes, doubts, progress)
    progress(1)
    if origin is None or data.get("crs"):
        return drawing
    as_lengths = cache(lambda: _drawing(path.stem, parts, None, [], doubts, no_progress))
    return with_fields(drawing, as_lengths=as_lengths)


def _moved(parts: list[_Part], points: Points) -> list[_Part]:
    """The same parts with other points, which are in the order of the parts' own."""
    sizes = [len(run) for part in parts for run in part.runs]
    runs = iter(np.split(points, np.cumsum(sizes)[:-1]))
    return [part._replace(runs=[next(runs) for _ in part.runs]) for part in parts]


def _drawing(
    name: str,
    parts: list[_Part],
    origin: LonLat | None,
    notes: list[str],
    doubts: Counter[str],
    progress: Progress,
) -> Drawing:
    doubts = doubts.copy()
    layers = _layers(parts, origin, doubts, progress)
    if not layers:
        raise SceneError("the map's polygons have no area")
    for key, (noun, words) in _DOUBTS.items():
        notes += [words.format(counted(doubts[key], noun))] if doubts[key] else []
    if any(layer.role == "cameras" for layer in layers):
        notes.append(
            f"Where the map gives none, a camera has {ANGLE:g}° and a range of {RANGE:g} m."
        )
    elif any(layer.cameras for layer in layers):
        notes.append("No point is tagged as a camera (man_made=surveillance).")
    return Drawing(name, _without_far_background(layers), 1.0, tuple(notes), origin, is_map=True)


def _without_far_background(layers: tuple[Layer, ...]) -> tuple[Layer, ...]:
    """An extract holds the whole of each border or bus route that touches it, dwarfing the site."""
    wide = [layer for layer in layers if max(layer.box.width, layer.box.height) > WIDEST_MAP]
    if len(wide) == len(layers) or any(layer.role != "background" for layer in wide):
        return layers
    return tuple(with_fields(layer, role="nothing") if layer in wide else layer for layer in layers)


def _features(data: Any) -> list[Any]:
    kind = data.get("type") if isinstance(data, dict) else None
    if kind == "FeatureCollection" and isinstance(data.get("features"), list):
        return data["features"]
    if str(kind).removeprefix("Multi") in ("Feature", "GeometryCollection", *_FEWEST_POINTS):
        return [data]
    if isinstance(data, dict) and "elements" in data:
        raise SceneError("this is Overpass's own JSON; export it as GeoJSON instead")
    raise SceneError("this is not GeoJSON: it holds no list of features, feature or geometry")


def _parts(geometry: Any, tags: Tags) -> Iterator[_Part]:
    if geometry["type"] == "GeometryCollection":
        for inner in geometry["geometries"]:
            yield from _parts(inner, tags)
        return
    kind, places = geometry["type"].removeprefix("Multi"), geometry["coordinates"]
    for one in [places] if kind == geometry["type"] else places:
        rings = {"Point": [[one]], "LineString": [one], "Polygon": one}[kind]
        runs = [np.array([complex(float(p[0]), float(p[1])) for p in ring]) for ring in rings]
        if len(runs[0]) < _FEWEST_POINTS[kind] or not abs(np.concatenate(runs)).max() < 1e12:
            raise ValueError(kind)
        yield _Part(kind, [run for run in runs if len(run) >= _FEWEST_POINTS[kind]], tags)


def _layers(
    parts: list[_Part], origin: LonLat | None, doubts: Counter[str], progress: Progress
) -> tuple[Layer, ...]:
    # Points and shapes are judged apart, as people add bare points to a map of tagged buildings.
    tagged = {part.kind == "Point" for part in parts if says_what_it_is(part.tags)}
    found: dict[tuple[str, Role], tuple[list[Stroke], list[Solid], list[Camera]]] = {}
    for number, (kind, runs, tags) in enumerate(_without_twins(parts)):
        progress(0.5 + 0.5 * number / len(parts))
        if kind == "Point":
            layer = point_layer(tags, True in tagged)
        else:
            layer = shape_layer(tags, kind == "Polygon", False in tagged)
        strokes, solids, cameras = found.setdefault((layer.name, layer.role), ([], [], []))
        # A tree's height or a bench's direction is not worth a note.
        noted = Counter[str]() if layer.role in ("background", "nothing") else doubts
        if kind == "Point":
            cameras += _cameras(complex(runs[0][0]), tags, origin, noted)
            continue
        name, height = tags.get("name", ""), height_of(tags, noted)
        if not _is_solid(kind, runs[0], layer):
            lines = runs if kind == "LineString" else map(_closed, runs)
            strokes += (Stroke(line, height=height, name=name) for line in lines)
        else:
            pieces = sound_polygons(runs)
            noted["no area"] += not pieces
            noted["split"] += len(pieces) > 1
            solids += (Solid(tuple(rings), height, name) for rings in pieces)
    layers = (
        Layer(name, role, tuple(strokes), tuple(solids), tuple(cameras))
        for (name, role), (strokes, solids, cameras) in found.items()
    )
    return tuple(sorted((layer for layer in layers if layer.count), key=_table_order))


def _without_twins(parts: list[_Part]) -> Iterator[_Part]:
    """Some exporters write a closed way twice, as a line and as a polygon. The polygon is kept."""

    def corners(part: _Part) -> frozenset[complex]:
        return frozenset(part.runs[0].tolist())

    polygons = {corners(part): part.tags for part in parts if part.kind == "Polygon"}
    for part in parts:
        twin = polygons.get(corners(part)) if part.kind == "LineString" else None
        if twin is None or "building" not in twin or "building" not in part.tags:
            yield part


def _table_order(layer: Layer) -> tuple[bool, str]:
    return layer.role in ("background", "nothing"), layer.name


def _is_solid(kind: str, run: Points, layer: MapLayer) -> bool:
    if kind == "Polygon":
        return not layer.hollow
    return layer == BUILDINGS and len(run) > 3 and run[0] == run[-1]


def _closed(ring: Points) -> Points:
    return ring if ring[0] == ring[-1] else np.append(ring, ring[0])


def _cameras(
    spot: complex, tags: Tags, origin: LonLat | None, doubts: Counter[str]
) -> Iterator[Camera]:
    north = float(north_at(np.array([spot]), origin)[0]) if origin else 90.0
    for camera in cameras_of(tags, doubts):
        yield replace(camera, position=(spot.real, spot.imag), heading=camera.heading + north)
