"""Numbers as people type them."""

import math
import re

from viewfield.model.errors import SceneError

METRES = {"mm": 0.001, "cm": 0.01, "m": 1.0, "km": 1000.0, "in": 0.0254, "ft": 0.3048}
_UNITS = {
    "m": METRES,
    "m/s": {"km/h": 1 / 3.6, "mph": 0.44704},
    "°": {"°": 1.0, "deg": 1.0, "rad": 180 / math.pi},
}
_TYPED = re.compile(r"([+-]?[\d.,]*\d[.,]?(?:e[+-]?\d+)?)(\D*)")


def parse_number(text: str, unit: str = "", whole: bool = False) -> float:
    """A number in `unit`, with a decimal point or comma. A length may name its own unit."""
    match = _TYPED.fullmatch(re.sub(r"\s", "", text).lower().replace("−", "-"))
    units = {"": 1.0, unit.lower(): 1.0, **_UNITS.get(unit, {})}
    if match and match[2] in units and (digits := _plain_digits(match[1], whole)):
        value = float(digits) * units[match[2]]
        if math.isfinite(value) and (value.is_integer() or not whole):
            return value
    kind = "a whole number" if whole else "a number"
    raise SceneError(f'"{text.strip()}" is not {kind}' + (f" in {unit}" if unit else ""))


def _plain_digits(digits: str, whole: bool) -> str | None:
    """A lone mark is the decimal one, unless it groups a whole number's digits in threes."""
    lone = digits.count(".") + digits.count(",") <= 1
    for group, mark in (",.", ".,") if whole or not lone else ():
        if re.fullmatch(rf"[+-]?\d{{1,3}}([{group}]\d{{3}})+([{mark}]\d*)?", digits):
            return digits.replace(group, "").replace(mark, ".")
    return digits.replace(",", ".") if lone else None


def show_number(value: float, decimals: int = 3) -> str:
    """Short, with no grouping, and never 0 for something that is not."""
    text = f"{value + 0.0:.{decimals}f}".rstrip("0").rstrip(".") if decimals else f"{value:.0f}"
    return text if float(text) else f"{value + 0.0:.2g}"
