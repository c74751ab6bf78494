"""What a table's cell says: text, a number with its unit, yes or no."""

import re
from typing import NamedTuple

from viewfield.model.errors import SceneError
from viewfield.model.formats.csv_file import unescape_formula
from viewfield.model.formats.json_text import json_excerpt
from viewfield.model.parsing import COMPASS_BEARINGS, converted, parse_number
from viewfield.model.spreadsheets.data_sheets import focal_lengths_in, sensor_width_in, size_in
from viewfield.model.spreadsheets.workbooks import Cell, FormattedNumber

_YES_OR_NO = {
    **dict.fromkeys(("yes", "y", "true", "t", "on", "1", "x", "✓", "enabled"), True),
    **dict.fromkeys(("no", "n", "false", "f", "off", "0", "disabled"), False),
}
_PRICE_TERMS = re.compile(
    r"[(+/]?\s?(?<![a-z])(?:(?:exc?l?|inc?l?|inkl|exkl|zzgl|plus)\.?[ -]?)?"
    r"(?:vat|gst|tax|mwst|btw|iva|ht|ttc|nett?o?|brutto|each|ea|per unit|pcs?)\b\.?\)?|(?<=\d)[,.]-",
    re.IGNORECASE,
)


class Entry(NamedTuple):
    """A cell, with what its table says of it, where that is known.

    `unit` comes from the heading, `mark` is the table's decimal mark, and `length_unit` is the
    unit of lengths for which neither the cell nor the heading names one.
    """

    cell: Cell
    unit: str = ""
    mark: str = ""
    length_unit: str = ""


def text_of(cell: Cell) -> str:
    """A cell as text, without the apostrophe that keeps a spreadsheet from running it."""
    return unescape_formula(cell) if isinstance(cell, str) else f"{cell:.15g}"


def text(entry: Entry) -> str:
    return text_of(entry.cell)


def word(entry: Entry) -> str:
    return text(entry).strip().lower()


def yes_or_no(entry: Entry) -> bool:
    if word(entry) not in _YES_OR_NO:
        raise SceneError(f"{json_excerpt(text(entry))} is not yes or no")
    return _YES_OR_NO[word(entry)]


def number(entry: Entry, wanted: str) -> float:
    """Read a number in the `wanted` unit. The cell's own unit comes before its heading's."""
    cell = entry.cell
    if isinstance(cell, str):
        whole = wanted == "px"
        return parse_number(text(entry), wanted, whole, assumed=entry.unit, mark=entry.mark)
    if isinstance(cell, FormattedNumber):
        return converted(cell / cell.scale, cell.unit, wanted)
    return converted(cell, entry.unit, wanted)


def metres(entry: Entry) -> float:
    return number(entry._replace(unit=entry.unit or entry.length_unit), "m")


def millimetres(entry: Entry) -> float:
    return number(entry, "mm")


def sensor_width(entry: Entry) -> float | None:
    """Read millimetres from a width or a format such as 1/2.8", or None from "CMOS"."""
    if not re.search(r"\d", text(entry)):
        return None
    return sensor_width_in(with_unit(entry)) or millimetres(entry)


def focal_length(entry: Entry) -> float:
    """Read a focal length in millimetres. A zoom lens counts at its wide end."""
    if re.fullmatch(r"[\d.,]+", text(entry)):
        return millimetres(entry)
    lengths = focal_lengths_in(f"{text(entry)} mm")
    return lengths[0] if lengths else millimetres(entry)


def degrees(entry: Entry) -> float:
    return number(entry, "°")


def pixels(entry: Entry) -> int:
    if not (count := number(entry, "px")).is_integer():
        raise SceneError(f"{count:g} is not a whole number")
    return int(count)


def money(entry: Entry) -> float:
    """Read an amount, ignoring any currency, and terms such as "ex VAT" or "each"."""
    if not isinstance(entry.cell, str):
        return float(entry.cell)
    return parse_number(_PRICE_TERMS.sub("", text(entry)).strip(), mark=entry.mark)


def share(entry: Entry) -> float:
    """Read a share from 0 to 1. It is taken as per cent if the cell or its heading says so."""
    cell = entry.cell
    if isinstance(cell, FormattedNumber):
        return number(entry, "%") / 100
    value = parse_number(text(entry), "%") if isinstance(cell, str) else cell
    return value / 100 if "%" in text(entry) or entry.unit == "%" else value


def zones(entry: Entry) -> list[dict[str, float]]:
    """Read detection zones such as "3 to 5: 0.8; 5 to 9: 0.4", or "none"."""
    bands = []
    for band in [] if word(entry) == "none" else word(entry).split(";"):
        parts = [entry._replace(cell=part.strip()) for part in re.split("to|:", band)]
        if len(parts) != 3:
            raise SceneError(f"{json_excerpt(band.strip())} is not a zone, such as 3 to 5: 0.8")
        near, far, probability = parts
        bands.append({"near": metres(near), "far": metres(far), "probability": share(probability)})
    return bands


def bitrate(entry: Entry) -> float:
    return number(entry, "kbit/s")


def watts(entry: Entry) -> float:
    return number(entry, "W")


def points(entry: Entry) -> list[tuple[float, float]]:
    """Read points in metres from text such as "(3 | 4.5) (8 | 4.5)"."""
    pattern = r"\(([^|()]+)\|([^|()]+)\)"
    if re.sub(pattern, "", text(entry)).strip():
        raise SceneError(f"{json_excerpt(text(entry))} is not points, such as (3 | 4) (8 | 4)")
    return [
        (metres(entry._replace(cell=x.strip())), metres(entry._replace(cell=y.strip())))
        for x, y in re.findall(pattern, text(entry))
    ]


def with_unit(entry: Entry) -> str:
    """The cell's text, followed by the unit of its format or heading if it is a bare number."""
    unit = entry.cell.unit if isinstance(entry.cell, FormattedNumber) else entry.unit
    return f"{text(entry)} {unit}".strip() if re.fullmatch(r"[\d.,]+", text(entry)) else text(entry)


def picture_size(entry: Entry) -> tuple[int, int]:
    """A width and a height in pixels, or the usual ones of a class such as 4MP, 1080p or 4K."""
    if sides := re.fullmatch(
        r"([\d.,' ]+)(?:px)? ?(?:[x×*]|by)([\d.,' ]+)(?:px|pixels)?", word(entry)
    ):
        return pixels(Entry(sides[1])), pixels(Entry(sides[2]))
    try:
        return size_in(with_unit(entry), widest=0)
    except SceneError:
        raise SceneError(
            f"{json_excerpt(text(entry))} is not a resolution, such as 1920x1080, 1080p or 4MP"
        ) from None


def megapixels(entry: Entry) -> tuple[int, int]:
    return picture_size(entry._replace(unit="mp"))


def bearing(entry: Entry) -> float:
    """Read degrees clockwise from north, from a number or a point of the compass."""
    point = re.sub(r"orth|ast|outh|est|[\s-]", "", word(entry))
    return COMPASS_BEARINGS[point] if point in COMPASS_BEARINGS else degrees(entry)
