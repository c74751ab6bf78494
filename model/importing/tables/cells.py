"""What a table's cell says: text, a number with its unit, yes or no."""

import math
import re
from collections.abc import Iterable
from typing import NamedTuple

from viewfield.model.errors import SceneError
from viewfield.model.formats.csv_file import unguarded
from viewfield.model.formats.json_text import shown
from viewfield.model.formats.numbers import METRES, parse_number
from viewfield.model.geometry import tidy
from viewfield.model.importing.tables.sheets import Cell

_SPELLINGS = {
    "m": "metre metres meter meters",
    "cm": "centimetres centimeters",
    "mm": "millimetres millimeters",
    "km": "kilometres kilometers",
    "ft": "feet foot ' ′",
    "in": 'inch inches " ″',
    "°": "º ˚ deg degs degree degrees",
    "rad": "radian radians",
    "px": "pixel pixels",
}
UNIT_WORDS = {word: unit for unit, words in _SPELLINGS.items() for word in (unit, *words.split())}
# The size of each unit that a quantity may be given in, by the unit that it is wanted in.
_SIZES = {
    "m": METRES,
    "mm": {unit: size * 1000 for unit, size in METRES.items()},
    "°": {"°": 1.0, "rad": math.degrees(1)},
    "px": {"px": 1.0},
}
_SWITCH = {
    **dict.fromkeys(("yes", "y", "true", "t", "on", "1", "x", "✓", "enabled"), True),
    **dict.fromkeys(("no", "n", "false", "f", "off", "0", "disabled"), False),
}
# 1,234 is a thousand or one, depending on who wrote it.
_TWO_WAYS = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
_QUANTITY = re.compile(r"([+-]?[\d.,]*\d[.,]?(?:e[+-]?\d+)?)(\D*)")
_CURRENCY = r"[$€£¥₹]|\b[A-Z]{3}\b"


class Entry(NamedTuple):
    """A cell, with the unit in its heading and the table's decimal mark, where those are known."""

    cell: Cell
    unit: str = ""
    mark: str = ""


def text_of(cell: Cell) -> str:
    """Without the apostrophe that keeps a spreadsheet from running text as a formula."""
    return unguarded(cell) if isinstance(cell, str) else f"{cell:.15g}"


def _squeezed(cell: Cell) -> str:
    """Without the spaces or apostrophes that group digits, or the space before a unit."""
    text = re.sub(r"(?<=\d)[\s'’](?=\d{3}(?!\d))", "", text_of(cell)[:100].lower())
    return re.sub(r"(?<!\d)\s+|\s+(?![\d\s])", "", text).replace("−", "-").replace("–", "-")


def decimal_mark(cells: Iterable[Cell], separator: str) -> str:
    """The mark that a table's numbers show, else the one usual with its separator; or nothing."""
    marks = set()
    for cell in cells:
        if isinstance(cell, str) and ("." in cell or "," in cell):
            match = _QUANTITY.fullmatch(_squeezed(re.sub(_CURRENCY, "", cell)))
            if match and not _TWO_WAYS.fullmatch(match[1]):
                used = re.findall("[.,]", match[1])
                marks |= {mark for mark in used[-1:] if used.count(mark) == 1}
    if len(marks) == 1:
        return marks.pop()
    # "?" marks a habit as only likely: it settles a decimal, but never a thousand.
    return "" if marks else ",?" if separator == ";" else ".?"


def text(entry: Entry) -> str:
    return text_of(entry.cell)


def word(entry: Entry) -> str:
    return text(entry).strip().lower()


def switch(entry: Entry) -> bool:
    if word(entry) not in _SWITCH:
        raise SceneError(f"{shown(text(entry))} is not yes or no")
    return _SWITCH[word(entry)]


def number(entry: Entry, wanted: str) -> float:
    """In the `wanted` unit. The cell's own unit comes before its heading's."""
    sizes = _SIZES.get(wanted, {"": 1.0})
    value, unit = entry.cell, entry.unit
    if isinstance(value, str):
        match = _QUANTITY.fullmatch(_squeezed(value))
        if not match or (match[2] and UNIT_WORDS.get(match[2]) not in sizes):
            raise SceneError(f"{shown(value)} is not a number" + (wanted and f" in {wanted}"))
        value = parse_number(_ungrouped(match[1], entry.mark, wanted), whole=wanted == "px")
        unit = UNIT_WORDS.get(match[2], unit)
    if unit and unit not in sizes:
        raise SceneError(f"the unit {shown(unit)} is not one of {', '.join(sizes)}")
    size = sizes[unit or wanted]
    return float(value) if size == 1 else tidy(value * size)


def _ungrouped(digits: str, mark: str, wanted: str) -> str:
    doubtful = _TWO_WAYS.fullmatch(digits)
    if not doubtful or doubtful[1] in mark or wanted == "px":
        return digits
    whole = digits.replace(doubtful[1], "")
    if mark in (".", ","):
        return whole
    raise SceneError(f'"{digits}" could be {whole} or a decimal; write {whole} or {digits}0')


def metres(entry: Entry) -> float:
    return number(entry, "m")


def millimetres(entry: Entry) -> float:
    return number(entry, "mm")


def degrees(entry: Entry) -> float:
    return number(entry, "°")


def pixels(entry: Entry) -> int:
    if not (count := number(entry, "px")).is_integer():
        raise SceneError(f"{count:g} is not a whole number")
    return int(count)


def money(entry: Entry) -> float:
    cell = re.sub(_CURRENCY, "", entry.cell) if isinstance(entry.cell, str) else entry.cell
    return number(Entry(cell, "", entry.mark), "")


def share(entry: Entry) -> float:
    """From 0 to 1, or in per cent if the cell or its heading says so."""
    cell = entry.cell.removesuffix("%") if isinstance(entry.cell, str) else entry.cell
    value = number(Entry(cell, "", entry.mark), "")
    return value / 100 if cell != entry.cell or entry.unit == "%" else value


def zones(entry: Entry) -> list[dict[str, float]]:
    """Bands such as "3 to 5: 0.8; 5 to 9: 0.4", or "none"."""
    found = []
    for band in [] if word(entry) == "none" else word(entry).split(";"):
        parts = [entry._replace(cell=part.strip()) for part in re.split("to|:", band)]
        if len(parts) != 3:
            raise SceneError(f"{shown(band.strip())} is not a zone, such as 3 to 5: 0.8")
        near, far, chance = parts
        found.append({"near": metres(near), "far": metres(far), "probability": share(chance)})
    return found


def picture_size(entry: Entry) -> tuple[int, int]:
    sides = re.split(r"(?<!p)[x×*]", word(entry))
    if len(sides) != 2:
        raise SceneError(f"{shown(text(entry))} is not a width and a height, such as 1920x1080")
    return pixels(Entry(sides[0])), pixels(Entry(sides[1]))


def bearing(entry: Entry) -> float:
    """Degrees clockwise from north, or a point of the compass."""
    points = "n nne ne ene e ese se sse s ssw sw wsw w wnw nw nnw".split()  # noqa: SIM905
    point = re.sub(r"orth|ast|outh|est|[\s-]", "", word(entry))
    return points.index(point) * 22.5 if point in points else degrees(entry)
