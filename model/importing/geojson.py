"""Reading a GeoJSON map: polygons are buildings, lines are walls, and points are cameras."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from msgspec.structs import replace

from viewfield.model.coverage.evaluator import Progress, no_progress
from viewfield.model.errors import SceneError
from viewfield.model.formats.files import decode, naming, read_bytes
from viewfield.model.formats.json_text import parse_json, shown
from viewfield.model.geometry import Points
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
from viewfield.model.importing.projection import middle_of, north_at, to_local
from viewfield.model.scene.values import Scene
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
}
# Features that a map draws but that hide nothing.
_FLAT = {"highway", "railway", "waterway", "landuse", "leisure", "natural", "boundary"}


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
                parts += list(_parts(feature.get("geometry", feature), tags))
            except (AttributeError, LookupError, TypeError, ValueError, RecursionError):
                doubts["geometry"] += 1
        if not parts:
            raise SceneError("the map has no polygons, lines or points that can be read")
        runs = [run for part in parts for run in part.runs]
        points, origin, notes = _in_metres(np.concatenate(runs), data, scene)
        placed = iter(np.split(points, np.cumsum([len(run) for run in runs])[:-1]))
        local = [part._replace(runs=[next(placed) for _ in part.runs]) for part in parts]
        layers = _layers(local, origin, doubts, progress)
        if not layers:
            raise SceneError("the map's polygons have no area")
    for key, (noun, words) in _DOUBTS.items():
        notes += [words.format(counted(doubts[key], noun))] if doubts[key] else []
    if any(layer.cameras for layer in layers):
        notes.append(
            f"Where the map gives none, a camera has {ANGLE:g}° and a range of {RANGE:g} m."
        )
    progress(1)
    return Drawing(path.stem, layers, 1.0, tuple(notes), origin, is_map=True)


def _features(data: Any) -> list[Any]:
    kind = data.get("type") if isinstance(data, dict) else None
    if kind == "FeatureCollection" and isinstance(data.get("features"), list):
        return data["features"]
    if str(kind).removeprefix("Multi") in ("Feature", "GeometryCollection", *_FEWEST_POINTS):
        return [data]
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


def _in_metres(points: Points, data: Any, scene: Scene) -> tuple[Points, LonLat | None, list[str]]:
    if data.get("crs"):
        points = _from_crs(points, data["crs"])
    if abs(points.real).max() > 360 or abs(points.imag).max() > 90:
        note = "The coordinates are not longitude and latitude, so they are taken as plain lengths."
        return points, None, [note]
    origin = scene.reference.origin or middle_of(points)
    local = to_local(points, origin)
    away = float(abs(local).min()) / 1000
    far = f"The map lies {away:,.0f} km from the one already in the scene."
    return local, origin, [far] if scene.reference.origin and away > 20 else []


def _from_crs(points: Points, crs: Any) -> Points:
    """Before 2016 a file could name its own coordinate system, and GIS programs still do."""
    from pyproj import Transformer
    from pyproj.exceptions import ProjError

    said = tags_of(crs.get("properties")) if isinstance(crs, dict) else {"name": str(crs)}
    name = said.get("name") or f"EPSG:{said.get('code', '')}"
    try:
        change = Transformer.from_crs(name, "OGC:CRS84", always_xy=True)
        x, y = change.transform(points.real.tolist(), points.imag.tolist(), errcheck=True)
    except ProjError:
        raise SceneError(
            f"crs: {shown(name)} is unknown or does not fit the coordinates; "
            "export the map as WGS 84 (EPSG:4326)"
        ) from None
    return np.column_stack([x, y]).view(complex).ravel()


def _layers(
    parts: list[_Part], origin: LonLat | None, doubts: Counter[str], progress: Progress
) -> tuple[Layer, ...]:
    found: dict[tuple[str, Role], tuple[list[Any], list[Any], list[Any]]] = {}
    for number, (kind, runs, tags) in enumerate(parts):
        progress(0.5 + 0.5 * number / len(parts))
        strokes, solids, cameras = found.setdefault(_layer_for(kind, tags), ([], [], []))
        name = tags.get("name", "")
        if kind == "Point":
            north = float(north_at(runs[0], origin)[0]) if origin else 90.0
            spot = complex(runs[0][0])
            cameras += (
                replace(camera, position=(spot.real, spot.imag), heading=camera.heading + north)
                for camera in cameras_of(tags, doubts)
            )
        elif kind == "LineString":
            strokes.append(Stroke(runs[0], height=height_of(tags, doubts), name=name))
        else:
            pieces, height = sound_polygons(runs), height_of(tags, doubts)
            doubts["no area"] += not pieces
            doubts["split"] += len(pieces) > 1
            solids += (Solid(tuple(rings), height, name) for rings in pieces)
    layers = (
        Layer(name, role, tuple(strokes), tuple(solids), tuple(cameras))
        for (name, role), (strokes, solids, cameras) in sorted(found.items())
    )
    return tuple(layer for layer in layers if layer.count)


def _layer_for(kind: str, tags: Tags) -> tuple[str, Role]:
    if kind == "Point":
        watches = any(key.startswith(("camera", "surveillance")) for key in tags)
        other = tags.keys() & {*_FLAT, "amenity", "shop", "entrance", "barrier"}
        if other and not watches and tags.get("man_made") != "surveillance":
            return "Other points", "nothing"
        return "Cameras", "cameras"
    if tags.keys() & _FLAT and not tags.keys() & {"building", "barrier"}:
        return "Roads and land", "background"
    return "Buildings" if kind == "Polygon" else "Walls", "walls"
