"""GeoJSON: in longitude and latitude where the scene has an origin, else in its own metres."""

import json
from pathlib import Path
from typing import Any

import shapely

from viewfield.model.evaluation.night import caption_with_light
from viewfield.model.evaluation.result import Result
from viewfield.model.exporting.features import Feature, features_of
from viewfield.model.formats.files import atomic_write
from viewfield.model.formats.projection import north_at, to_lon_lat
from viewfield.model.geometry import Floats, as_points, as_xy
from viewfield.model.progress import Progress, no_progress
from viewfield.model.scene import Camera
from viewfield.model.wording import legible


def write_geojson(
    result: Result, path: Path, progress: Progress = no_progress, caption: str = ""
) -> None:
    """Write the plan and its coverage as a GeoJSON feature collection.

    `caption` says what the result is of, if not the current design. Every feature bears it.
    """
    caption = caption_with_light(result.scene, caption)
    origin = result.scene.reference.origin
    with atomic_write(path) as draft, draft.open("w", encoding="utf-8") as file:
        # Without this, a small site's metres would be read back as degrees.
        units = "" if origin else '"units": "m", '
        file.write(f'{{"type": "FeatureCollection", {units}"features": [')
        for number, feature in enumerate(features_of(result, progress)):
            text = json.dumps(
                _feature_json(feature, origin, caption), ensure_ascii=False, allow_nan=False
            )
            file.write(f"{',' if number else ''}\n{legible(text)}")
        file.write("\n]}\n")


def _feature_json(
    feature: Feature, origin: tuple[float, float] | None, caption: str
) -> dict[str, Any]:
    def to_output(points: Floats) -> Floats:
        if origin is None:
            return points
        return as_xy(to_lon_lat(points[:, 0] + 1j * points[:, 1], origin))

    item = feature.item
    labels = {"kind": feature.kind, "id": item.id, "name": item.label, "group": item.group}
    properties = labels | feature.properties | ({"shows": caption} if caption else {})
    if feature.kind == Camera.kind and isinstance(item, Camera):
        north = float(north_at(as_points([item.position]), origin)[0]) if origin else 90.0
        properties["bearing"] = round(north - item.heading, 3) % 360
    geometry = shapely.orient_polygons(shapely.transform(feature.geometry, to_output))
    return {"type": "Feature", "properties": properties, "geometry": geometry.__geo_interface__}
