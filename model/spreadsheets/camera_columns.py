"""The columns of a table of cameras, shared by the importer and the exported schedule."""

from collections.abc import Callable
from typing import Any, NamedTuple

from viewfield.model.geometry import round_off, wrap_degrees
from viewfield.model.spreadsheets import cells


class CameraColumn(NamedTuple):
    """A column of a camera table.

    `field` is the path to its value in a camera, `read` turns a cell into that value, and
    `synonyms` lists its other headings, separated by commas.
    """

    field: str
    read: Callable[[cells.Entry], Any]
    synonyms: str = ""


def _compass_heading(entry: cells.Entry) -> float:
    return round_off(wrap_degrees(90 - cells.bearing(entry)))


def _mount(entry: cells.Entry) -> str | None:
    """Any other words, such as "pendant" or our own "wall (automatic)", leave it to be worked out."""
    return word if (word := cells.word(entry)) in ("wall", "ceiling", "pole") else None


# A new plain field of Camera needs only a line here, and the schedule then has it too.
COLUMNS = {
    "name": CameraColumn("name", cells.text, "camera, camera name, label"),
    "x": CameraColumn(
        "position[0]", cells.metres, "easting, position x, pos x, x position, x coordinate, point x"
    ),
    "y": CameraColumn(
        "position[1]",
        cells.metres,
        "northing, position y, pos y, y position, y coordinate, point y",
    ),
    "heading": CameraColumn("heading", cells.degrees),
    "angle": CameraColumn("fov.angle", cells.degrees, "fov, hfov, field of view, horizontal angle"),
    "range": CameraColumn("fov.range", cells.metres, "reach"),
    "bearing": CameraColumn(
        "heading", _compass_heading, "azimuth, compass bearing, compass heading"
    ),
    "id": CameraColumn("id", cells.text, "camera id"),
    "group": CameraColumn("group", cells.text),
    "storey": CameraColumn("storey", cells.text, "story, floor"),
    "shape": CameraColumn("fov.shape", cells.word),
    "height": CameraColumn("height", cells.metres, "z, mount height, mounting height"),
    "mount": CameraColumn("mount", _mount),
    "tilt": CameraColumn("fov.tilt", cells.degrees, "tilt angle, downtilt"),
    "vertical angle": CameraColumn("fov.vertical_angle", cells.degrees, "vfov, vertical fov"),
    "resolution": CameraColumn("resolution", cells.picture_size),
    "megapixels": CameraColumn("resolution", cells.megapixels, "mp, megapixel"),
    "resolution width": CameraColumn(
        "resolution[0]", cells.pixels, "resolution w, resolution x, width px, image width"
    ),
    "resolution height": CameraColumn(
        "resolution[1]", cells.pixels, "resolution h, resolution y, height px, image height"
    ),
    "lens": CameraColumn("lens", cells.word, "projection"),
    "enabled": CameraColumn("enabled", cells.yes_or_no, "switched on, active"),
    "model": CameraColumn("model", cells.text, "camera model"),
    "price": CameraColumn("price", cells.money, "cost"),
    "sensor width": CameraColumn("sensor_width", cells.sensor_width, "sensor size, sensor format"),
    "focal length": CameraColumn("focal_length", cells.focal_length, "focal"),
    "zoom from": CameraColumn("zoom_limits[0]", cells.degrees, "narrowest angle"),
    "zoom to": CameraColumn("zoom_limits[1]", cells.degrees, "widest angle"),
    "night range": CameraColumn(
        "night_range", cells.metres, "ir range, ir distance, infrared range"
    ),
    "device": CameraColumn("device", cells.text, "multi-head unit"),
    "keep aim": CameraColumn("keep_aim", cells.yes_or_no),
    "failure probability": CameraColumn("failure_probability", cells.share, "chance of failure"),
    "motorised": CameraColumn("motorised", cells.yes_or_no, "motorized"),
    "pan from": CameraColumn("pan_limits[0]", cells.degrees, "pan min, min pan"),
    "pan to": CameraColumn("pan_limits[1]", cells.degrees, "pan max, max pan"),
    "tilt from": CameraColumn("tilt_limits[0]", cells.degrees, "tilt min, min tilt"),
    "tilt to": CameraColumn("tilt_limits[1]", cells.degrees, "tilt max, max tilt"),
    "zones": CameraColumn("zones", cells.zones, "detection zones"),
    "bitrate": CameraColumn("bitrate", cells.bitrate, "bit rate"),
    "power draw": CameraColumn("watts", cells.watts, "watts, poe watts"),
    "switch": CameraColumn("switch", cells.text, "network switch, poe switch"),
    "cable points": CameraColumn("cable", cells.points),
    "hidden": CameraColumn("hidden", cells.yes_or_no),
    "locked": CameraColumn("locked", cells.yes_or_no),
}
REQUIRED_COLUMNS = ("x", "y", "heading", "angle", "range")
PAIRED_COLUMNS = (
    ("resolution width", "resolution height"),
    ("pan from", "pan to"),
    ("tilt from", "tilt to"),
    ("zoom from", "zoom to"),
)
