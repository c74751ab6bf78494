"""Cameras from a CSV or XLSX table, one to a row."""

import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from msgspec.structs import replace

from viewfield.model.editing.cameras import with_shape
from viewfield.model.editing.items import free_ids
from viewfield.model.editing.lenses import USUAL_SENSOR, angle_is_estimate, estimated_angle
from viewfield.model.errors import SceneError
from viewfield.model.formats.files import naming
from viewfield.model.formats.json_text import shown
from viewfield.model.formats.typed import convert
from viewfield.model.geometry import tidy, wrapped
from viewfield.model.importing.imported import Imported, joined
from viewfield.model.importing.tables import cells
from viewfield.model.importing.tables.headed import HeadedTable, Row, read_table
from viewfield.model.importing.tables.places import PLACE_TITLES, projected
from viewfield.model.progress import Progress, no_progress
from viewfield.model.scene import Camera, Frustum, Scene
from viewfield.model.scene.rules import MAX_CAMERAS, check_limit
from viewfield.model.wording import counted


class Column(NamedTuple):
    """`field` is where the value goes in a camera, and `also` lists its other headings."""

    field: str
    read: Callable[[cells.Entry], Any]
    also: str = ""


def _compass_heading(entry: cells.Entry) -> float:
    return tidy(wrapped(90 - cells.bearing(entry)))


# A new plain field of Camera needs only a line here, and the schedule then has it too.
COLUMNS = {
    "name": Column("name", cells.text, "camera, camera name, label"),
    "x": Column(
        "position[0]", cells.metres, "easting, position x, pos x, x position, x coordinate"
    ),
    "y": Column(
        "position[1]", cells.metres, "northing, position y, pos y, y position, y coordinate"
    ),
    "heading": Column("heading", cells.degrees),
    "angle": Column("fov.angle", cells.degrees, "fov, hfov, field of view, horizontal angle"),
    "range": Column("fov.range", cells.metres, "reach"),
    "bearing": Column("heading", _compass_heading, "azimuth, compass bearing, compass heading"),
    "id": Column("id", cells.text, "camera id"),
    "group": Column("group", cells.text),
    "shape": Column("fov.shape", cells.word),
    "height": Column("height", cells.metres, "z, mount height, mounting height"),
    "tilt": Column("fov.tilt", cells.degrees, "tilt angle, downtilt"),
    "vertical angle": Column("fov.vertical_angle", cells.degrees, "vfov, vertical fov"),
    "resolution": Column("resolution", cells.picture_size),
    "megapixels": Column("resolution", cells.megapixels, "mp, megapixel"),
    "resolution width": Column(
        "resolution[0]", cells.pixels, "resolution w, resolution x, width px, image width"
    ),
    "resolution height": Column(
        "resolution[1]", cells.pixels, "resolution h, resolution y, height px, image height"
    ),
    "lens": Column("lens", cells.word, "projection"),
    "enabled": Column("enabled", cells.switch, "switched on, active"),
    "model": Column("model", cells.text, "camera model"),
    "price": Column("price", cells.money, "cost"),
    "sensor width": Column("sensor_width", cells.sensor_width, "sensor size, sensor format"),
    "focal length": Column("focal_length", cells.focal_length, "focal"),
    "keep aim": Column("keep_aim", cells.switch),
    "failure probability": Column("failure_probability", cells.share, "chance of failure"),
    "motorised": Column("motorised", cells.switch, "motorized"),
    "pan from": Column("pan_limits[0]", cells.degrees, "pan min, min pan"),
    "pan to": Column("pan_limits[1]", cells.degrees, "pan max, max pan"),
    "tilt from": Column("tilt_limits[0]", cells.degrees, "tilt min, min tilt"),
    "tilt to": Column("tilt_limits[1]", cells.degrees, "tilt max, max tilt"),
    "zones": Column("zones", cells.zones, "detection zones"),
    "hidden": Column("hidden", cells.switch),
    "locked": Column("locked", cells.switch),
}
_NEEDED = ("x", "y", "heading", "angle", "range")
# What a list of places gets for the columns that it lacks.
_USUAL_ANGLE, _USUAL_RANGE = 90, 20
_PAIRS = (
    ("resolution width", "resolution height"),
    ("pan from", "pan to"),
    ("tilt from", "tilt to"),
)


