"""Fields of view and resolutions in the words of data sheets."""

import math
import re
import unicodedata
from itertools import chain
from typing import NamedTuple

from viewfield.model.equipment.lenses import SENSORS
from viewfield.model.errors import SceneError

_NUMBER = r"\d+(?:\.\d+)?"
_ANGLES = re.compile(rf"(?<![\d.])({_NUMBER})(?:\s*(?:-|–|~|to)\s*({_NUMBER}))?(?![\d.])")
_AXES = {
    "pan": r"pan|tilt|pt|rotation",
    "vertical": r"v|vfov|vert?|verti[ck]al\w*",
    "diagonal": r"d|dfov|diag?|diagonal\w*",
    "horizontal": r"h|hfov|hor|horiz|horizontal\w*|orizzontale",
}
_AXIS = "|".join(pattern for name, pattern in _AXES.items() if name != "pan")
# Two or three axes in a row, as in "D/H/V", which give the order of the figures.
AXIS_ORDER = rf"(?<![a-z])(?:{_AXIS})(?:\s*[/x×*,]\s*(?:{_AXIS})){{1,2}}(?![a-z])"
_ZOOM_END = r"\(?\b(?:wide|tele|telephoto|weit|weitwinkel|w|t)\b(?: ?(?:end|angle))?\)?:?"
_NAMED_SIZES = {
    "720p": (1280, 720),
    "960p": (1280, 960),
    "1080p": (1920, 1080),
    "1296p": (2304, 1296),
    "1440p": (2560, 1440),
    "1520p": (2688, 1520),
    "1944p": (2592, 1944),
    "2160p": (3840, 2160),
    "qhd": (2560, 1440),
    "4k": (3840, 2160),
    "8k": (7680, 4320),
}
# Makers use these loosely, so they count only when nothing else is said.
_LOOSE_SIZES = {
    "vga": (640, 480),
    "full hd": (1920, 1080),
    "fhd": (1920, 1080),
    "2k": (2560, 1440),
    "uhd": (3840, 2160),
    "ultra hd": (3840, 2160),
}
_USUAL_SIZES: dict[float, tuple[int, int]] = {
    0.3: (640, 480),
    1: (1280, 720),
    1.3: (1280, 960),
    2: (1920, 1080),
    3: (2304, 1296),
    4: (2560, 1440),
    5: (2592, 1944),
    6: (3072, 2048),
    8: (3840, 2160),
    12: (4000, 3000),
}


class Angles(NamedTuple):
    """A lens's angles in degrees, which are horizontal unless `diagonal`.

    A fixed lens has `narrowest` equal to `widest`.
    """

    widest: float
    narrowest: float
    diagonal: bool = False
    vertical: float | None = None


def _normalised(text: str) -> str:
    """Make text lower case, with ordinary digits, decimal points and no exponents."""
    text = unicodedata.normalize("NFKC", re.sub("[º˚]", "°", text[:200])).lower()
    text = re.sub(r"(?<=\d),(?=\d)", ".", text)
    return re.sub(rf"{_NUMBER}e[+-]?\d\d?\b", lambda number: f"{float(number[0]):.12g}", text)


def angles_in(text: str) -> Angles:
    """Read a field of view such as "H 100°-30°, V 55°". Of several lenses, the first counts.

    The SceneError gives only the kind of fault, so that rows can be grouped by it.
    """
    text = _normalised(text)
    text = re.sub(rf"{_NUMBER}(?:\s*[-–~]\s*{_NUMBER})?\s*mm|°|º|deg(?:rees?)?", " ", text)
    text = _with_axes(_as_ranges(text))
    text = re.sub(rf"{_NUMBER}\s*[x×]", " ", text)
    found: dict[str, list[float]] = {}
    parts = re.split(r"[/+;,|](?![^(]*\))", text)
    for part in chain.from_iterable(map(_split_by_axis, parts)):
        if match := _ANGLES.search(part):
            words = re.findall("[a-z]+", part)
            named = (
                axis_name
                for axis_name, pattern in _AXES.items()
                if any(re.fullmatch(pattern, word) for word in words)
            )
            found.setdefault(
                next(named, "plain"), [float(digits) for digits in match.groups() if digits]
            )
    axis = next(
        (axis_name for axis_name in ("horizontal", "plain", "diagonal") if axis_name in found), None
    )
    if axis is None:
        raise SceneError("only a pan range" if "pan" in found else "no field of view")
    if not 0.01 <= min(found[axis]) <= max(found[axis]) <= 360:
        raise SceneError("an impossible field of view")
    vertical = max(found.get("vertical", [0]))
    return Angles(
        max(found[axis]),
        min(found[axis]),
        axis == "diagonal",
        vertical if 0.01 <= vertical < 180 else None,
    )


def _as_ranges(text: str) -> str:
    """Write a zoom's two ends as a range, whichever comes first. "Wide / tele" are two lenses."""
    text = re.sub(r"\b(bis|à|hasta|tot)\b|[—→〜]", "-", text)
    if re.search(r"wide\s*/|/\s*tele\s+\d", text):
        return text
    end = rf"\s*{_ZOOM_END}\s*"
    text = re.sub(rf"(?<=\d){end}(?:[-–~/,;]|to)?\s*({_NUMBER}){end}", r"-\1 ", text)
    return re.sub(rf"{end}({_NUMBER})\s*(?:[-–~/,;]|to)?{end}(?=\d)", r" \1-", text)


