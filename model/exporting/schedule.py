"""The camera schedule: a column for each that the importer reads, so it comes back the same."""

from collections.abc import Mapping, Sequence
from typing import Any

from msgspec.structs import replace

from viewfield.model.building.mounts import HOLDER_WORDS, Holder
from viewfield.model.scene import PAPER_ZONES, Camera, Storey
from viewfield.model.scene.devices import priced_once
from viewfield.model.spreadsheets import cells
from viewfield.model.spreadsheets.camera_columns import COLUMNS
from viewfield.model.tables import Column, Table
from viewfield.model.units import LENGTH, METRIC, Units

# These only say in another way what other columns hold.
_REDUNDANT_COLUMNS = ("bearing", "resolution", "megapixels")
_KEYS = list(dict.fromkeys(["id", *(k for k in COLUMNS if k not in _REDUNDANT_COLUMNS)]))
# The unit that a column is held in, by the function that reads it.
_UNITS: dict[object, str] = {
    cells.metres: LENGTH,
    cells.sensor_width: "mm",
    cells.focal_length: "mm",
    cells.degrees: "°",
    cells.pixels: "px",
    cells.bitrate: "kbit/s",
    cells.watts: "W",
    cells.points: LENGTH,
}
# These are left out until a camera has a value of its own in one of them.
_NETWORK_COLUMNS = ("bitrate", "power draw", "switch", "cable points")


def schedule_table(
    cameras: Sequence[Camera],
    units: Units = METRIC,
    storeys: Sequence[Storey] = (),
    holders: Mapping[str, Holder] | None = None,
) -> Table:
    """A row for each camera, with lengths in `units` and each unit named in its heading.

    With several `storeys`, the rows go from the lowest up and a column names each camera's.
    `holders` names the mounts that are worked out, in words that leave them so when imported.
    """
    keys = [key for key in _KEYS if key != "storey" or len(storeys) > 1]
    if not any(map(_has_network_values, cameras)):
        keys = [key for key in keys if key not in _NETWORK_COLUMNS]
    mounts = {id_: f"{HOLDER_WORDS[by]} (automatic)" for id_, by in (holders or {}).items()}
    mounts |= {camera.id: camera.mount for camera in cameras if camera.mount}
    if not mounts:
        keys.remove("mount")
    cameras = priced_once(_by_storey(cameras, storeys) if "storey" in keys else cameras)
    columns = tuple(Column(_heading(key, units)) for key in keys)
    rows = [
        (c.id, tuple(mounts.get(c.id) if key == "mount" else _cell(c, key, units) for key in keys))
        for c in cameras
    ]
    return Table("Schedule", columns, rows)


def _has_network_values(camera: Camera) -> bool:
    plain = Camera(id=camera.id, position=camera.position, fov=camera.fov)
    fields = (COLUMNS[key].field for key in _NETWORK_COLUMNS)
    return any(getattr(camera, field) != getattr(plain, field) for field in fields)


def _by_storey(cameras: Sequence[Camera], storeys: Sequence[Storey]) -> list[Camera]:
    """The cameras in order of storey, each with its name, or its id if two names are alike."""
    distinct = len({storey.label.casefold() for storey in storeys}) == len(storeys)
    return [
        replace(camera, storey=storey.label if distinct else storey.id)
        for storey in storeys
        for camera in cameras
        if (camera.storey or storeys[0].id) == storey.id
    ]


def _heading(key: str, units: Units) -> str:
    read = COLUMNS[key].read
    unit = units.symbol(_UNITS.get(read, ""))
    if read is cells.money:
        unit = units.currency
    elif read is cells.zones and units.symbol(LENGTH) != LENGTH:
        unit = units.symbol(LENGTH)
    return f"{key.capitalize()} ({unit})" if unit else key.capitalize()


def _cell(camera: Camera, key: str, units: Units) -> Any:
    if key == "shape":
        return camera.fov.name
    if key == "zones":
        return _zones_text(camera, units)
    if key == "cable points":
        points = (f"({_length(x, units)} | {_length(y, units)})" for x, y in camera.cable)
        return " ".join(points) or None
    value = _field_value(camera, COLUMNS[key].field)
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str):
        # A zero byte would make the whole file pass for binary.
        return value.replace("\0", " ")
    is_length = value is not None and COLUMNS[key].read is cells.metres
    return _length(value, units) if is_length else value


def _field_value(camera: Camera, field: str) -> Any:
    """The value at a path such as "fov.tilt" or "position[0]", or None if the camera has none."""
    if field.startswith("fov."):
        return getattr(camera.fov, field.removeprefix("fov."))
    name, _, index = field.removesuffix("]").partition("[")
    value = getattr(camera, name)
    return value[int(index)] if index and value else value


def _zones_text(camera: Camera, units: Units) -> str | None:
    """The detection zones as the importer reads them, or None for a fixed camera's defaults."""
    if camera.zones == PAPER_ZONES and not camera.motorised:
        return None
    bands = (
        f"{_length(zone.near, units)} to {_length(zone.far, units)}: {zone.probability}"
        for zone in camera.zones
    )
    return "; ".join(bands) or "none"


def _length(metres: float, units: Units) -> float:
    if units.symbol(LENGTH) == LENGTH:
        return metres
    # Fifteen digits drop the division's binary noise, and are one more than the importer keeps.
    return float(f"{units.shown(metres, LENGTH):.15g}")
