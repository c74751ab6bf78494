"""Sums as people type them in a number field, such as "90+45" or "2 * 9'-6"."""

import math
import re
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

from viewfield.model.errors import SceneError

_MAX_CHARACTERS = 100
_PLAIN_SIGNS = str.maketrans("×·÷−–", "**/--")
_SIGN = re.compile(r"([-+*/()])")
# These hold a sign and are one number even with no unit: 1e-3 and 6 1/2.
_BARE_WITH_SIGN = re.compile(r"[\d.,]+[eE][-+]\d+|\d+ \d+/\d+")
_BARE = re.compile(r"[-+/\d.,eE\s]+")


class _Amount(NamedTuple):
    """`unit` is the size of the unit that was typed with it, or 0 if there was none."""

    value: float
    unit: float = 0.0


def is_sum(text: str) -> bool:
    """Whether the text holds an operator or a bracket, other than a sign at its start."""
    signs = _SIGN.search(text.translate(_PLAIN_SIGNS).strip().lstrip("+-"))
    return bool(signs) and len(text) <= _MAX_CHARACTERS


def work_out(text: str, read: Callable[[str], float]) -> float:
    """The value of a sum with + − × ÷ and brackets. Raises SceneError if it has none.

    `read` gives one number in the unit that a bare number has, or raises SceneError.
    """
    parts = _Parts(text.translate(_PLAIN_SIGNS), read)
    try:
        value = parts.whole()
    except SceneError as error:
        raise SceneError(f'"{text.strip()}" cannot be worked out: {error}') from None
    # Rounding takes off the binary noise that makes 0.1 + 0.2 more than 0.3.
    return float(f"{value:.14g}")


class _Parts:
    """Reads signs, and the text between them, from left to right."""

    def __init__(self, text: str, read: Callable[[str], float]) -> None:
        self._left = [part for part in _SIGN.split(text) if part.strip()]
        self._read = read

    def whole(self) -> float:
        value = self._sum().value
        if self._left:
            is_bracket = self._left[0] == ")"
            raise SceneError("a bracket is not opened" if is_bracket else "a sign is missing")
        if not math.isfinite(value):
            raise SceneError("it is too large")
        return value

    def _take(self, *signs: str) -> str:
        return self._left.pop(0) if self._left and self._left[0] in signs else ""

    def _sum(self) -> _Amount:
        total = self._product()
        while sign := self._take("+", "-"):
            value, unit = self._product()
            total = _Amount(total.value + (value if sign == "+" else -value), total.unit or unit)
        return total

    def _product(self) -> _Amount:
        result = self._factor()
        while sign := self._take("*", "/"):
            result = (_times if sign == "*" else _over)(result, self._factor())
        return result

    def _factor(self) -> _Amount:
        if sign := self._take("+", "-"):
            return _times(_Amount(1 if sign == "+" else -1), self._factor())
        if not self._take("("):
            return self._number()
        inner = self._sum()
        if not self._take(")"):
            raise SceneError("a bracket is not closed")
        if self._left and not re.search(r"[-+*/()\d]", self._left[0]):
            self._left[0] = f"1 {self._left[0].strip()}"
            return _times(inner, self._number())
        return inner

    def _number(self) -> _Amount:
        """Take the longest run that is one number, since 9'-6" and 5 km/h hold signs too."""
        if not self._left or _SIGN.match(self._left[0]):
            raise SceneError("a number is missing")
        count = 1
        for longer in range(3, min(len(self._left), 7) + 1, 2):
            text = "".join(self._left[:longer]).strip()
            if _BARE_WITH_SIGN.fullmatch(text) or not _BARE.fullmatch(text):
                with suppress(SceneError):
                    self._read(text)
                    count = longer
        text, self._left = "".join(self._left[:count]).strip(), self._left[count:]
        value = self._read(text)
        if _BARE.fullmatch(text):
            return _Amount(value)
        return _Amount(value, self._read("1 " + re.split(r"\d[.,]?", text)[-1]))


def _times(a: _Amount, b: _Amount) -> _Amount:
    if a.unit and b.unit:
        raise SceneError("only one of two numbers that are multiplied may have a unit")
    return _Amount(a.value * b.value, a.unit or b.unit)


def _over(a: _Amount, b: _Amount) -> _Amount:
    if not b.value:
        raise SceneError("it divides by zero")
    if b.unit and not a.unit:
        # "10/3 m" is a third of ten metres.
        return _Amount(a.value / (b.value / b.unit) * b.unit, b.unit)
    return _Amount(a.value / b.value, 0.0 if b.unit else a.unit)
