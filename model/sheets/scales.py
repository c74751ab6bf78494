"""The scales of drawings: the standard ones, and how they are written and read.

A scale is held as its ratio, so that 100 means 1:100, and 96 means 1/8" = 1'-0".
"""

import re
from contextlib import suppress
from fractions import Fraction

from viewfield.model.errors import SceneError
from viewfield.model.units import Units

# fmt: off
_METRIC = (
    20, 25, 50, 75, 100, 125, 150, 200, 250, 300, 400, 500, 750,
    1000, 1250, 2000, 2500, 5000, 10_000, 25_000, 50_000, 100_000,
)
# fmt: on
# An architect's scales give the inches to one foot, and an engineer's the feet to one inch.
_ARCHITECTS = (24, 32, 48, 64, 96, 128, 192)
_ENGINEERS = tuple(12 * feet for feet in (20, 30, 40, 50, 60, 100, 200, 500, 1000, 2000, 5000))
_MAX_RATIO = 10_000_000
_NUMBER = r"(\d{1,9}(?:[./]\d{1,9})?)"
_RATIO = re.compile(rf"1:{_NUMBER}")
_INCHES_TO_FEET = re.compile(rf"""{_NUMBER}(?:"|″|in)(?:={_NUMBER}(?:'|′|ft)(?:-?0["″]?)?)?""")


def standard_scales(units: Units) -> tuple[int, ...]:
    """The scales that a scale rule carries, from the largest drawing to the smallest."""
    return _ARCHITECTS + _ENGINEERS if units.lengths == "ft" else _METRIC


def describe_scale(ratio: float, units: Units) -> str:
    if units.lengths == "ft" and ratio in _ARCHITECTS:
        return f'{Fraction(12, round(ratio))}" = 1\'-0"'
    if units.lengths == "ft" and ratio in _ENGINEERS:
        return f"1\" = {ratio / 12:g}'"
    return f"1:{ratio:.8g}"


def parse_scale(text: str) -> float:
    """Read a scale such as 1:100, 1/8" = 1'-0", 1/8in or 1in=20ft."""
    compact, ratio = "".join(text.lower().split()), Fraction(0)
    with suppress(ZeroDivisionError, ValueError):
        if match := _RATIO.fullmatch(compact):
            ratio = Fraction(match[1])
        elif match := _INCHES_TO_FEET.fullmatch(compact):
            ratio = 12 * Fraction(match[2] or 1) / Fraction(match[1])
    if not 1 <= ratio <= _MAX_RATIO:
        raise SceneError(f'expected a scale such as 1:100, 1/8in or 1in=20ft, got "{text}"')
    return float(ratio)