def import_cameras(scene: Scene, path: Path, progress: Progress = no_progress) -> Imported:
    with naming(path):
        titles = {key: column.also for key, column in COLUMNS.items()} | PLACE_TITLES
        table = read_table(path, titles, lambda share: progress(share / 2), MAX_CAMERAS, "cameras")
        on_earth = table.headings.keys() >= set(PLACE_TITLES) and "x" not in table.headings
        if not on_earth:
            table = _without(table, *PLACE_TITLES)
            _check_headings(table)
        if table.headings.keys() & {"resolution", "resolution width"}:
            table = _without(table, "megapixels")
        rows = [row for row in table.rows if not _is_remark(row)]
        if not rows:
            raise SceneError(f"there are no cameras below the headings in row {table.heading_row}")
        check_limit("cameras", len(scene.cameras) + len(rows), MAX_CAMERAS)
        if on_earth:
            rows, origin, warnings = projected(table, rows, scene.reference.origin)
            scene = replace(scene, reference=replace(scene.reference, origin=origin))
            rows, assumptions = _with_usual_view(table, rows)
            table = table._replace(notes=(*table.notes, *warnings, *assumptions))
        given = _given_ids(table, rows)
        spare_ids = free_ids(scene.items.keys() | given, "camera")
        cameras = []
        for done, row in enumerate(rows):
            progress((1 + done / len(rows)) / 2)
            cameras.append(_camera(table, row, "" if "id" in row.entries else next(spare_ids)))
        notes = _notes(table, rows, cameras)
        if taken := len(given & scene.items.keys()):
            notes.append(f"Changed {counted(taken, 'id')} that the scene already used.")
        return joined(scene, cameras, notes)


def _without(table: HeadedTable, *keys: str) -> HeadedTable:
    """List these columns as ignored, because others say the same."""
    return table._replace(
        headings={key: heading for key, heading in table.headings.items() if key not in keys},
        unknown=table.unknown
        + [table.headings[key].title for key in keys if key in table.headings],
        rows=[
            row._replace(entries={k: entry for k, entry in row.entries.items() if k not in keys})
            for row in table.rows
        ],
    )


def _with_usual_view(table: HeadedTable, rows: list[Row]) -> tuple[list[Row], list[str]]:
    """Like a map's points, places need no field of view. Returns the rows and what was assumed."""
    usual, notes = {}, []
    if not table.headings.keys() & {"heading", "bearing"}:
        if "angle" in table.headings:
            raise SceneError(f"row {table.heading_row}: no column for bearing or heading")
        usual["angle"] = cells.Entry(360)
        notes.append("With no bearing, the cameras are shown looking all round.")
    elif not table.headings.keys() & {"angle", "focal length"}:
        usual["angle"] = cells.Entry(_USUAL_ANGLE)
        notes.append(f"With no angle, the cameras are given {_USUAL_ANGLE}°.")
    if "range" not in table.headings:
        usual["range"] = cells.Entry(_USUAL_RANGE)
        notes.append(f"With no range, the cameras are given {_USUAL_RANGE} m.")
    if "heading" in table.headings:
        notes.append('A heading runs anticlockwise from east; call a compass column "bearing".')
    return [row._replace(entries=usual | row.entries) for row in rows], notes


def _check_headings(table: HeadedTable) -> None:
    fields = {COLUMNS[key].field for key in table.headings}
    if "focal length" in table.headings or "lens" in table.headings:
        fields.add("fov.angle")
    if missing := [key for key in _NEEDED if COLUMNS[key].field not in fields]:
        others = f"; not understood: {_listed(table.unknown)}" if table.unknown else ""
        raise SceneError(f"row {table.heading_row}: no column for {', '.join(missing)}{others}")


def _is_remark(row: Row) -> bool:
    """A subtitle, a total or a footnote."""
    label = row.entries.get("id") or row.entries.get("name")
    # No total has a shape, so a camera that is called "Sum" is still read.
    if (
        label
        and "shape" not in row.entries
        and re.fullmatch(r"((sub|grand) ?)?(totals?|sum):?", cells.word(label))
    ):
        return True
    return not row.fault and not row.entries.keys() & {*_NEEDED, "bearing", *PLACE_TITLES}


def _given_ids(table: HeadedTable, rows: list[Row]) -> set[str]:
    first: dict[str, int] = {}
    for row in rows:
        if "id" in row.entries:
            id_ = cells.text(row.entries["id"])
            if first.setdefault(id_, row.number) != row.number:
                raise table.complaint(row, "id", f"{shown(id_)} is also the id in row {first[id_]}")
    return set(first)


