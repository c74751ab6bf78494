"""Turning one row of a table into a camera."""

import re
from typing import Any

from msgspec.structs import replace

from viewfield.model.equipment.lenses import DEFAULT_SENSOR_WIDTH, estimated_angle
from viewfield.model.equipment.optics import HALF_TURN, panorama_height, with_shape, with_usual_lens
from viewfield.model.errors import SceneError
from viewfield.model.formats.typed import convert
from viewfield.model.geometry import wrap_degrees
from viewfield.model.importing.tables.headed import HeadedTable, Row
from viewfield.model.scene import Camera
from viewfield.model.spreadsheets import cells
from viewfield.model.spreadsheets.camera_columns import COLUMNS, PAIRED_COLUMNS, REQUIRED_COLUMNS


def _read_fields(table: HeadedTable, row: Row) -> dict[str, Any]:
    """A row's values by the camera field that they go in, such as "fov.angle"."""
    if row.fault:
        raise SceneError(f"row {row.number}: {row.fault}")
    fields: dict[str, Any] = {}
    for key, entry in row.entries.items():
        # A column called "lens" holds a focal length more often than a projection.
        column = COLUMNS[
            "focal length" if key == "lens" and re.search(r"\d", cells.text(entry)) else key
        ]
        with table.errors_in_cell(row, key):
            value, field = column.read(entry), column.field
            if (
                field == "heading"
                and field in fields
                and abs(wrap_degrees(fields[field] - value)) > 0.1
            ):
                raise SceneError("the heading and the compass bearing disagree; keep one of them")
        if field not in fields or key == "heading":
            fields[field] = value
    if "focal_length" in fields and "fov.angle" not in fields:
        width = fields.get("sensor_width") or DEFAULT_SENSOR_WIDTH
        with table.errors_in_cell(row, "focal length"):
            fields["fov.angle"] = estimated_angle(fields["focal_length"], width, fields.get("lens"))
    if fields.get("fov.angle") == 360 or fields.get("fov.shape") == "fisheye":
        fields.setdefault("heading", 0.0)
    paired = (key for pair in PAIRED_COLUMNS if row.entries.keys() & pair for key in pair)
    for key in (*REQUIRED_COLUMNS, *paired):
        if COLUMNS[key].field not in fields:
            raise table.cell_error(
                row, _column_for(COLUMNS[key].field, table) or key, "it is empty"
            )
    return fields


def camera_from_row(table: HeadedTable, row: Row, default_id: str) -> Camera:
    """Build and check a row's camera. `default_id` is used if the row gives no id."""
    fields = {"id": default_id, **_read_fields(table, row)}
    for pair in ("position", "resolution", "pan_limits", "tilt_limits", "zoom_limits"):
        if f"{pair}[0]" in fields:
            fields[pair] = fields.pop(f"{pair}[0]"), fields.pop(f"{pair}[1]")
    fov = {
        name.removeprefix("fov."): fields.pop(name)
        for name in list(fields)
        if name.startswith("fov.")
    }
    shape = fov.setdefault("shape", "frustum" if "tilt" in fov else "sector")
    if shape == "fisheye" and fov["angle"] == 360:
        # Schedules call a fisheye "360°", which across its lens is a hemisphere.
        fov["angle"] = HALF_TURN
    frustum_fields = {name: fov.pop(name) for name in ("tilt", "vertical_angle") if name in fov}
    if fov["angle"] >= 180 and (shape == "frustum" or fields.get("lens") == "rectilinear"):
        cause = 'at 180° or more, the shape must be "sector", "panorama" or "fisheye", '
        cause += 'and the lens not "rectilinear"'
        raise table.cell_error(row, "angle", cause)
    if shape in ("frustum", "panorama"):
        # The stand-ins let the rest be checked before anything is worked out from it.
        fov |= {"tilt": 0, "vertical_angle": 1} | frustum_fields
    try:
        camera = convert({**fields, "fov": fov}, Camera)
    except SceneError as error:
        field, cause = error.key, error.cause
        key = _column_for(field, table) or _column_for(field.partition("[")[0], table) or field
        raise table.cell_error(row, key, cause) from None
    if camera.fov.can_tilt:
        # Our own schedule names the shape, and leaves out only a lens that goes by it.
        camera = camera if "shape" in row.entries else with_usual_lens(camera)
        default = with_shape(with_shape(camera, "sector"), "frustum")
        return replace(camera, fov=replace(default.fov, **frustum_fields))
    if camera.fov.has_tilt:
        usual = panorama_height(camera.fov.angle, camera.resolution)
        vertical = frustum_fields.get("vertical_angle") or usual
        tilt = frustum_fields.get("tilt", vertical // 2)
        return replace(camera, fov=replace(camera.fov, vertical_angle=vertical, tilt=tilt))
    return camera


def _column_for(field: str, table: HeadedTable) -> str | None:
    """The key of the table's first column that gives this field, if any."""
    keys = {key for key, column in COLUMNS.items() if column.field == field}
    return next((key for key in table.headings if key in keys), None)
