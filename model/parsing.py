"""Numbers as people type them, in a field or in a table's cell."""

import math
import re
import unicodedata

from viewfield.model.errors import SceneError

METRES = {"mm": 0.001, "cm": 0.01, "m": 1.0, "km": 1000.0, "in": 0.0254, "ft": 0.3048}
LENGTHS = METRES | {"yd": 0.9144}
_COMPASS = "n nne ne ene e ese se sse s ssw sw wsw w wnw nw nnw"
# Degrees clockwise from north.
COMPASS_BEARINGS = {name: 22.5 * step for step, name in enumerate(_COMPASS.split())}
_SPELLINGS = {
    "m": "metre metres meter meters mtr mtrs",
    "cm": "centimetre centimetres centimeter centimeters",
    "mm": "millimetre millimetres millimeter millimeters",
    "km": "kilometre kilometres kilometer kilometers",
    "ft": "feet foot ' ′ ’",
    "in": "inch inches ins \" '' ″ ”",
    "yd": "yds yard yards",
    "°": "º ˚ deg degs degree degrees",
    "rad": "radian radians",
    "px": "pixel pixels",
    "kbit/s": "kbps kb/s",
    "Mbit/s": "mbit/s mbps mb/s",
    "W": "w watt watts",
}
UNIT_WORDS = {word: unit for unit, words in _SPELLINGS.items() for word in (unit, *words.split())}
# The size of each unit that a quantity may be given in, by the unit that it is wanted in.
_UNIT_SIZES = {
    "m": LENGTHS,
    "mm": {unit: size * 1000 for unit, size in LENGTHS.items()},
    "m/s": {"m/s": 1.0, "km/h": 1 / 3.6, "mph": 0.44704, "ft/s": 0.3048},
    "m²": {"m²": 1.0, "ft²": METRES["ft"] ** 2},
    "px/m": {"px/m": 1.0, "px/ft": 1 / METRES["ft"]},
    "kbit/s": {"kbit/s": 1.0, "Mbit/s": 1000.0},
    "W": {"W": 1.0},
    "°": {"°": 1.0, "rad": math.degrees(1)},
}
_MAX_CHARACTERS = 100
_PLAIN_SIGNS = str.maketrans("−–‐‑⁄′’‘´″”“º˚", "----/" + "'" * 4 + '"' * 3 + "°°")
_QUANTITY = re.compile(r"([+-]?[\d.,]*\d[.,]?(?:e[+-]?\d+)?) ?(\D*)")
# 1,234 is a thousand or one, depending on who wrote it.
_AMBIGUOUS_NUMBER = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
_DECIMAL = r"\d+(?:[.,]\d+)?"
_FEET_AND_INCHES = re.compile(
    rf"(?P<sign>[+-]?)(?P<feet>\d+) ?(?:'|ft\.?|feet|foot)(?: ?-| and|,)? ?"
    rf"(?P<inches>{_DECIMAL}|(?:\d+[ -])?\d+/\d+) ?(?:\"|in\.?|ins|inch|inches)?"
)
_FRACTION = re.compile(r"([+-]?)(?:(\d+)[ -])?(\d+)/([1-9]\d*) ?(\D*)")
_DEGREES_AND_MINUTES = re.compile(rf"([+-]?)(\d+) ?° ?({_DECIMAL}) ?'(?: ?({_DECIMAL}) ?\")?")
_CURRENCY = re.compile(
    r"(?:\b[A-Z]{1,2})?\$|[£¥€₠-₿￥円元]|(?<![A-Za-z])(?:[A-Z]{3}|(?i:eur|gbp|usd|chf|kr|fr|rs|zł|kč))"
    r"(?![A-Za-z])\.?|(?<=\d)[.,][-–]+(?!\d)"
)


def parse_number(
    text: str, unit: str = "", whole: bool = False, *, assumed: str = "", mark: str | None = None
) -> float:
    """Read a number and convert it to `unit`. With no `unit`, it may carry a currency sign.

    The text may name its own unit; if it does not, it is in the `assumed` unit, else in `unit`.
    Decimals take a point or a comma. "1,200" could be either, and is settled by `mark`, which
    `decimal_mark` finds for a table. Without one it is a thousand, as Viewfield prints it.
    """
    plain = _normalised(text if unit else _CURRENCY.sub("", text))
    sizes = _UNIT_SIZES.get(unit, {unit: 1.0})
    found = _parse_compound(plain, sizes)
    if found is None and (match := _QUANTITY.fullmatch(plain)):
        digits = _plain_digits(_without_thousands_mark(match[1], unit, whole, mark))
        found = (float(digits), match[2]) if digits else None
    if found and len(text) <= _MAX_CHARACTERS:
        named = unit_named(found[1])
        if not named or named in sizes or named == unit.lower():
            given = named if named in sizes else unit
            value = converted(found[0], given if named else assumed, unit)
            if math.isfinite(value) and (value.is_integer() or not whole):
                return value
    kind = "a whole number" if whole else "a number"
    raise SceneError(
        f'"{text.strip()[:_MAX_CHARACTERS]}" is not {kind}'
        + (f" in {assumed or unit}" if unit else "")
    )


