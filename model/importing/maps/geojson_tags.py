"""Heights and cameras from a map's properties, as OpenStreetMap writes them."""

import json
import math
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import suppress
from enum import Enum, auto
from typing import Literal, get_args

from msgspec.structs import replace

from viewfield.model.equipment.optics import panorama_height, vertical_angle, with_usual_lens
from viewfield.model.errors import SceneError
from viewfield.model.parsing import COMPASS_BEARINGS, parse_number
from viewfield.model.scene import (
    Camera,
    FieldOfView,
    Fisheye,
    Frustum,
    Opening,
    Panorama,
    Rectangle,
    Sector,
    Triangle,
)
from viewfield.model.scene.kinds.opening import Swing

Tags = Mapping[str, str]

# In metres.
STOREY_HEIGHT = 3.0
_DEFAULT_CAMERA_HEIGHT = 3.0
_ROOF_THICKNESS = 0.3
ROOF_VALUES = {"roof", "carport", "canopy"}
# Most maps say nothing of a lens.
DEFAULT_ANGLE, DEFAULT_RANGE = 90.0, 20.0
_LENSES: dict[str, Literal["rectilinear", "equidistant"]] = {
    "rectilinear": "rectilinear",
    "equidistant": "equidistant",
}
_DIRECTION_KEYS = ("camera:direction", "surveillance:direction", "direction", "bearing", "azimuth")
_WIDTH_KEYS = ("camera:fov", "fov", "hfov", "angle")
# In OpenStreetMap, `camera:angle` is the tilt below the horizon and not the width of the view.
_TILT_KEYS = ("tilt", "camera:tilt", "camera:angle")
_HSTORE_PAIR = re.compile(r'"((?:[^"\\]|\\.)*)"\s*=>\s*"((?:[^"\\]|\\.)*)"')


class Problem(Enum):
    """Something in a map that was skipped, repaired or assumed. Each is counted for a note."""

    BAD_GEOMETRY = auto()
    NO_AREA = auto()
    SELF_CROSSING = auto()
    HEIGHT_FROM_STOREYS = auto()
    BAD_NUMBER = auto()
    BAD_DIRECTION = auto()
    NO_DIRECTION = auto()
    ONLY_WIDTH = auto()
    BAD_ANGLE = auto()
    UNUSED_TILT = auto()


def tags_of(properties: object) -> Tags:
    """Lower-case keys and text values, with the tags that exporters pack into one property."""
    if not isinstance(properties, dict):
        return {}
    pairs = dict(properties)
    for key in ("tags", "other_tags", "all_tags"):
        pairs |= _unpacked(pairs.pop(key, None))
    texts = (
        (name, str(raw).encode(errors="replace").decode())
        for name, raw in pairs.items()
        if raw is not None
    )
    tags = {key.strip().lower(): text.strip() for key, text in texts if text.strip()}
    if tags.keys() & {"osm_id", "osm_way_id"}:
        # ogr2ogr writes the colon of a column's name as an underscore.
        return {
            re.sub("^(camera|building|surveillance|addr)_", r"\1:", name): tags[name]
            for name in tags
        }
    return tags


def _unpacked(packed: object) -> dict[str, object]:
    """Tags from an object, from JSON text, or from ogr2ogr's `"key"=>"value"` pairs."""
    if isinstance(packed, str):
        if pairs := _HSTORE_PAIR.findall(packed):
            return {key: re.sub(r"\\(.)", r"\1", value) for key, value in pairs}
        with suppress(ValueError):
            packed = json.loads(packed)
    return packed if isinstance(packed, dict) else {}


def height_of(tags: Tags, problems: Counter[Problem]) -> float | None:
    """A feature's height in metres, as given or from its number of storeys."""
    if height := _positive_number(tags, ("height", "building:height"), "m", problems):
        return height
    levels = _positive_number(tags, ("building:levels", "levels"), "", problems)
    problems[Problem.HEIGHT_FROM_STOREYS] += levels is not None
    return levels and levels * STOREY_HEIGHT