def _with_axes(text: str) -> str:
    """Put each figure of a list such as "103 x 55 x 122" or "122/103/55 d/h/v" beside its axis."""
    figures = list(_ANGLES.finditer(text))
    order = re.search(AXIS_ORDER, text)
    axes = re.split(r"\s*[/x×*,]\s*", order[0]) if order else []
    # In "100 h / v 55" the axes stand between their figures.
    if len(figures) < len(axes) or (
        order and figures[0].end() <= order.start() < figures[1].start()
    ):
        axes = []
    if not axes and re.fullmatch(r"[\d\s.~–/x×*,;-]+", text) and len(figures) in (2, 3):
        sizes = [max(float(end) for end in each.groups() if end) for each in figures]
        # "8x" is a zoom or a count, and a falling list may be of lenses: 105/88/54.
        is_product = re.search(r"\d\d\s*[x×*]", text)
        if is_product and len(sizes) == 2:
            axes = ["h", "v"]
        elif len(sizes) == 3 and (is_product or sizes[1] < sizes[0] < sizes[2]):
            axes = ["vhd"[sorted(sizes).index(size)] for size in sizes]
    if axes:
        return " / ".join(f"{axis} {each[0]}" for axis, each in zip(axes, figures, strict=False))
    text = re.sub(rf"(?<![a-z])((?:{_AXIS})\)?\s*)[x×*](?=\s*\d)", r"\1/", text)
    text = re.sub(rf"(?<=\d)\s*[x×*](?=\s*(?:{_AXIS})\W*\d)", "/", text)
    return re.sub(r"(\d\d)\s*[x×]\s*(?=\d+(?:\.\d+)?\s*(\(?v\)?)?\s*$)", r"\1 h / v ", text)


def _split_by_axis(part: str) -> list[str]:
    """Cut "h 100 v 55" before each axis, and "100 h 55 v" after each."""
    axes = "|".join(_AXES.values())
    if re.match(rf"\W*({axes})(?![a-z])", part):
        return re.sub(rf"(?<![a-z])({axes})(?![a-z])(?=\W*\d)", r"\n\1", part).split("\n")
    return re.sub(rf"(?<![a-z])({axes})(?![a-z])(?=\W*\d)", r"\1\n", part).split("\n")


def focal_lengths_in(text: str) -> list[float]:
    """The millimetres of the first lens named: one figure, a zoom's two, or none."""
    text = _normalised(text)
    text = re.sub(r"(?<=\d)\s*/\s*[\d./\s]+(?=mm)", "", text)
    first = re.split(r"[/+;|](?![^(]*\))", text)[0]
    match = re.search(rf"({_NUMBER})(?:\s*(?:mm)?\s*(?:[-–~]|to)\s*({_NUMBER}))?\s*mm", first)
    return sorted(float(figure) for figure in match.groups() if figure) if match else []


def sensor_width_in(text: str) -> float | None:
    """The usual width in millimetres of a format such as 1/2.8", which is not that many inches."""
    text = _normalised(text)
    if re.search(r"""(?<![\d./])1(?:\.0)?[ -]?(?:["”]|''|′′|inch|type)""", text):
        return SENSORS['1"']
    if not (match := re.search(r"(?<![\d.])([124])\s*/\s*([1-9](?:\.\d+)?)(?!\d)", text)):
        return None
    # The name is about one and a half times the diagonal, and most sensors are 16:9.
    rough = round(14.5 * int(match[1]) / float(match[2]), 1)
    return SENSORS.get(f'{match[1]}/{float(match[2]):g}"', rough)


def horizontal_angle(diagonal: float, size: tuple[int, int], equidistant: bool) -> float:
    """Convert a diagonal angle of view to the horizontal one, for a picture of this size."""
    share = size[0] / math.hypot(*size)
    if equidistant:
        return round(diagonal * share, 1) if diagonal < 360 else diagonal
    return round(2 * math.degrees(math.atan(math.tan(math.radians(diagonal / 2)) * share)), 2)


def size_in(label: str, widest: float) -> tuple[int, int]:
    """Read a resolution in pixels: as stated, or else the usual one for its class.

    `widest` is the angle of view in degrees, which matters for panoramic and fisheye cameras.
    """
    label = _normalised(label)
    label = re.sub(r"mega\s*-?pixels?", "mp", label)
    if stated := re.search(r"(\d{2,5})\s*[x×*]\s*(\d{2,5})(?!\d|\s*mp)", label):
        return int(stated[1]), int(stated[2])
    first = re.search(rf"(?:(\d)\s*[x×]\s*)?({_NUMBER})\s*mp|{'|'.join(_NAMED_SIZES)}", label)
    if first and not first[2]:
        width, height = _NAMED_SIZES[first[0]]
    elif first and (count := float(first[2])):
        if count > 10_000:
            raise SceneError("an impossible resolution")
        wide = round(math.sqrt(count * 1e6 * 16 / 9))
        width, height = _USUAL_SIZES.get(count, (wide, round(wide * 9 / 16)))
    elif loose := re.search(rf"(?<![\w.])({'|'.join(_LOOSE_SIZES)})\b", label):
        width, height = _LOOSE_SIZES[loose[0]]
    else:
        raise SceneError("no resolution")
    if first and first[1] and widest >= 180:
        # Several sensors stand side by side.
        return width * int(first[1]), height
    # An all-round picture is a circle as wide as the sensor is high.
    return (height, height) if widest == 360 else (width, height)