def unit_named(words: str) -> str:
    """The usual symbol of a unit, such as "ft" for "Feet". Other words come back in lower case."""
    word = "".join(words.lower().split()).rstrip(".")
    return UNIT_WORDS.get(word, word)


def converted(value: float, given: str, wanted: str) -> float:
    """Convert a value between units. An empty `given` means that it is in the wanted one."""
    sizes = _UNIT_SIZES.get(wanted, {wanted: 1.0})
    if given and given not in sizes:
        raise SceneError(f'the unit "{given}" is not one of {", ".join(sizes)}')
    size = sizes[given or wanted]
    # Rounding takes off the binary noise that makes 3 ft 0.9144000000000001 m.
    return float(value) if size == 1 else float(f"{value * size:.14g}")


def decimal_mark(texts: list[str], likely: str) -> str:
    """The decimal mark that a table's numbers show, or "" if they show both.

    If they show none, it is `likely` followed by "?", which settles a decimal but no thousand.
    """
    marks = set()
    for text in texts:
        if "." in text or "," in text:
            match = _QUANTITY.fullmatch(_normalised(_CURRENCY.sub("", text)))
            if match and not _AMBIGUOUS_NUMBER.fullmatch(match[1]):
                used = re.findall("[.,]", match[1])
                marks |= {mark for mark in used[-1:] if used.count(mark) == 1}
    if len(marks) == 1:
        return marks.pop()
    return "" if marks else f"{likely}?"


def _normalised(text: str) -> str:
    """Make text lower case, with plain signs and digits and nothing between thousands."""
    text = re.sub("(?=[¼-¾⅐-⅞])", " ", text[:_MAX_CHARACTERS]).translate(_PLAIN_SIGNS)
    # Full-width digits and ½ are spelt out, but a power must not become a digit.
    text = "".join(
        character if character in "¹²³" else unicodedata.normalize("NFKC", character)
        for character in text
    )
    text = " ".join(text.translate(_PLAIN_SIGNS).lower().replace("''", '"').split())
    return re.sub(r"(?<=\d)[ '](?=\d{3}(?![\d/]))|(?<=^[+-]) ", "", text)


def _parse_compound(text: str, sizes: dict[str, float]) -> tuple[float, str] | None:
    """The value and unit of 9'-6", 6 1/2" or 47°18'30", or None if the text is none of these."""
    if "in" in sizes and (match := _FEET_AND_INCHES.fullmatch(text)):
        fraction = _parse_compound(match["inches"], sizes)
        if not fraction and "/" in match["inches"]:
            return None
        inches = fraction[0] if fraction else float(match["inches"].replace(",", "."))
        total = int(match["feet"]) * 12 + inches
        return (-total if match["sign"] == "-" else total, "in") if inches <= 12 else None
    if "in" in sizes and (match := _FRACTION.fullmatch(text)):
        sign, whole_part, numerator, denominator, unit = match.groups()
        total = int(whole_part or 0) + int(numerator) / int(denominator)
        # "10/12" is likelier to be two values, or a date, than a fraction.
        proper = int(numerator) < int(denominator) and (
            unit or whole_part or int(denominator) in (2, 4, 8, 16)
        )
        return (-total if sign == "-" else total, unit) if proper else None
    if "°" in sizes and (match := _DEGREES_AND_MINUTES.fullmatch(text)):
        degrees, minutes, seconds = (float(n.replace(",", ".")) for n in match.groups("0")[1:])
        total = degrees + minutes / 60 + seconds / 3600
        return (-total if match[1] == "-" else total, "°") if max(minutes, seconds) <= 60 else None
    return None


def _without_thousands_mark(digits: str, unit: str, whole: bool, mark: str | None) -> str:
    """Drop the mark from a number such as 1,200 if it separates thousands."""
    if not (ambiguous := _AMBIGUOUS_NUMBER.fullmatch(digits)):
        return digits
    used, thousands = ambiguous[1], digits.replace(ambiguous[1], "")
    if whole:
        return thousands
    if unit in ("°", "%"):
        return digits
    if mark is None:
        return thousands if used == "," else digits
    if not unit:
        # Prices run to thousands far more often than to three decimals.
        return digits if used == mark or (used, mark) == (".", ".?") else thousands
    if used in mark:
        return digits
    if mark in (".", ","):
        return thousands
    raise SceneError(
        f'"{digits}" could be {thousands} or a decimal; write {thousands} or {digits}0'
    )


def _plain_digits(digits: str) -> str | None:
    """Digits that `float` reads. A lone mark is the decimal one; several must group thousands."""
    if digits.count(".") + digits.count(",") <= 1:
        return digits.replace(",", ".")
    for group, mark in (",.", ".,"):
        if re.fullmatch(
            rf"[+-]?\d{{1,3}}([{group}]\d{{2,3}})*[{group}]\d{{3}}([{mark}]\d*)?", digits
        ):
            return digits.replace(group, "").replace(mark, ".")
    return None


def format_number(value: float, decimals: int = 3) -> str:
    """Write a number briefly, with no grouping. A small number is never rounded to 0."""
    text = f"{value + 0.0:.{decimals}f}".rstrip("0").rstrip(".") if decimals else f"{value:.0f}"
    return text if float(text) else f"{value + 0.0:.2g}"