def base_and_height(tags: Tags, problems: Counter[Problem]) -> tuple[float, float | None]:
    """The heights of a feature's underside and top. A roof on posts is raised even if untagged."""
    height = height_of(tags, problems)
    levels = _positive_number(tags, ("building:min_level", "min_level"), "", problems) or 0
    base = _positive_number(tags, ("min_height", "building:min_height"), "m", problems)
    if tags.get("kind") == "obstacle":
        base = base or _positive_number(tags, ("base",), "m", problems)
    base = base or levels * STOREY_HEIGHT
    if ROOF_VALUES & {
        tags.get(key, "").lower() for key in ("building", "building:part", "man_made")
    }:
        height = height or (base or STOREY_HEIGHT) + _ROOF_THICKNESS
        base = base or max(height - _ROOF_THICKNESS, 0)
    if height is not None and base > height:
        problems[Problem.BAD_NUMBER] += 1
        return 0.0, height
    return base, height


def opening_of(tags: Tags, problems: Counter[Problem]) -> Opening:
    """A door or a window as Viewfield exports it. Its size and position are left to its polygon."""
    usual = Opening(id="opening", outline=Rectangle((1, 1)))
    sill = _positive_number(tags, ("sill",), "m", problems) or 0.0
    top = _positive_number(tags, ("top",), "m", problems) or usual.top
    problems[Problem.BAD_NUMBER] += sill > top
    return replace(
        usual,
        name="" if tags.get("name") == tags.get("id") else tags.get("name", ""),
        rotation=_degrees(tags, ("rotation",), -math.inf, math.inf, problems) or 0.0,
        sill=sill,
        top=max(sill, top),
        height=height_of(tags, problems),
        see_through=tags.get("see_through", "").lower() in ("true", "1"),
        swing=next((swing for swing in get_args(Swing) if swing == tags.get("swing")), None),
    )


def cameras_of(tags: Tags, problems: Counter[Problem]) -> Iterator[Camera]:
    """Yield a camera for each direction in the tags, at (0, 0) and with north along +x."""
    text = next((tags[key] for key in (*_DIRECTION_KEYS, "heading") if key in tags), "")
    width = _degrees(tags, _WIDTH_KEYS, 0.001, 360, problems)
    # A comma lists directions, unless it is the decimal mark of "22,5".
    parts = re.split(r";|,(?![1-9]\b)", text)
    views = [_bearing_and_angle(part, width or DEFAULT_ANGLE) for part in parts if part.strip()]
    problems[Problem.BAD_DIRECTION] += views.count(None)
    if not any(views):
        problems[Problem.ONLY_WIDTH if width and width < 360 else Problem.NO_DIRECTION] += 1
    height = (
        _positive_number(tags, ("camera:height", "height"), "m", problems) or _DEFAULT_CAMERA_HEIGHT
    )
    price = None
    with suppress(SceneError):
        price = parse_number(tags["price"]) if "price" in tags else None
    for bearing, angle in [view for view in views if view] or [(0.0, width or 360.0)]:
        resolution = _resolution(tags)
        camera = Camera(
            id="c",
            name=tags.get("name") or tags.get("ref", ""),
            position=(0.0, 0.0),
            heading=-bearing,
            height=height,
            fov=_field_of_view(tags, angle, resolution[1] / resolution[0], problems),
            resolution=resolution,
            lens=_LENSES.get(tags.get("lens", "")),
            enabled=tags.get("enabled", "").lower() not in ("false", "no", "0"),
            model=tags.get("model", ""),
            device=tags.get("device", "") if "shape" in tags else "",
            night_range=_night_range(tags, problems),
            zoom_limits=_zoom_limits(tags, problems),
            price=price if price is not None and 0 <= price <= 1e12 else None,
        )
        # Our own export names the shape, and leaves out only a lens that goes by it.
        yield camera if "shape" in tags else with_usual_lens(camera)


def _resolution(tags: Tags) -> tuple[int, int]:
    size = re.fullmatch(r"\[?([1-9]\d{0,5})\s*[x×,]\s*([1-9]\d{0,5})]?", tags.get("resolution", ""))
    return (int(size[1]), int(size[2])) if size else (1920, 1080)


def _night_range(tags: Tags, problems: Counter[Problem]) -> float | None:
    """A range of 0 means that the camera is blind at night, and none that its view is lit."""
    if re.fullmatch(r"0(\.0*)?", tags.get("night_range", "")):
        return 0.0
    return _positive_number(tags, ("night_range",), "m", problems)


