"""A KML or KMZ file as the GeoJSON that says the same."""

import io
import re
import zipfile
import zlib
from collections import Counter
from collections.abc import Iterator
from typing import Any
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from viewfield.model.errors import SceneError
from viewfield.model.formats.files import check_size, decode, unicode_encoding
from viewfield.model.wording import counted

_LEFT_OUT = {
    "NetworkLink": "linked file",
    "GroundOverlay": "picture",
    "PhotoOverlay": "picture",
    "ScreenOverlay": "picture",
    "Model": "3D model",
    "Track": "track",
}
_CAMERA_NAME = re.compile(r"\b(cam|[ck]amera|cctv|ptz)(?![a-z])", re.IGNORECASE)


def kml_as_geojson(data: bytes) -> tuple[dict[str, Any], list[str]]:
    """A feature collection, and notes on what it lacks. No link is followed."""
    counts = Counter[str]()
    root = _parse(_unzipped(data, counts) if data.startswith(b"PK") else data)
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
        if element.tag in _LEFT_OUT:
            counts[_LEFT_OUT[element.tag]] += 1
    if root.tag not in ("kml", "Document", "Folder", "Placemark"):
        raise SceneError("this is not a KML map")
    notes = list[str]()
    features = [each for mark in root.iter("Placemark") for each in _features(mark, notes)]
    notes = list(dict.fromkeys(notes))
    if counts:
        notes.append(f"Left out {', '.join(counted(n, noun) for noun, n in counts.items())}.")
    if not features:
        raise SceneError(" ".join(["the map has no polygons, lines or points.", *notes]))
    return {"type": "FeatureCollection", "features": features}, notes


def _unzipped(data: bytes, counts: Counter[str]) -> bytes:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            maps = [
                m for m in archive.infolist() if re.search(r"(?i)(^|/)[^./][^/]*\.kml$", m.filename)
            ]
            if not maps:
                raise SceneError("the archive holds no KML map")
            main = min(maps, key=lambda member: member.filename.lower() != "doc.kml")
            check_size(main.file_size)
            counts.update(["other map in the archive"] * (len(maps) - 1))
            with archive.open(main) as file:
                return file.read(main.file_size)
    except SceneError:
        raise
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, ValueError):
        raise SceneError("the archive is damaged or has a password") from None


def _parse(data: bytes) -> Element:
    if not data.strip():
        raise SceneError("the file is empty")
    try:
        text = decode(data)
    except SceneError:
        named = re.search(rb"encoding=.([\w-]+)", data[:200])
        if not named or unicode_encoding(data) != "utf-8":
            raise
        try:
            text = data.decode(named[1].decode())
        except (LookupError, UnicodeError):
            text = decode(data)
    if "<!ENTITY" in text:
        raise SceneError("the map defines XML entities, which are not read")
    try:
        return ElementTree.fromstring(text.lstrip())
    except ElementTree.ParseError as error:
        raise SceneError(f"this is not a whole KML map: {error}") from None


def _features(mark: Element, notes: list[str]) -> Iterator[dict[str, Any]]:
    """A feature for each shape. What is drawn standing up is a building or a wall."""
    given = {"name": mark.findtext("name")}
    given |= {each.get("name", ""): each.findtext("value") for each in mark.iter("Data")}
    given |= {each.get("name", ""): each.text for each in mark.iter("SimpleData")}
    inner = {ring for polygon in mark.iter("Polygon") for ring in polygon.iter("LinearRing")}
    for shape in mark.iter():
        if shape.tag not in ("Point", "LineString", "LinearRing", "Polygon") or shape in inner:
            continue
        tags: dict[str, Any] = {}
        # The outer boundary comes first, wherever it is written.
        outer = shape.findall("outerBoundaryIs//coordinates")
        lists = outer + [each for each in shape.iter("coordinates") if each not in outer]
        try:
            rings = [_positions(each.text or "") for each in lists]
            top = max(position[2] for position in rings[0])
        except (ValueError, IndexError):
            yield {"geometry": None}
            continue
        mode = shape.findtext("altitudeMode", "").strip()
        stands = shape.findtext("extrude", "").strip() in ("1", "true") and top > 0
        stands &= mode in ("relativeToGround", "absolute")
        if top > 0 and mode == "relativeToGround" and (stands or shape.tag == "Point"):
            tags["height"] = top
        elif stands:
            notes.append("Heights above the sea are not used: those shapes have no top.")
        if shape.tag == "Point":
            geometry: dict[str, Any] = {"type": "Point", "coordinates": rings[0][0]}
            if _CAMERA_NAME.search(given["name"] or ""):
                tags["man_made"] = "surveillance"
        elif shape.tag == "Polygon":
            geometry = {"type": "Polygon", "coordinates": rings}
            tags |= {"building": "yes"} if stands else {}
        else:
            geometry = {"type": "LineString", "coordinates": rings[0]}
            tags |= {"barrier": "wall"} if stands else {}
        yield {"geometry": geometry, "properties": tags | given}


def _positions(text: str) -> list[list[float]]:
    """Longitude, latitude and altitude. Some programs put spaces after the commas."""
    rows = [list(map(float, row.split(","))) for row in re.sub(r",\s+", ",", text).split()]
    if not all(len(row) in (2, 3) and abs(row[0]) <= 360 and abs(row[1]) <= 90 for row in rows):
        raise ValueError(text)
    return [[*row, 0.0][:3] for row in rows]
