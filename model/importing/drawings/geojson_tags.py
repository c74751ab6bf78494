"""Heights and cameras from a map's properties, as OpenStreetMap writes them."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping

from viewfield.model.errors import SceneError
from viewfield.model.formats.numbers import parse_number
from viewfield.model.scene.values import Camera, Sector

Tags = Mapping[str, str]

STOREY = 3.0
# A map says nothing of a lens.
ANGLE, RANGE = 90.0, 20.0
_COMPASS = "n nne ne ene e ese se sse s ssw sw wsw w wnw nw nnw"
_BEARINGS = {name: 22.5 * step for step, name in enumerate(_COMPASS.split())}


def tags_of(properties: object) -> Tags:
    """Lower-case keys and text values. Some exporters put the tags one level down."""
    if not isinstance(properties, dict):
        return {}
    inner = properties.get("tags")
    pairs = {**properties, **(inner if isinstance(inner, dict) else {})}.items()
    texts = ((k, str(v).encode(errors="replace").decode()) for k, v in pairs if v is not None)
    return {key.strip().lower(): text.strip() for key, text in texts if text.strip()}


def height_of(tags: Tags, doubts: Counter[str]) -> float | None:
    if height := _amount(tags, ("height", "building:height"), "m", doubts):
        return height
    levels = _amount(tags, ("building:levels", "levels"), "", doubts)
    doubts["levels"] += levels is not None
    return levels and levels * STOREY


def cameras_of(tags: Tags, doubts: Counter[str]) -> Iterator[Camera]:
    """One for each direction, at (0, 0), with north along +x until it is placed."""
    keys = ("camera:direction", "direction", "bearing", "azimuth")
    text = next((tags[key] for key in keys if key in tags), "")
    # A comma lists directions, unless it is the decimal mark of "22,5".
    views = [_view(part) for part in re.split(r";|,(?![1-9]\b)", text) if part.strip()]
    doubts["direction"] += views.count(None)
    doubts["all round"] += not any(views)
    height = _amount(tags, ("camera:height", "height"), "m", doubts) or 3.0
    reach = _amount(tags, ("range",), "m", doubts) or RANGE
    for bearing, angle in [view for view in views if view] or [(0.0, 360.0)]:
        yield Camera(
            id="c",
            name=tags.get("name") or tags.get("ref", ""),
            position=(0.0, 0.0),
            heading=-bearing,
            height=height,
            fov=Sector(angle, reach),
        )


def _view(text: str) -> tuple[float, float] | None:
    """A bearing and the angle about it. A range runs clockwise."""
    if (bearing := _bearing(text)) is not None:
        return bearing, ANGLE
    if ends := re.fullmatch(r"\s*(-?[^-–]+)[-–](.+)", text):
        start, end = map(_bearing, ends.groups())
        if start is not None and end is not None:
            if abs(end - start) < 0.01:
                return start, ANGLE
            angle = round((end - start) % 360, 2) or 360.0
            return start + angle / 2, angle
    return None


def _bearing(text: str) -> float | None:
    letters = re.sub(r"(?<=n)orth|(?<=s)outh|(?<=e)ast|(?<=w)est|\s", "", text.lower())
    # "north-east" is one direction, and "N-E" a range.
    letters = letters.replace("-", "") if "th" in text.lower() else letters
    if letters in _BEARINGS:
        return _BEARINGS[letters]
    try:
        bearing = parse_number(text, "°")
    except SceneError:
        return None
    return bearing if abs(bearing) <= 720 else None


def _amount(tags: Tags, keys: tuple[str, ...], unit: str, doubts: Counter[str]) -> float | None:
    for text in (tags[key] for key in keys if key in tags):
        if feet := re.fullmatch(r"(\d{1,4})'\s*(?:(\d{1,2})\")?", text):
            text = f"{int(feet[1]) * 12 + int(feet[2] or 0)} in"
        try:
            amount = parse_number(re.sub(r"met(er|re)s?$", "m", text), unit)
        except SceneError:
            amount = -1
        if 0.001 <= amount <= 10_000:
            return amount
        doubts["number"] += amount != 0
    return None
