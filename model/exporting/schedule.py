"""The camera schedule: a column for each that the importer reads, so it comes back the same."""

from collections.abc import Sequence
from typing import Any

from viewfield.model.importing.camera_table import COLUMNS
from viewfield.model.importing.tables import cells
from viewfield.model.scene import PAPER_ZONES, Camera
from viewfield.model.tables import Column, Table

# These only say in another way what other columns hold.
_REPEATS = ("bearing", "resolution", "megapixels")
_KEYS = list(dict.fromkeys(["id", *(k for k in COLUMNS if k not in _REPEATS)]))
_UNITS: dict[object, str] = {
    cells.metres: " (m)",
    cells.sensor_width: " (mm)",
    cells.focal_length: " (mm)",
    cells.degrees: " (°)",
    cells.pixels: " (px)",
}


def schedule_table(cameras: Sequence[Camera]) -> Table:
    columns = tuple(Column(key.capitalize() + _UNITS.get(COLUMNS[key].read, "")) for key in _KEYS)
    rows = [(camera.id, tuple(_cell(camera, key) for key in _KEYS)) for camera in cameras]
    return Table("Schedule", columns, rows)


def _cell(camera: Camera, key: str) -> Any:
    if key == "shape":
        return type(camera.fov).__name__.lower()
    if key == "zones":
        bands = "; ".join(f"{z.near} to {z.far}: {z.probability}" for z in camera.zones)
        return None if camera.zones == PAPER_ZONES and not camera.motorised else bands or "none"
    field, _, place = COLUMNS[key].field.removesuffix("]").partition("[")
    value = getattr(camera.fov, field[4:], None) if "fov." in field else getattr(camera, field)
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str):
        # A zero byte would make the whole file pass for binary.
        return value.replace("\0", " ")
    return value[int(place)] if place and value else value