def _zoom_limits(tags: Tags, problems: Counter[Problem]) -> tuple[float, float] | None:
    """The narrowest and widest angle of a varifocal lens, written as "[30, 100]"."""
    if not (text := tags.get("zoom_limits")):
        return None
    with suppress(ValueError):
        narrowest, widest = map(float, text.strip("[]").split(","))
        if 0.001 <= narrowest <= widest <= 179.999:
            return narrowest, widest
    problems[Problem.BAD_ANGLE] += 1
    return None


def _field_of_view(
    tags: Tags, angle: float, aspect: float, problems: Counter[Problem]
) -> FieldOfView:
    """A frustum if there is a tilt and the view is narrow enough for one."""
    reach = _positive_number(tags, ("range", "camera:range"), "m", problems) or DEFAULT_RANGE
    tilt = _degrees(tags, _TILT_KEYS, -90, 90, problems)
    if tags.get("shape") == "fisheye" and angle < 360:
        return Fisheye(angle, reach)
    if tags.get("shape") == "panorama" and tilt is not None:
        vertical = _degrees(tags, ("vertical_angle", "vfov"), 0.001, 179.999, problems)
        return Panorama(
            angle, reach, vertical or panorama_height(angle, _resolution(tags)), abs(tilt)
        )
    if angle >= 180:
        problems[Problem.UNUSED_TILT] += tilt is not None
        return Sector(angle, reach)
    if tilt is None:
        return Triangle(angle, reach) if tags.get("shape") == "triangle" else Sector(angle, reach)
    vertical = _degrees(tags, ("vertical_angle", "vfov"), 0.001, 179.999, problems)
    # Downwards is written with either sign.
    return Frustum(angle, reach, vertical or vertical_angle(angle, aspect), abs(tilt))


def _degrees(
    tags: Tags, keys: tuple[str, ...], least: float, most: float, problems: Counter[Problem]
) -> float | None:
    """The first of these tags that holds an angle from `least` to `most` degrees."""
    for text in (tags[key] for key in keys if key in tags):
        with suppress(SceneError):
            if least <= (angle := parse_number(text, "°")) <= most:
                return angle
        problems[Problem.BAD_ANGLE] += 1
    return None


def _bearing_and_angle(text: str, width: float) -> tuple[float, float] | None:
    """A bearing and the angle about it, which is `width` unless it is a range, run clockwise."""
    if (bearing := _bearing(text)) is not None:
        return bearing, width
    if ends := re.fullmatch(r"\s*(-?[^-–]+)[-–](.+)", text):
        start, end = map(_bearing, ends.groups())
        if start is not None and end is not None:
            if abs(end - start) < 0.01:
                return start, width
            angle = round((end - start) % 360, 2) or 360.0
            return start + angle / 2, angle
    return None


def _bearing(text: str) -> float | None:
    letters = re.sub(r"(?<=n)orth|(?<=s)outh|(?<=e)ast|(?<=w)est|\s", "", text.lower())
    # "north-east" is one direction, and "N-E" a range.
    letters = letters.replace("-", "") if "th" in text.lower() else letters
    if letters in COMPASS_BEARINGS:
        return COMPASS_BEARINGS[letters]
    try:
        bearing = parse_number(text, "°")
    except SceneError:
        return None
    return bearing if abs(bearing) <= 720 else None


def _positive_number(
    tags: Tags, keys: tuple[str, ...], unit: str, problems: Counter[Problem]
) -> float | None:
    """The first of these tags that holds a plausible number, converted to `unit`."""
    for text in (tags[key] for key in keys if key in tags):
        if feet := re.fullmatch(r"(\d{1,4})'\s*(?:(\d{1,2})\")?", text):
            text = f"{int(feet[1]) * 12 + int(feet[2] or 0)} in"
        try:
            amount = parse_number(re.sub(r"met(er|re)s?$", "m", text), unit)
        except SceneError:
            amount = -1
        if 0.001 <= amount <= 10_000:
            return amount
        problems[Problem.BAD_NUMBER] += amount != 0
    return None
