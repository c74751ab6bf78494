"""Which reader a file is for."""

import re
from pathlib import Path
from typing import Literal

from viewfield.model.errors import SceneError
from viewfield.model.formats.files import errors_in_file, unicode_encoding

FileKind = Literal["scene", "picture", "drawing", "model", "map", "table"]
SUFFIXES: dict[FileKind, tuple[str, ...]] = {
    "picture": (
        ".png",
        ".jpg",
        ".jpeg",
        ".tif",
        ".tiff",
        ".jfif",
        ".webp",
        ".bmp",
        ".gif",
        ".svg",
        ".pdf",
    ),
    "drawing": (".dxf", ".dwg"),
    "model": (".ifc",),
    "map": (".geojson", ".json", ".kml", ".kmz"),
    "table": (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods", ".numbers"),
}
OTHER_PICTURE = "this kind of picture cannot be read; save it as JPEG or PNG"
_MAP_TYPE = re.compile(r'"type"\s*:\s*"(Feature|Geometry|Multi|Point|LineString|Polygon)')
# The kinds that show a site, and so can start a scene.
PLAN_KINDS: tuple[FileKind, ...] = ("picture", "drawing", "model", "map")


def file_kind(path: Path) -> FileKind:
    """Tell a file's kind by its suffix. Raises SceneError if it cannot be imported.

    Scenes and maps are both JSON, so those are told apart by how they start.
    """
    suffix = path.suffix.lower()
    with errors_in_file(path):
        if suffix == ".json":
            with path.open("rb") as file:
                start = file.read(4096)
            text = start.decode(unicode_encoding(start), "replace")
            return "map" if _MAP_TYPE.search(text) and "viewfield-scene" not in text else "scene"
        for kind, suffixes in SUFFIXES.items():
            if suffix in suffixes:
                return kind
        if suffix in (".heic", ".heif", ".avif", ".dng", ".jxl", ".jp2", ".psd"):
            raise SceneError(OTHER_PICTURE)
        raise SceneError(
            "this kind of file cannot be imported; "
            "use PNG, JPEG, TIFF, SVG, PDF, DXF, DWG, IFC, GeoJSON, KML, KMZ, CSV or XLSX"
        )