def _fields(table: HeadedTable, row: Row) -> dict[str, Any]:
    if row.fault:
        raise SceneError(f"row {row.number}: {row.fault}")
    fields: dict[str, Any] = {}
    for key, entry in row.entries.items():
        # A column called "lens" holds a focal length more often than a projection.
        column = COLUMNS[
            "focal length" if key == "lens" and re.search(r"\d", cells.text(entry)) else key
        ]
        with table.naming(row, key):
            value, field = column.read(entry), column.field
            if field == "heading" and field in fields and abs(wrapped(fields[field] - value)) > 0.1:
                raise SceneError("the heading and the compass bearing disagree; keep one of them")
        if field not in fields or key == "heading":
            fields[field] = value
    if "focal_length" in fields and "fov.angle" not in fields:
        width = fields.get("sensor_width") or USUAL_SENSOR
        with table.naming(row, "focal length"):
            fields["fov.angle"] = estimated_angle(fields["focal_length"], width, fields.get("lens"))
    if fields.get("fov.angle") == 360:
        fields.setdefault("heading", 0.0)
    begun = (key for pair in _PAIRS if row.entries.keys() & pair for key in pair)
    for key in (*_NEEDED, *begun):
        if COLUMNS[key].field not in fields:
            raise table.complaint(row, _key_of(COLUMNS[key].field, table) or key, "it is empty")
    return fields


def _camera(table: HeadedTable, row: Row, spare_id: str) -> Camera:
    fields = {"id": spare_id, **_fields(table, row)}
    for pair in ("position", "resolution", "pan_limits", "tilt_limits"):
        if f"{pair}[0]" in fields:
            fields[pair] = fields.pop(f"{pair}[0]"), fields.pop(f"{pair}[1]")
    fov = {name[4:]: fields.pop(name) for name in list(fields) if name.startswith("fov.")}
    shape = fov.setdefault("shape", "frustum" if "tilt" in fov else "sector")
    tilted = {name: fov.pop(name) for name in ("tilt", "vertical_angle") if name in fov}
    if fov["angle"] >= 180 and (shape == "frustum" or fields.get("lens") == "rectilinear"):
        cause = 'at 180° or more, the shape must be "sector" and the lens not "rectilinear"'
        raise table.complaint(row, "angle", cause)
    if shape == "frustum":
        # The stand-ins let the rest be checked before anything is worked out from it.
        fov |= {"tilt": 0, "vertical_angle": 1} | tilted
    try:
        camera = convert({**fields, "fov": fov}, Camera)
    except SceneError as error:
        field, cause = error.key, error.cause
        key = _key_of(field, table) or _key_of(field.partition("[")[0], table) or field
        raise table.complaint(row, key, cause) from None
    if isinstance(camera.fov, Frustum):
        usual = with_shape(with_shape(camera, "sector"), "frustum")
        assert isinstance(usual.fov, Frustum)
        return replace(camera, fov=replace(usual.fov, **tilted))
    return camera


def _key_of(field: str, table: HeadedTable) -> str | None:
    keys = {key for key, column in COLUMNS.items() if column.field == field}
    return next((key for key in table.headings if key in keys), None)


def _notes(table: HeadedTable, rows: list[Row], cameras: list[Camera]) -> list[str]:
    notes = [f"Read {counted(len(cameras), 'camera')}.", *table.notes]
    if estimated := sum(map(angle_is_estimate, cameras)):
        notes.append(f"Estimated {counted(estimated, 'angle')} from the focal length.")
    if table.unknown:
        notes.append(f"Ignored {counted(len(table.unknown), 'column')}: {_listed(table.unknown)}.")
    if remarks := [row.number for row in table.rows if _is_remark(row)]:
        notes.append(
            f"Skipped totals and rows with no position or field of view: {_listed(remarks)}."
        )
    if level := [
        row.number
        for row, camera in zip(rows, cameras, strict=True)
        if row.entries.keys() & {"tilt", "vertical angle"} and not isinstance(camera.fov, Frustum)
    ]:
        notes.append(
            f"Only a frustum has a tilt or vertical angle; unused in rows: {_listed(level)}."
        )
    return notes


def _listed(values: Sequence[object]) -> str:
    more = f" and {len(values) - 12:,} more" if len(values) > 12 else ""
    return ", ".join(map(shown, values[:12])) + more
