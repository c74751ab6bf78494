"""What a map's coordinates mean: degrees in either order, a named system, or plain lengths."""

from typing import Any

import numpy as np

from viewfield.model.errors import SceneError
from viewfield.model.formats.json_text import json_excerpt
from viewfield.model.formats.projection import middle_of, to_local
from viewfield.model.geometry import Box, Points
from viewfield.model.importing.cad.layers import LonLat
from viewfield.model.importing.maps.geojson_tags import tags_of

# Places within this many degrees are one district. As lengths they would be less than a room.
_DISTRICT_DEGREES = 1.0
_FAR_KM = 20


def in_metres(
    points: Points, data: Any, scene_origin: LonLat | None
) -> tuple[Points, LonLat | None, list[str]]:
    """The points of the GeoJSON object `data` about an origin, that origin, and any notes.

    The origin is None where the coordinates are plain lengths, which are left as they are.
    """
    if data.get("units") == "m":
        return points, None, []
    notes = []
    if data.get("crs"):
        points = _from_crs(points, data["crs"])
    swapped = points.imag + 1j * points.real
    if _is_latitude_first(points, swapped, scene_origin):
        points = swapped
        notes.append("Latitude comes first in this file, against the standard, and was read so.")
    if not _can_be_degrees(points):
        note = "The coordinates are not longitude and latitude, so they are taken as plain lengths."
        return points, None, [note]
    origin = scene_origin or middle_of(points)
    local = to_local(points, origin)
    if scene_origin and (distance_km := float(abs(local).min()) / 1000) > _FAR_KM:
        notes.append(f"The map lies {distance_km:,.0f} km from the one already in the scene.")
    return local, origin, notes


def _can_be_degrees(points: Points) -> bool:
    return bool(abs(points.real).max() <= 360 and abs(points.imag).max() <= 90)


def _is_latitude_first(points: Points, swapped: Points, scene_origin: LonLat | None) -> bool:
    box = Box.around(points)
    if max(box.width, box.height) > _DISTRICT_DEGREES or abs(swapped.real).max() > 180:
        return False
    if not _can_be_degrees(swapped):
        return False
    if not _can_be_degrees(points):
        return True
    # Where both orders are places on earth, only a map already in the scene can tell.
    if scene_origin is None:
        return False
    origin = complex(*scene_origin)
    return bool(
        abs(swapped[0] - origin) < _DISTRICT_DEGREES / 5
        and abs(points[0] - origin) > _DISTRICT_DEGREES
    )


def _from_crs(points: Points, crs: Any) -> Points:
    """Convert points from a named coordinate system to longitude and latitude.

    Before 2016 a file could name its own coordinate system, and GIS programs still do.
    """
    from pyproj import Transformer
    from pyproj.exceptions import ProjError

    crs_tags = tags_of(crs.get("properties")) if isinstance(crs, dict) else {"name": str(crs)}
    name = crs_tags.get("name") or f"EPSG:{crs_tags.get('code', '')}"
    try:
        transformer = Transformer.from_crs(name, "OGC:CRS84", always_xy=True)
        x, y = transformer.transform(points.real.tolist(), points.imag.tolist(), errcheck=True)
    except ProjError:
        raise SceneError(
            f"crs: {json_excerpt(name)} is unknown or does not fit the coordinates; "
            "export the map as WGS 84 (EPSG:4326)"
        ) from None
    return np.column_stack([x, y]).view(complex).ravel()
