"""A GeoJSON document's features, taken apart into single points, lines and polygons."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from viewfield.model.errors import SceneError
from viewfield.model.geometry import Points
from viewfield.model.importing.maps.geojson_tags import Tags

_MIN_POINTS = {"Point": 1, "LineString": 2, "Polygon": 3}


class MapPart(NamedTuple):
    """One "Point", "LineString" or "Polygon". `runs` holds its points, one array for each ring."""

    kind: str
    runs: list[Points]
    tags: Tags


def with_points(parts: list[MapPart], points: Points) -> list[MapPart]:
    """The same parts with other points, which are in the order of the parts' own."""
    sizes = [len(run) for part in parts for run in part.runs]
    runs = iter(np.split(points, np.cumsum(sizes)[:-1]))
    return [part._replace(runs=[next(runs) for _ in part.runs]) for part in parts]


def features_in(data: Any) -> list[Any]:
    kind = data.get("type") if isinstance(data, dict) else None
    if kind == "FeatureCollection" and isinstance(data.get("features"), list):
        return data["features"]
    if str(kind).removeprefix("Multi") in ("Feature", "GeometryCollection", *_MIN_POINTS):
        return [data]
    if isinstance(data, dict) and "elements" in data:
        raise SceneError("this is Overpass's own JSON; export it as GeoJSON instead")
    raise SceneError("this is not GeoJSON: it holds no list of features, feature or geometry")


def parts_of(geometry: Any, tags: Tags) -> Iterator[MapPart]:
    """Yield a geometry's single parts. Damaged data raises whichever built-in error it meets."""
    if geometry["type"] == "GeometryCollection":
        for inner in geometry["geometries"]:
            yield from parts_of(inner, tags)
        return
    kind, coordinates = geometry["type"].removeprefix("Multi"), geometry["coordinates"]
    for member in [coordinates] if kind == geometry["type"] else coordinates:
        rings = {"Point": [[member]], "LineString": [member], "Polygon": member}[kind]
        runs = [
            np.array([complex(float(position[0]), float(position[1])) for position in ring])
            for ring in rings
        ]
        if len(runs[0]) < _MIN_POINTS[kind] or not abs(np.concatenate(runs)).max() < 1e12:
            raise ValueError(kind)
        yield MapPart(kind, [run for run in runs if len(run) >= _MIN_POINTS[kind]], tags)


def without_duplicate_outlines(parts: list[MapPart]) -> Iterator[MapPart]:
    """Drop the line where an exporter wrote a building twice, as a line and as a polygon."""

    def corners(part: MapPart) -> frozenset[complex]:
        return frozenset(part.runs[0].tolist())

    polygons = {corners(part): part.tags for part in parts if part.kind == "Polygon"}
    for part in parts:
        polygon_tags = polygons.get(corners(part)) if part.kind == "LineString" else None
        if polygon_tags is None or "building" not in polygon_tags or "building" not in part.tags:
            yield part
